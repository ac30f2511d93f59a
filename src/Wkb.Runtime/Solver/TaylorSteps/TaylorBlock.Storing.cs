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

    /// <summary>Stores the first steps, with the solutions that start from (1, 0) and (0, 1) at each one's left end.</summary>
    [MethodImpl(NoInlining)]
    private void Keep(ref TKernel kernel, ref Pass pass, int steps, int degree, ref TaylorStepError<TLanes> error)
    {
        TaylorSolutions<T, TLanes>.At(Solutions, degree, _steps.Variable(_steps.Left), out T l11, out T l12, out T l21, out T l22);
        TaylorSolutions<T, TLanes>.At(Solutions, degree, _steps.Variable(_steps.Right), out T r11, out T r12, out T r21, out T r22);
        if (kernel.IsDamped)
        {
            T perWronskian = T.From(1) / ((l11 * l22) - (l12 * l21));
            (l11, l12) = (l11 * perWronskian, l12 * perWronskian);
            (l21, l22) = (l21 * perWronskian, l22 * perWronskian);
        }

        // Without damping the Wronskian is 1, so the inverse at the left end needs no division.
        (T i11, T i12) = (l22, T.Scale(-l12, _steps.Half));
        (T i21, T i22) = (-l21, T.Scale(l11, _steps.Half));
        int part = T.IsComplex ? 2 * steps : steps;
        ref double data = ref pass.Workspace.AddData((degree + 1) * 2 * part, out int offset);
        for (int n = 0; n <= degree; n++)
        {
            (T first, T second) = (Solutions[2 * n], Solutions[(2 * n) + 1]);
            Put(T.MultiplyAdd(first, i11, second * i21), ref Unsafe.Add(ref data, 2 * n * part), steps);
            Put(T.MultiplyAdd(first, i12, second * i22), ref Unsafe.Add(ref data, ((2 * n) + 1) * part), steps);
        }

        // The solutions are no longer needed, and their room is aligned.
        var kept = (KeptSteps*)Solutions;
        TLanes perHalf = TLanes.From(1) / _steps.Half;
        kept->M11 = T.MultiplyAdd(r11, i11, r12 * i21);
        kept->M12 = T.MultiplyAdd(r11, i12, r12 * i22);
        kept->M21 = T.Scale(T.MultiplyAdd(r21, i11, r22 * i21), perHalf);
        kept->M22 = T.Scale(T.MultiplyAdd(r21, i12, r22 * i22), perHalf);
        error.Sum(_b.Size, _g.Size, kernel.IsDamped, perHalf);
        kept->Wavenumber = _steps.Wavenumber(_b.SizeOf(0), _b.SizeOf(1), _b.SizeOf(2), pass.LowestWavenumber);
        kept->HalfPhase = TLanes.Sqrt(_b.SizeOf(0)) + (kernel.IsDamped ? TLanes.From(0.5) * _g.SizeOf(0) : default);
        AddPanels(ref pass, kept, ref error, steps, degree, offset, kernel.IsDamped);
    }

    [MethodImpl(AggressiveInlining)]
    private void AddPanels(ref Pass pass, KeptSteps* kept, ref TaylorStepError<TLanes> error, int steps, int degree, int offset, bool damped)
    {
        for (int j = 0; j < steps; j++)
        {
            ref Panel panel = ref pass.Workspace.AddPanel();
            (panel.From, panel.To) = (Lanes.At(ref _steps.Left, j), Lanes.At(ref _steps.Right, j));
            (panel.Offset, panel.DampingOffset) = (offset + j, 0);
            panel.Traits = (T.IsComplex ? PanelTraits.Complex : 0) | (damped ? PanelTraits.Damped : 0);
            (panel.Order, panel.Length, panel.Stride) = (0, (byte)(degree + 1), (byte)steps);
            panel.Growth = 0;
            panel.M11 = ComplexOps.Lane<T, TLanes>(ref kept->M11, j);
            panel.M12 = ComplexOps.Lane<T, TLanes>(ref kept->M12, j);
            panel.M21 = ComplexOps.Lane<T, TLanes>(ref kept->M21, j);
            panel.M22 = ComplexOps.Lane<T, TLanes>(ref kept->M22, j);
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
        public T M11, M12, M21, M22;
        public TLanes Wavenumber;
        public TLanes HalfPhase;
    }
}
