using Wkb.Tests.Hunts;
using Xunit.Abstractions;
using Kind = Wkb.Tests.Hunts.Stacks.Kind;

namespace Wkb.Tests.Quantum;

/// <summary>Lists that are long enough for tables.</summary>
public class LevelListTests(ITestOutputHelper output)
{
    private const string Gentle = "A*sin(x) + r*cos(K*x) + b*exp(-(x/s)^2)", Members = "A r K b s m";

    private static readonly Family s_gentle = new(new(Gentle), Members);
    private static readonly Family s_gentleWithMass = new(
        new(Gentle, Mass: "1 + m*cos(x)", Weight: "2 + x/3"), Members);

    [Theory]
    [InlineData(0, 100, 20)]
    [InlineData(0, 700, double.PositiveInfinity)]
    [InlineData(5000, 60, double.NegativeInfinity)]
    public void An_oscillator_has_the_odd_numbers(int first, int count, double end)
    {
        var energies = new double[count];
        double estimate = new WkbSpectrum(new Oscillator(), 1, -end, end).Energies(first, energies);
        Assert.InRange(estimate, 0, 1e-11 * energies[^1]);
        Assert.All(energies, (energy, i) =>
            Assert.Equal((2 * (first + i)) + 1, energy, Math.Min(estimate, 1e-12 * energy)));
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

    /// <summary>y = cos(k·x + δ), so k·tan δ = −h at 0 and k·tan(k + δ) = h at 1, for the slopes ±h·y.</summary>
    [Theory]
    [InlineData(0, 0.0)]
    [InlineData(0, 3.0)]
    [InlineData(40, 500.0)]
    [InlineData(1_000_000_000, 1e9)]
    public void High_levels_between_Robin_ends_have_their_closed_form(int first, double h)
    {
        var energies = new double[600];
        var spectrum = new WkbSpectrum(new Ramp(0), 1, 0, 1, WkbEnd.Robin(-h, 1), WkbEnd.Robin(h, 1));
        double estimate = spectrum.Energies(first, energies);
        Assert.InRange(estimate, 0, 1e-13 * energies[^1]);
        Assert.All(energies, (energy, i) =>
        {
            double k = Math.PI * (first + i + 0.5);
            for (int step = 0; step < 200; step++)
            {
                k = (Math.PI * (first + i)) + (2 * Math.Atan2(h, k));
            }

            Assert.Equal(k * k, energy, Math.Min(estimate, 1e-12 * Math.Max(1, energy)) + (1e-15 * energy));
        });
    }

    [Fact]
    public void Lists_of_levels_are_within_their_estimates() => Hunt.Run(output, 0.05, draw =>
    {
        Structure structure = Stacks.Draw(draw, draw.Among(Kind.Plain, Kind.General), draw.Among(3, 10, 45));
        Compare(draw, structure, draw.Among(0, 0, draw.Below(300)), compared: 6);
    });

    [Fact]
    public void Lists_in_smooth_wells_are_within_their_estimates() =>
        Hunt.Run(output, 0.01, draw => Compare(draw, Landscapes.Draw(draw, general: draw.OneIn(3)), 0, compared: 2));

    /// <summary>
    /// A faint ripple opens a gap among the levels, and a narrow bump reflects long after it is below them.
    /// </summary>
    [Fact]
    public void Lists_far_above_a_smooth_potential_are_within_their_estimates() => Hunt.Run(output, 0.02, draw =>
    {
        double ripple = draw.Among(0, draw.Spread(1e-12, 1)), bump = draw.Among(0, 0, draw.Spread(1e-10, 100));
        double width = draw.Spread(0.01, 1);
        Family.Member member = draw.Among(s_gentle, s_gentleWithMass).With(
            draw.Sign() * draw.Spread(0.01, 300), ripple, draw.Between(20, 300), bump, width, draw.Between(-0.5, 1));

        // The oracle must not step over the bump.
        double[] cuts = [.. Enumerable.Range(-9, 19).Select(n => n * width)];
        Compare(draw, new(member, 1, -1, 2, (-1, 2), cuts, 1, 10), draw.Among(0, draw.Below(60)), compared: 3);
    });

    private static void Compare(Attempt draw, Structure structure, int first, int compared)
    {
        (double from, double to) = draw.EitherWay(structure.Low, structure.High);
        var energies = new double[draw.Among(40, 150)];
        draw.Describe($"{structure}, {energies.Length} levels from {first} on, between {from} and {to}");
        var spectrum = new WkbSpectrum(structure.Member.Potential, structure.Epsilon, from, to, options: draw.Options);
        double estimate = spectrum.Energies(first, energies);
        foreach (int i in
            (int[])[0, energies.Length - 1, .. Enumerable.Range(0, compared).Select(_ => draw.Below(energies.Length))])
        {
            Slice[] slices = structure.Slices(from, to, energies[i]);
            var problem = new BoundaryProblem(structure.Equation, slices, BoundaryProblem.Wall, BoundaryProblem.Wall);
            DoubleDouble exact = problem.Level(first + i, energies[i], estimate, double.MaxValue).Energy;
            draw.Absolute("level in a list", energies[i], exact, estimate);
            double scale = Math.Max(Math.Abs(energies[i]), structure.Height);
            draw.Limited(
                "relative error", Math.Abs((energies[i] - exact).High) / scale, 1e-12, $"of level {first + i}");
        }
    }
}
