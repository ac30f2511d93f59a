using System.Text.RegularExpressions;

namespace Wkb.Tool.Tables;

/// <summary>A line above the rows with a cell for each column: names, units, or a title's words.</summary>
/// <param name="Line">Its number in the file.</param>
/// <param name="Cells">Its cells.</param>
/// <param name="IsSpaced">Whether only spaces part the cells, as they part the words of a title.</param>
internal sealed partial record Header(int Line, IReadOnlyList<string> Cells, bool IsSpaced)
{
    /// <summary>The likeness of a name that is written just as the cell is.</summary>
    private const int Exact = 4;

    private const string Unit =
        @"([fpnuµμmckMGT]?(m|eV|V|s|Hz|K|J|N|A|g|T|W|Pa|rad|Ry|mol|cal)|Å|Ha|Eh|a_?[0B]|m_?[0e]|1|-+|%|a\.?u\.?"
        + @"|(?i:angstroms?|ang|bohrs?|hartrees?|rydbergs?|kelvin|volts?|microns?|deg|arb\.?|none))"
        + @"(\^?-?[0-9]|[²³⁻¹]+)?";

    /// <summary>Words that belong to a sentence, and name no column.</summary>
    private static readonly string[] s_joiningWords =
        ["against", "along", "and", "for", "of", "over", "the", "versus", "vs", "vs.", "with"];

    public bool IsUnits => Cells.All(cell => cell is "" or ['(' or '[', ..] || Units().IsMatch(cell));

    public bool IsSentence =>
        IsSpaced && Cells.Any(cell => s_joiningWords.Contains(cell, StringComparer.OrdinalIgnoreCase));

    /// <summary>Whether it could be a title: a line of symbols, such as "x V m", could not.</summary>
    public bool HasWords => IsSpaced && Cells.Any(cell => Word().IsMatch(WithoutUnit(cell)));

    public static string WithoutUnit(string cell) => cell.Split('(', '[', '/')[0].TrimEnd();

    /// <summary>How like a name its likest cell is, or 0. The name may leave out the unit and differ in case.</summary>
    public int Likeness(string name) => Cells.Max(cell => Likeness(cell, name));

    /// <summary>The columns whose cells are most like a name.</summary>
    public int[] Columns(string name) => Likeness(name) is > 0 and int best
        ? [.. Enumerable.Range(0, Cells.Count).Where(column => Likeness(Cells[column], name) == best)]
        : [];

    private static int Likeness(string cell, string name) =>
        cell == name ? Exact
        : WithoutUnit(cell) == name ? Exact - 1
        : cell.Equals(name, StringComparison.OrdinalIgnoreCase) ? Exact - 2
        : WithoutUnit(cell).Equals(name, StringComparison.OrdinalIgnoreCase) ? Exact - 3
        : 0;

    [GeneratedRegex($"^{Unit}([/*·]{Unit})*$")]
    private static partial Regex Units();

    [GeneratedRegex(@"\p{L}{4}")]
    private static partial Regex Word();
}
