using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace Wkb.Tests.Quantum;

/// <summary>Ends that lie outside the families of the hunts, against closed forms.</summary>
public class SpectrumTests
{
    private const double Infinity = double.PositiveInfinity;

    /// <summary>The first zeros of J₀ and of J_(5/2).</summary>
    private const double ZeroOfJ0 = 2.4048255576957728, ZeroOfJ5Halves = 5.7634591968945498;

    [Theory]
    [InlineData("exp(-2*(x - 300)) - 2*exp(-(x - 300))", null, null, -Infinity, Infinity, 0, -0.25)]
    [InlineData("(-242*cosh(x) + 241)/(4*sinh(x)^2)", null, null, 0, Infinity, 4, -1)]
    [InlineData("x^6 - 3*x^2", null, null, -Infinity, Infinity, 0, 0)]
    [InlineData("1e40*x^2", null, null, -Infinity, Infinity, 2, 5e20)]
    [InlineData("-1/(x - 3)", null, null, 3, Infinity, 1, -0.0625)]
    [InlineData("0", "x^51*exp(-x)", "x^50*exp(-x)", 0, Infinity, 3, 3)]
    [InlineData("0", "1 + x^2", "1/(1 + x^2)", 0, Infinity, 0, 4)]
    [InlineData("0", null, "sech(x)^2", -Infinity, Infinity, 2, 6)]
    [InlineData("0", null, "exp(-x)", 0, Infinity, 0, ZeroOfJ0 * ZeroOfJ0 / 4)]
    [InlineData("0", null, "(1 + x)^-2.4", 0, Infinity, 0, ZeroOfJ5Halves * ZeroOfJ5Halves / 25)]
    [InlineData("4/sin(x)", "sin(x)", "sin(x)", 0, Math.PI, 1, 12)]
    public void A_level_is_within_its_estimate(
        string potential, string? stiffness, string? weight, double from, double to, int index, double exact)
    {
        WkbBoundState state = Of(potential, from, to, stiffness, weight).State(index);
        Assert.InRange(state.ErrorEstimate, Math.Abs(state.Energy - exact), 1e-11 * Math.Max(Math.Abs(exact), 1));
        Assert.InRange(state.ValueErrorEstimate, 0, 1e-7);
        Assert.Equal(1, state.MatrixElement(state, _ => 1), 2 * state.ValueErrorEstimate);
    }

    [Fact]
    public void A_pole_just_weaker_than_the_inverse_square_has_levels()
    {
        // For V = −g·x^(α − 2) the solution at E = 0 is √x·J_(1/α)(2√g·x^(α/2)/α).
        // The first zero of J₁₀₀ is 108.83616589840977.
        double strength = Math.Pow(0.005 * 108.83616589840977, 2);
        WkbBoundState state = new WkbSpectrum(
            WkbFormula.Potential("-g*x^-1.99", new Dictionary<string, double> { ["g"] = strength }), 1, 0, 1).State(0);
        Assert.InRange(Math.Abs(state.Energy), 0, 1e-11);
    }

    [Fact]
    public void A_shallow_well_in_a_plane_binds_exponentially_weakly()
    {
        // Inside, ψ = J₀(kx) with k² = 0.1 to within the level; outside it is K₀(κx), so ψ/xψ' = ln(κ/2) + γ.
        double k = Math.Sqrt(0.1);
        double kappa = 2 * Math.Exp(
            (-SpecialFunctions.BesselJ(0, k) / (k * SpecialFunctions.BesselJ(1, k))) - Constants.EulerMascheroni);
        WkbSpectrum spectrum = Of("x < 1 ? -0.1*x : 0", 0, Infinity, "x", "x");
        Assert.Equal(1, spectrum.CountBelow(spectrum.Threshold));
        Assert.Equal(1, -spectrum.State(0).Energy / (kappa * kappa), 1e-11);
    }

    [Theory]
    [InlineData("-12*sech(x)^2", -Infinity, 3)]
    [InlineData("-1e-6*exp(-x^2)", -Infinity, 1)]
    [InlineData("0", -Infinity, 0)]
    [InlineData("exp(-x)", -Infinity, 0)]
    [InlineData("-5*exp(-x^2) - 5*exp(-(x - 1e6)^2)", -Infinity, 4)]
    [InlineData("-0.26/(1 + x^2)", 0, long.MaxValue)]
    [InlineData("-0.25/(1 + x)^2", 0, 0)]
    [InlineData("-1e-3*sin(x)*exp(-x/20)", 0, 0)]
    public void The_levels_below_the_threshold_are_counted(string potential, double from, long count) =>
        Assert.Equal(count, Of(potential, from, Infinity).CountBelow(0));

