using System.Globalization;
using System.Reflection;
using System.Text.Json;
using Wkb.Tests.Support;

namespace Wkb.Tests.Quantum;

public class QuantumReferenceTests
{
    private static readonly Case[] s_scattering = Load("scattering"), s_densities = Load("densities");
    private static readonly Case[] s_levels = Load("levels");
    private static readonly Case[] s_distinct =
        [.. s_scattering.Concat(s_densities).Concat(s_levels).DistinctBy(c => c.Potential)];

    private static readonly Lazy<Assembly> s_compiled = new(() =>
        Compiler.Build(string.Concat(s_distinct.Select((c, i) =>
            $"[Wkb.WkbPotential(\"{c.Potential}\")] public partial record "
            + $"V{i}({string.Join(", ", c.Parameters?.Keys.Select(name => $"double {name}") ?? [])});\n"))));

    public static TheoryData<string> Scatterings => [.. s_scattering.Select(c => c.Name)];

    public static TheoryData<string> Densities => [.. s_densities.Select(c => c.Name)];

    public static TheoryData<string> Levels => [.. s_levels.Select(c => c.Name)];

    [Theory]
    [MemberData(nameof(Scatterings))]
    public void Scattering_is_within_its_limit_and_its_estimate(string name)
    {
        Case c = s_scattering.Single(c => c.Name == name);
        WkbScatteringState state = Compile(c).Scatter(c.Epsilon, c.From, c.To, c.Energy.GetDouble());
        double allowed = Math.Min(c.Limit, state.ErrorEstimate);
        Assert.Equal(
            c.LogTransmission is null ? double.NegativeInfinity : Parse(c.LogTransmission),
            state.LogTransmission,
            allowed);
        Assert.Equal(Math.Sqrt(Parse(c.Reflection)), Math.Sqrt(state.Reflection), allowed);
        Assert.InRange(state.ErrorEstimate, 0, 10 * c.Limit);
    }

    [Theory]
    [MemberData(nameof(Densities))]
    public void Densities_are_within_their_limit_and_their_estimate(string name)
    {
        Case c = s_densities.Single(c => c.Name == name);
        WkbDensities found = Compile(c).Densities(c.Epsilon, c.From, c.To, e =>
            Math.Log(1 + Math.Exp((c.FermiLevel - e) / c.ThermalEnergy)), c.MaxEnergy, c.X);
        Assert.InRange(found.ErrorEstimate, 0, c.Limit);
        Assert.Equal(1, found.Current / c.Current, found.ErrorEstimate);
        Assert.Equal(c.Density.Length, found.Charge.Count);
        Assert.All(c.Density.Zip(found.Charge), pair => Assert.Equal(1, pair.Second / pair.First, found.ErrorEstimate));
    }

    [Theory]
    [MemberData(nameof(Levels))]
    public void A_level_is_within_its_limit_and_its_estimate(string name)
    {
        Case c = s_levels.Single(c => c.Name == name);
        foreach ((double from, double to) in new[] { (c.From, c.To), (c.To, c.From) })
        {
            WkbBoundState state = Compile(c).BoundState(c.Epsilon, from, to, c.Index);
            Assert.InRange(state.ErrorEstimate, 0, c.Limit);
            Assert.Equal(Parse(c.Energy.GetString()!), state.Energy, state.ErrorEstimate);
        }
    }

    private static Case[] Load(string name) =>
        JsonSerializer.Deserialize<Case[]>(
            File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "reference", $"{name}.json")),
            JsonSerializerOptions.Web)!;

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static IWkbPotential Compile(Case c) => (IWkbPotential)Activator.CreateInstance(
        s_compiled.Value.GetType($"V{Array.FindIndex(s_distinct, other => other.Potential == c.Potential)}")!,
        c.Parameters?.Values.Cast<object>().ToArray())!;

    /// <summary>
    /// A record of any of the three files. The energy is a number where it is given, and a string where it is the
    /// answer.
    /// </summary>
    private sealed record Case(
        string Name,
        string Potential,
        Dictionary<string, double>? Parameters,
        double Epsilon,
        double From,
        double To,
        double Limit,
        JsonElement Energy,
        string? LogTransmission,
        string Reflection,
        int Index,
        double MaxEnergy,
        double FermiLevel,
        double ThermalEnergy,
        double[] X,
        double[] Density,
        double Current);
}
