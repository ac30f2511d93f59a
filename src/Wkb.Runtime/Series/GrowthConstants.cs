using System.Numerics;

namespace Wkb.Series;

/// <summary>K₂, from its definition or from the norms of the terms (Arnold et al., §3 and §5.1).</summary>
internal static class GrowthConstants
{
    /// <summary>
    /// The distance to the nearest zero or singularity is found to this fraction. The best δ is far from it.
    /// </summary>
    private const double ReachAccuracy = 1e-3;

    /// <summary>Past this many discs, the search settles for the neighbourhood that it has covered.</summary>
    private const int MaxDiscs = 200_000;

    private const int EdgeSamples = 512;
    private const int DeltaSamples = 32;

    /// <summary>Each step of a golden-section search gains a fifth of a digit.</summary>
    private const int RefiningSteps = 40;

    /// <summary>
    /// K₂ = e/(2e − 1)·min ‖1/a‖·‖√a‖/δ over 0 &lt; δ ≤ 1, with norms on the points within δ of the interval.
    /// </summary>
    public static WkbGrowth Proven(ISeriesFormula formula, SeriesGrid grid)
    {
        // Where a is holomorphic and has no zero, both norms are taken on the edge. The lower half mirrors the upper.
        double reach = Reach(formula, grid);
        (double t, double best) = Maximise(t => -K2(reach * t * t), DeltaSamples);
        double delta = reach * t * t;
        const string Remedy = "Use FittedGrowth, or shorten the interval.";
        return double.IsFinite(best)
            ? new WkbGrowth(-best, Math.Sqrt(Largest(delta, size => size))) { Delta = delta }
            : throw new WkbException(
                WkbFailure.BeyondDoubles,
                $"K2 is out of range on the interval from x = {grid.From.High:G6}. {Remedy}",
                grid.From.High);

        double K2(double delta) =>
            Math.E / ((2 * Math.E) - 1) * Largest(delta, size => 1 / size) * Math.Sqrt(Largest(delta, size => size))
            / delta;

        double Largest(double delta, Func<double, double> of) =>
            Maximise(t => of(formula.Size(Edge(grid, delta, t))), EdgeSamples).Value;
    }

    /// <summary>The least-squares line through ln(‖S_n'‖∞/nⁿ) for the n ≥ 1 whose terms do not vanish.</summary>
    public static WkbGrowth Fitted(SeriesTable table)
    {
        (int N, double Log)[] points =
        [
            .. Enumerable.Range(1, table.MaxOrder)
            .Where(n => table.Terms[n].DerivativeNorm > 0)
            .Select(n => (n, Math.Log(table.Terms[n].DerivativeNorm) - (n * Math.Log(n)))),
        ];
        if (points.Length < 2)
        {
            throw new WkbException(
                WkbFailure.Unsupported,
                $"A fit needs two terms past S_0 that do not vanish. Raise maxOrder, or use ProvenGrowth.",
                table.Grid.From.High);
        }

        double meanN = points.Average(p => p.N), meanLog = points.Average(p => p.Log);
        double slope =
            points.Sum(p => (p.N - meanN) * (p.Log - meanLog)) / points.Sum(p => (p.N - meanN) * (p.N - meanN));
        return new WkbGrowth(Math.Exp(slope), Math.Exp(meanLog - (slope * meanN)));
    }

    /// <summary>
    /// The upper edge of the neighbourhood for t from 0 to 1: a quarter circle, a line, and another quarter circle.
    /// </summary>
    private static Complex Edge(SeriesGrid grid, double delta, double t) => t switch
    {
        < 0.125 => grid.Right + Complex.FromPolarCoordinates(delta, 4 * Math.PI * t),
        > 0.875 => grid.Left + Complex.FromPolarCoordinates(delta, Math.PI - (4 * Math.PI * (1 - t))),
        _ => new Complex(grid.Right - (grid.Length * (t - 0.125) / 0.75), delta),
    };

    /// <summary>
    /// A distance from the interval, at most 1, within which a is holomorphic and has no zero. Squares of the upper
    /// half plane are tried nearest first, and quartered until a ball clears them.
    /// </summary>
    private static double Reach(ISeriesFormula formula, SeriesGrid grid)
    {
        var squares = new PriorityQueue<(Complex Centre, double Half), double>();
        double outer = (grid.Length / 2) + 1;
        squares.Enqueue((new Complex((grid.Left + grid.Right) / 2, outer), outer), 0);
        for (int tried = 0; squares.TryDequeue(out (Complex Centre, double Half) square, out double distance)
            && distance < 1; tried++)
        {
            (double lower, double upper) = formula.Bounds(square.Centre, Math.Sqrt(2) * square.Half);
            if (lower > 0 && double.IsFinite(upper))
            {
                continue;
            }

            if (square.Half < ReachAccuracy * distance || tried > MaxDiscs)
            {
                return distance;
            }

            double half = square.Half / 2;
            foreach (Complex corner in (ReadOnlySpan<Complex>)[new(1, 1), new(1, -1), new(-1, 1), new(-1, -1)])
            {
                Complex centre = square.Centre + (half * corner);
                double along = Math.Max(0, Math.Max(grid.Left - centre.Real, centre.Real - grid.Right) - half);
                squares.Enqueue((centre, half), double.Hypot(along, centre.Imaginary - half));
            }
        }

        return 1;
    }

    /// <summary>
    /// The largest value on 0…1: the best of even samples, refined between its neighbours by golden section.
    /// </summary>
    private static (double T, double Value) Maximise(Func<double, double> f, int samples)
    {
        (double Value, double T) best =
            Enumerable.Range(0, samples + 1).Max(j => (f((double)j / samples), (double)j / samples));
        double low = Math.Max(0, best.T - (1.0 / samples)), high = Math.Min(1, best.T + (1.0 / samples));
        for (int step = 0; step < RefiningSteps; step++)
        {
            double t = double.Lerp(best.T, best.T - low > high - best.T ? low : high, (3 - Math.Sqrt(5)) / 2);
            double value = f(t), worse = t;
            if (value > best.Value)
            {
                (worse, best) = (best.T, (value, t));
            }

            (low, high) = worse < best.T ? (worse, high) : (low, worse);
        }

        return (best.T, best.Value);
    }
}
