using System.Numerics;
using static Wkb.Tests.Arithmetic.Digits;

namespace Wkb.Tests.Arithmetic;

public class DoubleDoubleTests
{
    private static readonly Dictionary<string, (Func<DoubleDouble, DoubleDouble> Wide, Func<double, double> Plain)>
        Functions =
        new()
        {
            ["Exp"] = (DoubleDouble.Exp, Math.Exp),
            ["ExpM1"] = (DoubleDouble.ExpM1, x => Math.Abs(x) < 1e-20 ? x : Math.Exp(x) - 1),
            ["Exp2"] = (DoubleDouble.Exp2, double.Exp2),
            ["Exp10"] = (DoubleDouble.Exp10, double.Exp10),
            ["Log"] = (DoubleDouble.Log, Math.Log),
            ["Log2"] = (DoubleDouble.Log2, Math.Log2),
            ["Log10"] = (DoubleDouble.Log10, Math.Log10),
            ["Sqrt"] = (DoubleDouble.Sqrt, Math.Sqrt),
            ["Cbrt"] = (DoubleDouble.Cbrt, Math.Cbrt),
            ["Sin"] = (DoubleDouble.Sin, Math.Sin),
            ["Cos"] = (DoubleDouble.Cos, Math.Cos),
            ["Tan"] = (DoubleDouble.Tan, Math.Tan),
            ["Asin"] = (DoubleDouble.Asin, Math.Asin),
            ["Acos"] = (DoubleDouble.Acos, Math.Acos),
            ["Atan"] = (DoubleDouble.Atan, Math.Atan),
            ["Sinh"] = (DoubleDouble.Sinh, Math.Sinh),
            ["Cosh"] = (DoubleDouble.Cosh, Math.Cosh),
            ["Tanh"] = (DoubleDouble.Tanh, Math.Tanh),
            ["Sech"] = (DoubleDouble.Sech, x => 1 / Math.Cosh(x)),
            ["Asinh"] = (DoubleDouble.Asinh, Math.Asinh),
            ["Acosh"] = (DoubleDouble.Acosh, Math.Acosh),
            ["Atanh"] = (DoubleDouble.Atanh, Math.Atanh),
            ["SinPi"] = (DoubleDouble.SinPi, double.SinPi),
            ["CosPi"] = (DoubleDouble.CosPi, double.CosPi),
            ["TanPi"] = (DoubleDouble.TanPi, double.TanPi),
            ["AsinPi"] = (DoubleDouble.AsinPi, double.AsinPi),
            ["AcosPi"] = (DoubleDouble.AcosPi, double.AcosPi),
            ["AtanPi"] = (DoubleDouble.AtanPi, double.AtanPi),
        };

    private static readonly double[] Extremes =
    [
        0, -0.0, 1, -1, 2, -2, 1e7,
        -1e7, 1e300, -1e300, 1e-300, double.PositiveInfinity, double.NegativeInfinity, double.NaN,
    ];

    [Theory]
    [ClassData(typeof(FunctionDigits))]
    public void Functions_have_thirty_digits(string name, double x, string expected) =>
        AssertClose(Parse(expected), Functions[name].Wide(new DoubleDouble(x, Math.ScaleB(x, -56))), 2e-31);

    [Fact]
    public void A_cast_out_of_range_throws_only_where_it_is_checked()
    {
        DoubleDouble large = (1L << 32) + 5.5, negative = -2.5;
        Assert.Equal((5, 5u, uint.MaxValue - 1), ((int)large, (uint)large, (uint)negative));
        Assert.Equal((5, 5, 0UL), ((ushort)large, (byte)large, (ulong)negative));
        Assert.Throws<OverflowException>(() => checked((int)large));
        Assert.Throws<OverflowException>(() => checked((uint)negative));
        Assert.Throws<OverflowException>(() => checked((ulong)negative));
    }

    [Fact]
    public void Functions_agree_with_double_at_zeros_infinities_and_overflow() =>
        Assert.All(Functions.SelectMany(_ => Extremes, (function, x) => (function.Key, x)), pair =>
            AssertLikeDouble(Functions[pair.Key].Plain(pair.x), Functions[pair.Key].Wide(pair.x)));

    [Fact]
    public void Operators_agree_with_double_at_zeros_infinities_and_overflow() =>
        Assert.All(Extremes.SelectMany(_ => Extremes, (x, y) => (x, y)), pair =>
        {
            (double x, double y) = pair;
            DoubleDouble wide = x;
            AssertLikeDouble(x + y, wide + y);
            AssertLikeDouble(x - y, wide - y);
            AssertLikeDouble(x * y, wide * y);
            AssertLikeDouble(x / y, wide / y);
            AssertLikeDouble(x % y, wide % y);
            AssertLikeDouble(Math.Pow(x, y), DoubleDouble.Pow(x, y));
            AssertLikeDouble(double.Hypot(x, y), DoubleDouble.Hypot(x, y));
            Assert.Equal((Math.Max(x, y), Math.Min(x, y)), (DoubleDouble.Max(x, y).High, DoubleDouble.Min(x, y).High));
            Assert.Equal(
                (x < y, x <= y, x == y, x.Equals(y), x.CompareTo(y)),
                (wide < y, wide <= y, wide == y, wide.Equals((DoubleDouble)y), wide.CompareTo(y)));
        });

