using ScottPlot;
using SkiaSharp;

namespace Wkb.Tool.Plots;

/// <summary>Chooses the font of the plots from those that are installed.</summary>
internal static class Lettering
{
    /// <summary>Sans-serif fonts of Linux, Windows and macOS. All have Greek letters and superscripts.</summary>
    private static readonly string[] s_usual =
        ["DejaVu Sans", "Segoe UI", "Helvetica Neue", "Noto Sans", "Liberation Sans", "Arial"];

    /// <summary>The font, or null if none can write a label.</summary>
    public static string? Family { get; } = Choose([.. SKFontManager.Default.FontFamilies], Fonts.Default);

    /// <remarks>Where no font is installed, Skia lists one family all the same, which has no letters.</remarks>
    public static string? Choose(string[] installed, string otherwise) =>
        s_usual.Append(otherwise).Intersect(installed).Concat(installed).FirstOrDefault(CanWrite);

    private static bool CanWrite(string family) =>
        SKFontManager.Default.MatchFamily(family)?.ContainsGlyphs("0123456789 energy") == true;
}
