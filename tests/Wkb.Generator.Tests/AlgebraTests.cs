using System.Globalization;
using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Generator.Algebra;
using Wkb.Generator.Tests.Harness;

namespace Wkb.Generator.Tests;

public class AlgebraTests
{
    [Fact]
    public void Constants_are_right_to_32_digits()
    {
        (string Formula, string Digits)[] cases =
        [
            ("0.1", "0.1"), ("1/3", "0.333333333333333333333333333333333333"),
            ("pi", "3.14159265358979323846264338327950288"), ("e", "2.71828182845904523536028747135266250"),
            ("log(10)", "2.30258509299404568401799145468436421"), ("sqrt(2)", "1.41421356237309504880168872420969808"),
            ("pi^2/6", "1.64493406684822643647241516664602519"),
            ("exp(-1)", "0.367879441171442321595523770161460867"),
            ("cbrt(-2)", "-1.25992104989487316476721060727822835"),
            ("log10(2)", "0.301029995663981195213738894724493027"), ("8^(2/3)", "4"),
        ];
        Assert.All(Kernels.Compile(cases.Select(entry => entry.Formula)), (kernel, i) =>
        {
            Wide<Scalar> value = kernel.Coefficient<Wide<Scalar>>(default);
            DoubleDouble expected = DoubleDouble.Parse(cases[i].Digits, CultureInfo.InvariantCulture);
            Assert.Equal(0, (new DoubleDouble(value.High, value.Low) - expected).High / expected.High, 2e-32);
        });
    }

    [Fact]
    public void A_rational_rounds_to_the_double_that_its_decimal_parses_to()
    {
        Random random = new(3);
        for (int i = 0; i < 5000; i++)
        {
            (long digits, int exponent) =
                (random.NextInt64(long.MinValue, long.MaxValue) >> random.Next(60), random.Next(-345, 310));
            Assert.Equal(
                double.Parse(FormattableString.Invariant($"{digits}e{exponent}"), CultureInfo.InvariantCulture),
                Rational.OfDecimal(digits, exponent).ToDouble());
        }
    }

    [Fact]
    public void Simplifying_keeps_signs_domains_and_digits()
    {
        (string Formula, double X, Complex Value)[] cases =
        [
            ("sqrt(x^2)", -2, 2), ("(x^2)^0.5", -2, 2), ("(x^2)^1.5", -2, 8), ("sqrt(k^2*x*x*(3 + x))", -2, 3),
            ("sqrt(x^4)", -2, 4), ("cbrt(x)", -8, -2), ("cbrt(8*x^3)", -2, -4), ("x^n", -2, -8),
            ("sqrt(x)^2", -2, double.NaN), ("(x^3)^(1/3)", -2, double.NaN), ("exp(log(x))", -2, double.NaN),
            ("x/x", 0, double.NaN), ("sqrt(x)*sqrt(x)", -2, double.NaN), ("0*log(x)", -2, double.NaN),
            ("(x - 1e9)^2", 1e9 + 1, 1), ("x - 1e15 + 0.1", 1e15, 0.1), ("sqrt(1 - x/10)", 10, 0),
            ("sqrt(tiny^2 - x^2)", 1e-10, 0),
            ("sqrt(x + 0i)", -4, new(0, 2)), ("sqrt((i*x)^2)", -2, new(0, 2)),
            ("sqrt(exp(i*x))", 4, -Complex.Exp(new(0, 2))), ("log(exp(i*x))", 4, new(0, 4 - Math.Tau)),
            ("1/(2 + exp(i*x))", Math.PI, 1), ("sqrt(-4) + i*x", 1, new(0, 3)),
        ];
        Assert.All(Kernels.Compile(cases.Select(entry => entry.Formula)), (kernel, i) =>
        {
            if (Complex.IsNaN(cases[i].Value))
            {
                Assert.True(Complex.IsNaN(kernel.At(cases[i].X)), cases[i].Formula);
            }
            else
            {
                Kernels.AssertClose(cases[i].Value, kernel.At(cases[i].X), 1e-15, cases[i].Formula);
            }
        });
    }

