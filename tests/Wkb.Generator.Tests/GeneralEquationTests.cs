using System.Reflection;
using Microsoft.CodeAnalysis;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Generator.Tests.Harness;

namespace Wkb.Generator.Tests;

public class GeneralEquationTests
{
    private const double E = 2.5;

    [Fact]
    public void The_coefficient_and_the_damping_are_those_of_the_general_equation()
    {
        // The attribute's arguments, and V, p, p' and w at x = 0.7.
        const double X = 0.7;
        (string Arguments, double V, double P, double Slope, double W)[] cases =
        [
            ("'x^2', Mass = '1 + x^2'", X * X, 1 / (1 + (X * X)), -2 * X / Math.Pow(1 + (X * X), 2), 1),
            ("'x', Weight = 'k + sin(x)'", X, 1, 0, 1.5 + Math.Sin(X)),
            ("'n/x + 2 - x^3', Stiffness = 'x', Weight = 'x'", (3 / X) + 2 - (X * X * X), X, 1, X),
            ("'k*(x + 1/x)', Stiffness = '2*x', Weight = '3'", 1.5 * (X + (1 / X)), 2 * X, 2, 3),
            ("'x < 1 ? -k*x : 2', Stiffness = 'x'", -1.5 * X, X, 1, 1),
            ("'1 - x^2', Stiffness = '1 - x^2'", 1 - (X * X), 1 - (X * X), -2 * X, 1),
            ("'0', Stiffness = '(1 + x)^(k + 1)', Weight = '(x + 1)^k'",
                0,
                Math.Pow(1.7, 2.5),
                2.5 * Math.Pow(1.7, 1.5),
                Math.Pow(1.7, 1.5)),
            ("'1', Stiffness = 'x > 0 ? 2*exp(-x) : 1'", 1, 2 * Math.Exp(-X), -2 * Math.Exp(-X), 1),
            ("'exp(x)', Mass = 'cosh(x)^2*exp(-x)'",
                Math.Exp(X),
                Math.Exp(X) / Math.Pow(Math.Cosh(X), 2),
                (1 - (2 * Math.Tanh(X))) * Math.Exp(X) / Math.Pow(Math.Cosh(X), 2),
                1),
        ];
        Assert.All(Compile(cases.Select(entry => entry.Arguments)), (kernel, i) =>
        {
            (string name, double v, double p, double slope, double w) = cases[i];
            kernel.SelectPiece(X);
            Scalar x = Scalar.From(X), stiffness = kernel.Stiffness(x, out Scalar exponent);
            Scalar[] jet = new Scalar[3];
            kernel.EnergyFactorJet<Scalar>(x, Scalar.From(1), jet, new Scalar[3 * kernel.JetWorkSize]);
            Kernels.AssertClose(((E * w) - v) / p, kernel.Coefficient(x).Value, 1e-14, name);
            Kernels.AssertClose(slope / (2 * p), kernel.Damping(x).Value, 1e-14, name);
            Kernels.AssertClose(p, stiffness * Math.Exp(exponent), 1e-14, name);
            Kernels.AssertClose(v, kernel.Potential(x).Value, 1e-14, name);
            Kernels.AssertClose(w / p, kernel.EnergyFactor(x).Value, 1e-14, name);
            Kernels.AssertClose(w / p, jet[0].Value, 1e-14, name);
        });
    }

    [Fact]
    public void The_jet_and_the_terms_of_a_smooth_mass_are_those_of_its_own_series()
    {
        string[] masses =
        [
            "2 + tanh(x)", "1 + k*sech(x/2)^2", "1 + 1/(1 + exp(-x))", "1 + exp(-x^2)/3", "2 + erf(x)", "1 + exp(x)",
            "(2 + sin(x))*(3 + cos(x))^2", "(2 + atan(x))/(1 + 1/(1 + x^2))", "x < 1 ? 2 + x*sin(x) : 1", "3 + x^7",
            .. RandomFormula.Draw(8, depth: 2, seed: 21).Select(formula => $"9 + sin({formula.Text})"),
        ];

        // The potential holds the slope of some of them, whose last coefficient a needs too.
        IEnumerable<string> arguments = masses.Select(mass => $"'x*exp(-x^2) + cos(x)', Mass = '{mass}'");
        Assert.All(Compile(arguments), (kernel, i) =>
        {
            const int Length = 10;
            (Scalar[] a, Scalar[] damping) = kernel.Jets<Scalar>(0.37, 0.25, Length);
            Scalar[] m = new Scalar[Length + 1], both = new Scalar[Length];
            var work = new Scalar[m.Length * kernel.JetWorkSize];
            kernel.EnergyFactorJet<Scalar>(Scalar.From(0.37), Scalar.From(0.25), m, work);
            kernel.DampedJets<Scalar>(Scalar.From(0.37), Scalar.From(0.25), both, new Scalar[Length], work);
            Assert.Equal(kernel.Jet<Scalar>(0.37, 0.25, Length).Doubles(), both.Doubles());
            Assert.Equal(a.Doubles(), both.Doubles());

            // m' = −2γm.
            for (int k = 0; k < Length; k++)
            {
                double[] products = [.. Enumerable.Range(0, k + 1).Select(j => -2.0 * damping[j] * m[k - j].Value)];
                Assert.Equal((k + 1) * m[k + 1].Value / 0.25, products.Sum(), 1e-13 * products.Sum(Math.Abs));
            }

            TermTests.AssertTermsMatchJets(kernel, 0.37, 1, 0.55, masses[i]);
        });
    }

