namespace Wkb.Tool.Tables;

/// <summary>Splits one line after another into cells, without allocating.</summary>
/// <param name="separator">The character between cells. A space stands for any run of white space.</param>
internal sealed class Cells(char separator)
{
    private readonly List<Range> _ranges = [];

    public char Separator => separator;

    /// <summary>The number of cells, with any empty ones at the end.</summary>
    public int Count => _ranges.Count;

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Filled { get; private set; }

    /// <summary>Where a cell lies in the line last split, without its quotes and padding.</summary>
    public Range this[int index] => _ranges[index];

    /// <param name="line">The line.</param>
    /// <param name="hasRemarks">Whether a comment may end it. In a header, # and % are parts of names.</param>
    public void Split(ReadOnlySpan<char> line, bool hasRemarks = true)
    {
        _ranges.Clear();
        Filled = 0;
        for (int next = 0; next <= line.Length; next++)
        {
            while (next < line.Length && char.IsWhiteSpace(line[next]) && (separator == ' ' || line[next] != separator))
            {
                next++;
            }

            if (next == line.Length && separator == ' ')
            {
                return;
            }

            int start = next;
            for (next = AfterQuotes(line, start); next < line.Length && !Separates(line[next]); next++)
            {
                if (hasRemarks && BeginsRemark(line, next))
                {
                    Add(line, start, next);
                    return;
                }
            }

            Add(line, start, next);
        }
    }

    /// <summary>The cells of a line as strings, up to the last that is not empty.</summary>
    public List<string> Texts(ReadOnlySpan<char> line, bool hasRemarks = true)
    {
        Split(line, hasRemarks);
        var texts = new List<string>(Filled);
        for (int i = 0; i < Filled; i++)
        {
            texts.Add(line[_ranges[i]].ToString());
        }

        return texts;
    }

    /// <summary>A remark follows a space, so that 1.#INF is a cell and not the number 1.</summary>
    private static bool BeginsRemark(ReadOnlySpan<char> line, int index) =>
        index > 0 && char.IsWhiteSpace(line[index - 1]) && Line.BeginsRemark(line[index..]);

    /// <summary>
    /// The end of the quoted part of a cell. A doubled quote closes one such part and opens the next.
    /// </summary>
    private static int AfterQuotes(ReadOnlySpan<char> line, int index)
    {
        while (index < line.Length && line[index] == '"' && line[(index + 1)..].IndexOf('"') is >= 0 and int length)
        {
            index += length + 2;
        }

        return index;
    }

    private bool Separates(char c) => separator == ' ' ? char.IsWhiteSpace(c) : c == separator;

    private void Add(ReadOnlySpan<char> line, int start, int end)
    {
        end = start + line[start..end].TrimEnd().Length;
        if (line[start..end] is ['"', .. var quoted, '"'])
        {
            start = end - 1 - quoted.TrimStart().Length;
            end = start + quoted.Trim().Length;
        }

        _ranges.Add(start..end);
        Filled = end > start ? _ranges.Count : Filled;
    }
}
