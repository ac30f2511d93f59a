using Wkb.Arithmetic;

namespace Wkb.Solver;

// Turning the accepted steps of a block into panels.
internal unsafe partial struct TaylorBlock<TKernel, TLanes, T>
{
    /// <summary>Stores whole vectors; each overwrites the spare lanes of the one before.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Put(T value, ref double target, int steps)
    {
        Lanes.Store(T.Real(value), ref target);
        if (T.IsComplex)
        {
            Lanes.Store(T.Imaginary(value), ref target, steps);
        }
    }

    /// <summary>
    /// Stores the first steps, with the solutions that start from (1, 0) and (0, 1) at each one's left end.
    /// </summary>
    [MethodImpl(NoInlining)]
    private void Keep(ref TKernel kernel, ref Pass pass, int steps, int degree, ref TaylorStepError<TLanes> error)
    {
        // The work space is no longer needed, and is aligned.
        var kept = (KeptSteps*)Work;
        kept->Matrix.Set(Solutions, degree, _steps, kernel.IsDamped);
        int part = T.IsComplex ? 2 * steps : steps;
        ref double data = ref pass.Workspace.AddData((degree + 1) * 2 * part, out int offset);
        T i11 = kept->Matrix.I11, i12 = kept->Matrix.I12, i21 = kept->Matrix.I21, i22 = kept->Matrix.I22;
        T* series = Solutions;
        for (nint n = 0; n <= degree; n++)
        {
            T first = series[2 * n], second = series[(2 * n) + 1];
            Put(T.MultiplyAdd(first, i11, second * i21), ref Unsafe.Add(ref data, 2 * n * part), steps);
            Put(T.MultiplyAdd(first, i12, second * i22), ref Unsafe.Add(ref data, ((2 * n) + 1) * part), steps);
        }

        error.Sum(_b.Size, _g.Size, kernel.IsDamped, TLanes.From(1) / _steps.Half);
        kept->Wavenumber = _steps.Wavenumber(_b.SizeOf(0), _b.SizeOf(1), _b.SizeOf(2), pass.LowestWavenumber);
        kept->HalfPhase = TLanes.Sqrt(_b.SizeOf(0)) + (kernel.IsDamped ? TLanes.From(0.5) * _g.SizeOf(0) : default);
        AddPanels(ref pass, kept, ref error, steps, degree, offset, kernel.IsDamped);
    }

    [MethodImpl(AggressiveInlining)]
    private void AddPanels(
        ref Pass pass,
        KeptSteps* kept,
        ref TaylorStepError<TLanes> error,
        int steps,
        int degree,
        int offset,
        bool damped)
    {
        for (int j = 0; j < steps; j++)
        {
            ref Panel panel = ref pass.Workspace.AddPanel();
            (panel.From, panel.To) = (Lanes.At(ref _steps.Left, j), Lanes.At(ref _steps.Right, j));
            (panel.Offset, panel.DampingOffset) = (offset + j, 0);
            panel.Traits = (T.IsComplex ? PanelTraits.Complex : 0) | (damped ? PanelTraits.Damped : 0);
            (panel.Order, panel.Length, panel.Stride) = (0, (byte)(degree + 1), (byte)steps);
            panel.Growth = 0;
            panel.M11 = ComplexOps.Lane<T, TLanes>(ref kept->Matrix.M11, j);
            panel.M12 = ComplexOps.Lane<T, TLanes>(ref kept->Matrix.M12, j);
            panel.M21 = ComplexOps.Lane<T, TLanes>(ref kept->Matrix.M21, j);
            panel.M22 = ComplexOps.Lane<T, TLanes>(ref kept->Matrix.M22, j);
            panel.Error = Lanes.At(ref error.AtEachEnd, j);
            panel.Pull = Lanes.At(ref error.Pull, j);
            panel.Wavenumber = Lanes.At(ref kept->Wavenumber, j);
            pass.Phase += 2 * Lanes.At(ref kept->HalfPhase, j);
            pass.Noise += 2 * Lanes.At(ref error.FromFormula, j);
        }
    }

    /// <summary>What each step's panel holds, still in lanes.</summary>
    private struct KeptSteps
    {
        public StepMatrix<T, TLanes> Matrix;
        public TLanes Wavenumber;
        public TLanes HalfPhase;
    }
}