    [Fact]
    public void Arithmetic_matches_exact_integers()
    {
        var random = new Random(1);
        for (int i = 0; i < 500; i++)
        {
            BigInteger p = Draw(), q = Draw();
            DoubleDouble x = DoubleDouble.CreateChecked(p), y = DoubleDouble.CreateChecked(q);
            Assert.Equal(p + q, BigInteger.CreateChecked(x + y));
            Assert.Equal(p - q, BigInteger.CreateChecked(x - y));
            Assert.Equal(p % q, BigInteger.CreateChecked(x % y));
            Assert.InRange((double)(BigInteger.CreateChecked(x * y) - (p * q)) / (double)(p * q), -7e-32, 7e-32);
            Assert.InRange((double)(BigInteger.CreateChecked(x * Math.ScaleB(1, 200) / y) - ((p << 200) / q))
                / (double)((p << 200) / q), -1e-31, 1e-31);
        }

        BigInteger Draw() => ((BigInteger)random.NextInt64(-1L << 50, 1L << 50) << 50) + random.NextInt64(1L << 50);
    }

    [Fact]
    public void Constants_and_powers_have_thirty_digits()
    {
        AssertClose(Parse("3.14159265358979323846264338327950288"), DoubleDouble.Pi, 1e-32);
        AssertClose(Parse("6.28318530717958647692528676655900577"), DoubleDouble.Tau, 1e-32);
        AssertClose(Parse("2.71828182845904523536028747135266250"), DoubleDouble.E, 1e-32);
        AssertClose(Parse("1.77245385090551602729816748334114518"), DoubleDouble.Pow(DoubleDouble.Pi, 0.5), 1e-31);
        AssertClose(Parse("-1.58489319246111348520210137339150701"), DoubleDouble.RootN(-10, 5), 1e-31);
    }

    [Fact]
    public void Whole_powers_and_quarter_turns_are_exact()
    {
        Assert.Equal(BigInteger.Pow(-3, 61), BigInteger.CreateChecked(DoubleDouble.Pow(-3, 61)));
        Assert.Equal(0.03125, DoubleDouble.Pow(2, -5));
        Assert.Equal((0, -1), DoubleDouble.SinCosPi(1e15 + 1));
    }

    [Theory]
    [InlineData(2.5, 0, 2, 2)]
    [InlineData(2.5, 1e-20, 3, 2)]
    [InlineData(3.5, -1e-20, 3, 3)]
    [InlineData(-3, -1e-20, -3, -4)]
    [InlineData(9007199254740992, 0.75, 9007199254740993, 9007199254740992)]
    [InlineData(9007199254740996, -0.5, 9007199254740996, 9007199254740995)]
    public void Rounding_heeds_the_second_double(double high, double low, long nearest, long floor) =>
        Assert.Equal(
            (nearest, floor), ((long)DoubleDouble.Round(new(high, low)), (long)DoubleDouble.Floor(new(high, low))));

    [Fact]
    public void Conversions_keep_every_digit_that_fits()
    {
        Assert.Equal(long.MaxValue, (long)(DoubleDouble)long.MaxValue);
        Assert.Equal(long.MinValue + 1, (long)(DoubleDouble)(long.MinValue + 1));
        Assert.Equal(
            0.1234567890123456789012345678m,
            decimal.CreateChecked(DoubleDouble.CreateChecked(0.1234567890123456789012345678m)));
        Assert.Equal(2, int.CreateChecked(new DoubleDouble(3, -1e-20)));
        Assert.Equal(byte.MaxValue, byte.CreateSaturating((DoubleDouble)300));
        Assert.Equal(0.5f, float.CreateChecked(DoubleDouble.CreateChecked(0.5f)));
        Assert.Throws<OverflowException>(() => int.CreateChecked((DoubleDouble)1e10));
        Assert.Throws<OverflowException>(() => (long)(DoubleDouble)double.NaN);
    }

    [Fact]
    public void Generic_code_gets_thirty_digits()
    {
        AssertClose(Parse("3.14159265358979323846264338327950288"), Machin<DoubleDouble>(), 1e-31);
        Assert.Equal((true, false), Parity((DoubleDouble)((1L << 60) + 1)));

        static T Machin<T>()
            where T : INumber<T>, ITrigonometricFunctions<T> =>
            (T.CreateChecked(16) * T.Atan(T.One / T.CreateSaturating(5L)))
                - (T.CreateTruncating(4.0) * T.Atan(T.One / T.CreateChecked(239m)));

        static (bool, bool) Parity<T>(T x)
            where T : INumber<T> => (T.IsOddInteger(x), T.IsEvenInteger(x));
    }

    private static void AssertLikeDouble(double expected, DoubleDouble actual) =>
        Assert.True(
            double.IsFinite(actual.Low)
                && (expected.Equals(actual.High) || Math.Abs((actual.High / expected) - 1) < 1e-15),
            $"Expected {expected}, found {actual.High} + {actual.Low}.");
}
