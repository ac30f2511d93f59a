using Wkb.Tests.Hunts;

namespace Wkb.Tests.References;

/// <summary>The records of spectra.json that have a wall at each end.</summary>
public class LevelTests
{
    public static TheoryData<string> Names(string group) => PotentialCase.Names(PotentialCase.Spectra, group);

    [Theory]
    [MemberData(nameof(Names), "clusters")]
    public void Levels_in_a_cluster_are_within_their_limits_and_their_estimates(string name) => Check(name);

    [Theory]
    [MemberData(nameof(Names), "general")]
    public void Levels_with_a_mass_or_a_weight_are_within_their_limits_and_their_estimates(string name) => Check(name);

    private static void Check(string name)
    {
        PotentialCase c = PotentialCase.Spectra.Single(c => c.Name == name);
        Assert.All([(c.From, c.To), (c.To, c.From)], ends => Assert.All(c.Levels, level =>
        {
            WkbBoundState state = Hunt.InTime(options =>
                c.Compile().BoundState(c.Epsilon, ends.Item1, ends.Item2, level.Index, options));
            PotentialCase.Check(level, state.Energy, state.ErrorEstimate);
        }));
    }
}
