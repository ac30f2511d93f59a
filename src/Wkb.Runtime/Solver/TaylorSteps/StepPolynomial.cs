using Wkb.Arithmetic;
using Wkb.CompilerServices;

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
    /// Where the formula is probed besides the ends. Any t would do but ±1 and 0: the rounding of the argument vanishes
    /// where the formula is stationary, so the points are unevenly spaced.
    /// </summary>
    private const double OuterProbe = 0.93, InnerProbe = -0.25;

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

    /// <summary>Computes the coefficients.</summary>
    [MethodImpl(NoInlining)]
    public void Expand<TKernel>(ref TKernel kernel, in Pass pass, in StepLayout<TLanes> steps, bool ofDamping, T* work)
        where TKernel : struct, IKernel
    {
        Count = StepJets<TKernel, TLanes, T>.Expand(
            ref kernel, pass, ofDamping, steps.Centre, steps.Half, Coefficients, work);

        // Declared after the call, which would otherwise keep the sum on the stack.
        TLanes unit = steps.Half / TLanes.From(pass.Epsilon);
        TLanes scale = kernel.IsDamped && ofDamping ? TLanes.From(-2) * steps.Half : -(unit * unit);
        TLanes size = default;
        for (T* b = Coefficients + Count - 1; b >= Coefficients; b--)
        {
            T scaled = T.Scale(*b, scale);
            *b = scaled;
            size += T.Abs(scaled);
        }

        (_scale, Size) = (scale, size);
    }

    /// <summary>
    /// Compares the polynomial with the formula at both ends and one point near an end. That shows what its tail
    /// cannot, such as x³⁰ at 0.
    /// </summary>
    /// <param name="kernel">The equation.</param>
    /// <param name="pass">The pass.</param>
    /// <param name="steps">The steps.</param>
    /// <param name="ofDamping">Whether this is g.</param>
    /// <param name="rounding">The rounding of the formula, in the polynomial's scale.</param>
    /// <returns>The difference, where it is more than rounding.</returns>
    [MethodImpl(NoInlining)]
    public readonly TLanes Compare<TKernel>(
        ref TKernel kernel, in Pass pass, in StepLayout<TLanes> steps, bool ofDamping, out TLanes rounding)
        where TKernel : struct, IKernel
    {
        TLanes probe = steps.At(OuterProbe);
        Unsafe.SkipInit(out InlineArray3<Rounded<T, TLanes>> a);
        for (int j = 0; j < 3; j++)
        {
            var x = new Rounded<T, TLanes>(
                T.FromParts(j == 0 ? steps.Left : j == 1 ? probe : steps.At(InnerProbe), default), default);
            a[j] = kernel.IsDamped && ofDamping ? kernel.Damping(x) : kernel.Coefficient(x);
        }

        TLanes bound = TLanes.Max(TLanes.Max(a[0].Error, a[1].Error), a[2].Error) * TLanes.Abs(_scale)
            * TLanes.From(Lanes.Roundoff);
        rounding = pass.Extended ? bound * TLanes.From(Pass.WideGain) : bound;
        if (Count < TaylorLimits.JetLength)
        {
            return default;
        }

        T right = T.FromParts(steps.Right, default);
        right = kernel.IsDamped && ofDamping ? kernel.Damping(right) : kernel.Coefficient(right);
        TLanes difference = Difference(steps.Variable(steps.Left), a[0].Value)
            + Difference(steps.Variable(probe), a[1].Value)
            + Difference(steps.Variable(steps.Right), right);
        TLanes explained =
            TLanes.From(RoundingsApart) * TLanes.MultiplyAdd(Size, TLanes.From(2 * Lanes.Roundoff), bound);

        // What passes for rounding counts as such. A step's mean sees about an eighth of the sum of three differences.
        TLanes passed = TLanes.From(0.125) * TLanes.Min(difference, explained);
        rounding = !pass.Extended ? TLanes.Max(rounding, passed) : rounding;
        TLanes unexplained = TLanes.IfLess(difference, explained, default, difference);

        // In double-double the jet is better than the formula in double, and only its own tail shows how far it
        // reaches.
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

    [MethodImpl(AggressiveInlining)]
    private readonly TLanes Difference(TLanes t, T a) =>
        ComplexOps<T, TLanes>.Bound(TaylorSolutions<T, TLanes>.Sum(Coefficients, Count, t) - T.Scale(a, _scale));

    /// <summary>
    /// The mean of the last two terms over a step, where they are more than the rounding of double-double.
    /// </summary>
    private readonly TLanes Tail(TLanes bound)
    {
        TLanes tail = (SizeOf(Count - 1) + SizeOf(Count - 2)) * TLanes.From(1.0 / TaylorLimits.JetLength);
        return TLanes.IfLess(tail, bound * TLanes.From(Pass.WideGain), default, tail);
    }
}
