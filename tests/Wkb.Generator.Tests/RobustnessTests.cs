using System.Globalization;
using CsCheck;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Generator.Tests.Harness;

namespace Wkb.Generator.Tests;

public class RobustnessTests
{
    private static readonly string[] Operands =
        ["x", "x", "k", "z", "i", "e", "pi", "0", "1", "-1", "2", "0.5", "1e300", "1e-300", "1023", "1e9", "(1/3)"];

    private static readonly string[] Patterns =
    [
        "#+$", "#-$", "#*$", "#/$", "(#)^($)", "(#)($)", "-(#)", "(#)^2", "sqrt(#)", "cbrt(#)", "exp(#)", "log(#)",
        "log(#, $)", "sin(#)", "cot(#)", "acos(#)", "cosh(#)", "sinh(#)", "sech(#)",
        "1/(1+exp(#))", "abs(#)", "min(#, $)", "(#<$?#:$)", "(x>=#||$<=k?$:1)",
    ];

    private static readonly string[] Fragments =
    [
        .. Operands, .. "+-*/^()[]{}|,?:<>=.;@_ \n\"\\'²⁻⁽√½π!&\0\uD835\uDC65".Select(c => c.ToString()), "sin(",
        "max(", "if", "else", "&&", "Math.", "E", "1e", "*/",
    ];

    [Fact]
    public void Any_string_gives_code_that_compiles_or_one_diagnostic()
    {
        static Gen<string> Combine(Gen<string> inner) =>
            Gen.Frequency(
                (1, inner),
                (3,
                    Gen.Select(
                        RandomFormula.Pick(Patterns),
                        inner,
                        inner,
                        (pattern, u, v) => pattern.Replace("#", u).Replace("$", v))));

        static Gen<string> Expressions(int depth) =>
            depth == 0 ? RandomFormula.Pick(Operands) : Combine(Expressions(depth - 1));

        Gen<string> fragment = RandomFormula.Pick(Fragments);
        Gen<string> damaged = Gen.Select(
            Expressions(2),
            Gen.Int[0, 99],
            fragment,
            (text, place, extra) => text.Insert(place % (text.Length + 1), extra));
        Gen<string> texts = Gen.Frequency(
            (8, fragment.Array[0, 12].Select(string.Concat)),
            (1, Gen.String[0, 20]),
            (4, damaged),
            (2, Expressions(3)));
        PCG random = new(1, 2024);
        string[] formulas = [.. Enumerable.Range(0, 1000).Select(_ => texts.Generate(random, null, out Size _))];

        Project project = new(
            [
                .. formulas.Select(
                    (formula, i) => $"[Wkb.WkbCoefficient({Project.Literal(formula)})] partial class F{i} : B;"),
                "class B { public double k = 1; public System.Numerics.Complex z = 1; }",
            ]);
        Assert.All(
            project.Reported,
            diagnostic =>
                Assert.True(diagnostic.Id.StartsWith("WKB", StringComparison.Ordinal), diagnostic.ToString()));
        Assert.Distinct(project.Reported.Select(diagnostic => diagnostic.Location.SourceTree));
        Assert.Equal(formulas.Length, project.Generated.Count);
        Assert.InRange(formulas.Length - project.Reported.Length, 80, 800);
        Assert.Empty(project.FollowOn);
    }

    [Theory]
    [InlineData("(", "x", ")")]
    [InlineData("sin(", "x", ")")]
    [InlineData("-(1 + x*", "x", ")")]
    [InlineData("1/(1 + e^x*", "x", ")")]
    [InlineData("abs(1 - ", "x", ")")]
    [InlineData("x < 1 ? ", "x", " : 2")]
    [InlineData("√", "x", "")]
    [InlineData("x^", "x^x", "")]
    public void Nesting_is_accepted_to_200_levels_on_a_small_stack_and_refused_beyond(
        string open, string core, string close)
    {
        Project? deepest = null, beyond = null;
        Project Nested(int depth) => Project.Of(Repeat(open, depth) + core + Repeat(close, depth));
        Thread thread = new(() => (deepest, beyond) = (Nested(200), Nested(201)), maxStackSize: 1 << 20);
        thread.Start();
        thread.Join();
        Assert.Empty(deepest!.Reported);
        Assert.Empty(deepest.FollowOn);
        Assert.Equal("WKB007", beyond!.OnlyError().Id);
    }

    [Fact]
    public void A_formula_of_more_than_10000_characters_is_refused() =>
        Assert.Equal("WKB007", Project.Of("x" + Repeat("+x", 5000)).OnlyError().Id);

