using MathNet.Numerics.Integration;
using Wkb.Tests.Support;
using Xunit.Abstractions;

namespace Wkb.Tests.Hunts;

/// <summary>What must hold for any p and w, and what is refused.</summary>
public class GeneralEquationTests(ITestOutputHelper output)
{
    [Fact]
    public void Flux_is_conserved_and_T_is_the_same_from_both_sides() => Hunt.Run(output, 0.1, draw =>
    {
        Structure structure = draw.OneIn(3)
            ? Landscapes.Draw(draw, general: true)
            : Stacks.Draw(draw, Stacks.Kind.General, thickest: 6);
        double energy = structure.Height * draw.Between(0.7, 3);
        draw.Describe($"{structure}, from {structure.Low} to {structure.High}, energy {energy}");
        WkbScatteringState up = structure.Member.Potential.Scatter(
            structure.Epsilon, structure.Low, structure.High, energy, draw.Options);
        WkbScatteringState down = structure.Member.Potential.Scatter(
            structure.Epsilon, structure.High, structure.Low, energy, draw.Options);
        draw.Relative("T + R", Math.Abs(up.Transmission + up.Reflection - 1), 3 * up.ErrorEstimate, "");
        draw.Relative(
            "both sides",
            Math.Abs(up.LogTransmission - down.LogTransmission),
            up.ErrorEstimate + down.ErrorEstimate,
            "");
        draw.Require(up.ErrorEstimate < 1e-7, $"a useless estimate, {up.ErrorEstimate}");
    });

    [Fact]
    public void States_are_orthonormal_with_the_weight() => Hunt.Run(output, 0.05, draw =>
    {
        Structure structure = draw.OneIn(3)
            ? Landscapes.Draw(draw, general: true)
            : Stacks.Draw(draw, Stacks.Kind.General, thickest: 6);
        (double low, double high) = structure.Inner;
        int index = draw.Below(12), other = index + 1 + draw.Below(3);
        draw.Describe($"{structure}, from {low} to {high}, indices {index} and {other}");
        WkbBoundState Level(int n) =>
            structure.Member.Potential.BoundState(structure.Epsilon, low, high, n, draw.Options);
        (WkbBoundState first, WkbBoundState second) = (Level(index), Level(other));
        double[] stops =
            [.. Enumerable.Range(0, 25).Select(n => double.Lerp(low, high, n / 24.0)).Concat(structure.Breaks).Order()];
        double Product(WkbBoundState u, WkbBoundState v) =>
            stops.Zip(stops.Skip(1)).Sum(part => GaussLegendreRule.Integrate(
                x => u.Value(x) * v.Value(x) * structure.Equation.Weight(x)[0].Size, part.First, part.Second, 32));
        double allowed = 1e-11 + (4 * (first.ValueErrorEstimate + second.ValueErrorEstimate));
        draw.Relative("norm", Math.Abs(Product(first, first) - 1), allowed, "");
        draw.Relative("overlap", Math.Abs(Product(first, second)), allowed, "");
    });

    [Theory]
    [InlineData("x - 0.25", "1", 0, 0.25)]
    [InlineData("(x - 0.3)^2 - 1e-8", "1", 0.2999, 0.3001)]
    [InlineData("(x - 0.5)^2", "1", 0.4999, 0.5001)]
    [InlineData("-1", "1", 0, 1)]
    [InlineData("1", "0.75 - x", 0.75, 1)]
    [InlineData("1", "(x - 0.3)^2 - 1e-8", 0.2999, 0.3001)]
    [InlineData("1", "abs(x - 0.6) < 1e-5 ? -1 : 1", 0.59999, 0.60001)]
    [InlineData("1", "x < 2 ? 0 : 1", 0, 1)]
    public void Levels_are_refused_where_p_or_w_has_the_wrong_sign(
        string stiffness, string weight, double low, double high)
    {
        IWkbPotential potential = Compiler.Potentials([new("x", Stiffness: stiffness, Weight: weight)])[0];
        WkbException refusal = Refusal.Of(WkbFailure.WrongSign, () =>
            Hunt.InTime(options => potential.BoundState(1, 0, 1, 0, options)));
        Assert.InRange(refusal.X, low - 1e-9, high + 1e-9);
        Assert.Matches(stiffness == "1" ? @"\bw\b|[Ww]eight" : @"\bp\b|[Ss]tiffness", refusal.Message);
    }

    [Fact]
    public void Naming_both_a_mass_and_a_stiffness_is_a_build_error() => Assert.Contains(
        "error WKB",
        Assert.Throws<InvalidOperationException>(() =>
            Compiler.Potentials([new("x", Mass: "2", Stiffness: "3")])).Message,
        StringComparison.Ordinal);
}
