using System.Globalization;
using System.Numerics;

namespace Wkb.Arithmetic;

/// <summary>
/// Significand·10^Exponent. Every sum of doubles is such a number exactly, so text and integers convert through it.
/// </summary>
internal readonly record struct WideDecimal(BigInteger Significand, int Exponent)
{
    /// <summary>The significand's digits, without a sign.</summary>
    public string Digits => BigInteger.Abs(Significand).ToString(CultureInfo.InvariantCulture);

    /// <summary>The power of ten of the first digit, or 0 for zero.</summary>
    public int Magnitude => Significand.IsZero ? 0 : Digits.Length - 1 + Exponent;

    public static WideDecimal operator +(WideDecimal x, WideDecimal y)
    {
        int exponent = Math.Min(x.Exponent, y.Exponent);
        return new(x.RoundedAt(exponent).Significand + y.RoundedAt(exponent).Significand, exponent);
    }

    public static WideDecimal operator %(WideDecimal x, WideDecimal y)
    {
        int exponent = Math.Min(x.Exponent, y.Exponent);
        return new(x.RoundedAt(exponent).Significand % y.RoundedAt(exponent).Significand, exponent);
    }

    /// <summary>A finite double, by m·2⁻ᵏ = m·5ᵏ·10⁻ᵏ.</summary>
    public static WideDecimal From(double value)
    {
        int k = double.IsInteger(value) ? 0 : 52 - Math.ILogB(value);
        return new(new BigInteger(Math.ScaleB(value, k)) * BigInteger.Pow(5, k), -k);
    }

    /// <summary>The nearest double.</summary>
    public double ToDouble() =>
        double.Parse(
            string.Create(CultureInfo.InvariantCulture, $"{Significand}E{Exponent}"), CultureInfo.InvariantCulture);

    /// <summary>The nearest multiple of 10^exponent, ties to even.</summary>
    public WideDecimal RoundedAt(int exponent)
    {
        BigInteger unit = BigInteger.Pow(10, Math.Abs(exponent - Exponent));
        if (exponent <= Exponent)
        {
            return new(Significand * unit, exponent);
        }

        (BigInteger whole, BigInteger rest) = BigInteger.DivRem(Significand, unit);
        int side = (2 * BigInteger.Abs(rest)).CompareTo(unit);
        return new(side > 0 || (side == 0 && !whole.IsEven) ? whole + Significand.Sign : whole, exponent);
    }

    /// <summary>The nearest number with so many significant digits.</summary>
    public WideDecimal RoundedTo(int digits) => RoundedAt(Magnitude + 1 - digits);
}
