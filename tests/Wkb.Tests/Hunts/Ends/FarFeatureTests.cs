using static Wkb.WkbFormula;

namespace Wkb.Tests.Hunts;

/// <summary>Wells that lie very far, in the scales of an end, from where the search for them begins.</summary>
public class FarFeatureTests
{
    private const double Infinity = double.PositiveInfinity;

    /// <summary>The ground level of −12·sech²(x/s)/s² is −9/s².</summary>
    [Theory]
    [InlineData(726362624, 0.125, Infinity)]
    [InlineData(0.0078125, 7.62939453125e-6, 843706.3453357666)]
    public void A_well_beyond_a_tiny_hard_core_is_found(double place, double width, double to)
    {
        var values = new Dictionary<string, double> { ["c"] = place, ["s"] = width };
        WkbBoundState state = Potential("1e-22/x^4 - 12*sech((x - c)/s)^2/s^2", values).BoundState(1, 0, to, 0);

        Assert.InRange(Math.Abs(state.Energy + (9 / width / width)), 0, state.ErrorEstimate + 1e-13);
        Assert.InRange(state.ErrorEstimate, 0, 1e-9 / width / width);
    }

    /// <summary>At 0 the wall is e²⁰⁰ high. The same well next to 0 is an easy problem.</summary>
    [Theory]
    [InlineData(303, 1)]
    [InlineData(397, 1)]
    [InlineData(968, 4.5e23)]
    public void A_steep_trap_far_from_the_origin_keeps_its_state(double shift, double unit)
    {
        static WkbBoundState State(double shift, double unit) => Potential(
            "u = x/L - c; cosh(u/2) - 17*exp(-(u - 2)^2)",
            new Dictionary<string, double> { ["c"] = shift, ["L"] = unit },
            mass: "1 + exp(-(x/L - c - 1)^2)").BoundState(0.25 * unit, -Infinity, Infinity, 1);
        (WkbBoundState near, WkbBoundState far) = (State(0, 1), State(shift, unit));

        Assert.Equal(near.Energy, far.Energy, 1e-10);
        Assert.Equal(near.Value(2.25), far.Value((shift + 2.25) * unit) * Math.Sqrt(unit), 1e-9);
        Assert.Equal(0, far.Value((shift - 53) * unit));
    }

    [Fact]
    public void A_state_is_nil_in_a_wall_of_more_e_folds_than_doubles_count()
    {
        WkbBoundState state = Potential("cosh((x - 303)/2) - 17*exp(-(x - 305)^2)", mass: "1 + exp(-(x - 304)^2)")
            .BoundState(0.25, 100, Infinity, 1);

        Assert.All([150.0, 250, 280, 330, 400], x => Assert.Equal(0, state.Value(x)));
        Assert.Equal(1, state.MatrixElement(state, _ => 1), 1e-10);
    }

    /// <summary>
    /// The barrier between them turns the mismatch by thousands of radians round the rectangle. −n(n + 1)·sech²x has
    /// the levels −n², −(n − 1)² and so on; the second pair of wells has two that are 0.002 apart.
    /// </summary>
    [Theory]
    [InlineData(1.5)]
    [InlineData(2.0005)]
    public void Wells_that_are_far_apart_keep_all_their_modes(double order)
    {
        IWkbPotential wells = Potential(
            "-12*sech(x)^2 - n*(n + 1)*sech(x - 1000)^2", new Dictionary<string, double> { ["n"] = order });
        IReadOnlyList<WkbMode> modes =
            new WkbSpectrum(wells, 1, -Infinity, Infinity).Modes(new(-12, -0.5), new(-1.5, 1.2));
        double[] exact = [.. new[] { -9, -4, -order * order }.Order()];

        Assert.Equal(exact.Length, modes.Count);
        Assert.All(exact.Zip(modes), pair =>
            Assert.InRange((pair.Second.Energy - pair.First).Magnitude, 0, pair.Second.ErrorEstimate + 1e-15));
    }

    /// <summary>The bound on its rounding overflows far out.</summary>
    [Fact]
    public void A_long_range_Morse_potential_has_the_levels_that_it_has_between_walls()
    {
        IWkbPotential well = Potential(
            "re = 4.277; De = 1102.076; u = 1.046e7/x^6 + 3.06e8/x^8; ue = 1.046e7/re^6 + 3.06e8/re^8;"
            + "yp = (x^5 - re^5)/(x^5 + re^5); q = (x^5 - 5.55^5)/(x^5 + 5.55^5); y = (x^3 - 5.55^3)/(x^3 + 5.55^3);"
            + "b = log(2*De/ue)*q + (1 - q)*(-1.19 - 0.2*y); De*(1 - u/ue*exp(-b*yp))^2 - De");
        var levels = new double[20];
        double estimate = new WkbSpectrum(well, 0.9185, 2, Infinity).Energies(0, levels);
        WkbBoundState last = well.BoundState(0.9185, 2, 40, 19);

        Assert.InRange(Math.Abs(levels[19] - last.Energy), 0, estimate + last.ErrorEstimate);
    }
}
