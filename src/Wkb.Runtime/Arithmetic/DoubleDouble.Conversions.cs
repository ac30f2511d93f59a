using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb;

// C# takes a cast to or from any other primitive type through the nearest of these. With one fewer, some cast would be
// ambiguous, or would pass through a narrower type.
public readonly partial struct DoubleDouble
{
    /// <summary>The same number, exactly.</summary>
    public static implicit operator DoubleDouble(double value) => new(Wide<Scalar>.From(value));

    /// <summary>The same number, exactly.</summary>
    public static implicit operator DoubleDouble(long value) => new(value & ~0xFFFFFFFFL, value & 0xFFFFFFFFL);

    /// <summary>The same number, exactly.</summary>
    public static implicit operator DoubleDouble(ushort value) => (double)value;

    /// <summary>The same number, exactly.</summary>
    public static implicit operator DoubleDouble(int value) => (double)value;

    /// <summary>The same number, exactly.</summary>
    public static implicit operator DoubleDouble(uint value) => (double)value;

    /// <summary>The same number, exactly.</summary>
    public static implicit operator DoubleDouble(ulong value) => new(value & ~0xFFFFFFFFUL, value & 0xFFFFFFFFUL);

    /// <summary>The nearest double-double.</summary>
    public static explicit operator DoubleDouble(decimal value) => CreateChecked(value);

    /// <summary>The nearest float.</summary>
    public static explicit operator float(DoubleDouble value)
    {
        // An odd last bit stands for the low part, so that a tie is not rounded twice.
        bool nudged = value.Low != 0 && long.IsEvenInteger(BitConverter.DoubleToInt64Bits(value.High));
        return (float)(!nudged ? value.High
            : value.Low > 0 ? Math.BitIncrement(value.High)
            : Math.BitDecrement(value.High));
    }

    /// <summary>The nearest decimal.</summary>
    /// <exception cref="OverflowException">It does not fit.</exception>
    public static explicit operator decimal(DoubleDouble value) => decimal.CreateChecked(value);

    /// <summary>The low bits of the integer part.</summary>
    /// <exception cref="OverflowException">It does not fit in a <see cref="long"/>.</exception>
    public static explicit operator ushort(DoubleDouble value) => unchecked((ushort)(long)value);

    /// <summary>The integer part.</summary>
    /// <exception cref="OverflowException">It does not fit.</exception>
    public static explicit operator checked ushort(DoubleDouble value) => ushort.CreateChecked(value);

    /// <summary>The low bits of the integer part.</summary>
    /// <exception cref="OverflowException">It does not fit in a <see cref="long"/>.</exception>
    public static explicit operator int(DoubleDouble value) => unchecked((int)(long)value);

    /// <summary>The integer part.</summary>
    /// <exception cref="OverflowException">It does not fit.</exception>
    public static explicit operator checked int(DoubleDouble value) => int.CreateChecked(value);

    /// <summary>The low bits of the integer part.</summary>
    /// <exception cref="OverflowException">It does not fit in a <see cref="long"/>.</exception>
    public static explicit operator uint(DoubleDouble value) => unchecked((uint)(long)value);

    /// <summary>The integer part.</summary>
    /// <exception cref="OverflowException">It does not fit.</exception>
    public static explicit operator checked uint(DoubleDouble value) => uint.CreateChecked(value);

    /// <summary>The integer part, or the nearest number that fits.</summary>
    public static explicit operator ulong(DoubleDouble value) => ulong.CreateSaturating(value);

    /// <summary>The integer part.</summary>
    /// <exception cref="OverflowException">It does not fit.</exception>
    public static explicit operator checked ulong(DoubleDouble value) => ulong.CreateChecked(value);

    /// <summary>The low bits of the integer part.</summary>
    /// <exception cref="OverflowException">It does not fit in a <see cref="long"/>.</exception>
    public static explicit operator nint(DoubleDouble value) => unchecked((nint)(long)value);

    /// <summary>The integer part.</summary>
    /// <exception cref="OverflowException">It does not fit.</exception>
    public static explicit operator checked nint(DoubleDouble value) => nint.CreateChecked(value);

    /// <summary>The integer part, or the nearest number that fits.</summary>
    public static explicit operator nuint(DoubleDouble value) => nuint.CreateSaturating(value);

    /// <summary>The integer part.</summary>
    /// <exception cref="OverflowException">It does not fit.</exception>
    public static explicit operator checked nuint(DoubleDouble value) => nuint.CreateChecked(value);

    /// <summary>The nearest double.</summary>
    public static explicit operator double(DoubleDouble value) => value.High;

    /// <summary>The integer part.</summary>
    /// <exception cref="OverflowException">It does not fit.</exception>
    public static explicit operator long(DoubleDouble value) => long.CreateChecked(value);

    /// <inheritdoc/>
    public static DoubleDouble CreateChecked<TOther>(TOther value)
        where TOther : INumberBase<TOther> =>
        TryConvertFrom(value, out DoubleDouble result) || TOther.TryConvertToChecked(value, out result)
            ? result
            : throw new NotSupportedException($"There is no conversion from {typeof(TOther)} to DoubleDouble.");

    static bool INumberBase<DoubleDouble>.TryConvertFromChecked<TOther>(TOther value, out DoubleDouble result) =>
        TryConvertFrom(value, out result);

    static bool INumberBase<DoubleDouble>.TryConvertFromSaturating<TOther>(TOther value, out DoubleDouble result) =>
        TryConvertFrom(value, out result);

    static bool INumberBase<DoubleDouble>.TryConvertFromTruncating<TOther>(TOther value, out DoubleDouble result) =>
        TryConvertFrom(value, out result);

    static bool INumberBase<DoubleDouble>.TryConvertToChecked<TOther>(
        DoubleDouble value, [MaybeNullWhen(false)] out TOther result) =>
        TryConvertTo(value, saturate: false, out result);

    static bool INumberBase<DoubleDouble>.TryConvertToSaturating<TOther>(
        DoubleDouble value, [MaybeNullWhen(false)] out TOther result) =>
        TryConvertTo(value, saturate: true, out result);

    // As for double, a truncating conversion saturates.
    static bool INumberBase<DoubleDouble>.TryConvertToTruncating<TOther>(
        DoubleDouble value, [MaybeNullWhen(false)] out TOther result) =>
        TryConvertTo(value, saturate: true, out result);

    private static bool IsIntegerType<T>(T sample) =>
        sample is sbyte or byte or short or ushort or char or int or uint or long or ulong or nint or nuint
            or Int128 or UInt128 or BigInteger;

    private static bool TryConvertFrom<TOther>(TOther value, out DoubleDouble result)
        where TOther : INumberBase<TOther>
    {
        DoubleDouble? converted = value switch
        {
            DoubleDouble same => same,
            double or float or Half => (DoubleDouble)double.CreateChecked(value),
            int whole => (DoubleDouble)whole,
            decimal number => Parse(number.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture),
            _ => IsIntegerType(value) ? FromExact(new(BigInteger.CreateChecked(value), 0)) : null,
        };
        result = converted.GetValueOrDefault();
        return converted.HasValue;
    }

    private static bool TryConvertTo<TOther>(
        DoubleDouble value, bool saturate, [MaybeNullWhen(false)] out TOther result)
        where TOther : INumberBase<TOther>
    {
        TOther sample = TOther.Zero;
        if (IsIntegerType(sample) && IsFinite(value))
        {
            result = Create(Truncate(value).ToExact().Significand);
        }
        else if (sample is decimal
            && decimal.TryParse(
                value.ToString("E30", CultureInfo.InvariantCulture),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out decimal number))
        {
            result = Create(number);
        }
        else if (sample is float)
        {
            result = Create((float)value);
        }
        else if (sample is double or Half or decimal or Complex || IsIntegerType(sample))
        {
            result = Create(value.High);
        }
        else
        {
            result = default;
            return false;
        }

        return true;

        TOther Create<TVia>(TVia via)
            where TVia : INumberBase<TVia> => saturate ? TOther.CreateSaturating(via) : TOther.CreateChecked(via);
    }

    private static DoubleDouble FromExact(WideDecimal exact)
    {
        double high = exact.ToDouble();
        return double.IsFinite(high) ? new DoubleDouble(high, (exact + WideDecimal.From(-high)).ToDouble()) : high;
    }

    private WideDecimal ToExact() => WideDecimal.From(High) + WideDecimal.From(Low);
}
