using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// Finds from where on A stays between two bounds, all the way to an end. Interval arithmetic shows it, so no well or
/// barrier is missed however narrow or far off it is. An interval that is too wide to tell costs only time.
/// </summary>
/// <param name="Way">The way to the end, of a real equation.</param>
/// <param name="Energy">E.</param>
/// <param name="Low">The lower bound.</param>
/// <param name="High">The upper bound.</param>
internal readonly record struct QuietZone(Approach Way, double Energy, double Low, double High)
{
    /// <summary>The start is found to this ratio. Tuned.</summary>
    private const double Precision = 1.1;

    /// <summary>Within this many roundoffs of its limit, A has reached it.</summary>
    private const double Roundings = 16;

    /// <summary>
    /// Past this many scales a feature as wide as the scale fits between two doubles, and samples stand in for
    /// intervals.
    /// </summary>
    public const double Trusted = 1e18;

    /// <summary>The zone in which A is factor·(E − threshold), to the rounding of intervals.</summary>
    public static QuietZone AtLimit(Approach way, double energy, double factor, double threshold)
    {
        double limit = factor * (energy - threshold);
        double slack = Roundings * Lanes.Roundoff * Math.Abs(factor) * (Math.Abs(energy) + Math.Abs(threshold));
        return new(way, energy, limit - slack, limit + slack);
    }

    /// <summary>The least ratio from which on it holds.</summary>
    public double Start()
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
        if (inner < Way.Surveyed)
        {
            Interval range = Way.Equation.Range(Interval.Between(Way.Point(inner), Way.Point(outer)), piece, Energy);
            if (range.Low >= Low && range.High <= High)
            {
                return inner;
            }
        }

        if (inner >= Math.Min(Trusted, Way.Surveyed) && HoldsAt(inner) && HoldsAt(middle) && HoldsAt(outer))
        {
            return inner;
        }

        if (outer < Precision * inner)
        {
            return outer;
        }

        double reached = Start(middle, outer, piece);
        return reached > middle ? reached : Start(inner, middle, piece);
    }

    private bool HoldsAt(double ratio)
    {
        (Complex effective, Complex factor) = Way.Equation.Sample(Way.Point(ratio));
        double a = effective.Real + (Energy * factor.Real);
        return a >= Low && a <= High;
    }
}
