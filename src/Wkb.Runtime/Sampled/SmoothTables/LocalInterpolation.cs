namespace Wkb.Sampled;

/// <summary>
/// The polynomial between two rows, through them and as many neighbours as help. It grows towards the side whose
/// divided difference is smaller (Harten's ENO), and so does not ring beside a kink or a peak.
/// </summary>
internal static class LocalInterpolation
{
    /// <summary>The most rows. With more, one-sided interpolation at equal spacing loses more than it gains.</summary>
    private const int MostRows = 12;

    /// <summary>The side that has more rows is taken only if its difference is this many times smaller.</summary>
    private const double Bias = 4;

    /// <summary>The piece from a row to the next, in powers of t from 0 to 1.</summary>
    public static Polynomial After(scoped Rows rows, int row, Span<double> powers)
    {
        double origin = rows.Xs[row], scale = 1 / (rows.Xs[row + 1] - origin);
        Span<double> nodes = stackalloc double[MostRows], differences = stackalloc double[MostRows];
        Span<double> sizes = stackalloc double[MostRows];
        (nodes[0], nodes[1]) = (0, 1);
        (differences[0], differences[1]) = (rows.Values[row], rows.Values[row + 1] - rows.Values[row]);
        (int first, int last, int count) = (row, row + 1, 2);
        for (double basis = -0.25; count < MostRows && (first > 0 || last + 1 < rows.Length); count++)
        {
            double below = Difference(rows, first - 1, origin, scale, nodes[..count], differences);
            double above = Difference(rows, last + 1, origin, scale, nodes[..count], differences);
            double bias = Math.Pow(Bias, Math.Sign(row - first - (last - row - 1)));
            bool goesDown = last + 1 == rows.Length || Math.Abs(below) * bias < Math.Abs(above);
            nodes[count] = (rows.Xs[goesDown ? --first : ++last] - origin) * scale;
            differences[count] = goesDown ? below : above;

            // What the term adds in the middle of the interval.
            sizes[count] = Math.Abs(differences[count] * basis);
            basis *= 0.5 - nodes[count];
        }

        count = Converged(sizes[..count], Math.Max(rows.Noise[row], rows.Noise[row + 1]));
        powers = powers[..count];
        powers.Clear();
        for (int k = count - 1; k >= 0; k--)
        {
            for (int j = count - 1; j > 0; j--)
            {
                powers[j] = powers[j - 1] - (nodes[k] * powers[j]);
            }

            powers[0] = differences[k] - (nodes[k] * powers[0]);
        }

        return new(origin, scale, powers);
    }

    /// <summary>The next divided difference with one more row, which is infinite if there is no such row.</summary>
    private static double Difference(
        Rows rows, int row, double origin, double scale, ReadOnlySpan<double> nodes, ReadOnlySpan<double> differences)
    {
        if (row < 0 || row >= rows.Length)
        {
            return double.PositiveInfinity;
        }

        (double t, double difference) = ((rows.Xs[row] - origin) * scale, rows.Values[row]);
        for (int k = 0; k < nodes.Length; k++)
        {
            difference = (difference - differences[k]) / (t - nodes[k]);
        }

        return difference;
    }

    /// <summary>
    /// How many terms to keep: up to the least pair, as of an asymptotic series, or up to a pair that is only noise.
    /// One term alone may be small by chance.
    /// </summary>
    private static int Converged(ReadOnlySpan<double> sizes, double noise)
    {
        (int count, double least) = (Math.Min(sizes.Length, 3), double.PositiveInfinity);
        for (int k = 3; k < sizes.Length && least > noise; k++)
        {
            double pair = Math.Max(sizes[k - 1], sizes[k]);
            if (pair < least)
            {
                (count, least) = (k + 1, pair);
            }
        }

        return count;
    }
}
