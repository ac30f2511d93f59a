using System.Numerics;
using System.Runtime.InteropServices;

namespace Wkb.Sampled;

/// <summary>
/// The polynomials that are orthonormal on some rows, each weighed by 1 over its noise, one degree at a time. They obey
/// β_(k+1)·p_(k+1) = (t − α_k)·p_k − β_k·p_(k−1) (Stieltjes; Forsythe), so a fit needs no matrix.
/// </summary>
/// <param name="capacity">The most rows.</param>
internal sealed class OrthogonalPolynomials(int capacity)
{
    /// <summary>So many gaps between rows are watched: in each stretch the widest.</summary>
    private const int Probes = 128;

    /// <summary>
    /// In the middle of a gap the fit's variance, Σ p_k², may be this many times that of a row. Where the degree is too
    /// high for the spacing, it soon exceeds any bound.
    /// </summary>
    private const double MostVariance = 4;

    // Each holds the rows, then zeros up to a whole vector, and then the probes.
    private readonly double[] _ts = Room(capacity), _residuals = Room(capacity);
    private double[] _current = Room(capacity), _before = Room(capacity);

    private readonly double[] _variances = new double[Probes];

    /// <summary>The same two polynomials in powers of t, without their weights.</summary>
    private double[] _powers = new double[Polynomial.MaxLength], _powersBefore = new double[Polynomial.MaxLength];

    private double _beta, _unit;
    private int _padded, _probes;

    /// <summary>How many rows there are.</summary>
    public int Count { get; private set; }

    /// <summary>Whether the rows pin down the present degree between them too.</summary>
    public bool IsStable { get; private set; }

    /// <summary>Starts at degree 0, on what a polynomial leaves of every so many rows.</summary>
    public void Begin(Rows rows, int stride, Polynomial known)
    {
        Count = ((rows.Length - 1) / stride) + 1;
        _padded = (Count + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        _unit = rows.Noise[0];
        for (int row = 0; row < rows.Length; row += stride)
        {
            _unit = double.MinNative(_unit, rows.Noise[row]);
        }

        for (int i = 0; i < Count; i++)
        {
            double x = rows.Xs[i * stride], weight = 1 / rows.Noise[i * stride];
            _ts[i] = (x - known.Origin) * known.Scale;
            _current[i] = _unit * weight;
            _residuals[i] = (rows.Values[i * stride] - known.At(x)) * weight;
        }

        _ts.AsSpan(Count.._padded).Clear();
        _current.AsSpan(Count.._padded).Clear();
        _residuals.AsSpan(Count.._padded).Clear();
        PlaceProbes(stride == 1 ? Math.Min(Probes, Count - 1) : 0);
        _before.AsSpan(0, _padded + _probes).Clear();
        Array.Clear(_powers);
        Array.Clear(_powersBefore);
        _powers[0] = _unit;
        Normalise(Math.Sqrt(Dot(_current, _current)));
        _beta = 0;
    }

    /// <summary>The coefficient of the present polynomial, in units of the noise. It is taken from the rows.</summary>
    public double Project()
    {
        double coefficient = Dot(_residuals, _current);
        Span<Vector<double>> residuals = Vectors(_residuals), current = Vectors(_current);
        for (int i = 0; i < residuals.Length; i++)
        {
            residuals[i] -= coefficient * current[i];
        }

        return coefficient;
    }

    /// <summary>Adds a multiple of the present polynomial.</summary>
    public void AddTo(Span<double> powers, double coefficient)
    {
        for (int j = 0; j < powers.Length; j++)
        {
            powers[j] += coefficient * _powers[j];
        }
    }

    /// <summary>Goes on to the next degree.</summary>
    public void Advance()
    {
        Span<Vector<double>> ts = Vectors(_ts), current = Vectors(_current), next = Vectors(_before);
        Vector<double> moment = default, square = default;
        for (int i = 0; i < ts.Length; i++)
        {
            moment += ts[i] * current[i] * current[i];
        }

        double alpha = Vector.Sum(moment);
        for (int i = 0; i < ts.Length; i++)
        {
            next[i] = ((ts[i] - Vector.Create(alpha)) * current[i]) - (_beta * next[i]);
            square += next[i] * next[i];
        }

        for (int i = _padded; i < _padded + _probes; i++)
        {
            _before[i] = ((_ts[i] - alpha) * _current[i]) - (_beta * _before[i]);
        }

        for (int j = 0; j < _powers.Length; j++)
        {
            _powersBefore[j] = (j > 0 ? _powers[j - 1] : 0) - (alpha * _powers[j]) - (_beta * _powersBefore[j]);
        }

        (_current, _before) = (_before, _current);
        (_powers, _powersBefore) = (_powersBefore, _powers);
        _beta = Math.Sqrt(Vector.Sum(square));
        Normalise(_beta);
    }

    private static double[] Room(int rows) => new double[rows + Vector<double>.Count + Probes];

    private Span<Vector<double>> Vectors(double[] numbers) =>
        MemoryMarshal.Cast<double, Vector<double>>(numbers.AsSpan(0, _padded));

    private double Dot(double[] first, double[] second)
    {
        Span<Vector<double>> a = Vectors(first), b = Vectors(second);
        Vector<double> sum = default;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return Vector.Sum(sum);
    }

    private void PlaceProbes(int count)
    {
        _probes = count;
        Array.Clear(_variances);
        for (int probe = 0, gap = 0; probe < count; probe++)
        {
            int widest = gap;
            for (int end = (int)((probe + 1L) * (Count - 1) / count); gap < end; gap++)
            {
                widest = _ts[gap + 1] - _ts[gap] > _ts[widest + 1] - _ts[widest] ? gap : widest;
            }

            _ts[_padded + probe] = 0.5 * (_ts[widest] + _ts[widest + 1]);
            _current[_padded + probe] = Math.Min(_current[widest], _current[widest + 1]);
        }
    }

    private void Normalise(double norm)
    {
        double factor = 1 / norm;
        foreach (ref Vector<double> numbers in Vectors(_current))
        {
            numbers *= factor;
        }

        foreach (ref double power in _powers.AsSpan())
        {
            power *= factor;
        }

        IsStable = double.IsFinite(factor);
        for (int probe = 0; probe < _probes; probe++)
        {
            double value = _current[_padded + probe] *= factor;
            _variances[probe] += value * value;
            IsStable &= _variances[probe] <= MostVariance;
        }
    }
}
