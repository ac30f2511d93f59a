using System.Numerics;
using System.Runtime.InteropServices;
using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Tests.Arithmetic;

public class LaneTests
{
    public static TheoryData<string, double, double> Ranges => new()
    {
        { "exp", -700, 700 }, { "exp", -1, 1 }, { "log", 0.5, 2 }, { "log", 0, 1e300 }, { "log", 0, 1e-310 },
        { "sqrt", 0, 9 }, { "cbrt", -1e30, 1e30 },
        { "pow", 0, 1e20 }, { "cube", -5, 5 }, { "sin", -10, 10 }, { "sin", -1e-9, 1e-9 }, { "sin", -1e12, 1e12 },
        { "cos", -1e3, 1e3 }, { "tan", -5, 5 },
        { "asin", -1, 1 }, { "acos", -1, 1 }, { "atan", -4, 4 }, { "atan", -1e9, 1e9 }, { "sinh", -1e-3, 1e-3 },
        { "sinh", -700, 700 }, { "cosh", -9, 9 },
        { "tanh", -1e-6, 1e-6 }, { "tanh", -30, 30 }, { "sech", -600, 600 }, { "logistic", -50, 50 },
    };

    public static TheoryData<string> Names => [.. Ranges.Select(row => (string)row[0]).Distinct()];

