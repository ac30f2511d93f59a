using System.Numerics;
using ScottPlot;

namespace Wkb.Tool.Plots;

/// <summary>What the picture of a sweep shows of one job.</summary>
/// <param name="Title">The title.</param>
/// <param name="Up">The label of the vertical axis.</param>
internal abstract record Outline(string Title, string Up)
{
    /// <summary>Whether its heights are decimal logarithms.</summary>
    public bool IsLogarithmic { get; init; }

    /// <summary>A curve, which is a number to draw against the parameter if it has only one point.</summary>
    public static Outline Of(string title, string across, string up, double[] xs, double[] ys) => xs.Length == 1
        ? new Values(title, up, ys)
        : new Curve(title, across, up, (figure, colour, label) => figure.Line(xs, ys, colour, label));

    /// <summary>Numbers such as levels, each of which becomes a line against the parameter.</summary>
    public sealed record Values(string Title, string Up, double[] Heights) : Outline(Title, Up);

    /// <summary>Bands, each of which becomes a strip against the parameter.</summary>
    public sealed record Ranges(string Title, string Up, double[] Lows, double[] Highs) : Outline(Title, Up);

    /// <summary>Points in a complex plane, which take the colour of the parameter.</summary>
    public sealed record Points(string Title, string Across, string Up, Complex[] Places) : Outline(Title, Up);

    /// <summary>One curve of a family. It is drawn in a colour, and with a label.</summary>
    public sealed record Curve(string Title, string Across, string Up, Action<Figure, Color, string> Draw)
        : Outline(Title, Up);
}
