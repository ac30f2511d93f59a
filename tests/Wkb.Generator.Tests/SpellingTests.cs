using System.Globalization;
using System.Numerics;
using System.Text.Json;
using Microsoft.CodeAnalysis;
using Wkb.CompilerServices;
using Wkb.Generator.Tests.Harness;
using static System.Math;

namespace Wkb.Generator.Tests;

public class SpellingTests
{
    private const double X = 0.7;

    /// <summary>For each refused reference formula: its id, and words that its message must have.</summary>
    private static readonly Dictionary<string, (string Id, string Words)> Causes = new()
    {
        ["1,5*x"] = ("WKB001", "Write 1.5"),
        ["1/2x"] = ("WKB004", "1/(2*x) or (1/2)*x"),
        ["e^2x"] = ("WKB004", "e^(2*x) or e^2*x"),
        ["exp(5*x"] = ("WKB001", "never closed"),
        ["5*x)"] = ("WKB001", "closes nothing"),
        ["1 + sinn(x)"] = ("WKB003", "Did you mean sin?"),
        ["1 + V0*x"] = ("WKB002", "declare 'V0'"),
        ["1 + X"] = ("WKB002", "Did you mean x?"),
        ["E - x"] = ("WKB002", "Write e for Euler's number, or declare 'E'"),
        ["x +"] = ("WKB001", "operand is missing"),
        ["1 + sin x"] = ("WKB003", "Write sin(x)"),
        ["sin^2(x)"] = ("WKB003", "Write sin(x)^2"),
        [@"1 + \frac{1}{x}"] = ("WKB001", "LaTeX"),
        ["a(x) = x"] = ("WKB001", "right-hand side alone"),
        ["x < 1"] = ("WKB005", "x < 1 ? p : q"),
        ["x < 1 ? 2"] = ("WKB001", "':' branch is missing"),
        ["x + 1/0"] = ("WKB006", "division by zero"),
        ["1 + sin(x, 2)"] = ("WKB003", "takes one argument"),
        ["1e999*x"] = ("WKB007", "too large for a double"),
        [""] = ("WKB001", "empty"),
    };

    [Fact]
    public void Every_accepted_reference_spelling_has_its_value()
    {
        JsonElement spellings = Reference.Read("spellings");
        AssertValues(
            spellings.GetProperty("x").GetDouble(),
            [
                .. spellings
                .GetProperty("accepted")
                .EnumerateArray()
                .Select(entry => (entry.Text("text"), (Complex)entry.GetProperty("value").GetDouble())),
            ]);
    }

    [Fact]
    public void Every_refused_reference_spelling_gets_one_error_at_its_place_with_its_cause()
    {
        Assert.All(Reference.Read("spellings").GetProperty("refused").EnumerateArray(), entry =>
        {
            (string text, string at) = (entry.Text("text"), entry.Text("at"));
            const string Before = "[Wkb.WkbCoefficient(@\"";
            Diagnostic error = new Project($"{Before}{text}\")] static partial class F;").OnlyError();
            int start = Before.Length + text.IndexOf(at, StringComparison.Ordinal);
            Assert.InRange(error.Location.SourceSpan.Start, start, start + at.Length);
            Assert.Equal(Causes[text].Id, error.Id);
            Assert.Contains(Causes[text].Words, error.GetMessage(CultureInfo.InvariantCulture));
        });
    }

