using System.Numerics;
using Wkb.CompilerServices;
using Wkb.Sampled;

namespace Wkb;

/// <summary>A real V(x) that is known only at run time. It is immutable, and may be shared between threads.</summary>
/// <remarks>
/// The equation is solved for a piecewise polynomial through the samples. A feature between the samples cannot be
/// seen, and each error estimate is for that polynomial. Every call refuses an x outside the sampled range with an
/// <see cref="ArgumentOutOfRangeException"/>.
/// </remarks>
public sealed class SampledPotential : IWkbPotential
{
    private readonly SampledKernel _kernel;

    private SampledPotential(PiecewisePolynomial potential) => _kernel = new(potential.Negate(), null);

    /// <summary>Fits a function to a few units of roundoff, and finds its jumps and kinks.</summary>
    /// <param name="potential">V(x). It is called only during this call, on this thread, and inside the range.</param>
    /// <param name="from">One end of the range.</param>
    /// <param name="to">The other end, above or below <paramref name="from"/>.</param>
    /// <param name="breaks">Known jumps, kinks and narrow features, in any order. The samples crowd towards each.</param>
    /// <param name="noise">The error to accept in the function's values, as a fraction of its largest size. Up to 1e-12 is always accepted.</param>
    /// <exception cref="ArgumentException">The range is empty or not finite, a break is outside it, or the noise is not from 0 to below 1.</exception>
    /// <exception cref="WkbException">The function has a pole or a NaN in the range, or more noise than is accepted.</exception>
    public static SampledPotential FromFunction(Func<double, double> potential, double from, double to, ReadOnlySpan<double> breaks = default, double noise = 0)
    {
        ArgumentNullException.ThrowIfNull(potential);
        return new(FunctionFit.Of(potential, "V(x)", from, to, breaks, noise));
    }

    /// <summary>Interpolates a table, which is copied.</summary>
    /// <param name="xs">Two or more points, rising or falling, at any spacing. An x given twice marks a jump or a kink.</param>
    /// <param name="values">V at each x.</param>
    /// <param name="interpolation">How the points are joined.</param>
    /// <exception cref="ArgumentException">
    /// The lengths differ, an entry is not finite, an x is out of order, or the table ends in a jump. The message has the index.
    /// </exception>
    public static SampledPotential FromTable(ReadOnlySpan<double> xs, ReadOnlySpan<double> values, WkbInterpolation interpolation = WkbInterpolation.Spline)
    {
        PiecewisePolynomial potential = TableInterpolation.Interpolate(xs, values, interpolation);
        TableInterpolation.RequireNoJumpAtAnEnd(xs, values);
        return new(potential);
    }

    /// <summary>The fitted V(x), for which the equation is solved. At a jump it has the value from above x.</summary>
    /// <exception cref="ArgumentOutOfRangeException">x is outside the sampled range.</exception>
    public double At(double x)
    {
        _kernel.Require(x);
        return PotentialCalls.At(_kernel, x).Real;
    }

    /// <inheritdoc/>
    Complex IWkbPotential.At(double x) => At(x);

    /// <inheritdoc/>
    public WkbScatteringState Scatter(double epsilon, double from, double to, double energy, WkbOptions? options = null) =>
        PotentialCalls.Scatter(_kernel.On(from, to), epsilon, from, to, energy, options);

    /// <inheritdoc/>
    public double Transmission(double epsilon, double from, double to, ReadOnlySpan<double> energies, Span<double> results, WkbOptions? options = null) =>
        PotentialCalls.Transmission(_kernel.On(from, to), epsilon, from, to, energies, results, options);

    /// <inheritdoc/>
    public WkbDensities Densities(double epsilon, double from, double to, Func<double, double> distribution, double maxEnergy, ReadOnlySpan<double> xs, WkbOptions? options = null) =>
        PotentialCalls.Densities(_kernel.On(from, to), epsilon, from, to, distribution, maxEnergy, xs, options);

    /// <inheritdoc/>
    public WkbBoundState BoundState(double epsilon, double from, double to, int index, WkbOptions? options = null) =>
        PotentialCalls.BoundState(_kernel.On(from, to), epsilon, from, to, index, options);

    /// <inheritdoc/>
    public IWkbCoefficient AtEnergy(double energy)
    {
        Arguments.Finite(energy);
        return new SampledCoefficient(_kernel with { Energy = energy });
    }
}
