using Wkb.Generator.Algebra;
using Wkb.Generator.Expansion;

namespace Wkb.Generator.Emit;

/// <summary>Writes the members that choose a piece and let the solver find where it ends.</summary>
internal sealed class PieceEmitter(Graph graph, KernelFields fields, Pieces pieces)
{
    private readonly IReadOnlyList<Switch> switches = pieces.Switches;

    /// <summary>The switches that are not always active, and so have a field.</summary>
    private List<int> Occasional =>
        [.. Enumerable.Range(0, switches.Count).Where(index => switches[index].Active != graph.True)];

    public void WriteFields(CodeWriter writer)
    {
        foreach (Node decision in pieces.Decisions)
        {
            string type = decision.IsComparison ? "bool" : "double";
            writer.Line($"private {(decision.Varies ? "" : "readonly ")}{type} {fields.Outcome(decision)};");
        }

        Occasional.ForEach(index => writer.Line($"private bool active{index};"));
    }

    public void WriteMethods(CodeWriter writer, GenericDialect dialect)
    {
        WriteSelectPiece(writer);
        writer.Gap();
        if (Occasional.Count > 0)
        {
            writer.Open("public readonly bool IsSwitchActive(int index) => index switch");
            Occasional.ForEach(index => writer.Line($"{index} => active{index},"));
            writer.Line("_ => true,");
            writer.Close(";");
        }
        else
        {
            writer.Line(
                $"public readonly bool IsSwitchActive(int index) => {(switches.Count > 0 ? "true" : "false")};");
        }

        Node value = ByIndex(0, switches.Count, index => switches[index].Value);
        Node slope = ByIndex(0, switches.Count, index => switches[index].Slope);
        writer.Gap();
        writer.Open($"public readonly T Switch<T>(int index, T x, out T slope) {GenericDialect.Constraint}");
        StraightLine code = new(writer, dialect);
        code.Compute(graph, [value, slope], guarded: true);
        writer.Line($"slope = {code[slope]};");
        writer.Line($"return {code[value]};");
        writer.Close();
    }

    /// <summary>A binary search on the index, as nodes, so that switches which nest share their code.</summary>
    private Node ByIndex(int first, int count, Func<int, Node> entry)
    {
        int half = count / 2;
        return count == 0 ? graph.Zero
            : count == 1 ? entry(first)
            : graph.Select(
                graph.Test($"index < {first + half}"),
                ByIndex(first, half, entry),
                ByIndex(first + half, count - half, entry));
    }

    private void WriteSelectPiece(CodeWriter writer)
    {
        List<(string Field, Node Value)> outcomes =
        [
            .. pieces.Decisions
            .Where(decision => decision.Varies)
            .Select(decision => (fields.Outcome(decision), pieces.Outcome(decision))),
        ];
        writer.Gap();
        if (outcomes.Count == 0)
        {
            writer.Line("public readonly bool SelectPiece(double x) => false;");
            return;
        }

        writer.Open("public bool SelectPiece(double x)");
        StraightLine code = new(writer, new DoubleDialect(fields, inConstructor: false));
        code.Compute(
            graph,
            [.. outcomes.Select(outcome => outcome.Value), .. Occasional.Select(index => switches[index].Active)],
            guarded: false);
        Occasional.ForEach(index => writer.Line($"active{index} = {code[switches[index].Active]};"));
        writer.Line("bool changed = false;");
        outcomes.ForEach(
            outcome => writer.Line($"changed |= {outcome.Field} != ({outcome.Field} = {code[outcome.Value]});"));
        writer.Line("return changed;");
        writer.Close();
    }
}
