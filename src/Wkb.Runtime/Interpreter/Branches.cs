using Wkb.Generator.Algebra;

namespace Wkb.Interpreter;

/// <summary>The graph as one piece sees it, with every condition decided.</summary>
/// <param name="decisions">The formula's decisions.</param>
/// <param name="outcomes">Those of its comparisons on this piece.</param>
internal sealed class Branches(Decisions decisions, string outcomes)
{
    private readonly Dictionary<Node, bool> _known = [];

    public Decisions Decisions => decisions;

    /// <summary>Whether any answer so far could differ on another piece, or for other parameters.</summary>
    public bool DependOnPiece { get; private set; }

    public bool Holds(Node condition)
    {
        DependOnPiece |= condition.Op != Op.True;
        if (_known.TryGetValue(condition, out bool holds))
        {
            return holds;
        }

        // A chain of conditions is as deep as it is long, so this does not recurse.
        Node[] Needs(Node node) => node.IsComparison || _known.ContainsKey(node) ? [] : node.Operands;
        foreach (Node node in Node.Reach([condition], Needs).Where(node => !_known.ContainsKey(node)))
        {
            _known.Add(node, node.Op switch
            {
                Op.True => true,
                Op.Not => !_known[node.A],
                Op.And => _known[node.A] && _known[node.B],
                Op.Or => _known[node.A] || _known[node.B],
                _ => outcomes[decisions.NumberOf(node)] != 0,
            });
        }

        return _known[condition];
    }

    /// <summary>The node that computes this one's value on the piece.</summary>
    public Node Taken(Node node)
    {
        node = node.Computed;
        while (node.Op == Op.Select)
        {
            node = (Holds(node.C) ? node.A : node.B).Computed;
        }

        return node;
    }
}
