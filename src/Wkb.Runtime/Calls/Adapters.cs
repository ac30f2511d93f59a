using System.ComponentModel;
using System.Numerics;

namespace Wkb.CompilerServices;

/// <summary>
/// The interfaces over a kernel that is made anew for each call, for whatever cannot implement them itself.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Adapters
{
    /// <summary>What the generated <c>AsCoefficient</c> returns.</summary>
    public static IWkbCoefficient AsCoefficient<TKernel>(Func<TKernel> create)
        where TKernel : struct, IKernel => new Coefficient<TKernel>(create);

    /// <summary>What the generated <c>AsPotential</c> returns.</summary>
    public static IWkbPotential AsPotential<TKernel>(Func<TKernel> create)
        where TKernel : struct, IPotentialKernel => new Potential<TKernel>(create);

    private sealed class Coefficient<TKernel>(Func<TKernel> create) : IWkbCoefficient
        where TKernel : struct, IKernel
    {
        public Complex At(double x) => CoefficientCalls.At(create(), x);

        public WkbSolution Solve(
            double epsilon, double from, double to, Complex value, Complex derivative, WkbOptions? options) =>
            CoefficientCalls.Solve(create(), epsilon, from, to, value, derivative, options);

        public WkbSolution Solve(double epsilon, double from, double to, WkbStart start, WkbOptions? options) =>
            CoefficientCalls.Solve(create(), epsilon, from, to, start, options);

        public WkbSeries<T> Series<T>(T from, T to, int degree, int maxOrder, WkbDifferentiation differentiation)
            where T : struct, INumber<T> => SeriesCalls.Series(create(), from, to, degree, maxOrder, differentiation);
    }

    private sealed class Potential<TKernel>(Func<TKernel> create) : IWkbPotential
        where TKernel : struct, IPotentialKernel
    {
        public Complex At(double x) => PotentialCalls.At(create(), x);

        public WkbScatteringState Scatter(double epsilon, double from, double to, double energy, WkbOptions? options) =>
            PotentialCalls.Scatter(create(), epsilon, from, to, energy, options);

        public double Transmission(
            double epsilon,
            double from,
            double to,
            ReadOnlySpan<double> energies,
            Span<double> results,
            WkbOptions? options) =>
            PotentialCalls.Transmission(create(), epsilon, from, to, energies, results, options);

        public WkbDensities Densities(
            double epsilon,
            double from,
            double to,
            Func<double, double> distribution,
            double maxEnergy,
            ReadOnlySpan<double> xs,
            WkbOptions? options) =>
            PotentialCalls.Densities(create(), epsilon, from, to, distribution, maxEnergy, xs, options);

        public WkbBoundState BoundState(double epsilon, double from, double to, int index, WkbOptions? options) =>
            PotentialCalls.BoundState(create(), epsilon, from, to, index, options);

        public IWkbCoefficient AtEnergy(double energy) => PotentialCalls.AtEnergy(create(), energy);
    }
}
