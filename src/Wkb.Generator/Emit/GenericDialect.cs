using Wkb.Generator.Algebra;
using Wkb.Generator.Expansion;

namespace Wkb.Generator.Emit;

/// <summary>Code in the kernel's number type T. A comparison is a field that the choice of a piece has set.</summary>
/// <param name="fields">The kernel's fields.</param>
/// <param name="namesSquares">Whether a square is spelled as one, for code that intervals run. It costs the inliner a level.</param>
internal sealed class GenericDialect(KernelFields fields, bool namesSquares = false) : Dialect
{
    public const string Constraint = "where T : unmanaged, global::Wkb.CompilerServices.IKernelNumber<T>";
    public const string Jet = "global::Wkb.CompilerServices.Jet";

    private readonly Dictionary<Rational, string> constants = [];

    public override string TypeName => "T";

    /// <summary>About how many of the JIT's locals a node uses up when inlined, in units of one multiply-add.</summary>
    public static int Weight(Node node) => node.IsCondition || node.IsLeaf ? 0 : node.Op is >= Op.Pow and <= Op.Logistic and not Op.Sqrt ? 15 : 1;

    public override IReadOnlyList<Node> Operands(Node node) =>
        node.IsComparison ? []
        : Fused(node) is (Node product, Node other)
            ? IsSquare(product) ? [product.A.Computed, other] : [product.A.Computed, product.B.Computed, other]
        : IsSquare(node) ? [node.A.Computed]
        : base.Operands(node);

    public override Code Spell(Node node, IReadOnlyList<Code> operands)
    {
        if (Fused(node) is (Node product, Node other))
        {
            Code Minus(Node operand, Code code) => operand.IsConstant ? Constant(-operand.Value) : code.Negated;
            bool productLast = product == node.B.Computed, subtracts = node.Op == Op.Subtract;
            if (IsSquare(product))
            {
                Code sum = subtracts && !productLast ? Minus(other, operands[1]) : operands[1];
                return new($"T.{(subtracts && productLast ? "Subtract" : "Add")}Square({sum}, {operands[0]})");
            }

            Code first = subtracts && productLast ? Minus(product.A, operands[0]) : operands[0], last = subtracts && !productLast ? Minus(other, operands[2]) : operands[2];
            return new($"T.MultiplyAdd({first}, {operands[1]}, {last})");
        }

        return node.Op switch
        {
            Op.Constant => Constant(node.Value),
            Op.Multiply when IsSquare(node) => new($"T.Square({operands[0]})"),
            Op.ImaginaryUnit => new("T.FromComplex(0, 1)"),
            Op.Input when node.Text == Inputs.Energy => new("T.From(Energy)"),
            Op.Parameter => new(KernelFields.Read(node.Parameter)),
            Op.Less or Op.LessOrEqual => new(fields.Flag(node)),
            Op.Pow when fields.WholeValue(node.B) is string whole => new($"{Jet}.Raise({operands[0]}, {operands[1]}, {whole})"),
            >= Op.Pow and <= Op.Logistic => new($"T.{node.Op}({string.Join(", ", operands)})"),
            _ => base.Spell(node, operands),
        };
    }

    private static (Node Product, Node Other)? Fused(Node node) =>
        !node.MayFuse ? null
        : node.B.Computed.Op == Op.Multiply ? (node.B.Computed, node.A.Computed)
        : node.A.Computed.Op == Op.Multiply ? (node.A.Computed, node.B.Computed)
        : null;

    private bool IsSquare(Node node) => namesSquares && node.Op == Op.Multiply && node.A.Computed == node.B.Computed;

    private Code Constant(Rational value)
    {
        if (!constants.TryGetValue(value, out string? text))
        {
            constants.Add(value, text = Literals.Number(value));
        }

        return new(text);
    }
}
