using System.Text;
using System.Text.RegularExpressions;
using ScottPlot;
using ScottPlot.TickGenerators;
using Wkb.Tool.Output;
using Range = System.Range;

namespace Wkb.Tool.Plots;

/// <summary>One picture, with type and lines that can be read from the back of a room.</summary>
/// <remarks>No line is dashed: Skia cannot put that into an SVG, and says so on standard error.</remarks>
internal sealed partial class Figure : IDisposable
{
    /// <summary>The size in points. A PNG has two pixels for each.</summary>
    public const int Width = 800, Height = 500;

    public const float LineWidth = 2;

    /// <summary>The characters of a title that fit the width.</summary>
    private const int TitleLength = 80;

    private const int PixelsPerPoint = 2, LabelSize = 17, TickSize = 14;

    /// <summary>Okabe and Ito's colours, which readers with colour blindness can tell apart.</summary>
    private static readonly string[] s_colours = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"];

    static Figure() => Fonts.Default = Lettering.Family ?? Fonts.Default;

    public Figure(string title, string across, string up)
    {
        title = Typeset(Terminal.Printable(title));
        Plot.Title(title.Length > TitleLength ? $"{title[..TitleLength]}…" : title, LabelSize - 1);
        Plot.XLabel(across, LabelSize);
        Plot.YLabel(up, LabelSize);
        Plot.Axes.Title.Label.Bold = false;
        foreach (IAxis axis in (IAxis[])[Plot.Axes.Bottom, Plot.Axes.Left])
        {
            axis.Label.Bold = false;
            axis.TickLabelStyle.FontSize = TickSize;
            axis.TickGenerator = new NumericAutomatic { LabelFormatter = Tick, TickDensity = 0.6 };
        }

        Plot.Axes.Left.MinimumSize = 5 * TickSize;
        Plot.Axes.Right.MinimumSize = 2 * TickSize;
        Plot.Grid.MajorLineColor = Colors.Black.WithAlpha(0.06);
        Plot.Legend.FontSize = TickSize;
        Plot.Legend.ShadowColor = Colors.Transparent;
        Plot.Legend.OutlineColor = Colors.LightGray;
    }

    public Plot Plot { get; } = new();

    public static Color Colour(int index) => Color.FromHex(s_colours[index % s_colours.Length]);

    /// <summary>A curve. It has a gap where a value is not finite.</summary>
    public void Line(double[] xs, double[] ys, Color colour, string label = "", float width = LineWidth)
    {
        foreach (Range run in Runs.Where(xs.Length, i => double.IsFinite(ys[i])))
        {
            var line = Plot.Add.Scatter(xs[run], ys[run], colour);
            line.LineWidth = width;
            line.MarkerSize = xs[run].Length == 1 ? 3 * width : 0;
            line.LegendText = label;
            label = "";
        }
    }

    /// <summary>The area between two curves, where both are finite.</summary>
    public void Area(double[] xs, double[] lower, double[] upper, Color colour)
    {
        foreach (Range run in Runs.Where(xs.Length, i => double.IsFinite(lower[i]) && double.IsFinite(upper[i])))
        {
            var area = Plot.Add.FillY(xs[run], lower[run], upper[run]);
            area.FillColor = colour;
            area.LineWidth = 0;
        }
    }

    /// <summary>Puts the legend to the right of the axes, where it hides no curve.</summary>
    public void LegendBeside() => Plot.ShowLegend(Edge.Right);

    /// <summary>Says that something lies beyond the top or the bottom of the picture.</summary>
    public void Remark(string text, Alignment corner)
    {
        var remark = Plot.Add.Annotation(text.Replace('-', '−'), corner);
        remark.LabelFontSize = TickSize;
        remark.LabelBackgroundColor = Colors.White;
        remark.LabelBorderColor = Colors.LightGray;
        remark.LabelShadowColor = Colors.Transparent;
    }

    /// <summary>Makes the vertical axis show the decimal logarithms that were drawn as powers of ten.</summary>
    public void LabelAsPowers() => Plot.Axes.Left.TickGenerator = new NumericAutomatic
    {
        IntegerTicksOnly = true,
        TickDensity = 0.6,
        MinorTickGenerator = Plot.Axes.Left.Range.Span <= 8
            ? new LogDecadeMinorTickGenerator()
            : new EvenlySpacedMinorTickGenerator(0),
        LabelFormatter = Power,
    };

    /// <summary>Shows a range of values with a margin, also if the range is a single value.</summary>
    public static (double Low, double High) Padded(double low, double high, double margin = 0.05)
    {
        double pad = high > low ? margin * (high - low) : low == 0 ? 1 : margin * Math.Abs(low);
        return (low - pad, high + pad);
    }

    public byte[] Png()
    {
        Plot.ScaleFactor = PixelsPerPoint;
        return Plot.GetImageBytes(PixelsPerPoint * Width, PixelsPerPoint * Height, ImageFormat.Png);
    }

    public byte[] Svg() => Encoding.UTF8.GetBytes(Plot.GetSvgXml(Width, Height));

    public void Dispose() => Plot.Dispose();

    /// <summary>Twelve digits hide the rounding in a tick's position.</summary>
    private static string Tick(double value) =>
        (value + 0.0).ToString(Math.Abs(value) >= 1e6 ? "0.###########e0" : "G12", CultureInfo.InvariantCulture)
            .Replace("E-0", "e-", StringComparison.Ordinal).Replace('E', 'e').Replace('-', '−');

    private static string Power(double exponent) =>
        exponent == 0 ? "1" : $"10{Raised(exponent.ToString("0", CultureInfo.InvariantCulture))}";

    private static string Raised(string whole) =>
        string.Concat(whole.Select(c => c == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[c - '0']));

    /// <summary>A formula as it would be printed, with raised whole exponents and dots for products.</summary>
    private static string Typeset(string formula) => WholeExponent()
        .Replace(formula.Replace("**", "^", StringComparison.Ordinal), power => Raised(power.Groups[1].Value))
        .Replace('*', '·');

    [GeneratedRegex(@"\^(-?[0-9]+)(?![\w.^])")]
    private static partial Regex WholeExponent();
}