    [Fact]
    public void Text_pasted_from_other_languages_and_from_print_has_its_value() => AssertValues(X, [
        ("math.sqrt(x) + numpy.arcsin(x) + std::exp(x)", Sqrt(X) + Asin(X) + Exp(X)),
        ("System.Math.Cos(Math.Tau*x) + double.Pi + np.e;", Cos(Tau * X) + PI + E),
        ("np.where((x > 0) & (x < 1), 3, 4)", 3), ("np.where((x < 0) | (x > 1), 3, 4)", 4), ("np.maximum(x, 2)", 2),
        ("2 if x < 0 or x > 1 else 3 if x > 0 and x < 0.5 else 4", 4),
        ("self.k*x + this.k + (double)n/2", (1.5 * X) + 3),
        ("If[x < 1, Sqrt[x], 0]", Sqrt(X)), ("E^(-x^2/2) Sin[Pi x]", Exp(-X * X / 2) * Sin(PI * X)),
        ("1.5*^-3 x", 1.5e-3 * X),
        ("Log[2, x]", Log2(X)), ("Math.Log(x, 2)", Log2(X)), ("log2(x)", Log2(X)), ("Max[x, 0.1, 2, 1]", 2),
        ("2.^x.*x./3", Pow(2, X) * X / 3), ("1 + 2j*x", new Complex(1, 2 * X)),
        ("3i*x + z", new Complex(0.5, (3 * X) - 2)),
        ("𝑥² − 2𝜋𝑥", (X * X) - (2 * PI * X)), ("sin(2πx)", Sin(2 * PI * X)), ("½x² ÷ 4", X * X / 8),
        ("e⁻ˣ + xⁿ⁺¹", Exp(-X) + Pow(X, 4)),
        ("2|x − 1| + |1 − |x − 2|| + ||x| − 2|", 0.6 + 0.3 + 1.3), ("√x + ∛8 + 2√(x)", (3 * Sqrt(X)) + 2),
        ("e^{-x}[1 + x]", Exp(-X) * (1 + X)),
        ("（１＋x）\u200B⋅\u2009x", (1 + X) * X), ("n(n + 1)x(1 - x)", 12 * X * (1 - X)), ("x²(1 - x)", X * X * (1 - X)),
        ("2e x + 2exp(x)", (2 * E * X) + (2 * Exp(X))),
        ("cot(x) + sec(x) + csc(x) + coth(x) + csch(x)",
            (1 / Tan(X)) + (1 / Cos(X)) + (1 / Sin(X)) + (1 / Tanh(X)) + (1 / Sinh(X))),
        ("-2^2 + 2^-x^2 + - - x", -4 + Pow(2, -X * X) + X), ("1 > x >= 0.7 > 0 ? 1 : 2", 1), ("0 > 1 ? 1/0 : x", X),
        ("1e-200*1e-200*1e300*x", 1e-100 * X),
    ]);

    /// <summary>erf 0.7 is from mpmath.</summary>
    [Fact]
    public void Special_and_stepped_functions_have_their_values_in_every_spelling() => AssertValues(X, [
        ("erf(x)", 0.67780119383741847), ("Erfc[x]", 0.32219880616258153),
        ("scipy.special.erf(-x)", -0.67780119383741847),
        ("np.arcsinh(x) + ArcSinh[x] + Math.Asinh(x)", 3 * Asinh(X)), ("ArcCosh[1 + x] + acosh(1)", Acosh(1 + X)),
        ("np.arctanh(x)", Atanh(X)), ("atanh(tiny*x)", 1e-10 * X), ("acosh(2 + 0i - 5x)", new Complex(Acosh(1.5), PI)),
        ("math.expm1(1e-20*x) + log1p(1e-20*x)", 2e-20 * X), ("log(1 + exp(1e4*x))", 1e4 * X),
        ("Sign[x] + 2*np.sign(-x) + 4*sgn(x - x)", -1), ("step(x) + 2*UnitStep[x - x] + 4*HeavisideTheta[-x]", 3),
        ("heaviside(x - x) + np.heaviside(x - x, 7)", 7.5), ("floor(-x) + 10*Ceiling[x] + 100*np.ceil(-x)", 9),
        ("floor(log10(1000))*x", 3 * X), ("Mod[-x, 0.5]", 1 - X), ("np.mod(x, -0.5)", X - 1), ("np.remainder(7, n)", 1),
    ]);

    [Fact]
    public void Definitions_may_come_first() => AssertValues(X, [
        ("u = (x - 1)/k; 2*sech(u)^2", 2 / Pow(Cosh((X - 1) / 1.5), 2)),
        ("u = 1 + x; v = u^2;\n2u v;", 2 * Pow(1 + X, 3)),
        ("k = 2*k; k*x", 3 * X), ("inside = 0 < x < 1; inside && x > 0.5 ? 3 : 4", 3),
        ("e = 2; step = 3; step(e + x)", 3 * (2 + X)),
        ("u = log(-x); x < 0 ? u : 5", 5),
    ]);

