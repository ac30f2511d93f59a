using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb;

/// <summary>
/// A real number with about 31 significant digits, held as the sum of two doubles. It has the range, infinities and
/// NaN of <see cref="double"/>; below 1e-292 the second double underflows, and digits are lost gradually.
/// </summary>
/// <remarks>
/// A C# literal such as <c>0.1</c> is already rounded to double. Use <c>Parse("0.1", provider)</c> to keep every digit.
/// </remarks>
public readonly partial struct DoubleDouble : INumber<DoubleDouble>, ISignedNumber<DoubleDouble>
{
    /// <summary>The exact sum of two doubles.</summary>
    public DoubleDouble(double high, double low) =>
        this = low == 0 ? high : OrPlain(Wide<Scalar>.Sum(new(high), new(low)), high + low);

    internal DoubleDouble(Wide<Scalar> value) => Wide = double.IsFinite(value.High) ? value : new(value.High, default);

    /// <inheritdoc/>
    public static DoubleDouble Zero => default;

    /// <inheritdoc/>
    public static DoubleDouble One => 1.0;

    /// <inheritdoc/>
    public static DoubleDouble NegativeOne => -1.0;

    static DoubleDouble IAdditiveIdentity<DoubleDouble, DoubleDouble>.AdditiveIdentity => Zero;

    static DoubleDouble IMultiplicativeIdentity<DoubleDouble, DoubleDouble>.MultiplicativeIdentity => One;

    static int INumberBase<DoubleDouble>.Radix => 2;

    /// <summary>The nearest double.</summary>
    public double High => Wide.High;

    /// <summary>What <see cref="High"/> leaves over.</summary>
    public double Low => Wide.Low;

    internal Wide<Scalar> Wide { get; }

    /// <inheritdoc/>
    public static DoubleDouble operator +(DoubleDouble left, DoubleDouble right) =>
        OrPlain(left.Wide + right.Wide, left.High + right.High);

    /// <inheritdoc/>
    public static DoubleDouble operator -(DoubleDouble left, DoubleDouble right) => left + -right;

    /// <inheritdoc/>
    public static DoubleDouble operator *(DoubleDouble left, DoubleDouble right) =>
        OrPlain(left.Wide * right.Wide, left.High * right.High);

    /// <inheritdoc/>
    public static DoubleDouble operator /(DoubleDouble left, DoubleDouble right) =>
        OrPlain(left.Wide / right.Wide, left.High / right.High);

    /// <summary>The exact remainder, with the sign of <paramref name="left"/>.</summary>
    public static DoubleDouble operator %(DoubleDouble left, DoubleDouble right) =>
        !IsFinite(left) || IsNaN(right) || right == Zero ? double.NaN
        : Abs(left) < Abs(right) ? left
        : FromExact(left.ToExact() % right.ToExact());

    /// <inheritdoc/>
    public static DoubleDouble operator +(DoubleDouble value) => value;

    /// <inheritdoc/>
    public static DoubleDouble operator -(DoubleDouble value) => new(-value.Wide);

    /// <inheritdoc/>
    public static DoubleDouble operator ++(DoubleDouble value) => value + One;

    /// <inheritdoc/>
    public static DoubleDouble operator --(DoubleDouble value) => value - One;

    /// <inheritdoc/>
    public static bool operator ==(DoubleDouble left, DoubleDouble right) =>
        left.High == right.High && left.Low == right.Low;

    /// <inheritdoc/>
    public static bool operator !=(DoubleDouble left, DoubleDouble right) => !(left == right);

    /// <inheritdoc/>
    public static bool operator <(DoubleDouble left, DoubleDouble right) =>
        left.High < right.High || (left.High == right.High && left.Low < right.Low);

    /// <inheritdoc/>
    public static bool operator >(DoubleDouble left, DoubleDouble right) => right < left;

    /// <inheritdoc/>
    public static bool operator <=(DoubleDouble left, DoubleDouble right) => left < right || left == right;

    /// <inheritdoc/>
    public static bool operator >=(DoubleDouble left, DoubleDouble right) => right <= left;

    /// <inheritdoc/>
    public static DoubleDouble Abs(DoubleDouble value) => IsNegative(value) ? -value : value;

    /// <inheritdoc/>
    public static DoubleDouble Max(DoubleDouble x, DoubleDouble y) =>
        IsNaN(x) || y < x || (x == y && IsNegative(y)) ? x : y;

    /// <inheritdoc/>
    public static DoubleDouble Min(DoubleDouble x, DoubleDouble y) => -Max(-x, -y);

    /// <summary>The nearest integer, ties to even.</summary>
    public static DoubleDouble Round(DoubleDouble x) => OrPlain(Wide<Scalar>.Round(x.Wide), Math.Round(x.High));

    /// <summary>The largest integer that is not above x.</summary>
    public static DoubleDouble Floor(DoubleDouble x) =>
        double.IsInteger(x.High) ? new DoubleDouble(x.High, Math.Floor(x.Low)) : Math.Floor(x.High);

    /// <summary>The smallest integer that is not below x.</summary>
    public static DoubleDouble Ceiling(DoubleDouble x) => -Floor(-x);

    /// <summary>x without its fraction.</summary>
    public static DoubleDouble Truncate(DoubleDouble x) => IsNegative(x) ? Ceiling(x) : Floor(x);

    /// <inheritdoc/>
    public static bool IsFinite(DoubleDouble value) => double.IsFinite(value.High);

    /// <inheritdoc/>
    public static bool IsInfinity(DoubleDouble value) => double.IsInfinity(value.High);

    /// <inheritdoc/>
    public static bool IsNaN(DoubleDouble value) => double.IsNaN(value.High);

    /// <inheritdoc/>
    public static bool IsNegative(DoubleDouble value) => double.IsNegative(value.High);

    /// <inheritdoc/>
    public static bool IsInteger(DoubleDouble value) => double.IsInteger(value.High) && double.IsInteger(value.Low);

    static bool INumberBase<DoubleDouble>.IsCanonical(DoubleDouble value) => true;

    static bool INumberBase<DoubleDouble>.IsComplexNumber(DoubleDouble value) => false;

    static bool INumberBase<DoubleDouble>.IsImaginaryNumber(DoubleDouble value) => false;

    static bool INumberBase<DoubleDouble>.IsRealNumber(DoubleDouble value) => !IsNaN(value);

    static bool INumberBase<DoubleDouble>.IsEvenInteger(DoubleDouble value) => IsInteger(value) && !IsOdd(value);

    static bool INumberBase<DoubleDouble>.IsOddInteger(DoubleDouble value) => IsInteger(value) && IsOdd(value);

    static bool INumberBase<DoubleDouble>.IsPositive(DoubleDouble value) => !IsNegative(value);

    static bool INumberBase<DoubleDouble>.IsPositiveInfinity(DoubleDouble value) =>
        double.IsPositiveInfinity(value.High);

    static bool INumberBase<DoubleDouble>.IsNegativeInfinity(DoubleDouble value) =>
        double.IsNegativeInfinity(value.High);

    static bool INumberBase<DoubleDouble>.IsNormal(DoubleDouble value) => double.IsNormal(value.High);

    static bool INumberBase<DoubleDouble>.IsSubnormal(DoubleDouble value) => double.IsSubnormal(value.High);

    static bool INumberBase<DoubleDouble>.IsZero(DoubleDouble value) => value.High == 0;

    static DoubleDouble INumberBase<DoubleDouble>.MaxMagnitude(DoubleDouble x, DoubleDouble y) =>
        Abs(x) > Abs(y) ? x : Abs(x) < Abs(y) ? y : Max(x, y);

    static DoubleDouble INumberBase<DoubleDouble>.MinMagnitude(DoubleDouble x, DoubleDouble y) =>
        Abs(x) < Abs(y) ? x : Abs(x) > Abs(y) ? y : Min(x, y);

    static DoubleDouble INumberBase<DoubleDouble>.MaxMagnitudeNumber(DoubleDouble x, DoubleDouble y) =>
        IsNaN(y) || Abs(x) > Abs(y) ? x : IsNaN(x) || Abs(x) < Abs(y) ? y : Max(x, y);

    static DoubleDouble INumberBase<DoubleDouble>.MinMagnitudeNumber(DoubleDouble x, DoubleDouble y) =>
        IsNaN(y) || Abs(x) < Abs(y) ? x : IsNaN(x) || Abs(x) > Abs(y) ? y : Min(x, y);

    /// <inheritdoc/>
    public bool Equals(DoubleDouble other) => CompareTo(other) == 0;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is DoubleDouble other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(High, Low);

    /// <inheritdoc/>
    public int CompareTo(DoubleDouble other) =>
        High.Equals(other.High) ? Low.CompareTo(other.Low) : High.CompareTo(other.High);

    int IComparable.CompareTo(object? obj) => obj switch
    {
        null => 1,
        DoubleDouble other => CompareTo(other),
        _ => throw new ArgumentException("A DoubleDouble can be compared only with another.", nameof(obj)),
    };

    private static bool IsOdd(DoubleDouble integer) =>
        double.IsOddInteger(integer.High) != double.IsOddInteger(integer.Low);

    /// <summary>
    /// The result, or what double gives where that decides: an infinity, a NaN, or the sign of a zero.
    /// </summary>
    private static DoubleDouble OrPlain(Wide<Scalar> result, double plain) =>
        double.IsFinite(result.High) && (result.High.Value != 0 || plain != 0) ? new DoubleDouble(result) : plain;
}
