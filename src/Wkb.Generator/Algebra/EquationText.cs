namespace Wkb.Generator.Algebra;

/// <summary>What a formula stands for. Each but the first has the name of the attribute's argument.</summary>
internal enum Role
{
    Formula,
    Damping,
    Mass,
    Stiffness,
    Weight,
}

/// <summary>The formulas of one equation, as they were written.</summary>
internal sealed record EquationText(
    string Formula,
    string Variable = "x",
    string? Damping = null,
    string? Mass = null,
    string? Stiffness = null,
    string? Weight = null)
{
    public const string MassAndStiffness = "Mass and Stiffness both give p, since p = 1/Mass. Keep one of them.";

    public const string BadVariable =
        "The variable '{0}' is not a name. Set Variable to one identifier, such as \"t\".";

    public const string BadEnergy =
        "The energy '{0}' is not a name of its own. Set Energy to one identifier other than the variable, such "
        + "as \"E\".";

    public const string LoneE =
        "This e is read as Euler's number, 2.718. "
        + "If it is the charge, declare 'e' or write its value; if not, write exp(1).";

    /// <summary>The name of the eigenvalue in a potential's formulas, if it has one.</summary>
    public string? Energy { get; init; }

    /// <summary>Whether a generated kernel is to have the derivatives by its parameters.</summary>
    public bool IsDifferentiable { get; init; }

    /// <summary>The formulas that are given.</summary>
    public IEnumerable<(Role Role, string Text)> All => new[] { Formula, Damping, Mass, Stiffness, Weight }
        .Select((text, index) => (Role: (Role)index, Text: text!))
        .Where(entry => entry.Text is not null);

    public string this[Role role] => All.First(entry => entry.Role == role).Text;
}
