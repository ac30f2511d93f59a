using System.Runtime.Intrinsics;
using Wkb.Arithmetic;
using Wkb.Chebyshev;

namespace Wkb.Quantum;

/// <summary>Clenshaw–Curtis quadrature on [−1, 1]. Its nodes include both ends, so no jump lies between two ranges.</summary>
internal static class EnergyRule
{
    public const int Size = PanelGrid.Size;

    /// <summary>How many of the last Chebyshev coefficients are taken for the error. Six cover a step wherever it lies.</summary>
    private const int TailLength = 6;

    private static readonly Scalar[] s_nodes = ChebyshevSeries.Nodes<Scalar>(Size - 1);

    private static readonly double[] s_tail = TailWeights();
    private static readonly double[] s_weights = RuleWeights();

    public static ReadOnlySpan<double> Weights => s_weights;

    public static double Node(int j) => s_nodes[j].Value;

    /// <summary>The sum of the sizes of the last coefficients.</summary>
    public static double Tail(ReadOnlySpan<double> values)
    {
        double tail = 0;
        for (int k = 0; k < TailLength; k++)
        {
            Vector256<double> sum = default;
            for (int j = 0; j < Size; j += Vector256<double>.Count)
            {
                sum += Vector256.Create(s_tail, (k * Size) + j) * Vector256.Create(values[j..]);
            }

            tail += Math.Abs(Vector256.Sum(sum));
        }

        return tail;
    }

    /// <summary>The sum of the sizes of the steps from node to node.</summary>
    public static double Variation(ReadOnlySpan<double> values)
    {
        double rising = 0, falling = Math.Abs(values[Size / 2] - values[(Size / 2) - 1]);
        for (int j = 1; j < Size / 2; j++)
        {
            rising += Math.Abs(values[j] - values[j - 1]);
            falling += Math.Abs(values[Size - j] - values[Size - j - 1]);
        }

        return rising + falling;
    }

    private static double[] TailWeights()
    {
        var weights = new double[TailLength * Size];
        for (int i = 0; i < weights.Length; i++)
        {
            int degree = Size - TailLength + (i / Size);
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
