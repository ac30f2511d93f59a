using System.Text;
using System.Text.RegularExpressions;

namespace Wkb.Generator.Emit;

/// <summary>Indented lines of C#, ended by line feeds on every system.</summary>
internal sealed class CodeWriter(int depth = 0)
{
    private readonly StringBuilder text = new();
    private bool atBlockStart = true;

    public int Length => text.Length;

    public void Line(string line)
    {
        text.Append(' ', 4 * depth).Append(line).Append('\n');
        atBlockStart = false;
    }

    /// <summary>A blank line between members.</summary>
    public void Gap()
    {
        text.Append(atBlockStart ? "" : "\n");
        atBlockStart = true;
    }

    /// <summary>The user's text as a comment. Every kind of line break starts a new comment line.</summary>
    public void Comment(string comment)
    {
        foreach (string line in comment.Split(
            ['\r', '\n', '\u0085', '\u2028', '\u2029'], StringSplitOptions.RemoveEmptyEntries))
        {
            Line(("// " + Printable(line)).TrimEnd());
        }
    }

    public void Summary(string summary)
    {
        string escaped = Printable(summary).Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");
        Line($"/// <summary>{escaped}</summary>");
    }

    public void Open(string header)
    {
        Line(header);
        Line("{");
        (depth, atBlockStart) = (depth + 1, true);
    }

    public void Close(string end = "")
    {
        depth--;
        Line("}" + end);
    }

    /// <summary>A writer at the same depth, for code that must be made before what precedes it.</summary>
    public CodeWriter Fork() => new(depth);

    /// <summary>Whether the code so far has these words, given as a pattern.</summary>
    public bool Mentions(string words) => Regex.IsMatch(text.ToString(), $@"\b{words}\b");

    public void Append(CodeWriter fork, bool afterGap = true)
    {
        if (afterGap)
        {
            Gap();
        }

        text.Append(fork.text);
        atBlockStart = false;
    }

    public override string ToString() => text.ToString();

    private static string Printable(string line) =>
        string.Concat(line.Select(c => char.IsWhiteSpace(c) || char.IsControl(c) ? ' ' : c));
}