    [Fact]
    public void A_flat_quotient_stays_finite_where_its_parts_overflow()
    {
        (string Formula, double Left, double Right)[] cases =
        [
            ("1/(1 + exp(#))", 1, 0), ("(1 + exp(#))^-3", 1, 0), ("k/(n + k*exp(-#))", 0, 0.5),
            ("1/(exp(#) - 1)", -1, 0), ("1/sqrt(4 + exp(#))", 0.5, 0), ("1/(1 + e^(#))^k", 1, 0),
            ("exp(#)/(1 + exp(#))", 0, 1), ("exp(#)*(1 + exp(#))^-2", 0, 0), ("(exp(#) - 1)/(exp(#) + 1)", -1, 1),
            ("exp(2*#)/(1 + exp(#) + exp(2*#))", 0, 1), ("exp(#)*(1/(2 + exp(#)))", 0, 1),
            ("1/(exp(#) + exp(-#))", 0, 0), ("1/cosh(#)^2", 0, 0), ("cosh(#)^-1.5", 0, 0), ("sech(#)^k", 0, 0),
            ("sinh(#)/cosh(#)", -1, 1), ("cosh(#)/sinh(#)", -1, 1), ("sinh(#)*sech(#)^2", 0, 0),
            ("1/(k + cosh(#))", 0, 0), ("exp(#)/cosh(#)", 0, 2), ("1/sinh(#)^2", 0, 0), ("tanh(#)", -1, 1),
            ("x/exp(#^2)", 0, 0), ("exp((0.4 - x)/1e-7)/(1 + exp(-#))", 1, 0),
            ("1/(2 + exp(-#^2))", 0.5, 0.5), ("(1 + exp(-#^2))*exp(#^2)/(1 + exp(#^2))", 1, 1),
            ("1/(2 + exp(-#^3))", 0, 0.5), ("1/(2 + 1/exp(-#^2))", 0, 0),
        ];
        Assert.All(
            Kernels.Compile(cases.Select(entry => "2 + " + entry.Formula.Replace("#", "((x - 0.4)/1e-7)"))),
            (kernel, i) =>
            {
                foreach ((double x, double value) in new[] { (0.0, 2 + cases[i].Left), (1.0, 2 + cases[i].Right) })
                {
                    foreach (double[] series in new[]
                    {
                        kernel.Terms<Scalar>(x, 1e-2).Doubles(), kernel.Jet<Scalar>(x, 0.1, 24).Doubles(),
                    })
                    {
                        Assert.True(
                            series.Length > 4 && Math.Abs(series[0] - value) < 1e-15
                                && series.Skip(1).All(term => term == 0),
                            $"{cases[i].Formula} at {x}: {string.Join(' ', series)}");
                    }
                }
            });
    }

    [Fact]
    public void A_Gaussian_on_a_constant_gets_no_pole_that_it_does_not_have()
    {
        // The Gaussian is at most e⁴ = 55 on this disc. The saturating form has poles at |x| = √π.
        IKernel kernel = Kernels.Compile(["1/(100 + exp(-x^2))"])[0];
        Assert.True(kernel.Coefficient(Ball<Scalar>.Around(0, 2)).IsHolomorphic);
    }

    [Fact]
    public void Derivatives_keep_their_relative_accuracy_in_a_flat_tail()
    {
        // At x = 40, tanh x = 1 − 2e⁻²ˣ and 1/(1 + e⁻ˣ) = 1 − e⁻ˣ to all digits of the small part.
        IKernel[] kernels = Kernels.Compile(["tanh(x)", "1/(1 + exp(-x))"]);
        Assert.All(new[] { (Kernel: kernels[0], Rate: -2.0), (Kernel: kernels[1], Rate: -1.0) }, entry =>
        {
            double slope = entry.Rate * entry.Rate * Math.Exp(40 * entry.Rate);
            Kernels.AssertClose(
                slope * entry.Rate * entry.Rate / 6, entry.Kernel.Jet<Scalar>(40, 1, 4)[3].Value, 1e-14, "jet");
            Kernels.AssertClose(slope * entry.Rate / 8, entry.Kernel.Terms<Scalar>(40, 1)[2].Value, 1e-14, "term");
        });
    }
}
