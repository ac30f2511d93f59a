namespace Wkb.Sampled;

/// <summary>
/// Polynomials side by side, each in powers of its own t = (x − origin)·scale with |t| ≤ 1. A piece holds its lower
/// bound, and the last piece its upper bound too. It is filled from the left, and never changed once it is shared.
/// </summary>
internal sealed class PiecewisePolynomial
{
    /// <summary>The origin and the scale, which stand before each piece's coefficients.</summary>
    public const int HeadSize = 2;

    private double[] _bounds;
    private int[] _starts;
    private double[] _data;

    /// <param name="from">The lower end.</param>
    /// <param name="pieces">How many pieces to make room for.</param>
    /// <param name="length">How many coefficients each is expected to have.</param>
    public PiecewisePolynomial(double from, int pieces, int length)
    {
        (_bounds, _starts, _data) =
            (new double[pieces + 1], new int[pieces + 1], new double[checked(pieces * (HeadSize + length))]);
        _bounds[0] = from;
    }

    public int Count { get; private set; }

    public double From => _bounds[0];

    public double To => _bounds[Count];

    public SampledRange Range => new(From, To);

    public bool IsZero => All(piece => piece.Powers is [0]);

    public bool IsConstantOnEachPiece => All(piece => piece.Powers.Length == 1);

    /// <summary>The ends of the pieces, rising.</summary>
    public ReadOnlySpan<double> Bounds => _bounds.AsSpan(0, Count + 1);

    public Polynomial this[int index]
    {
        [MethodImpl(AggressiveInlining)]
        get
        {
            int start = _starts[index];
            return new(
                _data[start], _data[start + 1], _data.AsSpan(start + HeadSize, _starts[index + 1] - start - HeadSize));
        }
    }

    /// <summary>Appends a piece that reaches from <see cref="To"/> to a new end.</summary>
    public void Add(double end, Polynomial piece)
    {
        ReadOnlySpan<double> powers = piece.Powers[..(Math.Max(piece.Powers.LastIndexOfAnyExcept(0), 0) + 1)];
        int start = _starts[Count], next = start + HeadSize + powers.Length;
        if (Count + 1 == _bounds.Length)
        {
            Array.Resize(ref _bounds, 2 * _bounds.Length);
            Array.Resize(ref _starts, _bounds.Length);
        }

        if (next > _data.Length)
        {
            Array.Resize(ref _data, 2 * next);
        }

        (_data[start], _data[start + 1]) = (piece.Origin, piece.Scale);
        powers.CopyTo(_data.AsSpan(start + HeadSize));
        Count++;
        (_bounds[Count], _starts[Count]) = (end, next);
    }

    /// <summary>Drops what lies above x.</summary>
    public void Truncate(double x)
    {
        while (Count > 0 && _bounds[Count - 1] >= x)
        {
            Count--;
        }

        _bounds[Count] = Math.Min(_bounds[Count], x);
    }

    /// <summary>Adds a constant to one piece.</summary>
    public void Raise(int index, double amount) => _data[_starts[index] + HeadSize] += amount;

    /// <summary>Changes the sign of every piece.</summary>
    public PiecewisePolynomial Negate()
    {
        for (int index = 0; index < Count; index++)
        {
            foreach (ref double power in _data.AsSpan((_starts[index] + HeadSize).._starts[index + 1]))
            {
                power = -power;
            }
        }

        return this;
    }

    /// <summary>
    /// The piece that holds x, or the nearest. It takes constant time if that is the guess or next to it.
    /// </summary>
    public int Locate(double x, int guess = 0)
    {
        int near = x < _bounds[guess] ? guess - 1 : x < _bounds[guess + 1] ? guess : guess + 1;
        if ((uint)near < (uint)Count && x >= _bounds[near] && x < _bounds[near + 1])
        {
            return near;
        }

        int found = Bounds.BinarySearch(x);
        return Math.Clamp(found >= 0 ? found : ~found - 1, 0, Count - 1);
    }

    /// <summary>The bounds strictly between low and high.</summary>
    public ReadOnlySpan<double> BreaksBetween(double low, double high)
    {
        int first = Locate(low), last = Locate(high, first);
        return _bounds.AsSpan(first + 1, last > first && _bounds[last] == high ? last - first - 1 : last - first);
    }

    private bool All(Func<Polynomial, bool> test)
    {
        for (int index = 0; index < Count; index++)
        {
            if (!test(this[index]))
            {
                return false;
            }
        }

        return true;
    }
}
