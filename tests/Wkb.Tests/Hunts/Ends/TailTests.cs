using System.Numerics;
using static Wkb.WkbFormula;

namespace Wkb.Tests.Hunts;

/// <summary>Limits, counts and waves at infinity, where a few samples would mislead.</summary>
public class TailTests
{
    private const double Infinity = double.PositiveInfinity;

    [Theory]
    [InlineData("x^2/sqrt(1 + x^4)", 1)]
    [InlineData("-9/(1 + x^2)^0.0002", 0)]
    [InlineData("-9*cosh(x)/cosh(1.1*x)", 0)]
    [InlineData("abs(x) - sqrt(x^2 + 1)", 0)]
    [InlineData("abs(x) - log(cosh(x))", 0.6931471805599453)]
    [InlineData("log(1 + x^4)", Infinity)]
    [InlineData("x^2 + exp(x)/(exp(x) + exp(2*x))", Infinity)]
    public void A_threshold_is_the_limit_however_the_formula_overflows_or_cancels(string formula, double limit) =>
        Assert.Equal(limit, Line(formula).Threshold, 14);

    [Theory]
    [InlineData("-9*cosh(x)/cosh(1.001*x)")]
    [InlineData("9*cosh(x)/cosh(1.001*x)")]
    [InlineData("abs(x)*(sqrt(x^2 + 1) - abs(x))")]
    public void A_limit_that_the_formula_gives_out_before_is_refused(string formula)
    {
        Assert.Equal(WkbFailure.NoLimit, Failure(() => Line(formula).Threshold));
        Assert.Equal(WkbFailure.NoLimit, Failure(() => Line(formula).CountBelow(Infinity)));
        Assert.Equal(
            WkbFailure.NoLimit,
            Failure(() => Potential(formula).Transmission(1, -Infinity, Infinity, [10], new double[1])));
    }

    /// <summary>A shell binds just if g·a > 2l + 1, and a well in the plane always does.</summary>
    [Theory]
    [InlineData("2/x^2 - 6*delta(x - 1)", 1e-9, 1)]
    [InlineData("2/x^2 - 5e-7*delta(x - 1e7)", 0, 1)]
    [InlineData("2/x^2 - 3*delta(x - 1)", 0, 0)]
    [InlineData("2/x^2 - 30*exp(-200*(x/1e7 - 1)^2)/1e14", 0, 1)]
    [InlineData("-1/(4*x^2) - 1/(1 + x^2)^2", 0, 1)]
    [InlineData("-1/(4*x^2) - 1/(1 + x^4)", 0, 1)]
    [InlineData("-1/(4*x^2) + 1/(1 + x^6)", 0, 0)]
    [InlineData("u = x/1e-3; -50e6*(pi/2 - atan(u^3))", 0, 6)]
    [InlineData("u = x/1e-9; -50*(pi/2 - atan(u^3))/1e-9^2", 0, 6)]
    [InlineData("abs(x - 1e9) < 5e-13 ? -2e12 : 0", -Infinity, 1)]
    [InlineData("abs(x) < 1e-13 ? -1e13 : 0", -Infinity, 1)]
    [InlineData("1 - 2e-4/expm1(x/1e4)", 0, 141)]
    public void The_count_holds_on_scales_far_from_that_of_the_end(string formula, double from, long count)
    {
        var spectrum = new WkbSpectrum(Potential(formula), 1, from, Infinity);
        Assert.Equal(count, spectrum.CountBelow(spectrum.Threshold));
    }

    [Fact]
    public void A_count_under_a_tail_that_creeps_up_to_the_critical_one_is_refused() => Assert.Equal(
        WkbFailure.NoLimit,
        Failure(() => new WkbSpectrum(Potential("-1/(4*x^2) - 0.2/(x*log(x))^2"), 1, 2, Infinity).CountBelow(0)));

    /// <summary>This is hydrogen in t = ln x, whose threshold of 0 no double comes near.</summary>
    [Fact]
    public void A_threshold_that_is_reached_as_a_logarithm_is_refused()
    {
        var spectrum = new WkbSpectrum(Potential("-2/(x*log(x))", stiffness: "x", weight: "1/x"), 1, 1, Infinity);
        Assert.Equal(WkbFailure.NoLimit, Failure(() => spectrum.Threshold));
        Assert.Equal(WkbFailure.NoLimit, Failure(() => spectrum.CountBelow(0)));
    }

