namespace Wkb.Generator.Formulas;

/// <summary>The kinds of reason for refusing a formula. Each has its own diagnostic.</summary>
internal enum Fault
{
    Syntax,
    UnknownName,
    BadCall,
    Ambiguous,
    BadCondition,
    Undefined,
    Limit,
    BadMember,
}

/// <summary>The characters of a formula from Start up to, but not including, End.</summary>
internal readonly record struct Extent(int Start, int End)
{
    public Extent To(Extent last) => new(Start, last.End);
}

/// <summary>The first thing wrong with a formula. The message gives the cause and the fix.</summary>
internal sealed class FormulaException(Fault fault, Extent extent, string message) : Exception(message)
{
    public Fault Fault { get; } = fault;

    public Extent Extent { get; } = extent;
}
