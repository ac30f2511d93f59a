using System.Numerics;

namespace Wkb.Solver;

/// <summary>
/// Quadrature on one cell, at the extrema of a Chebyshev polynomial. The value comes from the inner nodes alone, by
/// Fejér's second rule, so the integrand may be singular at an edge. The error comes from the last Chebyshev
/// coefficients of all nodes. They see a jump anywhere in the cell, where two rules may agree by chance, and where an
/// open rule misses one beside an edge altogether.
/// </summary>
internal static class CellRule
{
    /// <summary>An even number, so that the middle of a symmetric cell, a likely place for 0/0, is no node.</summary>
    public const int Size = 32;

    /// <summary>
    /// The radians or e-folds of each of two states that a cell resolves: the first coefficient that counts as an error
    /// is then J₂₈(5) = 4e-19.
    /// </summary>
    public const double Phase = 5;

    /// <summary>The widest gap between two nodes, as a share of the cell: sin(π/2 over the degree).</summary>
    public const double WidestGap = 0.0507;

    private const int Degree = Size - 1;

    /// <summary>How many coefficients count as the error. A symmetric feature has none of one parity.</summary>
    private const int TailLength = 4;

    /// <summary>The outer nodes lie this share of the cell inside it, or one double, to be on its piece.</summary>
    private const double Inset = 1e-18;

    /// <summary>The distance of each node from the start, as a share of the cell.</summary>
    private static readonly double[] s_shares = Table(Size, j => Math.Pow(double.SinPi(0.5 * j / Degree), 2));

    private static readonly double[] s_weights = Table(Size, Weight);

    /// <summary>Row k takes the values to the coefficient of T_k, in a variable that falls from 1 to −1.</summary>
    private static readonly double[] s_transform = Table(Size * Size, i => Transform(i / Size, i % Size));

    /// <summary>Puts the nodes from one edge to the other.</summary>
    public static void Place(double from, double to, Span<double> xs)
    {
        double width = to - from;
        for (int j = 1; j < Size / 2; j++)
        {
            xs[j] = from + (s_shares[j] * width);
            xs[Degree - j] = to - (s_shares[j] * width);
        }

        xs[0] = Inside(from, to);
        xs[Degree] = Inside(to, from);
    }

    /// <summary>The integral of some values over a cell of that width, and that of their size.</summary>
    public static Tally Sum(ReadOnlySpan<double> values, double width)
    {
        double sum = 0, size = 0;
        for (int j = 1; j < Degree; j++)
        {
            sum += s_weights[j] * values[j];
            size += s_weights[j] * Math.Abs(values[j]);
        }

        return new Tally(sum, size, 0) * Math.Abs(width);
    }

    /// <summary>How far the values may be from a function that the rule integrates, or ∞.</summary>
    public static double Tail(ReadOnlySpan<double> values)
    {
        double tail = 0;
        for (int k = Size - TailLength; k < Size; k++)
        {
            tail += Math.Abs(Coefficient(values, k));
        }

        return double.IsNaN(tail) ? double.PositiveInfinity : tail;
    }

    /// <summary>∫|g'| between the inner nodes, by which the rounding of x moves the integral.</summary>
    public static double Variation(ReadOnlySpan<double> values)
    {
        double variation = 0;
        for (int j = 2; j < Degree; j++)
        {
            variation += Math.Abs(values[j] - values[j - 1]);
        }

        return variation;
    }

    /// <summary>The mean of some values over the cell.</summary>
    public static double Mean(ReadOnlySpan<double> values)
    {
        Vector<double> sum = default;
        for (int j = 0; j < Size; j += Vector<double>.Count)
        {
            sum += new Vector<double>(values[j..]) * new Vector<double>(s_weights, j);
        }

        return Vector.Sum(sum);
    }

    /// <summary>
    /// Of values that are finite: their mean, their <see cref="Tail"/>, and their <see cref="Variation"/> with the
    /// steps down to zero at both edges.
    /// </summary>
    public static (double Mean, double Tail, double Variation) Summary(ReadOnlySpan<double> values)
    {
        Vector<double> steps = default;
        for (int j = 1; j < Degree; j += Vector<double>.Count)
        {
            int first = Math.Min(j, Degree - 1 - Vector<double>.Count);
            steps += Vector.Abs(new Vector<double>(values[(first + 1)..]) - new Vector<double>(values[first..]));
        }

        return (Mean(values), Tail(values), Vector.Sum(steps) + Math.Abs(values[1]) + Math.Abs(values[Degree - 1]));
    }

    /// <summary>The share of one node in the <see cref="Mean"/>.</summary>
    public static double WeightAt(int node) => s_weights[node];

    /// <summary>The coefficient of T_k(1 − 2·share) in the polynomial through the values.</summary>
    public static double Coefficient(ReadOnlySpan<double> values, int k)
    {
        Vector<double> sum = default;
        for (int j = 0; j < Size; j += Vector<double>.Count)
        {
            sum += new Vector<double>(values[j..]) * new Vector<double>(s_transform, (k * Size) + j);
        }

        return Vector.Sum(sum);
    }

    private static double Inside(double edge, double other)
    {
        double x = edge + (Inset * (other - edge));
        return x != edge ? x : Stretch.Toward(edge, other);
    }

    private static double[] Table(int length, Func<int, double> entry) =>
        [.. Enumerable.Range(0, length).Select(entry)];

    /// <summary>(2·sin θ/n)·Σ sin(mθ)/m over the odd m below the degree n, with θ = jπ/n.</summary>
    private static double Weight(int j)
    {
        double sum = 0;
        for (int m = 1; m < Degree; m += 2)
        {
            sum += double.SinPi((double)(m * j % (2 * Degree)) / Degree) / m;
        }

        return 2 * double.SinPi((double)j / Degree) * sum / Degree;
    }

    private static double Transform(int k, int j)
    {
        double halves = (j is 0 or Degree ? 0.5 : 1) * (k is 0 or Degree ? 0.5 : 1);
        return 2 * halves * double.CosPi((double)(k * j % (2 * Degree)) / Degree) / Degree;
    }
}
