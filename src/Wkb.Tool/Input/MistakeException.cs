namespace Wkb.Tool.Input;

/// <summary>A mistake in the command line or in a file. The message is all that the user sees.</summary>
internal sealed class MistakeException(string message) : Exception(message)
{
    /// <summary>The characters shown on each side of a caret, so that a long formula fits a terminal's line.</summary>
    private const int Context = 36;

    /// <summary>A mistake at one place of a text, which is shown with a caret under that place.</summary>
    public static MistakeException At(string text, int position, string message)
    {
        position = Math.Clamp(position, 0, text.Length);
        bool isLong = text.Length > 2 * Context;
        int start = isLong ? Math.Max(0, position - Context) : 0;
        int end = isLong ? Math.Min(text.Length, position + Context) : text.Length;
        string before = (start > 0 ? "..." : "") + text[start..position];
        string after = text[position..end] + (end < text.Length ? "..." : "");
        string line = string.Concat((before + after).Select(c => char.IsControl(c) ? ' ' : c));
        string indent = new(' ', new StringInfo(before).LengthInTextElements);
        return new($"{message}{Environment.NewLine}  {line}{Environment.NewLine}  {indent}^");
    }
}
