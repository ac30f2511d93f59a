using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The matrix of one stretch across a window of energies: M(t) = exp(Level + Growth·t)·Σ C_k·T_k(t), for the state
/// (y, y'/unit). M is an entire function of E whose growth the phase bounds, so the C_k fall faster than geometrically,
/// and nothing can hide between the nodes.
/// </summary>
internal sealed class MatrixSeries
{
    /// <summary>
    /// The roundings of scaling the nodes, of the transform and of applying the matrix, beside its size.
    /// </summary>
    private const double Roundings = 24;

    /// <summary>A chord between two nodes has at least this share of the steepest slope, up to ω = 20.</summary>
    private const double ChordShare = 0.75;

    private readonly EnergyNodes _grid;

    private MatrixSeries(EnergyNodes grid, int parts) =>
        (_grid, Coefficients) = (grid, GC.AllocateUninitializedArray<double>(parts * 4 * grid.Count));

    /// <summary>The number of nodes.</summary>
    public int Nodes => _grid.Count;

    /// <summary>
    /// The four entries of each C_k, row by row. The imaginary parts, if any, follow all the real ones.
    /// </summary>
    public double[] Coefficients { get; }

    /// <summary>How many coefficients matter. It is even.</summary>
    public int Length { get; private set; }

    /// <summary>A whole number, so that its sums are exact.</summary>
    public double Level { get; private set; }

    /// <summary>A multiple of ¼, so that its sums are exact.</summary>
    public double Growth { get; private set; }

    /// <summary>A bound on the Frobenius norm of the sum's error, for the state (y, y'/k) at each end.</summary>
    public double Error { get; private set; }

    /// <summary><see cref="Error"/> beside the mean size of the sum.</summary>
    public double RelativeError { get; private set; }

    /// <summary><see cref="Error"/>² over <see cref="RelativeError"/>, for |y|², and the same for |y'/unit|².</summary>
    public (double Value, double Slope) ErrorWeights { get; private set; }

    /// <summary>That k at the start, over the unit.</summary>
    public double StartScale { get; private set; }

    /// <summary>That k at the end, over the unit.</summary>
    public double EndScale { get; private set; }

    /// <summary>
    /// The largest size of the sum over its smallest, by which interpolation costs relative accuracy.
    /// </summary>
    public double Spread { get; private set; }

    /// <summary>The series through the matrices at the nodes, or null if it has not converged.</summary>
    /// <param name="grid">The nodes.</param>
    /// <param name="nodes">The matrices, each <paramref name="stride"/> after the one before.</param>
    /// <param name="stride">See there.</param>
    /// <param name="isComplex">Whether they are complex.</param>
    /// <param name="unit">A power of two.</param>
    /// <param name="blur">See <see cref="EnergyWindow.Blur"/>.</param>
    public static MatrixSeries? Fit(
        EnergyNodes grid, ReadOnlySpan<NodeMatrix> nodes, int stride, bool isComplex, double unit, double blur)
    {
        int parts = isComplex ? 2 : 1;
        var series = new MatrixSeries(grid, parts);
        Span<Vector256<double>> values = stackalloc Vector256<double>[parts * grid.Count];
        double noise = series.Scale(nodes, stride, unit, values, out double size);
        var weights = Vector256.Create(1, series.StartScale, 1 / series.EndScale, series.StartScale / series.EndScale);

        // A node's energy is rounded, and so is the t of an energy that is asked for.
        double blurred = blur * series.SteepestChord(values, weights) / ChordShare;
        noise += blurred + (Lanes.Roundoff * Math.Abs(series.Growth) * size);
        Span<Vector256<double>> coefficients =
            MemoryMarshal.Cast<double, Vector256<double>>(series.Coefficients.AsSpan());
        for (int part = 0; part < parts; part++)
        {
            grid.Interpolate(values[(part * grid.Count)..], coefficients[(part * grid.Count)..]);
        }

        double rounding = Roundings * Lanes.Roundoff * size;
        if (series.Chop(coefficients, weights, noise + (rounding / EnergyNodes.NoisyTail)) is not { } dropped)
        {
            return null;
        }

        series.Error = (EnergyNodes.Lebesgue * noise) + blurred + rounding + dropped;
        series.RelativeError = series.Error * Math.Sqrt(series.Spread) / size;
        double weight = series.Error * (series.Error / series.RelativeError);
        series.ErrorWeights = (weight, weight / (series.StartScale * series.StartScale));
        return double.IsFinite(series.RelativeError) ? series : null;
    }

