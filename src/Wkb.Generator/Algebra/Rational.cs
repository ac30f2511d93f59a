using System.Globalization;
using System.Numerics;

namespace Wkb.Generator.Algebra;

/// <summary>
/// A fraction in lowest terms. It is exact, unless it stands for an irrational number such as π: then it, and
/// whatever is computed from it, is rounded to <see cref="Precision"/> bits.
/// </summary>
internal sealed record Rational
{
    /// <summary>Double-double has 106 bits; the rest absorbs cancellation among constants.</summary>
    public const int Precision = 192;

    public static readonly Rational Zero = 0, One = 1, Half = Of(1, 2);

    private Rational(BigInteger numerator, BigInteger denominator, bool isExact) =>
        (Numerator, Denominator, IsExact) = (numerator, denominator, isExact);

    public BigInteger Numerator { get; }

    public BigInteger Denominator { get; }

    public bool IsExact { get; }

    public int Sign => Numerator.Sign;

    public bool IsZero => Numerator.IsZero;

    public bool IsOne => Numerator.IsOne && Denominator.IsOne;

    public bool IsInteger => Denominator.IsOne;

    public bool IsEven => IsInteger && Numerator.IsEven;

    public Rational Abs => Sign < 0 ? -this : this;

    /// <summary>The length of the longer of numerator and denominator.</summary>
    public int Bits => Math.Max(Length(Numerator), Length(Denominator));

    /// <summary>log₂ of the absolute value, to within 1; and 0 for zero.</summary>
    public int Magnitude => IsZero ? 0 : Length(Numerator) - Length(Denominator);

    /// <summary>Whether the nearest double is finite, and is zero only for zero.</summary>
    public bool IsInRange => Math.Abs(Magnitude) < 1000 || Math.Abs(ToDouble()) is > 0 and <= double.MaxValue;

    /// <summary>Whether a double holds it exactly.</summary>
    public bool IsDouble => Denominator.IsPowerOfTwo && IsInRange && (this - Of(ToDouble())).IsZero;

    public static implicit operator Rational(int value) => new(value, BigInteger.One, isExact: true);

    public static Rational operator -(Rational a) => new(-a.Numerator, a.Denominator, a.IsExact);

    public static Rational operator +(Rational a, Rational b) =>
        Of(
            (a.Numerator * b.Denominator) + (b.Numerator * a.Denominator),
            a.Denominator * b.Denominator,
            a.IsExact && b.IsExact);

    public static Rational operator -(Rational a, Rational b) => a + -b;

    public static Rational operator *(Rational a, Rational b) =>
        a.IsOne ? b
        : b.IsOne ? a
        : Of(a.Numerator * b.Numerator, a.Denominator * b.Denominator, a.IsExact && b.IsExact);

    public static Rational operator /(Rational a, Rational b) =>
        Of(a.Numerator * b.Denominator, a.Denominator * b.Numerator, a.IsExact && b.IsExact);

    public static bool operator <(Rational a, Rational b) => a.Numerator * b.Denominator < b.Numerator * a.Denominator;

    public static bool operator >(Rational a, Rational b) => b < a;

    public static Rational Of(BigInteger numerator, BigInteger denominator, bool isExact = true)
    {
        if (numerator.IsZero)
        {
            return new(numerator, BigInteger.One, isExact: true);
        }

        if (!isExact)
        {
            int shift = Precision - Length(numerator) + Length(denominator);
            BigInteger rounded = Round(numerator, denominator, shift);
            (numerator, denominator) =
                shift >= 0 ? (rounded, BigInteger.One << shift) : (rounded << -shift, BigInteger.One);
        }

        BigInteger divisor = BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        return new(
            numerator / divisor,
            denominator / divisor,
            isExact || BigInteger.Abs(numerator) == BigInteger.Abs(denominator));
    }

    /// <summary>The exact value of a finite double.</summary>
    public static Rational Of(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(value), fraction = bits & ((1L << 52) - 1);
        int biased = (int)(bits >> 52) & 0x7FF, exponent = Math.Max(biased, 1) - 1075;
        BigInteger digits = Math.Sign(value) * (biased == 0 ? fraction : fraction | (1L << 52));
        return exponent >= 0 ? Of(digits << exponent, BigInteger.One) : Of(digits, BigInteger.One << -exponent);
    }

    /// <summary>digits·10^exponent.</summary>
    public static Rational OfDecimal(BigInteger digits, int exponent) =>
        exponent >= 0
            ? Of(digits * BigInteger.Pow(10, exponent), BigInteger.One)
            : Of(digits, BigInteger.Pow(10, -exponent));

    /// <summary>The largest number of which both are whole multiples.</summary>
    public static Rational CommonUnit(Rational a, Rational b) =>
        Of(
            BigInteger.GreatestCommonDivisor(a.Numerator * b.Denominator, b.Numerator * a.Denominator),
            a.Denominator * b.Denominator);

    public Rational Power(int n) =>
        n < 0 ? One / Power(-n) : Of(BigInteger.Pow(Numerator, n), BigInteger.Pow(Denominator, n), IsExact);

    /// <summary>The same number, rounded if its digits have grown so long that arithmetic would be slow.</summary>
    public Rational Shortened(int mostBits = 4 * Precision) =>
        IsExact && Bits > mostBits ? Of(Numerator, Denominator, isExact: false) : this;

    /// <summary>The integer nearest to this·2^shift.</summary>
    public BigInteger Round(int shift = 0) => Round(Numerator, Denominator, shift);

    /// <summary>The nearest double.</summary>
    public double ToDouble()
    {
        // Scale to 53 bits before the point, or to fewer where the result is subnormal.
        int shift = 53 - Magnitude;
        BigInteger size = BigInteger.Abs(Numerator);
        shift -= (shift >= 0 ? (size << shift) / Denominator : size / (Denominator << -shift)) >= BigInteger.One << 53
            ? 1
            : 0;
        shift = Math.Min(shift, 1074);
        return shift < -1023
            ? Sign * double.PositiveInfinity
            : (long)Round(shift) * TwoTo(-shift / 2) * TwoTo((shift / 2) - shift);
    }

    /// <summary>The nearest double, and the nearest to what that leaves over.</summary>
    public (double High, double Low) ToDoubleDouble()
    {
        double high = ToDouble();
        return (high, double.IsInfinity(high) ? 0 : (this - Of(high)).ToDouble());
    }

    public override string ToString() =>
        Numerator.ToString(CultureInfo.InvariantCulture)
        + (IsInteger ? "" : "/" + Denominator.ToString(CultureInfo.InvariantCulture));

    private static double TwoTo(int n) => BitConverter.Int64BitsToDouble((long)(n + 1023) << 52);

    /// <summary>Ties go to even, as in double arithmetic.</summary>
    private static BigInteger Round(BigInteger numerator, BigInteger denominator, int shift)
    {
        BigInteger divisor = BigInteger.Abs(denominator) << Math.Max(-shift, 0);
        BigInteger quotient =
            BigInteger.DivRem(BigInteger.Abs(numerator) << Math.Max(shift, 0), divisor, out BigInteger remainder);
        int side = (remainder << 1).CompareTo(divisor);
        return numerator.Sign * denominator.Sign
            * (side > 0 || (side == 0 && !quotient.IsEven) ? quotient + 1 : quotient);
    }

    private static int Length(BigInteger value)
    {
        byte[] bytes = BigInteger.Abs(value).ToByteArray();
        int length = 8 * (bytes.Length - 1);
        for (int top = bytes[bytes.Length - 1]; top > 0; top >>= 1)
        {
            length++;
        }

        return length;
    }
}
