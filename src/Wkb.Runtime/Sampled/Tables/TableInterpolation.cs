using System.Numerics;

namespace Wkb.Sampled;

/// <summary>Checks a caller's table, and joins the points of each column by polynomials.</summary>
internal readonly ref struct TableInterpolation
{
    private readonly ReadOnlySpan<double> _xs;
    private readonly WkbInterpolation _interpolation;
    private readonly bool _rising;

    /// <summary>How many coefficients a piece has.</summary>
    private readonly int _length;

    /// <exception cref="ArgumentException">The xs are malformed. The message has the index.</exception>
    public TableInterpolation(ReadOnlySpan<double> xs, WkbInterpolation interpolation)
    {
        _length = interpolation switch
        {
            WkbInterpolation.Spline or WkbInterpolation.Monotone => 4,
            WkbInterpolation.Linear => 2,
            WkbInterpolation.Steps => 1,
            _ => throw new ArgumentOutOfRangeException(
                nameof(interpolation), interpolation, "interpolation must be Spline, Monotone, Linear or Steps."),
        };
        TableChecks.RequireFinite(xs, nameof(xs));
        _xs = xs;
        _interpolation = interpolation;
        _rising = TableChecks.RequireOrder(xs);
    }

    /// <summary>Whether the end values go on beyond the table, so that a jump at the very end would be lost.</summary>
    public bool HasLeads { get; init; }

    /// <summary>Copies one column into pieces.</summary>
    /// <exception cref="ArgumentException">The column is malformed. The message has the index.</exception>
    public SampledFunction Column(
        ReadOnlySpan<double> values,
        SignRule rule = SignRule.Free,
        [CallerArgumentExpression(nameof(values))] string name = "") => new(Interpolate(values, rule, name));

    /// <inheritdoc cref="Column(ReadOnlySpan{double}, SignRule, string)"/>
    public SampledFunction Column(
        ReadOnlySpan<Complex> values,
        SignRule rule = SignRule.Free,
        [CallerArgumentExpression(nameof(values))] string name = "")
    {
        double[] real = new double[values.Length], imaginary = new double[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            (real[i], imaginary[i]) = (values[i].Real, values[i].Imaginary);
        }

        // The sign of an imaginary part tells loss from gain.
        SignRule imaginaryRule = rule == SignRule.Free ? rule : SignRule.MayTouchZero;
        return new(Interpolate(real, rule, name), Interpolate(imaginary, imaginaryRule, name));
    }

    private static (double Least, double Most) Extremes(ReadOnlySpan<double> values)
    {
        (double least, double most) = (values[0], values[0]);
        foreach (double value in values)
        {
            least = value < least ? value : least;
            most = value > most ? value : most;
        }

        return (least, most);
    }

    private PiecewisePolynomial Interpolate(ReadOnlySpan<double> values, SignRule rule, string name)
    {
        TableChecks.RequireOneForEach(_xs, values, name);
        TableChecks.RequireFinite(values, name);
        if (HasLeads)
        {
            TableChecks.RequireNoJumpAtAnEnd(_xs, values);
        }

        (double least, double most) = Extremes(values);
        double[] slopes = _length > 2 ? Slopes(values, most - least, rule) : [];
        PiecewisePolynomial pieces = PieceMerger.Merge(Pieces(values, slopes, name));
        if (rule != SignRule.Free && least >= 0)
        {
            PolynomialExtremes.LiftAboveZero(pieces);
        }

        return pieces;
    }

    private PiecewisePolynomial Pieces(ReadOnlySpan<double> values, ReadOnlySpan<double> slopes, string name)
    {
        ReadOnlySpan<double> xs = _xs;
        var pieces = new PiecewisePolynomial(_rising ? xs[0] : xs[^1], xs.Length - 1, _length);
        Span<double> powers = stackalloc double[4];
        powers.Clear();
        for (int n = 1; n < xs.Length; n++)
        {
            (int low, int high) = _rising ? (n - 1, n) : (xs.Length - n, xs.Length - n - 1);
            int earlier = Math.Min(low, high);
            double width = xs[high] - xs[low];
            if (width == 0)
            {
                continue;
            }

            if (slopes.IsEmpty)
            {
                (powers[0], powers[1]) = _length == 1
                    ? (values[earlier], 0)
                    : (values[low], values[high] - values[low]);
            }
            else
            {
                CubicSlopes.Cubic(width, (values[low], slopes[low]), (values[high], slopes[high]), powers);
            }

            if (!double.IsFinite(1 / width) || !double.IsFinite(powers[1] + powers[2] + powers[3]))
            {
                const string Advice = "Repeat an x exactly to mark a jump, or rescale the table.";
                throw new ArgumentException(
                    InvariantText.Of($"The slope of {name} overflows near index {earlier}. {Advice}"), name);
            }

            pieces.Add(xs[high], new(xs[low], 1 / width, powers[.._length]));
        }

        return pieces;
    }

    /// <summary>
    /// Each run between repeated xs is on its own. A run of one point has no piece, and needs no slope.
    /// </summary>
    private double[] Slopes(ReadOnlySpan<double> values, double range, SignRule rule)
    {
        double[] slopes = new double[_xs.Length];
        for (int start = 0, end = 1; end <= _xs.Length; end++)
        {
            if (end < _xs.Length && _xs[end] != _xs[end - 1])
            {
                continue;
            }

            var run = new CubicSlopes(_xs[start..end], values[start..end], slopes.AsSpan(start..end));
            if (end - start > 2 && _interpolation == WkbInterpolation.Spline)
            {
                run.MakeSpline(range, rule);
            }
            else if (end - start > 1)
            {
                run.MakeMonotone();
            }

            start = end;
        }

        return slopes;
    }
}
