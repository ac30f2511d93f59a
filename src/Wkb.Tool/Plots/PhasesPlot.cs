using System.Numerics;

namespace Wkb.Tool.Plots;

/// <summary>δ against the energy. It is known up to a multiple of π, which is chosen to keep it continuous.</summary>
internal static class PhasesPlot
{
    private const string Up = "δ (rad), up to a multiple of π";

    public static Figure Draw(Caption caption, double[] energies, Complex[] shifts)
    {
        var figure = new Figure(caption.Title, caption.Energy, Up);
        (double[] xs, Complex[] ys) = Continued(energies, shifts);
        bool absorbs = ys.Any(shift => shift.Imaginary != 0);
        figure.Line(xs, [.. ys.Select(shift => shift.Real)], Figure.Colour(0), absorbs ? "Re δ" : "");
        if (absorbs)
        {
            figure.Line(xs, [.. ys.Select(shift => shift.Imaginary)], Figure.Colour(1), "Im δ");
            figure.LegendBeside();
        }

        figure.Plot.Axes.Margins(horizontal: 0, vertical: 0.1);
        return figure;
    }

    public static Outline Outline(Caption caption, double[] energies, Complex[] shifts)
    {
        (double[] xs, Complex[] ys) = Continued(energies, shifts);
        return Plots.Outline.Of(caption.Title, caption.Energy, Up, xs, [.. ys.Select(shift => shift.Real)]);
    }

    /// <summary>By rising energy. δ is least at high energies, so the last keeps its value.</summary>
    private static (double[] Energies, Complex[] Shifts) Continued(double[] energies, Complex[] shifts)
    {
        (double[] xs, Complex[] ys) = ([.. energies], [.. shifts]);
        Array.Sort(xs, ys);
        for (int i = ys.Length - 2; i >= 0; i--)
        {
            ys[i] += Math.PI * Math.Round((ys[i + 1].Real - ys[i].Real) / Math.PI);
        }

        return (xs, ys);
    }
}
