using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Wkb.Tests.Support;

/// <summary>Builds a user's source with the generator, as the SDK would.</summary>
internal static class Compiler
{
    public static Assembly Build(string source, OutputKind kind = OutputKind.DynamicallyLinkedLibrary)
    {
        Compilation compilation = CSharpCompilation.Create(
            $"User{Guid.NewGuid():N}",
            [CSharpSyntaxTree.ParseText(source)],
            [
                .. Basic.Reference.Assemblies.Net100.References.All,
                MetadataReference.CreateFromFile(typeof(WkbSolution).Assembly.Location),
            ],
            new(
                kind,
                optimizationLevel: OptimizationLevel.Release,
                nullableContextOptions: NullableContextOptions.Enable));
        var generator = (IIncrementalGenerator)Activator.CreateInstance(
            Assembly.Load("Wkb.Generator").GetTypes().Single(typeof(IIncrementalGenerator).IsAssignableFrom))!;
        CSharpGeneratorDriver.Create(generator)
            .RunGeneratorsAndUpdateCompilation(compilation, out compilation, out var refused);
        using var image = new MemoryStream();
        Diagnostic[] faults =
        [
            .. refused.Concat(compilation.Emit(image).Diagnostics).Where(d => d.Severity >= DiagnosticSeverity.Warning),
        ];
        return faults.Length == 0
            ? Assembly.Load(image.ToArray())
            : throw new InvalidOperationException(string.Join("\n", faults.Take(10)));
    }

    public static IWkbCoefficient[] Coefficients(IEnumerable<RandomEquation> equations) =>
        Coefficients([.. equations.Select(e => (e.Text, e.Damping?.Text, (IReadOnlyDictionary<string, double>?)null))]);

    /// <summary>One coefficient for each formula, from a single compilation.</summary>
    public static IWkbCoefficient[] Coefficients(
        IReadOnlyList<(string Formula, string? Damping, IReadOnlyDictionary<string, double>? Parameters)> formulas)
    {
        Assembly assembly = Build(string.Concat(formulas.Select((f, i) =>
        {
            string damping = f.Damping is null ? "" : $", Damping = \"{f.Damping}\"";
            string parameters = string.Join(", ", f.Parameters?.Keys.Select(name => $"double {name}") ?? []);
            return $"[Wkb.WkbCoefficient(\"{f.Formula}\"{damping})] public partial record F{i}({parameters});\n";
        })));
        return
        [
            .. formulas.Select((f, i) =>
                (IWkbCoefficient)Activator.CreateInstance(
                    assembly.GetType($"F{i}")!, f.Parameters?.Values.Cast<object>().ToArray())!),
        ];
    }

    /// <summary>One potential for each set of formulas, from a single compilation.</summary>
    public static IWkbPotential[] Potentials(IReadOnlyList<PotentialFormulas> potentials)
    {
        Assembly assembly = Build(string.Concat(potentials.Select((p, i) =>
            $"[{p.Attribute}] public partial record V{i};\n")));
        return [.. potentials.Select((_, i) => (IWkbPotential)Activator.CreateInstance(assembly.GetType($"V{i}")!)!)];
    }
}
