using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Wkb.Arithmetic;
using Wkb.Chebyshev;

namespace Wkb.Quantum;

/// <summary>
/// Clenshaw–Curtis quadrature on [−1, 1]. Its nodes include both ends, so no jump lies between two ranges.
/// </summary>
internal static class EnergyRule
{
    public const int Size = PanelGrid.Size;

    /// <summary>
    /// How many of the last Chebyshev coefficients are taken for the error. Six cover a step wherever it lies.
    /// </summary>
    private const int TailLength = 6;

    private static readonly Scalar[] s_nodes = ChebyshevSeries.Nodes<Scalar>(Size - 1);

    private static readonly double[] s_tail = TailWeights(Size), s_middle = TailWeights(2 * Size / 3);
    private static readonly double[] s_weights = RuleWeights();

    public static ReadOnlySpan<double> Weights => s_weights;

    public static double Node(int j) => s_nodes[j].Value;

    /// <summary>The sum of the sizes of the last coefficients.</summary>
    public static double Tail(ReadOnlySpan<double> values) => Sum(values, s_tail);

    /// <summary>The same of as many coefficients, a third of the way back.</summary>
    public static double Middle(ReadOnlySpan<double> values) => Sum(values, s_middle);

    private static double Sum(ReadOnlySpan<double> values, double[] table)
    {
        ReadOnlySpan<Vector256<double>> row = MemoryMarshal.Cast<double, Vector256<double>>(values[..Size]);
        ReadOnlySpan<Vector256<double>> weights = MemoryMarshal.Cast<double, Vector256<double>>(table);
        double tail = 0;
        for (int k = 0; k < TailLength; k += 2)
        {
            ReadOnlySpan<Vector256<double>> even = weights.Slice(k * row.Length, row.Length);
            ReadOnlySpan<Vector256<double>> odd = weights.Slice((k + 1) * row.Length, row.Length);
            Vector256<double> first = default, second = default;
            for (int j = 0; j < row.Length; j++)
            {
                first += even[j] * row[j];
                second += odd[j] * row[j];
            }

            tail += Math.Abs(Vector256.Sum(first)) + Math.Abs(Vector256.Sum(second));
        }

        return tail;
    }

    /// <summary>The sum of the sizes of the steps from node to node.</summary>
    public static double Variation(ReadOnlySpan<double> values)
    {
        Vector256<double> sum = default;
        int j = 0;
        for (; j + Vector256<double>.Count < Size; j += Vector256<double>.Count)
        {
            sum += Vector256.Abs(Vector256.Create(values[(j + 1)..]) - Vector256.Create(values[j..]));
        }

        double rest = 0;
        for (; j + 1 < Size; j++)
        {
            rest += Math.Abs(values[j + 1] - values[j]);
        }

        return Vector256.Sum(sum) + rest;
    }

    private static double[] TailWeights(int end)
    {
        var weights = new double[TailLength * Size];
        for (int i = 0; i < weights.Length; i++)
        {
            int degree = end - TailLength + (i / Size);
            weights[i] = ChebyshevSeries.InterpolationWeight<Scalar>(s_nodes, degree, i % Size).Value / (Size - 1);
        }

        return weights;
    }

    private static unsafe double[] RuleWeights()
    {
        var weights = new double[Size];
        for (int j = 0; j < Size; j++)
        {
            weights[j] = 2 * PanelGrid.Weights[PanelGrid.PlaceOfNode(j)];
        }

        return weights;
    }
}