    [Theory]
    [InlineData("-e*k*x", "e")]
    [InlineData("-e^2/x + e^(k*x)", "e")]
    [InlineData("u = -x^2; e^u + pow(e, x) + e⁻ˣ + log(x, e) + exp(1) + Math.E", null)]
    public void An_e_in_a_potential_that_may_be_the_charge_gets_a_warning(string formula, string? marked)
    {
        Project project = new($"""
            [Wkb.WkbPotential("{formula}")] partial record V(double k);
            [Wkb.WkbPotential("{formula}")] partial record Declared(double k, double e);
            [Wkb.WkbCoefficient("{formula}")] partial record A(double k);
            """);
        Assert.Equal(marked is null ? [] : [("WKB016", DiagnosticSeverity.Warning, marked)], project.Reported.Select(
            warning => (warning.Id, warning.Severity, Project.Marked(warning))));
        Assert.Empty(project.FollowOn);
    }

    [Theory]
    [InlineData("c[0]*x", "cannot index an array", "c0 => c[0]")]
    [InlineData("list[1]*x", "cannot index an array", "FromFunction")]
    [InlineData("1 + f(x)", "cannot call a delegate", "FromFunction")]
    [InlineData("1 + Profile(x)", "a method of the type", "FromFunction")]
    [InlineData("1 + g(x, 2)", "a method of the type", "FromFunction")]
    [InlineData("BesselJ[0, x]", "not supported", "FromFunction")]
    [InlineData("scipy.special.j0(x)", "not supported", "FromFunction")]
    [InlineData("SpecialFunctions.Gamma(x)", "not supported", "FromFunction")]
    [InlineData("sinc(x)", "not supported", "sin(u)/u")]
    [InlineData("erf(i*x)", "real arguments", "FromComplexFunction")]
    public void What_is_not_supported_is_named_with_the_way_that_works(string formula, string cause, string way)
    {
        string message = new Project($$"""
            [Wkb.WkbCoefficient("{{formula}}")]
            partial record F(double[] c, System.Collections.Generic.List<double> list, System.Func<double, double> f)
            {
                public double Profile(double x) => x;
                public static double g(double x, int n) => x * n;
            }
            """).OnlyError().GetMessage(CultureInfo.InvariantCulture);
        Assert.Contains(cause, message);
        Assert.Contains(way, message);
        Assert.DoesNotContain("Did you mean", message);
    }

