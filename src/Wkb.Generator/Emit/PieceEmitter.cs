using Wkb.Generator.Algebra;
using Wkb.Generator.Expansion;

namespace Wkb.Generator.Emit;

/// <summary>Writes the members that choose a piece and let the solver find where it ends.</summary>
internal sealed class PieceEmitter(Graph graph, KernelFields fields, Pieces pieces)
{
    public const string FunctionType = "global::Wkb.WkbFunction";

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

    /// <summary>The members for functions and deltas. A formula without them leaves these to the interface.</summary>
    public void WriteData(CodeWriter writer, GenericDialect dialect, IReadOnlyList<DeltaTerm> deltas)
    {
        if (deltas.Count == 0 && switches.All(entry => entry.Function is null))
        {
            return;
        }

        writer.Gap();
        writer.Line("public static bool MayHaveData => true;");
        writer.Line($"public readonly int DeltaCount => {deltas.Count};");
        writer.Gap();
        writer.Open($"public readonly ({FunctionType}, string)? FunctionOf(int index) => index switch");
        for (int index = 0; index < switches.Count; index++)
        {
            if (switches[index].Function is Parameter function)
            {
                writer.Line($"{index} => ({KernelFields.Value(function)}, \"{function.Name}\"),");
            }
        }

        writer.Line("_ => null,");
        writer.Close(";");

        Node strength = ByIndex(0, deltas.Count, index => deltas[index].Strength);
        writer.Gap();
        writer.Open($"public readonly T DeltaStrength<T>(int index, T x) {GenericDialect.Constraint}");
        StraightLine code = new(writer, dialect);
        code.Compute(graph, [strength], guarded: true);
        writer.Line($"return {code[strength]};");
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
        writer.Gap();
        if (!pieces.Decisions.Any(decision => decision.Varies))
        {
            writer.Line("public readonly bool SelectPiece(double x) => false;");
            return;
        }

        writer.Open("public bool SelectPiece(double x)");
        WriteDecisions(writer, new DoubleDialect(fields, inConstructor: false), number => number.Text);
        writer.Gap();
        writer.Open($"public bool SelectThinPiece<T>(T x) {GenericDialect.Constraint}");
        WriteDecisions(writer, new DecidingDialect(fields), DecidingDialect.Whole);
    }

    /// <summary>Finishes the open method.</summary>
    private void WriteDecisions(CodeWriter writer, Dialect dialect, Func<Code, string> asDouble)
    {
        List<Node> decisions = [.. pieces.Decisions.Where(decision => decision.Varies)];
        StraightLine code = new(writer, dialect);
        code.Compute(
            graph,
            [.. decisions.Select(pieces.Outcome), .. Occasional.Select(index => switches[index].Active)],
            guarded: false);
        Occasional.ForEach(index => writer.Line($"active{index} = {code[switches[index].Active]};"));
        writer.Line("bool changed = false;");
        foreach (Node decision in decisions)
        {
            (string field, Code value) = (fields.Outcome(decision), code[pieces.Outcome(decision)]);
            writer.Line($"changed |= {field} != ({field} = {(decision.IsComparison ? value.Text : asDouble(value))});");
        }

        writer.Line("return changed;");
        writer.Close();
    }
}
