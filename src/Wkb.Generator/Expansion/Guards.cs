using Wkb.Generator.Algebra;

namespace Wkb.Generator.Expansion;

/// <summary>
/// For each node, a condition that holds wherever its value is needed. Each node is then written once, under its
/// guard, so n switches cost O(n) code where a body per piece would cost 2ⁿ.
/// </summary>
internal sealed class Guards
{
    private readonly Dictionary<Node, Node> guards = [];
    private readonly Graph graph;
    private readonly bool exact;

    /// <param name="graph">Receives the conditions.</param>
    /// <param name="roots">The nodes that are always needed.</param>
    /// <param name="operands">What a node needs.</param>
    /// <param name="exact">
    /// Whether a guard must also fail wherever the node is not needed. Otherwise it is kept short.
    /// </param>
    /// <param name="order">Every node, after those it needs, where the order of ids is not that.</param>
    public Guards(
        Graph graph,
        IReadOnlyList<Node> roots,
        Func<Node, IReadOnlyList<Node>> operands,
        bool exact = false,
        List<Node>? order = null)
    {
        (this.graph, this.exact) = (graph, exact);
        foreach (Node root in roots)
        {
            guards[root] = graph.True;
        }

        foreach (Node node in Enumerable.Reverse(order ?? Node.Reach(roots, operands)))
        {
            IReadOnlyList<Node> needs = operands(node);
            for (int i = 0; i < needs.Count; i++)
            {
                Node guard = graph.And(guards[node], (node.Op, i) switch
                {
                    (Op.Select, 0) => node.C,
                    (Op.Select, 1) => graph.Not(node.C),
                    (Op.And, 1) => node.A,
                    (Op.Or, 1) => graph.Not(node.A),
                    _ => graph.True,
                });
                guards[needs[i]] = guards.TryGetValue(needs[i], out Node? other) ? Either(guard, other) : guard;
            }
        }
    }

    public Node this[Node node] => guards[node];

    private Node Either(Node a, Node b)
    {
        // The longest common beginning of two chains of "and".
        Node common = a, other = b;
        while (common != other)
        {
            (common, other) = common.Id > other.Id ? (Outer(common), other) : (common, Outer(other));
        }

        bool covers = common == a || common == b
            || (Outer(a) == common && Outer(b) == common && Last(a) == graph.Not(Last(b))) || a == graph.Not(b);
        return covers || !exact ? common : graph.Or(a, b);
    }

    private Node Outer(Node guard) => guard.Op == Op.And ? guard.A : graph.True;

    private static Node Last(Node guard) => guard.Op == Op.And ? guard.B : guard;
}
