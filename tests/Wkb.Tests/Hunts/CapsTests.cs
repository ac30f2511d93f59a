namespace Wkb.Tests.Hunts;

public class CapsTests
{
    [Fact]
    public void A_hunt_that_compares_its_results_passes() =>
        Assert.Empty(new Caps().Exceeded(Attempts(draw => draw.Relative("y", 0, 1e-12, ""))));

    [Fact]
    public void A_hunt_whose_estimates_claim_no_digit_fails() =>
        Assert.Single(new Caps().Exceeded(Attempts(draw => draw.Relative("y", 0, draw.Seed % 5 == 0 ? 1 : 1e-12, ""))));

    [Fact]
    public void A_hunt_whose_oracle_gives_nothing_fails() => Assert.Single(new Caps().Exceeded(Attempts(_ => { })));

    [Fact]
    public void A_hunt_whose_problems_are_all_refused_fails_under_any_cap() => Assert.Single(
        new Caps(Refused: 1).Exceeded(Attempts(draw => draw.Refuse(new(WkbFailure.NoLimit, $"No limit.", 0)))));

    private static Attempt[] Attempts(Action<Attempt> problem)
    {
        Attempt[] attempts = [.. Enumerable.Range(0, 100).Select(seed => new Attempt(seed))];
        Array.ForEach(attempts, problem);
        return attempts;
    }
}
