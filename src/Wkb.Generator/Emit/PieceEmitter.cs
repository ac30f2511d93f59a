using Wkb.Generator.Algebra;
using Wkb.Generator.Expansion;

namespace Wkb.Generator.Emit;

/// <summary>Writes the members that choose a piece and let the solver find where it ends.</summary>
internal sealed class PieceEmitter
{
    private readonly Graph graph;
    private readonly KernelFields fields;
    private readonly Guards guards;

    /// <summary>Each switch, and the condition under which it bears on the piece. x &lt; 1 and x ≥ 1 share one.</summary>
    private readonly List<(Node Value, Node Active)> switches;

    public PieceEmitter(Graph graph, KernelFields fields, IReadOnlyList<Node> formulas)
    {
        (this.graph, this.fields) = (graph, fields);
        guards = new(graph, formulas, node => node.Operands, exact: true);
        switches = [.. fields.Comparisons
            .Where(comparison => comparison.Degree > 0 && comparison.A != comparison.B)
            .GroupBy(comparison => (Math.Min(comparison.A.Id, comparison.B.Id), Math.Max(comparison.A.Id, comparison.B.Id)))
            .Select(group => (graph.Subtract(group.First().A, group.First().B), group.Select(comparison => guards[comparison]).Aggregate(graph.Or)))];
    }

    public int SwitchCount => switches.Count;

    /// <summary>The switches that are not always active, and so have a field.</summary>
    private IEnumerable<int> Occasional => Enumerable.Range(0, switches.Count).Where(index => switches[index].Active != graph.True);

    public void WriteFields(CodeWriter writer)
    {
        fields.Comparisons.ForEach(comparison => writer.Line($"private {(comparison.Varies ? "" : "readonly ")}bool {fields.Flag(comparison)};"));
        Occasional.ToList().ForEach(index => writer.Line($"private bool active{index};"));
    }

    public void WriteMethods(CodeWriter writer, GenericDialect dialect)
    {
        WriteSelectPiece(writer);
        writer.Gap();
        if (Occasional.Any())
        {
            writer.Open("public readonly bool IsSwitchActive(int index) => index switch");
            Occasional.ToList().ForEach(index => writer.Line($"{index} => active{index},"));
            writer.Line("_ => true,");
            writer.Close(";");
        }
        else
        {
            writer.Line($"public readonly bool IsSwitchActive(int index) => {(switches.Count > 0 ? "true" : "false")};");
        }

        TaylorSeries series = new(graph, switches.Select(entry => entry.Value));
        Node value = ByIndex(0, switches.Count, index => switches[index].Value);
        Node slope = ByIndex(0, switches.Count, index => series[switches[index].Value, 1].ToNode(graph));
        writer.Gap();
        writer.Open($"public readonly T Switch<T>(int index, T x, out T slope) {GenericDialect.Constraint}");
        StraightLine code = new(writer, dialect);
        code.Compute(graph, [value, slope], guarded: true);
        writer.Line($"slope = {code[slope]};");
        writer.Line($"return {code[value]};");
        writer.Close();
    }

    /// <summary>A binary search on the index, as nodes, so that switches which nest share their code.</summary>
    private Node ByIndex(int first, int count, Func<int, Node> entry) => count switch
    {
        0 => graph.Zero,
        1 => entry(first),
        _ => graph.Select(graph.Test($"index < {first + (count / 2)}"), ByIndex(first, count / 2, entry), ByIndex(first + (count / 2), count - (count / 2), entry)),
    };

    private void WriteSelectPiece(CodeWriter writer)
    {
        // A comparison that does not bear on the piece counts as false, so that it cannot pass for a change of piece.
        List<(string Field, Node Value)> flags = [.. fields.Comparisons
            .Where(comparison => comparison.Varies)
            .Select(comparison => (fields.Flag(comparison), graph.And(guards[comparison], comparison)))];
        writer.Gap();
        if (flags.Count == 0)
        {
            writer.Line("public readonly bool SelectPiece(double x) => false;");
            return;
        }

        writer.Open("public bool SelectPiece(double x)");
        StraightLine code = new(writer, new DoubleDialect(fields, inConstructor: false));
        code.Compute(graph, [.. flags.Select(flag => flag.Value), .. Occasional.Select(index => switches[index].Active)], guarded: false);
        Occasional.ToList().ForEach(index => writer.Line($"active{index} = {code[switches[index].Active]};"));
        writer.Line("bool changed = false;");
        flags.ForEach(flag => writer.Line($"changed |= {flag.Field} != ({flag.Field} = {code[flag.Value]});"));
        writer.Line("return changed;");
        writer.Close();
    }
}
