using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Generator.Tests.Harness;

namespace Wkb.Generator.Tests;

public class PieceTests
{
    [Fact]
    public void A_comparison_keeps_its_strictness_at_equality()
    {
        IKernel[] kernels = Kernels.Compile(
            ["x < 0.1 ? 1 : 2", "x <= 0.1 ? 1 : 2", "x > 0.1 ? 1 : 2", "x >= 0.1 ? 1 : 2", "49*x/49 < x ? 1 : 2"]);
        Assert.Equal([2, 1, 2, 1, 2], kernels.Select(kernel => kernel.At(0.1).Real));
        Assert.Equal(2, Kernels.Compile(["x/49 < 1 ? 1 : 2"])[0].At(49));
    }

    [Fact]
    public void Equal_switches_are_shared_and_conditions_on_parameters_are_none()
    {
        IKernel[] kernels = Kernels.Compile(
            [
                ("(x < 1 ? 1 : 2) + (1 <= x ? 3 : 4) + min(x, 1)", "x > 1 ? 1 : 0"),
                ("k > 1 && abs(n) < 4 ? x : 2", null), ("sqrt(x^2)", "abs(x - 1)"), ("abs(x^2)", null),
            ]);
        Assert.Equal([1, 0, 2, 0], kernels.Select(kernel => kernel.SwitchCount));
        Assert.Equal(5, kernels[1].Coefficient(Scalar.From(5)).Value);
    }

    [Fact]
    public void A_switch_is_the_difference_of_its_sides_on_the_chosen_piece()
    {
        IKernel kernel = Kernels.Compile(["abs(x)^3 < sin(k*x) ? i : 2"])[0];
        kernel.SelectPiece(-1);
        Assert.Equal((2.0, 1.0), (kernel.Switch(0, Scalar.From(2), out Scalar slope).Value, slope.Value));
        Assert.Equal(-8 - Math.Sin(3), kernel.Switch(1, Scalar.From(2), out slope), 1e-14);
        Assert.Equal(-12 - (1.5 * Math.Cos(3)), slope, 1e-14);
    }

    [Fact]
    public void Only_switches_on_the_path_taken_are_active_or_change_the_piece()
    {
        IKernel kernel = Kernels.Compile(["x < 0 ? 1 : x > 5 || sin(x) < 0.5 ? 2 : 3"])[0];
        bool[] Active(double x)
        {
            kernel.SelectPiece(x);
            return [.. Enumerable.Range(0, kernel.SwitchCount).Select(kernel.IsSwitchActive)];
        }

        Assert.Equal([true, true, true], Active(1));
        Assert.Equal([true, true, false], Active(6));
        Assert.False(kernel.SelectPiece(8));
        Assert.True(kernel.SelectPiece(-1));
        Assert.Equal([true, false, false], Active(-5));
    }

    [Fact]
    public void A_branch_not_taken_does_not_poison_the_result()
    {
        IKernel kernel =
            Kernels.Compile([("exp(x)*(x > 0 && log(x) < 1 ? sqrt(x) + sin(1/(x + 1)) : 2)", "x < 0 ? 0 : log(x)")])[0];
        Assert.Equal(2 * Math.Exp(-1), kernel.At(-1).Real, 1e-15);
        Assert.Equal(Math.Exp(-1) / 3, kernel.Jet<Scalar>(-1, 1, 4)[3], 1e-15);
        Assert.Equal(-1 / (64 * Math.Exp(-1)), kernel.Terms<Scalar>(-1, 1)[2], 1e-15);
        Assert.All(kernel.Terms<Scalar>(-1, 1).Doubles(), term => Assert.True(double.IsFinite(term)));
    }

    /// <summary>
    /// Each condition on the left is awkward, and the plain one on the right holds at the same points.
    /// </summary>
    [Theory]
    [InlineData("log(x) < 0", "0 < x < 1", -1, 2)]
    [InlineData("sqrt(x) < 5", "x > 0", -1, 2)]
    [InlineData("sqrt(1 - x^2) > 0.6", "abs(x) < 0.8", -3, 2)]
    [InlineData("sqrt(x^2 - 0.01) < 5", "abs(x) > 0.1", -3, 2)]
    [InlineData("x > 0.1 && sqrt(x - 0.1) < 0.5", "0.1 < x < 0.35", -1, 2)]
    [InlineData("sqrt(x^2 - 2*x + 1) < 0.5", "0.5 < x < 1.5", -1, 2)]
    [InlineData("tan(x) < 1", "mod(x + pi/2, pi) < 3*pi/4", 0, 300)]
    [InlineData("exp(x)*sin(9*x) < 0", "mod(9*x, 2*pi) > pi", 0, 600)]
    [InlineData("floor(sin(x)) < 0", "mod(x, 2*pi) > pi", 0, 20)]
    [InlineData("(x + 1)^2 - x^2 - 2*x < 1 && x > 9 || x < 1", "x < 1", 0, 2)]
    public void Breaks_are_found_beside_poles_and_the_edges_of_domains(
        string condition, string plain, double from, double to)
    {
        WkbSolution Solve(string test) => WkbFormula.Coefficient($"{test} ? 100 : 101").Solve(1, from, to, 1, 0);

        (WkbSolution expected, WkbSolution actual) = (Solve(plain), Solve(condition));
        Assert.Equal(expected.Value(to).Real, actual.Value(to).Real, 1e-9);
    }

    [Theory]
    [InlineData("2 + sign(sqrt(x))", "NaN")]
    [InlineData("2 + step(log(x))", "NaN")]
    [InlineData("2 + floor(sqrt(x))", "NaN")]
    [InlineData("2 + floor(1/x)", "pieces")]
    public void Steps_that_are_undefined_or_endless_are_refused(string formula, string cause)
    {
        WkbOptions options = new() { MaxPanels = 10_000 };
        Assert.Contains(
            cause,
            Assert.Throws<WkbException>(() => WkbFormula.Coefficient(formula).Solve(1, -1, 2, 1, 0, options)).Message);
    }

    [Fact]
    public void Code_grows_in_proportion_to_the_number_of_switches()
    {
        static int Size(int count) =>
            Project.Of(string.Join("*", Enumerable.Range(1, count).Select(j => $"abs(sin({j}x))"))).Generated[0].Length;
        Assert.InRange(Size(200), 0, 2.2 * Size(100));
    }
}
