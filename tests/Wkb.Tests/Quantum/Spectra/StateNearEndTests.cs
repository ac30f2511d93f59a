namespace Wkb.Tests.Quantum;

/// <summary>States within a few doubles of a pole or a break.</summary>
public class StateNearEndTests
{
    /// <summary>
    /// Under −1/(4·sin²x) the ground state is √(sin x/2). A rounded ε makes it uncertain, and so even.
    /// </summary>
    [Theory]
    [InlineData(0, Math.PI)]
    [InlineData(Math.PI, 0)]
    public void An_even_state_keeps_its_digits_next_to_either_pole(double from, double to)
    {
        WkbBoundState state = new WkbSpectrum(WkbFormula.Potential("-0.0025/sin(x)^2"), 0.1, from, to).State(0);
        Assert.All(
            [1e-200, 1e-30, 1e-9, 1, 3.14],
            x => Assert.Equal(1, state.Value(x) / Math.Sqrt(0.5 * Math.Sin(x)), state.ValueErrorEstimate));
        Assert.InRange(state.ValueErrorEstimate, 0, 1e-3);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void The_flux_of_an_even_or_odd_state_is_continuous_where_the_mass_jumps(int index)
    {
        IWkbPotential wells = WkbFormula.Potential(
            "x < 0.3 ? 0 : x < 0.9 ? 900 : 0", mass: "x < 0.3 ? 1 : x < 0.9 ? 4 : 1");
        WkbBoundState state = wells.BoundState(1, -1, 2.2, index);
        Assert.InRange(state.ValueErrorEstimate, 1e-7, double.MaxValue);
        Assert.Equal(4, state.Derivative(Math.BitIncrement(0.3)) / state.Derivative(Math.BitDecrement(0.3)), 1e-9);
        Assert.Equal(4, state.Derivative(Math.BitDecrement(0.9)) / state.Derivative(Math.BitIncrement(0.9)), 1e-9);
        Assert.Equal(index == 0 ? 1 : -1, state.Value(1.5) / state.Value(-0.3), 1e-12);
    }

    /// <summary>Near s = 0, (s²ψ')' = −E·s^m·ψ gives ψ' = −E·ψ·s^(m − 1)/(m + 1), up to a share E·s^m.</summary>
    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e-5)]
    [InlineData(5e-5)]
    public void A_weight_that_is_nearly_a_whole_power_gives_the_right_slope(double distance)
    {
        IWkbPotential cone = WkbFormula.Potential("0", stiffness: "(x + 2)^2", weight: "(x + 2)^3.04");
        WkbBoundState state = new WkbSpectrum(cone, 1, -2, -1).State(10);
        double x = -2 + distance, slope = -state.Energy * state.Value(x) * Math.Pow(x + 2, 2.04) / 4.04;
        Assert.Equal(slope, state.Derivative(x), state.ValueErrorEstimate * state.Value(x));
    }
}
