using System.Numerics;
using Wkb.Tests.Hunts;
using Wkb.Tests.Support;

namespace Wkb.Tests.References;

/// <summary>Single problems that invite a wrong number, a false refusal or an endless loop.</summary>
public class AwkwardProblemTests
{
    [Fact]
    public void Each_state_of_a_tight_doublet_lies_in_both_wells()
    {
        IWkbPotential wells = Potential("500*(x^2 - 1)^2");
        WkbBoundState even = wells.BoundState(1, -3, 3, 0), odd = wells.BoundState(1, -3, 3, 1);
        Assert.Equal(1, even.Value(1) / even.Value(-1), 1e-2);
        Assert.Equal(-1, odd.Value(1) / odd.Value(-1), 1e-2);
    }

    [Fact]
    public void A_root_of_a_negative_number_is_refused() =>
        Assert.InRange(Refusal.Of(WkbFailure.NotFinite, () => Solve("sqrt(x)", 0.01, -1, 1)).X, -1, 0);

    [Fact]
    public void A_state_just_inside_a_high_step_is_within_its_estimate()
    {
        WkbBoundState state = Potential("abs(x) < 1.3 ? 0 : 1e12").BoundState(1, -3, 3, 0);
        Assert.Equal(1, state.Value(1.300001) / 3.8986106566241541e-7, state.ValueErrorEstimate);
        Assert.InRange(state.ValueErrorEstimate, 0, 1e-8);
    }

    [Fact]
    public void A_pole_at_the_midpoint_is_refused_as_a_pole()
    {
        WkbException refusal = Refusal.Of(WkbFailure.NotFinite, () => Solve("80/(x - 1)^2", 1, 0, 2));
        Assert.Equal(1, refusal.X, 1e-9);
        Assert.DoesNotContain("NaN", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_overflow_is_not_called_NaN() => Assert.DoesNotContain(
        "NaN",
        Refusal.Of(WkbFailure.NotFinite, () => Solve("exp(x^2)*(2 + sin(x))", 1, 30, 40)).Message,
        StringComparison.Ordinal);

    [Fact]
    public void A_turning_point_at_the_limit_of_doubles_ends_in_time()
    {
        Exception? refusal = Record.Exception(() =>
            Assert.Equal(1, Solve("x - 1", 1e-21, 0, 2).LogValue(2).Real * 1.5e-21, 1e-12));
        Assert.True(refusal is null || (refusal is WkbException e && Math.Abs(e.X - 1) < 1e-9), refusal?.ToString());
    }

    [Fact]
    public void A_well_narrower_than_the_spacing_of_doubles_is_refused_for_that()
    {
        IWkbPotential well = Potential("1e80*(x - 1)^2");
        WkbException refusal = Refusal.Of(WkbFailure.BeyondDoubles, () =>
            Hunt.InTime(options => well.BoundState(1, 0, 2, 0, options)));
        Assert.Equal(1, refusal.X, 1e-9);
    }

    [Fact]
    public void A_root_that_vanishes_at_both_ends_is_solved_at_a_high_frequency()
    {
        // Near −1, y is √t·J(−2/5) of the phase, with t = x + 1. That fixes its amplitude at 0, where a = 1.
        const double Epsilon = 1e-9, Order = 0.4;
        WkbSolution y = Solve("sqrt(1 - x^2)", Epsilon, -1, 1);
        double rate = Math.Pow(2, 0.25) / Epsilon;
        double amplitude = MathNet.Numerics.SpecialFunctions.Gamma(1 - Order) * Math.Pow(Order * rate, Order)
            * Math.Sqrt(Epsilon / (Math.PI * Order));
        Assert.Equal(1, double.Hypot(y.Value(0).Real, Epsilon * y.Derivative(0).Real) / amplitude, 1e-6);
        Assert.InRange(y.ErrorEstimate, 0, 1e-4);
    }

    [Fact]
    public void An_infinite_decay_length_gives_a_constant()
    {
        IWkbCoefficient flat = Family.Coefficient("exp(-x/xi)", "xi").With(double.PositiveInfinity).Coefficient;
        WkbSolution y = Hunt.InTime(options => flat.Solve(0.01, 0, 1, 1, 0, options));
        Assert.Equal(Math.Cos(100), y.Value(1).Real, 1e-12);
    }

    [Fact]
    public void A_plot_grid_that_overshoots_by_a_few_doubles_is_taken_to_end_at_the_end()
    {
        const double From = 0.1, To = 0.7;
        double past = Math.BitIncrement(Math.BitIncrement(To)), before = Math.BitDecrement(From);
        IWkbPotential ramp = Potential("x");
        WkbSolution y = ramp.AtEnergy(2).Solve(0.1, From, To, 1, 0);
        WkbBoundState level = ramp.BoundState(0.1, From, To, 1);
        WkbScatteringState wave = ramp.Scatter(0.1, From, To, 2);
        var values = new Complex[2];
        y.Evaluate([before, past], values);

        Assert.Equal(
            (y.Value(From), y.Value(To), y.Derivative(To)), (y.Value(before), y.Value(past), y.Derivative(past)));
        Assert.All(values.Zip([From, To]), pair =>
            Assert.InRange((pair.First - y.Value(pair.Second)).Magnitude, 0, y.ErrorEstimate));
        Assert.Equal(
            (level.Derivative(From), level.Derivative(To)), (level.Derivative(before), level.Derivative(past)));
        Assert.Equal((wave.Value(From), wave.Value(To)), (wave.Value(before), wave.Value(past)));
        Assert.Equal(
            ramp.Densities(0.1, From, To, _ => 1, 2, [To]).Charge,
            ramp.Densities(0.1, From, To, _ => 1, 2, [past]).Charge);
        Assert.Throws<ArgumentOutOfRangeException>(() => y.Value(To + 1e-9));
    }

    private static IWkbPotential Potential(string formula) => Compiler.Potentials([new(formula)])[0];

    private static WkbSolution Solve(string formula, double epsilon, double from, double to)
    {
        IWkbCoefficient coefficient = Compiler.Coefficients([(formula, null, null)])[0];
        return Hunt.InTime(options => coefficient.Solve(epsilon, from, to, 1, 0, options));
    }
}
