using System.Numerics;
using static Wkb.WkbFormula;

namespace Wkb.Tests.Gradients;

/// <summary>Derivatives where an end is singular or infinite.</summary>
public partial class EndGradientTests
{
    private const double Infinity = double.PositiveInfinity;

    [Theory]
    [InlineData("(c^2 - 1/4)/x^2 + x^2", null, 0, 0, Infinity)]
    [InlineData("c^2/x + x^3", "x", 0, 0, Infinity)]
    [InlineData("c^2/(1 - x^2)", "1 - x^2", 0, -1, 1)]
    [InlineData("0", "x^c", 1, 0, 1)]
    [InlineData("0", "c - x^2", 1, -1, 1)]
    public void A_name_that_parts_equal_exponents_or_moves_the_zero_of_p_is_refused(
        string formula, string? stiffness, double c, double from, double to)
    {
        WkbBoundState level =
            new WkbModel(formula) { Stiffness = stiffness, Weight = from == 0 ? stiffness : null }.Potential(With(c))
            .BoundState(1, from, to, 1);
        Refusal.Of(WkbFailure.NotSmooth, () => level.Gradient(["c"], new double[1]));
    }

    [Fact]
    public void Generated_code_tells_a_kink_at_a_critical_pole_from_a_smooth_name()
    {
        WkbBoundState level = new Disc(0, 1).BoundState(1, 0, Infinity, 2);
        double[] found = [0];
        double error = level.Gradient(["c"], found);
        Assert.InRange(Math.Abs(found[0] - 5), 0, error);
        Assert.InRange(error, 0, 1e-8);
        Refusal.Of(WkbFailure.NotSmooth, () => level.Gradient(["m"], found));
    }

    [Fact]
    public void A_regular_start_has_a_kink_where_its_two_exponents_cross()
    {
        // The exponents are 0 and 1 − 2c, and the larger counts.
        WkbSolution y = Coefficient("1", With(0.5), damping: "c/x").Solve(1, 0, 5, WkbStart.Regular);
        Refusal.Of(WkbFailure.NotSmooth, () => y.Gradient(2, ["c"], new Complex[1]));
    }

    [Fact]
    public void A_pole_of_no_amplitude_on_a_wall_has_its_derivative()
    {
        // E = 2 + 2·√(c + ¼).
        Complex[] found = [0];
        double error = new WkbSpectrum(Potential("c/x^2 + x^2", With(0)), 1, 0, Infinity).Modes(new(2, -1), new(4, 1))
            .Single().Gradient(["c"], found);
        Assert.InRange((found[0] - 2).Magnitude, 0, Math.Min(error, 1e-9));

        // y = x^(l + 1)·Σ (−x²/4)ⁿ/(n!·(l + 3/2)ₙ), with c = l·(l + 1).
        (double term, double harmonic, double exact) = (2, 0, Math.Log(2) * Math.Sin(2));
        for (int n = 1; n < 30; n++)
        {
            (term, harmonic) = (-term / (n * (n + 0.5)), harmonic + (1 / (n + 0.5)));
            exact -= term * harmonic;
        }

        error = Coefficient("1 - c/x^2", With(0)).Solve(1, 0, 5, WkbStart.Regular).Gradient(2, ["c"], found);
        Assert.InRange((found[0] - exact).Magnitude, 0, error);
        Assert.InRange(error, 0, 1e-9);
    }

    [Fact]
    public void A_narrow_term_of_no_amplitude_beside_a_pole_is_found()
    {
        // ψ² = 2x·exp(−x²), and the term is as narrow as a delta of the strength √π·100.
        double[] found = [0];
        double error = Potential("-0.25/x^2 + x^2 + 1e9*c*exp(-((x - 1e-3)/1e-7)^2)", With(0))
            .BoundState(1, 0, Infinity, 0).Gradient(["c"], found);
        Assert.InRange(Math.Abs(found[0] - (0.2 * Math.Sqrt(Math.PI) * Math.Exp(-1e-6))), 0, error + 1e-14);
        Assert.InRange(error, 0, 1e-9);
    }

    [Theory]
    [InlineData("-c/x^4", 1)]
    [InlineData("2/x^2 - c/x^6", 2)]
    public void Capture_by_a_singular_core_has_its_law_of_scaling(string formula, double power)
    {
        // S depends on c·E^power alone.
        Complex[] found = [0, 0];
        double error =
            new WkbSpectrum(new WkbModel(formula) { Energy = "E" }.Potential(With(2)), 1, 0, Infinity, WkbEnd.Outgoing)
            .ContinuumState(0.5, (int)power - 1).Gradient(["c", "E"], found);
        Assert.InRange(((0.5 * found[1]) - (2 * power * found[0])).Magnitude, 0, 5 * error);
        Assert.InRange(error, 0, 1e-6 * found[0].Magnitude);
    }

    [Fact]
    public void A_complex_core_is_refused_for_what_it_absorbs_and_not_as_a_formula_without_a_value() => Refusal.Of(
        WkbFailure.Unsupported,
        () => new WkbSpectrum(Potential("-(1 + i/8)/x^4"), 1, 0, Infinity, WkbEnd.Outgoing).ContinuumState(1));

