using Wkb.Generator.Algebra;

namespace Wkb.Generator.Declarations;

/// <summary>
/// All that decides one generated file. It holds no symbol, syntax or position, so an edit elsewhere leaves it
/// equal, and the expansion does not run again.
/// </summary>
/// <param name="Type">The annotated type.</param>
/// <param name="IsPotential">Whether the formula is V(x) rather than a(x).</param>
/// <param name="Formulas">
/// What the attribute says, or null where something was refused and only stand-ins are wanted.
/// </param>
/// <param name="Members">The members that the generated code reads.</param>
/// <param name="Taken">Names that the type already uses, and that must not be declared again.</param>
internal sealed record Request(
    TypeShape Type,
    bool IsPotential,
    EquationText? Formulas,
    EquatableList<Member> Members,
    EquatableList<string> Taken);

/// <summary>A member that a formula can name.</summary>
/// <param name="Parameter">What the formula sees.</param>
/// <param name="Access">The C# that reads it, inside the type.</param>
/// <param name="Field">The declaration of a field that <paramref name="Access"/> needs, if any.</param>
internal sealed record Member(Parameter Parameter, string Access, string? Field = null);

/// <summary>A name that generated code declares. A method has parameter types, and may be overloaded.</summary>
internal sealed record Reservation(string Name, int Arity = 0, IReadOnlyList<string>? ParameterTypes = null)
{
    /// <summary>
    /// Whether the member is left out without an error if its name is taken, as any that a release adds must be.
    /// </summary>
    public bool Yields { get; init; }

    /// <summary>
    /// What stands for it among a request's taken names. An overload that yields has a key of its own.
    /// </summary>
    public string Key => Yields && ParameterTypes is not null ? $"{Name}({string.Join(", ", ParameterTypes)})" : Name;
}