    [Theory]
    [MemberData(nameof(Ranges))]
    public void Functions_match_the_platform_on_every_width(string name, double from, double to)
    {
        var random = new Random(3);
        double[] xs = [.. Enumerable.Range(0, 2000).Select(_ => double.Lerp(from, to, random.NextDouble()))];
        AssertEveryWidth(name, xs, name is "pow" or "cube" ? 2e-15 : 7e-16);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Functions_saturate_as_the_platform_does(string name) =>
        AssertEveryWidth(
            name, [0, 1, -1, 1e7, -1e7, double.PositiveInfinity, double.NegativeInfinity, double.NaN], 2e-15);

    [Fact]
    public void Max_and_min_give_their_second_operand_if_either_is_NaN()
    {
        static double[] Results<T>()
            where T : unmanaged, ILanes<T>
        {
            T nan = T.From(double.NaN), one = T.From(1);
            T[] results = [T.Max(nan, one), T.Min(nan, one), T.Max(one, nan), T.Min(one, nan)];
            return [.. results.Select(lanes => T.Sum(lanes) / T.Count)];
        }

        Assert.All(
            [Results<Scalar>(), Results<Lanes128>(), Results<Lanes256>(), Results<Lanes512>()],
            results => Assert.Equal([1, 1, double.NaN, double.NaN], results));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Complex_functions_match_the_platform(string name)
    {
        var random = new Random(4);
        for (int i = 0; i < 500; i++)
        {
            var z = new Complex((6 * random.NextDouble()) - 3, (6 * random.NextDouble()) - 3);
            Complex expected = Expected(name, z);
            Complex<Scalar> plain = Apply(name, Complex<Scalar>.FromComplex(z.Real, z.Imaginary));
            Complex<Wide<Lanes512>> wide = Apply(name, Complex<Wide<Lanes512>>.FromComplex(z.Real, z.Imaginary));
            Assert.InRange((new Complex(plain.Re, plain.Im) - expected).Magnitude / expected.Magnitude, 0, 2e-14);
            Assert.InRange(
                (new Complex(Lanes512.Sum(wide.Re.High) / 8, Lanes512.Sum(wide.Im.High) / 8) - expected).Magnitude
                    / expected.Magnitude,
                0,
                2e-14);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Double_double_lanes_agree_with_one_lane_to_the_last_bit(string name)
    {
        double[] xs = [0.1, 0.7, 0.99, 3, -0.4, -20, 1e-9, 300];
        Wide<Lanes512> all = Apply(name, new Wide<Lanes512>(MemoryMarshal.Cast<double, Lanes512>(xs)[0], default));
        (Lanes512 high, Lanes512 low) = (all.High, all.Low);
        for (int j = 0; j < xs.Length; j++)
        {
            Wide<Scalar> one = Apply(name, Wide<Scalar>.From(xs[j]));
            Assert.Equal((one.High.Value, one.Low.Value), (Lanes.At(ref high, j), Lanes.At(ref low, j)));
        }
    }

    // From mpmath, for the angle 10¹⁸ + 3.
    [Fact]
    public void A_huge_double_double_angle_is_reduced_without_loss()
    {
        Wide<Scalar>.SinCos(Wide<Scalar>.From(1e18, 3), out Wide<Scalar> sin, out Wide<Scalar> cos);
        Assert.InRange(
            (new DoubleDouble(sin) - Digits.Parse("0.999736833101169089861196771681752844")).High, -1e-30, 1e-30);
        Assert.InRange(
            (new DoubleDouble(cos) - Digits.Parse("0.0229404564219018972664070870645253912")).High, -1e-30, 1e-30);
    }

    [Fact]
    public void The_product_without_fma_is_exact()
    {
        var random = new Random(5);
        for (int i = 0; i < 5000; i++)
        {
            double x = Math.ScaleB(random.NextDouble() - 0.5, random.Next(-400, 1020));
            double y = Math.ScaleB(random.NextDouble() - 0.5, random.Next(-400, 0));
            Assert.Equal(
                Math.FusedMultiplyAdd(x, y, -(x * y)),
                Lanes.SplitProductError<Scalar>(new(x), new(y), new(x * y)).Value);
        }
    }

    private static void AssertEveryWidth(string name, double[] xs, double tolerance)
    {
        double[][] results =
        [
            Plain<Scalar>(), Plain<Lanes128>(), Plain<Lanes256>(), Plain<Lanes512>(),
            Wide<Scalar>(), Wide<Lanes128>(), Wide<Lanes256>(), Wide<Lanes512>(),
        ];
        for (int kind = 0; kind < results.Length; kind++)
        {
            foreach ((double x, double actual) in xs.Zip(results[kind]))
            {
                double expected = Expected(name, x);
                if (!(expected.Equals(actual) || Math.Abs((actual / expected) - 1) <= tolerance))
                {
                    Assert.Fail($"{name}({x}) is {expected}, but number type {kind} gives {actual}.");
                }
            }
        }

        double[] Plain<T>()
            where T : unmanaged, ILanes<T> => Map<T>(x => Apply(name, x));

        double[] Wide<T>()
            where T : unmanaged, ILanes<T> => Map<T>(x => Apply(name, new Wide<T>(x, default)).High);

        double[] Map<T>(Converter<T, T> function)
            where T : unmanaged => MemoryMarshal.Cast<T, double>(
                Array.ConvertAll(MemoryMarshal.Cast<double, T>(xs).ToArray(), function)).ToArray();
    }

    private static T Apply<T>(string name, T x)
        where T : unmanaged, IKernelNumber<T>
    {
        T.SinCos(x, out T sin, out T cos);
        T.SinhCosh(x, out T sinh, out T cosh);
        return name switch
        {
            "exp" => T.Exp(x),
            "log" => T.Log(x),
            "sqrt" => T.Sqrt(x),
            "cbrt" => T.Cbrt(x),
            "pow" => T.Pow(x, T.From(-2.75)),
            "cube" => T.Pow(x, T.From(3)),
            "sin" => sin,
            "cos" => cos,
            "tan" => T.Tan(x),
            "asin" => T.Asin(x),
            "acos" => T.Acos(x),
            "atan" => T.Atan(x),
            "sinh" => sinh,
            "cosh" => cosh,
            "tanh" => T.Tanh(x),
            "sech" => T.Sech(x),
            _ => T.Logistic(x),
        };
    }

    private static double Expected(string name, double x) => name switch
    {
        "exp" => Math.Exp(x),
        "log" => Math.Log(x),
        "sqrt" => Math.Sqrt(x),
        "cbrt" => Math.Cbrt(x),
        "pow" => x < 0 ? double.NaN : Math.Pow(x, -2.75),
        "cube" => Math.Pow(x, 3),
        "sin" => Math.Sin(x),
        "cos" => Math.Cos(x),
        "tan" => Math.Tan(x),
        "asin" => Math.Asin(x),
        "acos" => Math.Acos(x),
        "atan" => Math.Atan(x),
        "sinh" => Math.Sinh(x),
        "cosh" => Math.Cosh(x),
        "tanh" => Math.Tanh(x),
        "sech" => 1 / Math.Cosh(x),
        _ => 1 / (1 + Math.Exp(-x)),
    };

    private static Complex Expected(string name, Complex z) => name switch
    {
        "exp" => Complex.Exp(z),
        "log" => Complex.Log(z),
        "sqrt" => Complex.Sqrt(z),
        "cbrt" => Math.Sign(z.Real) * Complex.Pow(Math.Sign(z.Real) * z, 1.0 / 3),
        "pow" => Complex.Pow(z, -2.75),
        "cube" => z * z * z,
        "sin" => Complex.Sin(z),
        "cos" => Complex.Cos(z),
        "tan" => Complex.Sin(z) / Complex.Cos(z),
        "asin" => Complex.Asin(z),
        "acos" => Complex.Acos(z),
        "atan" => Complex.Atan(z),
        "sinh" => Complex.Sinh(z),
        "cosh" => Complex.Cosh(z),
        "tanh" => Complex.Sinh(z) / Complex.Cosh(z),
        "sech" => 1 / Complex.Cosh(z),
        _ => 1 / (1 + Complex.Exp(-z)),
    };
}
