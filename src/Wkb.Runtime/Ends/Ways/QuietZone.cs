using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// Finds from where on A stays between two bounds, all the way to an end. Interval arithmetic shows it, so no well or
/// barrier is missed however narrow or far off it is. An interval that is too wide to tell costs only time.
/// </summary>
/// <param name="Way">The way to the end.</param>
/// <param name="Energy">E.</param>
/// <param name="Low">The lower bound.</param>
/// <param name="High">The upper bound.</param>
internal readonly record struct QuietZone(Approach Way, Complex Energy, double Low, double High)
{
    /// <summary>The start is found to this ratio. Tuned.</summary>
    private const double Precision = 1.1;

    /// <summary>Most zones start within this ratio, so the search gallops outwards from it. Tuned.</summary>
    private const double Near = 16;

    /// <summary>Within this many roundoffs of its limit, A has reached it.</summary>
    private const double Roundings = 16;

    /// <summary>
    /// Past this many scales a feature as wide as the scale fits between two doubles, and samples stand in for
    /// intervals.
    /// </summary>
    public const double Trusted = 1e18;

    /// <summary>
    /// Out there intervals are still followed into so many separate places at which they fail. Tuned.
    /// </summary>
    private const int MostForks = 4;

    /// <summary>Whether the bounds are for the imaginary part of A, and not the real one.</summary>
    public bool IsImaginary { get; init; }

    /// <summary>
    /// The least ratio from which on a complex equation holds no state at any energy between some. If Re A ≤ 0, or Im A
    /// keeps one sign, ∫(ε²|u'|² − A|u|²) cannot vanish, so the solution that dies has no zero there.
    /// </summary>
    public static double BeyondWells(Approach way, Complex[] energies)
    {
        const double Far = double.PositiveInfinity;
        double Start(double low, double high, bool isImaginary) =>
            energies.Max(energy => new QuietZone(way, energy, low, high) { IsImaginary = isImaginary }.Start());
        double forbidden = Start(-Far, 0, isImaginary: false);
        return forbidden == 1 ? 1 : Math.Min(
            forbidden,
            Math.Min(Start(-Far, -double.Epsilon, isImaginary: true), Start(double.Epsilon, Far, isImaginary: true)));
    }

    /// <summary>The zone in which A is factor·(E − threshold), to the rounding of intervals.</summary>
    public static QuietZone AtLimit(Approach way, double energy, double factor, double threshold)
    {
        double limit = factor * (energy - threshold);
        double slack = Roundings * Lanes.Roundoff * Math.Abs(factor) * (Math.Abs(energy) + Math.Abs(threshold));
        return new(way, energy, limit - slack, limit + slack);
    }

    /// <summary>The zone in which Im A is as near to its limit as this one holds Re A to its own.</summary>
    public QuietZone OfImaginaryPart(double limit)
    {
        double slack = (0.5 * (High - Low)) + (Roundings * Lanes.Roundoff * Math.Abs(limit));
        return new(Way, Energy, limit - slack, limit + slack) { IsImaginary = true };
    }

    /// <summary>The least ratio from which on it holds.</summary>
    public double Start() => Math.Max(StartOfRanges(), Way.BeyondPoints);

    private double StartOfRanges()
    {
        double outer = Way.Horizon;
        for (int i = Way.BreakRatios.Count - 1; i >= -1; i--)
        {
            double inner = i < 0 ? 1 : Math.Max(Way.BreakRatios[i], 1);
            double reached = inner < outer
                ? Start(inner, outer, Way.Piece(Math.Sqrt(inner) * Math.Sqrt(outer)))
                : inner;
            if (reached > inner)
            {
                return reached;
            }

            outer = Math.Min(inner, outer);
        }

        return 1;
    }

    private double Start(double inner, double outer, double piece)
    {
        double middle = Math.Sqrt(inner) * Math.Sqrt(outer);
        if (inner < Way.Surveyed && HoldsOn(inner, outer, piece))
        {
            return inner;
        }

        if (inner >= Math.Min(Trusted, Way.Surveyed) && HoldsAt(inner) && HoldsAt(middle) && HoldsAt(outer))
        {
            int forks = MostForks;
            double? exception = inner < Way.Surveyed ? Exception(inner, outer, piece, ref forks) : null;
            return exception is { } ratio ? Math.Min(Precision * ratio, outer) : inner;
        }

        if (outer < Precision * inner)
        {
            return outer;
        }

        double split = Math.Min(middle, Near * inner * inner), reached = Start(split, outer, piece);
        return reached > split ? reached : Start(inner, split, piece);
    }

    /// <summary>
    /// The farthest ratio at which a sample breaks the bounds, where intervals fail only in a few places and so lead to
    /// it. They fail everywhere on a formula that they cannot follow, and the search then soon gives up.
    /// </summary>
    private double? Exception(double inner, double outer, double piece, ref int forks)
    {
        for (double middle; (middle = Math.Sqrt(inner) * Math.Sqrt(outer)) > inner && middle < outer;)
        {
            (bool failsInside, bool failsOutside) = (!HoldsOn(inner, middle, piece), !HoldsOn(middle, outer, piece));
            if (failsInside && failsOutside && forks-- > 0 && Exception(middle, outer, piece, ref forks) is { } farther)
            {
                return farther;
            }

            if (!HoldsAt(middle))
            {
                return middle;
            }

            if (forks < 0 || !(failsInside || failsOutside))
            {
                break;
            }

            (inner, outer) = failsInside ? (inner, middle) : (middle, outer);
        }

        return null;
    }

    private bool HoldsOn(double inner, double outer, double piece) =>
        Range(Interval.Between(Way.Point(inner), Way.Point(outer)), piece) is var range && range.Low >= Low
            && range.High <= High;

    private Interval Range(Interval x, double piece)
    {
        if (!Way.Equation.IsComplex && Energy.Imaginary == 0 && !IsImaginary)
        {
            return Way.Equation.Range(x, piece, Energy.Real);
        }

        Rectangle range = Way.Equation.Range(x, piece, Energy);
        return IsImaginary ? range.Im : range.Re;
    }

    private bool HoldsAt(double ratio)
    {
        (Complex effective, Complex factor) = Way.Equation.Sample(Way.Point(ratio));
        double a = IsImaginary
            ? effective.Imaginary + (Energy * factor).Imaginary
            : effective.Real + (Energy * factor).Real;
        return a >= Low && a <= High;
    }
}
