using Wkb.Generator.Algebra;

namespace Wkb.Generator.Emit;

/// <summary>Code in plain double, which decides conditions as C# would.</summary>
/// <param name="fields">The kernel's fields.</param>
/// <param name="inConstructor">Whether conditions on parameters alone are still to be decided.</param>
internal sealed class DoubleDialect(KernelFields fields, bool inConstructor) : Dialect
{
    private const string MathClass = "global::System.Math";

    public override string TypeName => "double";

    public override IReadOnlyList<Node> Operands(Node node) => IsDecided(node) ? [] : base.Operands(node);

    public override Code Spell(Node node, IReadOnlyList<Code> operands) => node.Op switch
    {
        Op.Constant => new(Literals.Double(node.Value), node.Value.Sign < 0 ? Precedence.Unary : Precedence.Primary),
        Op.Parameter => new(KernelFields.Value(node.Parameter)),
        _ when IsDecided(node) => new(fields.Flag(node)),

        // x/49 is 1 at x = 49, but x·(1/49) is not.
        Op.Multiply when node.A.IsConstant && !node.A.Value.IsDouble && (1 / node.A.Value).IsDouble =>
            new($"{operands[1].At(Precedence.Product)} / {Literals.Double(1 / node.A.Value)}", Precedence.Product),
        Op.Sech => new($"1 / {MathClass}.Cosh({operands[0]})", Precedence.Product),
        Op.Logistic => new($"1 / (1 + {MathClass}.Exp({operands[0].Negated}))", Precedence.Product),
        Op.ExpMinusOne or Op.LogOnePlus or Op.Softplus or Op.Erf or Op.Erfc =>
            new($"global::Wkb.CompilerServices.OnDoubles.{node.Op}({operands[0]})"),
        >= Op.Pow and <= Op.Logistic => new($"{MathClass}.{node.Op}({string.Join(", ", operands)})"),
        _ => base.Spell(node, operands),
    };

    private bool IsDecided(Node node) => node.IsComparison && !node.Varies && !inConstructor;
}
