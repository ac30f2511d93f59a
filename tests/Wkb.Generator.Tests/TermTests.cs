using System.Globalization;
using System.Text.RegularExpressions;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Generator.Tests.Harness;
using Wkb.Series;

namespace Wkb.Generator.Tests;

public class TermTests
{
    [Theory]
    [InlineData("x", 1)]
    [InlineData("exp(5*x)", 0)]
    public void The_exact_constants_are_those_of_the_paper(string formula, double whereAIsOne)
    {
        string[] constants =
        [
            .. Reference.Read("paper")
            .EnumerateArray()
            .First(entry => entry.Text("coefficient") == formula)
            .GetProperty("constants")
            .EnumerateArray()
            .Select(c => c.GetString()!),
        ];
        Project project = Project.Of(formula);
        IKernel kernel = Kernels.Of(project.Load().GetType("F")!);
        double[] terms = kernel.Terms<Scalar>(whereAIsOne, 1).Doubles();
        Assert.Equal(24, kernel.ExpandedOrder);
        for (int n = 1; n < constants.Length; n++)
        {
            double[] parts =
                [.. constants[n].Split('/').Select(part => double.Parse(part, CultureInfo.InvariantCulture))];
            Assert.Equal(parts[0] / parts[1], terms[n]);
            Assert.Matches($@"// S_{n}' = \S*\({constants[n]}\)", project.Generated[0]);
        }
    }

    [Theory]
    [InlineData("(1 + x + x^2)^-2")]
    [InlineData("3/(x*(2 - x))^2")]
    public void Odd_terms_vanish_for_an_inverse_squared_quadratic(string formula) =>
        Assert.Equal([0, 1, .. Enumerable.Range(1, 12).Select(k => 2 * k)], WrittenOrders(formula));

    [Theory]
    [InlineData("(1 + 2*x)^-4")]
    [InlineData("7/((1 - x)^2)^2")]
    public void No_term_follows_the_first_for_an_inverse_fourth_power(string formula)
    {
        Assert.Equal([0, 1], WrittenOrders(formula));
        Assert.True(Kernels.Compile([formula])[0].Terminates);
    }

    [Fact]
    public void Expanded_terms_equal_those_from_the_Taylor_recurrences_on_random_formulas()
    {
        RandomFormula[] formulas = RandomFormula.Draw(40, depth: 2, seed: 11);
        RandomFormula[] dampings = RandomFormula.Draw(40, depth: 1, seed: 12);
        (string, string?)[] equations =
        [
            .. formulas.Select(
                (formula, i) => (
                    i % 3 == 0 ? $"{formula.Text}*(x + 3)" : $"2.3 + {formula.Text}",
                    i % 4 == 1 ? dampings[i].Text : null)),
        ];
        IKernel[] kernels = Kernels.Compile(equations);
        Assert.All(kernels, (kernel, i) => AssertTermsMatchJets(kernel, 0.37, 1, 0.55, equations[i].ToString()));
        Assert.InRange(kernels.Count(kernel => kernel.ExpandedOrder >= 8 || kernel.Terminates), 38, 40);
    }

    [Fact]
    public void Expanded_terms_equal_those_from_the_Taylor_recurrences_for_each_shape()
    {
        string[] formulas =
        [
            "x", "k - 3x", "k*x^2", "x^1.5", "x^pi", "x^k", "cbrt(1 - 5x)", "1/sqrt(x)", "k/x^2", "exp(5*x)",
            "k*2^x*exp(-x/3)", "exp(-x^2)", "exp(sin(x))", "0.1 + exp(5*x)",
            "(1 + x + x^2)^-2", "k/(1 + (x/n)^2)^2", "((x - k)^2 + n)^-2", "-5/(x*(2 - x))^2", "x^2*(1 - x)^2",
            "1 + x^2", "x^3 - k", "k^2 - 2/x^2", "sqrt(2 + cos(x))", "x < 1 ? 2 + x : 3", "(x < 1 ? 1 + x^2 : 2)^-2",
        ];
        Assert.All(Kernels.Compile(formulas), (kernel, i) =>
        {
            Assert.InRange(kernel.ExpandedOrder, 12, 24);
            AssertTermsMatchJets(kernel, 0.37, 1, 0.55, formulas[i]);
        });
    }

