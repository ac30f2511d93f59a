using Wkb.Tests.Hunts;
using Wkb.Tests.Support;

namespace Wkb.Tests.References;

/// <summary>starts.json.</summary>
public class StartTests
{
    private static readonly Case[] s_cases = ReferenceFile.Load<Case>("starts");

    public static TheoryData<string> Names => [.. s_cases.Select(c => c.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_solution_from_a_named_start_is_within_its_limit(string name)
    {
        Case c = s_cases.Single(c => c.Name == name);
        IWkbCoefficient coefficient = Compiler.Coefficients([(c.Coefficient, c.Damping, null)])[0];
        WkbStart start = c.Start == "Wave" ? WkbStart.Wave : WkbStart.Regular;
        WkbSolution y = Hunt.InTime(options => coefficient.Solve(c.Epsilon, c.From, c.To, start, options));
        Assert.All(c.Points, point =>
            Assert.InRange(((y.Value(point.X) / ReferenceFile.Parse(point.Value)) - 1).Size, 0, c.Limit));
    }

    private sealed record Case(
        string Name,
        string Start,
        string Coefficient,
        string? Damping,
        double Epsilon,
        double From,
        double To,
        double Limit,
        ReferencePoint[] Points);
}
