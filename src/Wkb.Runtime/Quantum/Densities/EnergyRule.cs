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

    private static readonly double[] s_tail =
    [
        .. from k in Enumerable.Range(Size - TailLength, TailLength)
           from j in Enumerable.Range(0, Size)
           select ChebyshevSeries.InterpolationWeight<Scalar>(s_nodes, k, j).Value / (Size - 1),
    ];

    public static double Node(int j) => s_nodes[j].Value;

    public static unsafe double Weight(int j) => 2 * PanelGrid.Weights[PanelGrid.PlaceOfNode(j)];

    /// <summary>The sum of the sizes of the last coefficients.</summary>
    public static double Tail(ReadOnlySpan<double> values)
    {
        double tail = 0;
        for (int k = 0; k < TailLength; k++)
        {
            double coefficient = 0;
            for (int j = 0; j < Size; j++)
            {
                coefficient += s_tail[(k * Size) + j] * values[j];
            }

            tail += Math.Abs(coefficient);
        }

        return tail;
    }
}
