using System.Numerics;
using static Wkb.WkbFormula;

namespace Wkb.Tests.Gradients;

public partial class GradientTests
{
    private const double Infinity = double.PositiveInfinity;

    [Fact]
    public void A_type_that_is_not_differentiable_says_what_to_add()
    {
        Action[] calls =
        [
            () => new Plain(1).BoundState(1, -5, 5, 0).Gradient(["c"], new double[1]),
            () => new Plain(1).Scatter(1, -5, 5, 30).Gradient(["c"], new Complex[1], default),
            () => new Plain(1).AtEnergy(1).Solve(1, 0, 1, 1, 0).Gradient(1, ["c"], new Complex[1]),
            () => new Named(1).BoundState(1, -5, 5, 0).Gradient(["c"], new double[1]),
        ];
        Assert.All(calls, call => Assert.Contains(
            "Differentiable = true", Assert.Throws<InvalidOperationException>(call).Message));
    }

    [Theory]
    [InlineData("d", "Those are: c, s.")]
    [InlineData("x", "Those are: c, s.")]
    [InlineData("E", "is the eigenvalue")]
    public void An_unknown_name_lists_the_known_ones(string name, string words)
    {
        WkbBoundState level = new Tuned(1, 0).BoundState(1, -5, 5, 0);
        ArgumentException refusal =
            Assert.Throws<ArgumentException>("names", () => level.Gradient([name], new double[1]));
        Assert.Contains(words, refusal.Message);
        Assert.Throws<ArgumentException>("results", () => level.Gradient(["c", "s"], new double[1]));
    }

    [Theory]
    [InlineData("x^2*(1 + abs(c))", 0, -5, WkbFailure.NotSmooth)]
    [InlineData("x^2*floor(c)", 2, -5, WkbFailure.NotSmooth)]
    [InlineData("x^2 + sqrt(c)", 0, -5, WkbFailure.NotFinite)]
    [InlineData("x < c ? 0 : 1", 5, -5, WkbFailure.NotSmooth)]
    [InlineData("x < 1 ? 0 : x < 1 + c ? 3 : 1", 0, -5, WkbFailure.NotSmooth)]
    [InlineData("(x - c)^3 < 0 ? x^2 : 5", 0.5, -5, WkbFailure.Unsupported)]
    [InlineData("x^3 < c ? x^2 : 5", 0, -5, WkbFailure.Unsupported)]
    [InlineData("x^3 < c*x^2 ? x^2 : 5", 0, -5, WkbFailure.Unsupported)]
    [InlineData("x^2 + sign(sin(x - c)^3)", 0.3, -5, WkbFailure.Unsupported)]
    [InlineData("x^2 + atan(tan(x - c))", 0.5, -5, WkbFailure.Unsupported)]
    [InlineData("x^2 + 1e-12*atan(1/(x - c))", 0.37, -5, WkbFailure.Unsupported)]
    [InlineData("x^2 + atan(1/(x - c))", 0.5, -5, WkbFailure.Unsupported)]
    [InlineData("x^2 + tanh(1/(x - c))", 0.5, -5, WkbFailure.Unsupported)]
    [InlineData("c/x^2", -0.25, 0, WkbFailure.NotSmooth)]
    [InlineData("4*(x^2 - 9)^2 + c*x", 0, -5, WkbFailure.BeyondDoubles)]
    public void What_is_not_smooth_or_is_degenerate_is_refused(string formula, double c, double from, WkbFailure kind)
    {
        WkbBoundState level = Potential(formula, With(c)).BoundState(1, from, 5, 0);
        Refusal.Of(kind, () => level.Gradient(["c"], new double[1]));
    }

    [Theory]
    [InlineData("sqrt(c - x) < 10")]
    [InlineData("1/(x - c) < 0")]
    [InlineData("cbrt(x - c) < 0")]
    [InlineData("(x - c)*abs(x - c) < 0")]
    [InlineData("max(x - c, 0) <= 0")]
    [InlineData("(x - c + 1)^2 < (x - c - 1)^2")]
    public void A_break_moves_alike_however_its_condition_is_written(string condition)
    {
        // A step that moves by 1 takes its height times ψ² from the level.
        WkbBoundState level = Potential($"x^2 + ({condition} ? 0 : 5)", With(0.5)).BoundState(1, -5, 5, 0);
        double[] found = [0];
        double error = level.Gradient(["c"], found);
        Assert.Equal(-5 * Math.Pow(level.Value(0.5), 2), found[0], error + 1e-13);
        Assert.InRange(error, 0, 1e-9);
    }

