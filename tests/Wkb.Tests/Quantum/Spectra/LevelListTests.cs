using Wkb.Tests.Hunts;
using Xunit.Abstractions;
using Kind = Wkb.Tests.Hunts.Stacks.Kind;

namespace Wkb.Tests.Quantum;

/// <summary>Lists that are long enough for tables.</summary>
public class LevelListTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(0, 100, 20)]
    [InlineData(0, 700, double.PositiveInfinity)]
    [InlineData(5000, 60, double.NegativeInfinity)]
    public void An_oscillator_has_the_odd_numbers(int first, int count, double end)
    {
        var energies = new double[count];
        double estimate = new WkbSpectrum(new Oscillator(), 1, -end, end).Energies(first, energies);
        Assert.InRange(estimate, 0, 1e-11 * energies[^1]);
        Assert.All(energies, (energy, i) => Assert.Equal((2 * (first + i)) + 1, energy, Math.Min(estimate, 1e-12 * energy)));
    }

    [Fact]
    public void A_Morse_well_has_its_closed_form_up_to_the_threshold()
    {
        var energies = new double[50];
        var spectrum = new WkbSpectrum(new Morse(2500), 1, double.NegativeInfinity, double.PositiveInfinity);
        double estimate = spectrum.Energies(0, energies);
        Assert.All(energies, (energy, n) => Assert.Equal(-(49.5 - n) * (49.5 - n), energy, estimate));
        Assert.InRange(estimate, 0, 1e-11 * 2500);
    }

    [Fact]
    public void Pairs_of_levels_keep_their_indices_whatever_the_ends()
    {
        var spectrum = new WkbSpectrum(new DoubleWell(), 0.02, -1.6, 1.5, WkbEnd.Neumann, WkbEnd.Robin(2, 1));
        var energies = new double[60];
        double estimate = spectrum.Energies(3, energies);
        Assert.All(energies, (energy, i) =>
        {
            WkbBoundState state = spectrum.State(3 + i);
            Assert.Equal(state.Energy, energy, estimate + state.ErrorEstimate);
        });
    }

    [Fact]
    public void Lists_of_levels_are_within_their_estimates() => Hunt.Run(output, 0.05, draw =>
    {
        Structure structure = Stacks.Draw(draw, draw.Among(Kind.Plain, Kind.General), draw.Among(3, 10, 45));
        (double from, double to) = draw.EitherWay(structure.Low, structure.High);
        int first = draw.Among(0, 0, draw.Below(300));
        var energies = new double[draw.Among(40, 150)];
        draw.Describe($"{structure}, {energies.Length} levels from {first} on, between {from} and {to}");
        var spectrum = new WkbSpectrum(structure.Member.Potential, structure.Epsilon, from, to, options: draw.Options);
        double estimate = spectrum.Energies(first, energies);
        Slice[] slices = structure.Slices(from, to, 0);
        var problem = new BoundaryProblem(structure.Equation, slices, BoundaryProblem.Wall, BoundaryProblem.Wall);
        foreach (int i in (int[])[0, energies.Length - 1, .. Enumerable.Range(0, 6).Select(_ => draw.Below(energies.Length))])
        {
            DoubleDouble exact = problem.Level(first + i, energies[i], estimate, double.MaxValue).Energy;
            draw.Absolute("level in a list", energies[i], exact, estimate);
            double scale = Math.Max(Math.Abs(energies[i]), structure.Height);
            draw.Limited("relative error", Math.Abs((energies[i] - exact).High) / scale, 1e-12, $"of level {first + i}");
        }
    });
}
