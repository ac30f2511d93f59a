namespace Wkb.Tool.Output;

/// <summary>Standard output and standard error, and whether a person is looking at each.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool OutIsScreen, bool ErrorIsScreen);
