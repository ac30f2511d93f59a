using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// A coefficient of y'' = b(t)·y + g(t)·y' on a block of Taylor steps, as a polynomial in t: b = −a·(half-width/ε)², or
/// g = −2γ·half-width.
/// </summary>
internal unsafe struct StepPolynomial<T, TLanes>
    where T : unmanaged, IField<T, TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>
    /// Jet and formula each round, at three points, so they may differ by six bounds. This allows twice that.
    /// </summary>
    private const double RoundingsApart = 12;

    /// <summary>The share of the budget for the last coefficients. Tuned; what is dropped is counted.</summary>
    private const double DroppedShare = 0.25;

    /// <summary>The sum of the sizes of the coefficients.</summary>
    public TLanes Size;

    public T* Coefficients;

    public int Count;

    private TLanes _scale;

    /// <summary>Turns so many coefficients of the formula's jet into those of the polynomial.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Scale(int count, TLanes scale)
    {
        TLanes size = default;
        for (T* b = Coefficients + count - 1; b >= Coefficients; b--)
        {
            T scaled = T.Scale(*b, scale);
            *b = scaled;
            size += T.Abs(scaled);
        }

        (Count, _scale, Size) = (count, scale, size);
    }

    /// <summary>
    /// Compares the polynomial with the formula at both ends and one point near an end. That shows what its tail
    /// cannot, such as x³⁰ at 0.
    /// </summary>
    /// <param name="formula">The formula's values.</param>
    /// <param name="pass">The pass.</param>
    /// <param name="steps">The steps.</param>
    /// <param name="length">The length of the jet. With fewer coefficients, the formula is this polynomial.</param>
    /// <param name="rounding">The rounding of the formula, in the polynomial's scale.</param>
    /// <returns>The difference, where it is more than rounding.</returns>
    [MethodImpl(AggressiveInlining)]
    public readonly TLanes Compare(
        in StepProbes<T, TLanes> formula, in Pass pass, in StepLayout<TLanes> steps, int length, out TLanes rounding)
    {
        TLanes largest =
            TLanes.Max(TLanes.Max(formula.Inside[0].Error, formula.Inside[1].Error), formula.Inside[2].Error);
        TLanes bound = largest * TLanes.Abs(_scale) * TLanes.From(Lanes.Roundoff);
        rounding = pass.Extended ? bound * TLanes.From(Pass.WideGain) : bound;
        if (Count < length)
        {
            return default;
        }

        Difference(formula, steps, out TLanes difference);
        TLanes explained =
            TLanes.From(RoundingsApart) * TLanes.MultiplyAdd(Size, TLanes.From(2 * Lanes.Roundoff), rounding);

        // What passes for rounding counts as such. A step's mean sees about an eighth of the sum of three differences.
        TLanes passed = TLanes.From(0.125) * TLanes.Min(difference, explained);
        rounding = !pass.Extended ? TLanes.Max(rounding, passed) : rounding;
        TLanes unexplained = TLanes.IfLess(difference, explained, default, difference);

        // In double-double the jet's own tail shows more finely than the rounded probes how far it reaches.
        return pass.Extended ? unexplained + Tail(bound) : unexplained;
    }

    /// <summary>
    /// Drops the last coefficients that cannot matter, and returns their size. The wavenumber needs three.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public TLanes DropNegligible(TLanes weight, double budget)
    {
        TLanes dropped = default;
        int count = Count;
        for (; count > 3; count--)
        {
            TLanes more = dropped + ComplexOps<T, TLanes>.Bound(Coefficients[count - 1]);
            if (!Lanes.AllLess(more * weight, TLanes.From(DroppedShare * budget)))
            {
                break;
            }

            dropped = more;
        }

        Count = count;
        return dropped;
    }

    [MethodImpl(AggressiveInlining)]
    public readonly T At(int n) => n < Count ? Coefficients[n] : default;

    [MethodImpl(AggressiveInlining)]
    public readonly TLanes SizeOf(int n) => n < Count ? T.Abs(Coefficients[n]) : default;

    /// <summary>The sum of the sizes of the three differences, whose sums run side by side.</summary>
    [MethodImpl(NoInlining)]
    private readonly void Difference(in StepProbes<T, TLanes> formula, in StepLayout<TLanes> steps, out TLanes sum)
    {
        T left = T.FromParts(steps.Variable(steps.Left), default);
        T probe = T.FromParts(steps.Variable(steps.At(StepProbes<T, TLanes>.OuterProbe)), default);
        T right = T.FromParts(steps.Variable(steps.Right), default);
        T atLeft = default, atProbe = default, atRight = default;
        for (T* b = Coefficients + Count - 1; b >= Coefficients; b--)
        {
            T coefficient = *b;
            atLeft = T.MultiplyAdd(atLeft, left, coefficient);
            atProbe = T.MultiplyAdd(atProbe, probe, coefficient);
            atRight = T.MultiplyAdd(atRight, right, coefficient);
        }

        sum = ComplexOps<T, TLanes>.Bound(atLeft - T.Scale(formula.Inside[0].Value, _scale))
            + ComplexOps<T, TLanes>.Bound(atProbe - T.Scale(formula.Inside[1].Value, _scale))
            + ComplexOps<T, TLanes>.Bound(atRight - T.Scale(formula.Right, _scale));
    }

    /// <summary>
    /// The mean of the last two terms over a step, where they are more than the rounding of double-double.
    /// </summary>
    private readonly TLanes Tail(TLanes bound)
    {
        TLanes tail = (SizeOf(Count - 1) + SizeOf(Count - 2)) * TLanes.From(1.0 / TaylorLimits.JetLength);
        return TLanes.IfLess(tail, bound * TLanes.From(Pass.WideGain), default, tail);
    }
}
