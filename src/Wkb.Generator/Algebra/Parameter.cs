namespace Wkb.Generator.Algebra;

internal enum ParameterKind
{
    Real,
    DoubleDouble,
    Complex,
    Function,
}

/// <summary>A member of the annotated type, as a formula sees it.</summary>
/// <param name="Name">Its name in the formula.</param>
/// <param name="Kind">What its value is copied as.</param>
/// <param name="Constant">Its value, if the compiler knows it.</param>
/// <param name="Objection">Why a formula cannot use it, if so.</param>
internal sealed record Parameter(string Name, ParameterKind Kind, Rational? Constant = null, string? Objection = null)
{
    /// <summary>Whether it is no member, but the name of the eigenvalue.</summary>
    public bool IsEnergy { get; init; }
}
