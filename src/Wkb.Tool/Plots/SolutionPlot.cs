using System.Numerics;
using Wkb.Tool.Problems;

namespace Wkb.Tool.Plots;

/// <summary>y against x. One that spans too many decades for that is drawn as |y| on a logarithmic axis.</summary>
internal static class SolutionPlot
{
    /// <summary>Growth past this factor would flatten all but the end of the picture, or overflow.</summary>
    private const double LargestGrowth = 1e12;

    public static Figure Draw(
        Problem<IWkbCoefficient> problem, WkbSolution solution, bool isComplex, bool isLogarithmic)
    {
        double[] xs = Trace.Points(problem.From, problem.To);
        Complex[] ys = Values(solution, xs);
        double early = ys.Take(xs.Length / 20).Max(Complex.Abs), largest = ys.Max(Complex.Abs);
        isLogarithmic |= !ys.All(Complex.IsFinite) || largest > LargestGrowth * early;

        var figure = new Figure(problem.Caption.Title, problem.Caption.Variable, isLogarithmic ? "|y|" : "y");
        if (isLogarithmic)
        {
            Decades(solution, xs).Draw(figure, Figure.Colour(0));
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

    public static Outline Outline(Problem<IWkbCoefficient> problem, WkbSolution solution, bool isLogarithmic)
    {
        double[] xs = Trace.Points(problem.From, problem.To);
        Trace trace = isLogarithmic ? Decades(solution, xs) : new(xs, [.. Values(solution, xs).Select(y => y.Real)]);
        return new Outline.Curve(
            problem.Caption.Title,
            problem.Caption.Variable,
            isLogarithmic ? "|y|" : "Re y",
            (figure, colour, label) => trace.Draw(figure, colour, label))
        {
            IsLogarithmic = isLogarithmic,
        };
    }

    private static Complex[] Values(WkbSolution solution, double[] xs)
    {
        var ys = new Complex[xs.Length];
        solution.Evaluate(xs, ys);
        return ys;
    }

    private static Trace Decades(WkbSolution solution, double[] xs) =>
        new(xs, [.. xs.Select(x => solution.LogValue(x).Real / Math.Log(10))]);
}
