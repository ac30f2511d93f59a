using System.Numerics;

namespace Wkb.Solver;

/// <summary>
/// Levin's method for ∫g·W where W'/W = λ is large. The equation f' + λf = g has one solution that varies as slowly as
/// g, and collocation finds it. The integral is then f·W between the edges, whatever the phase.
/// </summary>
internal sealed class LevinRule
{
    /// <summary>
    /// The least radians of one wave in a cell. The nodes cannot follow 1/W then, so it stays out of f.
    /// </summary>
    public const double LeastPhase = 32;

    private const int Size = CellRule.Size;

    /// <summary>The derivative, by the share of the cell, of the polynomial through the nodes.</summary>
    private static readonly double[] s_derivative = DerivativeMatrix();

    private readonly Complex[] _matrix = new Complex[Size * Size];
    private readonly Complex[] _rates = new Complex[Size];
    private readonly int[] _pivots = new int[Size];
    private double _width;

    /// <summary>Factors the system for the square of the wave with that sign, times the weight.</summary>
    public void Prepare(LocalWaves waves, int sign, double width)
    {
        _width = width;
        for (int i = 0; i < Size; i++)
        {
            _rates[i] = 2 * (waves.Slope(i, sign) + waves.Dampings[i]);
            for (int j = 0; j < Size; j++)
            {
                _matrix[(i * Size) + j] = s_derivative[(i * Size) + j];
            }

            _matrix[(i * Size) + i] += width * _rates[i];
        }

        for (int k = 0; k < Size; k++)
        {
            Eliminate(k);
        }
    }

    /// <summary>Replaces g by f, and returns how far f' + λf may be from g between the nodes.</summary>
    public double Solve(Span<Complex> values)
    {
        double residual = Tail(values, default);
        for (int k = 0; k < Size; k++)
        {
            (values[k], values[_pivots[k]]) = (values[_pivots[k]], values[k]);
        }

        for (int i = 0; i < Size; i++)
        {
            values[i] = (_width * values[i]) - Dot(i, values, 0, i);
        }

        for (int i = Size - 1; i >= 0; i--)
        {
            values[i] = (values[i] - Dot(i, values, i + 1, Size)) / _matrix[(i * Size) + i];
        }

        return residual + Tail(values, _rates);
    }

    private static double Tail(ReadOnlySpan<Complex> values, ReadOnlySpan<Complex> factors)
    {
        Span<double> real = stackalloc double[Size], imaginary = stackalloc double[Size];
        for (int j = 0; j < Size; j++)
        {
            Complex value = factors.IsEmpty ? values[j] : values[j] * factors[j];
            (real[j], imaginary[j]) = (value.Real, value.Imaginary);
        }

        return CellRule.Tail(real) + CellRule.Tail(imaginary);
    }

    /// <summary>The barycentric form, with each diagonal entry such that a constant has the derivative 0.</summary>
    private static double[] DerivativeMatrix()
    {
        static double Weight(int j) => (j is 0 or Size - 1 ? 0.5 : 1) * (j % 2 == 0 ? 1 : -1);
        double[] matrix = new double[Size * Size];
        for (int i = 0; i < Size; i++)
        {
            for (int j = 0; j < Size; j++)
            {
                double gap = double.SinPi(0.5 * (i + j) / (Size - 1)) * double.SinPi(0.5 * (i - j) / (Size - 1));
                double entry = i == j ? 0 : Weight(j) / Weight(i) / gap;
                matrix[(i * Size) + j] += entry;
                matrix[(i * Size) + i] -= entry;
            }
        }

        return matrix;
    }

    private Complex Dot(int row, ReadOnlySpan<Complex> values, int first, int end)
    {
        Complex sum = 0;
        for (int j = first; j < end; j++)
        {
            sum += _matrix[(row * Size) + j] * values[j];
        }

        return sum;
    }

    /// <summary>One step of Gauss's elimination, with the largest pivot of its column.</summary>
    private void Eliminate(int k)
    {
        static double Bound(Complex z) => Math.Abs(z.Real) + Math.Abs(z.Imaginary);
        int best = k;
        for (int i = k + 1; i < Size; i++)
        {
            best = Bound(_matrix[(i * Size) + k]) > Bound(_matrix[(best * Size) + k]) ? i : best;
        }

        _pivots[k] = best;
        Span<Complex> pivot = _matrix.AsSpan(k * Size, Size), other = _matrix.AsSpan(best * Size, Size);
        for (int j = 0; j < Size && best != k; j++)
        {
            (pivot[j], other[j]) = (other[j], pivot[j]);
        }

        Complex inverse = 1 / pivot[k];
        for (int i = k + 1; i < Size; i++)
        {
            Span<Complex> row = _matrix.AsSpan(i * Size, Size);
            Complex factor = row[k] *= inverse;
            for (int j = k + 1; j < Size; j++)
            {
                row[j] -= factor * pivot[j];
            }
        }
    }
}
