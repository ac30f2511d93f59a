using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

// Crossing shared steps. Each kind has a loop of its own, which keeps the state in registers along a run of them.
internal unsafe partial struct TabulatedWave<T, TLanes>
{
    /// <summary>Goes through all the steps of a chain, and ends with a size near 1.</summary>
    public void Cross(StepChain chain) => Cross(chain, 0, chain.Steps.Length);

    /// <summary>The same through some of them. The first part counts the error of the whole chain.</summary>
    public void Cross(StepChain chain, int start, int stop)
    {
        fixed (SharedStep* first = chain.Steps)
        fixed (double* coefficients = chain.Coefficients)
        {
            for (SharedStep* step = first + start, end = first + stop; step < end;)
            {
                step = step->Kind switch
                {
                    StepKind.Polynomial => CrossPolynomials(step, end, coefficients, chain),
                    StepKind.Flat => CrossFlats(step, end),
                    _ => CrossJump(step),
                };
                if (step[-1].Rescales || step == end)
                {
                    Rescale();
                }
            }
        }

        _total += TLanes.From(start == 0 && stop > 0 ? chain.Error : 0);
    }

    /// <summary>|y|² here, a bound on the error of y at a point up to that far away, and the scale of both.</summary>
    [MethodImpl(NoInlining)]
    public readonly void Look(double distance, out TLanes square, out TLanes error, out TLanes logScale)
    {
        square = Norm(Value);
        error = TLanes.MultiplyAdd(TLanes.From(distance), TLanes.Sqrt(Norm(Slope)), TLanes.Sqrt(ValueError));
        logScale = LogScale;
    }

    [MethodImpl(AggressiveInlining)]
    private static TLanes Size(T x) => ComplexOps<T, TLanes>.Norm(x);

    [MethodImpl(AggressiveInlining)]
    private static T Entry(double* real, nint imaginary) =>
        T.FromParts(TLanes.From(*real), T.IsComplex && imaginary != 0 ? TLanes.From(real[imaginary]) : default);

    /// <summary>cosh √z and sinh √z/√z, for |z| ≤ 1. The first term that is left out is below 1e-17.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Hyperbolic(T z, out T cosh, out T sinh)
    {
        T c = T.MultiplyAdd(T.From(1.0 / 6402373705728000), z, T.From(1.0 / 20922789888000));
        T s = T.MultiplyAdd(T.From(1.0 / 355687428096000), z, T.From(1.0 / 1307674368000));
        c = T.MultiplyAdd(c, z, T.From(1.0 / 87178291200));
        s = T.MultiplyAdd(s, z, T.From(1.0 / 6227020800));
        c = T.MultiplyAdd(c, z, T.From(1.0 / 479001600));
        s = T.MultiplyAdd(s, z, T.From(1.0 / 39916800));
        c = T.MultiplyAdd(c, z, T.From(1.0 / 3628800));
        s = T.MultiplyAdd(s, z, T.From(1.0 / 362880));
        c = T.MultiplyAdd(c, z, T.From(1.0 / 40320));
        s = T.MultiplyAdd(s, z, T.From(1.0 / 5040));
        c = T.MultiplyAdd(c, z, T.From(1.0 / 720));
        s = T.MultiplyAdd(s, z, T.From(1.0 / 120));
        c = T.MultiplyAdd(c, z, T.From(1.0 / 24));
        s = T.MultiplyAdd(s, z, T.From(1.0 / 6));
        c = T.MultiplyAdd(c, z, T.From(0.5));
        sinh = T.MultiplyAdd(s, z, T.From(1));
        cosh = T.MultiplyAdd(c, z, T.From(1));
    }

