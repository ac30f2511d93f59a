using static System.FormattableString;

namespace Wkb.Sampled;

/// <summary>Checks a caller's table, and joins its points by polynomials.</summary>
internal static class TableInterpolation
{
    /// <summary>Copies one column of a table into pieces.</summary>
    /// <exception cref="ArgumentException">The table is malformed. The message has the index.</exception>
    public static PiecewisePolynomial Interpolate(
        ReadOnlySpan<double> xs, ReadOnlySpan<double> values, WkbInterpolation interpolation, [CallerArgumentExpression(nameof(values))] string name = "")
    {
        int length = interpolation switch
        {
            WkbInterpolation.Spline => 4,
            WkbInterpolation.Linear => 2,
            WkbInterpolation.Steps => 1,
            _ => throw new ArgumentOutOfRangeException(nameof(interpolation), interpolation, "interpolation must be Spline, Linear or Steps."),
        };

        if (values.Length != xs.Length)
        {
            throw new ArgumentException(
                Invariant($"xs has {xs.Length} entries and {name} has {values.Length}, so index {Math.Min(xs.Length, values.Length)} has no partner. Give one value for each x."), name);
        }

        RequireFinite(xs, nameof(xs));
        RequireFinite(values, name);
        bool rising = RequireOrder(xs);
        double[] slopes = interpolation == WkbInterpolation.Spline ? SplineSlopes(xs, values) : [];
        var pieces = new PiecewisePolynomial(rising ? xs[0] : xs[^1], xs.Length - 1, length);
        Span<double> powers = stackalloc double[4];
        for (int n = 1; n < xs.Length; n++)
        {
            (int low, int high) = rising ? (n - 1, n) : (xs.Length - n, xs.Length - n - 1);
            double width = xs[high] - xs[low], rise = values[high] - values[low];
            if (width == 0)
            {
                continue;
            }

            // Hermite's cubic, written as the chord plus what each end's slope adds to it.
            (double start, double end) = slopes.Length > 0 ? ((width * slopes[low]) - rise, (width * slopes[high]) - rise) : (0, 0);
            powers[0] = values[interpolation == WkbInterpolation.Steps ? Math.Min(low, high) : low];
            (powers[1], powers[2], powers[3]) = (rise + start, (-2 * start) - end, start + end);
            if (!double.IsFinite(1 / width) || (length > 1 && !double.IsFinite(powers[1] + powers[2] + powers[3])))
            {
                throw new ArgumentException(Invariant($"The slope of {name} overflows near index {Math.Min(low, high)}. Repeat an x exactly to mark a jump, or rescale the table."), name);
            }

            pieces.Add(xs[high], new(xs[low], 1 / width, powers[..length]));
        }

        return PieceMerger.Merge(pieces);
    }

    /// <summary>Refuses a jump at the very end, whose outer value would be lost.</summary>
    public static void RequireNoJumpAtAnEnd(ReadOnlySpan<double> xs, ReadOnlySpan<double> values)
    {
        foreach (int i in (ReadOnlySpan<int>)[1, xs.Length - 1])
        {
            if (xs[i] == xs[i - 1] && values[i] != values[i - 1])
            {
                throw new ArgumentException(
                    Invariant($"xs repeats {xs[i]} at index {i}, a jump at the very end of the table, where the lead would not see it. Add a point beyond the jump."), nameof(xs));
            }
        }
    }

    /// <summary>One spline for each run between repeated xs. A run of one point has no piece, and needs no slope.</summary>
    private static double[] SplineSlopes(ReadOnlySpan<double> xs, ReadOnlySpan<double> values)
    {
        double[] slopes = new double[xs.Length], work = new double[xs.Length];
        for (int start = 0, end = 1; end <= xs.Length; end++)
        {
            if (end == xs.Length || xs[end] == xs[end - 1])
            {
                if (end - start > 1)
                {
                    Spline.Slopes(xs[start..end], values[start..end], slopes.AsSpan(start..end), work);
                }

                start = end;
            }
        }

        return slopes;
    }

    private static void RequireFinite(ReadOnlySpan<double> column, string name)
    {
        for (int i = 0; i < column.Length; i++)
        {
            if (!double.IsFinite(column[i]))
            {
                throw new ArgumentException(Invariant($"{name} is {column[i]} at index {i}. Every entry must be a finite number."), name);
            }
        }
    }

    /// <returns>Whether the xs rise, as their first step does.</returns>
    private static bool RequireOrder(ReadOnlySpan<double> xs)
    {
        int moved = xs.IsEmpty ? -1 : xs.IndexOfAnyExcept(xs[0]);
        if (moved < 0)
        {
            throw new ArgumentException("A table needs at least two different xs.", nameof(xs));
        }

        bool rising = xs[moved] > xs[0];
        for (int i = 1; i < xs.Length; i++)
        {
            if (rising ? xs[i] < xs[i - 1] : xs[i] > xs[i - 1])
            {
                throw new ArgumentException(
                    Invariant($"xs is out of order at index {i}: {xs[i]} follows {xs[i - 1]} in a table that {(rising ? "rises" : "falls")}. Sort the table by x."), nameof(xs));
            }

            if (i > 1 && xs[i] == xs[i - 2])
            {
                throw new ArgumentException(Invariant($"xs has {xs[i]} for the third time at index {i}. Give an x twice to mark a jump or a kink, once for each side."), nameof(xs));
            }
        }

        return double.IsFinite(xs[^1] - xs[0]) ? rising : throw new ArgumentException("The table is longer than the largest double. Rescale x.", nameof(xs));
    }
}