    [Fact]
    public void Terms_stay_in_range_in_SI_units()
    {
        string[] formulas =
        [
            "1.6e-20 - 3e-12*x", "1.6e-20*exp(x/1e-9)", "1.6e-20*(2 - exp(-(x/1e-9)^2))", "1.6e-20*(2 + sin(x/tiny))",
            "2.3e-28/x - 1e-20", "1e-20*(1 + tanh(x/2e-9)*x/1e-9)", "1e-56/x^3",
        ];
        Assert.All(Kernels.Compile(formulas), (kernel, i) =>
        {
            Assert.InRange(kernel.ExpandedOrder, 8, 24);
            AssertTermsMatchJets(kernel, 0.7e-9, 1e-9, 3e-20, formulas[i]);
        });
    }

    [Fact]
    public void A_collapsed_term_keeps_its_digits_far_from_the_roots()
    {
        // For a = C/(1 + x²)², t_2 = −ε²/(2C) everywhere.
        IKernel[] kernels = Kernels.Compile(["4/(1 + x^2)^2", "(n + 1)/(1 + x^2)^2"]);
        Assert.All(kernels, kernel => Kernels.AssertClose(-0.125, kernel.Terms<Scalar>(1e9, 1)[2].Value, 1e-15, "t_2"));
    }

    private static IEnumerable<int> WrittenOrders(string formula) =>
        Regex.Matches(Project.Of(formula).Generated[0], @"void Term(\d+)<T>").Select(
            match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture));

    /// <summary>Compares in double-double, so that a constant which is right only to double would show.</summary>
    internal static void AssertTermsMatchJets(IKernel kernel, double x, double unit, double epsilon, string what)
    {
        int order = kernel.ExpandedOrder;
        Wide<Scalar> small = Wide<Scalar>.From(epsilon) * Wide<Scalar>.From(epsilon), step = Wide<Scalar>.From(unit);
        Wide<Scalar>[] terms = kernel.Terms<Wide<Scalar>>(x, epsilon);
        Wide<Scalar>[] jet = kernel.Jet<Wide<Scalar>>(x, unit, order + 1);
        Wide<Scalar>[] gamma = kernel.Jets<Wide<Scalar>>(x, unit, order + 2).Damping;
        for (int k = 0; k <= order; k++)
        {
            jet[k] -= small * Enumerable.Range(0, k + 1).Aggregate(
                Wide<Scalar>.From(k + 1) * gamma[k + 1] / step, (sum, j) => sum + (gamma[j] * gamma[k - j]));
        }

        var expected = new Wide<Scalar>[order + 1];
        Wide<Scalar> scale = small / (jet[0] * step * step);
        TermRecurrence.Terms<Wide<Scalar>>(
            jet, scale, order, expected, new Wide<Scalar>[TermRecurrence.WorkSize(order)]);
        expected[0] = jet[0];

        // A term may vanish, so its error is measured against the size that A's derivatives give it, with their
        // factorial growth.
        double rate = Enumerable.Range(1, order)
            .Select(k => Math.Pow(Math.Abs((jet[k] / jet[0]).High), 1.0 / k))
            .Append(1e-3)
            .Max();
        for (int n = 0; n <= order; n += kernel.IsDamped ? 2 : 1)
        {
            Wide<Scalar> actual = n % 2 == 0 ? terms[n] : terms[n] * step;
            double size =
                Math.Abs(expected[n].High) + (n == 0 ? 0 : Math.Pow(Math.Abs(scale.High), n / 2) * Math.Pow(rate, n));
            Assert.True(
                Math.Abs((actual - expected[n]).High)
                    <= 1e-28 * Enumerable.Range(1, n).Aggregate(1.0, (product, k) => product * k) * size,
                $"Term {n} of {what}: expected {expected[n].High.Value}, got {actual.High.Value}, off by "
                + $"{(actual - expected[n]).High.Value}");
        }
    }
}
