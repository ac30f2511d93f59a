using Wkb.Arithmetic;

namespace Wkb.CompilerServices;

/// <summary>One switch of a kernel less a level, and the way to a place where that changes sign.</summary>
/// <remarks>
/// Zero counts as a sign of its own, which marks where a switch stops underflowing. So does NaN, since a comparison
/// with it fails.
/// </remarks>
internal readonly ref struct SwitchFunction<TKernel>
    where TKernel : struct, IKernel
{
    /// <summary>
    /// A value this far below its own terms is zero. Double-double rounds at 1e-32, and that adds up.
    /// </summary>
    private const double Cancelled = 1e-26;

    /// <summary>
    /// A slope that has changed by less than this share since the last iterate is that of a simple root, so a step
    /// between two doubles is right to this share of their spacing.
    /// </summary>
    private const double Steady = 1e-14;

    /// <summary>A switch is interpolated at so many nodes.</summary>
    private const int Nodes = 32;

    /// <summary>It must be holomorphic within so many half-widths, and keep its size to that factor.</summary>
    private const double Reach = 4;

    /// <summary>The sign of NaN.</summary>
    private const int Undefined = 2;

    private readonly ref TKernel _kernel;
    private readonly int _index;

    public SwitchFunction(ref TKernel kernel, int index)
    {
        _kernel = ref kernel;
        _index = index;
    }

    /// <summary>The knot of a function, or 0.</summary>
    public Wide<Scalar> Level { get; init; }

    /// <summary>See <see cref="Knots.SlackAt"/>.</summary>
    public double Slack { get; init; }

    /// <summary>Near 0, where doubles are dense, points closer than this are one.</summary>
    public double Resolution { get; init; }

    [MethodImpl(AggressiveInlining)]
    public static int SignOf(double value) => value > 0 ? 1 : value < 0 ? -1 : value == 0 ? 0 : Undefined;

    /// <summary>The range of the switch itself, with ends that are widened by a rounding.</summary>
    /// <remarks>So a root on an end is not lost between two parts.</remarks>
    [MethodImpl(AggressiveInlining)]
    public Interval Range(double low, double high, out Interval slope)
    {
        double margin = 4 * Lanes.Roundoff * double.MaxNative(Math.Abs(low), Math.Abs(high));
        return _kernel.Switch(_index, new Interval(low - margin, high + margin), out slope);
    }

    /// <summary>
    /// That range, cut down by the mean value theorem, which sees that the parts of x/(1 + x) cancel.
    /// </summary>
    public Interval Narrowed(Interval range, Interval slope, double low, double high)
    {
        double half = 0.5 * (high - low), centre = At(low + half);
        double spread = (half * slope.Size) + (4 * Lanes.Roundoff * (Math.Abs(centre) + (Math.Abs(low) * slope.Size)));
        return double.IsFinite(spread) && !range.IsPartial
            ? new(Math.Max(range.Low, centre - spread), Math.Min(range.High, centre + spread))
            : range;
    }

    public double At(double x) => At(Wide<Scalar>.From(x), out _);

    [MethodImpl(NoInlining)]
    public double At(Wide<Scalar> x, out double slope)
    {
        Wide<Scalar> value = _kernel.Switch(_index, x, out Wide<Scalar> wideSlope);
        slope = wideSlope.High;

        // Double-double has no infinities, so a pole or an overflow is left to double.
        return double.IsFinite(value.High)
            ? (Level.High == 0 ? value : value - Level).High
            : _kernel.Switch(_index, x.High, out _) - Level.High.Value;
    }

    /// <summary>Whether the terms of the switch cancel at x, to the digits of double-double.</summary>
    public bool VanishesAt(Wide<Scalar> x)
    {
        double terms = _kernel.Switch(_index, Rounded<Scalar, Scalar>.From(x.High), out _).Error;
        return double.IsFinite(terms) && Math.Abs(At(x, out _)) <= Cancelled * terms;
    }

    /// <summary>The same, where it has terms and so has not merely underflowed.</summary>
    [MethodImpl(NoInlining)]
    public bool CancelsAt(Wide<Scalar> x) =>
        _kernel.Switch(_index, Rounded<Scalar, Scalar>.From(x.High), out _).Error > 0 && VanishesAt(x);

    /// <summary>
    /// Whether its sign at x is noise: its terms cancel, or are so small that they have lost their digits.
    /// </summary>
    [MethodImpl(NoInlining)]
    public bool IsNilAt(Wide<Scalar> x) => Math.Abs(At(x, out _)) < Ties.Underflow || VanishesAt(x);

    /// <summary>
    /// Whether it is shown to have no root on a stretch, however much its terms cancel. Its polynomial through values
    /// in double-double has none, and a ball bounds what that leaves out.
    /// </summary>
    [MethodImpl(NoInlining)]
    public bool KeepsSign(double low, double high)
    {
        (double centre, double half) = (low + (0.5 * (high - low)), 0.5 * (high - low));
        Ball<Scalar> disc = _kernel.Switch(_index, Ball<Scalar>.Around(centre, Reach * half), out _);
        if (!disc.IsHolomorphic || !(At(low) / At(high) is > 1 / Reach and < Reach))
        {
            return false;
        }

        Span<double> series = stackalloc double[Nodes];
        series.Clear();
        for (int j = 0; j < Nodes; j++)
        {
            double t = double.CosPi((j + 0.5) / Nodes);
            double value = At(Wide<Scalar>.Sum(new(centre), new(half * t)), out _);
            (double older, double newer) = (t, 1);
            for (int k = 0; k < Nodes; k++)
            {
                series[k] += 2 * value * newer / Nodes;
                (older, newer) = (newer, (2 * t * newer) - older);
            }
        }

        // The disc holds the ellipse on which coefficients fall by 2·Reach − 1 each.
        double rest = (Math.Pow((2 * Reach) - 1, -Nodes) * 8 * disc.Upper) + (Cancelled * disc.Upper / Nodes);
        foreach (double coefficient in series[1..])
        {
            rest += Math.Abs(coefficient);
        }

        return 0.5 * Math.Abs(series[0]) > rest;
    }

    /// <summary>A place where the sign changes, if it differs at the two ends.</summary>
    [MethodImpl(AggressiveInlining)]
    public Wide<Scalar>? Root(Wide<Scalar> low, Wide<Scalar> high)
    {
        (double atLow, double atHigh) = (At(low, out double slope), At(high, out double lastSlope));
        return SignOf(atLow) == SignOf(atHigh) ? null : Refine(low, high, atLow, atHigh, slope, lastSlope);
    }

    /// <summary>Newton's method from the lower end, given the values and the slopes at both.</summary>
    private Wide<Scalar> Refine(
        Wide<Scalar> low, Wide<Scalar> high, double atLow, double atHigh, double slope, double lastSlope)
    {
        (Wide<Scalar> x, double value) = (low, atLow);
        for (double lastStep = double.PositiveInfinity; ;)
        {
            double step = -value / slope, size = Math.Abs(x.High), finest = Finest(size);
            bool isShort = Math.Abs(step) <= 2 * Lanes.Roundoff * size;
            bool isSimple = Math.Abs(slope - lastSlope) <= Steady * Math.Abs(slope);
            Wide<Scalar> next = x + Wide<Scalar>.From(step);
            if (double.IsFinite(slope) && (Math.Abs(step) <= finest || (isShort && isSimple)))
            {
                return next;
            }

            // Newton's step if it stays in the bracket and gains on the last one; else bisection.
            next = isShort ? next : Wide<Scalar>.From(next.High);
            if (!(Distance(low, next) > 0 && Distance(next, high) >= 0 && Math.Abs(step) < 0.5 * lastStep))
            {
                next = Middle(low, high);
                if (Distance(low, high) <= finest)
                {
                    return atLow == 0 ? low : atHigh == 0 ? high : next;
                }
            }

            (lastStep, lastSlope, x) = (Math.Abs(Distance(x, next)), slope, next);
            value = At(x, out slope);
            if (SignOf(value) == SignOf(atLow))
            {
                low = x;
            }
            else
            {
                (high, atHigh) = (x, value);
            }
        }
    }

    /// <summary>
    /// A place where the slope changes sign and the switch is no mere rounding, if the ends show one.
    /// </summary>
    public Wide<Scalar>? Turn(Wide<Scalar> low, Wide<Scalar> high)
    {
        At(low, out double first);
        At(high, out double last);
        if (!(first * Math.CopySign(1, last) < 0 && Math.Abs(last) > 0))
        {
            return null;
        }

        while (Distance(low, high) > Finest(Math.Abs(low.High)))
        {
            Wide<Scalar> middle = Middle(low, high);
            At(middle, out double slope);
            if (SignOf(slope) == SignOf(first))
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return VanishesAt(low) ? null : low;
    }

    /// <summary>Why a search has not come to an end near x.</summary>
    public WkbException Unresolved(double x) => double.IsInfinity(At(x))
        ? new(
            WkbFailure.NotFinite,
            $"A condition or the argument of a function is infinite near x = {x:G10} and all along: the formula "
                + $"divides by zero, or overflows. Check its parameters.",
            x)
        : new(
            WkbFailure.NotSmooth,
            $"The break points of the formula cannot be told apart near x = {x:G10}. Simplify the condition there.",
            x);

    /// <summary>The least distance that is told apart at an x of this size.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Finest(double size) => (0.25 * Break.Resolution * size) + Resolution;

    private static Wide<Scalar> Middle(Wide<Scalar> low, Wide<Scalar> high) =>
        low + Wide<Scalar>.From(0.5 * Distance(low, high));

    [MethodImpl(AggressiveInlining)]
    private static double Distance(Wide<Scalar> from, Wide<Scalar> to) => (to.High - from.High) + (to.Low - from.Low);
}
