using System.Numerics;
using Wkb.CompilerServices;

namespace Wkb.Sampled;

/// <summary>The calls of a potential, for a kernel that is known only on a range.</summary>
internal sealed class PotentialOnRange<TKernel>(TKernel kernel, SampledRange range) : IWkbPotential
    where TKernel : struct, IPotentialKernel
{
    public Complex At(double x) => PotentialCalls.At(kernel, range.Within(x));

    public WkbScatteringState Scatter(
        double epsilon, double from, double to, double energy, WkbOptions? options = null) =>
        PotentialCalls.Scatter(kernel, epsilon, range.Within(from), range.Within(to), energy, options);

    public double Transmission(
        double epsilon,
        double from,
        double to,
        ReadOnlySpan<double> energies,
        Span<double> results,
        WkbOptions? options = null) =>
        PotentialCalls.Transmission(kernel, epsilon, range.Within(from), range.Within(to), energies, results, options);

    public WkbDensities Densities(
        double epsilon,
        double from,
        double to,
        Func<double, double> distribution,
        double maxEnergy,
        ReadOnlySpan<double> xs,
        WkbOptions? options = null) =>
        PotentialCalls.Densities(
            kernel, epsilon, range.Within(from), range.Within(to), distribution, maxEnergy, xs, options);

    public WkbBoundState BoundState(double epsilon, double from, double to, int index, WkbOptions? options = null) =>
        PotentialCalls.BoundState(kernel, epsilon, range.Within(from), range.Within(to), index, options);

    public IWkbCoefficient AtEnergy(double energy)
    {
        Arguments.Finite(energy);
        TKernel fixedEnergy = kernel;
        fixedEnergy.Energy = energy;
        return new CoefficientOnRange<TKernel>(fixedEnergy, range);
    }

    public override string ToString() => $"Sampled potential {range}";
}
