using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The energies at which waves travel in a lead whose formulas name the energy. Balls in E show the sign of k² on
/// ranges that follow each other downwards, so no gap is stepped over however narrow it is.
/// </summary>
/// <param name="source">The equation.</param>
/// <param name="x">The end of a finite lead, or a point so far out that the equation has its limit there.</param>
/// <param name="piece">A point of the piece there.</param>
/// <param name="cancellation">The caller's token.</param>
internal sealed class OpenBand(Equation source, double x, double piece, CancellationToken cancellation)
{
    /// <summary>An edge is found by balls to this share of the energies, and then by so many halvings.</summary>
    private const double Resolution = 1e-14, MostHalvings = 200;

    /// <summary>Where balls show nothing, each range is this much longer than the last.</summary>
    private const double Creep = 1.1;

    /// <summary>A far point tells of the lead if γ times its distance is below this, as for any power of x.</summary>
    private const double Drag = 1e6;

    /// <summary>The search ends at this many times the highest energy, or after so many balls.</summary>
    private const double Farthest = 1e30, MostBalls = 1e5;

    /// <summary>The distribution is asked at so many energies of each range of a lower band.</summary>
    private const int Samples = 16;

    /// <summary>That of an end, unless its waves are not told by the sign of a(x) at one point.</summary>
    public static OpenBand? Of(Equation source, Scatterer device, bool atTo, CancellationToken cancellation) =>
        (atTo ? device.NearEnd : device.FarEnd) switch
        {
            PlaneEnd { X: var end } when device.Domain.Way(atTo, cancellation) is null =>
                new(source, end, device.Domain.Piece(atTo), cancellation),
            WaveEnd { Way: { IsInfinite: true } way } end when double.IsFinite(end.Lead.Threshold)
                && way.Point(way.Horizon) is var far
                && (device.Equation.Damping(far) * far).Magnitude < Drag => new(source, far, far, cancellation),
            _ => null,
        };

    /// <summary>The highest energy below another at which the lead opens or closes, or else −∞.</summary>
    /// <param name="highest">That other energy.</param>
    /// <param name="lowest">Where to give up.</param>
    public double Edge(double highest, double lowest = double.NegativeInfinity)
    {
        int? first = null;
        foreach ((double low, double high, int sign) in Ranges(highest, Scale(highest)))
        {
            if (!(high > lowest))
            {
                break;
            }

            if (sign != (first ??= sign) || sign == 0)
            {
                // A ball may give up a few lengths before the edge, and one that is as near to 0 is meant to be 0.
                double beyond = high - (Samples * (high - low));
                return sign != 0 ? high
                    : high >= 0 && beyond <= 0 ? 0
                    : Zero(IsOpen(low) == IsOpen(high) ? beyond : low, high);
            }
        }

        return double.NegativeInfinity;
    }

    /// <summary>Whether waves travel at an energy.</summary>
    public bool IsOpen(double energy) => Square(energy) > 0;

    /// <summary>
    /// An energy below another at which waves travel and are occupied, if there is one. Those below 0 whose k falls
    /// with the energy do not count: they are the mirror image that an equation in E² has.
    /// </summary>
    public double? Occupied(double below, double highest, Func<double, double> distribution)
    {
        foreach ((double low, double high, int sign) in Ranges(below, Scale(highest)))
        {
            bool counts = sign > 0 && high < below && (low > 0 || Square(high) > Square(low));
            for (int j = 0; j < Samples && counts; j++)
            {
                double energy = double.Lerp(high, low, (j + 0.5) / Samples);
                if (distribution(energy) != 0)
                {
                    return energy;
                }
            }
        }

        return null;
    }

    private static double Scale(double highest) => highest == 0 ? 1 : Math.Abs(highest);

    /// <summary>Re a, in double-double.</summary>
    private double Square(double energy)
    {
        PreciseSample sample = source.At(energy).Sample(Wide<Scalar>.From(x), piece);
        return (sample.Base.Re + (sample.Factor.Re * Wide<Scalar>.From(energy))).High;
    }

    private int SignOf(double energy) => Square(energy) switch { > 0 => 1, < 0 => -1, _ => 0 };

    /// <summary>The closed energy next to the edge in a short range, or its upper end if both ends are alike.</summary>
    private double Zero(double low, double high)
    {
        for (int halvings = 0; source.IsInTables(low) && IsOpen(low) != IsOpen(high); halvings++)
        {
            double middle = low + (0.5 * (high - low));
            if (middle == low || middle == high || halvings == MostHalvings)
            {
                return IsOpen(low) ? high : low;
            }

            (low, high) = IsOpen(middle) == IsOpen(high) ? (low, middle) : (middle, high);
        }

        return high;
    }

    /// <summary>Falling ranges with the sign of Re a on each, or 0 on one too short to tell. Tables end them.</summary>
    private IEnumerable<(double Low, double High, int Sign)> Ranges(double highest, double scale)
    {
        (double high, double width, double least) = (highest, 0.25 * scale, 0);
        for (int balls = 0; balls < MostBalls && high > -Farthest * scale; balls++)
        {
            cancellation.ThrowIfCancellationRequested();
            double low = high - width;
            bool isInside = source.IsInTables(low);
            int sign = isInside ? Sign(low, high) : 0;
            if (sign == 0 && width > Math.Max(least, Resolution * Math.Max(Math.Abs(high), scale)))
            {
                width *= 0.5;
                continue;
            }

            yield return (low, high, sign);
            if (!isInside)
            {
                yield break;
            }

            (high, least) = (low, sign == 0 ? Creep * width : 0);
            width = sign == 0 ? least : 2 * width;
        }
    }

    /// <summary>Where terms of a cancel, a ball overrates it, and its derivative still shows a sign.</summary>
    private bool IsMonotone(double low, double high) =>
        !source.IsComplex && new EnergyBox(source, low, high).Signs(Interval.From(x), piece).AreShown;

    /// <summary>The sign that balls show on each piece of a range, or 0.</summary>
    private int Sign(double low, double high)
    {
        int? common = null;
        foreach ((double from, double to) in EnergyPieces.Of(source, [piece], low, high, cancellation))
        {
            (double middle, double radius) = (from + (0.5 * (to - from)), 0.5 * (to - from));
            Ball<Complex<Scalar>> a = source.At(middle, radius).Around(x, 0, middle, radius, piece);

            // A ball does not count rounding, which is all that is left of a tail that cancels.
            int sign = a.IsHolomorphic && (Math.Abs(a.Centre.Re) > a.Radius || IsMonotone(from, to))
                && SignOf(from) is var own && own == SignOf(to) ? own : 0;
            if (sign != (common ??= sign) || sign == 0)
            {
                return 0;
            }
        }

        // A range that is all within the rounding of a knot has the sign of its ends.
        return common ?? (IsOpen(low) != IsOpen(high) ? 0 : IsOpen(low) ? 1 : -1);
    }
}
