using System.Buffers;

namespace Wkb.Tool.Tables;

/// <summary>The character between a number's whole part and its fraction.</summary>
internal enum DecimalMark
{
    Point = '.',
    Comma = ',',
}

/// <summary>A number as it is written in a cell.</summary>
/// <param name="Value">The number, with <paramref name="Mark"/> read as the decimal mark.</param>
/// <param name="Mark">Its decimal mark, if it shows one.</param>
/// <param name="MayBeThousands">Whether that mark could as well group thousands, as in 1,234.</param>
internal readonly record struct Numeral(double Value, DecimalMark? Mark, bool MayBeThousands)
{
    /// <summary>Longer than any program prints a number: 1e308 in full, with as many decimals.</summary>
    private const int MaxLength = 640;

    private const string Spacers = " '\u00A0\u2009\u2019\u202F";

    private const NumberStyles Styles =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    private static readonly SearchValues<char> s_exponentStarts = SearchValues.Create("eEdDqQ+-");

    /// <summary>
    /// Reads a cell. NaN and infinity are numerals too, so that a row of them is not taken for a title.
    /// </summary>
    /// <param name="cell">The cell, without padding.</param>
    /// <param name="known">The decimal mark, if the user has named it.</param>
    public static Numeral? Of(ReadOnlySpan<char> cell, DecimalMark? known = null)
    {
        if (cell.IsEmpty || cell.Length > MaxLength)
        {
            return null;
        }

        ReadOnlySpan<char> unsigned = cell[0] is '+' or '-' or '−' ? cell[1..] : cell;
        if (unsigned is [>= 'A', ..])
        {
            return IsNotFinite(unsigned) ? new(double.NaN, null, false) : null;
        }

        int exponentStart = unsigned.IndexOfAny(s_exponentStarts);
        ReadOnlySpan<char> mantissa = exponentStart < 0 ? unsigned : unsigned[..exponentStart];
        ReadOnlySpan<char> exponent = unsigned[mantissa.Length..];
        DecimalMark? mark = known ?? MarkOf(mantissa);
        int point = mark is null ? -1 : mantissa.IndexOf((char)mark);
        ReadOnlySpan<char> whole = point < 0 ? mantissa : mantissa[..point];
        ReadOnlySpan<char> fraction = point < 0 ? [] : mantissa[(point + 1)..];

        // "1," and ",5" are pieces of a list. Fortran drops the letter only from an exponent of three digits.
        bool isPiece = point >= 0 && mark == DecimalMark.Comma && (whole.IsEmpty || fraction.IsEmpty);
        bool lacksLetter = exponent is ['+' or '-', ..];
        if (isPiece || !IsWhole(whole) || !IsDigits(fraction) || (lacksLetter && (point < 0 || exponent.Length != 4)))
        {
            return null;
        }

        Span<char> plain = stackalloc char[cell.Length + 2];
        int length = Append(plain, 0, cell[0] is '-' or '−' ? "-" : "");
        foreach (char c in whole)
        {
            length = char.IsAsciiDigit(c) ? Append(plain, length, [c]) : length;
        }

        length = Append(plain, Append(plain, length, "."), fraction);
        if (!exponent.IsEmpty)
        {
            length = Append(plain, Append(plain, length, "e"), lacksLetter ? exponent : exponent[1..]);
        }

        plain.Replace('−', '-');
        bool mayBeThousands = known is null && exponent.IsEmpty && fraction.Length == 3 && IsLeadingGroup(whole);
        return double.TryParse(plain[..length], Styles, CultureInfo.InvariantCulture, out double value)
            ? new(value, mark, mayBeThousands)
            : null;
    }

    /// <summary>The last of the marks is the decimal one, unless it is repeated, as in 1,234,567.</summary>
    private static DecimalMark? MarkOf(ReadOnlySpan<char> mantissa)
    {
        int last = mantissa.LastIndexOfAny('.', ',');
        if (last < 0)
        {
            return null;
        }

        bool isRepeated = mantissa.IndexOf(mantissa[last]) < last;
        return (mantissa[last] == '.') != isRepeated ? DecimalMark.Point : DecimalMark.Comma;
    }

    /// <summary>
    /// Whether this is digits alone, or digits in groups of three with one kind of mark between them.
    /// </summary>
    private static bool IsWhole(ReadOnlySpan<char> whole)
    {
        int first = whole.IndexOfAnyExceptInRange('0', '9');
        if (first < 0)
        {
            return true;
        }

        char spacer = whole[first];
        if (!IsLeadingGroup(whole[..first]) || !(spacer is '.' or ',' || Spacers.Contains(spacer)))
        {
            return false;
        }

        ReadOnlySpan<char> rest = whole[first..];
        while (rest.Length >= 4 && rest[0] == spacer && IsDigits(rest[1..4]))
        {
            rest = rest[4..];
        }

        return rest.IsEmpty;
    }

    private static bool IsLeadingGroup(ReadOnlySpan<char> text) => text is [not '0', ..] and { Length: <= 3 };

    private static bool IsDigits(ReadOnlySpan<char> text) => !text.ContainsAnyExceptInRange('0', '9');

    private static bool IsNotFinite(ReadOnlySpan<char> word) =>
        word.Equals("nan", StringComparison.OrdinalIgnoreCase)
        || word.Equals("inf", StringComparison.OrdinalIgnoreCase)
        || word.Equals("infinity", StringComparison.OrdinalIgnoreCase)
        || word is "∞";

    private static int Append(Span<char> buffer, int length, ReadOnlySpan<char> text)
    {
        text.CopyTo(buffer[length..]);
        return length + text.Length;
    }
}
