using System.Numerics;
using Wkb.CompilerServices;
using Wkb.Sampled;

namespace Wkb;

/// <summary>A real a(x), with optional damping, that is known only at run time. It is immutable, and may be shared between threads.</summary>
/// <remarks>
/// The equation is solved for a piecewise polynomial through the samples. A feature between the samples cannot be
/// seen, and <see cref="WkbSolution.ErrorEstimate"/> is for that polynomial. Every call refuses an x outside the
/// sampled range with an <see cref="ArgumentOutOfRangeException"/>.
/// </remarks>
public sealed class SampledCoefficient : IWkbCoefficient, IKernelHolder
{
    private readonly SampledKernel _kernel;

    internal SampledCoefficient(SampledKernel kernel) => _kernel = kernel;

    /// <summary>Fits a function to a few units of roundoff, and finds its jumps and kinks.</summary>
    /// <param name="a">a(x). It is called only during this call, on this thread, and inside the range.</param>
    /// <param name="from">One end of the range.</param>
    /// <param name="to">The other end, above or below <paramref name="from"/>.</param>
    /// <param name="damping">γ(x), fitted in the same way.</param>
    /// <param name="breaks">Known jumps, kinks and narrow features, in any order. The samples crowd towards each.</param>
    /// <param name="noise">The error to accept in a function's values, as a fraction of its largest size. Up to 1e-12 is always accepted.</param>
    /// <exception cref="ArgumentException">The range is empty or not finite, a break is outside it, or the noise is not from 0 to below 1.</exception>
    /// <exception cref="WkbException">A function has a pole or a NaN in the range, or more noise than is accepted.</exception>
    public static SampledCoefficient FromFunction(
        Func<double, double> a, double from, double to, Func<double, double>? damping = null, ReadOnlySpan<double> breaks = default, double noise = 0)
    {
        ArgumentNullException.ThrowIfNull(a);
        return new(new(FunctionFit.Of(a, "a(x)", from, to, breaks, noise), damping is null ? null : FunctionFit.Of(damping, "The damping", from, to, breaks, noise)));
    }

    /// <summary>Interpolates a table, which is copied.</summary>
    /// <param name="xs">Two or more points, rising or falling, at any spacing. An x given twice marks a jump or a kink.</param>
    /// <param name="values">a at each x.</param>
    /// <param name="damping">γ at each x, or nothing.</param>
    /// <param name="interpolation">How the points are joined.</param>
    /// <exception cref="ArgumentException">The lengths differ, an entry is not finite, or an x is out of order. The message has the index.</exception>
    public static SampledCoefficient FromTable(
        ReadOnlySpan<double> xs, ReadOnlySpan<double> values, ReadOnlySpan<double> damping = default, WkbInterpolation interpolation = WkbInterpolation.Spline) =>
        new(new(TableInterpolation.Interpolate(xs, values, interpolation), damping.IsEmpty ? null : TableInterpolation.Interpolate(xs, damping, interpolation)));

    /// <summary>The fitted a(x), for which the equation is solved. At a jump it has the value from above x.</summary>
    /// <exception cref="ArgumentOutOfRangeException">x is outside the sampled range.</exception>
    public double At(double x)
    {
        _kernel.Require(x);
        return CoefficientCalls.At(_kernel, x).Real;
    }

    TResult IKernelHolder.Accept<TResult>(IKernelVisitor<TResult> visitor, double from, double to) =>
        visitor.Visit(_kernel.On(from, to));

    /// <inheritdoc/>
    Complex IWkbCoefficient.At(double x) => At(x);

    /// <inheritdoc/>
    public WkbSolution Solve(double epsilon, double from, double to, Complex value, Complex derivative, WkbOptions? options = null) =>
        CoefficientCalls.Solve(_kernel.On(from, to), epsilon, from, to, value, derivative, options);

    /// <inheritdoc/>
    /// <remarks>The interval must lie within one piece of the fit, and the terms are those of that polynomial.</remarks>
    public WkbSeries<T> Series<T>(T from, T to, int degree, int maxOrder, WkbDifferentiation differentiation = WkbDifferentiation.Exact)
        where T : struct, INumber<T> =>
        SeriesCalls.Series(_kernel.On(double.CreateSaturating(from), double.CreateSaturating(to)), from, to, degree, maxOrder, differentiation);
}
