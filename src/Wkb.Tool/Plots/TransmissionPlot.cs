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

    /// <param name="caption">The title and the label of the energy.</param>
    /// <param name="energies">In any order.</param>
    /// <param name="logTransmission">ln T at each.</param>
    /// <param name="reflection">R at each.</param>
    /// <param name="noise">An R below this may be 0, and is not drawn.</param>
    public static Figure Draw(
        Caption caption, double[] energies, double[] logTransmission, double[] reflection, double noise)
    {
        var figure = new Figure(caption.Title, caption.Energy, "probability");
        (double[] Xs, double[] Ys) t = Thinned(energies, logTransmission);
        (double[] Xs, double[] Ys) r = Thinned(energies, [.. reflection.Select(R => R > 0 ? Math.Log(R) : double.NaN)]);
        double floor = Math.Log10(noise);
        bool hasNoise = r.Ys.Any(height => height <= floor);
        r.Ys = [.. r.Ys.Select(height => height > floor ? height : double.NaN)];

        double[] ofT = [.. t.Ys.Where(double.IsFinite), 0], ofR = [.. r.Ys.Where(double.IsFinite), 0];
        double bottom = Math.Min(Math.Min(ofT.Min(), Math.Max(ofR.Min(), -ReflectionDecades)), -1);
        (double low, double high) = Figure.Padded(bottom, Math.Max(ofT.Max(), ofR.Max()));
        figure.Line(r.Xs, r.Ys, Figure.Colour(1), "R", Figure.LineWidth * 0.6f);
        figure.Line(t.Xs, t.Ys, Figure.Colour(0), "T");
        if (hasNoise && floor > low)
        {
            var limit = figure.Plot.Add.HorizontalLine(floor, 1, Colors.Gray);
            limit.LegendText = "R below this is noise";
        }

        (double left, double right) = Figure.Padded(t.Xs[0], t.Xs[^1], t.Xs[0] < t.Xs[^1] ? 0 : 0.05);
        figure.Plot.Axes.SetLimits(left, right, low, high);
        figure.Plot.ShowLegend(Alignment.LowerRight);
        figure.LabelAsPowers();
        return figure;
    }

    public static Outline Outline(Caption caption, double[] energies, double[] logTransmission)
    {
        (double[] xs, double[] ys) = Thinned(energies, logTransmission);
        return Plots.Outline.Of(caption.Title, caption.Energy, "T", xs, ys) with { IsLogarithmic = true };
    }

    /// <summary>The points to draw, by rising energy, with decimal logarithms for the natural ones.</summary>
    private static (double[] Energies, double[] Logarithms) Thinned(double[] energies, double[] values)
    {
        int[] order = [.. Enumerable.Range(0, energies.Length)];
        Array.Sort([.. energies], order);
        int[] kept =
        [
            .. order.Chunk(1 + (order.Length / Groups)).SelectMany(group =>
                new[] { group.MinBy(i => values[i]), group.MaxBy(i => values[i]) }.Distinct()
                    .OrderBy(i => energies[i])),
        ];
        return ([.. kept.Select(i => energies[i])], [.. kept.Select(i => values[i] / Math.Log(10))]);
    }
}
