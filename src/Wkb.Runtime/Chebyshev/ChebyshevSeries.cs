using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Chebyshev;

/// <summary>Calculus on Σ c_k·T_k(t) for −1 ≤ t ≤ 1, in any number type.</summary>
internal static class ChebyshevSeries
{
    /// <summary>The sum at t, by Clenshaw's recurrence.</summary>
    public static T Evaluate<T>(ReadOnlySpan<T> coefficients, T t)
        where T : unmanaged, IKernelNumber<T>
    {
        var sum = new Clenshaw<T>();
        for (int k = coefficients.Length - 1; k > 0; k--)
        {
            sum.Step(t + t, coefficients[k]);
        }

        return sum.Finish(t, coefficients[0]);
    }

    /// <summary>
    /// The integral from −1, which has one coefficient more: b_k = (c_(k−1) − c_(k+1))/2k, with c_0 counted twice
    /// (Clenshaw and Curtis, 1960).
    /// </summary>
    public static void Integrate<T>(ReadOnlySpan<T> coefficients, Span<T> integral)
        where T : unmanaged, IKernelNumber<T>
    {
        T atStart = default;
        for (int k = coefficients.Length; k > 0; k--)
        {
            T below = k == 1 ? coefficients[0] + coefficients[0] : coefficients[k - 1];
            integral[k] = (k + 1 < coefficients.Length ? below - coefficients[k + 1] : below) / T.From(2 * k);
            atStart = k % 2 == 0 ? atStart + integral[k] : atStart - integral[k];
        }

        integral[0] = -atStart;
    }

    /// <summary>
    /// The quotient by 1 + t of a series that vanishes at −1, from 2t·T_k = T_(k+1) + T_(k−1). It has one coefficient
    /// fewer.
    /// </summary>
    public static void DivideByOnePlusT<T>(ReadOnlySpan<T> coefficients, Span<T> quotient)
        where T : unmanaged, IKernelNumber<T>
    {
        var sum = new Clenshaw<T>();
        for (int k = coefficients.Length - 1; k > 0; k--)
        {
            sum.Step(T.From(-2), coefficients[k]);
            quotient[k - 1] = k == 1 ? sum.Current : sum.Current + sum.Current;
        }
    }

    /// <summary>
    /// The derivative, as long as the series: d_(k−1) = d_(k+1) + 2k·c_k, with d_0 halved. The spans may be the same.
    /// </summary>
    public static void Differentiate<T>(ReadOnlySpan<T> coefficients, Span<T> derivative)
        where T : unmanaged, IKernelNumber<T>
    {
        T above = default, current = default;
        for (int k = coefficients.Length - 1; k > 0; k--)
        {
            T below = T.MultiplyAdd(T.From(2 * k), coefficients[k], above);
            derivative[k] = current;
            (above, current) = (current, below);
        }

        derivative[0] = current * T.From(0.5);
    }

    /// <summary>
    /// The degree + 1 extrema of T_degree, rising from −1 to 1. The sine form keeps them exactly symmetric.
    /// </summary>
    public static T[] Nodes<T>(int degree)
        where T : unmanaged, IKernelNumber<T>
    {
        var nodes = new T[degree + 1];
        for (int j = 0; j <= degree; j++)
        {
            T.SinCos(T.From(Math.PI, Angle.PiLow) * T.From((2 * j) - degree) / T.From(2 * degree), out nodes[j], out _);
        }

        (nodes[0], nodes[degree]) = (T.From(-1), T.From(1));
        return nodes;
    }

    /// <summary>
    /// The series that takes the values at the <see cref="Nodes"/>: a discrete cosine transform, summed directly.
    /// </summary>
    public static void Interpolate<T>(ReadOnlySpan<T> nodes, ReadOnlySpan<T> values, Span<T> coefficients)
        where T : unmanaged, IKernelNumber<T>
    {
        for (int k = 0, degree = nodes.Length - 1; k <= degree; k++)
        {
            T sum = default;
            for (int j = 0; j <= degree; j++)
            {
                sum = T.MultiplyAdd(InterpolationWeight(nodes, k, j), values[j], sum);
            }

            coefficients[k] = sum / T.From(degree);
        }
    }

    /// <summary>
    /// The degree times the share of value j in coefficient k: 2·T_k(t_j), halved for a first or last j or k.
    /// </summary>
    public static T InterpolationWeight<T>(ReadOnlySpan<T> nodes, int k, int j)
        where T : unmanaged, IKernelNumber<T>
    {
        int degree = nodes.Length - 1, turn = k * (degree - j) % (2 * degree);
        return nodes[Math.Abs(degree - turn)] * T.From((k % degree == 0 ? 1 : 2) * (j % degree == 0 ? 0.5 : 1));
    }
}
