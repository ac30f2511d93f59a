using System.Numerics;

namespace Wkb.Tool.Plots;

/// <summary>y against x. One that spans too many decades for that is drawn as |y| on a logarithmic axis.</summary>
internal static class SolutionPlot
{
    /// <summary>Growth past this factor would flatten all but the end of the picture, or overflow.</summary>
    private const double LargestGrowth = 1e12;

    public static Figure Draw(Caption caption, WkbSolution solution, double from, double to, bool isComplex)
    {
        double[] xs = Trace.Points(from, to);
        Complex[] ys = new Complex[xs.Length];
        solution.Evaluate(xs, ys);
        double early = ys.Take(xs.Length / 20).Max(Complex.Abs), largest = ys.Max(Complex.Abs);
        bool isLogarithmic = !ys.All(Complex.IsFinite) || largest > LargestGrowth * early;

        var figure = new Figure(caption.Title, caption.Variable, isLogarithmic ? "|y|" : "y");
        if (isLogarithmic)
        {
            new Trace(xs, [.. xs.Select(x => solution.LogValue(x).Real / Math.Log(10))]).Draw(figure, Figure.Colour(0));
        }
        else
        {
            new Trace(xs, [.. ys.Select(y => y.Real)]).Draw(figure, Figure.Colour(0), isComplex ? "Re y" : null);
            if (isComplex)
            {
                new Trace(xs, [.. ys.Select(y => y.Imaginary)]).Draw(figure, Figure.Colour(1), "Im y");
            }
        }

        figure.Plot.Axes.Margins(horizontal: 0, vertical: 0.1);
        if (isLogarithmic)
        {
            figure.LabelAsPowers();
        }

        return figure;
    }
}
