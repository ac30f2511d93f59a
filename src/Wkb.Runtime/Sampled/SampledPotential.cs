using System.Numerics;
using Wkb.Sampled;

namespace Wkb;

/// <summary>
/// A V(x), with an optional mass m and weight w, that is known only at run time: −ε²(ψ'/m)' + Vψ = Ewψ. It is
/// immutable, and may be shared between threads.
/// </summary>
/// <remarks>
/// The equation is solved for a piecewise polynomial through the samples. A feature between the samples cannot be
/// seen, and each error estimate is for that polynomial. Every call refuses an x outside the sampled range with an
/// <see cref="ArgumentOutOfRangeException"/>.
/// </remarks>
public sealed class SampledPotential : IWkbPotential
{
    private const string PotentialName = "V(x)", MassName = "The mass", WeightName = "The weight";

    private readonly IWkbPotential _equation;

    private SampledPotential(IWkbPotential equation) => _equation = equation;

    /// <summary>Fits a function to a few units of roundoff, and finds its jumps and kinks.</summary>
    /// <param name="potential">V(x). It is called only during this call, on this thread, and inside the range.</param>
    /// <param name="from">One end of the range.</param>
    /// <param name="to">The other end, above or below <paramref name="from"/>.</param>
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
    /// <param name="mass">m(x) = 1/p(x), fitted in the same way.</param>
    /// <param name="weight">w(x), fitted in the same way.</param>
    /// <exception cref="ArgumentException">
    /// The range is empty or not finite, a break is outside it, the noise is not from 0 to below 1, or the resolution
    /// is finer than 1e-8 of the range.
    /// </exception>
    /// <exception cref="WkbException">
    /// A function has a pole or is undefined on a stretch of the range, or has more noise than is accepted.
    /// </exception>
    public static SampledPotential FromFunction(
        Func<double, double> potential,
        double from,
        double to,
        ReadOnlySpan<double> breaks = default,
        double noise = 0,
        double? resolution = null,
        Func<double, double>? mass = null,
        Func<double, double>? weight = null)
    {
        ArgumentNullException.ThrowIfNull(potential);
        SampledFunction?[] fits = new FitRequest(from, to, breaks, noise, resolution)
            .Fit(new(potential, PotentialName), new(mass, MassName, true), new(weight, WeightName, true));
        return new(Of(fits[0]!, fits[1], fits[2]));
    }

    /// <inheritdoc cref="FromFunction(Func{double, double}, double, double, ReadOnlySpan{double}, double, double?, Func{double, double}?, Func{double, double}?)"/>
    public static SampledPotential FromFunction(
        Func<double, double> potential, double from, double to, ReadOnlySpan<double> breaks, double noise) =>
        FromFunction(potential, from, to, breaks, noise, null);

    /// <summary>
    /// Fits a complex function to a few units of roundoff of its modulus, and finds its jumps and kinks.
    /// </summary>
    /// <inheritdoc cref="FromFunction(Func{double, double}, double, double, ReadOnlySpan{double}, double, double?, Func{double, double}?, Func{double, double}?)"/>
    public static IWkbPotential FromComplexFunction(
        Func<double, Complex> potential,
        double from,
        double to,
        ReadOnlySpan<double> breaks = default,
        double noise = 0,
        double? resolution = null,
        Func<double, Complex>? mass = null,
        Func<double, Complex>? weight = null)
    {
        ArgumentNullException.ThrowIfNull(potential);
        SampledFunction?[] fits = new FitRequest(from, to, breaks, noise, resolution)
            .Fit(new(potential, PotentialName), new(mass, MassName, true), new(weight, WeightName, true));
        return Of(fits[0]!, fits[1], fits[2]);
    }

