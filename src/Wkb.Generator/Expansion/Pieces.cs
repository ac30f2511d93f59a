using Wkb.Generator.Algebra;

namespace Wkb.Generator.Expansion;

/// <summary>A real function whose sign changes where the piece does.</summary>
/// <param name="Value">The function.</param>
/// <param name="Slope">Its derivative.</param>
/// <param name="Active">The condition under which it bears on the piece.</param>
/// <param name="Function">The WkbFunction whose argument it is, if any. Its knots then take the place of 0.</param>
internal sealed record Switch(Node Value, Node Slope, Node Active, Parameter? Function);

/// <summary>
/// What a kernel decides in double, once or for each piece, so that all else is smooth in any number type.
/// </summary>
internal sealed class Pieces
{
    private readonly Graph graph;
    private readonly Guards guards;

    public Pieces(Graph graph, StandardForm form)
    {
        IReadOnlyList<Node> formulas = form.Roots;
        this.graph = graph;
        guards = new(graph, formulas, node => node.Operands, exact: true);
        List<Node> nodes = Node.Reach(formulas, node => node.Operands);
        Decisions = [.. nodes.Where(node => node.IsDecision)];
        Exponents = WholeExponents(nodes);

        // The deltas come first. So do functions, since a piece of one is of no use far from its knots.
        List<(Node Value, Node Active, Parameter? Function)> switches =
        [
            .. form.Deltas.Select(delta => (delta.Argument, graph.True, (Parameter?)null)),
            .. Decisions.Where(node => node.Op == Op.Locate).Select(node => (node.A, guards[node], node.Parameter)),
        ];

        // x < 1 and x ≥ 1 share a switch. A floor n has two, for the ends n and n + 1 of its step.
        foreach (var group in Decisions
            .Where(node => node.IsComparison && node.Degree > 0 && node.A != node.B)
            .GroupBy(node => (Math.Min(node.A.Id, node.B.Id), Math.Max(node.A.Id, node.B.Id))))
        {
            Node difference = graph.Subtract(group.First().A, group.First().B);
            switches.Add((difference, group.Select(node => guards[node]).Aggregate(graph.Or), null));
        }

        foreach (Node floor in Decisions.Where(node => node.Op == Op.Floor && node.A.Degree > 0))
        {
            switches.Add((graph.Subtract(floor.A, floor), guards[floor], null));
            switches.Add((graph.Subtract(floor.A, graph.Add(floor, graph.One)), guards[floor], null));
        }

        TaylorSeries series = new(graph, switches.Select(entry => entry.Value));
        Switches =
        [
            .. switches.Select(
                entry => new Switch(entry.Value, series[entry.Value, 1].ToNode(graph), entry.Active, entry.Function)),
        ];
    }

    /// <summary>The comparisons, the floors, and the pieces of functions.</summary>
    public IReadOnlyList<Node> Decisions { get; }

    /// <summary>Exponents such as n + 1, which are whole numbers whenever their parameters are.</summary>
    public IReadOnlyList<Node> Exponents { get; }

    public IReadOnlyList<Switch> Switches { get; }

    /// <summary>Whether a decision looks at the energy, so that the formulas are not analytic in it.</summary>
    public bool DependOnEnergy => Decisions.Any(decision => decision.HasEnergy);

    /// <summary>The parameters that must be whole for an exponent to be.</summary>
    public static IEnumerable<Node> ParametersOf(Node exponent) =>
        Node.Reach([exponent], node => node.Operands).Where(node => node.Op == Op.Parameter);

    /// <summary>
    /// A decision that does not bear on the piece counts as false or 0, so that it cannot pass for a change of piece.
    /// </summary>
    public Node Outcome(Node decision) =>
        !decision.Varies ? decision
        : decision.IsComparison ? graph.And(guards[decision], decision)
        : graph.Select(guards[decision], decision, graph.Zero);

    private static List<Node> WholeExponents(List<Node> nodes)
    {
        HashSet<Node> whole = [];
        foreach (Node node in nodes)
        {
            bool isWhole = node.IsConstant ? node.Value.IsInteger
                : node.Op == Op.Parameter ? node.Parameter is { Kind: ParameterKind.Real, IsEnergy: false }
                : node.Op is Op.Add or Op.Subtract or Op.Multiply or Op.Negate && node.Operands.All(whole.Contains);
            if (isWhole)
            {
                whole.Add(node);
            }
        }

        return
        [
            .. nodes
            .Where(node => node.Op == Op.Pow && !node.B.IsConstant && whole.Contains(node.B))
            .Select(node => node.B)
            .Distinct(),
        ];
    }
}
