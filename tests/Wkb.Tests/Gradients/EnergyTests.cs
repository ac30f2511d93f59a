using System.Numerics;
using static Wkb.WkbFormula;

namespace Wkb.Tests.Gradients;

/// <summary>Formulas that name the energy.</summary>
public class EnergyTests
{
    private const double Infinity = double.PositiveInfinity;

    [Theory]
    [InlineData(0)]
    [InlineData(200)]
    public void A_softening_oscillator_has_its_levels_where_a_first_guess_would_not_confine(int index)
    {
        // E² = n²·(1 − E/100), with n = 2·index + 1.
        double square = Math.Pow((2 * index) + 1, 2);
        double exact = 2 * square / ((square / 100) + Math.Sqrt((square * square / 1e4) + (4 * square)));
        WkbBoundState level = Named("(1 - E/100)*x^2").BoundState(1, -Infinity, Infinity, index);
        Assert.InRange(Math.Abs(level.Energy - exact), 0, level.ErrorEstimate + (4e-16 * exact));
    }

    [Fact]
    public void A_metal_whose_weight_is_negative_and_has_a_pole_at_0_holds_levels()
    {
        var cavity = new WkbSpectrum(Named("0", weight: "abs(x) < 1 ? 2.25 : 1 - 100/E"), 1, -Infinity, Infinity);
        var same =
            new WkbSpectrum(Potential("abs(x) < 1 ? 0 : 100", weight: "abs(x) < 1 ? 2.25 : 1"), 1, -Infinity, Infinity);
        Assert.Equal(100, cavity.Threshold, 1e-10);
        Assert.Equal(same.CountBelow(Infinity), cavity.CountBelow(Infinity));
        Assert.Equal(same.CountBelow(20), cavity.CountBelow(20));
        Assert.Equal(same.State(3).Energy, cavity.State(3).Energy, 1e-12);
        Assert.Equal(same.State(3).Value(1.1), cavity.State(3).Value(1.1), 1e-11);
        Assert.Throws<ArgumentOutOfRangeException>("index", () => cavity.State(10));
    }

    [Fact]
    public void Levels_crowd_below_a_pole_of_the_index_and_none_is_taken_from_beyond_it()
    {
        double[] levels = new double[12];
        new WkbSpectrum(Named("0", weight: "1 + 100/(100 - E)"), 1, 0, 1).Energies(0, levels);
        Assert.All(levels.Index(), level =>
        {
            Assert.InRange(level.Item, 0, 100);
            Assert.Equal(level.Index + 1, Math.Sqrt(level.Item * (1 + (100 / (100 - level.Item)))) / Math.PI, 1e-11);
        });
    }

    [Fact]
    public void An_index_may_come_from_a_table_that_does_not_reach_0()
    {
        var index = WkbFunction.FromTable([4.2, 5, 6], [1.42, 1.5, 1.6], WkbInterpolation.Linear);
        IWkbPotential glass = new WkbModel("0") { Weight = "x < 2 ? n(E)^2 : 1", Energy = "E" }
            .Potential(functions: new Dictionary<string, WkbFunction> { ["n"] = index });
        double energy = glass.BoundState(1, 0, 1, 0).Energy;
        Assert.Equal(Math.PI, Math.Sqrt(energy) * index.At(energy), 1e-12);
        Refusal.Of(WkbFailure.WrongSign, () => glass.BoundState(1, 0, 1, 1));
        Refusal.Of(WkbFailure.Unsupported, () => new WkbSpectrum(glass, 1, 0, 1).Modes(new(4.3, -1), new(5, 1)));
    }

    [Fact]
    public void A_delta_whose_strength_names_the_energy_counts_in_the_norm()
    {
        // ψ = A·exp(−κ|x|) with 2κ = 2 + E/2, and A²·(1/κ + 1/2) = 1.
        WkbBoundState level = Named("-(2 + E/2)*delta(x)").BoundState(1, -Infinity, Infinity, 0);
        double kappa = (2 * Math.Sqrt(2)) - 2;
        Assert.Equal(-kappa * kappa, level.Energy, 1e-13);
        Assert.Equal(1 / Math.Sqrt((1 / kappa) + 0.5), level.Value(0), 1e-12);
        Assert.Equal(1, level.MatrixElement(level, _ => 1), 1e-12);
    }

