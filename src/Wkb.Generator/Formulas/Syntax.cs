using System.Numerics;

namespace Wkb.Generator.Formulas;

/// <summary>
/// A formula as written. Chains of operators are lists, so that a tree is only as deep as its nesting.
/// </summary>
internal abstract record Syntax(Extent Extent)
{
    /// <summary>Digits·10^Exponent.</summary>
    public sealed record Number(Extent Extent, BigInteger Digits, int Exponent) : Syntax(Extent);

    /// <summary>The variable, a member of the type, or a defined name.</summary>
    public sealed record Name(Extent Extent, string Text) : Syntax(Extent);

    public sealed record Constant(Extent Extent, NamedConstant Value) : Syntax(Extent);

    public sealed record Negation(Extent Extent, Syntax Operand) : Syntax(Extent);

    public sealed record Sum(Extent Extent, Syntax First, IReadOnlyList<Link> Rest) : Syntax(Extent);

    public sealed record Product(Extent Extent, Syntax First, IReadOnlyList<Link> Rest) : Syntax(Extent);

    public sealed record Power(Extent Extent, Syntax Base, Syntax Exponent) : Syntax(Extent);

    public sealed record Call(Extent Extent, Function Function, IReadOnlyList<Syntax> Arguments) : Syntax(Extent);

    /// <summary>A call of a member that is a WkbFunction.</summary>
    public sealed record MemberCall(Extent Extent, string Member, Syntax Argument) : Syntax(Extent);

    /// <summary>The value of the first case whose condition holds.</summary>
    public sealed record Choice(
        Extent Extent, IReadOnlyList<(Syntax Condition, Syntax Value)> Cases, Syntax Otherwise) : Syntax(Extent);

    /// <summary>One comparison, or a chain such as 0 &lt; x &lt; 1.</summary>
    public sealed record Comparison(Extent Extent, Syntax First, IReadOnlyList<Link> Rest) : Syntax(Extent);

    /// <summary>Conditions that are all joined by "and", or all by "or".</summary>
    public sealed record Junction(Extent Extent, Syntax First, IReadOnlyList<Link> Rest) : Syntax(Extent);

    /// <summary>A whole formula that begins with definitions. Each may use those before it.</summary>
    public sealed record Definitions(
        Extent Extent, IReadOnlyList<(string Name, Syntax Value)> Values, Syntax Result) : Syntax(Extent);

    /// <summary>An operator, and the operand after it.</summary>
    public sealed record Link(Token Operator, Syntax Operand);
}
