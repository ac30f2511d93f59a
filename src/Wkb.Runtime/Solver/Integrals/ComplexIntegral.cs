using System.Numerics;

namespace Wkb.Solver;

/// <summary>Integrates a function of a solution over that solution's mesh, one part at a time.</summary>
internal static class ComplexIntegral
{
    /// <summary>The most cells, which hold five million radians.</summary>
    private const int MostCells = 1_000_000;

    /// <summary>The edges of cells that resolve the formula and the solutions of a mesh.</summary>
    /// <exception cref="WkbException">They are too many.</exception>
    public static double[] Edges(scoped in Mesh mesh)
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

    /// <param name="edges">The cells.</param>
    /// <param name="function">The integrand with its error, from x and a point of the same piece.</param>
    /// <param name="isComplex">Whether it has an imaginary part.</param>
    /// <param name="cancellation">The caller's token.</param>
    public static Uncertain Over(
        double[] edges, Func<double, double, Uncertain> function, bool isComplex, CancellationToken cancellation)
    {
        Tally real = OfPart(isImaginary: false);
        Tally imaginary = isComplex ? OfPart(isImaginary: true) : default;
        double rounding = 4 * Arithmetic.Lanes.Roundoff * (real.Size + imaginary.Size);
        return new(new(real.Value, imaginary.Value), real.Error + imaginary.Error + rounding);

        Tally OfPart(bool isImaginary)
        {
            var density = new Part(function, isImaginary, cancellation);
            return new Overlap().Over(ref density, edges);
        }
    }

    private readonly struct Part(
        Func<double, double, Uncertain> function, bool isImaginary, CancellationToken cancellation) : IDensity
    {
        public Tally Sample(double from, double to, scoped ReadOnlySpan<double> xs, scoped Span<double> values)
        {
            cancellation.ThrowIfCancellationRequested();
            double piece = CompilerServices.Breaks.Inside(from, to);
            Span<double> sizes = stackalloc double[xs.Length], errors = stackalloc double[xs.Length];
            for (int j = 0; j < xs.Length; j++)
            {
                (Complex value, errors[j]) = function(xs[j], piece);
                values[j] = isImaginary ? value.Imaginary : value.Real;
                sizes[j] = value.Magnitude;
            }

            double width = to - from;
            return new(
                CellRule.Sum(values, width).Value, CellRule.Sum(sizes, width).Value, CellRule.Sum(errors, width).Value);
        }

        public bool Hides(double from, double to, in Tally seen, double allowed) => false;
    }
}
