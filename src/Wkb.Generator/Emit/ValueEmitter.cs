using Wkb.Generator.Algebra;
using Wkb.Generator.Expansion;

namespace Wkb.Generator.Emit;

/// <summary>Writes the methods that return one number: Coefficient, Damping and Term.</summary>
internal sealed class ValueEmitter(CodeWriter writer, Graph graph, GenericDialect dialect)
{
    private const string Inline = "[global::System.Runtime.CompilerServices.MethodImpl(global::System.Runtime.CompilerServices.MethodImplOptions.AggressiveInlining)]";
    private const string TermParameters = "T x, T epsilonSquared, ref T work", TermArguments = "x, epsilonSquared, ref work";

    public void WriteValue(string name, Node value)
    {
        Schedule schedule = new(graph, dialect, [value], []);
        writer.Gap();
        writer.Open($"public readonly T {name}<T>(T x) {GenericDialect.Constraint}");
        if (schedule.PartCount(0) > 1)
        {
            writer.Line($"global::System.Span<T> space = stackalloc T[{schedule.WorkSize}];");
            writer.Line("ref T work = ref space[0];");
        }

        WriteStep(schedule, 0, name, "T x, ref T work", "x, ref work");
    }

    public void WriteTerms(TermExpansion expansion)
    {
        List<Term> even = [.. expansion.Terms.Where(term => term.Order % 2 == 0)];
        Schedule schedule = new(graph, dialect, [.. even.Select(term => term.Value)], expansion.Terms.Except(even).Select(term => term.Value));
        writer.Gap();
        writer.Line($"public readonly int TermWorkSize => {schedule.WorkSize};");
        writer.Gap();
        writer.Comment("With S_n' = i^(1-n)·s_n, this is A for n = 0, ε^n·s_n/s_0 for even n and ε^(n-1)·s_n for odd n.");
        foreach (string line in expansion.Legend)
        {
            writer.Comment(line);
        }

        writer.Line(Inline);
        writer.Open($"public readonly T Term<T>(int n, {TermParameters}) {GenericDialect.Constraint} => n switch");
        foreach (Term term in expansion.Terms)
        {
            writer.Line($"{term.Order} => Term{term.Order}({TermArguments}),");
        }

        writer.Line("_ => default,");
        writer.Close(";");
        foreach (Term term in expansion.Terms)
        {
            writer.Gap();
            writer.Comment(term.Order == 0 ? "S_0' = i·A^(1/2)" : term.ClosedForm ?? "");
            writer.Open($"private readonly T Term{term.Order}<T>({TermParameters}) {GenericDialect.Constraint}");
            int step = even.Count(other => other.Order < term.Order);
            if (term.Order % 2 == 0)
            {
                WriteStep(schedule, step, $"Term{term.Order}", TermParameters, TermArguments);
            }
            else
            {
                schedule.WriteAside(writer, term.Value, step);
                writer.Close();
            }
        }

        writer.Gap();
        writer.Line(Inline);
        writer.Line("private static ref T Slot<T>(ref T work, int index) => ref global::System.Runtime.CompilerServices.Unsafe.Add(ref work, index);");
    }

    /// <summary>Finishes the open method, and writes the parts that it calls first.</summary>
    private void WriteStep(Schedule schedule, int step, string name, string parameters, string arguments)
    {
        int last = schedule.PartCount(step) - 1;
        for (int part = 0; part < last; part++)
        {
            writer.Line($"{name}Part{part + 1}({arguments});");
        }

        schedule.WritePart(writer, step, last);
        writer.Close();
        for (int part = 0; part < last; part++)
        {
            writer.Gap();
            writer.Open($"private readonly void {name}Part{part + 1}<T>({parameters}) {GenericDialect.Constraint}");
            schedule.WritePart(writer, step, part);
            writer.Close();
        }
    }
}
