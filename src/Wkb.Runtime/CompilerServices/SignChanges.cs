using Wkb.Arithmetic;

namespace Wkb.CompilerServices;

/// <summary>
/// Finds every point where a switch changes sign. Interval arithmetic splits the stretch until the switch is
/// monotone or clear of zero on each part, so no pair of close roots is missed; Newton's method then runs in
/// double-double. Zero counts as a sign of its own, which marks where a switch stops underflowing.
/// </summary>
internal struct SignChanges(double length, int limit, CancellationToken cancellation)
{
    /// <summary>Splits after which a switch is suspected to vanish identically. A double root takes about 400.</summary>
    private const int Patience = 2000;

    /// <summary>Splits for each allowed root after which the search gives up.</summary>
    private const long SplitsPerRoot = 20;

    /// <summary>The least normal double. Where a switch stays below it, only the signs at the ends are compared.</summary>
    private const double Underflowed = 2.2250738585072014e-308;

    /// <summary>Near 0, where doubles are dense, points closer than this are one.</summary>
    private readonly double _resolution = length * 1e-60;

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

    private static int SignOf(double value) => value > 0 ? 1 : value < 0 ? -1 : 0;

    private void Search<TKernel>(ref TKernel kernel, int index, double low, double high, List<Break> falling)
        where TKernel : struct, IKernel
    {
        // The ends are widened by a rounding, so that a root on one of them is not lost between two parts.
        double margin = 4 * Lanes.Roundoff * Math.Max(Math.Abs(low), Math.Abs(high));
        Interval range = kernel.Switch(index, new Interval(low - margin, high + margin), out Interval slope);
        if (!(range.Low <= 0 && range.High >= 0) || range.Size == 0)
        {
            return;
        }

        double middle = low + (0.5 * (high - low));
        bool monotone = (slope.Low >= 0 || slope.High <= 0) && double.IsFinite(range.Size);
        if (monotone || range.Size < Underflowed || high - low <= _resolution || middle == low || middle == high)
        {
            Refine(ref kernel, index, low, high, falling);
            return;
        }

        double size = Math.Abs(ValueAt(ref kernel, index, middle, out _));
        if (size > 0.5 * (high - low) * slope.Size
            || (_splits > Patience && size + Math.Abs(ValueAt(ref kernel, index, Breaks.Inside(low, high), out _)) <= 1e-26 * Math.Min(range.Size, double.MaxValue)))
        {
            return;
        }

        if (++_splits > 100 * Patience + (SplitsPerRoot * limit))
        {
            throw new WkbException($"The break points of the formula cannot be told apart near x = {middle:G10}. Simplify the condition there.", middle);
        }

        cancellation.ThrowIfCancellationRequested();
        Search(ref kernel, index, middle, high, falling);
        Search(ref kernel, index, low, middle, falling);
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
                Add(Math.Abs(step) >= gap ? new(x + step) : step < 0 ? new(x - gap, gap + step) : new(x, step), falling);
                return;
            }

            // Newton's step if it stays in the bracket and gains on the last one; else bisection.
            double next = x + step;
            if (!(next > low && next <= high && Math.Abs(step) < 0.5 * lastStep))
            {
                next = low + (0.5 * (high - low));
                if (next == low || next == high || high - low <= _resolution)
                {
                    Add(before == 0 ? new(low) : ValueAt(ref kernel, index, high, out _) == 0 ? new(high) : new(low, 0.5 * (high - low)), falling);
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
                throw new WkbException($"The formula has more pieces than the {limit} panels allowed, near x = {found.X:G10}. Raise WkbOptions.MaxPanels, or shorten the interval.", found.X);
            }
        }
    }
}
