using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Generator.Expansion;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// Cuts a range of energies where a condition or a table in the energy changes its piece. Intervals and balls in E take
/// the piece at their centre, and so hold only between such places.
/// </summary>
internal static class EnergyPieces
{
    /// <summary>A place is found to this share of itself, or to its square times the range.</summary>
    private const double Resolution = 1e-15;

    /// <summary>The most halvings. A knot takes about a hundred.</summary>
    private const int MostHalvings = 10_000_000;

    /// <summary>The rising ranges on which the formulas keep their pieces. What lies between two is rounding.</summary>
    /// <param name="source">The equation, which names the energy.</param>
    /// <param name="points">A point of each piece in x that counts.</param>
    /// <param name="low">The lowest energy.</param>
    /// <param name="high">The highest.</param>
    /// <param name="cancellation">The caller's token.</param>
    /// <exception cref="WkbException">There are too many.</exception>
    public static List<(double Low, double High)> Of(
        Equation source, IEnumerable<double> points, double low, double high, CancellationToken cancellation)
    {
        List<(double Low, double High)> ranges = [(low, high)];
        int halvings = 0;
        foreach (double x in source.HasPiecesInEnergy && low < high ? points : [])
        {
            List<(double Low, double High)> before = ranges;
            ranges = [];
            before.ForEach(range => Add(x, range.Low, range.High, range.Low));
        }

        return ranges;

        void Add(double x, double from, double to, double start)
        {
            cancellation.ThrowIfCancellationRequested();
            double middle = from + (0.5 * (to - from));
            if (IsOnePiece(source, x, from, to))
            {
                bool continues = from != start && ranges.Count > 0 && ranges[^1].High == from;
                ranges.Add((continues ? ranges[^1].Low : from, to));
                ranges.RemoveRange(ranges.Count - (continues ? 2 : 0), continues ? 1 : 0);
            }
            else if (++halvings > MostHalvings)
            {
                throw WkbException.AtEnergy(
                    WkbFailure.TooMuchWork,
                    $"The formulas have too many pieces in the energy near {middle:G10}.",
                    middle);
            }
            else if (to - from > Resolution * Math.Max(Math.Abs(middle), Resolution * (high - low)))
            {
                Add(x, from, middle, start);
                Add(x, middle, to, start);
            }
        }
    }

    private static bool IsOnePiece(Equation source, double x, double low, double high)
    {
        double middle = low + (0.5 * (high - low));
        Equation box = source.At(middle, (0.5 * (high - low)) + (2 * Lanes.Roundoff * Math.Abs(middle)));
        Interval ties = box.ByEnergy(middle).SignRanges(Interval.From(x), x, DerivativeParts.Ties).First;
        return double.IsFinite(ties.Size) && !box.HasKnotInEnergy(x);
    }
}
