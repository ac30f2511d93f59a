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

    private readonly GenericDialect dialect;
    private readonly Guards guards;
    private readonly Dictionary<Node, int> slots = [];
    private readonly Dictionary<Node, Part> homes = [];

    /// <summary>Each result's parts: any number that only store, and then the one that returns it.</summary>
    private readonly List<List<Part>> steps = [];

    /// <param name="graph">The graph.</param>
    /// <param name="dialect">The spelling of nodes.</param>
    /// <param name="results">What is asked for, in the order of asking.</param>
    /// <param name="oddTerms">What may be asked for in between, without leaving a trace in the work space.</param>
    public Schedule(Graph graph, GenericDialect dialect, IReadOnlyList<Node> results, IEnumerable<Node> oddTerms)
    {
        this.dialect = dialect;
        List<Node> roots = [.. results.Select(result => result.Computed)];
        guards = new(graph, [.. roots, .. oddTerms.Select(oddTerm => oddTerm.Computed)], dialect.Operands);
        HashSet<Node> needed = [.. Node.Reach(roots, dialect.Operands)];
        foreach (Node root in roots)
        {
            List<Part> parts = [new(steps.Count)];
            int weight = 0;
            foreach (Node node in Missing(root, homes.ContainsKey, needed.Contains))
            {
                bool paired = node.Partner is Node partner && homes.ContainsKey(partner);
                if (!paired && (weight += GenericDialect.Weight(node)) > MostWeight)
                {
                    parts.Add(new(steps.Count));
                    weight = GenericDialect.Weight(node);
                }

                (homes[node] = parts[parts.Count - 1]).Nodes.Add(node);
            }

            parts[parts.Count - 1].Result = root;
            steps.Add(parts);
        }

        foreach (Node node in steps.SelectMany(parts => parts).SelectMany(Imports).Distinct())
        {
            slots.Add(node, slots.Count);
        }
    }

    public int WorkSize => slots.Count;

    /// <summary>Whether the JIT would inline all the operations of these results into one method.</summary>
    public static bool FitsOneMethod(GenericDialect dialect, IEnumerable<Node> results) =>
        Node.Reach(results.Select(result => result.Computed), dialect.Operands).Sum(GenericDialect.Weight) <= MostWeight;

    public int PartCount(int step) => steps[step].Count;

    /// <summary>Writes the statements of one part of one step, and returns the result if it is the last.</summary>
    public Code? WritePart(CodeWriter writer, int step, int part) => Write(writer, steps[step][part], store: true);

    /// <summary>Writes the statements for an odd term, which may read what the first steps have stored.</summary>
    public Code? WriteOddTerm(CodeWriter writer, Node oddTerm, int stepsTaken)
    {
        Part part = new(stepsTaken) { Result = oddTerm.Computed };
        part.Nodes.AddRange(
            Missing(oddTerm.Computed, node => slots.ContainsKey(node) && homes[node].Step < stepsTaken, _ => false));
        return Write(writer, part, store: false);
    }

    private static bool IsComputed(Node node) => !node.IsLeaf && !node.IsCondition && !node.IsDecision;

    private IEnumerable<Node> Missing(Node root, Func<Node, bool> isKnown, Func<Node, bool> isNeededLater)
    {
        IEnumerable<Node> Next(Node node) =>
            isKnown(node) ? []
            : node.Partner is Node partner && isNeededLater(partner) ? [partner, .. dialect.Operands(node)]
            : dialect.Operands(node);
        return [.. Node.Reach([root], Next).Where(node => IsComputed(node) && !isKnown(node))];
    }

    private IEnumerable<Node> Imports(Part part)
    {
        HashSet<Node> own = [.. part.Nodes];
        return part.Nodes
            .SelectMany(dialect.Operands)
            .Concat(part.Result is null ? [] : [part.Result])
            .Where(node => IsComputed(node) && !own.Contains(node))
            .Distinct();
    }

    private Code? Write(CodeWriter writer, Part part, bool store)
    {
        StraightLine code = new(writer, dialect);
        List<Node> exports = store ? [.. part.Nodes.Where(slots.ContainsKey)] : [];
        code.Compute(
            part.Nodes,
            part.Result is null ? exports : [.. exports, part.Result],
            guards,
            Imports(part).Select(node => (node, $"Slot(ref work, {slots[node]})")));
        exports.ForEach(node => writer.Line($"Slot(ref work, {slots[node]}) = {code[node]};"));
        return part.Result is null ? null : code[part.Result];
    }

    private sealed class Part(int step)
    {
        public int Step => step;

        public List<Node> Nodes { get; } = [];

        public Node? Result { get; set; }
    }
}
