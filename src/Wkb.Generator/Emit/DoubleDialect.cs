using Wkb.Generator.Algebra;

namespace Wkb.Generator.Emit;

/// <summary>Code in plain double, which decides conditions as C# would.</summary>
/// <param name="fields">The kernel's fields.</param>
/// <param name="inConstructor">Whether conditions on parameters alone are still to be decided.</param>
internal sealed class DoubleDialect(KernelFields fields, bool inConstructor) : Dialect
{
    private const string MathClass = "sys::Math";

    public override string TypeName => "double";

    public override IReadOnlyList<Node> Operands(Node node) => IsDecided(node) ? [] : base.Operands(node);

    public override Code Spell(Node node, IReadOnlyList<Code> operands) => node.Op switch
    {
        Op.Constant => new(Literals.Double(node.Value), node.Value.Sign < 0 ? Precedence.Unary : Precedence.Primary),
        Op.Parameter => new(KernelFields.Value(node.Parameter)),
        _ when IsDecided(node) => new(fields.Outcome(node)),
        Op.Multiply when node.ExactDivisor is Rational divisor =>
            new($"{operands[1].At(Precedence.Product)} / {Literals.Double(divisor)}", Precedence.Product),
        Op.Locate => new(KernelFields.Locate(node, operands[0])),
        Op.Apply => new(KernelFields.Apply("At", node, operands[1].Text, operands[0].Text)),
        Op.Sech => new($"1 / {MathClass}.Cosh({operands[0]})", Precedence.Product),
        Op.Logistic => new($"1 / (1 + {MathClass}.Exp({operands[0].Negated}))", Precedence.Product),
        Op.ExpMinusOne or Op.LogOnePlus or Op.Softplus or Op.Erf or Op.Erfc =>
            new($"wkb::OnDoubles.{node.Op}({operands[0]})"),
        (>= Op.Pow and <= Op.Logistic) or Op.Floor => new($"{MathClass}.{node.Op}({string.Join(", ", operands)})"),
        _ => base.Spell(node, operands),
    };

    private bool IsDecided(Node node) => node.IsDecision && !node.Varies && !inConstructor;
}
