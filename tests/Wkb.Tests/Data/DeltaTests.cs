using System.Numerics;
using static Wkb.Tests.Data.Given;

namespace Wkb.Tests.Data;

public partial class DeltaTests
{
    [Theory]
    [InlineData("4 + 3*delta(x - 0.3)", 3)]
    [InlineData("4 + 10*x*DiracDelta[0.3 - x]", 3)]
    [InlineData("4 - delta((x - 0.3)/2)/4", -0.5)]
    [InlineData("u = x - 0.3; 2*(2 + δ(u)) + delta(10*x - 3)", 2.1)]
    [InlineData("x < 0.5 ? 4 + delta(x - 0.3) + delta(x - 0.7) : 4", 1)]
    [InlineData("4 + delta(x - 0.3) + 5*delta(x - 2)", 1)]
    public void A_delta_in_a_coefficient_kicks_the_slope_in_both_directions(string formula, double strength)
    {
        // With ε = 0.5 the wave is cos 4x, and the kick adds −4·strength·cos 1.2·sin 4(x − 0.3)/4.
        double kick = -strength * Math.Cos(1.2);
        double value = Math.Cos(4) + (kick * Math.Sin(2.8)), slope = 4 * (-Math.Sin(4) + (kick * Math.Cos(2.8)));
        IWkbCoefficient a = WkbFormula.Coefficient(formula);
        WkbSolution forwards = a.Solve(0.5, 0, 1, 1, 0), backwards = a.Solve(0.5, 1, 0, value, slope);
        Assert.Equal(value, forwards.Value(1).Real, 1e-14);
        Assert.Equal(slope, forwards.Derivative(1).Real, 1e-13);
        Assert.Equal(1, backwards.Value(0).Real, 1e-14);
        Assert.Equal(Math.Cos(0.8), backwards.Value(0.2).Real, 1e-14);
        Assert.Equal(4, a.At(0.3));
    }

    [Theory]
    [InlineData(1e-12, 0)]
    [InlineData(1, 1e9)]
    [InlineData(1, -0.1)]
    [InlineData(1e15, 0)]
    public void A_lone_delta_binds_one_normalised_state_in_any_units(double length, double place)
    {
        var spectrum = new WkbSpectrum(new Well(-3 * length, place), length, -Infinity, Infinity);
        WkbBoundState state = spectrum.State(0);
        Assert.Equal(1, spectrum.CountBelow(0));
        AssertWithin(-2.25, state.Energy, state.ErrorEstimate, 1e-11);
        Assert.Equal(Math.Sqrt(1.5) * Math.Exp(-3), state.Value(place + (2 * length)) * Math.Sqrt(length), 1e-12);
    }

    [Fact]
    public void A_delta_far_up_the_wall_of_a_well_has_the_lowest_level()
    {
        // To second order the level is V − c²/4 + V''/c² − 5V'²/c⁴.
        var spectrum = new WkbSpectrum(WkbFormula.Potential("x^2 - 400*delta(x - 100)"), 1, -Infinity, Infinity);
        Assert.Equal(1e4 - 4e4 + (2 / 16e4) - (5 * 4e4 / 256e8), spectrum.State(0).Energy, 1e-8);
        Assert.Equal(Math.Sqrt(200), spectrum.State(0).Value(100), 1e-5);
        Assert.Equal(1, spectrum.State(1).Energy, 1e-12);
    }

    [Fact]
    public void A_delta_out_of_reach_is_refused_unless_a_wall_hides_it()
    {
        static double Lowest(string well) =>
            WkbFormula.Potential($"{well} - 3*delta(x - 1e120)").BoundState(1, -Infinity, Infinity, 0).Energy;

        Assert.Equal(1, Lowest("x^2"), 1e-13);
        Assert.Equal(WkbFailure.BeyondDoubles, Assert.Throws<WkbException>(() => Lowest("-sech(x)^2")).Kind);
    }

    [Fact]
    public void A_delta_behind_a_thick_barrier_in_a_box_holds_its_state()
    {
        WkbBoundState state =
            WkbFormula.Potential("-4*delta(x - 3000) + (abs(x) < 1 ? -1 : 0)").BoundState(1, -9, 9000, 0);
        AssertWithin(-4, state.Energy, state.ErrorEstimate, 1e-11);
        Assert.Equal(Math.Sqrt(2), state.Value(3000), 1e-11);
    }

    [Fact]
    public void Two_equal_deltas_far_apart_give_an_even_and_an_odd_state()
    {
        var spectrum =
            new WkbSpectrum(WkbFormula.Potential("-2*delta(x - 30) - 2*delta(x + 30)"), 1, -Infinity, Infinity);
        Assert.Equal(Math.Sqrt(0.5), spectrum.State(0).Value(30), 1e-10);
        Assert.Equal(-Math.Sqrt(0.5), spectrum.State(1).Value(30), 1e-10);
    }

    [Fact]
    public void A_list_of_levels_sees_a_delta_in_the_middle_of_a_box()
    {
        // Odd states do not feel it, and even ones have tan k = −2k/c.
        var spectrum = new WkbSpectrum(WkbFormula.Potential("7*delta(x)"), 1, -1, 1);
        double[] energies = new double[400];
        spectrum.Energies(0, energies);
        for (int n = 0; n < energies.Length; n++)
        {
            double k = Math.Sqrt(energies[n]);
            double exact = (((n / 2) + 1) * Math.PI) - (n % 2 == 1 ? 0 : Math.Atan(2 * k / 7));
            Assert.Equal(exact, k, 1e-12 * k);
        }
    }