    /// <returns>The first step that was not crossed.</returns>
    [MethodImpl(NoInlining)]
    private SharedStep* CrossPolynomials(SharedStep* step, SharedStep* end, double* coefficients, StepChain chain)
    {
        nint stride = chain.Stride, imaginary = chain.IsComplex ? stride / 2 : 0;
        LaneState<T, TLanes> state = _state;
        T t = _t;
        do
        {
            double* lowest = coefficients + step->Offset, c = lowest + (4 * stride * (step->Count - 1));
            T m11 = Entry(c, imaginary), m12 = Entry(c + stride, imaginary);
            T m21 = Entry(c + (2 * stride), imaginary), m22 = Entry(c + (3 * stride), imaginary);
            while (c > lowest)
            {
                c -= 4 * stride;
                m11 = T.MultiplyAdd(m11, t, Entry(c, imaginary));
                m12 = T.MultiplyAdd(m12, t, Entry(c + stride, imaginary));
                m21 = T.MultiplyAdd(m21, t, Entry(c + (2 * stride), imaginary));
                m22 = T.MultiplyAdd(m22, t, Entry(c + (3 * stride), imaginary));
            }

            // The errors of the entries grow with them.
            TLanes error = TLanes.From(step->Error) * TLanes.Max(TLanes.From(1), TLanes.Max(Size(m11), Size(m22)));
            TLanes value = Norm(state.Value), slope = Norm(state.Slope);
            state.Map(m11, m12, m21, m22);
            state.Errors.Add(
                error,
                TLanes.MultiplyAdd(TLanes.From(step->Reach), slope, value),
                TLanes.MultiplyAdd(TLanes.From(step->Pull), value, slope));
            if (_countsZeros)
            {
                CountZero(state.Value.Re);
            }
        }
        while (!step++->Rescales && step < end && step->Kind == StepKind.Polynomial);
        _state = state;
        return step;
    }

    /// <returns>The first step that was not crossed.</returns>
    [MethodImpl(NoInlining)]
    private SharedStep* CrossFlats(SharedStep* step, SharedStep* end)
    {
        LaneState<T, TLanes> state = _state;
        TLanes one = TLanes.From(1);
        do
        {
            T z = T.MultiplyAdd(
                _energies - T.From(step->Origin),
                ComplexOps<T, TLanes>.From(step->Factor),
                ComplexOps<T, TLanes>.From(step->Base));
            Hyperbolic(z, out T c, out T s);
            TLanes twos = default;
            for (int doubling = 0; doubling < step->Count; doubling++)
            {
                T doubled = T.MultiplyAdd(z * s, s, c * c);
                s *= c;
                c = doubled;
                z = T.Scale(z, TLanes.From(4));
                if (doubling >= SharedStep.MostPlainDoublings)
                {
                    TLanes more = TLanes.Round(TLanes.From(0.5) * Lanes.Exponent(TLanes.Max(one, Size(c))));
                    c = T.Scale(c, Lanes.PowerOfTwo(-more));
                    s = T.Scale(s, Lanes.PowerOfTwo(-more));
                    twos += twos + more;
                    _twos += doubling == step->Count - 1 ? twos : default;
                }
            }

            // In units of the width a wave has the length r = 1/√(1 + |z|). An error δz of z counts as δz·r.
            TLanes width = TLanes.From(step->Width), perWidth = TLanes.From(step->PerWidth);
            TLanes excess = TLanes.From(step->Pull), reach = one / (one + ComplexOps<T, TLanes>.Bound(z));
            TLanes weight = TLanes.MultiplyAdd(excess, reach, one), pull = TLanes.MultiplyAdd(Size(z), reach, excess);
            TLanes value = Norm(state.Value), slope = Norm(state.Slope);
            state.Map(c, T.Scale(s, width), T.Scale(z * s, perWidth), c);
            state.Errors.Add(
                TLanes.From(step->Error) * TLanes.Max(one, Size(c)),
                weight * TLanes.MultiplyAdd(reach * TLanes.From(step->Width * step->Width), slope, value),
                TLanes.MultiplyAdd(pull * TLanes.From(step->PerWidth * step->PerWidth), value, weight * slope));
            if (_countsZeros)
            {
                CountZero(state.Value.Re);
            }
        }
        while (!step++->Rescales && step < end && step->Kind == StepKind.Flat);
        _state = state;
        return step;
    }

    [MethodImpl(NoInlining)]
    private SharedStep* CrossJump(SharedStep* step)
    {
        T ratio = ComplexOps<T, TLanes>.From(step->Factor);
        TLanes error = TLanes.MultiplyAdd(TLanes.From(step->Pull), Norm(Value), Size(ratio) * Norm(Slope));
        _state.Map(T.From(1), default, ComplexOps<T, TLanes>.From(step->Base), ratio);
        _state.Errors.Add(TLanes.From(step->Error), default, error);
        return step + 1;
    }

    [MethodImpl(AggressiveInlining)]
    private void CountZero(TLanes value)
    {
        TLanes turned = TLanes.IfLess(value * _sign, default, TLanes.From(1), default);
        Zeros += turned;
        _sign = TLanes.IfLess(default, turned, -_sign, _sign);
    }
}
