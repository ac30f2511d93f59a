using System.Numerics;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>Re(ū·v)·w for two states of real equations, with the weight of the first.</summary>
internal static class Products
{
    /// <summary>At the nodes of a cell, which lies on one piece.</summary>
    /// <returns>The largest |Re(ū·v)|, times p in the middle of the cell.</returns>
    public static double Fill(
        JoinedSolution left,
        JoinedSolution right,
        double from,
        double to,
        scoped ReadOnlySpan<double> xs,
        scoped Span<double> products)
    {
        Span<Complex> first = stackalloc Complex[xs.Length];
        Span<Complex> second = ReferenceEquals(left, right) ? first : stackalloc Complex[xs.Length];
        left.Fill(xs, first, default);
        if (!ReferenceEquals(left, right))
        {
            right.Fill(xs, second, default);
        }

        // The weights come over p in the middle, which stays apart since a state may be huge where p is tiny.
        double piece = Breaks.Inside(from, to), stiffness = Stiffness(left.Equation, piece, piece);
        left.Equation.Weights(xs, piece, origin: piece, products);
        double largest = 0;
        for (int j = 0; j < xs.Length; j++)
        {
            products[j] = Weighted(first[j], second[j], stiffness, products[j]);
            largest = double.MaxNative(largest, Math.Abs(Weighted(first[j], second[j], stiffness, 1)));
        }

        return largest;
    }

    /// <summary>At one point.</summary>
    public static double At(JoinedSolution left, JoinedSolution right, double x) => Weighted(
        left.At(x, Quantity.Value),
        right.At(x, Quantity.Value),
        Stiffness(left.Equation, x, x),
        left.Equation.Factor(x, x));

    /// <summary>p, of a real equation.</summary>
    public static double Stiffness(Equation equation, double x, double piece) =>
        equation.HasStiffness ? equation.Stiffness(x, piece).Value.Real : 1;

    private static double Weighted(Complex first, Complex second, double stiffness, double factor)
    {
        double product = (first.Real * stiffness * second.Real) + (first.Imaginary * stiffness * second.Imaginary);
        return product == 0 ? 0 : product * factor;
    }
}
