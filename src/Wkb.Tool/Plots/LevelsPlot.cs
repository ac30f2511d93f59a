using ScottPlot;
using Wkb.Tool.Input;
using Wkb.Tool.Output;
using Wkb.Tool.Problems;

namespace Wkb.Tool.Plots;

/// <summary>The height of a potential, what to call it, and its interval from left to right.</summary>
internal sealed record Landscape(Func<double, double> Height, string Name, double Left, double Right);

/// <summary>The potential, with each state drawn at its level.</summary>
internal static class LevelsPlot
{
    /// <summary>Of more levels than this, each has its line, but only some have their states.</summary>
    private const int MaxStates = 16;

    /// <summary>A state's tail is out of sight below this share of its peak.</summary>
    private const double Visible = 5e-3;

    /// <summary>
    /// The tail that is shown, beside the width over which some state has half its peak. That of a weakly bound state
    /// would leave no room for the well.
    /// </summary>
    private const double LongestTail = 0.75;

    /// <summary>A state's peak, as a share of the distance to the next level.</summary>
    private const double Swing = 0.42;

    /// <summary>Two levels are a doublet if they are closer than this share of the mean spacing.</summary>
    private const double Doublet = 0.125;

    /// <summary>The axis may grow so many times, to show where the wall or the floor of a well ends.</summary>
    private const double LongestStretch = 4;

    /// <summary>
    /// The potential is level where so many samples on end, 1% of them, differ by this share of its distance from the
    /// lowest level. A parabola's wall differs twenty times as much.
    /// </summary>
    private const int LevelSamples = 20;

    /// <inheritdoc cref="LevelSamples"/>
    private const double LevelShare = 2e-3;

    private const int Samples = 2001, LabelsThatFit = 28;

    public static Figure Draw(
        Caption caption, Landscape potential, int first, double[] energies, Func<int, WkbBoundState> state)
    {
        var figure = new Figure(
            caption.Title, caption.Variable, Caption.Label($"energy,  {potential.Name}", caption.EnergyUnit));
        if (energies.Length == 0)
        {
            figure.Remark("There is no level.", Alignment.MiddleCenter);
            return figure;
        }

        // Equal steps in the index keep the ladder's own spacing.
        int stride = 1 + ((energies.Length - 1) / MaxStates);
        int[] shown = [.. Enumerable.Range(0, energies.Length).Where(i => i % stride == 0)];
        WkbBoundState[] states = [.. shown.Select(i => state(first + i))];
        (double left, double right) = Window(potential, states);
        double[] xs = Grid.Of(left, right, Samples), heights = [.. xs.Select(potential.Height)];
        double[] swings = Swings([.. states.Select(s => s.Energy)], first, heights);

        // A pole would take the whole axis, so the floor of the potential is shown only if it is near.
        double top = energies[^1] + (2 * swings[^1]), lowest = energies[0] - swings[0];
        double floor = heights.Where(double.IsFinite).Append(lowest).Min();
        double bottom = lowest - floor < top - lowest ? floor : lowest;

        // A well whose rim or floor is cut off looks infinite. So either is shown, or else its height is told.
        double[] plateaus = Plateaus(heights, energies[0]);
        double rim = plateaus.Append(top).Max(), ground = plateaus.Append(bottom).Min();
        double longest = LongestStretch * (top - bottom);
        bottom = top - ground <= longest ? ground : bottom;
        top = rim - bottom <= longest ? rim : top;
        (double low, double high) = Figure.Padded(bottom, top, 0.03);

        figure.Plot.HideGrid();
        double[] clipped = [.. heights.Select(height => Math.Clamp(height, low - (high - low), high + (high - low)))];
        figure.Area(
            xs,
            [.. xs.Select(_ => low)],
            [.. clipped.Select(height => Math.Max(height, low))],
            Colors.Black.WithAlpha(0.07));

        // Levels that would share a row of pixels share a line.
        double pixel = (high - low) / (2 * Figure.Height);
        foreach (double energy in energies.DistinctBy(level => Math.Round((level - low) / pixel)))
        {
            figure.Line([left, right], [energy, energy], Colors.Gray.WithAlpha(stride > 1 ? 1 : 0.5), width: 0.7f);
        }

        figure.Line(xs, clipped, Colors.Black);
        double[] points = Trace.Points(left, right);
        foreach ((int i, WkbBoundState drawn) in states.Index())
        {
            double[] values = new double[points.Length];
            drawn.Evaluate(points, values);
            double peak = values.Where(double.IsFinite).Max(Math.Abs);
            new Trace(points, values).Draw(figure, Figure.Colour(i), baseline: drawn.Energy, scale: swings[i] / peak);
        }

        figure.Plot.Axes.SetLimits(left, right, low, high);
        if (rim > high)
        {
            figure.Remark($"↑ {potential.Name} levels off at {ResultTable.Text(rim, "G5")}", Alignment.UpperLeft);
        }

        if (ground < low)
        {
            figure.Remark($"↓ {potential.Name} levels off at {ResultTable.Text(ground, "G5")}", Alignment.LowerLeft);
        }

        LabelLevels(figure, [.. shown.Select(i => (first + i, energies[i]))], low, high);
        return figure;
    }

