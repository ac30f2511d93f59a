using System.Numerics;
using Wkb.Tests.Hunts;
using Wkb.Tests.Support;
using Xunit.Abstractions;
using static Wkb.WkbFormula;

namespace Wkb.Tests.Quantum;

/// <summary>Leads that are no plane waves: horizons, Coulomb tails, and potentials that fall for ever.</summary>
public class HorizonTests(ITestOutputHelper output)
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly PotentialFormulas s_between = new("A_", Stiffness: "1 - x^2", Weight: "1/(1 - x^2)");

    /// <summary>In t = atanh x this is A·sech²t, between two horizons.</summary>
    internal static readonly Family Barrier = new(s_between with { Potential = "A" }, "A");

    private static readonly Family s_absorber = new(s_between, "A_");

    [Fact]
    public void Amplitudes_between_two_horizons_match_their_closed_form() => Hunt.Run(output, 0.08, draw =>
    {
        double h = draw.Unit(), energy = Math.Pow(h * draw.Spread(0.01, 30), 2);
        Complex height = h * h * new Complex(draw.Sign() * draw.Spread(0.01, 1000), -draw.Among(0, 0, 0.1, 5));
        Family.Member member = (height.Imaginary == 0 ? Barrier : s_absorber).With(height);
        (double from, double to) = draw.EitherWay(-1, 1);
        draw.Describe($"{member}, epsilon {h}, from {from}, energy {energy}");

        // exp(ik|t|) is (s/2)^(−ik/2), at the distance s from a horizon.
        Number ik = Number.I * DoubleDouble.Sqrt(energy) / h, order = Number.Sqrt(0.25 - ((Number)height / h / h));
        Number log = Number.LogGamma(0.5 - ik + order) + Number.LogGamma(0.5 - ik - order) - Number.LogGamma(-ik)
            + (ik * DoubleDouble.Log(2.0));
        Number through = log - Number.LogGamma(1 - ik);
        Number back = log + Number.LogGamma(ik) - Number.LogGamma(0.5 + order) - Number.LogGamma(0.5 - order);

        Complex[] t = [0], r = [0];
        double estimate = new WkbDevice(member.Potential, h, from, to, draw.Options).Amplitudes([energy], t, r);
        draw.Relative("t", ((t[0] / Number.Exp(through)) - 1).Size, estimate, $"got {t[0]}");
        draw.Absolute("r", r[0], Number.Exp(back), estimate);
        WkbScatteringState state = member.Potential.Scatter(h, from, to, energy, draw.Options);
        draw.Absolute("ln T", state.LogTransmission, 2 * through.Re, state.ErrorEstimate);
        draw.Require(estimate < 1e-8, $"a useless estimate, {estimate}");
    });

    /// <summary>Each pair is one problem: in x, with a horizon, and in a t that is infinite there.</summary>
    [Theory]
    [InlineData("3", "1 - x^2", "1/(1 - x^2)", -1, 1, "3*sech(x)^2", 0.5, 0.5493061443340549)]
    [InlineData("3*x/(1 + x)^3", "x", "1/x", 0, 1, "3*exp(2*x)/(1 + exp(x))^3", 0.5, -0.6931471805599453)]
    [InlineData("3*exp(-1/x^2)/x^2", "x^2", "1/x^2", 0, 1, "3*exp(-x^2)", 0.5, -2)]
    public void Transmission_and_densities_do_not_depend_on_the_coordinate(
        string formula, string stiffness, string weight, double from, double to, string plain, double x, double t)
    {
        IWkbPotential hole = Potential(formula, stiffness: stiffness, weight: weight);
        double end = from < 0 ? Infinity : stiffness == "x" ? 0 : -1;
        double[] energies = [.. Enumerable.Range(1, 200).Select(j => 1.125 + (j / 25.0))];
        double[] found = new double[200], right = new double[200];
        double error = new WkbDevice(hole, 1, from, to).Transmission(energies, found);
        error += new WkbDevice(Potential(plain), 1, -Infinity, end).Transmission(energies, right);
        Assert.All(found.Zip(right), pair => Assert.Equal(1, pair.First / pair.Second, error));
        Assert.InRange(error, 0, 1e-8);

        WkbDensities inX = hole.Densities(1, from, to, energy => Math.Exp(-energy), 6, [x]);
        WkbDensities inT = Potential(plain).Densities(1, -Infinity, end, energy => Math.Exp(-energy), 6, [t]);
        Assert.Equal(1, inX.Current / inT.Current, inX.ErrorEstimate + inT.ErrorEstimate);
        Assert.Equal(1, inX.Charge[0] / inT.Charge[0], inX.ErrorEstimate + inT.ErrorEstimate);
    }

    /// <summary>In t = ln x the wave √x·H(kx) of −C/x² has T = 1 − exp(−2πμ), with μ² = C − ¼.</summary>
    [Theory]
    [InlineData(2, Infinity)]
    [InlineData(Infinity, 2)]
    public void A_wave_falls_to_the_centre(double from, double to)
    {
        WkbScatteringState state = Potential("-0.5/(x - 2)^2").Scatter(1, from, to, 0.7);
        Assert.Equal(Math.Exp(-Math.PI), state.Reflection, state.ErrorEstimate);
        Assert.InRange(state.ErrorEstimate, 0, 1e-10);
    }

    /// <summary>Vogt and Wannier's capture by −C/x⁴ has T = 4k·√C at small k.</summary>
    [Theory]
    [InlineData(2, Infinity)]
    [InlineData(Infinity, 2)]
    public void A_polarised_target_captures_a_slow_wave(double from, double to) =>
        Assert.Equal(1, Potential("-9/(x - 2)^4").Scatter(1, from, to, 1e-14).Transmission / 12e-7, 1e-5);

    /// <summary>The reference is the greybody factor of calls.json.</summary>
    [Fact]
    public void A_black_hole_absorbs_its_greybody_factor_from_a_partial_wave()
    {
        IWkbPotential hole = Potential("6/x^2 - 6/x^3", stiffness: "1 - 2/x", weight: "1/(1 - 2/x)");
        Complex s = new WkbSpectrum(hole, 1, 2, Infinity).ContinuumState(0.16, l: 2).SMatrix;
        Assert.Equal(-0.37132265466392, Math.Log(1 - Math.Pow(s.Magnitude, 2)), 1e-11);
        Assert.Equal(-0.37132265466392, hole.Scatter(1, Infinity, 2, 0.16).LogTransmission, 1e-11);
    }

    /// <summary>At its top a triangle has T = 4k/π over |Bi + i·Ai|²k² + |Bi' + i·Ai'|² + 2k/π.</summary>
    [Fact]
    public void A_potential_that_falls_for_ever_is_a_lead_as_in_field_emission()
    {
        const double Ai = 0.3550280538878172, Slope = 0.2588194037928068, K = 2;
        double right = 4 * K / Math.PI / ((4 * Ai * Ai * K * K) + (4 * Slope * Slope) + (2 * K / Math.PI));
        IWkbPotential triangle = Potential("x < 0 ? 0 : 4 - x");
        WkbScatteringState state = triangle.Scatter(1, Infinity, -Infinity, 4);
        Assert.Equal(Math.Log(right), state.LogTransmission, state.ErrorEstimate);
        double[] listed = [0];
        new WkbDevice(triangle, 1, -Infinity, Infinity).Transmission([4], listed);
        Assert.Equal(right, listed[0], 1e-11);
    }

    /// <summary>The current is ∫k·f·T·dE, which the trapezoidal rule sums to rounding.</summary>
    [Theory]
    [InlineData("x < 0 ? 0 : 4 - x", Infinity, -Infinity)]
    [InlineData("2/sqrt(1 + x^2)", -Infinity, Infinity)]
    public void The_current_into_a_long_lead_is_the_integral_of_T(string formula, double from, double to)
    {
        static double Supply(double energy) => Math.Exp(-4 * (energy - 4) * (energy - 4));
        double[] energies = [.. Enumerable.Range(1, 160).Select(j => j / 20.0)], shares = new double[160];
        new WkbDevice(Potential(formula), 1, from, to).Transmission(energies, shares);
        double sum = energies.Zip(shares, (energy, share) => Math.Sqrt(energy) * Supply(energy) * share / 20).Sum();
        Assert.Equal(sum, Math.Abs(Potential(formula).Densities(1, from, to, Supply, 8, [-1]).Current), 1e-7);
    }
}