    [Fact]
    public void A_regular_start_at_a_fractional_pole_has_its_derivative()
    {
        // y = x·Σ cₙ·(c·x^0.3)ⁿ, with cₙ = −cₙ₋₁/(0.3n·(0.3n + 1)).
        (double term, double exact) = (0.5, 0);
        for (int n = 1; n < 40; n++)
        {
            term *= -Math.Pow(0.5, 0.3) / (0.3 * n * ((0.3 * n) + 1));
            exact += n * term;
        }

        Complex[] found = [0];
        double error = Coefficient("c/x^1.7", With(1)).Solve(1, 0, 1, WkbStart.Regular).Gradient(0.5, ["c"], found);
        Assert.InRange((found[0] - exact).Magnitude, 0, error + 1e-14);
        Assert.InRange(error, 0, 1e-9);
    }

    [Fact]
    public void Field_emission_has_the_derivative_of_its_reflection()
    {
        // Richardson's differences of r give this. The wave that leaves has no phase.
        WkbScatteringState state = Potential("x < 0 ? 2 + c*x : 0", With(0.5)).Scatter(1, -Infinity, 1, 1);
        Complex[] found = [0];
        double error = state.Gradient(["c"], default, found);
        Assert.InRange((found[0] - new Complex(-0.4627364970422, 0.04194376042554)).Magnitude, 0, error + 1e-9);
        Assert.InRange(error, 0, 1e-8);
        Refusal.Of(WkbFailure.Unsupported, () => state.Gradient(["c"], found, default));
    }

    [Theory]
    [InlineData("c*exp(-x/1e6)", 999999.99999975)]
    [InlineData("c*exp(-((x - 1e5)/100)^2)", 177.24538509055160)]
    public void A_term_of_no_amplitude_far_out_has_Born_s_derivative(string formula, double twiceIntegral)
    {
        // ∂S = −2i·∫∂V·sin²x.
        Complex[] found = [0];
        double error =
            new WkbSpectrum(Potential(formula, With(0)), 1, 0, Infinity).ContinuumState(1).Gradient(["c"], found);
        Assert.InRange((found[0] + new Complex(0, twiceIntegral)).Magnitude, 0, error);
        Assert.InRange(error, 0, 1e-9 * twiceIntegral);
    }

    [Fact]
    public void A_far_hill_that_reflects_nothing_delays_the_wave()
    {
        // To the first order in the hill, the delay there and back is ∫V/2k³.
        var hill = new WkbModel("1e-9*exp(-((x - 1e6)/1e3)^2)") { Energy = "E" };
        WkbContinuumState state = new WkbSpectrum(hill.Potential(), 1, 0, Infinity).ContinuumState(1);
        Complex[] found = [0];
        double error = state.Gradient(["E"], found);
        Assert.Equal(0.5e-6 * Math.Sqrt(Math.PI), (found[0] / state.SMatrix).Imaginary, error + 1e-14);
        Assert.InRange(error, 0, 1e-8);
    }

    [Theory]
    [InlineData("c*sin(x)^2/x^2", WkbFailure.TooMuchWork)]
    [InlineData("c/sqrt(x + 1)", WkbFailure.NotSmooth)]
    [InlineData("i*c/(x + 1)", WkbFailure.NotSmooth)]
    public void A_term_that_never_settles_is_refused(string formula, WkbFailure kind)
    {
        WkbContinuumState state = new WkbSpectrum(Potential(formula, With(0)), 1, 0, Infinity).ContinuumState(1);
        Refusal.Of(kind, () => state.Gradient(["c"], new Complex[1]));
    }

    [Fact]
    public void A_term_may_grow_until_the_state_underflows_beneath_it()
    {
        double[] found = [0];
        double error =
            Potential("x^2 + c*exp(0.75*x^2)", With(0)).BoundState(1, -Infinity, Infinity, 0).Gradient(["c"], found);
        Assert.InRange(Math.Abs(found[0] - 2), 0, error);
        Assert.InRange(error, 0, 1e-8);
        WkbBoundState level = Potential("x^2 + c*exp(0.99*x^2)", With(0)).BoundState(1, -Infinity, Infinity, 0);
        Refusal.Of(WkbFailure.NotSmooth, () => level.Gradient(["c"], found));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3.5)]
    [InlineData(6)]
    public void Wide_resonances_have_their_derivatives_by_the_height_of_the_leads(double half)
    {
        IWkbPotential well =
            Potential("abs(x) < L ? 0 : c", new Dictionary<string, double> { ["c"] = 1, ["L"] = half });
        IReadOnlyList<WkbMode> modes = new WkbSpectrum(well, 1, -Infinity, Infinity, WkbEnd.Outgoing, WkbEnd.Outgoing)
            .Modes(new(1.001, -2), new(4, 0.01));
        Assert.NotEmpty(modes);
        foreach (WkbMode mode in modes)
        {
            // ψ'/ψ = iq at the edge, differentiated. Both parities give the same.
            Complex q = Complex.Sqrt(mode.Energy - 1), outside = Complex.ImaginaryOne / q;
            Complex exact = outside / (outside - (((Complex.ImaginaryOne * q) - half) / mode.Energy));
            Complex[] found = [0];
            double error = mode.Gradient(["c"], found);
            Assert.InRange((found[0] - exact).Magnitude, 0, error + (10 * mode.ErrorEstimate));
            Assert.InRange(error, 0, 1e-8);
        }
    }

    private static Dictionary<string, double> With(double c) => new() { ["c"] = c };

    [WkbPotential("m^2/x + c*x^3", Stiffness = "x", Weight = "x", Differentiable = true)]
    private sealed partial record Disc(double m, double c);
}