    [Fact]
    public void A_step_that_is_steep_but_smooth_is_no_jump()
    {
        WkbBoundState level = Potential("x^2 + tanh((x - c)/1e-9)", With(0.3)).BoundState(1, -5, 5, 0);
        double[] found = [0];
        double error = level.Gradient(["c"], found);
        Assert.Equal(-2 * Math.Pow(level.Value(0.3), 2), found[0], error);
        Assert.InRange(error, 0, 1e-5);
    }

    [Theory]
    [InlineData("sqrt(-1 + i*(x - c))", 2)]
    [InlineData("log(-1 + i*(x - c))", 1.2345)]
    public void A_branch_cut_that_moves_is_refused(string formula, double c)
    {
        WkbSolution y = Coefficient(formula, With(c)).Solve(1, 0, 5, 1, 0);
        Refusal.Of(WkbFailure.Unsupported, () => y.Gradient(5, ["c"], new Complex[1]));
    }

    [Theory]
    [InlineData("c*x^0.3")]
    [InlineData("c*(1 - x)^0.5")]
    [InlineData("c*x^0.9")]
    [InlineData("c*(1 - x)^0.3")]
    [InlineData("c*(1 - x)^0.9")]
    public void A_level_is_proportional_to_a_stiffness_that_vanishes_at_an_end(string stiffness)
    {
        WkbBoundState level = new WkbModel("0") { Stiffness = stiffness }.Potential(With(1)).BoundState(1, 0, 1, 0);
        double[] slope = [0];
        double error = level.Gradient(["c"], slope);
        Assert.InRange(Math.Abs(slope[0] - level.Energy), 0, error + level.ErrorEstimate);
        Assert.InRange(error, 0, 1e-4);
    }

    [Fact]
    public void A_closed_gap_is_refused()
    {
        WkbBlochState state = new WkbLattice(Potential("c*cos(2*x)", With(0)), 1, 0, Math.PI).State(1, Math.PI);
        Refusal.Of(WkbFailure.BeyondDoubles, () => state.Gradient(["c"], new double[1]));
    }

    [Fact]
    public void A_gap_that_is_narrow_but_open_is_not()
    {
        // Mathieu's b₆ is 36 + q²/70 + 187q⁴/43904000 − 5861633q⁶/92935987200000 + …, with q = c/2, and a₆ is 1e-7
        // above.
        WkbBlochState state = new WkbLattice(Potential("c*cos(2*x)", With(2)), 1, 0, Math.PI).State(5, 0);
        double[] found = [0];
        double error = state.Gradient(["c"], found);
        Assert.Equal((1.0 / 70) + (374.0 / 43904000) - (3 * 5861633 / 92935987200000.0), found[0], 1e-8);
        Assert.InRange(error, 0, 1e-2);
    }

    [Fact]
    public void A_narrow_term_of_no_amplitude_is_found()
    {
        // The solver has no reason to resolve it. For a Gaussian state the integral is closed.
        const double Sharp = 1e8;
        double[] found = [0];
        double error = Potential(
            "x^2 + c*exp(-1e8*(x - 0.7)^2)", With(0)).BoundState(1, -Infinity, Infinity, 0).Gradient(["c"], found);
        Assert.InRange(Math.Abs(found[0] - (Math.Exp(-0.49 * Sharp / (1 + Sharp)) / Math.Sqrt(1 + Sharp))), 0, error);
        Assert.InRange(error, 0, 1e-12);
    }

    [Fact]
    public void A_term_of_no_amplitude_far_out_in_a_lead_is_found()
    {
        // Born's approximation is the derivative: ∂ ln t = ∫∂V/2ik.
        Complex[] found = [0];
        double error = Potential(
            "c*exp(-(x - 300)^2)", With(0)).Scatter(1, -Infinity, Infinity, 4).Gradient(["c"], found, default);
        Assert.InRange((found[0] - new Complex(0, -Math.Sqrt(Math.PI) / 4)).Magnitude, 0, error);
        Assert.InRange(error, 0, 1e-9);
    }