    /// <summary>Interpolates a table, which is copied.</summary>
    /// <param name="xs">
    /// Two or more points, rising or falling, at any spacing. An x given twice marks a jump or a kink.
    /// </param>
    /// <param name="values">V at each x.</param>
    /// <param name="interpolation">How the points are joined.</param>
    /// <param name="mass">m = 1/p at each x, or nothing. Between two entries of one sign it keeps that sign.</param>
    /// <param name="weight">w at each x, or nothing. It keeps its sign in the same way.</param>
    /// <exception cref="ArgumentException">
    /// The lengths differ, an entry is not finite, an x is out of order, or the table ends in a jump. The message has
    /// the index.
    /// </exception>
    public static SampledPotential FromTable(
        ReadOnlySpan<double> xs,
        ReadOnlySpan<double> values,
        WkbInterpolation interpolation = WkbInterpolation.Spline,
        ReadOnlySpan<double> mass = default,
        ReadOnlySpan<double> weight = default)
    {
        var table = new TableInterpolation(xs, interpolation) { HasLeads = true };
        return new(Of(
            table.Column(values),
            mass.IsEmpty ? null : table.Column(mass, SignRule.StaysClearOfZero),
            weight.IsEmpty ? null : table.Column(weight, SignRule.MayTouchZero)));
    }

    /// <inheritdoc cref="FromTable(ReadOnlySpan{double}, ReadOnlySpan{double}, WkbInterpolation, ReadOnlySpan{double}, ReadOnlySpan{double})"/>
    public static SampledPotential FromTable(
        ReadOnlySpan<double> xs, ReadOnlySpan<double> values, WkbInterpolation interpolation) =>
        FromTable(xs, values, interpolation, default, default);

    /// <summary>Interpolates the real and the imaginary parts of a table, which is copied.</summary>
    /// <inheritdoc cref="FromTable(ReadOnlySpan{double}, ReadOnlySpan{double}, WkbInterpolation, ReadOnlySpan{double}, ReadOnlySpan{double})"/>
    public static IWkbPotential FromComplexTable(
        ReadOnlySpan<double> xs,
        ReadOnlySpan<Complex> values,
        WkbInterpolation interpolation = WkbInterpolation.Spline,
        ReadOnlySpan<Complex> mass = default,
        ReadOnlySpan<Complex> weight = default)
    {
        var table = new TableInterpolation(xs, interpolation) { HasLeads = true };
        return Of(
            table.Column(values),
            mass.IsEmpty ? null : table.Column(mass, SignRule.StaysClearOfZero),
            weight.IsEmpty ? null : table.Column(weight, SignRule.MayTouchZero));
    }

    /// <summary>The fitted V(x), for which the equation is solved. At a jump it has the value from above x.</summary>
    /// <exception cref="ArgumentOutOfRangeException">x is outside the sampled range.</exception>
    public double At(double x) => _equation.At(x).Real;

    /// <inheritdoc/>
    Complex IWkbPotential.At(double x) => At(x);

    /// <inheritdoc/>
    public WkbScatteringState Scatter(
        double epsilon, double from, double to, double energy, WkbOptions? options = null) =>
        _equation.Scatter(epsilon, from, to, energy, options);

    /// <inheritdoc/>
    public double Transmission(
        double epsilon,
        double from,
        double to,
        ReadOnlySpan<double> energies,
        Span<double> results,
        WkbOptions? options = null) => _equation.Transmission(epsilon, from, to, energies, results, options);

    /// <inheritdoc/>
    public WkbDensities Densities(
        double epsilon,
        double from,
        double to,
        Func<double, double> distribution,
        double maxEnergy,
        ReadOnlySpan<double> xs,
        WkbOptions? options = null) => _equation.Densities(epsilon, from, to, distribution, maxEnergy, xs, options);

    /// <inheritdoc/>
    public WkbBoundState BoundState(double epsilon, double from, double to, int index, WkbOptions? options = null) =>
        _equation.BoundState(epsilon, from, to, index, options);

    /// <inheritdoc/>
    public IWkbCoefficient AtEnergy(double energy) => new SampledCoefficient(_equation.AtEnergy(energy));

    /// <summary>Names the sampled range.</summary>
    public override string? ToString() => _equation.ToString();

    private static IWkbPotential Of(SampledFunction potential, SampledFunction? mass, SampledFunction? weight)
    {
        SampledFunction coefficient = potential.Negate();
        SampledRange range = coefficient.Real.Range;
        return coefficient.Imaginary is null && mass is null && weight is null
            ? new PotentialOnRange<SampledKernel>(new(coefficient.Real), range)
            : new PotentialOnRange<GeneralSampledKernel>(new(coefficient, null, mass, weight), range);
    }
}
