using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Generator.Tests.Harness;

namespace Wkb.Generator.Tests;

public class JetTests
{
    [Fact]
    public void Values_and_jets_of_random_formulas_agree_with_Cauchy_integrals()
    {
        const double X = 0.37, Radius = 1.0 / 16;
        const int Points = 64;
        RandomFormula[] formulas = RandomFormula.Draw(60, depth: 3, seed: 5);
        Assert.All(Kernels.Compile(formulas.Select(formula => formula.Text)), (kernel, i) =>
        {
            Complex[] circle =
                [.. Enumerable.Range(0, Points).Select(j => Complex.FromPolarCoordinates(1, Math.Tau * j / Points))];
            Complex[] values = [.. circle.Select(w => formulas[i].Value(X + (Radius * w), X))];
            double tolerance = 2e-14 * (1 + values.Max(Complex.Abs));
            double[] jet = kernel.Jet<Scalar>(X, Radius, 9).Doubles();
            Assert.True(Complex.Abs(formulas[i].Value(X, X) - kernel.At(X)) < tolerance, formulas[i].Text);
            Assert.Equal(kernel.At(X).Real, kernel.Terms<Scalar>(X, 1)[0].Value);
            for (int k = 0; k < jet.Length; k++)
            {
                Complex expected =
                    values.Select((value, j) => value / circle[j * k % Points]).Aggregate(Complex.Add) / Points;
                Assert.True(
                    Complex.Abs(expected - jet[k]) < tolerance,
                    $"Coefficient {k} of {formulas[i].Text}: expected {expected.Real}, got {jet[k]}");
            }

            Assert.All(
                [1, 2, 3], length => Assert.Equal(jet[..length], kernel.Jet<Scalar>(X, Radius, length).Doubles()));
        });
    }

    [Fact]
    public void A_coefficient_and_its_damping_come_out_together_as_each_does_alone()
    {
        string[] random = [.. RandomFormula.Draw(24, depth: 2, seed: 8).Select(formula => formula.Text)];
        (string A, string Damping)[] pairs =
        [
            ("exp(x)", "exp(x)"), ("x", "x"), ("k", "k"), ("2*exp(x) + 1", "exp(x)"), ("exp(x)", "1 - 3*exp(x)"),
            ("sin(x)", "cos(x)"), ("cos(x)", "x*sin(x)"), ("tanh(x)", "sech(x)^2"), ("x^7 + x", "(x^7 + x)/(1 + x)"),
            ("x < 1 ? exp(x) : x", "x > 0 ? x*exp(x) : 0"), ("x > 1 ? sin(x) : 2", "x < 1 ? cos(x) : sin(x)"),
            .. random.Chunk(2).Select(two => ($"({two[0]})*({two[1]})", $"1/(9 + ({two[1]})^2)")),
        ];
        IKernel[] alone = Kernels.Compile(pairs.SelectMany(pair => new[] { pair.A, pair.Damping }));
        Assert.All(Kernels.Compile(pairs.Select(pair => (pair.A, (string?)pair.Damping))), (kernel, i) =>
        {
            (Scalar[] a, Scalar[] damping) = kernel.Jets<Scalar>(0.37, 0.1, 9);
            kernel.DampedValues(Scalar.From(0.37), out Scalar value, out Scalar dampingValue);
            Assert.Equal((value, dampingValue), kernel.Kept<Scalar>(0.37));
            foreach ((IKernel one, Scalar[] jet, Scalar at) in new[]
                { (alone[2 * i], a, value), (alone[(2 * i) + 1], damping, dampingValue) })
            {
                double[] expected = one.Jet<Scalar>(0.37, 0.1, 9).Doubles();
                double tolerance = 1e-14 * expected.Max(Math.Abs);
                Assert.Equal(expected, jet.Doubles(), (x, y) => Math.Abs(x - y) <= tolerance);
                Assert.Equal(expected[0], at.Value, tolerance);
            }
        });
    }

    [Fact]
    public void A_whole_power_has_a_jet_where_its_base_is_zero()
    {
        IKernel[] kernels = Kernels.Compile(["x^3", "x^n", "x^(n + 3)", "x^7", "sin(x)^3"]);
        Assert.Equal([0, 0, 0, 1, 0, 0, 0, 0], kernels[0].Jet<Scalar>(0, 1, 8).Doubles());
        Assert.Equal([0, 0, 0, 1, 0, 0, 0, 0], kernels[1].Jet<Scalar>(0, 1, 8).Doubles());
        Assert.Equal([0, 0, 0, 0, 0, 0, 1, 0], kernels[2].Jet<Scalar>(0, 1, 8).Doubles());
        Assert.Equal([0, 0, 0, 0, 0, 0, 0, 1], kernels[3].Jet<Scalar>(0, 1, 8).Doubles());
        Assert.Equal([0, 0, 0, 1, 0, -0.5], kernels[4].Jet<Scalar>(0, 1, 6).Doubles());
    }

    [Fact]
    public void A_polynomial_writes_only_as_many_coefficients_as_it_has()
    {
        IKernel[] kernels = Kernels.Compile(["k", "x < 1 ? x : 2", "(1 - x)^2/k", "x^9 + x"]);
        Assert.Equal(
            [1, 2, 3, 10],
            kernels.Select(
                kernel => kernel.CoefficientJet(
                    Scalar.From(2), Scalar.From(1), new Scalar[24], new Scalar[24 * kernel.JetWorkSize])));
    }

    [Fact]
    public void Long_jets_keep_double_double_accuracy()
    {
        // The coefficients of exp(x) at 0 are 1/k!, and those of 1/(1 − x)⁴ are (k + 1)(k + 2)(k + 3)/6.
        IKernel[] kernels = Kernels.Compile(["exp(x)", "1/(1 - x/3)^4"]);
        Wide<Scalar>[] exponential = kernels[0].Jet<Wide<Scalar>>(0, 1, 120);
        Wide<Scalar>[] power = kernels[1].Jet<Wide<Scalar>>(0, 3, 120);
        DoubleDouble factorial = 1.0;
        for (int k = 1; k < 120; k++)
        {
            factorial *= (double)k;
            Assert.Equal(
                0, ((new DoubleDouble(exponential[k].High, exponential[k].Low) * factorial) - 1.0).High, 1e-29);
            Assert.Equal(
                0,
                ((new DoubleDouble(power[k].High, power[k].Low) / ((k + 1.0) * (k + 2) * (k + 3) / 6)) - 1.0).High,
                1e-29);
        }
    }
}
