namespace Wkb.Sampled;

/// <summary>
/// Fits a table by least squares, from the left. Rows that one polynomial does not fit are halved, and the last few
/// are interpolated. So no row is ever missed by more than a few times its noise.
/// </summary>
internal sealed class SmoothTable
{
    /// <summary>Fewer rows leave a fit too little to be checked by.</summary>
    private const int FewestFitted = 8;

    /// <summary>
    /// A kink, an outlier or a peak of a few rows has up to about half this many intervals interpolated. More in a row
    /// are not smooth at the given noise.
    /// </summary>
    private const int MostInterpolated = 32;

    /// <summary>
    /// With more noise than this share of its largest value, a table is not taken for a curve unasked.
    /// </summary>
    private const double MostNoise = 0.1;

    private readonly PiecewisePolynomial _pieces;
    private readonly LeastSquares _leastSquares;
    private readonly double? _noise;

    /// <summary>How many intervals have been interpolated since the last fit.</summary>
    private int _interpolated;

    private SmoothTable(double from, int rows, double? noise) =>
        (_pieces, _leastSquares, _noise) = (new(from, 1, Polynomial.MaxLength), new(rows), noise);

    /// <summary>See <see cref="WkbFunction.FromSmoothTable"/>.</summary>
    public static PiecewisePolynomial Fit(
        ReadOnlySpan<double> xs, ReadOnlySpan<double> values, double? noise, out double deviation)
    {
        if (!Check(xs, values, noise))
        {
            (double[] risingXs, double[] risingValues) = (xs.ToArray(), values.ToArray());
            Array.Reverse(risingXs);
            Array.Reverse(risingValues);
            xs = risingXs;
            values = risingValues;
        }

        var table = new SmoothTable(xs[0], xs.Length, noise);
        double[] errors = new double[xs.Length];
        for (int start = 0, end = 1; end <= xs.Length; end++)
        {
            if (end == xs.Length || xs[end] == xs[end - 1])
            {
                RowNoise.Fill(xs[start..end], values[start..end], noise, errors.AsSpan(start..end));
                table.AddRun(new Rows(xs, values, errors)[start..end]);
                start = end;
            }
        }

        PiecewisePolynomial pieces = EndZeros.AsInTable(table._pieces, xs, values);
        deviation = Deviation(pieces, xs, values);
        return double.IsFinite(deviation)
            ? pieces
            : throw new ArgumentException("The slope of values overflows. Rescale the table.", nameof(values));
    }

    /// <returns>Whether the xs rise.</returns>
    private static bool Check(ReadOnlySpan<double> xs, ReadOnlySpan<double> values, double? noise)
    {
        TableChecks.RequireFinite(xs, nameof(xs));
        bool rises = TableChecks.RequireOrder(xs);
        TableChecks.RequireOneForEach(xs, values, nameof(values));
        TableChecks.RequireFinite(values, nameof(values));
        TableChecks.RequireNoJumpAtAnEnd(xs, values);
        return noise is null or (>= 0 and < double.PositiveInfinity) ? rises : throw new ArgumentOutOfRangeException(
            nameof(noise), noise, "noise is the absolute error of a value: a finite number, from 0 up.");
    }

    /// <summary>A row on a bound is compared with the pieces on both sides, unless its x is given twice.</summary>
    private static double Deviation(PiecewisePolynomial pieces, ReadOnlySpan<double> xs, ReadOnlySpan<double> values)
    {
        double most = 0;
        for (int index = 0, row = xs[1] == xs[0] ? 1 : 0; index < pieces.Count; index++)
        {
            Polynomial piece = pieces[index];
            double end = pieces.Bounds[index + 1];
            for (; xs[row] < end; row++)
            {
                most = Math.Max(most, Math.Abs(piece.At(xs[row]) - values[row]));
            }

            if (xs[row] == end)
            {
                most = Math.Max(most, Math.Abs(piece.At(end) - values[row]));
                row += row + 1 < xs.Length && xs[row + 1] == end ? 1 : 0;
            }
        }

        return most;
    }

    /// <summary>Adds the rows between two breaks.</summary>
    private void AddRun(Rows run)
    {
        (double largest, int noisiest) = (0, 0);
        for (int row = 0; row < run.Length; row++)
        {
            largest = Math.Max(largest, Math.Abs(run.Values[row]));
            noisiest = run.Noise[row] > run.Noise[noisiest] ? row : noisiest;
        }

        if (_noise is null && run.Noise[noisiest] > (MostNoise * largest) + FunctionSampler.Tiny)
        {
            throw new WkbException(
                WkbFailure.NotSmooth,
                $"The table is not smooth near x = {run.Xs[noisiest]:G10}: its rows scatter by about "
                    + $"{run.Noise[noisiest]:0.0e0}. Pass that as noise to smooth it away, or use FromTable.",
                run.Xs[noisiest]);
        }

        _interpolated = 0;
        Add(run, 0, run.Length - 1, stackalloc double[Polynomial.MaxLength]);
    }

    private void Add(Rows run, int first, int last, Span<double> powers)
    {
        if (last - first + 1 < FewestFitted)
        {
            for (int row = first; row < last; row++)
            {
                RequireSmooth(run, row);
                _pieces.Add(run.Xs[row + 1], LocalInterpolation.After(run, row, powers));
            }
        }
        else if (_leastSquares.TryFit(run[first..(last + 1)], powers, out Polynomial fit))
        {
            _pieces.Add(run.Xs[last], fit);
            _interpolated = 0;
        }
        else
        {
            int middle = first + ((last - first) / 2);
            Add(run, first, middle, powers);
            Add(run, middle, last, powers);
        }
    }

    private void RequireSmooth(Rows run, int row)
    {
        if (++_interpolated > MostInterpolated && _noise is double noise)
        {
            double x = run.Xs[row - MostInterpolated];
            throw new WkbException(
                WkbFailure.NotSmooth,
                $"The table is not smooth at the noise {noise:G3} from x = {x:G10} on: no curve passes that near to "
                    + $"the next {MostInterpolated} rows. Raise noise, leave it out, or use FromTable.",
                x);
        }
    }
}
