using ScottPlot;
using Range = System.Range;

namespace Wkb.Tool.Plots;

/// <summary>
/// A function as a picture can show it: a curve where its oscillations are resolved, else their envelope.
/// </summary>
internal sealed class Trace
{
    /// <summary>Columns across the picture, each about one point wide.</summary>
    private const int Columns = 720;

    /// <summary>With so many phases in a column, the largest sample is within about 1e-3 of the crest.</summary>
    private const int SamplesPerColumn = 128;

    /// <summary>The curve keeps every so many samples.</summary>
    private const int Stride = 16;

    /// <summary>
    /// Crests and troughs for each column. A line runs together above the first figure, and an envelope then reaches to
    /// where they fall below the second, so that the picture does not flicker between the two.
    /// </summary>
    private const double Crowded = 0.75, Close = 0.45;

    /// <summary>The columns on each side over which turns are counted.</summary>
    private const int Reach = 6;

    /// <param name="xs">The points of <see cref="Points"/>.</param>
    /// <param name="ys">The function at each.</param>
    public Trace(double[] xs, double[] ys)
    {
        int[] turns = Turns(ys);
        bool[] isDense = Dense(turns);
        (Centres, Lower, Upper) = (new double[Columns], new double[Columns], new double[Columns]);
        for (int column = 0; column < Columns; column++)
        {
            Centres[column] = xs[(int)((long)column * (xs.Length - 1) / (Columns - 1))];
            (Lower[column], Upper[column]) = isDense[column] ? Extremes(ys, turns, column) : (double.NaN, double.NaN);
        }

        int[] kept = [.. Enumerable.Range(0, xs.Length / Stride).Select(i => i * Stride), xs.Length - 1];
        Xs = [.. kept.Select(i => xs[i])];
        Ys = [.. kept.Select(i => isDense[i / SamplesPerColumn] ? double.NaN : ys[i])];
    }

    /// <summary>The points of the curve.</summary>
    public double[] Xs { get; }

    /// <summary>The curve, which is NaN where the envelope stands for it.</summary>
    public double[] Ys { get; }

    /// <summary>The points of the envelope.</summary>
    public double[] Centres { get; }

    /// <summary>The troughs, which are NaN where the curve is drawn.</summary>
    public double[] Lower { get; }

    /// <summary>The crests, likewise.</summary>
    public double[] Upper { get; }

    /// <summary>
    /// Where to sample, in order. The points are jittered, so that no frequency is in step with them.
    /// </summary>
    public static double[] Points(double from, double to)
    {
        const int Count = Columns * SamplesPerColumn;
        var jitter = new Random(1);
        double[] xs =
            [.. Enumerable.Range(0, Count).Select(i => double.Lerp(from, to, (i + jitter.NextDouble()) / Count))];
        (xs[0], xs[^1]) = (from, to);
        return xs;
    }

    /// <summary>Draws baseline + scale·y.</summary>
    public void Draw(Figure figure, Color colour, string? label = null, double baseline = 0, double scale = 1)
    {
        double[] Placed(double[] values) => Array.ConvertAll(values, value => baseline + (scale * value));
        bool hasCurve = Ys.Any(double.IsFinite);
        figure.Area(Centres, Placed(Lower), Placed(Upper), colour.WithAlpha(0.45));
        figure.Line(Centres, Placed(Lower), colour);
        figure.Line(Centres, Placed(Upper), colour, hasCurve || label is null ? "" : $"envelope of {label}");
        figure.Line(
            Xs,
            Placed(Ys),
            colour,
            label ?? "",
            Upper.Any(double.IsFinite) ? 0.7f * Figure.LineWidth : Figure.LineWidth);
    }

    /// <summary>The number of maxima and minima among the samples of each column.</summary>
    private static int[] Turns(double[] ys)
    {
        int[] turns = new int[Columns];
        for (int i = 1; i < ys.Length - 1; i++)
        {
            bool isTurn = (ys[i] > ys[i - 1] && ys[i] > ys[i + 1]) || (ys[i] < ys[i - 1] && ys[i] < ys[i + 1]);
            turns[i / SamplesPerColumn] += isTurn ? 1 : 0;
        }

        return turns;
    }

    private static bool[] Dense(int[] turns)
    {
        double[] rates = [.. turns.Select((_, column) => turns[Around(column, Reach)].Average())];
        bool[] isDense = new bool[Columns];
        foreach (Range run in Runs.Where(Columns, column => rates[column] >= Close))
        {
            isDense.AsSpan(run).Fill(rates[run].Max() >= Crowded);
        }

        return isDense;
    }

    /// <summary>The extremes over the fewest columns that hold a crest and a trough.</summary>
    private static (double Lower, double Upper) Extremes(double[] ys, int[] turns, int column)
    {
        Range around =
            Enumerable.Range(1, Reach).Select(reach => Around(column, reach)).First(r => turns[r].Sum() >= 2);
        double[] samples = ys[(around.Start.Value * SamplesPerColumn)..(around.End.Value * SamplesPerColumn)];
        return (samples.Min(), samples.Max());
    }

    private static Range Around(int column, int reach) =>
        Math.Max(0, column - reach)..Math.Min(Columns, column + reach + 1);
}
