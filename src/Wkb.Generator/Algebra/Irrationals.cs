using System.Numerics;

namespace Wkb.Generator.Algebra;

/// <summary>
/// π, exponentials, logarithms and roots of constants, so that a kernel does not compute them at every node.
/// </summary>
internal static class Irrationals
{
    /// <summary>Bits after the point in the series, with some to spare for their rounding.</summary>
    private const int Point = Rational.Precision + 32;

    private static readonly BigInteger Unit = BigInteger.One << Point;

    private static readonly Rational LogTwo = 2 * OddSeries(Rational.Of(1, 3), 1);

    /// <summary>By Machin's formula, 16·arctan(1/5) − 4·arctan(1/239).</summary>
    public static Rational Pi { get; } =
        (16 * OddSeries(Rational.Of(1, 5), -1)) - (4 * OddSeries(Rational.Of(1, 239), -1));

    public static Rational E { get; } = Exp(1);

    /// <summary>2/√π, the slope of erf at 0.</summary>
    public static Rational ErfSlope { get; } = 2 * Power(Pi, -Rational.Half);

    /// <summary>eˣ = 2ⁿ·Σ rᵏ/k!, where r = x − n·ln 2 is small. The caller keeps |x| below a few thousand.</summary>
    public static Rational Exp(Rational x)
    {
        int n = (int)(x / LogTwo).Round();
        BigInteger r = (x - (n * LogTwo)).Round(Point), sum = 0, term = Unit;
        for (int k = 1; !term.IsZero; k++)
        {
            sum += term;
            term = (term * r >> Point) / k;
        }

        return Rational.Of(sum, Unit, isExact: false) * ((Rational)2).Power(n);
    }

    /// <summary>ln x = n·ln 2 + 2·artanh((m − 1)/(m + 1)), where m = x/2ⁿ is near 1, for x > 0.</summary>
    public static Rational Log(Rational x)
    {
        int n = Math.Abs(x.Magnitude) <= 1 ? 0 : x.Magnitude;
        BigInteger above = x.Numerator << Math.Max(-n, 0), below = x.Denominator << Math.Max(n, 0);
        return (n * LogTwo) + (2 * OddSeries(Rational.Of(above - below, above + below, isExact: false), 1));
    }

    /// <summary>xᵖ for x > 0, exact for a perfect power such as 8^(2/3).</summary>
    public static Rational Power(Rational x, Rational p)
    {
        if (x.IsExact && p.Bits <= 8 && x.Bits <= Rational.Precision / 2)
        {
            // A root has 48 bits at most, which a double finds.
            BigInteger Root(BigInteger n) => new(Math.Round(Math.Pow((double)n, 1.0 / (int)p.Denominator)));
            Rational root = Rational.Of(Root(x.Numerator), Root(x.Denominator));
            if (root.Power((int)p.Denominator) == x)
            {
                return root.Power((int)p.Numerator);
            }
        }

        return Exp(p * Log(x));
    }

    /// <summary>z·Σ (sign·z²)ᵏ/(2k + 1): artanh z for sign = 1, and arctan z for sign = −1.</summary>
    private static Rational OddSeries(Rational z, int sign)
    {
        BigInteger square = (z * z).Round(Point), sum = 0, power = Unit;
        for (int k = 0; !power.IsZero; k++)
        {
            sum += (k % 2 == 0 ? power : sign * power) / ((2 * k) + 1);
            power = power * square >> Point;
        }

        return z * Rational.Of(sum, Unit, isExact: false);
    }
}
