using System.Globalization;
using static Wkb.Tests.Arithmetic.Digits;

namespace Wkb.Tests.Arithmetic;

public class DoubleDoubleTextTests
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    // 0.1 is 0.1000000000000000055511151231257827… in double, and 1e23 is 99999999999999991611392.
    [Theory]
    [InlineData("0.1", 0.1, -5.551115123125783e-18)]
    [InlineData(" -000.00100e+2 ", -0.1, 5.551115123125783e-18)]
    [InlineData("1E23", 1e23, 8388608)]
    [InlineData("9,007,199,254,740,993", 9007199254740992, 1)]
    [InlineData("1e-400", 0, 0)]
    [InlineData("1e999999999999", double.PositiveInfinity, 0)]
    [InlineData("NaN", double.NaN, 0)]
    public void Parsing_gives_the_nearest_double_and_the_rest(string text, double high, double low) =>
        Assert.Equal((high, low), (Parse(text).High, Parse(text).Low));

    [Theory]
    [InlineData("0.1", null, "0.1")]
    [InlineData("-1234.567890123456789012345678901", null, "-1234.567890123456789012345678901")]
    [InlineData("1e40", "G", "1E+40")]
    [InlineData("9.99999999999999999999996e-7", "G20", "1E-06")]
    [InlineData("0.66666666666666666666666666666667", "e24", "6.666666666666666666666667e-001")]
    [InlineData("12345678901234567890.125", "N2", "12,345,678,901,234,567,890.12")]
    [InlineData("0.26", "0.0", "0.3")]
    [InlineData("-Infinity", "F3", "-Infinity")]
    public void Formats_show_digits_beyond_double(string text, string? format, string expected) =>
        Assert.Equal(expected, Parse(text).ToString(format, Invariant));

    [Fact]
    public void A_double_is_formatted_as_double_formats_it()
    {
        var random = new Random(2);
        double[] values = [0, 1, 100, 1e-5, 1e-4, double.Epsilon, double.MaxValue, .. Enumerable.Range(0, 200)
            .Select(_ => Math.ScaleB(random.NextDouble() - 0.5, random.Next(-90, 90)))];
        foreach (string format in (string[])["E", "e20", "F", "F25", "N3", "G5", "G25"])
        {
            Assert.All(values, x =>
                Assert.Equal(x.ToString(format, Invariant), ((DoubleDouble)x).ToString(format, Invariant)));
        }
    }

    [Fact]
    public void The_round_trip_format_parses_back_exactly()
    {
        DoubleDouble[] values = [0, DoubleDouble.Pi, -DoubleDouble.One
            / 3, 0.1, new(1, 1e-200), DoubleDouble.Exp(-650), double.MaxValue, double.Epsilon];
        Assert.All(values, x => Assert.Equal(x, Parse(x.ToString("R", Invariant))));
    }

    [Fact]
    public void Text_follows_the_culture()
    {
        var comma =
            new NumberFormatInfo { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "−" };
        DoubleDouble x = DoubleDouble.Parse("−1.000,1", comma);
        Assert.Equal(Parse("-1000.1"), x);
        Assert.Equal("−1000,1 −1.000,10", string.Create(comma, $"{x} {x:N2}"));
    }

    [Theory]
    [InlineData("")]
    [InlineData("1.2.3")]
    [InlineData("1e")]
    public void Text_that_is_no_number_is_refused(string text)
    {
        Assert.Throws<FormatException>(() => Parse(text));
        Assert.False(DoubleDouble.TryParse(text, Invariant, out _));
    }

    [Fact]
    public void A_short_buffer_is_reported() =>
        Assert.False(DoubleDouble.Pi.TryFormat(new char[5], out _, "", Invariant));
}
