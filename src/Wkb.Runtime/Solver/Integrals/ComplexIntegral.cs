namespace Wkb.Solver;

/// <summary>
/// Hands some functions of a solution to <see cref="Overlaps"/>, on the cells of that solution's mesh.
/// </summary>
internal sealed class ComplexIntegral(Func<double, double, Uncertain[]> function) : IDensities
{
    /// <summary>The most cells, which hold five million radians.</summary>
    private const int MostCells = 1_000_000;

    /// <summary>The integrals over a mesh.</summary>
    /// <param name="mesh">The mesh.</param>
    /// <param name="count">How many there are.</param>
    /// <param name="function">The integrands with their errors, from x and a point of the same piece.</param>
    /// <param name="cancellation">The caller's token.</param>
    public static Uncertain[] Over(
        scoped in Mesh mesh, int count, Func<double, double, Uncertain[]> function, CancellationToken cancellation)
    {
        (double[] edges, var sums, var densities) =
            (Edges(mesh), new Overlaps(count, 0, cancellation), new ComplexIntegral(function));
        for (int i = 1; i < edges.Length; i++)
        {
            sums.Add(densities, edges[i - 1], edges[i]);
        }

        return Array.ConvertAll(
            sums.Sums, sum => new Uncertain(sum.Value, sum.ErrorWith(8 * Arithmetic.Lanes.Roundoff)));
    }

    public bool TrySample(double from, double to, bool isTiny, Span<CellSum> sums)
    {
        double[] xs = new double[CellRule.Size];
        (double piece, double width) = (CompilerServices.Breaks.Inside(from, to), Math.Abs(to - from));
        CellRule.Place(from, to, xs);
        Uncertain[][] samples = Array.ConvertAll(xs, x => function(x, piece));
        for (int index = 0; index < sums.Length; index++)
        {
            double[] Row(Func<Uncertain, double> part) => Array.ConvertAll(samples, sample => part(sample[index]));
            double size = width * CellRule.Mean(Row(z => z.Value.Magnitude));
            CellSum cell = CellSum.Of(Row(z => z.Value.Real), Row(z => z.Value.Imaginary), size, from, to);
            sums[index] = cell with { Sum = cell.Sum.Plus(width * CellRule.Mean(Row(z => z.Error))) };
        }

        return true;
    }

    /// <summary>The edges of cells that resolve the formula and the solutions of a mesh.</summary>
    /// <exception cref="WkbException">They are too many.</exception>
    private static double[] Edges(scoped in Mesh mesh)
    {
        List<double> edges = [];
        foreach (ref Panel panel in mesh.Panels)
        {
            if (panel.HasInside && !Cells.TryAdd(mesh, panel, edges, MostCells))
            {
                throw new WkbException(
                    WkbFailure.TooMuchWork,
                    $"Near x = {panel.From:G10} the complex solution has too many wavelengths to be integrated.",
                    panel.From);
            }
        }

        return [.. edges, mesh.To];
    }
}
