using Wkb.Arithmetic;

namespace Wkb.CompilerServices;

/// <summary>
/// Finds every point where a switch changes sign. Interval arithmetic splits the stretch until the switch is
/// monotone or clear of zero on each part, so no pair of close roots is missed; Newton's method then runs in
/// double-double. Zero counts as a sign of its own, which marks where a switch stops underflowing. So does NaN,
/// since a comparison with it fails.
/// </summary>
internal struct SignChanges(double length, int limit, CancellationToken cancellation)
{
    /// <summary>
    /// Splits after which a switch is suspected to vanish identically. A double root takes about 400.
    /// </summary>
    private const int Patience = 2000;

    /// <summary>The search gives up after so many splits, and so many more for each root that is allowed.</summary>
    private const long MostSplits = 100 * Patience, SplitsPerRoot = 20;

    /// <summary>
    /// A value this far below its own terms is zero. Double-double rounds at 1e-32, and that adds up.
    /// </summary>
    private const double Cancelled = 1e-26;

    /// <summary>
    /// A stretch on which a switch is undefined is found if it is this long, in lengths of the search.
    /// </summary>
    private const double ShortestGap = 1.0 / 4096;

    /// <summary>The sign of NaN.</summary>
    private const int Undefined = 2;

    /// <summary>
    /// The least normal double. Where a switch stays below it, only the signs at the ends are compared.
    /// </summary>
    private const double Underflowed = 2.2250738585072014e-308;

    /// <summary>
    /// Near 0, where doubles are dense, points closer than this are one. The way to infinity has no say in it.
    /// </summary>
    private readonly double _resolution = Math.Min(length, 1e15) * 1e-60;

    private long _splits;
    private int _found;
    private double _low;

    /// <summary>Appends the sign changes strictly between low and high, falling. The list ends with high.</summary>
    public void Append<TKernel>(ref TKernel kernel, int index, double low, double high, List<Break> falling)
        where TKernel : struct, IKernel
    {
        _low = low;
        Search(ref kernel, index, low, high, falling);
    }

    private static double ValueAt<TKernel>(ref TKernel kernel, int index, double x, out double slope)
        where TKernel : struct, IKernel
    {
        Wide<Scalar> value = kernel.Switch(index, Wide<Scalar>.From(x), out Wide<Scalar> wideSlope);
        slope = wideSlope.High;

        // Double-double has no infinities, so a pole or an overflow is left to double.
        return double.IsNaN(value.High) ? kernel.Switch(index, Scalar.From(x), out _) : value.High;
    }

    private static int SignOf(double value) => double.IsNaN(value) ? Undefined : Math.Sign(value);

    private static bool IsUndefinedAt<TKernel>(ref TKernel kernel, int index, double x)
        where TKernel : struct, IKernel => double.IsNaN(ValueAt(ref kernel, index, x, out _));

    /// <summary>Whether the terms of the switch cancel at x, to the digits of double-double.</summary>
    private static bool VanishesAt<TKernel>(ref TKernel kernel, int index, double x)
        where TKernel : struct, IKernel
    {
        double terms = kernel.Switch(index, Rounded<Scalar, Scalar>.From(x), out _).Error;
        return double.IsFinite(terms) && Math.Abs(ValueAt(ref kernel, index, x, out _)) <= Cancelled * terms;
    }

