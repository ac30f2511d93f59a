using Wkb.CompilerServices;
using Wkb.Sampled;

namespace Wkb;

/// <summary>
/// A real function from data, which a formula calls by the name of its member or of its entry in a
/// <see cref="WkbModel"/>, as in <c>-Z(min(r, 20))/r</c>. It is immutable, and may be shared between threads.
/// </summary>
/// <remarks>
/// Each error estimate is for the function that <see cref="At"/> evaluates, and leaves out how far that is from the
/// truth behind the data. Outside its range it is undefined, and a call that needs it there throws.
/// </remarks>
public sealed class WkbFunction
{
    /// <summary>
    /// An argument this far outside the range, relative to the larger end, has only been rounded: it allows for a few
    /// operations between x and the argument.
    /// </summary>
    private const double Slack = 2e-15;

    private readonly string _kind;

    private WkbFunction(string kind, PiecewisePolynomial pieces)
    {
        double slack = Slack * Math.Max(Math.Abs(pieces.From), Math.Abs(pieces.To));
        double[] knots = pieces.Bounds.ToArray();
        (knots[0], knots[^1]) = (pieces.From - slack, pieces.To + slack);
        (_kind, Pieces, Range, Knots) = (kind, pieces, pieces.Range, new(knots, null, isBounded: true));
    }

    private WkbFunction(LayerStack layers)
    {
        (_kind, Layers, Knots) = ("Layers", layers, layers.Knots);
        Range = new(double.NegativeInfinity, double.PositiveInfinity);
    }

    /// <summary>
    /// The most by which a function from <see cref="FromSmoothTable"/> misses a row. For any other it is 0.
    /// </summary>
    public double Deviation { get; private init; }

    internal SampledRange Range { get; }

    internal Knots Knots { get; }

    /// <summary>The polynomials between the knots, unless it has <see cref="Layers"/>.</summary>
    internal PiecewisePolynomial? Pieces { get; }

    internal LayerStack? Layers { get; }

    /// <summary>Interpolates a table, which is copied. Each interval costs a solve at least one panel.</summary>
    /// <param name="xs">
    /// Two or more points, rising or falling, at any spacing. An x given twice marks a jump or a kink.
    /// </param>
    /// <param name="values">The value at each x.</param>
    /// <param name="interpolation">How the points are joined.</param>
    /// <exception cref="ArgumentException">
    /// The lengths differ, an entry is not finite, an x is out of order, or the table ends in a jump. The message has
    /// the index.
    /// </exception>
    public static WkbFunction FromTable(
        ReadOnlySpan<double> xs, ReadOnlySpan<double> values, WkbInterpolation interpolation = WkbInterpolation.Spline)
    {
        PiecewisePolynomial pieces = new TableInterpolation(xs, interpolation) { HasLeads = true }.Column(values).Real;
        return new("Table", interpolation == WkbInterpolation.Steps ? pieces : EndZeros.AsInTable(pieces, xs, values));
    }

    /// <summary>
    /// Takes the rows for rounded samples of a smooth curve, and fits long pieces of high degree. So a solve costs
    /// what the curve costs, and derivatives mean something. A kink, a peak or an outlier shortens the pieces.
    /// </summary>
    /// <param name="xs">Two or more points, rising or falling, at any spacing. An x given twice is a break.</param>
    /// <param name="values">The value at each x.</param>
    /// <param name="noise">
    /// The absolute error of a value. No row is missed by more than four times that, or by more than rounding. By
    /// default it is found from the rows around each x.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The table is malformed, as for <see cref="FromTable"/>, or the noise is negative or not finite.
    /// </exception>
    /// <exception cref="WkbException">
    /// A stretch of rows is not smooth at the given noise; or none is given, and the rows are mostly noise.
    /// </exception>
    public static WkbFunction FromSmoothTable(
        ReadOnlySpan<double> xs, ReadOnlySpan<double> values, double? noise = null)
    {
        PiecewisePolynomial pieces = SmoothTable.Fit(xs, values, noise, out double deviation);
        return new("Smooth table", pieces) { Deviation = deviation };
    }

