using Wkb.Generator.Algebra;

namespace Wkb.Generator.Emit;

/// <summary>How tightly a piece of C# binds.</summary>
internal enum Precedence
{
    Conditional,
    Or,
    And,
    Relation,
    Sum,
    Product,
    Unary,
    Primary,
}

/// <summary>A C# expression.</summary>
internal readonly record struct Code(string Text, Precedence Precedence = Precedence.Primary)
{
    public Code Negated => new("-" + At(Precedence.Primary), Precedence.Unary);

    /// <summary>The text, in parentheses if it binds less tightly than its place needs.</summary>
    public string At(Precedence place) => Precedence < place ? $"({Text})" : Text;

    public override string ToString() => Text;
}

/// <summary>The C# for one node, in one kind of number. This base has what all kinds spell alike.</summary>
internal abstract class Dialect
{
    public abstract string TypeName { get; }

    /// <summary>The nodes whose values the node's code uses.</summary>
    public virtual IReadOnlyList<Node> Operands(Node node) => node.ComputedOperands;

    /// <summary>The node's code, given that of its <see cref="Operands"/>.</summary>
    public virtual Code Spell(Node node, IReadOnlyList<Code> operands)
    {
        // Floating-point operators do not associate, so a right operand of the same rank keeps its parentheses.
        Code Binary(string symbol, Precedence rank) =>
            new($"{operands[0].At(rank)} {symbol} {operands[1].At(rank + 1)}", rank);

        return node.Op switch
        {
            Op.Variable => new("x"),
            Op.Input => new(node.Text),
            Op.Test => new(node.Text, Precedence.Relation),
            Op.True => new("true"),
            Op.Add => Binary("+", Precedence.Sum),
            Op.Subtract => Binary("-", Precedence.Sum),
            Op.Multiply => Binary("*", Precedence.Product),
            Op.Divide => Binary("/", Precedence.Product),
            Op.Negate => operands[0].Negated,
            Op.Less => Binary("<", Precedence.Relation),
            Op.LessOrEqual => Binary("<=", Precedence.Relation),
            Op.And => Binary("&&", Precedence.And),
            Op.Or => Binary("||", Precedence.Or),
            Op.Not => new("!" + operands[0].At(Precedence.Primary), Precedence.Unary),
            Op.Select => new(
                $"{operands[2].At(Precedence.Or)} ? {operands[0].At(Precedence.Or)} : {operands[1]}",
                Precedence.Conditional),
            _ => throw new InvalidOperationException($"{node.Op} has no spelling in {TypeName}."),
        };
    }
}
