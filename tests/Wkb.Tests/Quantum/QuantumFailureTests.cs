namespace Wkb.Tests.Quantum;

public class QuantumFailureTests
{
    private static readonly Layers s_step = new(0, 0, 1);

    [Fact]
    public void A_bad_argument_is_named()
    {
        static void Names(string name, Action call) =>
            Assert.Equal(name, Assert.ThrowsAny<ArgumentException>(call).ParamName);
        double[] shared = [2, 3, 4];
        Names("energy", () => s_step.Scatter(1, -2, 2, 0.5));
        Names("energy", () => s_step.Scatter(1, -2, 2, 1));
        Names("energy", () => s_step.Scatter(1, -2, 2, double.NaN));
        Names("energy", () => s_step.AtEnergy(double.PositiveInfinity));
        Names("epsilon", () => s_step.Scatter(0, -2, 2, 2));
        Names("energies", () => s_step.Transmission(1, -2, 2, [2, double.NaN], new double[2]));
        Names("results", () => s_step.Transmission(1, -2, 2, [2, 3], new double[1]));
        Names("results", () => s_step.Transmission(1, -2, 2, shared.AsSpan(0, 2), shared.AsSpan(1)));
        Names("distribution", () => s_step.Densities(1, -2, 2, null!, 2, []));
        Names("maxEnergy", () => s_step.Densities(1, -2, 2, _ => 1, double.PositiveInfinity, []));
        Names("xs", () => s_step.Densities(1, -2, 2, _ => 1, 2, [2.5]));
        Names("index", () => s_step.BoundState(1, -2, 2, -1));
        Names("to", () => s_step.BoundState(1, 2, 2, 0));
        Names("x", () => s_step.BoundState(1, -2, 2, 0).Value(2.5));
        Names("x", () => s_step.Scatter(1, -2, 2, 2).Value(double.NaN));
    }

    [Fact]
    public void A_distribution_that_is_not_finite_is_reported_with_the_energy()
    {
        WkbException failure = Refusal.Of(WkbFailure.NotFinite, () =>
            s_step.Densities(1, -2, 2, e => Math.Sqrt(1.5 - e), 2, []));
        Assert.InRange(failure.X, 1.5, 1.51);
        Assert.Contains("NaN at the energy 1.5", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_complex_potential_has_no_bound_state_by_index() =>
        Refusal.Of(WkbFailure.Unsupported, () => new ComplexSlab(new(-1, -0.1)).BoundState(0.1, -2, 2, 0));

    [Fact]
    public void A_pole_is_reported_inside_the_interval_and_where_the_wave_should_enter()
    {
        Assert.Equal(0, Refusal.Of(WkbFailure.Unsupported, () => new Coulomb(1).Scatter(1, 5, 0, 2)).X);
        Assert.Equal(0, Refusal.Of(WkbFailure.NotFinite, () => new Coulomb(1).Scatter(1, -1, 5, 2)).X);
        Assert.Equal(0, Refusal.Of(WkbFailure.NotFinite, () => new Coulomb(1).BoundState(1, -1, 5, 0)).X);
    }

    [Fact]
    public void A_tolerance_below_rounding_is_refused()
    {
        var options = new WkbOptions { Tolerance = 1e-17 };
        Assert.All<Action>(
            [() => s_step.Scatter(1, -2, 2, 2, options), () =>
                s_step.Densities(1, -2, 2, _ => 1, 2, [], options), () => s_step.BoundState(1, -2, 2, 0, options)],
            call => Refusal.Of(WkbFailure.ToleranceOutOfReach, call));
    }

    [Fact]
    public void The_limit_on_panels_holds()
    {
        var options = new WkbOptions { MaxPanels = 3 };
        Assert.All<Action>(
            [() => new PoschlTeller(1, 1).Scatter(0.1, -9, 9, 0.5, options), () =>
                new Oscillator().BoundState(1, -9, 9, 0, options)],
            call => Assert.Contains("MaxPanels", Refusal.Of(WkbFailure.TooMuchWork, call).Message));
    }

    [Fact]
    public void Resonances_that_coincide_to_rounding_are_refused_unless_they_are_empty()
    {
        WkbException failure = Refusal.Of(WkbFailure.BeyondDoubles, () =>
            new TwinTraps().Densities(0.1, -9, 9, _ => 1, 0.1, [3]));
        Assert.Equal(new Layers(1, 0, 1).BoundState(0.2, -8, 8, 0).Energy, failure.X, 1e-9);
        Assert.InRange(new TwinTraps().Densities(0.1, -9, 9, e => e < 0.05 ? 1 : 0, 0.1, [3]).ErrorEstimate, 0, 1e-8);
    }
}
