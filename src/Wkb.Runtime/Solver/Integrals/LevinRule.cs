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

    /// <summary>The two parts of the upper factor, by rows.</summary>
    private readonly double[] _real = new double[Size * Size], _imaginary = new double[Size * Size];

    /// <summary>The lower factor, by columns.</summary>
    private readonly Complex[] _factors = new Complex[Size * Size];

    private readonly Complex[] _inverses = new Complex[Size];
    private readonly Complex[] _rates = new Complex[Size];
    private readonly int[] _pivots = new int[Size];
    private double _width;
    private bool _isConjugate;

    /// <summary>Factors the system for the square of the wave with that sign, times the weight.</summary>
    public void Prepare(LocalWaves waves, int sign, double width)
    {
        // In a real equation the system of one wave is the conjugate of the other's, whose factors may be at hand.
        bool isConjugate = width == _width && !_isConjugate;
        for (int i = 0; i < Size; i++)
        {
            Complex rate = 2 * (waves.Slope(i, sign) + waves.Dampings[i]);
            isConjugate &= rate == Complex.Conjugate(_rates[i]);
            _rates[i] = rate;
        }

        (_width, _isConjugate) = (width, isConjugate);
        if (isConjugate)
        {
            return;
        }

        s_derivative.CopyTo(_real, 0);
        Array.Clear(_imaginary);
        for (int i = 0; i < Size; i++)
        {
            _real[(i * Size) + i] += width * _rates[i].Real;
            _imaginary[(i * Size) + i] = width * _rates[i].Imaginary;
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
        ConjugateIfNeeded(values);
        for (int k = 0; k < Size; k++)
        {
            (values[k], values[_pivots[k]]) = (values[_pivots[k]], values[k]);
            for (int i = k + 1; i < Size; i++)
            {
                values[i] -= _factors[(k * Size) + i] * values[k];
            }
        }

        for (int i = Size - 1; i >= 0; i--)
        {
            Complex sum = _width * values[i];
            for (int j = i + 1; j < Size; j++)
            {
                sum -= At(i, j) * values[j];
            }

            values[i] = sum * _inverses[i];
        }

        ConjugateIfNeeded(values);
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

    private Complex At(int row, int column) => new(_real[(row * Size) + column], _imaginary[(row * Size) + column]);

    /// <summary>One step of Gauss's elimination, with the largest pivot of its column.</summary>
    private void Eliminate(int k)
    {
        (int best, double largest) = (k, 0);
        for (int i = k; i < Size; i++)
        {
            double size = Math.Abs(_real[(i * Size) + k]) + Math.Abs(_imaginary[(i * Size) + k]);
            if (size > largest)
            {
                (best, largest) = (i, size);
            }
        }

        _pivots[k] = best;
        Complex inverse = _inverses[k] = 1 / At(best, k);
        Span<Complex> factors = _factors.AsSpan(k * Size, Size);
        for (int i = k + 1; i < Size; i++)
        {
            factors[i] = At(i == best ? k : i, k) * inverse;
        }

        // What a vector holds left of the pivot is not read again.
        for (int j = k - (k % Vector<double>.Count); j < Size; j += Vector<double>.Count)
        {
            ref double real = ref _real[j];
            ref double imaginary = ref _imaginary[j];
            (nuint top, nuint pivot) = ((nuint)(k * Size), (nuint)(best * Size));
            Vector<double> x = Vector.LoadUnsafe(ref real, pivot), y = Vector.LoadUnsafe(ref imaginary, pivot);
            Vector.LoadUnsafe(ref real, top).StoreUnsafe(ref real, pivot);
            Vector.LoadUnsafe(ref imaginary, top).StoreUnsafe(ref imaginary, pivot);
            x.StoreUnsafe(ref real, top);
            y.StoreUnsafe(ref imaginary, top);
            foreach (Complex factor in factors[(k + 1)..])
            {
                top += Size;
                Vector<double> a = new(factor.Real), b = new(factor.Imaginary);
                (Vector.LoadUnsafe(ref real, top) - (a * x) + (b * y)).StoreUnsafe(ref real, top);
                (Vector.LoadUnsafe(ref imaginary, top) - (a * y) - (b * x)).StoreUnsafe(ref imaginary, top);
            }
        }
    }

    private void ConjugateIfNeeded(Span<Complex> values)
    {
        for (int j = 0; j < Size && _isConjugate; j++)
        {
            values[j] = Complex.Conjugate(values[j]);
        }
    }
}
