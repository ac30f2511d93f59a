namespace Wkb.Tool.Output;

/// <summary>Standard output and standard error, and whether a person is looking at each.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool OutIsScreen, bool ErrorIsScreen)
{
    /// <summary>Text from a file or an argument, with a space for each character that would steer a terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => Steers(c) ? ' ' : c));

    /// <summary>Writes a message, which may have several lines, to standard error.</summary>
    public void Say(string message) => Error.WriteLine(
        $"wkb: {string.Join(Environment.NewLine, message.Split(Environment.NewLine).Select(Printable))}");

    /// <summary>Control codes, and those that reverse the direction of writing.</summary>
    private static bool Steers(char c) =>
        char.IsControl(c) || c is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
