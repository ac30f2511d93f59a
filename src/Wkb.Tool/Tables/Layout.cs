namespace Wkb.Tool.Tables;

/// <summary>
/// How a file is laid out, as its first lines show: the separator, the headers and where the rows begin.
/// </summary>
internal sealed class Layout
{
    /// <summary>The lines that are looked at, besides comments. A title must be shorter.</summary>
    private const int SampleLines = 1000;

    /// <summary>The lines above the rows that may name the columns: names, units and a description.</summary>
    private const int HeaderLines = 3;

    /// <summary>In order of preference. The comma is last, so that "0,5 1,5" has two numbers.</summary>
    private const string Separators = "\t;| ,";

    private Layout(char separator, bool[] holdsNumbers, int firstLine, List<Header> headers, int width) =>
        (Separator, HoldsNumbers, FirstLine, Headers, Width) = (separator, holdsNumbers, firstLine, headers, width);

    public char Separator { get; }

    /// <summary>For each column up to the last that holds numbers, whether it does.</summary>
    public IReadOnlyList<bool> HoldsNumbers { get; }

    /// <summary>The number of the line with the first row.</summary>
    public int FirstLine { get; }

    /// <summary>The lines that have a cell for each column, from the top.</summary>
    public IReadOnlyList<Header> Headers { get; }

    /// <summary>The number of columns, with any of text.</summary>
    public int Width { get; }

    /// <summary>The layout in which the most lines have numbers in the same two or more columns, if any has.</summary>
    public static Layout? Of(string text)
    {
        Line[] sample = [.. Line.Of(text).Where(line => !line.IsComment).Take(SampleLines)];
        (Cells Cells, string Pattern, int Count) best = Separators
            .Select(separator => new Cells(separator))
            .SelectMany(cells => sample
                .CountBy(line => Pattern(cells, line))
                .Where(group => group.Key.AsSpan().Count('n') >= 2)
                .OrderByDescending(group => group.Key.AsSpan().Count('n'))
                .Select(group => (cells, group.Key, Count: group.Value)))
            .DefaultIfEmpty()
            .MaxBy(candidate => candidate.Count);
        return best.Count == 0 ? null : Of(text, sample, best.Cells, best.Pattern);
    }

    public static bool BeginsAsNumber(string? cell) =>
        cell?.TrimStart('"', '+', '-', '−', '.') is [>= '0' and <= '9', ..];

    private static Layout Of(string text, Line[] sample, Cells cells, string pattern)
    {
        Line[] rows = [.. sample.Where(line => Pattern(cells, line) == pattern)];
        int width = rows.Max(line => cells.Texts(line.Text.Span).Count);
        int first = Array.IndexOf(sample, rows[0]);
        while (first > 0 && IsDamagedRow(cells.Texts(sample[first - 1].Text.Span), pattern, width))
        {
            first--;
        }

        cells.Split(rows[0].Text.Span);
        int room = Math.Max(width, cells.Count);
        List<Header> headers =
        [
            .. Line.Of(text)
                .TakeWhile(line => line.Number < sample[first].Number)
                .TakeLast(HeaderLines)
                .Select(line => Names(cells, line))
                .Where(names => names.Cells.Count >= pattern.Length && names.Cells.Count <= room),
        ];
        bool[] holdsNumbers = [.. pattern.Select(kind => kind == 'n')];
        width = headers.Select(names => names.Cells.Count).Append(width).Max();
        return new(cells.Separator, holdsNumbers, sample[first].Number, headers, width);
    }

    /// <summary>An n for each cell with a number and a dash for any other, up to the last number.</summary>
    private static string Pattern(Cells cells, Line line) =>
        string.Concat(cells.Texts(line.Text.Span).Select(cell => Numeral.Of(cell) is null ? '-' : 'n')).TrimEnd('-');

    /// <summary>
    /// Whether a line just above the rows is more like one of them than like a title, and must not be skipped.
    /// </summary>
    private static bool IsDamagedRow(List<string> cells, string pattern, int width)
    {
        bool IsNumber(int column) =>
            column < cells.Count && pattern[column] == 'n' && Numeral.Of(cells[column]) is not null;
        string? leading = cells.ElementAtOrDefault(pattern.IndexOf('n'));
        bool hasWords = cells.Count(cell => cell.Count(char.IsLetter) > 1) > pattern.AsSpan().Count('-');
        return (BeginsAsNumber(leading) && !hasWords)
            || (cells.Count <= width && Enumerable.Range(0, pattern.Length).Any(IsNumber));
    }

    /// <summary>The cells of a header. Between spaces, a unit in brackets belongs to the name before it.</summary>
    private static Header Names(Cells cells, Line line)
    {
        List<string> names = cells.Texts(line.Uncommented, hasRemarks: false);
        if (names.Count == 1 && cells.Separator != ' ')
        {
            return Names(new(' '), line);
        }

        bool isUnits = names is [['(' or '[', ..], ..];
        for (int i = names.Count - 1; i > 0 && cells.Separator == ' ' && !isUnits; i--)
        {
            if (names[i] is ['(' or '[', ..])
            {
                names[i - 1] += $" {names[i]}";
                names.RemoveAt(i);
            }
        }

        return new(line.Number, names, IsSpaced: cells.Separator == ' ');
    }
}
