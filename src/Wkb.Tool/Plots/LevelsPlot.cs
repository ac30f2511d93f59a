using ScottPlot;
using Wkb.Tool.Input;

namespace Wkb.Tool.Plots;

/// <summary>The height of a potential, what to call it, and its interval from left to right.</summary>
internal sealed record Landscape(Func<double, double> Height, string Name, double Left, double Right);

/// <summary>The potential, with each state drawn at its level.</summary>
internal static class LevelsPlot
{
    /// <summary>
    /// Of more levels than this, an evenly spaced choice is drawn.
    /// </summary>
    private const int MaxStates = 16;

    /// <summary>A state's tail is out of sight below this share of its peak.</summary>
    private const double Visible = 5e-3;

    /// <summary>
    /// The tail that is shown, beside the width over which some state has half its peak. That of a weakly bound state
    /// would leave no room for the well.
    /// </summary>
    private const double LongestTail = 0.75;

    /// <summary>A state is looked for within so many standard deviations of its mean.</summary>
    private const double Deviations = 10;

    /// <summary>A state's peak, as a share of the distance to the next level.</summary>
    private const double Swing = 0.42;

    /// <summary>Two levels are a doublet if they are closer than this share of the mean spacing.</summary>
    private const double Doublet = 0.125;

    private const int Samples = 2001, LabelsThatFit = 28;

    public static Figure Draw(
        Caption caption, Landscape potential, int first, double[] energies, Func<int, WkbBoundState> state)
    {
        int[] shown = Choice(energies.Length, MaxStates);
        WkbBoundState[] states = [.. shown.Select(i => state(first + i))];
        (double left, double right) = Window(potential, states);
        double[] xs = Grid.Of(left, right, Samples), heights = [.. xs.Select(potential.Height)];
        double[] swings = Swings([.. states.Select(s => s.Energy)], first, heights);

        // A pole would take the whole axis, so the floor of the potential is shown only if it is near.
        double top = energies[^1] + (2 * swings[^1]), lowest = energies[0] - swings[0];
        double floor = heights.Where(double.IsFinite).Append(lowest).Min();
        double bottom = lowest - floor < top - lowest ? floor : lowest;
        (double low, double high) = Figure.Padded(bottom, top, 0.03);

        var figure = new Figure(caption.Title, caption.Variable, $"energy,  {potential.Name}");
        figure.Plot.HideGrid();
        double[] clipped = [.. heights.Select(height => Math.Clamp(height, low - (high - low), high + (high - low)))];
        figure.Area(
            xs,
            [.. xs.Select(_ => low)],
            [.. clipped.Select(height => Math.Max(height, low))],
            Colors.Black.WithAlpha(0.07));
        foreach (int i in shown)
        {
            figure.Line([left, right], [energies[i], energies[i]], Colors.Gray.WithAlpha(0.5), width: 0.7f);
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
        LabelLevels(figure, [.. shown.Select(i => (first + i, energies[i]))], low, high);
        return figure;
    }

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

    private static int[] Choice(int count, int most) =>
        [.. Grid.Of(0, count - 1, Math.Min(count, most)).Select(i => (int)Math.Round(i))];

    /// <summary>The stretch where the states can be seen. It reaches to a finite end that is not far beyond.</summary>
    private static (double Left, double Right) Window(Landscape potential, WkbBoundState[] states)
    {
        (double X, double Share)[] samples = [.. states.SelectMany(state => Profile(potential, state))];
        double[] body = [.. samples.Where(sample => sample.Share >= 0.5).Select(sample => sample.X)];
        double[] visible = [.. samples.Where(sample => sample.Share >= Visible).Select(sample => sample.X)];
        double tail = LongestTail * (body.Max() - body.Min());
        double left = Math.Max(visible.Min(), body.Min() - tail), right = Math.Min(visible.Max(), body.Max() + tail);
        double width = right - left;
        left = left - potential.Left < width / 4 ? potential.Left : left - (width / 20);
        right = potential.Right - right < width / 4 ? potential.Right : right + (width / 20);
        return (left, right);
    }

    /// <summary>|ψ| as a share of its peak, and 1 within a deviation of its mean.</summary>
    private static IEnumerable<(double X, double Share)> Profile(Landscape potential, WkbBoundState state)
    {
        (double mean, double deviation) = Moments(state);
        double reach = Deviations * deviation;
        double[] xs = Grid.Of(Math.Max(potential.Left, mean - reach), Math.Min(potential.Right, mean + reach), Samples);
        double[] sizes = [.. xs.Select(x => Math.Abs(state.Value(x)))];
        double peak = sizes.Where(double.IsFinite).Max();

        // A narrow peak, as a drum has at its centre, must not hide where most of the state is.
        return xs.Zip(sizes, (x, size) => (x, Math.Abs(x - mean) <= deviation ? 1 : size / peak));
    }

    /// <summary>These find a state wherever it lies on an infinite line, and whatever its size.</summary>
    private static (double Mean, double Deviation) Moments(WkbBoundState state)
    {
        (double, double) Through(Func<double, double> map, Func<double, double> inverse)
        {
            double mean = inverse(state.MatrixElement(state, map));
            return (mean, Math.Sqrt(inverse(state.MatrixElement(state, x => map((x - mean) * (x - mean))))));
        }

        try
        {
            return Through(x => x, x => x);
        }
        catch (WkbException)
        {
            // A tail that falls as a low power has no moments, but those of a logarithm exist.
            return Through(Math.Asinh, Math.Sinh);
        }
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