    [Fact]
    public void A_shell_gives_its_resonance_and_its_phase_shift()
    {
        IWkbPotential shell = WkbFormula.Potential("20*delta(x - 1)");

        // The poles have exp(2ik) = 1 − 2ik/c.
        Complex k = Math.PI;
        for (int round = 0; round < 60; round++)
        {
            k = Math.PI + (Complex.Log(1 - (Complex.ImaginaryOne * k / 10)) / new Complex(0, 2));
        }

        WkbMode mode = Assert.Single(
            new WkbSpectrum(shell, 1, 0, Infinity, atTo: WkbEnd.Outgoing).Modes(new(4, -2), new(14, 1)));
        AssertWithin(0, (mode.Energy - (k * k)).Magnitude, mode.ErrorEstimate + 4e-15, 1e-10);

        // cot(k + δ) = cot k + c/k.
        double shift = new WkbSpectrum(shell, 1, 0, Infinity).PhaseShift(4);
        Assert.Equal((1 / Math.Tan(2)) + 10, 1 / Math.Tan(2 + shift), 1e-10);
    }

    [Fact]
    public void A_complex_delta_absorbs_and_has_a_complex_level()
    {
        IWkbPotential absorber = WkbFormula.Potential("-(2 + i)*delta(x - 5)");
        WkbScatteringState state = absorber.Scatter(1, -Infinity, Infinity, 1);
        Assert.Equal(4.0 / 13, state.Transmission, 1e-14);
        Assert.Equal(5.0 / 13, state.Reflection, 1e-14);
        WkbMode mode =
            Assert.Single(new WkbSpectrum(absorber, 1, -Infinity, Infinity).Modes(new(-2, -2), new(-0.1, -0.1)));
        Assert.Equal(0, (mode.Energy - new Complex(-0.75, -1)).Magnitude, 1e-12);
    }

    [Fact]
    public void The_current_through_a_delta_is_the_integral_of_its_transmission()
    {
        // T = E/(E + 1), and a wave of amplitude 1 that enters at the upper end has the current −√E·T.
        WkbDensities densities = WkbFormula.Potential("2*delta(x)").Densities(1, -1, 1, _ => 1, 4, [-0.5]);
        Assert.Equal((16.0 / 3) - 4 + (2 * Math.Atan(2)), Math.Abs(densities.Current), 1e-7);
    }

    [Theory]
    [InlineData("delta(x)", null, 0, "on the end")]
    [InlineData("delta(x - 0.3*10)", null, 3, "on the end")]
    [InlineData("delta(x - 1)", "x < 1 ? 1 : 2", 1, "jump of p")]
    [InlineData("step(x - 1)*delta(x - 1)", null, 1, "its own factor")]
    public void A_delta_with_two_readings_is_refused(string formula, string? mass, double x, string cause)
    {
        IWkbPotential potential = WkbFormula.Potential(formula, mass: mass);
        Action[] calls =
        [
            () => potential.BoundState(1, 0, 3, 0),
            () => potential.Scatter(1, 3, 0, 1),
            () => potential.AtEnergy(1).Solve(1, 0, 3, 1, 0),
            () => new WkbLattice(potential, 1, 0, 3).State(0, 1),
        ];
        Assert.All(calls.Select(Assert.Throws<WkbException>), failure =>
        {
            Assert.Equal((WkbFailure.Unsupported, x), (failure.Kind, failure.X));
            Assert.Contains(cause, failure.Message, StringComparison.Ordinal);
        });
    }

    [Theory]
    [InlineData("delta(x)*delta(x - 1)", "no meaning")]
    [InlineData("(1 + delta(x))^2", "no meaning")]
    [InlineData("1/delta(x)", "no meaning")]
    [InlineData("exp(delta(x))", "no meaning")]
    [InlineData("delta(x) > 1 ? 1 : 0", "no meaning")]
    [InlineData("abs(delta(x))", "no meaning")]
    [InlineData("delta(x^2 - 1)", "linear")]
    [InlineData("delta(mod(x, 1))", "linear")]
    [InlineData("delta(i*x)", "real")]
    [InlineData("delta(2)", "linear")]
    [InlineData("Delta(x)", "not supported")]
    public void A_delta_that_is_no_term_is_a_mistake(string formula, string cause) => Assert.Contains(
        cause,
        Assert.Throws<WkbFormulaException>(() => WkbFormula.Potential(formula)).Message,
        StringComparison.Ordinal);

    [Fact]
    public void A_delta_in_the_weight_is_a_mistake() => Assert.Equal(
        "weight",
        Assert.Throws<WkbFormulaException>(() => WkbFormula.Potential("0", weight: "1 + delta(x)")).ParamName);

    [Fact]
    public void A_name_of_the_user_hides_delta()
    {
        Assert.Equal(6, WkbFormula.Potential("delta(x - 1)", Named(("delta", 3.0))).At(3));
        Assert.Equal(8, WkbFormula.Potential("delta = 4; delta(x - 1)").At(3));
        Assert.Equal(10, new Detuned(5).At(3));
    }

    [WkbPotential("c*delta(x - place)")]
    private sealed partial record Well(double c, double place);

    [WkbPotential("delta(x - 1)")]
    private sealed partial record Detuned(double delta);
}
