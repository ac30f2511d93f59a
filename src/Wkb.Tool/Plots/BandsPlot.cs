using ScottPlot.TickGenerators;

namespace Wkb.Tool.Plots;

/// <summary>The bands over the whole Brillouin zone, each on a strip of the energies that it allows.</summary>
internal static class BandsPlot
{
    /// <param name="caption">The title.</param>
    /// <param name="phases">From 0 to π. The bands are even in the phase.</param>
    /// <param name="bands">The energies of each band at those phases.</param>
    public static Figure Draw(Caption caption, double[] phases, double[][] bands)
    {
        var figure = new Figure(caption.Title, "Bloch phase", caption.Energy);
        double[] zone = [.. phases.Skip(1).Reverse().Select(phase => -phase), .. phases];
        foreach ((int index, double[] band) in bands.Index())
        {
            figure.Area(
                [-Math.PI, Math.PI],
                [band.Min(), band.Min()],
                [band.Max(), band.Max()],
                Figure.Colour(index).WithAlpha(0.13));
            figure.Line(zone, [.. band.Skip(1).Reverse(), .. band], Figure.Colour(index));
        }

        (double low, double high) = Figure.Padded(bands[0].Min(), bands[^1].Max());
        figure.Plot.Axes.SetLimits(-Math.PI, Math.PI, low, high);
        figure.Plot.Axes.Bottom.TickGenerator =
            new NumericManual([-Math.PI, -Math.PI / 2, 0, Math.PI / 2, Math.PI], ["−π", "−π/2", "0", "π/2", "π"]);
        return figure;
    }
}
