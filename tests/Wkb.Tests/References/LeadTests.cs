using Wkb.Tests.Hunts;

namespace Wkb.Tests.References;

/// <summary>leads.json.</summary>
public class LeadTests
{
    public static TheoryData<string> Names(string group) => PotentialCase.Names(PotentialCase.Leads, group);

    [Theory]
    [MemberData(nameof(Names), "clusters")]
    public void Scattering_by_coupled_wells_is_within_its_limit_and_its_estimate(string name) => Check(name);

    [Theory]
    [MemberData(nameof(Names), "general")]
    public void Scattering_with_a_mass_or_a_weight_is_within_its_limit_and_its_estimate(string name) => Check(name);

    [Theory]
    [MemberData(nameof(Names), "ends")]
    public void Scattering_on_the_whole_line_is_within_its_limit_and_its_estimate(string name) => Check(name);

    private static void Check(string name)
    {
        PotentialCase c = PotentialCase.Leads.Single(c => c.Name == name);
        WkbScatteringState state = Hunt.InTime(options =>
            c.Compile().Scatter(c.Epsilon, c.From, c.To, c.Energy, options));
        double allowed = Math.Min(c.Limit, state.ErrorEstimate);
        Assert.Equal(ReferenceFile.Parse(c.LogTransmission).High, state.LogTransmission, allowed);
        Assert.Equal(Math.Sqrt(ReferenceFile.Parse(c.Reflection).High), Math.Sqrt(state.Reflection), allowed);
    }
}
