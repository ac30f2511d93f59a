using Wkb.Tests.Support;

namespace Wkb.Tests.Solver;

public class ReferenceTests
{
    public static TheoryData<string> WellConditioned =>
        [.. InitialValueCase.All.Where(c => c.Group != "ill-conditioned").Select(c => c.Name)];

    [Theory]
    [MemberData(nameof(WellConditioned))]
    public void A_reference_case_is_within_its_limit_and_its_estimate(string name)
    {
        var reference = InitialValueCase.Named(name);
        WkbSolution solution = reference.Solve();
        double error = reference.ErrorOf(solution);

        Assert.InRange(error, 0, reference.Limit);
        Assert.InRange(solution.ErrorEstimate, error, reference.Tolerance ?? (100 * reference.Limit));
    }

    [Fact]
    public void An_ill_conditioned_case_has_an_estimate_that_admits_it()
    {
        Assert.All(InitialValueCase.All.Where(c => c.Group == "ill-conditioned").DefaultIfEmpty(), reference =>
        {
            WkbSolution solution = reference!.Solve();
            Assert.InRange(solution.ErrorEstimate, Math.Min(reference.ErrorOf(solution), 0.1), double.MaxValue);
        });
    }

    [Theory]
    [InlineData("steep-step")]
    [InlineData("narrow-bump")]
    public void A_hidden_feature_takes_at_most_500_panels(string name) =>
        Assert.InRange(InitialValueCase.Named(name).Solve().Panels.Count, 3, 500);

    [Theory]
    [InlineData("airy")]
    [InlineData("exp-1e-4")]
    [InlineData("constant")]
    public void A_smooth_fast_case_takes_one_panel(string name) =>
        Assert.Equal(WkbMethod.Wkb, Assert.Single(InitialValueCase.Named(name).Solve().Panels).Method);
}
