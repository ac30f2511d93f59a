using Wkb.CompilerServices;

namespace Wkb.Sampled;

/// <summary>The piece of a <see cref="SampledFunction"/> on which a kernel stands. There may be no function.</summary>
internal struct SelectedPiece(SampledFunction? function)
{
    /// <summary>One jet for the imaginary part, and what a polynomial needs.</summary>
    public const int JetWorkSize = 1 + Polynomial.JetWorkSize;

    private readonly PiecewisePolynomial? _realPart = function?.Real, _imaginaryPart = function?.Imaginary;
    private int _real;
    private int _imaginary;

    public readonly bool Exists => _realPart is not null;

    public readonly bool IsComplex => _imaginaryPart is not null;

    /// <summary>1 over the half-width of the piece, or 0 if there is no function.</summary>
    public readonly double Scale
    {
        [MethodImpl(NoInlining)]
        get => !Exists ? 0 : IsComplex ? Math.Max(Real.Scale, Imaginary.Scale) : Real.Scale;
    }

    private readonly Polynomial Real
    {
        [MethodImpl(AggressiveInlining)]
        get => _realPart![_real];
    }

    private readonly Polynomial Imaginary => _imaginaryPart![_imaginary];

    /// <returns>Whether x lies on another piece than before.</returns>
    [MethodImpl(AggressiveInlining)]
    public bool Select(double x)
    {
        (int, int) before = (_real, _imaginary);
        _real = _realPart?.Locate(x, _real) ?? 0;
        _imaginary = _imaginaryPart?.Locate(x, _imaginary) ?? 0;
        return (_real, _imaginary) != before;
    }

    /// <summary>f(x) + shift.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly T Value<T>(in T x, double shift = 0)
        where T : unmanaged, IKernelNumber<T> =>
        IsComplex ? ComplexValue(x, shift) : PolynomialBounds.Value(Real, x, shift);

    /// <summary>See <see cref="PolynomialBounds.Derivatives"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void Derivatives<T>(in T x, bool withBend, out T value, out T slope, out T halfBend)
        where T : unmanaged, IKernelNumber<T>
    {
        PolynomialBounds.Derivatives(Real, x, withBend, out value, out slope, out halfBend);
        if (IsComplex)
        {
            (value, slope, halfBend) = WithImaginary(x, withBend, value, slope, halfBend);
        }
    }

    /// <summary>The first Taylor coefficients in s of f(x + unit·s) + shift.</summary>
    [MethodImpl(NoInlining)]
    public readonly void Head<T>(in T x, double unit, double shift, out JetHead<T> head)
        where T : unmanaged, IKernelNumber<T>
    {
        if (IsComplex)
        {
            ComplexHead(x, unit, shift, out head);
            return;
        }

        Polynomial real = Real;
        real.Head(x, shift).Scale(T.From(1), T.From(unit) * T.From(real.Scale), out head);
    }

    /// <summary>As <see cref="Polynomial.Jet"/>, with <see cref="JetWorkSize"/> jets of scratch space.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly int Jet<T>(in T x, in T unit, double shift, Span<T> jet, Span<T> work)
        where T : unmanaged, IKernelNumber<T>
    {
        int count = Real.Jet(x, unit, shift, jet, work);
        return IsComplex ? AddImaginaryJet(x, unit, jet, count, work) : count;
    }

    private static T Join<T>(in T real, in T imaginary)
        where T : unmanaged, IKernelNumber<T> => real + (T.FromComplex(0, 1) * imaginary);

    [MethodImpl(NoInlining)]
    private readonly T ComplexValue<T>(T x, double shift)
        where T : unmanaged, IKernelNumber<T> =>
        Join(PolynomialBounds.Value(Real, x, shift), PolynomialBounds.Value(Imaginary, x, 0));

    [MethodImpl(NoInlining)]
    private readonly (T, T, T) WithImaginary<T>(T x, bool withBend, T value, T slope, T halfBend)
        where T : unmanaged, IKernelNumber<T>
    {
        PolynomialBounds.Derivatives(Imaginary, x, withBend, out T other, out T otherSlope, out T otherBend);
        return (Join(value, other), Join(slope, otherSlope), Join(halfBend, otherBend));
    }

    [MethodImpl(NoInlining)]
    private readonly void ComplexHead<T>(in T x, double unit, double shift, out JetHead<T> head)
        where T : unmanaged, IKernelNumber<T>
    {
        const int Count = JetHead<T>.Count;
        Span<T> jet = stackalloc T[(1 + JetWorkSize) * Count];
        jet[Jet(x, T.From(unit), shift, jet[..Count], jet[Count..])..Count].Clear();
        head = JetHead<T>.Of(jet);
    }

    [MethodImpl(NoInlining)]
    private readonly int AddImaginaryJet<T>(in T x, in T unit, Span<T> jet, int count, Span<T> work)
        where T : unmanaged, IKernelNumber<T>
    {
        Span<T> imaginary = work[..jet.Length];
        int known = Imaginary.Jet(x, unit, 0, imaginary, work[jet.Length..]);
        for (int k = 0; k < known; k++)
        {
            jet[k] = Join(k < count ? jet[k] : default, imaginary[k]);
        }

        return Math.Max(count, known);
    }
}