    [Theory]
    [InlineData("(1 + E)*x^2", null, "Ew − V falls")]
    [InlineData("x^2", "1 - E/10", "p rises")]
    public void Where_nodes_do_not_count_the_levels_the_refusal_points_to_modes(
        string formula, string? mass, string words)
    {
        WkbException refusal = Refusal.Of(WkbFailure.WrongSign, () => Named(formula, mass).BoundState(1, -5, 5, 0));
        Assert.Contains(words, refusal.Message);
        Assert.Contains("Modes", refusal.Message);
    }

    [Fact]
    public void An_overtone_that_grows_outwards_is_found()
    {
        var spectrum =
            new WkbSpectrum(Named("(10 + E/10)*sech(x)^2"), 1, -Infinity, Infinity, WkbEnd.Outgoing, WkbEnd.Outgoing);
        Complex energy = Assert.Single(spectrum.Modes(new(8, -5), new(13, -2))).Energy;
        Assert.InRange(
            (energy - Complex.Pow(Complex.Sqrt(9.75 + (energy / 10)) - new Complex(0, 0.5), 2)).Magnitude, 0, 1e-11);
        Refusal.Of(WkbFailure.Unsupported, () => spectrum.QuasinormalModes(new(1, -1), new(4, 0)));
    }

    [Theory]
    [InlineData("abs(x) < 1 ? 2 + 1e-6/(10 - E - i) : 1", 0.5, "a pole")]
    [InlineData("abs(x) < 1 ? 2 + E/100 : 1", -1, "threshold")]
    public void A_rectangle_in_which_the_winding_would_miscount_is_refused(string weight, double left, string words)
    {
        var slab = new WkbSpectrum(Named("0", weight: weight), 1, -2, 2, WkbEnd.Outgoing, WkbEnd.Outgoing);
        Assert.Contains(
            words, Assert.Throws<ArgumentException>("corner", () => slab.Modes(new(left, -6), new(20, 0.1))).Message);
    }

    [Fact]
    public void Each_call_that_is_given_an_energy_puts_it_into_the_formulas()
    {
        IWkbPotential named = Named("-3*exp(-x)", "1 + E/(4 + x)");
        IWkbPotential plain = Potential("-3*exp(-x)", mass: "1 + 2/(4 + x)");
        Assert.All(
            Results(named).Zip(Results(plain)), pair => Assert.InRange((pair.First - pair.Second).Magnitude, 0, 1e-10));

        static Complex[] Results(IWkbPotential potential)
        {
            (double[] t, Complex[] s, Complex[] y, Complex[] slope, Complex[] through, Complex[] back) =
                ([0], [0], [1], [0], [0], [0]);
            var radial = new WkbSpectrum(potential, 1, 0, Infinity);
            WkbDevice device = new WkbDevice(potential, 1, 0, 5).WithOptions(null);
            potential.Transmission(1, 0, 5, [2], t);
            device.Amplitudes([2], through, back);
            device.Propagate([2], y, slope);
            radial.SMatrix([2], s);
            return
            [
                t[0], s[0], y[0], slope[0], through[0], back[0], radial.Green(2).Value(1, 2),
                potential.Scatter(1, 5, 0, 2).Reflection, potential.AtEnergy(2).Solve(1, 0, 5, 0, 1).Value(5),
            ];
        }
    }

    [Fact]
    public void Densities_begin_at_the_threshold_that_gives_itself_back()
    {
        // E − V = 2·(E − 1) everywhere, so all passes, and the current is ∫√(2(E − 1)) dE.
        WkbDensities found = Named("2 - E").Densities(1, 1, 0, _ => 1, 3, [0.5]);
        Assert.Equal(2, found.Charge[0], 2 * found.ErrorEstimate);
        Assert.Equal(8.0 / 3, found.Current, 3 * found.ErrorEstimate + 1e-14);
    }

    [Theory]
    [InlineData("x < E ? 0 : 1", "E", "depends on the energy")]
    [InlineData("delta(x - E)", "E", "depends on the energy")]
    [InlineData("x^2", "x", "not a name of its own")]
    [InlineData("x^2", "2E", "not a name of its own")]
    public void A_break_that_moves_with_the_energy_or_a_bad_name_is_a_mistake(
        string formula, string name, string words) =>
        Assert.Contains(words, Assert.Throws<WkbFormulaException>(
            () => new WkbModel(formula) { Energy = name }.Potential()).Message);

    private static IWkbPotential Named(string formula, string? mass = null, string? weight = null) =>
        new WkbModel(formula) { Mass = mass, Weight = weight, Energy = "E" }.Potential();
}
