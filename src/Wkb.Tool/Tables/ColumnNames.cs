using System.Text.RegularExpressions;
using Wkb.Tool.Input;
using Wkb.Tool.Output;

namespace Wkb.Tool.Tables;

/// <summary>The names of a table's columns. They all come from one line: that with most of the names sought.</summary>
internal sealed partial class ColumnNames
{
    public const string Advice = "Choose them, as in --columns 1,2.";

    /// <summary>One word of a title, or one unit, may be a name by chance. Two are not.</summary>
    private const int BeyondChance = 2;

    /// <summary>The columns that a message lists.</summary>
    private const int Listed = 12;

    private readonly TableFile _file;
    private readonly Header? _names;
    private readonly bool _hasSoughtName;

    /// <param name="file">The table.</param>
    /// <param name="given">The names that the user has written.</param>
    /// <param name="usual">Those that are looked for unasked, such as x and V.</param>
    public ColumnNames(TableFile file, string[] given, string[] usual)
    {
        _file = file;
        string[] sought = [.. given.Union(usual)];
        int Hits(Header line) => sought.Count(name => line.Likeness(name) > 0);
        bool MayName(Header line) => Hits(line) >= BeyondChance
            || (IsUnits(line) ? given.Any(name => line.Likeness(name) > 0) : !MayBeTitle(line));
        (int, bool, int) Merit(Header line) => (Hits(line), !MayBeTitle(line), sought.Sum(line.Likeness));

        Header[] lines = [.. Headers.Where(line => !line.IsSentence && MayName(line)).OrderByDescending(Merit)];
        _names = lines.FirstOrDefault();
        _hasSoughtName = _names is not null && Hits(_names) > 0;
        foreach (Header rival in lines.Skip(1).TakeWhile(line => Merit(line) == Merit(lines[0])))
        {
            if (sought.FirstOrDefault(name => Disagree(lines[0], rival, name)) is { } name)
            {
                throw file.Mistake(
                    rival.Line, $"'{name}' is in another column here than on line {lines[0].Line}. {Advice}");
            }
        }
    }

    /// <summary>The columns' numbers and names, for a message.</summary>
    public string Listing =>
        string.Join(", ", Enumerable.Range(0, Math.Min(Width, Listed)).Select(Describe))
        + (Width > Listed ? $", ... {Width}" : "");

    private IReadOnlyList<Header> Headers => _file.Layout.Headers;

    private int Width => _file.Layout.Width;

    /// <summary>The column with a name, which may leave out the unit and differ in case.</summary>
    public int? Named(string name) => _names?.Columns(name) switch
    {
        null or [] => null,
        [int only] => only,
        _ => throw new MistakeException($"{_file.Name} has more than one column '{name}': {Listing}. {Advice}"),
    };

    /// <summary>The column with a name, or with a number from 1.</summary>
    public int Find(string name)
    {
        bool isNumber = int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        int? column = isNumber ? number - 1 : Named(name);
        return column >= 0 && column < Width
            ? column.Value
            : throw new MistakeException($"{_file.Name} has no column '{name}'. Its columns are {Listing}.");
    }

    /// <summary>Whether only a line that may be a title has this name, and has it above another column.</summary>
    public bool IsDisputed(string name, int column) => !_hasSoughtName && Headers.Any(
        line => !line.IsSentence && MayBeTitle(line) && line.Columns(name) is [int other] && other != column);

    /// <summary>A column's number, and its name if it has one.</summary>
    public string Describe(int column) =>
        Cell(_names, column) is { } name ? $"{column + 1} '{name}'" : $"{column + 1}";

    /// <summary>A column's name without its unit, if it has one.</summary>
    public string? Name(int column) =>
        Cell(_names, column) is { } cell && Header.WithoutUnit(cell) is [_, ..] name ? name : null;

    /// <summary>A column's unit, from its name or from a line of units. The x of V(x) is none.</summary>
    public string? Unit(int column)
    {
        string own = Cell(_names, column) is { } cell ? cell[Header.WithoutUnit(cell).Length..] : "";
        string below = Cell(Headers.FirstOrDefault(line => line.Line > _names?.Line && line.IsUnits), column) ?? "";
        return new[] { own, below }
            .Select(text => Bare().Match(text).Groups["unit"].Value)
            .FirstOrDefault(unit => unit is not ("" or "-" or "1" or "x") && _names?.Cells.Contains(unit) == false);
    }

    private static string? Cell(Header? line, int column) =>
        line?.Cells.ElementAtOrDefault(column) is [_, ..] cell ? Terminal.Printable(cell) : null;

    private static bool Disagree(Header one, Header other, string name) =>
        one.Columns(name) is [int here] && other.Columns(name) is [int there] && here != there;

    [GeneratedRegex(@"^.*[(\[](?<unit>[^()\[\]]*)[)\]]\s*$|^[\s/]*(?<unit>.*)$")]
    private static partial Regex Bare();

    private bool IsUnits(Header line) => line.IsUnits && Headers.Any(other => other.Line < line.Line);

    /// <summary>A title stands above the names, and only units and descriptions below them.</summary>
    private bool MayBeTitle(Header line) =>
        line.HasWords && Headers.Any(other => other.Line > line.Line && !other.IsUnits && !other.IsSentence);
}
