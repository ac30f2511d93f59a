using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>The factor exp(−∫γ) on a block of Taylor steps.</summary>
internal unsafe struct TaylorDamping<TKernel, TLanes, T>
    where TKernel : struct, IKernel
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, IField<T, TLanes>
{
    private const int JetLength = TaylorLimits.JetLength;

    private StepLayout<TLanes> _steps;
    private TLanes _centre, _half, _error, _gammaError;

    /// <summary>The coefficients of γ, and behind them scratch space.</summary>
    private T* _jet;

    private int _count;

    /// <summary>Computes the jet of γ, and returns what its integral may miss beyond rounding.</summary>
    public TLanes Expand(ref TKernel kernel, in Pass pass, in StepLayout<TLanes> steps, T* work)
    {
        (TLanes centre, TLanes half) = (steps.Centre, steps.Half);
        _steps = steps;
        (_centre, _half) = (centre, half);
        _jet = work;
        _count = StepJets<TKernel, TLanes, T>.Expand(ref kernel, pass, ofDamping: true, centre, half, work, work + JetLength);
        TLanes size = default, tail = default;
        for (int n = 0; n < _count; n++)
        {
            size += T.Abs(_jet[n]);
            tail += n >= JetLength - 2 ? T.Abs(_jet[n]) : default;
        }

        // The formula's rounding is looked at near both ends, since it can vanish at the centre.
        TLanes noise = default, length = TLanes.Abs(half + half);
        for (int side = -1; side <= 1 && !pass.Extended; side += 2)
        {
            noise = TLanes.Max(noise, kernel.Damping(new Rounded<T, TLanes>(T.FromParts(TLanes.MultiplyAdd(half, TLanes.From(0.9 * side), centre), default), default)).Error);
        }

        noise = TLanes.MultiplyAdd(size, TLanes.From(4), noise) * TLanes.From(Lanes.Roundoff);
        _gammaError = noise + tail;
        _error = TLanes.MultiplyAdd(_gammaError, length, TLanes.From(3 * Lanes.Roundoff));
        return TLanes.IfLess(tail, noise, default, tail * length * TLanes.From(0.1));
    }

    /// <summary>Gives a <see cref="DampedEnds"/> to each of the last panels, which are the block's first steps.</summary>
    public void Keep(ref TKernel kernel, ref Pass pass, int steps)
    {
        // The wavenumber by which errors are measured is that of a itself.
        Span<T> a = new(_jet + JetLength, 3);
        a[kernel.CoefficientJet(T.FromParts(_centre, default), T.FromParts(_half, default), a, new(_jet + JetLength + 3, kernel.JetWorkSize * 3))..].Clear();
        TLanes scale = _half / TLanes.From(pass.Epsilon);
        scale *= scale;
        TLanes wavenumbers = _steps.Wavenumber(T.Abs(a[0]) * scale, T.Abs(a[1]) * scale, T.Abs(a[2]) * scale, pass.LowestWavenumber);
        for (int j = 0; j < steps; j++)
        {
            ref Panel panel = ref pass.Workspace.Mesh.Panels[pass.Workspace.PanelCount - steps + j];
            ref double data = ref pass.Workspace.AddData(DampedEnds.Size + (2 * (_count + 1)), out panel.DampingOffset);
            ref DampedEnds ends = ref Unsafe.As<double, DampedEnds>(ref data);
            var integral = (Complex<Scalar>*)(_jet + JetLength);
            double centre = Lanes.At(ref _centre, j), half = Lanes.At(ref _half, j);
            Scalar start = new((panel.From - centre) / half), end = new((panel.To - centre) / half);
            for (int n = 0; n < _count; n++)
            {
                integral[n + 1] = ComplexOps.Lane<T, TLanes>(ref _jet[n], j);
            }

            ends.Gamma0 = TaylorSolutions<Complex<Scalar>, Scalar>.Sum(integral + 1, _count, start);
            ends.Gamma1 = TaylorSolutions<Complex<Scalar>, Scalar>.Sum(integral + 1, _count, end);
            integral[0] = default;
            for (int n = 1; n <= _count; n++)
            {
                integral[n] = integral[n].Times(half / n);
            }

            integral[0] = -TaylorSolutions<Complex<Scalar>, Scalar>.Sum(integral, _count + 1, start);
            ends.Integral = TaylorSolutions<Complex<Scalar>, Scalar>.Sum(integral, _count + 1, end);
            (ends.K0, ends.K1, ends.Error, ends.Length) = (Lanes.At(ref wavenumbers, j), Lanes.At(ref wavenumbers, j), Lanes.At(ref _error, j), _count + 1);
            ends.GammaError = Lanes.At(ref _gammaError, j);
            pass.Noise += ends.Error;
            new Span<double>(integral, 2 * ends.Length).CopyTo(System.Runtime.InteropServices.MemoryMarshal.CreateSpan(ref Unsafe.Add(ref data, DampedEnds.Size), 2 * ends.Length));
        }
    }
}
