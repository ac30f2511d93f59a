using Wkb.Generator.Algebra;
using Wkb.Generator.Expansion;

namespace Wkb.Generator.Emit;

/// <summary>Writes the straight-line methods: the values of the formulas, and Term.</summary>
internal sealed class ValueEmitter(CodeWriter writer, Graph graph, GenericDialect dialect)
{
    private const string Inline = GenericDialect.Inline, Separate = GenericDialect.Separate;
    private const string Points = "scoped in wkb::Points<T> at";

    private static readonly (string Name, string Declaration)[] LoopLocals =
    [
        ("x", "T x = at.X(j);"),
        (Inputs.EpsilonSquared, $"T {Inputs.EpsilonSquared} = at.EpsilonSquared;"),
        ("work", "wkb::Slots<T> work = at.Work(j, TermWorkSize);"),
    ];

    public void WriteStiffness(Node factor, Node exponent)
    {
        string Value(string name, Node node) => node.IsConstant ? Literals.Number(node.Value) : name + "(x)";

        writer.Gap();
        writer.Open($"public readonly T Stiffness<T>(T x, out T exponent) {GenericDialect.Constraint}");
        writer.Line($"exponent = {Value("StiffnessExponent", exponent)};");
        writer.Line($"return {Value("StiffnessFactor", factor)};");
        writer.Close();
        foreach ((string name, Node node) in new[] { ("StiffnessExponent", exponent), ("StiffnessFactor", factor) })
        {
            if (!node.IsConstant)
            {
                WriteValue(name, node, "private");
            }
        }
    }

    public void WriteValue(string name, Node value, string access = "public")
    {
        writer.Gap();
        writer.Open($"{access} readonly T {name}<T>(T x) {GenericDialect.Constraint}");
        WriteAtPoint(name, new(graph, dialect, [[value]], []), "return ");
    }

    /// <summary>A method that puts some results into their slots of a span.</summary>
    public void WriteSlots(string name, IEnumerable<int> slots, IEnumerable<Node> results)
    {
        writer.Gap();
        writer.Line(Separate);
        writer.Open($"private readonly void {name}<T>(in T x, sys::Span<T> results) {GenericDialect.Constraint}");
        WriteAtPoint(name, new(graph, dialect, [[.. results]], []), [.. slots.Select(slot => $"results[{slot}] = ")]);
    }

    /// <summary>a and γ in one method, which computes once what they share.</summary>
    public void WriteDampedValues(Node coefficient, Node damping)
    {
        string signature =
            $"public readonly void DampedValues<T>(in T x, out T a, out T damping) {GenericDialect.Constraint}";
        writer.Gap();
        if (damping == graph.Zero)
        {
            writer.Open(signature);
            writer.Line("a = Coefficient(x);");
            writer.Line("damping = T.From(0);");
            writer.Close();
            return;
        }

        writer.Line(Separate);
        writer.Open(signature);
        Schedule schedule = new(graph, dialect, [[coefficient, damping]], [], firstIsRounded: true);
        WriteAtPoint("DampedValues", schedule, "a = ", "damping = ");
    }

