using System.Collections.Concurrent;
using System.Text.Json;
using Wkb.Tests.Support;

namespace Wkb.Tests.References;

internal sealed record ReferenceLevel(int Index, string Energy, double Limit);

/// <summary>A record of spectra.json, leads.json or modes.json.</summary>
internal sealed record PotentialCase(
    string Name, string? Group, string Potential, string? Mass, string? Stiffness, string? Weight,
    double Epsilon, double From, double To, JsonElement AtFrom, JsonElement AtTo, double Limit,
    ReferenceLevel[] Levels, double? Threshold, long? Count,
    double Energy, string LogTransmission, string Reflection,
    double[][] Corners, string[][] Energies)
{
    public static readonly PotentialCase[] Spectra = ReferenceFile.Load<PotentialCase>("spectra");
    public static readonly PotentialCase[] Leads = ReferenceFile.Load<PotentialCase>("leads");
    public static readonly PotentialCase[] Modes = ReferenceFile.Load<PotentialCase>("modes");

    private static readonly ConcurrentDictionary<PotentialFormulas, IWkbPotential> s_compiled = new();

    public IWkbPotential Compile() =>
        s_compiled.GetOrAdd(new(Potential, Mass, Stiffness, Weight), formulas => Compiler.Potentials([formulas])[0]);

    public static TheoryData<string> Names(PotentialCase[] cases, string? group = null) =>
        [.. cases.Where(c => group is null || c.Group == group).Select(c => c.Name)];

    /// <summary>The error is within the limit and the estimate, and the estimate within 100 limits.</summary>
    public static void Check(ReferenceLevel level, double energy, double estimate)
    {
        double error = Math.Abs((energy - ReferenceFile.Parse(level.Energy)).High);
        Assert.True(
            error <= level.Limit && error <= estimate && estimate <= 100 * level.Limit,
            $"Level {level.Index} is {level.Energy}, not {energy}: "
            + $"error {error}, estimate {estimate}, limit {level.Limit}.");
    }
}
