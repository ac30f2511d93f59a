using Wkb.Generator.Algebra;

namespace Wkb.Generator.Expansion;

/// <summary>
/// A node times a constant that has not been multiplied in. Every Taylor coefficient of exp(5x) is then the same
/// node, and costs nothing.
/// </summary>
internal readonly record struct ScaledNode(Rational Factor, Node Node)
{
    /// <summary>
    /// Above 12!·2¹⁹, so that factorials stay outside; but a node never strays far from its true size.
    /// </summary>
    private const int MostMagnitude = 48;

    /// <summary>
    /// From this many products on, a sum is cheaper with the constants in the operands, which sums share.
    /// </summary>
    private const int LongSum = 4;

    public bool IsZero => Factor.IsZero;

    public static ScaledNode Of(Graph graph, Node node) =>
        node.IsConstant ? new(node.Value, graph.One) : node.Op == Op.Negate ? new(-1, node.A) : new(1, node);

    /// <summary>
    /// Σ weight·a·b, with like terms collected. The newest nodes come last, so that a recurrence waits for one
    /// operation and not for the whole sum.
    /// </summary>
    public static ScaledNode Dot(Graph graph, IEnumerable<(Rational Weight, ScaledNode A, ScaledNode B)> products)
    {
        List<(Rational Weight, ScaledNode A, ScaledNode B)> terms =
            [.. products.Where(term => !term.Weight.IsZero && !term.A.IsZero && !term.B.IsZero)];
        var groups = terms
            .GroupBy(term => (Math.Min(term.A.Node.Id, term.B.Node.Id), Math.Max(term.A.Node.Id, term.B.Node.Id)))
            .OrderBy(group => group.Key.Item2)
            .ToList();
        bool isLong =
            groups.Count(group => group.First().A.Node != graph.One && group.First().B.Node != graph.One) >= LongSum;
        List<ScaledNode> parts = [];
        foreach (var group in groups)
        {
            Rational total = group
                .Aggregate(Rational.Zero, (sum, term) => sum + (term.Weight * term.A.Factor * term.B.Factor))
                .Shortened();
            (_, ScaledNode a, ScaledNode b) = group.First();
            if (!total.IsZero)
            {
                parts.Add(isLong
                    ? Of(graph, graph.Multiply(graph.Multiply(total / b.Factor, a.Node), b.ToNode(graph)))
                    : Of(graph, graph.Multiply(a.Node, b.Node)).Times(total));
            }
        }

        return Sum(graph, parts, isLong);
    }

    public ScaledNode Times(Rational factor) => new((Factor * factor).Shortened(), Node);

    public ScaledNode Times(Graph graph, ScaledNode other) => Dot(graph, [(1, this, other)]);

    /// <summary>The same number, with the constant multiplied in if it is beyond 2^±magnitude.</summary>
    public ScaledNode Within(Graph graph, int magnitude) =>
        Node == graph.One || Math.Abs(Factor.Magnitude) <= magnitude ? this : Of(graph, ToNode(graph));

    public Node ToNode(Graph graph) => IsZero ? graph.Zero : graph.Multiply(Factor, Node);

    private static ScaledNode Sum(Graph graph, List<ScaledNode> parts, bool isLong)
    {
        if (parts.Count <= 1)
        {
            return parts.Count == 0 ? Of(graph, graph.Zero) : parts[0].Within(graph, MostMagnitude);
        }

        // The first factor stays outside, which saves its multiplication.
        Rational outside = isLong || Math.Abs(parts[0].Factor.Magnitude) > MostMagnitude ? 1 : parts[0].Factor;
        Node sum = parts.Aggregate(
            graph.Zero, (total, part) => graph.Add(total, part.Times(1 / outside).ToNode(graph), fuse: true));
        return Of(graph, sum).Times(outside);
    }
}
