using Row = Wkb.Benchmarks.Batches.Row;

namespace Wkb.Benchmarks;

/// <summary>Tables and layers inside formulas, and new values for a <see cref="WkbModel"/>.</summary>
internal static partial class DataRows
{
    private const string Barrier = "V0*sech(x/w)^2 + F*x";
    private const int Solves = 50;

    private static readonly Lazy<(double[] Xs, double[] Values)> s_short = new(() => Morse(20_000));
    private static readonly Lazy<(double[] Xs, double[] Values)> s_long = new(() => Morse(1_000_000));

    public static IEnumerable<Row> All =>
        [.. Models(), .. Tables().Concat(Stacks()).Select(row => row with { IsSlow = true })];

    private static IEnumerable<Row> Models()
    {
        var model = new WkbModel(Barrier);
        Dictionary<string, double> values = new() { ["V0"] = 1, ["w"] = 2, ["F"] = 0.01 };
        IWkbPotential kept = model.Potential(values);
        static void Scatter(IWkbPotential barrier) => barrier.Scatter(0.1, -10, 10, 0.9);

        yield return new("model-read", () => WkbFormula.Potential(Barrier, values));
        yield return new("model-bind", () => model.Potential(values));
        yield return new("model-read-solve", () => Scatter(WkbFormula.Potential(Barrier, values)));
        yield return new("model-bind-solve", () => Scatter(model.Potential(values)));
        yield return new("model-solve", () => Scatter(kept));
    }

    /// <summary>Each row has the fit or the spline, and then all the solves.</summary>
    private static IEnumerable<Row> Tables()
    {
        static IWkbPotential Spline() => SampledPotential.FromTable(s_short.Value.Xs, s_short.Value.Values);
        static IWkbPotential Smooth() => new Curve(WkbFunction.FromSmoothTable(s_short.Value.Xs, s_short.Value.Values));
        static IWkbPotential Table() => new Curve(WkbFunction.FromTable(s_short.Value.Xs, s_short.Value.Values));

        foreach ((string name, Func<IWkbPotential> create) in
            new (string, Func<IWkbPotential>)[] { ("spline", Spline), ("table", Table), ("smooth", Smooth) })
        {
            yield return new($"rows-{name}-solves", () => Repeat(create(), (well, n) =>
                well.AtEnergy(8.0 * n).Solve(1, -2, 12, 0, 1)));
            yield return new($"rows-{name}-levels", () => Repeat(create(), (well, n) =>
                well.BoundState(0.25, -2, 12, n)));
        }

        yield return new("rows-smooth-fit", () => Smooth());
        yield return new("million-smooth", () =>
            SolveOnce(WkbFunction.FromSmoothTable(s_long.Value.Xs, s_long.Value.Values)));
        yield return new("million-table", () => SolveOnce(WkbFunction.FromTable(s_long.Value.Xs, s_long.Value.Values)));
    }

    /// <summary>One energy through a mirror, for each layer.</summary>
    private static IEnumerable<Row> Stacks()
    {
        foreach ((int count, double roughness) in new[] { (100, 0), (10_000, 0), (100, 0.3), (10_000, 0.3) })
        {
            var mirror = new Curve(WkbFunction.FromLayers(
                [.. Enumerable.Range(0, count).Select(layer => layer % 2 == 0 ? 2.7 : 4.1)],
                [.. Enumerable.Range(0, count + 2).Select(layer => 0.1 * (layer % 2))],
                [.. Enumerable.Repeat(roughness, count + 1)]));
            string name = $"layers-{(roughness > 0 ? "rough" : "sharp")}-{count}";
            yield return new(name, () => mirror.Scatter(1, -10, (3.4 * count) + 10, 0.4), count);
        }
    }

    private static void SolveOnce(WkbFunction curve) => new Curve(curve).AtEnergy(200).Solve(1, -2, 12, 0, 1);

    private static void Repeat(IWkbPotential well, Action<IWkbPotential, int> solve)
    {
        for (int n = 0; n < Solves; n++)
        {
            solve(well, n);
        }
    }

    /// <summary>A molecule's well, printed with six decimals.</summary>
    private static (double[] Xs, double[] Values) Morse(int rows)
    {
        double[] xs = [.. Enumerable.Range(0, rows).Select(row => -2 + (14.0 * row / (rows - 1)))];
        return (xs, Array.ConvertAll(xs, x => Math.Round(400 * Math.Pow(1 - Math.Exp(-x), 2), 6)));
    }

    [WkbPotential("U(x)")]
    private sealed partial record Curve(WkbFunction U);
}
