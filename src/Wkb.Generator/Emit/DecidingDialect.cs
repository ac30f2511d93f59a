using Wkb.Generator.Algebra;

namespace Wkb.Generator.Emit;

/// <summary>
/// Code in the kernel's number type T that makes the decisions on x itself, with all the digits of T.
/// </summary>
internal sealed class DecidingDialect(KernelFields fields) : GenericDialect(fields)
{
    /// <summary>A whole number that is held in a T, as a double.</summary>
    public static string Whole(Code number) => $"wkb::Deciding.Floor({number})";

    public override IReadOnlyList<Node> Operands(Node node) =>
        IsOpen(node) ? node.ComputedOperands : base.Operands(node);

    public override Code Spell(Node node, IReadOnlyList<Code> operands) =>
        !IsOpen(node) ? base.Spell(node, operands) : new(node.Op switch
        {
            Op.Floor => $"T.From({Whole(operands[0])})",
            Op.Locate => $"T.From({KernelFields.Locate(node, operands[0])})",
            Op.Apply => KernelFields.Apply("At", node, Whole(operands[1]), operands[0].Text),
            _ => $"wkb::Deciding.{node.Op}({operands[0]}, {operands[1]})",
        });

    private static bool IsOpen(Node node) => node.Varies && (node.IsDecision || node.Op == Op.Apply);
}
