using System.Numerics;
using static Wkb.WkbFormula;

namespace Wkb.Tests.Gradients;

/// <summary>Formulas that have poles, knots, jumps and narrow features in the energy.</summary>
public class DispersionTests
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly Dictionary<string, WkbFunction> s_tables = new()
    {
        ["knee"] = WkbFunction.FromTable([0, 4, 10], [1, 1, 4], WkbInterpolation.Linear),
        ["start"] = WkbFunction.FromTable([1, 10], [1, 2], WkbInterpolation.Linear),
        ["dip"] = WkbFunction.FromTable([0, 9.99, 10, 10.01, 30], [1, 1, 0.5, 1, 1], WkbInterpolation.Linear),
        ["line"] = WkbFunction.FromTable([0, 1.299, 1.3, 1.301, 3], [0, 0, 1, 0, 0], WkbInterpolation.Linear),
    };

    [Theory]
    [InlineData("0", "1 + 1e-6/(10.5 - E)", 6)]
    [InlineData("0", "1 + 0.01/(10.5 - E)", 300)]
    [InlineData("sqrt(4.001001 - E)", null, 1)]
    [InlineData("0", "knee(E)", 1)]
    [InlineData("0", "start(E)", 0)]
    public void A_state_beside_a_pole_a_branch_point_or_a_knot_has_the_norm_1(string formula, string? weight, int index)
    {
        WkbBoundState state = Named(formula, weight).BoundState(1, 0, Math.PI, index);
        Complex[] found = [0];
        double error = WkbIntegrals.MatrixElements([state], [state], Coefficient("1"), found);
        Assert.InRange((found[0] - 1).Magnitude, 0, Math.Min(error, 1e-8));
        Assert.Equal(1, state.MatrixElement(state, _ => 1), 1e-8);
    }

    [Theory]
    [InlineData("5/(E - 10.5)*delta(x - 1)", null, "a pole")]
    [InlineData("(E/4)*delta(x - 1)", null, "Ew − V falls")]
    [InlineData("0", "2 + 0.9*(10 - E)/((10 - E)^2 + 0.09)", "Ew − V falls")]
    [InlineData("0", "dip(E)", "Ew − V falls")]
    [InlineData("8/(1 + exp(-(E - 10)*50))", null, "Ew − V falls")]
    [InlineData("E < 10 ? 0 : 8", null, "jump")]
    [InlineData("floor(E/10)", null, "jump")]
    public void Levels_are_not_counted_across_a_place_where_nodes_do_not_order_them(
        string formula, string? weight, string words) =>
        Assert.Contains(words, Refusal.Of(
            WkbFailure.WrongSign, () => new WkbSpectrum(Named(formula, weight), 1, 0, Math.PI).CountBelow(20)).Message);

    [Fact]
    public void Levels_are_counted_across_a_kink_in_the_energy()
    {
        // E·(E − 4) = n² above 5.
        WkbBoundState level = Named("0", "1 + max(0, E - 5)").BoundState(1, 0, Math.PI, 3);
        Assert.Equal(2 + Math.Sqrt(20), level.Energy, level.ErrorEstimate + 1e-15);
    }

    [Fact]
    public void A_level_may_lie_next_to_where_the_signs_end()
    {
        // E² = n²·(1 − 3E), with n = 10,001.
        const double Square = 10001.0 * 10001;
        WkbBoundState level = Named("(1 - 3*E)*x^2").BoundState(1, -Infinity, Infinity, 5000);
        Assert.Equal(2 / (3 + Math.Sqrt(9 + (4 / Square))), level.Energy, level.ErrorEstimate + 2e-16);
    }

    [Fact]
    public void The_energy_may_be_a_frequency()
    {
        var guide = new WkbSpectrum(Named("25", "E*(abs(x) < 1 ? 2.25 : 2.1)"), 1, -Infinity, Infinity);
        var squared = new WkbSpectrum(Potential("25", weight: "abs(x) < 1 ? 2.25 : 2.1"), 1, -Infinity, Infinity);
        Assert.Equal(5 / Math.Sqrt(2.1), guide.Threshold, 1e-14);
        Assert.Equal(Math.Sqrt(squared.State(0).Energy), guide.State(0).Energy, 1e-13);

        // Klein and Gordon's hydrogen.
        var atom = new WkbSpectrum(Named("1 - 0.09/x^2", "E + 0.6/x"), 1, 0, Infinity);
        Assert.Equal(1, atom.Threshold, 1e-14);
        Assert.Equal(Math.Sqrt(0.9), atom.State(0).Energy, 1e-14);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-9)]
    [InlineData(1e-5)]
    [InlineData(1)]
    public void An_acoustic_band_is_within_its_estimate_down_to_the_frequency_0(double phase)
    {
        IWkbPotential medium = new WkbModel("0") { Weight = "E*c^2", Energy = "E" }
            .Potential(new Dictionary<string, double> { ["c"] = 2 });
        WkbBlochState state = new WkbLattice(medium, 1, 0, 1).State(0, phase);
        double[] found = [0];
        double error = state.Gradient(["c"], found);
        Assert.Equal(phase / 2, state.Energy, state.ErrorEstimate);
        Assert.Equal(-phase / 4, found[0], error);
        Assert.InRange(state.ErrorEstimate, 0, 1e-6);
    }

    [Fact]
    public void The_frequency_0_keeps_half_of_its_digits_in_SI_units()
    {
        double[] found = [0, 0];
        double error = new WkbLattice(Named("0", "4*E"), 3e8, -2e-6, 2e-6).Energies(0, [0, 1], found);
        Assert.Equal(0, found[0], error);
        Assert.Equal(3.75e13, found[1], error);
        Assert.InRange(error, 0, 1e8);
    }

    [Theory]
    [InlineData(18)]
    [InlineData(20)]
    public void A_lead_may_open_where_its_formula_has_cancelled_in_double(double end)
    {
        IWkbPotential edge = Named("4*(1 + tanh(x))", "E");
        double Charge(double x) => edge.Densities(1, x, -x, _ => 1, 2, [0]).Charge[0];
        Assert.Equal(1, Charge(end) / Charge(30), 1e-9);
    }

    [Fact]
    public void A_plasma_may_clad_a_slab_in_the_frequency()
    {
        var guide = new WkbSpectrum(Named("1e-4", "abs(x) < 1 ? 4*E : E - 100/E"), 1, -Infinity, Infinity);
        IWkbPotential squared = Potential("1e-4 + (abs(x) < 1 ? 0 : 100)", weight: "abs(x) < 1 ? 4 : 1");
        Assert.Equal(Math.Sqrt(squared.BoundState(1, -Infinity, Infinity, 0).Energy), guide.State(0).Energy, 1e-13);
        Assert.Equal(0, guide.CountBelow(0));
    }

    [Fact]
    public void A_search_does_not_step_to_where_the_mass_overflows()
    {
        // E·exp(E/100) = (301π)².
        IWkbPotential heavy = new WkbModel("0") { Stiffness = "exp(-E/100)", Energy = "E" }.Potential();
        double energy = heavy.BoundState(1, 0, 1, 300).Energy;
        Assert.Equal(301 * Math.PI, Math.Sqrt(energy * Math.Exp(energy / 100)), 1e-10);
    }

    [Fact]
    public void The_wave_at_a_horizon_carries_flux_to_it_also_where_its_wavenumber_falls_with_the_energy()
    {
        WkbScatteringState Scatter(string weight) =>
            new WkbModel("2/x^2") { Stiffness = "1 - 1/x", Weight = weight, Energy = "E" }.Potential()
                .Scatter(1, 1, Infinity, 0.3);
        WkbScatteringState named = Scatter("(E - 0.5/x)^2/E/(1 - 1/x)"), plain = Scatter(
            "(0.3 - 0.5/x)^2/0.3/(1 - 1/x)");
        Assert.Equal(plain.LogTransmission, named.LogTransmission, named.ErrorEstimate + plain.ErrorEstimate);
        Assert.Equal(1, named.Transmission + named.Reflection, 4 * named.ErrorEstimate);
    }

    [Theory]
    [InlineData("0", "E", 2, 0)]
    [InlineData("E - E^2", null, 2, 0)]
    [InlineData("4 + E - E^2", null, 2, 2)]
    [InlineData("4", "E", Infinity, 2)]
    public void Densities_of_an_equation_in_the_square_of_the_energy_begin_at_its_mass(
        string formula, string? weight, double end, double mass)
    {
        WkbDensities found = Named(formula, weight).Densities(1, -end, end, _ => 1, 3, [0]);
        Assert.Equal(3 - mass, found.Charge[0], (3 * found.ErrorEstimate) + 1e-14);
        Assert.InRange(found.ErrorEstimate, 0, 1e-6);
    }

    [Fact]
    public void A_second_band_of_the_lead_is_not_dropped()
    {
        // Waves travel below 1.5 and above 2.5, and pass freely.
        IWkbPotential polariton = Named("0", "1 + 1/(1.5 - E)");
        Refusal.Of(WkbFailure.Unsupported, () => polariton.Densities(1, -2, 2, energy => energy < 0.4 ? 1 : 0, 3, [0]));
        Refusal.Of(WkbFailure.Unsupported, () => polariton.Densities(1, -2, 2, _ => 1, 2, [0]));
        Assert.Equal(0.4, polariton.Densities(1, -2, 2, _ => 1, 0.4, [0]).Charge[0], 1e-8);
        Assert.Equal(0.5, polariton.Densities(1, -2, 2, energy => energy > 2 ? 1 : 0, 3, [0]).Charge[0], 1e-8);
    }

    [Fact]
    public void A_gap_that_a_condition_opens_parts_two_bands()
    {
        IWkbPotential gapped = Named("x < 0 ? 0 : (1 < E < 1.5 ? 5 : 0)");
        Refusal.Of(WkbFailure.Unsupported, () => gapped.Densities(1, -2, 2, _ => 1, 3, [0]));
        Assert.Equal(1.5, gapped.Densities(1, -2, 2, energy => energy > 1.2 ? 1 : 0, 3, [0]).Charge[0], 1e-8);
    }

    /// <summary>The right values are quadratures of the closed form of T, for a slab and for a delta.</summary>
    [Theory]
    [InlineData("abs(x) < 1 ? -i*line(E) : 0", -2, 2.998971722, 1e-9)]
    [InlineData("abs(x) < 1 ? -i*exp(-((E - 1.3)/1e-4)^2) : 0", -2, 2.9998211773217, 1e-12)]
    [InlineData("1e-7/(E - 1.3)*delta(x)", 0, 2.999999862232, 1e-12)]
    public void Densities_find_narrow_features_in_the_energy(string formula, double x, double exact, double digits)
    {
        WkbDensities found = Named(formula).Densities(1, -2, 2, _ => 1, 3, [x]);
        Assert.Equal(exact, found.Charge[0], (3 * found.ErrorEstimate) + digits);
        Assert.InRange(found.ErrorEstimate, 0, 1e-8);
    }

    private static IWkbPotential Named(string formula, string? weight = null) =>
        new WkbModel(formula) { Weight = weight, Energy = "E" }.Potential(functions: s_tables);
}
