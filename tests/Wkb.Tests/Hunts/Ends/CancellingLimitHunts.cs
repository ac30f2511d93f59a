using System.Numerics;
using Xunit.Abstractions;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

/// <summary>
/// Infinite ends at which V, p or w tends to s = 2k²·(1 − cos(1/k)). That is nearly 1, and loses the digits of k².
/// </summary>
public class CancellingLimitHunts(ITestOutputHelper output)
{
    private const string Biased = "(2*k^2*(1 - cos(1/k)))";

    private const double Far = double.PositiveInfinity;

    private static readonly Family s_bump = new(new($"{Biased} + g*sech(x)^2"), "k g");

    /// <summary>Steps at 0, with pk on each side of them.</summary>
    private static readonly (Family Family, Func<Real, double, (Real Left, Real Right)> Fluxes)[] s_steps =
    [
        (new(new($"x < 0 ? 0 : {Biased}"), "k"), (s, e) => (Real.Sqrt(e), Real.Sqrt(e - s))),
        (new(new("x < 0 ? 0 : 1", Mass: $"x < 0 ? {Biased} : 1"), "k"),
            (s, e) => (Real.Sqrt(e / s), Real.Sqrt((Real)e - 1.0))),
        (new(new("x < 0 ? 0 : 1", Weight: Biased), "k"), (s, e) => (Real.Sqrt(e * s), Real.Sqrt((e * s) - 1.0))),
    ];

    [Fact]
    public void A_shallow_level_and_its_threshold_have_the_true_limit() =>
        Hunt.Run(output, 0.03, draw => CheckWell(draw, draw.Spread(1, 1e5), draw.Spread(1e-5, 1)));

    [Theory]
    [InlineData(492.2751907023063, 0.0005348261119489699)] // A step ends where the well is below the rounding.
    [InlineData(86060.93959334183, 1.2705644948992007e-5)] // In double the level lies in the continuum.
    [InlineData(10.523033483747561, 4.237887197860173e-5)] // In double the tail has nodes just below the threshold.
    public void So_do_these_rare_ones(double k, double depth)
    {
        var attempt = new Attempt(0);
        CheckWell(attempt, k, depth);
        Assert.Empty(attempt.Faults);
    }

    [Fact]
    public void A_lead_has_the_true_limit() => Hunt.Run(output, 0.03, draw =>
    {
        (Family family, Func<Real, double, (Real, Real)> fluxes) = draw.InTurn(s_steps);
        (double k, double lowest) = (draw.Spread(3, 1e5), 1.02 + draw.Spread(1e-3, 3));
        (double from, double to) = draw.EitherWay(-Far, Far);
        Family.Member member = family.With(k);
        draw.Describe($"{member}, from {from}, energy {lowest}");
        double Error(double energy, double transmission)
        {
            (Real left, Real right) = fluxes(Bias(k), energy);
            return Real.Abs(Real.Log(transmission * (left + right) * (left + right) / (4.0 * left * right))).High;
        }

        WkbScatteringState one = member.Potential.Scatter(1, from, to, lowest, draw.Options);
        draw.Relative("T", Error(lowest, one.Transmission), one.ErrorEstimate, $"got {one.Transmission}");
        double[] energies = [.. Enumerable.Range(0, 500).Select(j => lowest + (0.002 * j))], all = new double[500];
        double estimate = new WkbDevice(member.Potential, 1, from, to, draw.Options).Transmission(energies, all);
        draw.Relative("T in a sweep", energies.Zip(all, Error).Max(), estimate, $"got {all[0]}");
    });

    /// <summary>The barrier g·sech²x has its first resonance at (√(g − ¼) − i/2)² above its foot.</summary>
    [Fact]
    public void So_has_an_outgoing_end() => Hunt.Run(output, 0.01, draw =>
    {
        (double k, double height) = (draw.Spread(1, 1e5), draw.Spread(4, 40));
        Family.Member member = s_bump.With(k, height);
        draw.Describe($"{member}");
        Real root = Real.Sqrt((Real)height - 0.25);
        var exact = new Number(Bias(k) + height - 0.5, -root);
        var spectrum = new WkbSpectrum(member.Potential, 1, -Far, Far, WkbEnd.Outgoing, WkbEnd.Outgoing, draw.Options);
        var reach = new Complex(0.7, 0.6);
        WkbMode found = Assert.Single(spectrum.Modes(exact.Rounded - reach, exact.Rounded + (0.8 * reach)));
        draw.Absolute("mode", found.Energy, exact, found.ErrorEstimate);
    });

    /// <summary>The well −λ(λ + 1)·sech²x has one level, λ² below its rim.</summary>
    private static void CheckWell(Attempt draw, double k, double depth)
    {
        const double Beside = 1e-11;
        Family.Member member = s_bump.With(k, -depth);
        draw.Describe($"{member}");
        var spectrum = new WkbSpectrum(member.Potential, 1, -Far, Far, options: draw.Options);
        WkbBoundState found = spectrum.State(0);
        Real rate = Real.Sqrt((Real)depth + 0.25) - 0.5, level = Bias(k) - (rate * rate);
        draw.Absolute("level", found.Energy, level, found.ErrorEstimate);
        draw.Limited("threshold", Real.Abs(spectrum.Threshold - Bias(k)).High, 1e-15, $"got {spectrum.Threshold}");
        long[] counts = [.. new[] { level.High - Beside, level.High + Beside, spectrum.Threshold }
            .Select(spectrum.CountBelow)];
        draw.Require(counts is [0, 1, 1], $"the counts are {string.Join(", ", counts)}");
    }

    private static Real Bias(Real k)
    {
        Real chord = 2.0 * k * Real.Sin(0.5 / k);
        return chord * chord;
    }
}
