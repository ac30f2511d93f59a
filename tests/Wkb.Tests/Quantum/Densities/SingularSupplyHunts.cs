using Wkb.Tests.Hunts;
using Xunit.Abstractions;

namespace Wkb.Tests.Quantum;

public class SingularSupplyHunts(ITestOutputHelper output)
{
    /// <summary>No double lies between the threshold and the first energy, however much of the charge does.</summary>
    [Theory]
    [InlineData("1 + 0*x", 1, 0.75, 4)]
    [InlineData("1e6 + 0*x", 1e6, 0.6, 2.5)]
    [InlineData("0*x", 0, 0.9, 10)]
    [InlineData("-100 + 1e-7*delta(x)", -100, 0.5, 2 - (1e-7 * Math.PI / 2))]
    public void A_singularity_at_the_threshold_is_within_the_estimate(
        string formula, double threshold, double power, double charge)
    {
        WkbDensities found = WkbFormula.Potential(formula)
            .Densities(1, -1, 1, energy => Math.Pow(energy - threshold, -power), threshold + 1, [0]);
        Assert.Equal(1, found.Charge[0] / charge, found.ErrorEstimate);
    }

    /// <summary>With V = 0, |ψ| is 1, so the charge is the integral of f.</summary>
    [Fact]
    public void A_distribution_with_an_integrable_singularity_is_within_the_estimate() =>
        Hunt.Run(output, 0.2, new(Refused: 0.3), draw =>
        {
            double place =
                draw.Between(0.01, 0.99), power = draw.Among(0, draw.Between(0.02, 0.8), draw.Between(0.02, 0.8));
            double below = draw.Among(0, 1), background = draw.Among(0, draw.Spread(1, 1e4));
            double? tolerance = draw.OneIn(2) ? null : draw.Spread(1e-6, 0.05);
            draw.Describe($"f = {background} + |E − {place}|^−{power}, times {below} below, to {tolerance}");
            draw.MayRefuse = "energy";

            double Supply(double energy)
            {
                double distance = Math.Abs(energy - place) + 1e-300;
                double peak = power == 0 ? -Math.Log(distance) : Math.Pow(distance, -power);
                return background + ((energy < place ? below : 1) * peak);
            }

            double Integral(double length) =>
                power == 0 ? length * (1 - Math.Log(length)) : Math.Pow(length, 1 - power) / (1 - power);
            WkbDensities found = WkbFormula.Potential("0").Densities(
                1, -1, 1, Supply, 1, [0], draw.Options with { Tolerance = tolerance });
            double exact = background + (below * Integral(place)) + Integral(1 - place);
            draw.Relative(
                "charge",
                Math.Abs((found.Charge[0] / exact) - 1),
                found.ErrorEstimate,
                $"got {found.Charge[0]}, right {exact}");
        });
}