    public void WriteTerms(TermExpansion expansion, StandardForm form)
    {
        Node[] parts = form.Damping == graph.Zero ? [] : [form.Coefficient, form.Damping];
        List<Term> even = [.. expansion.Terms.Where(term => term.Order % 2 == 0)];
        Schedule schedule = new(
            graph,
            dialect,
            [.. even.Select(term => new[] { term.Value })],
            [.. expansion.Terms.Except(even).Select(term => term.Value), .. parts],
            firstIsRounded: parts.Length > 0);
        writer.Gap();
        writer.Line($"public readonly int TermWorkSize => {schedule.WorkSize};");
        writer.Gap();
        writer.Comment(
            "With S_n' = i^(1-n)·s_n, this is A for n = 0, ε^n·s_n/s_0 for even n and ε^(n-1)·s_n for odd n.");
        foreach (string line in expansion.Legend)
        {
            writer.Comment(line);
        }

        writer.Line(Inline);
        writer.Open($"public readonly void Term<T>(int n, {Points}) {GenericDialect.Constraint}");
        writer.Open("switch (n)");
        foreach (Term term in expansion.Terms)
        {
            writer.Line($"case {term.Order}: Term{term.Order}(at); break;");
        }

        writer.Line("default: for (int j = 0; j < at.Count; j++) at.Term(j) = default; break;");
        writer.Close();
        writer.Close();
        foreach (Term term in expansion.Terms)
        {
            bool isEven = term.Order % 2 == 0;
            int step = even.Count(other => other.Order < term.Order);
            writer.Gap();
            writer.Comment(term.Order == 0 ? "S_0' = i·A^(1/2)" : term.ClosedForm ?? "");
            if (isEven)
            {
                writer.Line(Separate);
            }

            writer.Open($"private readonly void Term{term.Order}<T>({Points}) {GenericDialect.Constraint}");
            WriteStep(isEven ? schedule.PartCount(step) : 1, $"Term{term.Order}", Points, "at", part =>
                WriteLoop(
                    body =>
                        isEven ? schedule.WritePart(body, step, part) : schedule.WriteAsides(body, step, term.Value)));
        }

        WriteKeptValues(schedule, expansion.Order > 0 ? parts : []);
    }

    /// <summary>a and γ from what the term of order 0 has stored for later ones, if there are any.</summary>
    private void WriteKeptValues(Schedule schedule, Node[] parts)
    {
        writer.Gap();
        writer.Line(Inline);
        writer.Open(
            "public readonly void KeptValues<T>(T x, wkb::Slots<T> work, out T a, out T damping) "
            + GenericDialect.Constraint);
        if (parts.Length == 0)
        {
            writer.Line("DampedValues(x, out a, out damping);");
        }
        else
        {
            Code[] values = schedule.WriteAsides(writer, stepsTaken: 1, parts);
            writer.Line($"a = {values[0]};");
            writer.Line($"damping = {values[1]};");
        }

        writer.Close();
    }

    /// <summary>Finishes the open method with a schedule of one step, and a statement for each result.</summary>
    private void WriteAtPoint(string name, Schedule schedule, params string[] statements)
    {
        if (schedule.PartCount(0) > 1)
        {
            writer.Line($"wkb::Slots<T> work = new wkb::Slots<T>(stackalloc T[{schedule.WorkSize}]);");
        }

        WriteStep(schedule.PartCount(0), name, "in T x, wkb::Slots<T> work", "x, work", part =>
        {
            Code[] results = schedule.WritePart(writer, 0, part);
            for (int i = 0; i < results.Length; i++)
            {
                writer.Line($"{statements[i]}{results[i]};");
            }
        });
    }

    private void WriteLoop(Func<CodeWriter, Code[]> writeBody)
    {
        writer.Open("for (int j = 0; j < at.Count; j++)");
        CodeWriter body = writer.Fork();
        if (writeBody(body) is [Code result])
        {
            body.Line($"at.Term(j) = {result};");
        }

        foreach ((_, string declaration) in LoopLocals.Where(local => body.Mentions(local.Name)))
        {
            writer.Line(declaration);
        }

        writer.Append(body, afterGap: false);
        writer.Close();
    }

    /// <summary>Finishes the open method with the last part, and writes the parts that it calls first.</summary>
    private void WriteStep(int parts, string name, string parameters, string arguments, Action<int> writePart)
    {
        for (int part = 1; part < parts; part++)
        {
            writer.Line($"{name}Part{part}({arguments});");
        }

        writePart(parts - 1);
        writer.Close();
        for (int part = 1; part < parts; part++)
        {
            writer.Gap();
            writer.Line(Separate);
            writer.Open($"private readonly void {name}Part{part}<T>({parameters}) {GenericDialect.Constraint}");
            writePart(part - 1);
            writer.Close();
        }
    }
}
