using System.Numerics;
using ScottPlot;
using Wkb.Tool.Input;

namespace Wkb.Tool.Plots;

/// <summary>The modes in the complex plane, inside the rectangle that was searched.</summary>
internal static class ModesPlot
{
    /// <summary>One for each colour. Of more states, an evenly spaced choice is drawn.</summary>
    private const int MostStates = 6;

    public static Figure Draw(string title, string quantity, Complex[] places, Complex corner, Complex opposite)
    {
        var figure = new Figure(title, $"Re {quantity}", $"Im {quantity}");
        double left = Math.Min(corner.Real, opposite.Real), right = Math.Max(corner.Real, opposite.Real);
        double bottom = Math.Min(corner.Imaginary, opposite.Imaginary);
        double top = Math.Max(corner.Imaginary, opposite.Imaginary);
        var searched = figure.Plot.Add.Rectangle(left, right, bottom, top);
        searched.FillColor = Figure.Colour(0).WithAlpha(0.05);
        searched.LineColor = Colors.LightGray;
        figure.Plot.Add.HorizontalLine(0, 1, Colors.Black);
        foreach (Complex place in places)
        {
            figure.Plot.Add.Marker(place.Real, place.Imaginary, MarkerShape.FilledCircle, 12, Figure.Colour(1));
        }

        ((left, right), (bottom, top)) = (Figure.Padded(left, right), Figure.Padded(bottom, top));
        figure.Plot.Axes.SetLimits(left, right, bottom, top);
        return figure;
    }

    /// <summary>|ψ| of each mode as a share of its peak, since an outgoing state has no scale that says much.</summary>
    /// <param name="caption">The title and the label of x.</param>
    /// <param name="points">The points that were printed.</param>
    /// <param name="modes">The modes.</param>
    /// <param name="labels">What each is called.</param>
    public static Figure DrawStates(Caption caption, double[] points, IReadOnlyList<WkbMode> modes, string[] labels)
    {
        var figure = new Figure(caption.Title, caption.Variable, "|ψ| / max |ψ|");
        if (modes.Count == 0)
        {
            figure.Remark("There is no mode.", Alignment.MiddleCenter);
            return figure;
        }

        double[] xs = Trace.Points(points.Min(), points.Max());
        foreach ((int place, int i) in Grid.Choice(modes.Count, MostStates).Index())
        {
            var values = new Complex[xs.Length];
            modes[i].Evaluate(xs, values);
            double[] sizes = Array.ConvertAll(values, Complex.Abs);
            double peak = sizes.Where(double.IsFinite).Append(0).Max();
            new Trace(xs, sizes).Draw(figure, Figure.Colour(place), labels[i], scale: 1 / peak);
        }

        figure.Plot.Axes.Margins(horizontal: 0, vertical: 0.05);
        figure.LegendBeside();
        return figure;
    }
}
