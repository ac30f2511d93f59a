using System.Globalization;

namespace Wkb.Tests.Arithmetic;

/// <summary>Reading and comparing numbers of thirty digits.</summary>
internal static class Digits
{
    public static DoubleDouble Parse(string text) => DoubleDouble.Parse(text, CultureInfo.InvariantCulture);

    public static void AssertClose(DoubleDouble expected, DoubleDouble actual, double relative) =>
        Assert.True(
            DoubleDouble.Abs(actual - expected) <= relative * DoubleDouble.Abs(expected),
            $"Expected {expected}, found {actual}: off by {(actual - expected) / expected:E1}.");
}
