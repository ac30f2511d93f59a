using System.Numerics;
using ScottPlot;
using Wkb.Tool.Input;
using Wkb.Tool.Output;

namespace Wkb.Tool.Plots;

/// <summary>The jobs of a sweep in one picture: against the parameter, or in its colours.</summary>
internal static class SweepPlot
{
    /// <summary>More curves than this cannot be told apart, and an evenly spaced choice is drawn.</summary>
    private const int MostCurves = 8;

    /// <summary>The share of the colour map that is used. Its last yellows are too pale on white.</summary>
    private const double Darker = 0.85;

    public static Figure Draw(string name, double[] values, List<Func<Outline>> outlines)
    {
        int[] order = [.. Enumerable.Range(0, values.Length).OrderBy(job => values[job])];
        double[] xs = [.. order.Select(job => values[job])];
        T Job<T>(int place)
            where T : Outline => (T)outlines[order[place]]();
        T[] All<T>()
            where T : Outline => [.. Enumerable.Range(0, xs.Length).Select(Job<T>)];

        Outline first = Job<Outline>(0);
        string across = (first as Outline.Curve)?.Across ?? (first as Outline.Points)?.Across ?? name;
        var figure = new Figure(first.Title, across, first.Up);
        int[] labelled = Grid.Choice(xs.Length, MostCurves);
        string Label(int place) => labelled.Contains(place) ? $"{name} = {ResultTable.Text(xs[place], "G4")}" : "";
        switch (first)
        {
            case Outline.Values:
                DrawLines(figure, xs, [.. All<Outline.Values>().Select(job => job.Heights)]);
                break;
            case Outline.Ranges:
                DrawStrips(figure, xs, All<Outline.Ranges>());
                break;
            case Outline.Points:
                foreach ((int place, Outline.Points job) in All<Outline.Points>().Index())
                {
                    DrawPoints(figure, job.Places, Shade(place, xs.Length), Label(place));
                }

                break;
            default:
                Array.ForEach(labelled, at => Job<Outline.Curve>(at).Draw(figure, Shade(at, xs.Length), Label(at)));
                break;
        }

        if (!figure.Plot.GetPlottables().Any())
        {
            figure.Remark("No job has anything to draw.", Alignment.MiddleCenter);
        }

        figure.Plot.Axes.Margins(horizontal: first is Outline.Points ? 0.1 : 0, vertical: 0.1);
        if (first is Outline.Curve or Outline.Points)
        {
            figure.LegendBeside();
        }

        if (first.IsLogarithmic)
        {
            figure.LabelAsPowers();
        }

        return figure;
    }

    private static Color Shade(int place, int count) =>
        new ScottPlot.Colormaps.Viridis().GetColor(Darker * place / Math.Max(1, count - 1));

    private static double[] Across(IEnumerable<double[]> jobs, int index) =>
        [.. jobs.Select(heights => index < heights.Length ? heights[index] : double.NaN)];

    private static void DrawLines(Figure figure, double[] xs, double[][] jobs)
    {
        for (int i = 0, count = jobs.Max(heights => heights.Length); i < count; i++)
        {
            figure.Line(xs, Across(jobs, i), Figure.Colour(i));
        }
    }

    private static void DrawStrips(Figure figure, double[] xs, Outline.Ranges[] jobs)
    {
        for (int i = 0, count = jobs.Max(job => job.Lows.Length); i < count; i++)
        {
            double[] lows = Across(jobs.Select(job => job.Lows), i), highs = Across(jobs.Select(job => job.Highs), i);
            figure.Area(xs, lows, highs, Figure.Colour(i).WithAlpha(0.3));
            figure.Line(xs, lows, Figure.Colour(i));
            figure.Line(xs, highs, Figure.Colour(i));
        }
    }

    private static void DrawPoints(Figure figure, Complex[] places, Color colour, string label)
    {
        foreach ((int index, Complex place) in places.Index())
        {
            var marker = figure.Plot.Add.Marker(place.Real, place.Imaginary, MarkerShape.FilledCircle, 9, colour);
            marker.LegendText = index == 0 ? label : "";
        }
    }
}
