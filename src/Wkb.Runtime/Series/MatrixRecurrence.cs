using Wkb.Arithmetic;

namespace Wkb.Series;

/// <summary>
/// The recurrence on values at the nodes, with S_(n−1)'' from the Chebyshev differentiation matrix (Arnold et al.,
/// §4.1). The matrix's norm grows as the degree squared, so each order magnifies the errors of the one before.
/// </summary>
internal static class MatrixRecurrence
{
    /// <summary>r_0…r_order at the grid's points, given √a there.</summary>
    public static T[][] Terms<T>(SeriesGrid grid, T[] roots, int order)
        where T : unmanaged, IReal<T>
    {
        T[][] matrix = Matrix<T>(grid), s = new T[order + 1][];
        s[0] = roots;
        for (int n = 1; n <= order; n++)
        {
            s[n] = new T[roots.Length];
            for (int k = 0; k < roots.Length; k++)
            {
                // s_n = −(Σ s_j·s_(n−j) + s_(n−1)')/(2s_0). Each row sums to zero, so it may act on differences.
                T sum = default;
                for (int l = 0; l < roots.Length; l++)
                {
                    sum = T.MultiplyAdd(matrix[k][l], s[n - 1][l] - s[n - 1][k], sum);
                }

                for (int j = 1; j < n; j++)
                {
                    sum = T.MultiplyAdd(s[j][k], s[n - j][k], sum);
                }

                s[n][k] = -sum / (roots[k] + roots[k]);
            }
        }

        // S_n' = i^(1−n)·s_n.
        return [.. s.Select((term, n) => n % 4 < 2 ? term : Array.ConvertAll(term, value => -value))];
    }

    /// <summary>Off the diagonal, D_kl = (w_l/w_k)/(x_k − x_l), where w_k = ±1, halved at the ends.</summary>
    private static T[][] Matrix<T>(SeriesGrid grid)
        where T : unmanaged, IReal<T>
    {
        var matrix = new T[grid.Degree + 1][];
        for (int k = 0; k <= grid.Degree; k++)
        {
            matrix[k] = new T[grid.Degree + 1];
            for (int l = 0; l <= grid.Degree; l++)
            {
                matrix[k][l] = k == l
                    ? default
                    : T.From(Weight(l) / Weight(k))
                        / Precision.FromWide<T>((grid.Nodes[k] - grid.Nodes[l]) * grid.HalfLength);
            }
        }

        return matrix;

        double Weight(int k) => (k % 2 == 0 ? 1 : -1) * (k % grid.Degree == 0 ? 0.5 : 1);
    }
}
