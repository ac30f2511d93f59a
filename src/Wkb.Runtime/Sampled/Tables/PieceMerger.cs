using Wkb.Arithmetic;

namespace Wkb.Sampled;

/// <summary>
/// Joins runs of a table's pieces that one cubic matches to rounding. Each piece costs every solve a panel and its
/// rounding, and a flat layer, a ramp or a finely sampled smooth curve has many more than it needs.
/// </summary>
internal static class PieceMerger
{
    /// <summary>Shorter runs are not worth looking for.</summary>
    private const int Shortest = 8;

    /// <summary>
    /// The relative difference allowed: the rounding of a value, of the four that fix the cubic, and of two
    /// evaluations.
    /// </summary>
    private const double Tolerance = 8 * Lanes.Roundoff;

    /// <summary>
    /// The Chebyshev points of a cubic. One that is small at these is at most 5/3 as large between them.
    /// </summary>
    private static ReadOnlySpan<double> Nodes => [0, 0.25, 0.75, 1];

    /// <summary>The pieces with their runs joined, if that at least halves their number.</summary>
    public static PiecewisePolynomial Merge(PiecewisePolynomial pieces)
    {
        List<(int Start, int End)> runs = [];
        Span<double> powers = stackalloc double[Nodes.Length];
        Find(pieces, 0, pieces.Count, runs, powers);
        int count = pieces.Count - runs.Sum(run => run.End - run.Start - 1);
        if (2 * count > pieces.Count)
        {
            return pieces;
        }

        var joined = new PiecewisePolynomial(pieces.From, count, Nodes.Length);
        for (int index = 0, next = 0; index < pieces.Count;)
        {
            int end = next < runs.Count && runs[next].Start == index ? runs[next++].End : index + 1;
            joined.Add(pieces.Bounds[end], end > index + 1 ? Cubic(pieces, index, end, powers) : pieces[index]);
            index = end;
        }

        return joined;
    }

    private static void Find(PiecewisePolynomial pieces, int start, int end, List<(int, int)> runs, Span<double> powers)
    {
        if (end - start < Shortest)
        {
            return;
        }

        // A cubic that fails mostly fails in the middle, so starting there keeps the search linear.
        int middle = start + ((end - start) / 2);
        Polynomial cubic = Cubic(pieces, start, end, powers);
        if (Matches(cubic, pieces, middle, end) && Matches(cubic, pieces, start, middle))
        {
            runs.Add((start, end));
            return;
        }

        Find(pieces, start, middle, runs, powers);
        Find(pieces, middle, end, runs, powers);
    }

    /// <summary>The cubic through the run at its nodes, by divided differences, which keep a constant exact.</summary>
    private static Polynomial Cubic(PiecewisePolynomial pieces, int start, int end, Span<double> powers)
    {
        ReadOnlySpan<double> bounds = pieces.Bounds[start..end];
        double low = bounds[0], width = pieces.Bounds[end] - low;
        Span<double> ts = stackalloc double[Nodes.Length];
        for (int i = 0; i < ts.Length; i++)
        {
            double x = low + (Nodes[i] * width);
            int found = bounds.BinarySearch(x);
            (ts[i], powers[i]) =
                ((x - low) / width, pieces[start + (found >= 0 ? found : ~found - 1)].Value(new Scalar(x), 0));
        }

        for (int order = 1; order < ts.Length; order++)
        {
            for (int i = ts.Length - 1; i >= order; i--)
            {
                powers[i] = (powers[i] - powers[i - 1]) / (ts[i] - ts[i - order]);
            }
        }

        // Newton's form to powers; its first node is 0.
        powers[2] -= ts[2] * powers[3];
        powers[1] -= ts[1] * powers[2];
        powers[2] -= ts[1] * powers[3];
        return new(low, 1 / width, powers);
    }

    private static bool Matches(Polynomial cubic, PiecewisePolynomial pieces, int start, int end)
    {
        ReadOnlySpan<double> bounds = pieces.Bounds;
        for (int index = start; index < end; index++)
        {
            Polynomial piece = pieces[index];
            foreach (double node in Nodes)
            {
                var x = new Scalar(bounds[index] + (node * (bounds[index + 1] - bounds[index])));
                double value = piece.Value(x, 0);
                if (!(Math.Abs(cubic.Value(x, 0) - value) <= Tolerance * Math.Abs(value)))
                {
                    return false;
                }
            }
        }

        return true;
    }
}