    [Fact]
    public void A_level_that_lives_nearer_to_a_pole_than_doubles_do_is_refused() => Assert.Equal(
        WkbFailure.BeyondDoubles,
        Failure(() => Potential("0", stiffness: "(x - 1)^0.99", weight: "(x - 1)^-0.99").BoundState(1, 1, 2, 0)));

    [Fact]
    public void A_far_well_under_a_mass_is_found_in_large_units()
    {
        const string Well = "-23*exp(-(u - 2)^2)", Mass = "1 + 0.3*exp(-(u - 1)^2)", Far = "u = x/2^50 + 5993; ";
        WkbBoundState near =
            Potential("u = x; " + Well, mass: "u = x; " + Mass).BoundState(0.125, -Infinity, Infinity, 0);
        WkbBoundState far =
            Potential(Far + Well, mass: Far + Mass).BoundState(Math.ScaleB(0.125, 50), -Infinity, Infinity, 0);
        Assert.Equal(near.Energy, far.Energy, near.ErrorEstimate + far.ErrorEstimate);
    }

    [Theory]
    [InlineData("U(3 - x/7)/7", 1e-18, 0)]
    [InlineData("U(3 - x/7)/7", 1e-24, 1000)]
    public void The_rounding_of_a_thin_layers_edges_is_in_the_estimate(string formula, double thickness, double start)
    {
        WkbFunction well = WkbFunction.FromLayers([thickness], [0, -2 / thickness, 0], start: start);
        WkbBoundState state =
            new WkbModel(formula).Potential(null, new Dictionary<string, WkbFunction> { ["U"] = well })
            .BoundState(1, -Infinity, Infinity, 0);
        Assert.Equal(-1, state.Energy, state.ErrorEstimate);
    }

    [Fact]
    public void A_rough_layer_has_the_same_thickness_far_from_the_origin()
    {
        (WkbScatteringState near, WkbScatteringState far) = (Through(0), Through(1e6));
        Assert.Equal(near.LogTransmission, far.LogTransmission, near.ErrorEstimate + far.ErrorEstimate);

        static WkbScatteringState Through(double start)
        {
            WkbFunction well = WkbFunction.FromLayers([1e-3], [0, -4e6, 0], [1e-4, 1e-4], start);
            return new WkbModel("U(x)").Potential(null, new Dictionary<string, WkbFunction> { ["U"] = well })
                .Scatter(1, -Infinity, Infinity, 1);
        }
    }

    /// <summary>In t = exp(−1/x) this is Bessel's equation of order 0.</summary>
    [Fact]
    public void A_weight_that_vanishes_faster_than_any_power_has_its_levels() => Assert.Equal(
        Math.Pow(2.404825557695773, 2),
        Potential("0", weight: "exp(-2/x)/x^4").BoundState(1, 0, Infinity, 0).Energy,
        1e-11);

    [Theory]
    [InlineData("-exp(-u)*log(u)^2", "1e6", 1e6)]
    [InlineData("-exp(-u)*log(u)^2", "1e6*pi", 1e6 * Math.PI)]
    [InlineData("-log(u)^2/u", "1000", 1000)]
    [InlineData("log(u)/u", "1e6", 1e6)]
    public void A_logarithm_at_an_end_gives_the_same_level_anywhere(string core, string origin, double from)
    {
        WkbBoundState near = Potential($"u = x; u^2 + ({core})").BoundState(1, 0, Infinity, 0);
        WkbBoundState far = Potential($"u = x - {origin}; u^2 + ({core})").BoundState(1, from, Infinity, 0);
        Assert.Equal(near.Energy, far.Energy, near.ErrorEstimate + far.ErrorEstimate);
    }