    [Theory]
    [InlineData("u = 1; u = 2; u", "u =", "WKB001", "defined twice")]
    [InlineData("x = 1; x", "x =", "WKB001", "variable")]
    [InlineData("f(t) = t; f(x)", "f(t) =", "WKB001", "no arguments")]
    [InlineData("u = u + 1; u", "u", "WKB002", "unknown")]
    [InlineData("u = 2; x + u; 3", ";", "WKB001", "Only a definition")]
    [InlineData("u = 2; v = u*x", "v =", "WKB001", "right-hand side")]
    [InlineData("mod(x, 0)", "mod(x, 0)", "WKB006", "division by zero")]
    [InlineData("floor(i*x)", "i*x", "WKB005", "complex")]
    [InlineData("step*x", "step", "WKB002", "declare 'step'")]
    [InlineData("x/2 k", "2 k", "WKB004", "x/(2*k) or (x/2)*k")]
    [InlineData("1/(1 + x)(1 - x)", "(1 + x)(1 - x)", "WKB004", "ambiguous")]
    [InlineData("√2x", "√2x", "WKB004", "√(2*x) or √(2)*x")]
    [InlineData("k(x)^2", "k(x)", "WKB004", "k*x")]
    [InlineData("2½x", "½", "WKB004", "fraction")]
    [InlineData("exp(1,5*x)", ",", "WKB001", "1.5")]
    [InlineData("log(1,5 + x)", ",", "WKB001", "1.5")]
    [InlineData("1 000*x", "000", "WKB001", "operator is missing")]
    [InlineData("1.2.3", ".3", "WKB001", "operator is missing")]
    [InlineData("x => x*x", "x =>", "WKB001", "right-hand side")]
    [InlineData("lambda x: x**2", "lambda x:", "WKB001", "right-hand side")]
    [InlineData("@(x) x.^2", "@(x)", "WKB001", "right-hand side")]
    [InlineData("x == 1 ? 2 : 3", "=", "WKB001", "equality")]
    [InlineData("x % 2", "%", "WKB001", "remainder")]
    [InlineData("x // 2", "/", "WKB001", "floor division")]
    [InlineData("(1 + x]", "]", "WKB001", "')'")]
    [InlineData("|x + 1", "|", "WKB001", "abs")]
    [InlineData("2 * * x", "*", "WKB001", "missing before")]
    [InlineData("0.5f*x", "f", "WKB002", "suffix")]
    [InlineData("1 + kx", "kx", "WKB002", "k*x")]
    [InlineData("1 + x2", "x2", "WKB002", "x^2")]
    [InlineData("sinx", "sinx", "WKB002", "sin(x)")]
    [InlineData("E^2 - x", "E", "WKB002", "Euler")]
    [InlineData("1 + t", "t", "WKB002", "Variable = \"t\"")]
    [InlineData("Physics.Hbar*x", "Physics.Hbar", "WKB002", "own members")]
    [InlineData("sqtr(x)", "sqtr", "WKB003", "Did you mean sqrt?")]
    [InlineData("np.sinc(x)", "np.sinc", "WKB003", "Write sin(u)/u")]
    [InlineData("sin⁻¹(x)", "sin", "WKB003", "asin")]
    [InlineData("cos²(x)", "cos", "WKB003", "cos(x)^2")]
    [InlineData("max(x)", "max(x)", "WKB003", "two or more")]
    [InlineData("2*(x > 0)", "x > 0", "WKB005", "not a number")]
    [InlineData("x ? 1 : 2", "x", "WKB005", "not a condition")]
    [InlineData("abs(x + i)", "x + i", "WKB005", "complex")]
    [InlineData("x/(1 - 1)", "/(1 - 1", "WKB006", "division by zero")]
    [InlineData("x + 0^-1", "0^-1", "WKB006", "division by zero")]
    [InlineData("x + log(0)", "log(0)", "WKB006", "logarithm")]
    [InlineData("x + sqrt(-1)", "sqrt(-1)", "WKB006", "not a real number")]
    [InlineData("x*asin(2)", "asin(2)", "WKB006", "not a real number")]
    [InlineData("9^9^9^9", "9^9^9", "WKB007", "4,096 bits")]
    [InlineData("x + 1e-999", "1e-999", "WKB007", "too small")]
    [InlineData("10^400*x", "10^400*x", "WKB007", "too large")]
    [InlineData("1 + name", "name", "WKB008", "string")]
    public void A_slip_is_marked_and_explained(string formula, string marked, string id, string words)
    {
        Diagnostic error = new Project(
            $"[Wkb.WkbCoefficient({Project.Literal(formula)})] partial record F(double k, string name);").OnlyError();
        Assert.Equal((id, marked), (error.Id, Project.Marked(error)));
        Assert.Contains(words, error.GetMessage(CultureInfo.InvariantCulture));
    }

    [Theory]
    [InlineData(@"""1\t+\u00a0\x32 + \U0001D465 + bad + 1""", "bad")]
    [InlineData(@"""1 + b\u0061d""", @"b\u0061d")]
    [InlineData("@\"1 +\r\n    x + bad\"", "bad")]
    [InlineData("@\"x + \"\"\"", "\"\"")]
    [InlineData("\"\"\"x + bad + x\"\"\"", "bad")]
    [InlineData("\"\"\"\"\r\n      1 + abs(x)\r\n\r\n        + bad\r\n      \"\"\"\"", "bad")]
    [InlineData("\"1 + \" + (Good + @\" + bad\")", "bad")]
    [InlineData("$\"e^{{x}} + {Good} + bad\"", "bad")]
    [InlineData("$$\"\"\"\n  e^{x} + {{Good}}\n  + bad\n  \"\"\"", "bad")]
    [InlineData("$\"{nameof(Good)}\" + \"\"", "nameof(Good)")]
    [InlineData("Good + Bad", "Bad")]
    [InlineData("formula: \"x\", Damping = \"0.1*bad\"", "bad")]
    [InlineData("null!", "null!")]
    public void An_error_is_at_its_column_in_every_kind_of_string(string argument, string marked)
    {
        Project project = new(
            $"[Wkb.WkbCoefficient({argument})] static partial class F {{ const string Good = \"x^2\", Bad = \" + "
            + $"bad\"; }}");
        Assert.Equal(marked, Project.Marked(project.OnlyError()));
    }

    private static void AssertValues(double x, (string Text, Complex Value)[] cases)
    {
        IKernel[] kernels = Kernels.Compile(cases.Select(entry => entry.Text));
        Assert.All(cases, (entry, i) => Kernels.AssertClose(entry.Value, kernels[i].At(x), 1e-14, entry.Text));
    }
}
