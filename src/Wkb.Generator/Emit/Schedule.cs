using Wkb.Generator.Algebra;
using Wkb.Generator.Expansion;

namespace Wkb.Generator.Emit;

/// <summary>
/// Shares the computing of a sequence of results among methods. Each node is computed by the first method that needs
/// it, and reaches later ones through a slot of the work space.
/// </summary>
internal sealed class Schedule
{
    /// <summary>The JIT stops inlining at 512 locals, and each operation of a vector type brings about three.</summary>
    private const int MostWeight = 140;

    /// <summary>What it adds to the weight of an operation to carry its rounding along.</summary>
    private const int RoundingWeight = 5;

    private readonly GenericDialect dialect;
    private readonly Guards guards;
    private readonly Dictionary<Node, int> slots = [];
    private readonly Dictionary<Node, Part> homes = [];

    /// <summary>Each step's parts: any number that only store, and then the one that has its results.</summary>
    private readonly List<List<Part>> steps = [];

    /// <param name="graph">The graph.</param>
    /// <param name="dialect">The spelling of nodes.</param>
    /// <param name="results">What each step is asked for, in the order of asking.</param>
    /// <param name="asides">What may be asked for in between, without leaving a trace in the work space.</param>
    /// <param name="firstIsRounded">Whether the first step is also computed with its rounding, on a hot path.</param>
    public Schedule(
        Graph graph,
        GenericDialect dialect,
        IReadOnlyList<Node[]> results,
        IEnumerable<Node> asides,
        bool firstIsRounded = false)
    {
        this.dialect = dialect;
        List<Node> roots = [.. results.SelectMany(step => step).Select(result => result.Computed)];
        guards = new(graph, [.. roots, .. asides.Select(aside => aside.Computed)], dialect.Operands);
        HashSet<Node> needed = [.. Node.Reach(roots, dialect.Operands)];
        foreach (Node[] step in results.Select(step => step.Select(result => result.Computed).ToArray()))
        {
            List<Part> parts = [new(steps.Count)];
            int weight = 0;
            foreach (Node node in Missing(step, homes.ContainsKey, needed.Contains))
            {
                bool paired = node.Partner is Node partner && homes.ContainsKey(partner);
                int own = GenericDialect.Weight(node) + (firstIsRounded && steps.Count == 0 ? RoundingWeight : 0);
                if (!paired && (weight += own) > MostWeight)
                {
                    parts.Add(new(steps.Count));
                    weight = own;
                }

                (homes[node] = parts[parts.Count - 1]).Nodes.Add(node);
            }

            parts[parts.Count - 1].Results = step;
            steps.Add(parts);
        }

        foreach (Node node in steps.SelectMany(parts => parts).SelectMany(Imports).Distinct())
        {
            slots.Add(node, slots.Count);
        }
    }

    public int WorkSize => slots.Count;

    public int PartCount(int step) => steps[step].Count;

    /// <summary>Writes the statements of one part of one step, and returns the results if it is the last.</summary>
    public Code[] WritePart(CodeWriter writer, int step, int part) => Write(writer, steps[step][part], store: true);

    /// <summary>Writes the statements for some asides, which may read what the first steps have stored.</summary>
    public Code[] WriteAsides(CodeWriter writer, int stepsTaken, params Node[] asides)
    {
        Part part = new(stepsTaken) { Results = [.. asides.Select(aside => aside.Computed)] };
        part.Nodes.AddRange(
            Missing(part.Results, node => slots.ContainsKey(node) && homes[node].Step < stepsTaken, _ => false));
        return Write(writer, part, store: false);
    }

    private static bool IsComputed(Node node) => !node.IsLeaf && !node.IsCondition && !node.IsDecision;

    private IEnumerable<Node> Missing(Node[] roots, Func<Node, bool> isKnown, Func<Node, bool> isNeededLater)
    {
        IEnumerable<Node> Next(Node node) =>
            isKnown(node) ? []
            : node.Partner is Node partner && isNeededLater(partner) ? [partner, .. dialect.Operands(node)]
            : dialect.Operands(node);
        return [.. Node.Reach(roots, Next).Where(node => IsComputed(node) && !isKnown(node))];
    }

    private IEnumerable<Node> Imports(Part part)
    {
        HashSet<Node> own = [.. part.Nodes];
        return part.Nodes
            .SelectMany(dialect.Operands)
            .Concat(part.Results)
            .Where(node => IsComputed(node) && !own.Contains(node))
            .Distinct();
    }

    private Code[] Write(CodeWriter writer, Part part, bool store)
    {
        StraightLine code = new(writer, dialect);
        List<Node> exports = store ? [.. part.Nodes.Where(slots.ContainsKey)] : [];
        code.Compute(
            part.Nodes,
            [.. exports, .. part.Results],
            guards,
            Imports(part).Concat(exports).ToDictionary(node => node, node => $"work[{slots[node]}]"));
        return [.. part.Results.Select(result => code[result])];
    }

    private sealed class Part(int step)
    {
        public int Step => step;

        public List<Node> Nodes { get; } = [];

        public Node[] Results { get; set; } = [];
    }
}
