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

    /// <returns>The first step that was not crossed.</returns>
    [MethodImpl(NoInlining)]
    private SharedStep* CrossPolynomials(SharedStep* step, SharedStep* end, double* coefficients, StepChain chain)
    {
        (nint stride, bool isComplex) = (chain.Stride, chain.IsComplex);
        LaneState<T, TLanes> state = _state;
        T t = _t;
        do
        {
            StepMatrices<T, TLanes>.OfPolynomials(
                coefficients + step->Offset, step->Count, stride, isComplex, t, out LaneMatrix<T> m);

            // The errors of the entries grow with them.
            TLanes error = TLanes.From(step->Error) * TLanes.Max(TLanes.From(1), TLanes.Max(Size(m.M11), Size(m.M22)));
            TLanes value = Norm(state.Value), slope = Norm(state.Slope);
            state.Map(m);
            state.Errors.Add(
                error,
                TLanes.MultiplyAdd(TLanes.From(step->Reach), slope, value),
                TLanes.MultiplyAdd(TLanes.From(step->Pull), value, slope));
            if (typeof(T) == typeof(TLanes) && _countsZeros)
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
            StepMatrices<T, TLanes>.OfFlat(step, _energies, out LaneMatrix<T> m, out TLanes size, ref _twos);

            // In units of the width a wave has the length r = 1/√(1 + |z|). An error δz of z counts as δz·r.
            TLanes excess = TLanes.From(step->Pull), reach = one / (one + size);
            TLanes weight = TLanes.MultiplyAdd(excess, reach, one), pull = TLanes.MultiplyAdd(
                size * size, reach, excess);
            TLanes value = Norm(state.Value), slope = Norm(state.Slope);
            state.Map(m);
            state.Errors.Add(
                TLanes.From(step->Error) * TLanes.Max(one, Size(m.M11)),
                weight * TLanes.MultiplyAdd(reach * TLanes.From(step->Width * step->Width), slope, value),
                TLanes.MultiplyAdd(pull * TLanes.From(step->PerWidth * step->PerWidth), value, weight * slope));
            if (typeof(T) == typeof(TLanes) && _countsZeros)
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
        _state.Map(new() { M11 = T.From(1), M21 = ComplexOps<T, TLanes>.From(step->Base), M22 = ratio });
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
