using System.Numerics;

namespace Wkb.Tests.Quantum;

/// <summary>A user's own <see cref="IWkbPotential"/> is solved through the coefficient that it gives.</summary>
public class WrapperTests
{
    private static readonly IWkbPotential s_well = WkbFormula.Potential("x^2");

    [Fact]
    public void One_that_only_forwards_is_solved() =>
        Assert.Equal(3, new WkbSpectrum(new Wrapper(s_well.AtEnergy), 1, -9, 9).State(1).Energy, 1e-12);

    [Fact]
    public void One_that_shifts_scales_or_depends_on_the_energy_is_refused_by_every_class()
    {
        Func<double, IWkbCoefficient>[] changes =
        [
            energy => s_well.AtEnergy(energy - 5),
            energy => s_well.AtEnergy(2 * energy),
            energy =>
                WkbFormula.Potential("(1 + c)*x^2", new Dictionary<string, double> { ["c"] = energy }).AtEnergy(energy),
        ];
        Assert.All(changes.Select(change => new Wrapper(change)), wrapper =>
        {
            Assert.Throws<ArgumentException>(
                "potential", () => new WkbSpectrum(wrapper, 1, 0, double.PositiveInfinity));
            Assert.Throws<ArgumentException>("potential", () => new WkbDevice(wrapper, 1, -1, 1));
            Assert.Throws<ArgumentException>("potential", () => new WkbLattice(wrapper, 1, -1, 1));
        });
    }

    private sealed class Wrapper(Func<double, IWkbCoefficient> atEnergy) : IWkbPotential
    {
        public IWkbCoefficient AtEnergy(double energy) => atEnergy(energy);

        public Complex At(double x) => -atEnergy(0).At(x);

        public WkbScatteringState Scatter(double epsilon, double from, double to, double energy, WkbOptions? options) =>
            throw new NotSupportedException();

        public double Transmission(
            double epsilon,
            double from,
            double to,
            ReadOnlySpan<double> energies,
            Span<double> results,
            WkbOptions? options) => throw new NotSupportedException();

        public WkbDensities Densities(
            double epsilon,
            double from,
            double to,
            Func<double, double> distribution,
            double maxEnergy,
            ReadOnlySpan<double> xs,
            WkbOptions? options) => throw new NotSupportedException();

        public WkbBoundState BoundState(double epsilon, double from, double to, int index, WkbOptions? options) =>
            throw new NotSupportedException();
    }
}
