using System.Globalization;
using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Tests.Arithmetic;

// Expected digits are from mpmath, at 50 digits.
public class SpecialFunctionTests
{
    [Theory]
    [InlineData("erf", 1e-20, "1.12837916709551251200825302870886806e-20")]
    [InlineData("erf", 0.3, "0.328626759459127416189617985318203033")]
    [InlineData("erf", -0.499, "-0.519620655989468459871577047355847208")]
    [InlineData("erf", 0.501, "0.521378220854411839355367353830057766")]
    [InlineData("erf", 1.7, "0.983790458590774560841312945808925003")]
    [InlineData("erf", -4.2, "-0.99999999714450582040781575978022828")]
    [InlineData("erfc", -3, "1.99997790950300141455862722387041768")]
    [InlineData("erfc", 0.01, "0.988716584444150382849222864671836962")]
    [InlineData("erfc", 0.6, "0.396143909152074094917693241425754943")]
    [InlineData("erfc", 2.5, "4.0695201744495893956421573997491272e-4")]
    [InlineData("erfc", 9, "4.1370317465138102380539034673625246e-37")]
    [InlineData("erfc", 24, "1.6489825831519335142185124375437469e-252")]
    [InlineData("log1p", 1e-20, "9.99999999999999945148271454209571652e-21")]
    [InlineData("log1p", -0.3, "-0.356674943938732363052309788024662598")]
    [InlineData("log1p", 0.9, "0.641853886172394787677594131152505476")]
    [InlineData("log1p", 10000000000.0, "23.0258509300404568401749145468439754")]
    [InlineData("expm1", -1e-20, "-9.99999999999999945148271454209571652e-21")]
    [InlineData("expm1", 0.3, "0.349858807576003088997301031688634032")]
    [InlineData("asinh", 1e-20, "9.99999999999999945153271454209571652e-21")]
    [InlineData("asinh", -0.7, "-0.652666566082355750427480717384677534")]
    [InlineData("asinh", 3e+200, "462.308778068037191774143890507763905")]
    [InlineData("softplus", -40, "4.24835425529158898630497784363158218e-18")]
    [InlineData("softplus", 0.2, "0.798138869381591845789327347921226467")]
    [InlineData("softplus", 900, "900.0")]
    public void A_function_has_the_digits_of_its_number_type(string name, double x, string digits)
    {
        DoubleDouble expected = Parse(digits);
        double condition = name == "erfc" ? 1 + (x * x) : 1;
        double Error(DoubleDouble actual) => Math.Abs(((actual - expected) / expected).High) / condition;
        Assert.InRange(Error(Lanes128.Least(Apply(name, Lanes128.From(x)))), 0, 6e-16);
        Assert.InRange(Error(Apply(name, Complex<Scalar>.From(x)).Re.Value), 0, 1e-15);
        Assert.InRange(Error(new(Apply(name, Wide<Scalar>.From(x)))), 0, 3e-31);
    }

    [Fact]
    public void Erf_is_right_off_the_axis()
    {
        Complex value = Complex<Scalar>.Erf(Complex<Scalar>.FromComplex(0.7, -2.2)).ToComplex();
        Assert.InRange(Complex.Abs(value - new Complex(9.887347127288255, 18.310797042818397)), 0, 1e-13);
    }

    [Fact]
    public void Casts_of_a_double_double_keep_its_digits()
    {
        DoubleDouble x = 3.7;
        Assert.Equal((3.7f, 3.7000000000000001776356839400m), ((float)x, (decimal)x));
        Assert.Equal((3, 3L, 3u, 3, 3, 3, 3), ((int)x, (long)x, (uint)x, (short)x, (byte)x, (sbyte)x, (char)x));
        Assert.Equal(0.75, (DoubleDouble)0.75m);
        Assert.Equal(ulong.MaxValue, (ulong)(DoubleDouble)ulong.MaxValue);
        Assert.Equal((nint)1 << 40, (nint)(DoubleDouble)((nint)1 << 40));
        Assert.Equal(float.BitIncrement(1), (float)new DoubleDouble(1 + Math.ScaleB(1, -24), 1e-30));
        DoubleDouble[] fives = [5, 5u, 5L, 5UL, (byte)5, (sbyte)5, (short)5, (ushort)5, (char)5, (nuint)5, 5f];
        Assert.All(fives, five => Assert.Equal(5, five.High));
    }

    [Fact]
    public void Logarithms_and_roots_of_whole_powers_are_whole()
    {
        for (int n = -30; n <= 30; n++)
        {
            Assert.Equal(n, DoubleDouble.Log10(DoubleDouble.Exp10(n)));
            Assert.Equal(7 * n, DoubleDouble.Log2(Math.ScaleB(1, 7 * n)));
            Assert.Equal(n, DoubleDouble.RootN(Math.Pow(n, 5), 5));
            Assert.Equal(n, DoubleDouble.Cbrt(n * n * n));
        }
    }

    [Fact]
    public void Functions_next_to_one_keep_their_digits()
    {
        DoubleDouble x = Parse("1.2345678901234567890123456789012e-40");
        DoubleDouble ln2 = Parse("0.693147180559945309417232121458176568");
        DoubleDouble ln10 = Parse("2.30258509299404568401799145468436421");
        DoubleDouble[] ratios =
        [
            DoubleDouble.LogP1(x), DoubleDouble.Log2P1(x) * ln2, DoubleDouble.Log10P1(x) * ln10,
            DoubleDouble.Exp2M1(x) / ln2, DoubleDouble.Exp10M1(x) / ln10,
        ];
        Assert.All(ratios, ratio => Assert.Equal(0, ((ratio / x) - 1).High, 2e-31));
    }

    private static DoubleDouble Parse(string digits) => DoubleDouble.Parse(digits, CultureInfo.InvariantCulture);

    private static T Apply<T>(string name, T x)
        where T : unmanaged, IKernelNumber<T> => name switch
        {
            "erf" => T.Erf(x),
            "erfc" => T.Erfc(x),
            "log1p" => T.LogOnePlus(x),
            "expm1" => T.ExpMinusOne(x),
            "asinh" => T.Asinh(x),
            _ => T.Softplus(x),
        };
}
