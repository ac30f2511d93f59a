using System.Runtime.Intrinsics;
using Wkb.Arithmetic;
using Wkb.Chebyshev;

namespace Wkb.Quantum;

/// <summary>An even number of Chebyshev points across a window of energies, and their cosine transform.</summary>
internal sealed class EnergyNodes
{
    /// <summary>
    /// The most nodes. More would need fewer for each radian, but cost more in every WKB panel. Tuned.
    /// </summary>
    public const int Most = 48;

    /// <summary>
    /// The change of a phase across the window that they resolve. The coefficients of exp(iωt) are 2·J_k(ω), and at
    /// half of this the last four of 48 sum to 3e-15, which is below the error of a node.
    /// </summary>
    public const double MostTurn = 33;

    /// <summary>How much interpolation can amplify the errors of the nodes, at most: 1 + (2/π)·ln 47.</summary>
    public const double Lebesgue = 3.5;

    /// <summary>
    /// The last coefficients stand for all that are left out. Four of them span both parities twice, and once they are
    /// down to rounding each is a fifth of the one before.
    /// </summary>
    public const int TailLength = 4;

    /// <summary>
    /// A tail within this many errors of a node is their noise, and shorter stretches would not lower it.
    /// </summary>
    public const double NoisyTail = 4;

    /// <summary>Counts are multiples of this, so that they fill whole vectors.</summary>
    private const int Stride = Lanes.MaxCount;

    /// <summary>The fewest nodes. Tuned.</summary>
    private const int Fewest = 24;

    private static readonly EnergyNodes?[] s_known = new EnergyNodes?[(Most / Stride) + 1];

    private readonly Scalar[] _nodes;
    private readonly double[] _transform;

    private EnergyNodes(int count)
    {
        _nodes = ChebyshevSeries.Nodes<Scalar>(count - 1);
        _transform = new double[count * count / 2];
        for (int i = 0; i < _transform.Length; i++)
        {
            (int degree, int node) = Math.DivRem(i, count / 2);
            _transform[i] = ChebyshevSeries.InterpolationWeight<Scalar>(_nodes, degree, node).Value / (count - 1);
        }
    }

    public int Count => _nodes.Length;

    /// <summary>The t of a node, rising from −1 to 1.</summary>
    public double this[int j] => _nodes[j].Value;

    /// <summary>The fewest nodes that serve a matrix's series of that length.</summary>
    public static EnergyNodes For(double length) => AtLeast(Math.Max(length + TailLength, Fewest));

    /// <summary>At least so many nodes, or the most. Threads that race make equal ones.</summary>
    public static EnergyNodes AtLeast(double count)
    {
        int strides = (int)Math.Ceiling((count < Most ? count : Most) / Stride);
        return s_known[strides] ??= new(strides * Stride);
    }

    /// <summary>Even degrees need only the sums of mirrored nodes, and odd ones their differences.</summary>
    public void Interpolate(ReadOnlySpan<Vector256<double>> values, Span<Vector256<double>> coefficients)
    {
        int half = Count / 2;
        Span<Vector256<double>> sums = stackalloc Vector256<double>[half];
        Span<Vector256<double>> differences = stackalloc Vector256<double>[half];
        for (int j = 0; j < half; j++)
        {
            sums[j] = values[j] + values[Count - 1 - j];
            differences[j] = values[j] - values[Count - 1 - j];
        }

        for (int k = 0; k < Count; k += 2)
        {
            ReadOnlySpan<double> evenRow = _transform.AsSpan(k * half, half);
            ReadOnlySpan<double> oddRow = _transform.AsSpan((k + 1) * half, half);
            Vector256<double> even = default, odd = default;
            for (int j = 0; j < half; j++)
            {
                even += evenRow[j] * sums[j];
                odd += oddRow[j] * differences[j];
            }

            (coefficients[k], coefficients[k + 1]) = (even, odd);
        }
    }
}
