using Wkb.Generator.Algebra;
using Wkb.Generator.Expansion;

namespace Wkb.Generator.Emit;

/// <summary>
/// Code in the kernel's number type T. A comparison or a floor is a field that the choice of a piece has set.
/// </summary>
/// <param name="fields">The kernel's fields.</param>
/// <param name="namesSquares">
/// Whether a square is spelled as one, for code that intervals run. It costs the inliner a level.
/// </param>
internal class GenericDialect(KernelFields fields, bool namesSquares = false) : Dialect
{
    public const string Constraint = "where T : unmanaged, wkb::IKernelNumber<T>";
    public const string Jet = "wkb::Jet";
    public const string Inline = "[jit::MethodImpl(jit::MethodImplOptions.AggressiveInlining)]";
    public const string Separate = "[jit::MethodImpl(jit::MethodImplOptions.NoInlining)]";

    private readonly Dictionary<Rational, string> constants = [];

    public override string TypeName => "T";

    /// <summary>About how many of the JIT's locals a node uses up when inlined, in units of one multiply-add.</summary>
    public static int Weight(Node node) =>
        node.IsCondition || node.IsLeaf ? 0 : node.Op is >= Op.Pow and <= Op.Logistic and not Op.Sqrt ? 15 : 1;

    public override IReadOnlyList<Node> Operands(Node node) =>
        IsSquare(Fusion.Of(node)?.Product ?? node) ? [.. Fusion.Operands(node).Skip(1)] : Fusion.Operands(node);

    public override Code Spell(Node node, IReadOnlyList<Code> operands)
    {
        if (Fusion.Of(node) is Fusion fusion)
        {
            Code Signed(bool negates, Node operand, Code code) =>
                !negates ? code : operand.IsConstant ? Constant(-operand.Value) : code.Negated;
            Code other = Signed(fusion.NegatesOther, fusion.Other, operands[operands.Count - 1]);
            return new(IsSquare(fusion.Product)
                ? $"T.{(fusion.NegatesProduct ? "Subtract" : "Add")}Square({other}, {operands[0]})"
                : $"T.MultiplyAdd({Signed(fusion.NegatesProduct, fusion.Product.A, operands[0])}, {operands[1]}, "
                    + $"{other})");
        }

        return node.Op switch
        {
            Op.Constant => Constant(node.Value),
            Op.Multiply when IsSquare(node) => new($"T.Square({operands[0]})"),
            Op.ImaginaryUnit => new("T.FromComplex(0, 1)"),
            Op.Input when node.Text == Inputs.Energy => new("T.From(Energy)"),
            Op.Parameter => new(KernelFields.Read(node.Parameter)),
            Op.Less or Op.LessOrEqual => new(fields.Outcome(node)),
            Op.Floor => new($"T.From({fields.Outcome(node)})"),
            Op.Apply => new(KernelFields.Apply("At", node, fields.Outcome(node.B), operands[0].Text)),
            Op.Pow when fields.WholeValue(node.B) is string whole =>
                new($"{Jet}.Raise({operands[0]}, {operands[1]}, {whole})"),
            >= Op.Pow and <= Op.Logistic => new($"T.{node.Op}({string.Join(", ", operands)})"),
            _ => base.Spell(node, operands),
        };
    }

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
