using Wkb.Generator.Algebra;
using Wkb.Generator.Expansion;

namespace Wkb.Generator.Emit;

/// <summary>Writes the members for derivatives and for the energy. A type that asks for neither has none.</summary>
internal static class DerivativeEmitter
{
    public static void Write(
        CodeWriter writer, ValueEmitter values, IReadOnlyList<Parameter> variables, ParameterDerivatives derivatives)
    {
        string names = string.Join(", ", variables.Select(variable => $"\"{variable.Name}\""));
        int[] parts =
            [.. Enumerable.Range(0, derivatives.Parts.Length).Where(n => derivatives.Parts[n].Slots.Count > 0)];
        writer.Line("public static bool MayHaveDerivatives => true;");
        writer.Line($"public readonly string[] DerivativeNames => new string[] {{ {names} }};");
        writer.Gap();
        writer.Open("public readonly void Derivatives<T>(int part, sys::ReadOnlySpan<T> xs, sys::Span<T> results) "
            + GenericDialect.Constraint);
        writer.Open("for (int j = 0; j < xs.Length; j++)");
        writer.Open("switch (part)");
        foreach (int part in parts)
        {
            writer.Line($"case {part}: Derivatives{part}(in xs[j], results.Slice({2 * variables.Count} * j)); break;");
        }

        writer.Line("default: break;");
        writer.Close();
        writer.Close();
        writer.Close();
        foreach (int part in parts)
        {
            values.WriteSlots("Derivatives" + part, derivatives.Parts[part].Slots, derivatives.Parts[part].Results);
        }
    }

    /// <summary>The energy in the formulas is one more parameter, so a new value makes a new kernel.</summary>
    public static void WriteEnergy(CodeWriter writer, Equation equation, Parameter energy, Pieces pieces)
    {
        static string Argument(Parameter parameter) => parameter switch
        {
            { IsEnergy: true } => "energy",
            { Constant: not null } => "default",
            { Kind: ParameterKind.Complex } => $"new({KernelFields.Value(parameter)}, {KernelFields.Rest(parameter)})",
            { Kind: ParameterKind.DoubleDouble } =>
                $"(global::Wkb.DoubleDouble){KernelFields.Value(parameter)} + {KernelFields.Rest(parameter)}",
            _ => KernelFields.Value(parameter),
        };

        writer.Gap();
        writer.Line($"public readonly string EnergyName => \"{energy.Name}\";");
        if (equation.DependsOnEnergy)
        {
            string arguments = string.Join(", ", equation.Parameters.Select(Argument));
            writer.Line("public readonly bool DependsOnEnergy => true;");
            writer.Line($"public readonly bool HasPiecesInEnergy => {(pieces.DependOnEnergy ? "true" : "false")};");
            writer.Line("public void Freeze(wkb::FrozenEnergy energy) =>");
            writer.Line($"    this = new {KernelEmitter.Name}({arguments}) {{ Energy = Energy }};");
        }
    }
}