    [Fact]
    public void The_longest_formulas_compile_and_have_their_values()
    {
        IEnumerable<int> many = Enumerable.Range(1, 300);
        IKernel[] kernels = Kernels.Compile([
            "x" + Repeat("+x", 4999) + " ",
            string.Join("+", many.Select(j => $"sin({j}x)/{j}")),
            string.Concat(many.Select(j => $"x<{j}?{j}x:")) + "0",
            Repeat("-", 9999) + "x"]);
        Kernels.AssertClose(2500, kernels[0].At(0.5), 1e-15, "sum");
        Kernels.AssertClose(many.Sum(j => Math.Sin(j * 0.5) / j), kernels[1].At(0.5), 1e-13, "Fourier series");
        Kernels.AssertClose(
            many.Sum(j => Math.Cos(j * 0.5)), kernels[1].Jet<Scalar>(0.5, 1, 2)[1].Value, 1e-11, "its slope");
        Assert.Equal(0, kernels[1].ExpandedOrder);
        Assert.InRange(kernels[1].JetWorkSize, 1, 4);
        Assert.Equal(217 * 216.5, kernels[2].At(216.5));
        Assert.Equal(-0.5, kernels[3].At(0.5));
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("sv-SE")]
    [InlineData("tr-TR")]
    public void Output_is_the_same_in_every_culture(string name)
    {
        const string Source = """
            [Wkb.WkbCoefficient("x < -0.5 ? SIN(1.5e-7*x)*PI : MIN(x^-2.5, 1/(1 + exp(-x/3)))", Damping = "-0.1*i")] partial class I;
            [Wkb.WkbPotential("-1.5/(1 - 3x)^3")] partial class J;
            """;
        IReadOnlyList<string> In(CultureInfo culture)
        {
            CultureInfo original = CultureInfo.CurrentCulture;
            CultureInfo.CurrentCulture = culture;
            try
            {
                Project project = new(Source);
                Assert.Empty(project.Reported);
                return project.Generated;
            }
            finally
            {
                CultureInfo.CurrentCulture = original;
            }
        }

        // The separator and the sign are set here too, for systems that have no data on cultures.
        CultureInfo local = new(CultureInfo.GetCultures(CultureTypes.AllCultures).Length > 1 ? name : "")
        {
            NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "\u2212" },
        };
        Assert.Equal(In(CultureInfo.InvariantCulture), In(local));
    }

    [Fact]
    public void An_unrelated_edit_regenerates_nothing_and_an_edit_of_one_formula_only_its_file()
    {
        const string Source =
            """[Wkb.WkbCoefficient("k*x")] partial record F(double k); [Wkb.WkbCoefficient("x^2")] partial class G { }""";
        Project project = new(Source);
        IEnumerable<IncrementalStepRunReason> After(string edited)
        {
            SyntaxTree tree = project.Input.SyntaxTrees.Single();
            Compilation next = project.Input.ReplaceSyntaxTree(
                tree, CSharpSyntaxTree.ParseText(edited, (CSharpParseOptions)tree.Options, tree.FilePath));
            return project.Driver.RunGenerators(next).GetRunResult().Results.Single().TrackedOutputSteps.Values
                .SelectMany(steps => steps)
                .SelectMany(step => step.Outputs)
                .Select(output => output.Reason);
        }

        Assert.Equal(
            [IncrementalStepRunReason.Cached, IncrementalStepRunReason.Cached],
            After("class Other;\n\n" + Source.Replace("{ }", "{ public double Unnamed; }")));
        Assert.Equal(
            [IncrementalStepRunReason.Cached, IncrementalStepRunReason.Modified], After(Source.Replace("x^2", "x^3")));
    }

    [Fact]
    public void Every_reference_formula_reaches_order_8_in_under_60_KB()
    {
        string[] files = ["initial-value", "scattering", "densities", "levels"];
        string[] declarations = [.. files.SelectMany(file => Reference.Read(file).EnumerateArray()).Select(entry =>
            (entry.TryGetProperty("potential", out var potential)
                ? $"[Wkb.WkbPotential({potential.GetRawText()})]"
                : $"[Wkb.WkbCoefficient({entry.GetProperty("coefficient").GetRawText()}, Damping = "
                    + $"{entry.GetProperty("damping").GetRawText()})]")
            + " partial record F#(double E, double V0, double w, double n, double k, double U);").Distinct()];
        Project project = new([.. declarations.Select((declaration, i) => declaration.Replace("#", $"{i}"))]);
        Assert.Empty(project.Reported);
        Assert.All(project.Generated, file =>
        {
            Assert.InRange(System.Text.Encoding.UTF8.GetByteCount(file), 1, 60_000);
            Assert.True(file.Contains("Term8<T>") || file.Contains("Terminates => true"));
        });
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));
}
