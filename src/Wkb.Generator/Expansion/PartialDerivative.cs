using Wkb.Generator.Algebra;

namespace Wkb.Generator.Expansion;

/// <summary>
/// Derivatives with respect to one parameter, or to x, on each piece. Null stands for one that vanishes identically.
/// They use the decisions of the formula, and add none.
/// </summary>
/// <param name="graph">The graph.</param>
/// <param name="variable">The node of the parameter, or x.</param>
internal sealed class PartialDerivative(Graph graph, Node variable)
{
    /// <summary>How deep a logarithmic derivative looks into products. The rest is taken whole.</summary>
    private const int MostDepth = 16;

    private readonly Dictionary<Node, Node?> known = new() { [variable] = graph.One };

    /// <summary>∂f.</summary>
    public Node? Of(Node f)
    {
        IEnumerable<Node> Missing(Node node) => known.ContainsKey(node) ? [] : Arguments(node);
        foreach (Node node in Node.Reach([f], Missing))
        {
            if (!known.ContainsKey(node))
            {
                known[node] = Arguments(node).Any(argument => known[argument] is not null) ? Rule(node) : null;
            }
        }

        return known[f];
    }

    /// <summary>∂f/f, factor by factor, so that it stays finite where f underflows.</summary>
    public Node? OfLogarithm(Node f, int depth = 0)
    {
        if (Of(f) is not Node whole)
        {
            return null;
        }

        Node? Inner(Node part) => OfLogarithm(part, depth + 1);
        return f.Op switch
        {
            _ when depth == MostDepth => graph.Divide(whole, f),
            Op.Multiply => Add(Inner(f.A), Inner(f.B)),
            Op.Divide => Subtract(Inner(f.A), Inner(f.B)),
            Op.Negate => Inner(f.A),
            Op.Power => Times(graph.Constant(f.Value), Inner(f.A)),
            Op.Pow => Add(Times(f.B, Inner(f.A)), ByExponent(f)),
            Op.Select => Select(f.C, Inner(f.A), Inner(f.B)),
            Op.Exp => Of(f.A),
            Op.Sech or Op.Logistic => Times(Derivatives.LogarithmicSlope(graph, f), Of(f.A)),
            Op.Cosh => Times(graph.Call(Op.Tanh, f.A), Of(f.A)),
            _ => graph.Divide(whole, f),
        };
    }

    public Node? Add(Node? a, Node? b) => a is null ? b : b is null ? a : graph.Add(a, b);

    public Node? Subtract(Node? a, Node? b) => b is null ? a : graph.Subtract(a ?? graph.Zero, b);

    public Node? Times(Node factor, Node? a) => a is null ? null : graph.Multiply(factor, a);

    /// <summary>The operands through which a change passes. A decision is constant on a piece.</summary>
    private static IEnumerable<Node> Arguments(Node node) =>
        node.IsDecision ? []
        : node.Op is Op.Power or Op.Apply ? [node.A]
        : node.Operands.Take(2);

    private Node? Rule(Node w) => w.Op switch
    {
        Op.Add => Add(known[w.A], known[w.B]),
        Op.Subtract => Subtract(known[w.A], known[w.B]),
        Op.Negate => Subtract(null, known[w.A]),
        Op.Multiply => Add(Times(w.B, known[w.A]), Times(w.A, known[w.B])),
        Op.Divide => graph.Divide(Subtract(known[w.A], Times(w, known[w.B]))!, w.B),
        Op.Select => Select(w.C, known[w.A], known[w.B]),
        Op.Apply => Times(graph.Differentiate(w), known[w.A]),
        Op.Cbrt => graph.Divide(known[w.A]!, graph.Multiply(3, graph.Power(w, 2))),
        Op.Pow when w.A.Degree == 0 && known[w.B] is null => ByBase(w, w.B),
        Op.Pow => Times(w, Add(Times(w.B, OfLogarithm(w.A)), ByExponent(w))),
        Op.Power when Derivatives.SaturatingPower(graph, w) is null => ByBase(w, graph.Constant(w.Value)),
        _ when Derivatives.Of(graph, w) is (Node argument, Node slope) => Times(slope, known[argument]),
        _ => throw new InvalidOperationException($"{w.Op} has no derivative."),
    };

    /// <summary>p·u^(p − 1)·∂u.</summary>
    private Node? ByBase(Node w, Node p) =>
        Times(graph.Multiply(p, graph.Power(w.A, graph.Subtract(p, graph.One))), known[w.A]);

    /// <summary>ln u·∂p, for uᵖ.</summary>
    private Node? ByExponent(Node w) => Of(w.B) is Node slope ? Times(Saturation.Log(graph, w.A), slope) : null;

    private Node? Select(Node condition, Node? then, Node? otherwise) =>
        (then ?? otherwise) is null ? null : graph.Select(condition, then ?? graph.Zero, otherwise ?? graph.Zero);
}