    private void Search<TKernel>(ref TKernel kernel, int index, double low, double high, List<Break> falling)
        where TKernel : struct, IKernel
    {
        // The ends are widened by a rounding, so that a root on one of them is not lost between two parts.
        double margin = 4 * Lanes.Roundoff * Math.Max(Math.Abs(low), Math.Abs(high));
        Interval range = kernel.Switch(index, new Interval(low - margin, high + margin), out Interval slope);
        bool mayHaveRoot = range.Low <= 0 && range.High >= 0 && range.Size > 0;
        bool mayHaveEdge = range.IsPartial && !double.IsNaN(range.Size) && MayLeaveDomain(ref kernel, index, low, high);
        if (!mayHaveRoot && !mayHaveEdge)
        {
            return;
        }

        double middle = low + (0.5 * (high - low));
        bool monotone = (slope.Low >= 0 || slope.High <= 0) && double.IsFinite(range.Size) && !range.IsPartial;
        bool underflows = range.Size < Underflowed && !mayHaveEdge;
        if (monotone || underflows || high - low <= _resolution || middle == low || middle == high)
        {
            Refine(ref kernel, index, low, high, falling);
            return;
        }

        if (!mayHaveEdge && HasNoRoot(ref kernel, index, low, high, slope.Size))
        {
            return;
        }

        if (++_splits > MostSplits + (SplitsPerRoot * limit))
        {
            const string Remedy = "Simplify the condition there.";
            throw new WkbException(
                WkbFailure.NotSmooth,
                $"The break points of the formula cannot be told apart near x = {middle:G10}. {Remedy}",
                middle);
        }

        cancellation.ThrowIfCancellationRequested();
        Search(ref kernel, index, middle, high, falling);
        Search(ref kernel, index, low, middle, falling);
    }

    /// <summary>An interval may only seem to leave a domain, so a short one is believed if its ends show it.</summary>
    private readonly bool MayLeaveDomain<TKernel>(ref TKernel kernel, int index, double low, double high)
        where TKernel : struct, IKernel =>
        high - low > ShortestGap * length
        || IsUndefinedAt(ref kernel, index, low) != IsUndefinedAt(ref kernel, index, high);

    /// <summary>By the mean value theorem, or because the switch is zero all along.</summary>
    private readonly bool HasNoRoot<TKernel>(ref TKernel kernel, int index, double low, double high, double steepest)
        where TKernel : struct, IKernel
    {
        double middle = low + (0.5 * (high - low));
        return Math.Abs(ValueAt(ref kernel, index, middle, out _)) > 0.5 * (high - low) * steepest
            || (_splits > Patience
                && VanishesAt(ref kernel, index, middle)
                && VanishesAt(ref kernel, index, Breaks.Inside(low, high)));
    }

    private void Refine<TKernel>(ref TKernel kernel, int index, double low, double high, List<Break> falling)
        where TKernel : struct, IKernel
    {
        double x = low, value = ValueAt(ref kernel, index, x, out double slope);
        int before = SignOf(value);
        if (before == SignOf(ValueAt(ref kernel, index, high, out _)))
        {
            return;
        }

        for (double lastStep = double.PositiveInfinity; ;)
        {
            double step = -value / slope, gap = step < 0 ? x - Math.BitDecrement(x) : Math.BitIncrement(x) - x;
            if (Math.Abs(step) < Math.Max(gap, _resolution) && double.IsFinite(slope))
            {
                Add(
                    Math.Abs(step) >= gap ? new(x + step) : step < 0 ? new(x - gap, gap + step) : new(x, step),
                    falling);
                return;
            }

            // Newton's step if it stays in the bracket and gains on the last one; else bisection.
            double next = x + step;
            if (!(next > low && next <= high && Math.Abs(step) < 0.5 * lastStep))
            {
                next = low + (0.5 * (high - low));
                if (next == low || next == high || high - low <= _resolution)
                {
                    bool endsAtZero = ValueAt(ref kernel, index, high, out _) == 0;
                    Add(before == 0 ? new(low) : endsAtZero ? new(high) : new(low, 0.5 * (high - low)), falling);
                    return;
                }
            }

            (lastStep, x) = (Math.Abs(next - x), next);
            value = ValueAt(ref kernel, index, x, out slope);
            (low, high) = SignOf(value) == before ? (x, high) : (low, x);
        }
    }

    private void Add(Break found, List<Break> falling)
    {
        if (found.X > _low + _resolution && found.X < falling[^1].X - _resolution)
        {
            falling.Add(found);
            if (++_found > limit)
            {
                const string Remedy = "Raise WkbOptions.MaxPanels, or shorten the interval.";
                throw new WkbException(
                    WkbFailure.TooMuchWork,
                    $"The formula has more pieces than the {limit} panels allowed, near x = {found.X:G10}. {Remedy}",
                    found.X);
            }
        }
    }
}
