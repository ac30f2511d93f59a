using System.Collections.Immutable;
using System.Reflection;
using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Wkb.Generator.Tests.Harness;

/// <summary>
/// A user's project at its strictest: nullable, XML docs, overflow checks and every wave of warnings.
/// </summary>
internal sealed class Project
{
    private static readonly MetadataReference[] References =
        [.. Net100.References.All, MetadataReference.CreateFromFile(typeof(WkbCoefficientAttribute).Assembly.Location)];

    private readonly Compilation output;

    public Project(params string[] files)
        : this(LanguageVersion.Preview, files)
    {
    }

    public Project(LanguageVersion version, params string[] files)
    {
        CSharpParseOptions options = new(version, DocumentationMode.Diagnose);
        Input = CSharpCompilation.Create(
            "User",
            files.Select((file, i) => CSharpSyntaxTree.ParseText(file, options, $"File{i}.cs")),
            References,
            new(
                OutputKind.DynamicallyLinkedLibrary,
                checkOverflow: true,
                warningLevel: 9999,
                nullableContextOptions: version < LanguageVersion.CSharp8 ? default : NullableContextOptions.Enable));
        Driver = CSharpGeneratorDriver.Create(
            [new WkbGenerator().AsSourceGenerator()],
            parseOptions: options,
            driverOptions: new(default, trackIncrementalGeneratorSteps: true))
            .RunGeneratorsAndUpdateCompilation(Input, out output, out ImmutableArray<Diagnostic> reported);
        Reported = reported;
    }

    public Compilation Input { get; }

    public GeneratorDriver Driver { get; }

    /// <summary>What the generator reported, or the exception that it threw.</summary>
    public ImmutableArray<Diagnostic> Reported { get; }

    /// <summary>The compiler's own errors and warnings, with the generated files added.</summary>
    public IEnumerable<Diagnostic> FollowOn => output.GetDiagnostics().Where(IsLoud);

    public IReadOnlyList<string> Generated => [.. Driver.GetRunResult().GeneratedTrees.Select(tree => tree.ToString())];

    public static string Literal(string text) => SymbolDisplay.FormatLiteral(text, quote: true);

    /// <summary>A static class with this formula.</summary>
    public static Project Of(string formula) =>
        new($"[Wkb.WkbCoefficient({Literal(formula)})] static partial class F;");

    /// <summary>The source text under a diagnostic's squiggle.</summary>
    public static string Marked(Diagnostic diagnostic) =>
        diagnostic.Location.SourceTree!.GetText().ToString(diagnostic.Location.SourceSpan);

    /// <summary>Compiles the project, and fails on any diagnostic.</summary>
    public Assembly Load()
    {
        Assert.Empty(Reported);
        using MemoryStream image = new();
        Assert.Empty(output.Emit(image).Diagnostics.Where(IsLoud).Select(Describe));
        return Assembly.Load(image.ToArray());
    }

    /// <summary>The one error that the generator reported, which must be all that the user sees.</summary>
    public Diagnostic OnlyError()
    {
        Diagnostic error = Assert.Single(Reported);
        Assert.Equal(DiagnosticSeverity.Error, error.Severity);
        Assert.Empty(FollowOn);
        return error;
    }

    private static bool IsLoud(Diagnostic diagnostic) => diagnostic.Severity >= DiagnosticSeverity.Warning;

    private static string Describe(Diagnostic diagnostic) =>
        $"{diagnostic} in "
        + diagnostic.Location.SourceTree?.GetText().Lines.GetLineFromPosition(diagnostic.Location.SourceSpan.Start);
}