    [Fact]
    public void A_Coulomb_tail_in_the_mass_has_amplitudes_beside_a_power_that_overflows()
    {
        Complex[] through = [0], back = [0], other = [0];
        double estimate = Device("-30/(1 + x^2)^2").Amplitudes([1], through, back)
            + Device("-30*(1/(1 + x^2))^2").Amplitudes([1], through, other);
        Assert.InRange(estimate, 0, 1e-7);
        Assert.InRange((back[0] - other[0]).Magnitude, 0, estimate);

        static WkbDevice Device(string formula) =>
            new(Potential(formula, stiffness: "1.5 - 1/(1 + x)"), 1, 0, Infinity);
    }

    /// <summary>
    /// At the threshold ψ is √(1 + x)·J_ν(z), with ν = 1/(p − 2). The levels are the zeros below z(0).
    /// </summary>
    [Theory]
    [InlineData(2.1, 0, 196)]
    [InlineData(2.2, 0, 98)]
    [InlineData(2.5, -7.3, 39)]
    [InlineData(3, 1, 19)]
    [InlineData(4, -7.3, 10)]
    public void The_levels_under_a_tail_steeper_than_the_inverse_square_end(double power, double limit, long count)
    {
        WkbSpectrum spectrum = PowerTail(power, limit);
        Assert.Equal(count, spectrum.CountBelow(spectrum.Threshold));
    }

    [Theory]
    [InlineData(2.01, 0)]
    [InlineData(2.2, 1)]
    public void A_count_that_would_lose_its_last_levels_to_rounding_is_refused(double power, double limit) =>
        Assert.Equal(WkbFailure.BeyondDoubles, Failure(() => PowerTail(power, limit).CountBelow(limit)));

    [Theory]
    [InlineData("-x^4/(1 + x^6)", true)]
    [InlineData("-0.2*x^4/(1 + x^6)", false)]
    [InlineData("5 - 0.3/(1 + x^2)", true)]
    [InlineData("5 - 0.25/(1 + x^2)", false)]
    public void The_levels_never_end_just_if_the_tail_is_stronger_than_critical(string formula, bool endless) =>
        Assert.Equal(endless, Line(formula).CountBelow(Infinity) == long.MaxValue);

    /// <summary>From mpmath's confluent hypergeometric function, for V = Z/(1 + |x|).</summary>
    [Theory]
    [InlineData(3, 2, 0.367214738319230115, 0.487420633486382619, 0.632727651038239892, -0.476686670281962191)]
    [InlineData(-3, 2, -0.945312485222540506, -0.320136282490210159, 0.0200240381311738496, -0.0591278598687098819)]
    [InlineData(-1, 0.015625, 0.778314041585430952, -0.587225615405067494, 0.133856268173957979, 0.177414285652630749)]
    public void Amplitudes_under_a_Coulomb_tail_are_those_of_Coulomb_waves(
        double charge, double energy, double t, double tIm, double r, double rIm) =>
        Assert.All([0.0, 4], limit =>
        {
            Complex[] through = [0], back = [0];
            double estimate = new WkbDevice(Coulomb(charge, limit), 1, -Infinity, Infinity)
                .Amplitudes([energy + limit], through, back);
            Assert.InRange(estimate, 0, 1e-7);
            Assert.InRange((through[0] - new Complex(t, tIm)).Magnitude, 0, estimate);
            Assert.InRange((back[0] - new Complex(r, rIm)).Magnitude, 0, estimate);
        });

    /// <summary>From the same functions, by Gauss rules in k.</summary>
    [Theory]
    [InlineData(1, 0, 0.850935756776396, 0.595896901441807)]
    [InlineData(1, 4, 0.850935756776396, 0.595896901441807)]
    [InlineData(-1, 4, 0.602384707368776, 0.838399205286094)]
    public void Densities_reach_the_threshold_of_a_Coulomb_tail(
        double charge, double limit, double density, double flux)
    {
        WkbDensities found = Hunt.InTime(options => Coulomb(charge, limit)
            .Densities(1, -Infinity, Infinity, energy => Math.Exp(limit - energy), limit + 4, [0], options));
        Assert.InRange(found.ErrorEstimate, 0, 1e-7);
        Assert.Equal(1, found.Charge[0] / density, found.ErrorEstimate);
        Assert.Equal(-1, found.Current / flux, found.ErrorEstimate);
    }