    /// <summary>The four real entries of the sum at t.</summary>
    public Vector256<double> Sum(double t)
    {
        ReadOnlySpan<Vector256<double>> terms = MemoryMarshal.Cast<double, Vector256<double>>(Coefficients);
        Vector256<double> later = default, latest = default;
        for (int k = Length - 1; k > 0; k--)
        {
            (later, latest) = (terms[k] - latest + (2 * t * later), later);
        }

        return terms[0] - latest + (t * later);
    }

    private double SteepestChord(ReadOnlySpan<Vector256<double>> values, Vector256<double> weights)
    {
        double steepest = 0;
        for (int j = 1; j < Nodes; j++)
        {
            double square = 0, run = _grid[j] - _grid[j - 1];
            for (int at = j; at < values.Length; at += Nodes)
            {
                square += Square(values[at] - values[at - 1], weights);
            }

            steepest = Math.Max(steepest, square / (run * run));
        }

        return Math.Sqrt(steepest);
    }

    private static double Square(Vector256<double> entries, Vector256<double> weights) =>
        Vector256.Dot(entries * weights, entries * weights);

    /// <summary>
    /// Takes out the growth between the first node and the last, and returns the largest error of a node.
    /// </summary>
    private double Scale(
        ReadOnlySpan<NodeMatrix> nodes, int stride, double unit, Span<Vector256<double>> values, out double size)
    {
        double first = nodes[0].LogScale + Math.Log(nodes[0].Size);
        double last = nodes[(Nodes - 1) * stride].LogScale + Math.Log(nodes[(Nodes - 1) * stride].Size);
        Level = Math.Truncate(0.5 * (first + last));
        Growth = 0.25 * Math.Truncate(2 * (last - first));
        double start = 0, end = 0, smallest = double.PositiveInfinity, largest = 0, noise = 0;
        for (int j = 0; j < Nodes; j++)
        {
            start = Math.Max(start, nodes[j * stride].StartWavenumber);
            end = Math.Max(end, nodes[j * stride].EndWavenumber);
        }

        size = 0;
        for (int j = 0; j < Nodes; j++)
        {
            ref readonly NodeMatrix node = ref nodes[j * stride];
            double exponent = node.LogScale - Level - (Growth * _grid[j]);
            double factor = exponent == 0 ? 1 : Math.Exp(exponent);
            var factors = Vector256.Create(factor, factor * unit, factor / unit, factor);
            values[j] = factors * Vector256.Create(node.M11.Real, node.M12.Real, node.M21.Real, node.M22.Real);
            if (values.Length > Nodes)
            {
                values[Nodes + j] = factors
                    * Vector256.Create(node.M11.Imaginary, node.M12.Imaginary, node.M21.Imaginary, node.M22.Imaginary);
            }

            // In the scale of the largest wavenumbers, only the second column can be larger than in the node's own.
            double widened = factor * start / node.StartWavenumber;
            noise = Math.Max(noise, widened * node.Error);
            size = Math.Max(size, widened * node.Size);
            smallest = Math.Min(smallest, factor * node.Size);
            largest = Math.Max(largest, factor * node.Size);
        }

        (StartScale, EndScale, Spread) = (start / unit, end / unit, largest / smallest);
        return noise;
    }

    /// <summary>
    /// Sets the length, and returns the error of truncating and summing the series, unless its tail is not noise.
    /// </summary>
    private double? Chop(ReadOnlySpan<Vector256<double>> coefficients, Vector256<double> weights, double noise)
    {
        double tail = 0, dropped = 0, rounding = 0;
        Length = Nodes;
        for (int k = Nodes - 1; k >= 0; k--)
        {
            double imaginary = coefficients.Length > Nodes ? Square(coefficients[Nodes + k], weights) : 0;
            double size = Math.Sqrt(Square(coefficients[k], weights) + imaginary);
            tail += k >= Nodes - EnergyNodes.TailLength ? size : 0;

            // The recurrence leaves at most k²/2 roundings in T_k, and the sum from the top fewer than k more.
            rounding += size * (1 + k + (0.5 * k * k)) * Lanes.Roundoff;
            if (k == Length - 1 && k > 1 && dropped + size <= 0.5 * noise)
            {
                dropped += size;
                Length = k;
            }
        }

        Length += Length & 1;
        return tail <= EnergyNodes.NoisyTail * noise ? tail + dropped + rounding : null;
    }
}
