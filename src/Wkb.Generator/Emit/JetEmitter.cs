using Wkb.Generator.Algebra;
using Wkb.Generator.Expansion;

namespace Wkb.Generator.Emit;

/// <summary>Writes a method such as CoefficientJet from its plan.</summary>
internal sealed class JetEmitter(CodeWriter writer, KernelFields fields, StraightLine scalars)
{
    private const string Jet = GenericDialect.Jet;

    private readonly Dictionary<JetPlace, string> names = [];

    /// <summary>Writes the method, and returns how many jets of scratch it needs.</summary>
    public static int Write(
        CodeWriter writer, Graph graph, GenericDialect dialect, KernelFields fields, string name, JetPlan plan)
    {
        bool isPair = plan.Results.Count > 1;
        writer.Gap();
        if (isPair)
        {
            writer.Line(GenericDialect.Separate);
        }

        writer.Open(Signature(name, isPair));
        StraightLine scalars = new(writer, dialect);
        scalars.Compute(graph, plan.Scalars, guarded: true);
        JetEmitter emitter = new(writer, fields, scalars);
        foreach (JetStep step in plan.Steps)
        {
            emitter.WriteStep(step, isGuarded: step.Guard != graph.True);
        }

        string lengths = string.Join(", ", plan.Results.Select(result => emitter.names[result] + ".Length"));
        writer.Line(isPair ? $"return ({lengths});" : $"return {lengths};");
        writer.Close();
        return plan.Slots;
    }

    /// <summary>DampedJets, where there is no damping.</summary>
    public static void WriteUndamped(CodeWriter writer)
    {
        writer.Gap();
        writer.Open(Signature("DampedJets", isPair: true));
        writer.Line("damping[0] = T.From(0);");
        writer.Line("return (CoefficientJet(x, unit, jet, work), 1);");
        writer.Close();
    }

    private static string Signature(string name, bool isPair) =>
        $"public readonly {(isPair ? "(int, int)" : "int")} {name}<T>(T x, T unit, sys::Span<T> jet, "
        + $"{(isPair ? "sys::Span<T> damping, " : "")}sys::Span<T> work) {GenericDialect.Constraint}";

    private void WriteStep(JetStep step, bool isGuarded)
    {
        Declare(step.Result);
        Declare(step.Second);
        List<string> statements = [.. step.Calls.Select(call => Statement(step, call))];
        if (isGuarded)
        {
            writer.Open($"if ({scalars[step.Guard]})");
        }

        statements.ForEach(writer.Line);
        if (isGuarded)
        {
            writer.Close();
        }
    }

    private void Declare(JetPlace? place)
    {
        if (place is null || names.ContainsKey(place))
        {
            return;
        }

        string? output = place.Slot switch { JetPlace.Output => "jet", JetPlace.SecondOutput => "damping", _ => null };
        bool isShort = place.Most < int.MaxValue;
        names.Add(place, output is null || isShort ? "j" + place.Id : output);
        if (output is null || isShort)
        {
            string slot = output is null ? $"work, {place.Slot}" : $"{output}, 0";
            writer.Line(
                $"sys::Span<T> {names[place]} = {Jet}.Slot({slot}, jet.Length{(isShort ? $", {place.Most}" : "")});");
        }
    }

    private string Statement(JetStep step, JetCall call)
    {
        (JetPlace first, JetPlace? second) = step.Written(call);
        string Operand(int index) => index < call.Operands.Length ? names[step.Inputs[call.Operands[index]]] : "";
        string w = names[first], both = second is null ? w : $"{w}, {names[second]}", u = Operand(0), v = Operand(1);
        string s = call.Scalar is null
            ? ""
            : scalars[call.Scalar].At(call.Scalar.IsCondition ? Precedence.Or : Precedence.Conditional);
        string Call(string arguments) => $"{Jet}.{call.Recurrence}<T>({arguments}, {both});";

        return call.Recurrence switch
        {
            Recurrence.Set => call.Index == 0 ? $"{w}[0] = {s};" : $"{Jet}.Set({w}, {call.Index}, {s});",
            Recurrence.Choose => $"{Jet}.Copy<T>({s} ? {u} : {v}, {w});",
            Recurrence.AddScalar => $"{w}[0] += {s};",
            Recurrence.SubtractScalar => $"{w}[0] -= {s};",
            Recurrence.AddScaled or Recurrence.Scale or Recurrence.Differentiate => Call($"{s}, {u}"),
            Recurrence.Multiply => Call($"{v}, {u}"),
            Recurrence.Divide or Recurrence.Sech => Call($"{u}, {v}"),
            Recurrence.Pow => $"{Jet}.Exp<T>(T.Pow({v}[0], {Operand(2)}[0]), {u}, {w});",
            Recurrence.Power => Call($"{u}, {s}, {Known(call.Scalar!)}"),
            Recurrence.Cbrt => $"{Jet}.Power<T>(T.Cbrt({u}[0]), {u}, {s}, {w});",
            Recurrence.PowerOfBounded => Call($"T.{call.Function}({u}[0]), {u}, {s}, {Known(call.Scalar!)}, {v}"),
            Recurrence.Inverse or Recurrence.Integral => Call($"T.{call.Function}({u}[0]), {u}, {v}"),
            Recurrence.Apply =>
                KernelFields.Apply("Jet<T>", call.Applied!, fields.Outcome(call.Applied!.B), $"{u}, {w}") + ";",
            _ => Call(u),
        };
    }

    /// <summary>The exponent as a double, where that is exact.</summary>
    private string Known(Node p) =>
        p.IsConstant && p.Value.IsDouble ? Literals.Double(p.Value) : fields.WholeValue(p) ?? "double.NaN";
}
