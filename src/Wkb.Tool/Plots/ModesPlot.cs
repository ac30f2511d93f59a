using System.Numerics;
using ScottPlot;

namespace Wkb.Tool.Plots;

/// <summary>The modes in the complex plane, inside the rectangle that was searched.</summary>
internal static class ModesPlot
{
    public static Figure Draw(Caption caption, Complex[] energies, Complex corner, Complex opposite)
    {
        var figure = new Figure(caption.Title, "Re E", "Im E");
        double left = Math.Min(corner.Real, opposite.Real), right = Math.Max(corner.Real, opposite.Real);
        double bottom = Math.Min(corner.Imaginary, opposite.Imaginary);
        double top = Math.Max(corner.Imaginary, opposite.Imaginary);
        var searched = figure.Plot.Add.Rectangle(left, right, bottom, top);
        searched.FillColor = Figure.Colour(0).WithAlpha(0.05);
        searched.LineColor = Colors.Gray;
        searched.LinePattern = LinePattern.Dashed;
        figure.Plot.Add.HorizontalLine(0, 1, Colors.Black);
        foreach (Complex energy in energies)
        {
            figure.Plot.Add.Marker(energy.Real, energy.Imaginary, MarkerShape.FilledCircle, 12, Figure.Colour(1));
        }

        ((left, right), (bottom, top)) = (Figure.Padded(left, right), Figure.Padded(bottom, top));
        figure.Plot.Axes.SetLimits(left, right, bottom, top);
        return figure;
    }
}
