using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Numerics;
using System.Text;
using Wkb.Arithmetic;

namespace Wkb;

public readonly partial struct DoubleDouble
{
    private const NumberStyles DefaultStyle = NumberStyles.Float | NumberStyles.AllowThousands;

    /// <summary>Any decimal of this many digits survives parsing and formatting.</summary>
    private const int DefaultDigits = 31;

    /// <summary>No sum of two doubles has more digits: they run from 10³⁰⁸ down to 10⁻¹⁰⁷⁴.</summary>
    private const int MostDigits = 1400;

    /// <summary>The nearest <see cref="DoubleDouble"/> to any text that <see cref="double"/> accepts.</summary>
    public static DoubleDouble Parse(string s, IFormatProvider? provider) => Parse(s, DefaultStyle, provider);

    /// <summary>Reads a number as the current culture writes it.</summary>
    public static DoubleDouble Parse(string s) => Parse(s, null);

    /// <inheritdoc/>
    public static DoubleDouble Parse(ReadOnlySpan<char> s, IFormatProvider? provider) =>
        Parse(s, DefaultStyle, provider);

    /// <inheritdoc/>
    public static DoubleDouble Parse(string s, NumberStyles style, IFormatProvider? provider) =>
        Refine(double.Parse(s, style, provider), s);

    /// <inheritdoc/>
    public static DoubleDouble Parse(ReadOnlySpan<char> s, NumberStyles style, IFormatProvider? provider) =>
        Refine(double.Parse(s, style, provider), s);

    /// <inheritdoc/>
    public static bool TryParse([NotNullWhen(true)] string? s, IFormatProvider? provider, out DoubleDouble result) =>
        TryParse(s.AsSpan(), DefaultStyle, provider, out result);

    /// <inheritdoc/>
    public static bool TryParse(ReadOnlySpan<char> s, IFormatProvider? provider, out DoubleDouble result) =>
        TryParse(s, DefaultStyle, provider, out result);

    /// <inheritdoc/>
    public static bool TryParse(
        [NotNullWhen(true)] string? s, NumberStyles style, IFormatProvider? provider, out DoubleDouble result) =>
        TryParse(s.AsSpan(), style, provider, out result);

    /// <inheritdoc/>
    public static bool TryParse(
        ReadOnlySpan<char> s, NumberStyles style, IFormatProvider? provider, out DoubleDouble result)
    {
        bool parsed = double.TryParse(s, style, provider, out double nearest);
        result = Refine(nearest, s);
        return parsed;
    }

    /// <summary>The number to 31 significant digits, in the current culture.</summary>
    public override string ToString() => ToString(null, null);

    /// <summary>
    /// The formats E, F, G and N, correctly rounded to any precision, and R, which has enough digits to parse back
    /// exactly. G has 31 digits unless told. Any other format is applied to the nearest double.
    /// </summary>
    public string ToString(string? format, IFormatProvider? formatProvider = null)
    {
        format = string.IsNullOrEmpty(format) ? "G" : format;
        char kind = char.ToUpperInvariant(format[0]);
        bool hasPrecision =
            ushort.TryParse(format.AsSpan(1), NumberStyles.None, CultureInfo.InvariantCulture, out ushort precision);
        if (!IsFinite(this) || kind is not ('E' or 'F' or 'G' or 'N' or 'R') || (format.Length > 1 && !hasPrecision))
        {
            return High.ToString(format, formatProvider);
        }

        var info = NumberFormatInfo.GetInstance(formatProvider);
        WideDecimal exact = Abs(this).ToExact();
        char letter = char.IsUpper(format[0]) ? 'E' : 'e';
        string text = kind switch
        {
            'E' => Scientific(exact, hasPrecision ? precision : 6, letter, "000", info),
            'F' or 'N' =>
                Fixed(exact, hasPrecision ? precision : info.NumberDecimalDigits, kind == 'N' ? "N0" : "D", info),
            'G' => General(exact, precision > 0 ? precision : DefaultDigits, letter, info),
            _ => General(exact, RoundTripDigits(exact, Abs(this)), letter, info),
        };
        return IsNegative(this) ? info.NegativeSign + text : text;
    }

    /// <inheritdoc/>
    public bool TryFormat(
        Span<char> destination, out int charsWritten, ReadOnlySpan<char> format, IFormatProvider? provider)
    {
        string text = ToString(format.ToString(), provider);
        charsWritten = text.TryCopyTo(destination) ? text.Length : 0;
        return charsWritten == text.Length;
    }

    /// <summary>
    /// The number that text spells, given its nearest double. That settles the grammar, the sign and the power of
    /// ten, so only the digits are read here.
    /// </summary>
    private static DoubleDouble Refine(double nearest, ReadOnlySpan<char> text)
    {
        if (!double.IsNormal(nearest))
        {
            return nearest;
        }

        var digits = new StringBuilder();
        foreach (char c in text[text.IndexOfAnyInRange('1', '9')..])
        {
            if (c is 'e' or 'E' || digits.Length == MostDigits)
            {
                break;
            }

            if (char.IsAsciiDigit(c))
            {
                digits.Append(c);
            }
        }

        BigInteger significand = BigInteger.Parse(digits.ToString(), CultureInfo.InvariantCulture);
        int exponent = (int)Math.Round(Math.Log10(Math.Abs(nearest)) - BigInteger.Log10(significand));
        return FromExact(new(nearest < 0 ? -significand : significand, exponent));
    }

    private static int RoundTripDigits(WideDecimal exact, DoubleDouble value)
    {
        int digits = DefaultDigits;
        while (digits < MostDigits && FromExact(exact.RoundedTo(digits)) != value)
        {
            digits++;
        }

        return digits;
    }

    private static string General(WideDecimal exact, int digits, char letter, NumberFormatInfo info)
    {
        exact = exact.RoundedTo(digits);
        int decimals = Math.Max(0, exact.Digits.TrimEnd('0').Length - 1), magnitude = exact.Magnitude;
        return magnitude > -5 && magnitude < digits
            ? Fixed(exact, Math.Max(0, decimals - magnitude), "D", info)
            : Scientific(exact, decimals, letter, "00", info);
    }

    private static string Scientific(
        WideDecimal exact, int decimals, char letter, string exponentFormat, NumberFormatInfo info)
    {
        exact = exact.RoundedTo(decimals + 1);
        int magnitude = exact.Magnitude;
        return Fixed(exact with { Exponent = exact.Exponent - magnitude }, decimals, "D", info)
            + letter + (magnitude < 0 ? info.NegativeSign : info.PositiveSign)
            + Math.Abs(magnitude).ToString(exponentFormat, info);
    }

    private static string Fixed(WideDecimal exact, int decimals, string wholeFormat, NumberFormatInfo info)
    {
        (BigInteger whole, BigInteger fraction) =
            BigInteger.DivRem(exact.RoundedAt(-decimals).Significand, BigInteger.Pow(10, decimals));
        return whole.ToString(wholeFormat, info)
            + (decimals == 0 ? "" : info.NumberDecimalSeparator + fraction.ToString(info).PadLeft(decimals, '0'));
    }
}
