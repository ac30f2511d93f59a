using System.Numerics;
using static Wkb.WkbFormula;

namespace Wkb.Tests.Solver;

/// <summary>Conditions that compare two shifts of one formula, which rounding makes equal near 0 and far out.</summary>
public partial class LikeFormulaTests
{
    private const double Infinity = double.PositiveInfinity;

    [Theory]
    [InlineData("min((x - c)^2, (x + c)^2)", "(abs(x) - c)^2")]
    [InlineData("min(c*(x - c)^4, c*(x + c)^4)", "c*(abs(x) - c)^4")]
    [InlineData("min(-sech(x - c), -sech(x + c))", "-sech(abs(x) - c)")]
    [InlineData("min((x - c)^2, (x + 1)^2 + 0.5)", "x < (c^2 - 1.5)/(2 + 2*c) ? (x + 1)^2 + 0.5 : (x - c)^2")]
    [InlineData("x^2 + (tanh(x + c) < tanh(c) ? 0 : c)", "x^2 + (x < 0 ? 0 : c)")]
    [InlineData("min((x - c)^2, (x + c)^2, x^2 + 1/8)", "abs(x) < (c^2 - 1/8)/(2*c) ? x^2 + 1/8 : (abs(x) - c)^2")]
    [InlineData("min(5*tanh(x - c)^2, 5*tanh(x + 2)^2)", "x < (c - 2)/2 ? 5*tanh(x + 2)^2 : 5*tanh(x - c)^2")]
    [InlineData("min(5 - 5*exp(-(x - c)^2), 5 - 5*exp(-(x + c)^2))", "5 - 5*exp(-(abs(x) - c)^2)")]
    [InlineData("min(-5*exp(-(x - c)^2), -5*exp(-(x + c)^2))", "-5*exp(-(abs(x) - c)^2)")]
    [InlineData("min(1 - 4*c*exp(-x^2), 1)", "1 - 4*c*exp(-x^2)")]
    public void A_level_does_not_depend_on_how_its_break_is_written(string formula, string plain)
    {
        Dictionary<string, double> values = new() { ["c"] = 0.7 };
        foreach (double end in (double[])[5, 100, Infinity])
        {
            WkbBoundState found = Potential(formula, values).BoundState(1, -end, end, 0);
            WkbBoundState right = Potential(plain, values).BoundState(1, -end, end, 0);
            Assert.Equal(right.Energy, found.Energy, found.ErrorEstimate + right.ErrorEstimate);
            Assert.All((double[])[-3, 3], x => Assert.Equal(1, found.Value(x) / right.Value(x), 1e-9));
            double[] slopes = [0, 0];
            double error = found.Gradient(["c"], slopes) + right.Gradient(["c"], slopes.AsSpan(1));
            Assert.Equal(slopes[1], slopes[0], error);
        }
    }

    [Theory]
    [InlineData("min(abs(x - c), abs(x + c)) < 1 ? -2 : 0", "abs(abs(x) - c) < 1 ? -2 : 0")]
    [InlineData("min(-5/(1 + (x - c)^2), -5/(1 + (x + c)^2))", "-5/(1 + (abs(x) - c)^2)")]
    [InlineData("min(-5/sqrt(1 + (x - c)^2), -5/sqrt(1 + (x + c)^2))", "-5/sqrt(1 + (abs(x) - c)^2)")]
    [InlineData("-5*exp(-min((x - c)^2, (x + c)^2))", "-5*exp(-(abs(x) - c)^2)")]
    [InlineData("min(5*tanh(x - c)^2, 5*tanh(x + c)^2) - 5", "-5*sech(abs(x) - c)^2")]
    public void A_lead_keeps_its_branch_where_the_two_are_tied(string formula, string plain)
    {
        Dictionary<string, double> values = new() { ["c"] = 1.3 };
        WkbScatteringState found = Potential(formula, values).Scatter(1, -Infinity, Infinity, 1);
        WkbScatteringState right = Potential(plain, values).Scatter(1, -Infinity, Infinity, 1);
        double error = found.ErrorEstimate + right.ErrorEstimate;
        Assert.InRange(error, 0, 1e-10);
        Assert.InRange((found.Value(1) / right.Value(1) - 1).Magnitude, 0, error);

        Complex[] slopes = [0, 0];
        error = found.Gradient(["c"], slopes, default) + right.Gradient(["c"], slopes.AsSpan(1), default);
        Assert.InRange(error, 0, 1e-6);
        Assert.InRange((slopes[0] - slopes[1]).Magnitude, 0, error);
    }

    [Fact]
    public void Two_parabolas_far_from_0_keep_their_break()
    {
        WkbBoundState far = new Pair(1e9, 1e9 + 2).BoundState(1, 1e9 - 8, 1e9 + 10, 1);
        WkbBoundState right = Potential("(abs(x) - 1)^2").BoundState(1, -9, 9, 1);
        Assert.Equal(right.Energy, far.Energy, far.ErrorEstimate + right.ErrorEstimate);
        Assert.InRange(far.ErrorEstimate, 0, 1e-5);
    }

    [WkbPotential("min((x - A)^2, (x - B)^2)")]
    private sealed partial record Pair(double A, double B);
}
