using Wkb.Tool.Input;

namespace Wkb.Tool.Tables;

/// <summary>The numbers of some columns, and the line of the file that each row came from.</summary>
internal sealed record Rows(IReadOnlyList<List<double>> Columns, List<int> Lines);

/// <summary>A table as people save it. It gives the numbers that were meant, or names the line and the cause.</summary>
internal sealed class TableFile
{
    /// <summary>The characters of a cell or a line that a message quotes.</summary>
    private const int QuotedLength = 40;

    private readonly string _text;

    public TableFile(string name, string text)
    {
        (Name, _text) = (name, text);
        Layout = Layout.Of(text) ?? throw NoRows();
    }

    public string Name { get; }

    public Layout Layout { get; }

    /// <param name="columns">The columns to read, counted from 0. What the others hold does not matter.</param>
    /// <param name="mark">The decimal mark, if the user has named it.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public Rows Read(IReadOnlyList<int> columns, DecimalMark? mark, CancellationToken cancellation)
    {
        var rows = new Rows([.. columns.Select(_ => new List<double>())], []);
        var cells = new Cells(Layout.Separator);
        var evidence = new MarkEvidence();
        int last =
            Line.Of(_text).Last(line => line.Text.Span.ContainsAnyInRange('0', '9') || IsRow(line, cells)).Number;
        foreach (Line line in Line.Of(_text))
        {
            cancellation.ThrowIfCancellationRequested();
            if (line.Number < Layout.FirstLine || line.Number > last || line.IsComment)
            {
                continue;
            }

            cells.Split(line.Text.Span);
            RequireWidth(line, cells);
            for (int i = 0; i < columns.Count; i++)
            {
                ReadOnlySpan<char> cell = columns[i] < cells.Count ? line.Text.Span[cells[columns[i]]] : [];
                Numeral numeral = Numeral.Of(cell, mark) is { } read && double.IsFinite(read.Value)
                    ? read
                    : throw NotANumber(line, cell, columns[i]);
                evidence.Add(numeral, cell, line.Number);
                rows.Columns[i].Add(numeral.Value);
            }

            rows.Lines.Add(line.Number);
        }

        return evidence.Doubt(Layout.Separator) is { } doubt ? throw Mistake(doubt.Line, doubt.Cause) : rows;
    }

    public MistakeException Mistake(int line, string cause) => new($"{Name}, line {line}: {cause}");

    private static string Quoted(ReadOnlySpan<char> text)
    {
        string shown = text.Length > QuotedLength ? $"{text[..QuotedLength]}..." : text.ToString();
        return $"'{string.Concat(shown.Select(c => char.IsControl(c) ? ' ' : c))}'";
    }

    /// <summary>
    /// Whether a line without digits, such as "NaN,NaN", is a row. If not, at the end it is a footer.
    /// </summary>
    private bool IsRow(Line line, Cells cells) => cells.Texts(line.Text.Span).Count == Layout.Width;

    /// <summary>A row with more or fewer cells than the others has its numbers in the wrong columns.</summary>
    private void RequireWidth(Line line, Cells cells)
    {
        int least = Layout.HoldsNumbers.Count;
        int count = Layout.Separator == ' ' ? cells.Filled : cells.Count;
        if (count < least || cells.Filled > Layout.Width)
        {
            string found = cells.Filled == 1 ? "one cell" : $"{cells.Filled} cells";
            throw Mistake(
                line.Number,
                $"{Quoted(line.Text.Span.Trim())} has {found}, where the other rows have {Layout.Width}. "
                + "Mend the row, or begin the line with # if it is none.");
        }
    }

    private MistakeException NotANumber(Line line, ReadOnlySpan<char> cell, int column) => Mistake(
        line.Number,
        (
            cell.IsEmpty
                ? $"column {column + 1} is empty."
                : $"{Quoted(cell)} in column {column + 1} is not a finite number.")
        + " Mend the row, or begin the line with # if it is none.");

    private MistakeException NoRows()
    {
        Line[] lines = [.. Line.Of(_text).Where(line => !line.IsComment).Take(2)];
        const string Need =
            "A table needs a column of x and a column of values, with commas, semicolons, tabs or spaces between them.";
        return lines is [.., var line]
            ? Mistake(line.Number, $"{Quoted(line.Text.Span.Trim())} does not hold two numbers. {Need}")
            : new($"{Name} has no rows. {Need}");
    }
}
