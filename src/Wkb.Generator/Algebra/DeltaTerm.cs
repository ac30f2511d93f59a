namespace Wkb.Generator.Algebra;

/// <summary>The term Strength·δ(Argument) of a formula, with an argument that is linear in x.</summary>
internal sealed record DeltaTerm(Node Strength, Node Argument)
{
    /// <summary>A formula that is linear in its deltas, as those terms and the rest.</summary>
    public static (Node Ordinary, List<DeltaTerm> Deltas) Split(Graph graph, Node formula)
    {
        // For each node, the factor of each delta in it, and under the key One what remains.
        Dictionary<Node, Dictionary<Node, Node>> known = [];
        Dictionary<Node, Node> PartsOf(Node node) => node.HasDelta ? known[node] : new() { [graph.One] = node };
        Node Part(Dictionary<Node, Node> parts, Node key) => parts.TryGetValue(key, out Node? part) ? part : graph.Zero;

        Dictionary<Node, Node> Each(Node node, Func<Node, Node> map) =>
            known[node].ToDictionary(pair => pair.Key, pair => map(pair.Value));

        Dictionary<Node, Node> Both(Node node, Func<Node, Node, Node> join)
        {
            (Dictionary<Node, Node> a, Dictionary<Node, Node> b) = (PartsOf(node.A), PartsOf(node.B));
            return a.Keys.Union(b.Keys).ToDictionary(key => key, key => join(Part(a, key), Part(b, key)));
        }

        foreach (Node node in Node.Reach([formula], node => node.Operands).Where(node => node.HasDelta))
        {
            known[node] = node.Op switch
            {
                Op.Delta => new() { [node] = graph.One },
                Op.Negate => Each(node.A, graph.Negate),
                Op.Multiply when node.A.HasDelta => Each(node.A, part => graph.Multiply(part, node.B)),
                Op.Multiply => Each(node.B, part => graph.Multiply(node.A, part)),
                Op.Divide => Each(node.A, part => graph.Divide(part, node.B)),
                Op.Add => Both(node, (a, b) => graph.Add(a, b)),
                Op.Subtract => Both(node, (a, b) => graph.Subtract(a, b)),
                _ => Both(node, (a, b) => graph.Select(node.C, a, b)),
            };
        }

        Dictionary<Node, Node> whole = PartsOf(formula);
        IEnumerable<Node> deltas = whole.Keys.Where(key => key.HasDelta).OrderBy(key => key.Id);
        return (Part(whole, graph.One), [.. deltas.Select(delta => new DeltaTerm(whole[delta], delta.A))]);
    }
}
