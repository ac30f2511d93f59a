using System.Text.RegularExpressions;

namespace Wkb.Tool.Tables;

/// <summary>Tells a program's closing words from a damaged last row, which must not be passed over.</summary>
internal static partial class Footer
{
    /// <param name="cells">The cells of a line after the last good row.</param>
    /// <param name="layout">The layout of the rows.</param>
    /// <param name="rows">How many of them there are, which a footer may tell.</param>
    public static bool MayHold(List<string> cells, Layout layout, int rows)
    {
        if (cells.Count == layout.Width && cells.Any(cell => Missing().IsMatch(cell)))
        {
            return false;
        }

        if (!cells.Any(cell => cell.Any(char.IsAsciiDigit)))
        {
            return true;
        }

        string? leading = cells.ElementAtOrDefault(layout.HoldsNumbers.TakeWhile(holds => !holds).Count());
        bool isCount = leading?.Split(' ')[0] == $"{rows}" && !cells.Skip(1).Any(cell => Numeral.Of(cell) is not null);
        bool hasWords = cells.Any(cell => Word().IsMatch(cell) && Numeral.Of(cell) is null);
        return hasWords && (isCount || !Layout.BeginsAsNumber(leading));
    }

    /// <summary>What programs write where they have no number.</summary>
    [GeneratedRegex(
        @"^([-+−]?(nan|inf|infinity|∞)|n/?a|null|none|missing|error|--?|\?+|\*+|#.*)$", RegexOptions.IgnoreCase)]
    private static partial Regex Missing();

    [GeneratedRegex(@"\p{L}{3}")]
    private static partial Regex Word();
}