    [Theory]
    [InlineData(-Infinity, 0)]
    [InlineData(-1e300, 0)]
    [InlineData(5, 2)]
    [InlineData(5.000000001, 3)]
    [InlineData(1e6, 500_000)]
    [InlineData(Infinity, long.MaxValue)]
    public void A_level_at_the_energy_is_not_below_it(double energy, long count) =>
        Assert.Equal(count, Of("x^2", -Infinity, Infinity).CountBelow(energy));

    [Fact]
    public void A_state_is_right_at_a_singular_end_itself()
    {
        // It is −√3.5·P₃, since it is positive next to −1.
        WkbBoundState legendre = Of("0", -1, 1, "1 - x^2").State(3);
        Assert.Equal(-Math.Sqrt(3.5), legendre.Value(1), 1e-12);
        Assert.Equal(-6 * Math.Sqrt(3.5), legendre.Derivative(1), 1e-11);

        WkbBoundState hydrogen = Of("-2/x", 0, Infinity).State(0);
        double[] xs = [0, 1e-300, 1, 700, 1e9, Infinity], values = new double[xs.Length];
        hydrogen.Evaluate(xs, values);
        Assert.All(xs.Zip(values).SkipLast(1), at =>
            Assert.Equal(2 * at.First * Math.Exp(-at.First), at.Second, 1e-12 * at.Second));
        Assert.Equal(0, values[^1]);
    }

    [Fact]
    public void A_matrix_element_takes_jumps_poles_and_another_potential()
    {
        WkbBoundState hydrogen = Of("-2/x", 0, Infinity).State(0);
        Assert.Equal(2, hydrogen.MatrixElement(hydrogen, x => 1 / (x * x)), 1e-12);
        Assert.Equal(1 - (5 * Math.Exp(-2)), hydrogen.MatrixElement(hydrogen, x => x < 1 ? 1 : 0), 1e-12);
        Refusal.Of(WkbFailure.NotSmooth, () => hydrogen.MatrixElement(hydrogen, x => 1 / (x * x * x)));

        WkbBoundState shifted = Of("(x - 3)^2", -Infinity, Infinity).State(0);
        Assert.Equal(Math.Exp(-2.25), Of("x^2", -Infinity, Infinity).State(0).MatrixElement(shifted, _ => 1), 1e-13);
    }

    [Theory]
    [InlineData("x - 0.5", null, "not positive", 0, 0.5)]
    [InlineData("(x - 0.3)^2", null, "not positive", 0.2999, 0.3001)]
    [InlineData("0", null, "not positive", 0, 1)]
    [InlineData(null, "1 - 2*exp(-1e8*(x - 0.37)^2)", "negative", 0.3699, 0.3701)]
    [InlineData(null, "0", "zero everywhere", 0, 1)]
    public void A_wrong_sign_is_refused_with_its_place(
        string? stiffness, string? weight, string cause, double low, double high)
    {
        WkbException refusal = Refusal.Of(WkbFailure.WrongSign, () => Of("0", 0, 1, stiffness, weight).State(0));
        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
        Assert.InRange(refusal.X, low, high);
    }

    [Fact]
    public void A_Robin_condition_holds_where_the_potential_is_infinite_but_integrable()
    {
        // The logarithm is too weak to move the level of ψ = sin k(1 − x), for which ψ = ψ' at 0 gives tan k = −k.
        double k = Bisection.FindRoot(k => Math.Tan(k) + k, 2, 3, 1e-15, 200);
        IWkbPotential potential = WkbFormula.Potential("1e-30*log(x)");
        WkbBoundState state = new WkbSpectrum(potential, 1, 0, 1, WkbEnd.Robin(1, -1)).State(0);
        Assert.InRange(state.ErrorEstimate, Math.Abs(state.Energy - (k * k)) - 1e-14, 1e-11);
    }

    [Theory]
    [InlineData(0, 1e20)]
    [InlineData(2, 1e-6)]
    [InlineData(30, 1e6)]
    public void A_free_wave_has_the_phase_shift_of_its_angular_momentum(int l, double energy) =>
        Assert.Equal(
            0,
            Math.IEEERemainder(Of($"{l * (l + 1)}/x^2", 0, Infinity).PhaseShift(energy) + (l * Math.PI / 2), Math.PI),
            1e-11);

    private static WkbSpectrum Of(
        string potential, double from, double to, string? stiffness = null, string? weight = null) =>
        new(WkbFormula.Potential(potential, stiffness: stiffness, weight: weight), 1, from, to);
}
