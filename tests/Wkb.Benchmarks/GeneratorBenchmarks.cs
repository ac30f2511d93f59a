using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Wkb.Generator;

namespace Wkb.Benchmarks;

/// <summary>
/// A fresh driver on a compilation with one annotated type. The set-up prints the size of what it writes.
/// </summary>
public class GeneratorBenchmarks
{
    private Compilation _compilation = null!;

    /// <summary>Two of the paper's, and two long reference formulas.</summary>
    [Params("exp(5*x)", "1 - x^2*cos(3*x)", "E - V0*sech(x/w)^2", "2 + tanh(2*x)*sin(pi*x)/2 + log(3 + x)")]
    public string Formula { get; set; } = "";

    [GlobalSetup]
    public void Declare()
    {
        _compilation = CSharpCompilation.Create(
            "User",
            [CSharpSyntaxTree.ParseText(
                $"[Wkb.WkbCoefficient(\"{Formula}\")] partial record F(double E, double V0, double w);")],
            [
                .. Basic.Reference.Assemblies.Net100.References.All,
                MetadataReference.CreateFromFile(typeof(WkbSolution).Assembly.Location),
            ]);
        Console.WriteLine($"// {Formula}: {Generate().GetRunResult().GeneratedTrees.Single().Length / 1000.0:F1} KB");
    }

    [Benchmark]
    public GeneratorDriver Generate() => CSharpGeneratorDriver.Create(new WkbGenerator()).RunGenerators(_compilation);
}