    [Fact]
    public void A_removable_point_that_moves_has_a_derivative()
    {
        double[] found = [0];
        double error =
            Potential("(x - c)^2 + sin(x - c)/(x - c)", With(0.3)).BoundState(1, -9, 9, 1).Gradient(["c"], found);
        Assert.InRange(Math.Abs(found[0]), 0, error);
        Assert.InRange(error, 0, 1e-9);
    }

    [Fact]
    public void A_damping_that_leaves_the_exponent_of_a_pole_at_0_has_a_useful_estimate()
    {
        // y = Σ (−x²/4)ⁿ/(n!·(c + ½)ₙ), and each factor of the denominator has the derivative 1.
        (double term, double harmonic, double exact) = (1, 0, 0);
        for (int n = 1; n < 30; n++)
        {
            (term, harmonic) = (-term / (n * (n + 0.3)), harmonic + (1 / (n + 0.3)));
            exact -= term * harmonic;
        }

        Complex[] found = [0];
        double error =
            Coefficient("1", With(0.8), damping: "c/x").Solve(1, 0, 5, WkbStart.Regular).Gradient(2, ["c"], found);
        Assert.InRange((found[0] - exact).Magnitude, 0, error);
        Assert.InRange(error, 0, 1e-8);
    }

    [Fact]
    public void The_vacuum_of_de_Sitter_space_has_its_derivative()
    {
        // y = exp(−ikx)·(1 − i/kx)/√(2k), times the phase that makes it real at the start.
        static Complex Mode(double k, double x) =>
            Complex.Exp(new(0, -k * x)) * new Complex(1, -1 / (k * x)) / Math.Sqrt(2 * k);
        static Complex LogSlope(double x) => new Complex(-0.5, -x) + (Complex.ImaginaryOne / new Complex(x, -1));
        Complex exact = Mode(1, -0.5) * Mode(1, -100).Magnitude / Mode(1, -100)
            * (LogSlope(-0.5) - new Complex(0, LogSlope(-100).Imaginary));
        Complex[] found = [0];
        double error =
            Coefficient("c^2 - 2/x^2", With(1)).Solve(1, -100, -0.5, WkbStart.Wave).Gradient(-0.5, ["c"], found);
        Assert.InRange((found[0] - exact).Magnitude, 0, error + 1e-11);
        Assert.InRange(error, 0, 1e-8);
    }

    [Fact]
    public void Generated_code_and_a_model_agree_with_the_closed_form()
    {
        IWkbPotential model =
            new WkbModel("c*(x - s)^2").Potential(new Dictionary<string, double> { ["c"] = 4, ["s"] = 1 });
        foreach (IWkbPotential potential in (IWkbPotential[])[new Tuned(4, 1), model])
        {
            double[] found = new double[3];
            double error = potential.BoundState(1, -Infinity, Infinity, 2).Gradient(["s", "c", "s"], found);
            Assert.All(found.Zip([0, 1.25, 0]), pair => Assert.InRange(Math.Abs(pair.First - pair.Second), 0, error));
        }
    }

    [Fact]
    public void Other_initial_values_keep_their_derivatives()
    {
        Complex[] found = [0];
        double error = Coefficient("c^2", With(3)).Solve(1, 0, 2, 1, 0).WithInitial(0, 1).Gradient(2, ["c"], found);
        Assert.InRange((found[0] - ((2 * Math.Cos(6) / 3) - (Math.Sin(6) / 9))).Magnitude, 0, error);
    }

    private static Dictionary<string, double> With(double c) => new() { ["c"] = c };

    [WkbPotential("c*x^2")]
    private sealed partial record Plain(double c);

    [WkbPotential("c*x^2", Energy = "E")]
    private sealed partial record Named(double c);

    [WkbPotential("c*(x - s)^2", Energy = "E", Differentiable = true)]
    private sealed partial record Tuned(double c, double s);
}
