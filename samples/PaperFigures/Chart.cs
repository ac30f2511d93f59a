using ScottPlot;
using ScottPlot.TickGenerators;

namespace PaperFigures;

/// <summary>
/// One panel of a figure. ScottPlot has no logarithmic axis, so this plots logarithms and labels them as powers.
/// </summary>
internal sealed class Chart : IDisposable
{
    private readonly Plot _plot = new();
    private readonly bool _logX;
    private readonly bool _logY;
    private readonly int _logBase;
    private int _curves;

    public Chart(
        string title,
        string xLabel,
        string yLabel,
        bool logX = false,
        bool logY = true,
        Alignment legend = Alignment.LowerRight,
        int logBase = 10)
    {
        (_logX, _logY, _logBase) = (logX, logY, logBase);
        _plot.Title(title, 14);
        _plot.XLabel(xLabel, 13);
        _plot.YLabel(yLabel, 13);
        _plot.Legend.Alignment = legend;
        _plot.Legend.FontSize = 11;
        _plot.Legend.ShadowColor = Colors.Transparent;
        _plot.Legend.Padding = new(4);
        _plot.Axes.Left.MinimumSize = 68;
        _plot.Axes.Bottom.TickGenerator = logX ? Powers() : new NumericAutomatic();
        _plot.Axes.Left.TickGenerator = logY ? Powers() : new NumericAutomatic();
    }

    /// <summary>Draws the charts side by side, and disposes of them.</summary>
    public static void Save(string path, Chart[] charts)
    {
        var figure = new Multiplot { Layout = new ScottPlot.MultiplotLayouts.Columns() };
        figure.Subplots.RemoveAt(0);
        Array.ForEach(charts, chart => figure.AddPlot(chart._plot));
        figure.SavePng(path, 480 * charts.Length, 380);
        Array.ForEach(charts, chart => chart.Dispose());
    }

    /// <summary>Computed values, in a new colour.</summary>
    public Chart Curve(string label, IEnumerable<(double X, double Y)> points, bool markers = true) =>
        Add(label, points, _plot.Add.Palette.GetColor(_curves++), LinePattern.Solid, markers ? 4 : 0);

    /// <summary>A bound or a law: dashed, and black if it has a label, or else in the last curve's colour.</summary>
    public Chart Guide(string label, IEnumerable<(double X, double Y)> points) =>
        Add(
            label,
            points,
            label.Length > 0 ? Colors.Black : _plot.Add.Palette.GetColor(_curves - 1),
            LinePattern.Dashed,
            0);

    public void Dispose() => _plot.Dispose();

    private ITickGenerator Powers() => _logBase == 10
        ? new NumericAutomatic
        {
            IntegerTicksOnly = true,
            MinorTickGenerator = new EvenlySpacedMinorTickGenerator(0),
            LabelFormatter = power => power == 0 ? "1" : $"1e{power:0}",
        }
        : new NumericFixedInterval(1)
        {
            LabelFormatter = power => $"{(power < 0 ? "1/" : "")}{Math.Pow(_logBase, Math.Abs(power))}",
        };

    private Chart Add(
        string label, IEnumerable<(double X, double Y)> points, Color color, LinePattern pattern, float markerSize)
    {
        Coordinates[] drawn =
            [.. points.Select(p =>
                new Coordinates(_logX ? Math.Log(p.X, _logBase) : p.X, _logY ? Math.Log(p.Y, _logBase) : p.Y))
                    .Where(p => double.IsFinite(p.Y))];
        var line = _plot.Add.Scatter(drawn, color);
        (line.LegendText, line.LinePattern, line.MarkerSize, line.LineWidth) = (label, pattern, markerSize, 1.3f);
        return this;
    }
}
