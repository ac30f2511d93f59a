using System.Numerics;
using Wkb.CompilerServices;
using Wkb.Sampled;

namespace Wkb;

/// <summary>
/// An a(x), with optional damping, that is known only at run time. It is immutable, and may be shared between threads.
/// </summary>
/// <remarks>
/// The equation is solved for a piecewise polynomial through the samples. A feature between the samples cannot be
/// seen, and <see cref="WkbSolution.ErrorEstimate"/> is for that polynomial. Every call refuses an x outside the
/// sampled range with an <see cref="ArgumentOutOfRangeException"/>.
/// </remarks>
public sealed class SampledCoefficient : IWkbCoefficient, IKernelHolder
{
    private const string CoefficientName = "a(x)", DampingName = "The damping";

    private readonly IWkbCoefficient _equation;

    internal SampledCoefficient(IWkbCoefficient equation) => _equation = equation;

    /// <summary>Fits a function to a few units of roundoff, and finds its jumps and kinks.</summary>
    /// <param name="a">a(x). It is called only during this call, on this thread, and inside the range.</param>
    /// <param name="from">One end of the range.</param>
    /// <param name="to">The other end, above or below <paramref name="from"/>.</param>
    /// <param name="damping">γ(x), fitted in the same way.</param>
    /// <param name="breaks">
    /// Known jumps, kinks and narrow features, in any order. The samples crowd towards each.
    /// </param>
    /// <param name="noise">
    /// The error to accept in a function's values, as a fraction of its largest size. Up to 1e-12 is always accepted.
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
    /// A function has a pole or is undefined on a stretch of the range, or has more noise than is accepted.
    /// </exception>
    public static SampledCoefficient FromFunction(
        Func<double, double> a,
        double from,
        double to,
        Func<double, double>? damping = null,
        ReadOnlySpan<double> breaks = default,
        double noise = 0,
        double? resolution = null)
    {
        ArgumentNullException.ThrowIfNull(a);
        SampledFunction?[] fits = new FitRequest(from, to, breaks, noise, resolution)
            .Fit(new(a, CoefficientName), new(damping, DampingName));
        return new(Of(fits[0]!, fits[1]));
    }

    /// <inheritdoc cref="FromFunction(Func{double, double}, double, double, Func{double, double}?, ReadOnlySpan{double}, double, double?)"/>
    public static SampledCoefficient FromFunction(
        Func<double, double> a,
        double from,
        double to,
        Func<double, double>? damping,
        ReadOnlySpan<double> breaks,
        double noise) => FromFunction(a, from, to, damping, breaks, noise, null);

    /// <summary>
    /// Fits a complex function to a few units of roundoff of its modulus, and finds its jumps and kinks.
    /// </summary>
    /// <inheritdoc cref="FromFunction(Func{double, double}, double, double, Func{double, double}?, ReadOnlySpan{double}, double, double?)"/>
    public static IWkbCoefficient FromComplexFunction(
        Func<double, Complex> a,
        double from,
        double to,
        Func<double, Complex>? damping = null,
        ReadOnlySpan<double> breaks = default,
        double noise = 0,
        double? resolution = null)
    {
        ArgumentNullException.ThrowIfNull(a);
        SampledFunction?[] fits = new FitRequest(from, to, breaks, noise, resolution)
            .Fit(new(a, CoefficientName), new(damping, DampingName));
        return Of(fits[0]!, fits[1]);
    }

    /// <summary>Interpolates a table, which is copied.</summary>
    /// <param name="xs">
    /// Two or more points, rising or falling, at any spacing. An x given twice marks a jump or a kink.
    /// </param>
    /// <param name="values">a at each x.</param>
    /// <param name="damping">γ at each x, or nothing.</param>
    /// <param name="interpolation">How the points are joined.</param>
    /// <exception cref="ArgumentException">
    /// The lengths differ, an entry is not finite, or an x is out of order. The message has the index.
    /// </exception>
    public static SampledCoefficient FromTable(
        ReadOnlySpan<double> xs,
        ReadOnlySpan<double> values,
        ReadOnlySpan<double> damping = default,
        WkbInterpolation interpolation = WkbInterpolation.Spline)
    {
        var table = new TableInterpolation(xs, interpolation);
        return new(Of(table.Column(values), damping.IsEmpty ? null : table.Column(damping)));
    }

    /// <summary>Interpolates the real and the imaginary parts of a table, which is copied.</summary>
    /// <inheritdoc cref="FromTable"/>
    public static IWkbCoefficient FromComplexTable(
        ReadOnlySpan<double> xs,
        ReadOnlySpan<Complex> values,
        ReadOnlySpan<Complex> damping = default,
        WkbInterpolation interpolation = WkbInterpolation.Spline)
    {
        var table = new TableInterpolation(xs, interpolation);
        return Of(table.Column(values), damping.IsEmpty ? null : table.Column(damping));
    }

    /// <summary>The fitted a(x), for which the equation is solved. At a jump it has the value from above x.</summary>
    /// <exception cref="ArgumentOutOfRangeException">x is outside the sampled range.</exception>
    public double At(double x) => _equation.At(x).Real;

    TResult IKernelHolder.Accept<TResult>(IKernelVisitor<TResult> visitor, double from, double to) =>
        ((IKernelHolder)_equation).Accept(visitor, from, to);

    /// <inheritdoc/>
    Complex IWkbCoefficient.At(double x) => At(x);

    /// <inheritdoc/>
    public WkbSolution Solve(
        double epsilon, double from, double to, Complex value, Complex derivative, WkbOptions? options = null) =>
        _equation.Solve(epsilon, from, to, value, derivative, options);

    /// <inheritdoc/>
    [OverloadResolutionPriority(-1)]
    public WkbSolution Solve(double epsilon, double from, double to, WkbStart start, WkbOptions? options = null) =>
        _equation.Solve(epsilon, from, to, start, options);

    /// <inheritdoc/>
    /// <remarks>
    /// The interval must lie within one piece of the fit, and the terms are those of that polynomial.
    /// </remarks>
    public WkbSeries<T> Series<T>(
        T from, T to, int degree, int maxOrder, WkbDifferentiation differentiation = WkbDifferentiation.Exact)
        where T : struct, INumber<T> => _equation.Series(from, to, degree, maxOrder, differentiation);

    /// <summary>Names the sampled range.</summary>
    public override string? ToString() => _equation.ToString();

    private static IWkbCoefficient Of(SampledFunction a, SampledFunction? damping) =>
        a.Imaginary is null && damping is null
            ? new CoefficientOnRange<SampledKernel>(new(a.Real), a.Real.Range)
            : new CoefficientOnRange<GeneralSampledKernel>(new(a, damping, null, null), a.Real.Range);
}
