namespace Wkb.Tool.Plots;

/// <summary>What a picture is of, and what its axes are called.</summary>
/// <param name="Title">The problem.</param>
/// <param name="Variable">The label of x, with its unit if a table gives one.</param>
internal sealed record Caption(string Title, string Variable)
{
    /// <summary>What V is called.</summary>
    public string Potential { get; init; } = "V";

    public string? EnergyUnit { get; init; }

    /// <summary>The label of an axis of energies.</summary>
    public string Energy => Label("energy", EnergyUnit);

    public static string Label(string name, string? unit) => unit is null ? name : $"{name} ({unit})";
}
