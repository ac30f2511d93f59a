using Wkb.Generator.Algebra;

namespace Wkb.Generator.Expansion;

/// <summary>A sum or a difference that is computed in one operation with the product among its operands.</summary>
/// <param name="Product">The product.</param>
/// <param name="Other">The other operand.</param>
/// <param name="NegatesProduct">Whether it is other − product.</param>
/// <param name="NegatesOther">Whether it is product − other.</param>
internal readonly record struct Fusion(Node Product, Node Other, bool NegatesProduct, bool NegatesOther)
{
    public static Fusion? Of(Node node) =>
        !node.MayFuse ? null
        : node.B.Computed.Op == Op.Multiply ? new(node.B.Computed, node.A.Computed, node.Op == Op.Subtract, false)
        : node.A.Computed.Op == Op.Multiply ? new(node.A.Computed, node.B.Computed, false, node.Op == Op.Subtract)
        : null;

    /// <summary>
    /// The nodes whose values a node is computed from, in a kernel's number type. A decision is already made.
    /// </summary>
    public static IReadOnlyList<Node> Operands(Node node) =>
        node.IsDecision ? []
        : node.Op == Op.Apply ? [node.A.Computed]
        : Of(node) is Fusion fusion ? [fusion.Product.A.Computed, fusion.Product.B.Computed, fusion.Other]
        : node.ComputedOperands;
}
