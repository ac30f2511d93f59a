using static Wkb.Tests.Data.Given;

namespace Wkb.Tests.Data;

public partial class BadDataTests
{
    private static readonly WkbFunction s_well = WkbFunction.FromTable([0, 1, 2, 5], [900, 0, 0, 9000]);

    [Theory]
    [InlineData("U(x)", 0, 6, 5)]
    [InlineData("U(x)", 4, -1, 0)]
    [InlineData("U(x)", 0, Infinity, 5)]
    [InlineData("U(x)", -Infinity, 5, 0)]
    [InlineData("x < 7 ? U(x) : 1", 0, Infinity, 5)]
    [InlineData("abs(x - 1e6) < 1 ? U(x) : U(min(x, 5))", 0, Infinity, 999_999)]
    [InlineData("U(log(x))", 0, 2, 1)]
    [InlineData("U(7) + x", 1, 2, 1)]
    public void A_function_called_outside_its_range_is_named_with_the_place(
        string formula, double from, double to, double x)
    {
        IWkbPotential potential = Potential(formula, s_well);
        Action[] calls =
        [
            () => potential.BoundState(0.1, from, to, 0),
            () => potential.Scatter(1, from, to, 1e4),
            () => new WkbSpectrum(potential, 1, from, to).CountBelow(1),
            () => new WkbDevice(potential, 1, from, to).Transmission([1e4], new double[1]),
        ];
        Assert.All(calls.Select(Assert.Throws<WkbException>), failure =>
        {
            Assert.Equal(WkbFailure.NotFinite, failure.Kind);
            Assert.Equal(x, failure.X, 1e-9);
            Assert.Contains("function U is known only from 0 to 5", failure.Message, StringComparison.Ordinal);
        });
    }

    [Fact]
    public void A_value_outside_the_range_is_refused_unless_only_rounding_puts_it_there()
    {
        Assert.Equal(6, Assert.Throws<WkbException>(() => Potential("U(x)", s_well).At(6)).X);
        Assert.Equal("x", Assert.Throws<ArgumentOutOfRangeException>(() => s_well.At(-0.1)).ParamName);
        Assert.Throws<ArgumentOutOfRangeException>(() => s_well.At(double.NaN));
        Assert.Equal(9000, s_well.At(Math.BitIncrement(5)), 1e-9);
        WkbSolution y = Potential("U(log(x))", s_well).AtEnergy(1e4).Solve(1, 1, Math.BitIncrement(Math.Exp(5)), 1, 0);
        Assert.InRange(y.ErrorEstimate, 0, 1e-9);
    }

    [Fact]
    public void An_argument_that_divides_by_zero_is_blamed()
    {
        IWkbPotential squeezed = new WkbModel("U(x/s)").Potential(Named(("s", 0.0)), Named(("U", s_well)));
        WkbException failure =
            Assert.Throws<WkbException>(() => squeezed.BoundState(1, 1, 2, 0, new() { MaxPanels = 99 }));
        Assert.Equal(WkbFailure.NotFinite, failure.Kind);
    }

    [Fact]
    public void A_null_or_ambiguous_function_is_named()
    {
        Assert.Equal("U", Assert.Throws<ArgumentNullException>(() => new Scaled(null!).At(1)).ParamName);
        ArgumentException missing = Assert.Throws<ArgumentException>(() => Potential("U(x)", null!));
        Assert.Equal("functions", missing.ParamName);
        Assert.Contains("'U'", missing.Message, StringComparison.Ordinal);
        Assert.Throws<ArgumentException>(() => new WkbModel("U(x)").Potential(Named(("U", 1.0)), Named(("U", s_well))));
        Assert.Equal(
            "function", Assert.Throws<ArgumentNullException>(() => WkbFunction.FromFunction(null!, 0, 1)).ParamName);
    }

    [Theory]
    [InlineData("V(x)", 0, "'V'")]
    [InlineData("1 + U(i*x)", 6, "function U takes a real")]
    [InlineData("2*U", 2, "Write U(x)")]
    [InlineData("U(x, 1)", 0, "one argument")]
    public void A_misused_function_is_a_mistake_at_its_place(string formula, int position, string words)
    {
        WkbFormulaException mistake = Assert.Throws<WkbFormulaException>(() => Potential(formula, s_well));
        Assert.Equal(position, mistake.Position);
        Assert.Contains(words, mistake.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(new[] { 1.0, -1 }, new[] { 0.0, 1, 2, 3 }, new double[0], 0, "thicknesses")]
    [InlineData(new[] { Infinity }, new[] { 0.0, 1, 2 }, new double[0], 0, "thicknesses")]
    [InlineData(new[] { 1e308, 1e308 }, new[] { 0.0, 1, 2, 3 }, new double[0], 0, "thicknesses")]
    [InlineData(new[] { 1.0 }, new[] { 0.0, 1 }, new double[0], 0, "values")]
    [InlineData(new[] { 1.0 }, new[] { 0, double.NaN, 1 }, new double[0], 0, "values")]
    [InlineData(new[] { 1.0 }, new[] { 0.0, 1, 2 }, new[] { 0.1 }, 0, "roughness")]
    [InlineData(new[] { 1.0 }, new[] { 0.0, 1, 2 }, new[] { 0.1, -0.1 }, 0, "roughness")]
    [InlineData(new[] { 1.0 }, new[] { 0.0, 1, 2 }, new double[0], double.NaN, "start")]
    public void A_bad_stack_names_its_argument(
        double[] thicknesses, double[] values, double[] roughness, double start, string name) => Assert.Equal(
        name,
        Assert.ThrowsAny<ArgumentException>(
            () => WkbFunction.FromLayers(thicknesses, values, roughness, start)).ParamName);

    [Theory]
    [InlineData(new[] { 0.0, 1, 2 }, new[] { 0.0, 1 }, null, "values")]
    [InlineData(new[] { 0.0, 2, 1 }, new[] { 0.0, 1, 2 }, null, "xs")]
    [InlineData(new[] { 0.0, 1, 1 }, new[] { 0.0, 1, 2 }, null, "xs")]
    [InlineData(new double[0], new double[0], null, "xs")]
    [InlineData(new[] { 0.0, 1 }, new[] { 0, Infinity }, null, "values")]
    [InlineData(new[] { 0.0, 1 }, new[] { 0.0, 1 }, -1e-3, "noise")]
    [InlineData(new[] { 0.0, 1 }, new[] { 0.0, 1 }, double.NaN, "noise")]
    public void A_bad_smooth_table_names_its_argument(double[] xs, double[] values, double? noise, string name) =>
        Assert.Equal(
            name, Assert.ThrowsAny<ArgumentException>(() => WkbFunction.FromSmoothTable(xs, values, noise)).ParamName);

    [WkbPotential("2*U(x)")]
    private sealed partial record Scaled(WkbFunction U);
}
