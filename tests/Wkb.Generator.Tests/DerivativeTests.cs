using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Generator.Tests.Harness;

namespace Wkb.Generator.Tests;

public class DerivativeTests
{
    [Fact]
    public void The_derivative_by_a_shift_is_minus_the_slope_in_generated_code_and_in_a_model()
    {
        const double X = 0.37, Step = 1e-5;
        RandomFormula[] formulas = RandomFormula.Draw(count: 60, depth: 2, seed: 29);
        string[] texts = [.. formulas.Select(
            formula => "s - s + " + System.Text.RegularExpressions.Regex.Replace(formula.Text, @"\bx\b", "(x - s)"))];
        IEnumerable<string> types = texts.Select((text, i) =>
            $"[Wkb.WkbCoefficient({Project.Literal(text)}, Differentiable = true)] internal static partial "
            + $"class F{i};");
        const string Members = "static double k = 1.5, n = 3, s = 0; static object Used => (k, n);";
        var assembly = new Project($"static partial class All {{ {Members} {string.Join('\n', types)} }}").Load();
        Dictionary<string, double> values = new() { ["k"] = 1.5, ["n"] = 3, ["s"] = 0 };
        for (int i = 0; i < formulas.Length; i++)
        {
            Complex exact = (formulas[i].Value(X - Step, X) - formulas[i].Value(X + Step, X)) / (2 * Step);
            IKernel[] kernels =
                [Kernels.Of(assembly.GetType($"All+F{i}")!), new WkbModel(texts[i]).Kernel(false, values, null)];
            foreach (IKernel kernel in kernels)
            {
                var results = new Scalar[2 * kernel.DerivativeNames.Length];
                kernel.SelectPiece(X);
                kernel.Derivatives<Scalar>(0, [Scalar.From(X)], results);
                double found = results[2 * Array.IndexOf(kernel.DerivativeNames, "s")];
                Assert.True(
                    Math.Abs(found - exact.Real) < 1e-7 * (1 + exact.Magnitude), $"{texts[i]}: {found}, not {exact}");
            }
        }
    }

    [Fact]
    public void Only_a_type_that_asks_gets_code_for_derivatives_or_the_energy()
    {
        static string Code(string options) =>
            new Project($"[Wkb.WkbPotential(\"c*x^2\"{options})] partial record F(double c);").Generated[0];
        Assert.DoesNotMatch("Derivative|Freeze|EnergyName", Code(""));
        Assert.Equal(Code(""), Code(", Differentiable = false"));
        Assert.Contains("Derivatives0", Code(", Differentiable = true"));
    }

    [Fact]
    public void Every_kind_of_member_compiles_beside_the_energy() => new Project(
        """
        [Wkb.WkbPotential(
            "x < h ? z*U(E) : Q*q*delta(x - 2*h) + abs(E)", Mass = "1 + E/d", Energy = "E", Differentiable = true)]
        partial record F(double h, System.Numerics.Complex z, Wkb.WkbFunction U, Wkb.DoubleDouble d, int q)
        {
            const double Q = 2;
        }

        [Wkb.WkbPotential("x^2", Energy = "E")] static partial class G;
        [Wkb.WkbCoefficient("x", Differentiable = true)] static partial class H;
        """).Load();

    [Theory]
    [InlineData("x < E ? 0 : 1", "E", "WKB005", "x < E")]
    [InlineData("1 + abs(x - E)", "E", "WKB005", "abs(x - E)")]
    [InlineData("x^2", "x", "WKB017", "\"x\"")]
    public void A_break_that_depends_on_the_energy_or_a_bad_name_is_a_build_error(
        string formula, string name, string id, string marked)
    {
        var error =
            new Project($"[Wkb.WkbPotential(\"{formula}\", Energy = \"{name}\")] static partial class F;").OnlyError();
        Assert.Equal((id, marked), (error.Id, Project.Marked(error)));
    }
}
