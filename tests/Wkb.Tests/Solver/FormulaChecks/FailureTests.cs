using System.Numerics;
using Wkb.Tests.Support;

namespace Wkb.Tests.Solver;

public class FailureTests
{
    private static readonly (string Formula, double Epsilon, double From, double To, string Cause, double X)[]
        s_singular =
    [
        ("1/(x - 0.5)", 1e-3, 0, 1, "not finite", 0.5),
        ("1/x^2", 1e-3, -1, 2, "not finite", 0),
        ("1/x", 1, 0, 1, "not finite", 0),
        ("1 + 1e-30/(x - 0.3)", 1e-3, 0, 1, "not finite", 0.3),
        ("2 + tan(x)", 1e-2, 0, 2, "not finite", Math.PI / 2),
        ("1/(1 - sin(x))", 1e-2, 3, 0, "not finite", Math.PI / 2),
        ("i + 1/(x - 0.25)", 1e-2, 0, 1, "not finite", 0.25),
        ("sqrt(0.7 - x)", 1e-3, 0, 1, "NaN", 0.7),
        ("log(x)", 1e-3, -1, 1, "NaN", -1),
        ("x < 0.4 ? 1 : asin(3*x)", 1e-3, 0, 1, "NaN", 0.4),
    ];

    private static readonly Lazy<IWkbCoefficient[]> s_compiled =
        new(() =>
            Compiler.Coefficients(
                [.. s_singular.Select(s => s.Formula).Append("exp(1000*x)").Select(f =>
                    (f, (string?)null, (IReadOnlyDictionary<string, double>?)null))]));

    public static TheoryData<string> Singular => [.. s_singular.Select(s => s.Formula)];

    private static IWkbCoefficient Airy => InitialValueCase.Named("airy").Compiled;

    [Theory]
    [MemberData(nameof(Singular))]
    public void A_singularity_is_reported_with_its_cause_and_place(string formula)
    {
        int index = Array.FindIndex(s_singular, s => s.Formula == formula);
        (_, double epsilon, double from, double to, string cause, double x) = s_singular[index];
        WkbException failure = Refusal.Of(WkbFailure.NotFinite, () =>
            s_compiled.Value[index].Solve(epsilon, from, to, 1, 0));
        Assert.Contains(cause, failure.Message, StringComparison.Ordinal);
        Assert.Contains("x = ", failure.Message, StringComparison.Ordinal);
        Assert.Equal(x, failure.X, 1e-6);
    }

    [Fact]
    public void An_overflowing_coefficient_is_reported()
    {
        WkbException failure = Refusal.Of(WkbFailure.NotFinite, () => s_compiled.Value[^1].Solve(1e-3, 0, 1, 1, 0));
        Assert.Contains("overflows", failure.Message, StringComparison.Ordinal);
        Assert.Equal(Math.Log(double.MaxValue) / 1000, failure.X, 0.05);
    }

    [Theory]
    [InlineData(0, 1, 2, 1, 0, "epsilon")]
    [InlineData(-1, 1, 2, 1, 0, "epsilon")]
    [InlineData(double.NaN, 1, 2, 1, 0, "epsilon")]
    [InlineData(double.PositiveInfinity, 1, 2, 1, 0, "epsilon")]
    [InlineData(1, double.NaN, 2, 1, 0, "from")]
    [InlineData(1, 1, double.NegativeInfinity, 1, 0, "to")]
    [InlineData(1, 1, 2, double.NaN, 0, "value")]
    [InlineData(1, 1, 2, 1, double.PositiveInfinity, "derivative")]
    public void A_bad_argument_is_named(
        double epsilon, double from, double to, double value, double derivative, string name) =>
        Assert.Equal(name, Assert.ThrowsAny<ArgumentException>(() =>
            Airy.Solve(epsilon, from, to, value, new(0, derivative))).ParamName);

    [Theory]
    [InlineData(0.999)]
    [InlineData(2.001)]
    [InlineData(double.NaN)]
    public void A_point_outside_the_interval_is_refused(double x)
    {
        WkbSolution solution = Airy.Solve(1e-3, 2, 1, 1, 0);
        Assert.All(new Func<double, Complex>[] { solution.Value, solution.Derivative, solution.LogValue }, call =>
            Assert.Equal("x", Assert.ThrowsAny<ArgumentException>(() => call(x)).ParamName));
        Assert.Equal(
            "xs",
            Assert.ThrowsAny<ArgumentException>(() => solution.Evaluate([1.5, 1.6, x, 1.7], new Complex[4])).ParamName);
    }

    [Fact]
    public void A_short_span_is_refused()
    {
        WkbSolution solution = Airy.Solve(1e-3, 1, 2, 1, 0);
        Assert.Equal(
            "values", Assert.Throws<ArgumentException>(() => solution.Evaluate([1, 2], new Complex[1])).ParamName);
        Assert.Equal("derivatives", Assert.Throws<ArgumentException>(() =>
            solution.Evaluate([1, 2], new Complex[2], new Complex[1])).ParamName);
    }

    [Fact]
    public void A_bad_option_is_refused_at_once()
    {
        Assert.All([0, -1, 1, double.NaN], tolerance =>
            Assert.ThrowsAny<ArgumentException>(() => new WkbOptions { Tolerance = tolerance }));
        Assert.ThrowsAny<ArgumentException>(() => new WkbOptions { MaxPanels = 0 });
        Assert.ThrowsAny<ArgumentException>(() => new WkbOptions { MaxDegreeOfParallelism = 0 });
    }

    [Fact]
    public void The_panel_limit_is_reported_with_how_far_the_solve_got()
    {
        WkbException failure = Refusal.Of(WkbFailure.TooMuchWork, () =>
            InitialValueCase.Named("parametric-resonance").Compiled.Solve(
                1e-3, 0, 10, 1, 0, new() { MaxPanels = 100 }));
        Assert.Contains("MaxPanels", failure.Message, StringComparison.Ordinal);
        Assert.InRange(failure.X, 0.01, 1);
    }

    [Theory]
    [InlineData("airy", 1e-18, "rounding")]
    [InlineData("recessive", 1e-6, "swamps")]
    public void A_tolerance_out_of_reach_is_reported_with_its_cause(string name, double tolerance, string cause) =>
        Assert.Contains(cause, Refusal.Of(WkbFailure.ToleranceOutOfReach, () =>
            (InitialValueCase.Named(name) with { Tolerance = tolerance }).Solve()).Message, StringComparison.Ordinal);

    [Fact]
    public void WithInitial_keeps_the_promise_of_a_tolerance()
    {
        WkbSolution growing =
            InitialValueCase.Named("recessive").Compiled.Solve(1e-2, 0, 1, 1, 100, new() { Tolerance = 1e-8 });
        Refusal.Of(WkbFailure.ToleranceOutOfReach, () => growing.WithInitial(1, -100));
    }

    [Fact]
    public void A_cancelled_token_stops_the_solve() =>
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Airy.Solve(1e-3, 1, 2, 1, 0, new() { CancellationToken = new(canceled: true) }));
}
