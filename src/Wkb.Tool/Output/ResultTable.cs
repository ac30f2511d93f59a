using System.Numerics;

namespace Wkb.Tool.Output;

/// <summary>One column of a result.</summary>
/// <param name="Name">Its header.</param>
/// <param name="Values">Its numbers.</param>
/// <param name="Format">How they are shown to a person. CSV always has round-trip digits.</param>
internal sealed record Column(string Name, double[] Values, string Format = "G13")
{
    /// <summary>What stands in the rows of a sweep's job that has no such column.</summary>
    public double Absent { get; init; } = double.NaN;

    /// <summary>The real and the imaginary part of some numbers.</summary>
    public static Column[] Parts(string name, IReadOnlyList<Complex> values) =>
    [
        new(name, [.. values.Select(value => value.Real)]),
        new($"{name}_im", [.. values.Select(value => value.Imaginary)]),
    ];

    public static Column Errors(IEnumerable<double> estimates) => new("error", [.. estimates], "0.0e0");
}

internal enum TableFormat
{
    Csv,
    Table,
}

/// <summary>Writes columns of equal length, for a program or for a person.</summary>
internal static class ResultTable
{
    public static void Write(TextWriter writer, Column[] columns, TableFormat format, CancellationToken cancellation)
    {
        bool isCsv = format == TableFormat.Csv;
        string separator = isCsv ? "," : "  ";
        Alignment[] alignments = [.. columns.Select(column => isCsv ? default : Alignment.Of(column))];
        writer.WriteLine(
            string.Join(separator, columns.Select((column, i) => alignments[i].Header(column.Name))).TrimEnd());
        string[] cells = new string[columns.Length];
        for (int row = 0; row < columns[0].Values.Length; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int i = 0; i < columns.Length; i++)
            {
                double value = columns[i].Values[row];
                cells[i] = isCsv ? Text(value, "R") : alignments[i].Cell(Text(value, columns[i].Format));
            }

            writer.WriteLine(string.Join(separator, cells).TrimEnd());
        }
    }

    /// <summary>A number as Python, Julia, MATLAB and C all read it.</summary>
    public static string Text(double value, string format) => value switch
    {
        double.PositiveInfinity => "inf",
        double.NegativeInfinity => "-inf",
        double.NaN => "nan",
        0 => "0",
        _ => value.ToString(format, CultureInfo.InvariantCulture).Replace('E', 'e'),
    };

    /// <summary>
    /// The room that a column needs before and after its decimal points, which stand under one another.
    /// </summary>
    private readonly record struct Alignment(int Before, int After)
    {
        public static Alignment Of(Column column)
        {
            int before = 0, after = 0;
            foreach (string text in column.Values.Select(value => Text(value, column.Format)))
            {
                before = Math.Max(before, Point(text));
                after = Math.Max(after, text.Length - Point(text));
            }

            return new(Math.Max(before, column.Name.Length - after), after);
        }

        public string Header(string name) => name.PadRight(Before + After);

        public string Cell(string text) => (new string(' ', Before - Point(text)) + text).PadRight(Before + After);

        private static int Point(string text) =>
            text.AsSpan().IndexOfAny('.', 'e') is >= 0 and int at ? at : text.Length;
    }
}
