using Wkb.Generator.Algebra;

namespace Wkb.Generator.Expansion;

/// <summary>
/// The Taylor coefficients f⁽ᵏ⁾(x)/k! of some nodes, as more nodes. Each comes from lower ones by a recurrence, so
/// order k adds O(k) operations per node, where repeated differentiation would double them.
/// </summary>
internal sealed class TaylorSeries
{
    private readonly Graph graph;
    private readonly List<Node> nodes = [];
    private readonly Dictionary<Node, (Node Argument, Node Slope)> chains = [];
    private readonly Dictionary<Node, List<ScaledNode>> coefficients = [];
    private readonly Dictionary<Node, KnownSlope> slopes;
    private readonly Dictionary<(Node, int), ScaledNode> applied = [];
    private int order;

    public TaylorSeries(Graph graph, IEnumerable<Node> roots, Dictionary<Node, KnownSlope>? slopes = null)
    {
        (this.graph, this.slopes) = (graph, slopes ?? []);
        Include(roots);
    }

    /// <summary>
    /// Whether the slope of uᵖ is p·uᵖ⁻¹·u', which has a value where u = 0 if p > 1. It costs a second power.
    /// </summary>
    public bool LowersPowers { get; init; }

    /// <summary>The roots, and all that their coefficients need.</summary>
    public IReadOnlyList<Node> Nodes => nodes;

    public ScaledNode this[Node node, int k]
    {
        get
        {
            while (order < k)
            {
                Extend(nodes, ++order);
            }

            return Known(node, k);
        }
    }

    /// <summary>Adds more roots. What they share with the others is not expanded again.</summary>
    public TaylorSeries Include(params IEnumerable<Node> roots)
    {
        bool IsNew(Node node) => node.Degree > 0 && !coefficients.ContainsKey(node);

        List<Node> added = Node.Reach(roots.Where(IsNew), node => Needs(node).Where(IsNew));
        added.ForEach(node => coefficients.Add(node, [ScaledNode.Of(graph, node)]));
        nodes.AddRange(added);
        for (int k = 1; k <= order; k++)
        {
            Extend(added, k);
        }

        return this;
    }

    private Node[] Needs(Node node)
    {
        if (slopes.ContainsKey(node))
        {
            return [];
        }

        if (Derivatives.TanhOf(graph, node) is Node tanh)
        {
            return [tanh];
        }

        if (Derivatives.Of(graph, node) is (Node argument, Node outer))
        {
            chains.Add(node, (argument, outer));
            return [argument, outer];
        }

        return node.Op switch
        {
            Op.Power => [Graph.IsMultipliedOut(node.Value) ? node.B : node.A],
            Op.Select => [node.A, node.B],
            Op.Apply => [node.A],
            _ => node.Operands,
        };
    }

    private ScaledNode Known(Node node, int k) =>
        k == 0 ? ScaledNode.Of(graph, node)
        : k > node.Degree ? ScaledNode.Of(graph, graph.Zero)
        : coefficients[node][k];

    private void Extend(List<Node> those, int k)
    {
        foreach (Node node in those.Where(node => k <= node.Degree))
        {
            Extend(node, k);
        }
    }

    private void Extend(Node node, int k)
    {
        if (coefficients[node].Count == k)
        {
            coefficients[node].Add(Next(node, k));
        }
    }

    /// <summary>
    /// The chain rule for a WkbFunction. Its derivatives never repeat, so each is made only once it is needed.
    /// </summary>
    private ScaledNode Applied(Node w, int k)
    {
        if (k == 0)
        {
            return ScaledNode.Of(graph, w);
        }

        if (!applied.TryGetValue((w, k), out ScaledNode coefficient))
        {
            Node slope = graph.Differentiate(w);
            var products = Enumerable.Range(1, Math.Min(k, w.A.Degree))
                .Select(j => (Rational.Of(j, k), Known(w.A, j), Applied(slope, k - j)));
            applied[(w, k)] = coefficient = ScaledNode.Dot(graph, products);
        }

        return coefficient;
    }

    private ScaledNode Next(Node w, int k)
    {
        ScaledNode one = ScaledNode.Of(graph, graph.One);
        ScaledNode Over(Node divisor, ScaledNode sum) =>
            sum.Times(graph, ScaledNode.Of(graph, graph.Reciprocal(divisor)));
        IEnumerable<(Rational, ScaledNode, ScaledNode)> Products(
            Node u, Node v, int first, Func<int, Rational> weight) =>
            Enumerable.Range(first, Math.Max(Math.Min(k, u.Degree) - first + 1, 0)).Select(
                j => (weight(j), Known(u, j), Known(v, k - j)));

        if (slopes.TryGetValue(w, out KnownSlope? slope))
        {
            return slope[k];
        }

        // sech² = 1 − tanh² cancels in its value alone. The tanh may be the later node.
        if (Derivatives.TanhOf(graph, w) is Node tanh)
        {
            Extend(tanh, k);
            return ScaledNode.Dot(graph, Products(tanh, tanh, 0, _ => -1));
        }

        // w' = g·u' gives k·w_k = Σ j·u_j·g_(k−j).
        if (chains.TryGetValue(w, out var chain))
        {
            return ScaledNode.Dot(graph, Products(chain.Argument, chain.Slope, 1, j => j)).Times(Rational.Of(1, k));
        }

        switch (w.Op)
        {
            case Op.Variable:
                return one;
            case Op.Apply:
                return Applied(w, k);
            case Op.Negate:
                return Known(w.A, k).Times(-1);
            case Op.Add or Op.Subtract:
                return ScaledNode.Dot(graph, [(1, Known(w.A, k), one), (w.Op == Op.Add ? 1 : -1, Known(w.B, k), one)]);
            case Op.Multiply:
                return ScaledNode.Dot(graph, Products(w.A, w.B, 0, _ => 1));
            case Op.Divide:
                // Under a constant, the quotient is itself the reciprocal, and saves a division.
                ScaledNode rest = ScaledNode.Dot(graph, [(1, Known(w.A, k), one), .. Products(w.B, w, 1, _ => -1)]);
                return w.A.IsConstant && !w.A.Value.IsZero ? rest.Times(graph, new(1 / w.A.Value, w)) : Over(w.B, rest);
            case Op.Select:
                return ScaledNode.Of(
                    graph, graph.Select(w.C, Known(w.A, k).ToNode(graph), Known(w.B, k).ToNode(graph)));
            case Op.Power when Graph.IsMultipliedOut(w.Value):
                return Known(w.B, k);
        }

        // u·w' = p·w·u' gives k·u_0·w_k = Σ (p·j − (k − j))·u_j·w_(k−j).
        Node p = Derivatives.Exponent(graph, w) ?? throw new InvalidOperationException($"{w.Op} has no slope.");
        if (k == 1 && LowersPowers && !(p.IsConstant && p.Value < 1))
        {
            Node outer = graph.Multiply(p, graph.Power(w.A, graph.Subtract(p, graph.One)));
            return Known(w.A, 1).Times(graph, ScaledNode.Of(graph, outer));
        }

        ScaledNode sum = p.IsConstant
            ? ScaledNode.Dot(graph, Products(w.A, w, 1, j => (p.Value * j) + (j - k)))
            : ScaledNode.Dot(
                graph,
                [
                    (1, ScaledNode.Of(graph, p), ScaledNode.Dot(graph, Products(w.A, w, 1, j => j))),
                    .. Products(w.A, w, 1, j => j - k),
                ]);
        return Over(w.A, sum).Times(Rational.Of(1, k));
    }
}