    /// <summary>A stack of layers between two half-spaces, with sharp or rough edges.</summary>
    /// <param name="thicknesses">Those of the n layers, in the order of rising x. They may be 0.</param>
    /// <param name="values">n + 2 values. The first and the last hold out to infinity.</param>
    /// <param name="roughness">
    /// The n + 1 standard deviations of edges that have the shape of the error function.
    /// An edge with 0 is sharp, and by default all are.
    /// </param>
    /// <param name="start">The place of the first edge.</param>
    /// <exception cref="ArgumentException">
    /// A length is wrong, an entry is not finite, or a thickness or a roughness is negative.
    /// </exception>
    public static WkbFunction FromLayers(
        ReadOnlySpan<double> thicknesses,
        ReadOnlySpan<double> values,
        ReadOnlySpan<double> roughness = default,
        double start = 0) => new(new LayerStack(thicknesses, values, roughness, start));

    /// <summary>Fits a function to a few units of roundoff, and finds its jumps and kinks.</summary>
    /// <param name="function">It is called only during this call, on this thread, and inside the range.</param>
    /// <param name="from">One end of the range.</param>
    /// <param name="to">The other end, above or below <paramref name="from"/>.</param>
    /// <param name="breaks">
    /// Known jumps, kinks and narrow features, in any order. The samples crowd towards each.
    /// </param>
    /// <param name="noise">
    /// The error to accept in the values, as a fraction of their largest size. Up to 1e-12 is always accepted.
    /// </param>
    /// <param name="resolution">
    /// The width of the narrowest feature that is sure to be found, by default 1/2,000 of the range. It costs one call
    /// for each such width. Infinity suits a function that is known to be smooth.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The range is empty or not finite, a break is outside it, the noise is not from 0 to below 1, or the resolution
    /// is finer than 1e-8 of the range.
    /// </exception>
    /// <exception cref="WkbException">
    /// The function has a pole or is undefined on a stretch of the range, or has more noise than is accepted.
    /// </exception>
    public static WkbFunction FromFunction(
        Func<double, double> function,
        double from,
        double to,
        ReadOnlySpan<double> breaks = default,
        double noise = 0,
        double? resolution = null)
    {
        ArgumentNullException.ThrowIfNull(function);
        var request = new FitRequest(from, to, breaks, noise, resolution);
        SampledFunction fit = request.Fit(new UserFunction(function, "The function"))[0]!;
        return new("Fitted function", EndZeros.ToRounding(fit.Real));
    }

    /// <summary>The value for which equations are solved. At a jump it is the one from above x.</summary>
    /// <exception cref="ArgumentOutOfRangeException">x is outside the range, or NaN.</exception>
    public double At(double x)
    {
        int piece = Knots.Locate(x);
        return Knots.Covers(piece) ? Functions.At(this, piece, 0, x) : throw Range.Outside(x, nameof(x));
    }

    /// <summary>Names its kind, its range and how many pieces it has.</summary>
    public override string ToString()
    {
        int count = Pieces?.Count ?? (Knots.Count + 1);
        return InvariantText.Of($"{_kind} {Range}, in {count} {(count == 1 ? "piece" : "pieces")}");
    }

    /// <summary>
    /// Whether a piece and the next are two curves at their knot. The ends of the range are no jumps.
    /// </summary>
    internal bool Jumps(int piece, double knot)
    {
        // The pieces of a fit differ by less than this share.
        const double Seamless = 1e-6;
        (double first, double second) = (Functions.At(this, piece, 0, knot), Functions.At(this, piece + 1, 0, knot));
        double rise = Math.Abs(Functions.At(this, piece, 1, knot) * knot) * Seamless;
        return Math.Abs(first - second) > Seamless * (Math.Abs(first + second) + rise);
    }
}