    [Fact]
    public void Densities_below_the_threshold_of_a_closed_lead_that_attracts_are_refused() => Assert.Equal(
        WkbFailure.Unsupported,
        Failure(() => Hunt.InTime(options =>
            Potential("x < 0 ? 1 - 0.1/(1 - x) : 0").Densities(1, -Infinity, 3, _ => 1, 2, [0], options))));

    [Theory]
    [InlineData("1/(1 + x^2)^0.25")]
    [InlineData("-abs(x)")]
    public void A_lead_that_tends_to_no_known_wave_has_fluxes_but_no_amplitudes(string formula)
    {
        var device = new WkbDevice(Potential(formula), 1, -Infinity, Infinity);
        WkbScatteringState state = Potential(formula).Scatter(1, -Infinity, Infinity, 2);
        Assert.Equal(1, state.Transmission + state.Reflection, 2 * state.ErrorEstimate);
        Assert.Equal(WkbFailure.Unsupported, Failure(() => state.Value(0)));
        Assert.Equal(WkbFailure.Unsupported, Failure(() => device.Amplitudes([2], new Complex[1], new Complex[1])));
    }

    [Fact]
    public void A_tail_that_absorbs_as_slowly_as_Coulombs_is_refused() => Assert.Equal(
        WkbFailure.Unsupported, Failure(() => Potential("-0.01*i/sqrt(1 + x^2)").Scatter(1, -Infinity, Infinity, 2)));

    /// <summary>In t = asinh x this is Eckart's barrier, for which T = sinh²πk/(sinh²πk + cosh²(π√3/2)).</summary>
    [Fact]
    public void An_infinite_end_with_powers_for_waves_is_a_lead()
    {
        WkbScatteringState state = Potential("(1 + x^2)^-1.5", stiffness: "sqrt(1 + x^2)", weight: "1/sqrt(1 + x^2)")
            .Scatter(1, -Infinity, Infinity, 0.25);
        double share = Math.Pow(Math.Cosh(Math.PI * Math.Sqrt(0.75)) / Math.Sinh(0.5 * Math.PI), 2);
        Assert.Equal(-Math.Log(1 + share), state.LogTransmission, state.ErrorEstimate);
        Assert.InRange(state.ErrorEstimate, 0, 1e-11);
    }

    [Fact]
    public void A_phase_shift_is_found_where_the_tail_cancels_to_far_below_the_depth() => Assert.Equal(
        -0.02129147689,
        new WkbSpectrum(Potential("1000*(1 - 1/x^6)^2 - 1000"), 0.25, 0.7, Infinity).PhaseShift(1e-6),
        1e-11);

    [Fact]
    public void A_lead_at_a_removable_point_has_the_limit_of_a_feature_on_it()
    {
        const string Formula = "sin(x)/x + exp(-(x/1e-6)^2)";
        WkbScatteringState found = Potential(Formula).Scatter(1, 0, 3, 4);
        WkbScatteringState stated = Potential($"x < 1e-20 ? 2 : {Formula}").Scatter(1, 0, 3, 4);
        Assert.Equal(stated.LogTransmission, found.LogTransmission, found.ErrorEstimate + stated.ErrorEstimate);
    }

    [Theory]
    [InlineData("0.001/(x^2*log(x))")]
    [InlineData("0.001*sin(log(x))/x^2")]
    public void A_regular_start_whose_quotient_has_no_limit_is_refused(string formula) =>
        Assert.Equal(WkbFailure.NoLimit, Failure(() => Coefficient(formula).Solve(1, 0, 0.5, WkbStart.Regular)));

    private static WkbSpectrum Line(string formula) => new(Potential(formula), 1, -Infinity, Infinity);

    private static WkbSpectrum PowerTail(double power, double limit) =>
        new(Potential(InvariantText.Of($"{limit} - 1000/(1 + x)^{power}")), 1, 0, Infinity);

    private static IWkbPotential Coulomb(double charge, double limit) =>
        Potential(InvariantText.Of($"{limit} + ({charge})/(1 + abs(x))"));

    private static WkbFailure Failure(Func<object> call) => Assert.Throws<WkbException>(call).Kind;
}