    /// <summary>The heights at which the potential is level, as on the rim and the floor of a square well.</summary>
    private static double[] Plateaus(double[] heights, double level) =>
    [
        .. Enumerable.Range(0, heights.Length - LevelSamples)
            .Select(start => heights[start..(start + LevelSamples)])
            .Where(run => run.All(double.IsFinite) && run.Max() - run.Min() <= LevelShare * Math.Abs(run[0] - level))
            .Select(run => run.Average()),
    ];

    /// <summary>Writes the indices on the right. Levels that are too close for a label each share one.</summary>
    private static void LabelLevels(Figure figure, (int Index, double Energy)[] levels, double low, double high)
    {
        var ticks = new ScottPlot.TickGenerators.NumericManual();
        for (int i = 0; i < levels.Length;)
        {
            double energy = levels[i].Energy, reach = energy + ((high - low) / LabelsThatFit);
            int count = Math.Max(1, levels.Skip(i).TakeWhile(level => level.Energy < reach).Count());
            ticks.AddMajor(
                energy, count == 1 ? $"{levels[i].Index}" : $"{levels[i].Index}–{levels[i + count - 1].Index}");
            i += count;
        }

        IYAxis axis = figure.Plot.Axes.Right;
        axis.Range.Set(low, high);
        axis.TickGenerator = ticks;
        axis.TickLabelStyle.FontSize = figure.Plot.Axes.Left.TickLabelStyle.FontSize;
    }

    /// <summary>The stretch where the states can be seen. It reaches to a finite end that is not far beyond.</summary>
    private static (double Left, double Right) Window(Landscape potential, WkbBoundState[] states)
    {
        (double X, double Share)[] samples =
            [.. states.SelectMany(state => StateExtent.Profile(potential.Left, potential.Right, state))];
        double[] body = [.. samples.Where(sample => sample.Share >= 0.5).Select(sample => sample.X)];
        double[] visible = [.. samples.Where(sample => sample.Share >= Visible).Select(sample => sample.X)];
        double tail = LongestTail * (body.Max() - body.Min());
        double left = Math.Max(visible.Min(), body.Min() - tail), right = Math.Min(visible.Max(), body.Max() + tail);
        double width = right - left;
        left = left - potential.Left < width / 4 ? potential.Left : left - (width / 20);
        right = potential.Right - right < width / 4 ? potential.Right : right + (width / 20);
        return (left, right);
    }

    /// <summary>
    /// The height of each state's peak. The levels of a doublet count as one, or their states would be flat.
    /// </summary>
    private static double[] Swings(double[] levels, int first, double[] heights)
    {
        // The mean spacing below the first level. The potential's lowest twentieth is left out, for it may be a pole.
        double depth = levels[0] - heights.Where(double.IsFinite).Order().ElementAtOrDefault(heights.Length / 20);
        double alone = depth > 0 ? depth / (first + 1) : levels[0] == 0 ? 1 : Math.Abs(levels[0]);
        double spacing = levels.Length > 2 ? (levels[^1] - levels[0]) / levels.Length : alone;
        double Gap(double level) => levels
            .Select(other => Math.Abs(other - level))
            .Where(gap => gap > Doublet * spacing)
            .DefaultIfEmpty(alone)
            .Min();

        return [.. levels.Select(level => Swing * Gap(level))];
    }
}
