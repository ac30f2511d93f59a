using Wkb.Tool.Input;
using Wkb.Tool.Output;

namespace Wkb.Tool.Tables;

/// <summary>The numbers of some columns, and the line of the file that each row came from.</summary>
internal sealed record Rows(IReadOnlyList<List<double>> Columns, List<int> Lines)
{
    /// <summary>A line of the footer that has the cells of a row and some number in them, if there is one.</summary>
    public Line? RowLikeFooter { get; set; }
}

/// <summary>A table as people save it. It gives the numbers that were meant, or names the line and the cause.</summary>
internal sealed class TableFile
{
    /// <summary>The characters of a cell or a line that a message quotes.</summary>
    private const int QuotedLength = 40;

    private const string Remedy = "Mend the row, or begin the line with # if it is none.";

    private readonly string _text;

    /// <param name="name">What messages call it.</param>
    /// <param name="text">All that it holds.</param>
    /// <param name="skip">The lines at the top to pass over. They keep their numbers.</param>
    public TableFile(string name, string text, int skip = 0)
    {
        (Name, _text) = (name, skip == 0 ? text : Emptied(text, skip));
        Layout = Layout.Of(_text) ?? throw NoRows(skip);
    }

    public string Name { get; }

    public Layout Layout { get; }

    public static string Quoted(ReadOnlySpan<char> text) =>
        $"'{Terminal.Printable(text.Length > QuotedLength ? $"{text[..QuotedLength]}..." : text.ToString())}'";

    /// <param name="columns">The columns to read, counted from 0. What the others hold does not matter.</param>
    /// <param name="mark">The decimal mark, if the user has named it.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <param name="optional">Columns in which a cell without a finite number is no mistake, and gives NaN.</param>
    public Rows Read(
        IReadOnlyList<int> columns, DecimalMark? mark, CancellationToken cancellation, params int[] optional)
    {
        var rows = new Rows([.. columns.Select(_ => new List<double>())], []);
        var cells = new Cells(Layout.Separator);
        var evidence = new MarkEvidence();
        var numerals = new Numeral[columns.Count];
        (int Rows, MistakeException Otherwise)? announced = null;
        MistakeException? firstFault = null;
        foreach (Line line in Line.Of(_text).Where(line => line.Number >= Layout.FirstLine && !line.IsComment))
        {
            cancellation.ThrowIfCancellationRequested();
            cells.Split(line.Text.Span);
            string? fault = WrongWidth(line, cells) ?? Parse(line, cells, columns, mark, optional, numerals);
            if (fault is not null && line.Number == Layout.FirstLine)
            {
                MistakeException mistake = Mistake(line.Number, $"{fault} {RemedyAbove(line)}");
                announced = (CountIn(cells.Texts(line.Text.Span)) ?? throw mistake, mistake);
            }
            else if (fault is not null)
            {
                firstFault ??= Mistake(line.Number, $"{fault} {Remedy}");
                AddFooter(rows, line, cells.Texts(line.Text.Span), firstFault);
            }
            else if (firstFault is not null)
            {
                throw firstFault;
            }
            else
            {
                for (int i = 0; i < columns.Count; i++)
                {
                    evidence.Add(numerals[i], Cell(line, cells, columns[i]), line.Number);
                    rows.Columns[i].Add(numerals[i].Value);
                }

                rows.Lines.Add(line.Number);
            }
        }

        if (announced is { } count && (count.Rows != rows.Lines.Count || count.Rows == 0))
        {
            throw count.Otherwise;
        }

        return evidence.Doubt(Layout.Separator) is { } doubt ? throw Mistake(doubt.Line, doubt.Cause) : rows;
    }

    public MistakeException Mistake(int line, string cause) => new($"{Name}, line {line}: {cause}");

    private static string RemedyAbove(Line line) =>
        $"Mend the row. If it is none, begin the line with #, or give --skip {line.Number}.";

    /// <summary>The text with its first lines made empty.</summary>
    private static string Emptied(string text, int count)
    {
        ReadOnlySpan<char> rest = text;
        int emptied = 0;
        for (; emptied < count && !rest.IsEmpty; emptied++)
        {
            int end = rest.IndexOfAny('\r', '\n');
            rest = end < 0 ? [] : rest[(end + (rest[end..].StartsWith("\r\n") ? 2 : 1))..];
        }

        return string.Concat(new string('\n', emptied), rest);
    }

    /// <summary>The number of rows, as programs write it above them: "29", or "29 points".</summary>
    private static int? CountIn(List<string> cells) =>
        cells is [var first, .. var words]
        && int.TryParse(first.Split(' ')[0], NumberStyles.None, CultureInfo.InvariantCulture, out int count)
        && !words.Any(word => Numeral.Of(word) is not null)
            ? count
            : null;

    private static ReadOnlySpan<char> Cell(Line line, Cells cells, int column) =>
        column < cells.Count ? line.Text.Span[cells[column]] : [];

    /// <summary>Fills <paramref name="numerals"/>, or says which cell is no number.</summary>
    private static string? Parse(
        Line line, Cells cells, IReadOnlyList<int> columns, DecimalMark? mark, int[] optional, Numeral[] numerals)
    {
        for (int i = 0; i < columns.Count; i++)
        {
            ReadOnlySpan<char> cell = Cell(line, cells, columns[i]);
            if (Numeral.Of(cell, mark) is { } read && double.IsFinite(read.Value))
            {
                numerals[i] = read;
            }
            else if (optional.Contains(columns[i]))
            {
                numerals[i] = new(double.NaN, null, false);
            }
            else
            {
                return cell.IsEmpty
                    ? $"column {columns[i] + 1} is empty."
                    : $"{Quoted(cell)} in column {columns[i] + 1} is not a finite number.";
            }
        }

        return null;
    }

    private void AddFooter(Rows rows, Line line, List<string> cells, MistakeException otherwise)
    {
        if (!Footer.MayHold(cells, Layout, rows.Lines.Count))
        {
            throw otherwise;
        }

        if (cells.Count == Layout.Width && CountIn(cells) != rows.Lines.Count
            && cells.Any(cell => Numeral.Of(cell) is not null))
        {
            rows.RowLikeFooter ??= line;
        }
    }

    /// <summary>A row with more or fewer cells than the others has its numbers in the wrong columns.</summary>
    private string? WrongWidth(Line line, Cells cells)
    {
        int count = Layout.Separator == ' ' ? cells.Filled : cells.Count;
        if (count >= Layout.HoldsNumbers.Count && cells.Filled <= Layout.Width)
        {
            return null;
        }

        string found = cells.Filled == 1 ? "one cell" : $"{cells.Filled} cells";
        return $"{Quoted(line.Text.Span.Trim())} has {found}, where the other rows have {Layout.Width}.";
    }

    private MistakeException NoRows(int skip)
    {
        Line[] lines = [.. Line.Of(_text).Where(line => !line.IsComment).Take(2)];
        const string Need =
            "A table needs a column of x and a column of values, with commas, semicolons, tabs or spaces between them.";
        return lines is [.., var line]
            ? Mistake(line.Number, $"{Quoted(line.Text.Span.Trim())} does not hold two numbers. {Need}")
            : new($"{Name} has no rows{(skip > 0 ? $" after --skip {skip}" : "")}. {Need}");
    }
}
