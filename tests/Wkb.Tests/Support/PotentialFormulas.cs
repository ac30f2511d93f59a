namespace Wkb.Tests.Support;

/// <summary>The formulas of −ε²(pψ')' + Vψ = Ewψ, as <c>[WkbPotential]</c> takes them.</summary>
internal sealed record PotentialFormulas(
    string Potential, string? Mass = null, string? Stiffness = null, string? Weight = null)
{
    public string Attribute =>
        $"Wkb.WkbPotential(\"{Potential}\"{Named("Mass", Mass)}{Named("Stiffness", Stiffness)}{Named("Weight", Weight)})";

    private static string Named(string name, string? formula) => formula is null ? "" : $", {name} = \"{formula}\"";
}
