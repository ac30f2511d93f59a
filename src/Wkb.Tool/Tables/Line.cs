using System.Text.RegularExpressions;

namespace Wkb.Tool.Tables;

/// <summary>A line that is not blank, with its number in the file, counted from 1.</summary>
internal readonly partial record struct Line(int Number, ReadOnlyMemory<char> Text)
{
    private const string CommentMarks = "#%!/";

    /// <summary>The most that a spreadsheet's cell holds.</summary>
    private const int MaxCellLength = 32_767;

    /// <summary>What a spreadsheet writes for a failed cell. Such a row must not pass for a comment.</summary>
    private static readonly string[] s_failedCells = ["#N/A", "#NV", "#DIV/0", "#VALUE!", "#REF!", "#NUM!", "#NAME?"];

    public bool IsComment
    {
        get
        {
            ReadOnlySpan<char> text = Text.Span.TrimStart().TrimStart('"');
            return text is ['%' or '!', ..] or ['/', '/', ..] || (text is ['#', ..] && !BeginsWithFailedCell(text));
        }
    }

    /// <summary>The line without a comment's mark, since many programs write the header as a comment.</summary>
    public ReadOnlySpan<char> Uncommented => IsComment ? Text.Span.TrimStart().TrimStart(CommentMarks) : Text.Span;

    /// <summary>The lines of a text, whichever of LF, CR LF and CR ends them.</summary>
    public static IEnumerable<Line> Of(string text)
    {
        for (int start = 0, number = 1; start < text.Length; number++)
        {
            int length = LengthOfRow(text.AsSpan(start));
            ReadOnlyMemory<char> line = text.AsMemory(start, length).TrimStart('\uFEFF');
            start += length + (text.AsSpan(start + length).StartsWith("\r\n") ? 2 : 1);

            // A spreadsheet saves an empty row as its separators.
            if (!line.Span.Trim(",;|\" \t\u00A0").IsWhiteSpace())
            {
                yield return new(number, line);
            }

            number += line.Span.Count('\n');
        }
    }

    /// <summary>Whether a comment begins here, after a row's numbers. A lone percent sign is not one.</summary>
    public static bool BeginsRemark(ReadOnlySpan<char> rest) => rest switch
    {
        ['#', ..] => !BeginsWithFailedCell(rest),
        ['!', ..] or ['/', '/', ..] => true,
        ['%', .. var words] => words.TrimStart() is [var first, ..] && char.IsLetter(first),
        _ => false,
    };

    /// <summary>The length of the first line, with any further lines of a quoted cell that it opens.</summary>
    private static int LengthOfRow(ReadOnlySpan<char> text)
    {
        int length = text.IndexOfAny('\r', '\n') is >= 0 and int end ? end : text.Length;
        int quote = text[..length].LastIndexOf('"');
        bool opensCell = text[..length].Count('"') % 2 == 1 && text[..quote] is [] or [.., ',' or ';' or '\t'];
        int rest = opensCell ? text[length..Math.Min(text.Length, length + MaxCellLength)].IndexOf('"') : -1;

        // A stray quote must not swallow rows, so no line of the cell may begin as one does.
        if (rest < 0 || RowBeginning().IsMatch(text.Slice(length, rest + 1)))
        {
            return length;
        }

        length += rest;
        return text[length..].IndexOfAny('\r', '\n') is >= 0 and int more ? length + more : text.Length;
    }

    [GeneratedRegex(@"[\r\n]\s*[-+.\d−]|\d\s*[,;\t]|[\r\n]""\S")]
    private static partial Regex RowBeginning();

    private static bool BeginsWithFailedCell(ReadOnlySpan<char> text)
    {
        foreach (string failure in s_failedCells)
        {
            if (text.StartsWith(failure, StringComparison.Ordinal))
            {
                return true;
            }
        }

        return false;
    }
}