    [Fact]
    public void Common_factors_cancel_where_they_underflow_or_vanish()
    {
        IPotentialKernel[] kernels = Compile(
        [
            "'0', Stiffness = 'exp(-x^2)', Weight = 'exp(-x^2)'",
            "'3*x^1.2*exp(-x)', Stiffness = 'x^2.2*exp(-x)', Weight = 'x^1.2*exp(-x)'",
            "'0', Stiffness = 'x^(k + 1)/exp(x)', Weight = 'x^k*e^-x'",
            "'x*(x - 1)', Stiffness = 'x', Weight = 'x'",
        ]);
        Scalar far = Scalar.From(1024);
        Assert.Equal([E, (E - 3) / 1024, E / 1024], kernels[..3].Select(kernel => kernel.Coefficient(far).Value));
        Assert.Equal([1, 1.0 / 1024, 1.0 / 1024], kernels[..3].Select(kernel => kernel.EnergyFactor(far).Value));
        Assert.Equal(-1024, kernels[0].Damping(far).Value);
        Assert.Equal((1.1 / 1024) - 0.5, kernels[1].Damping(far).Value, 1e-15);
        Assert.Equal((1, -1024 * 1024), (kernels[0].Stiffness(far, out Scalar exponent).Value, exponent.Value));
        Assert.Equal(E + 1, kernels[3].Coefficient(Scalar.From(0)).Value);
    }

    [Fact]
    public void A_stepped_mass_has_switches_and_no_damping()
    {
        IPotentialKernel[] kernels = Compile(
            [
                "'0', Mass = 'x < 1 ? 0.067 : 0.092'", "'0', Stiffness = 'x < 1 ? 1 : 2', Weight = 'x < 1 ? 1 : 2'",
                "'0', Weight = 'x < 1 ? 1 : z'", "'x'",
            ]);
        Assert.Equal([1, 1, 1, 0], kernels.Select(kernel => kernel.SwitchCount));
        Assert.Equal([true, true, false, false], kernels.Select(kernel => kernel.HasStiffness));
        Assert.Equal([false, true, true, false], kernels.Select(kernel => kernel.HasWeight));
        Assert.Equal([false, false, true, false], kernels.Select(kernel => kernel.IsComplex));
        Assert.DoesNotContain(kernels, kernel => kernel.IsDamped);
    }

    [Theory]
    [InlineData("Mass = \"2\", Stiffness = \"3\"", "WKB015", "Stiffness = \"3\"")]
    [InlineData("Mass = \"2*m\"", "WKB002", "m")]
    [InlineData("Weight = \"(1 + x\"", "WKB001", "(")]
    public void A_mistake_is_marked_in_its_own_argument(string arguments, string id, string marked)
    {
        Diagnostic error = new Project($"[Wkb.WkbPotential(\"x\", {arguments})] static partial class F;").OnlyError();
        Assert.Equal((id, marked), (error.Id, Project.Marked(error)));
    }

    [Fact]
    public void A_static_class_gives_an_object_that_reads_its_members_at_each_call()
    {
        Assembly assembly = new Project("""
            [Wkb.WkbPotential("k*x")] static partial class V { public static double k = 1; }
            [Wkb.WkbCoefficient("AsCoefficient*x")] static partial class Own { const int AsCoefficient = 5; }
            [Wkb.WkbCoefficient("x")] static partial class A;
            static class Use
            {
                public static double[] Run()
                {
                    Wkb.IWkbPotential v = V.AsPotential();
                    V.k = 3;
                    return [v.At(2).Real, A.AsCoefficient().At(2).Real, Own.At(2)];
                }
            }
            """).Load();
        Assert.Equal([6.0, 2, 10], (double[])assembly.GetType("Use")!.GetMethod("Run")!.Invoke(null, null)!);
    }

    private static IPotentialKernel[] Compile(IEnumerable<string> arguments)
    {
        string[] types =
        [
            .. arguments.Select(
                (text, i) => $"[Wkb.WkbPotential({text.Replace('\'', '"')})] internal static partial class F{i};"),
        ];
        Assembly assembly = new Project(
            $"static partial class All {{ {Kernels.Members} static object Used => (k, n, tiny, "
            + $"z);\n{string.Join('\n', types)} }}").Load();
        IPotentialKernel[] kernels =
            [.. types.Select((_, i) => (IPotentialKernel)Kernels.Of(assembly.GetType($"All+F{i}")!))];
        Array.ForEach(kernels, kernel => kernel.Energy = E);
        return kernels;
    }
}
