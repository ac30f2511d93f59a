using ScottPlot;

namespace Wkb.Tool.Plots;

/// <summary>T and R against the energy, on a logarithmic axis.</summary>
internal static class TransmissionPlot
{
    /// <summary>A longer list is thinned to the extremes of this many groups, which keeps every resonance.</summary>
    private const int Groups = 4000;

    /// <summary>
    /// The decades that the axis shows for R's sake. R has zeros, which would stretch it to its rounding.
    /// </summary>
    private const double ReflectionDecades = 4;

    public static Figure Draw(Caption caption, double[] energies, double[] transmission, double[] reflection)
    {
        var figure = new Figure(caption.Title, "energy", "probability");
        int[] order = [.. Enumerable.Range(0, energies.Length)];
        Array.Sort([.. energies], order);
        (double[] Xs, double[] Ys) t = Thinned(order, energies, transmission), r = Thinned(order, energies, reflection);

        double[] ofT = [.. t.Ys.Where(double.IsFinite), 0], ofR = [.. r.Ys.Where(double.IsFinite), 0];
        double bottom = Math.Min(Math.Min(ofT.Min(), Math.Max(ofR.Min(), -ReflectionDecades)), -1);
        (double low, double high) = Figure.Padded(bottom, Math.Max(ofT.Max(), ofR.Max()));
        figure.Line(r.Xs, r.Ys, Figure.Colour(1), "R", Figure.LineWidth * 0.6f);
        figure.Line(t.Xs, t.Ys, Figure.Colour(0), "T");

        (double left, double right) = Figure.Padded(t.Xs[0], t.Xs[^1], t.Xs[0] < t.Xs[^1] ? 0 : 0.05);
        figure.Plot.Axes.SetLimits(left, right, low, high);
        figure.Plot.ShowLegend(Alignment.LowerRight);
        figure.LabelAsPowers();
        return figure;
    }

    private static (double[] Energies, double[] Logarithms) Thinned(int[] order, double[] energies, double[] values)
    {
        int[] kept =
        [
            .. order.Chunk(1 + (order.Length / Groups)).SelectMany(group =>
                new[] { group.MinBy(i => values[i]), group.MaxBy(i => values[i]) }.Distinct()
                    .OrderBy(i => energies[i])),
        ];
        return ([.. kept.Select(i => energies[i])], [.. kept.Select(i => Math.Log10(values[i]))]);
    }
}
