using Wkb.CompilerServices;

namespace Wkb.Sampled;

/// <summary>
/// The piece of a <see cref="SampledFunction"/> on which a kernel stands, and of its first derivatives. The default has
/// no function.
/// </summary>
internal struct SelectedPiece
{
    /// <summary>One jet for the imaginary part, and what a polynomial needs.</summary>
    public const int JetWorkSize = 1 + Polynomial.JetWorkSize;

    private readonly SampledFunction? _function, _slope, _bend;
    private int _real;
    private int _imaginary;

    /// <param name="function">The function, or null.</param>
    /// <param name="derivatives">How many of its derivatives will be asked for: at most two.</param>
    public SelectedPiece(SampledFunction? function, int derivatives = 0)
    {
        _function = function;
        _slope = derivatives > 0 ? function?.Differentiate() : null;
        _bend = derivatives > 1 ? _slope?.Differentiate() : null;
    }

    public readonly bool Exists => _function is not null;

    public readonly bool HasSlope => _slope is not null;

    public readonly bool IsComplex => _function?.Imaginary is not null;

    /// <summary>1 over the half-width of the piece, or 0 if there is no function.</summary>
    public readonly double Scale => _function is null ? 0
        : Math.Max(_function.Real[_real].Scale, _function.Imaginary is { } part ? part[_imaginary].Scale : 0);

    /// <returns>Whether x lies on another piece than before.</returns>
    public bool Select(double x)
    {
        (int, int) before = (_real, _imaginary);
        _real = _function?.Real.Locate(x, _real) ?? 0;
        _imaginary = _function?.Imaginary?.Locate(x, _imaginary) ?? 0;
        return (_real, _imaginary) != before;
    }

    /// <summary>f(x) + shift.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly T Value<T>(in T x, double shift = 0)
        where T : unmanaged, IKernelNumber<T> => ValueOf(_function!, x, shift);

    /// <summary>f'(x).</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly T Slope<T>(in T x)
        where T : unmanaged, IKernelNumber<T> => ValueOf(_slope!, x, 0);

    /// <summary>f''(x).</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly T Bend<T>(in T x)
        where T : unmanaged, IKernelNumber<T> => ValueOf(_bend!, x, 0);

    /// <summary>As <see cref="Polynomial.Jet"/>, with <see cref="JetWorkSize"/> jets of scratch space.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly int Jet<T>(in T x, in T unit, double shift, Span<T> jet, Span<T> work)
        where T : unmanaged, IKernelNumber<T>
    {
        int count = _function!.Real[_real].Jet(x, unit, shift, jet, work);
        return _function.Imaginary is null ? count : AddImaginaryJet(x, unit, jet, count, work);
    }

    [MethodImpl(NoInlining)]
    private static T Join<T>(in T real, in T imaginary)
        where T : unmanaged, IKernelNumber<T> => real + (T.FromComplex(0, 1) * imaginary);

    [MethodImpl(NoInlining)]
    private static T ValueOf<T>(PiecewisePolynomial part, int piece, in T x, double shift)
        where T : unmanaged, IKernelNumber<T> => PolynomialBounds.Value(part[piece], x, shift);

    [MethodImpl(AggressiveInlining)]
    private readonly T ValueOf<T>(SampledFunction function, in T x, double shift)
        where T : unmanaged, IKernelNumber<T> => function.Imaginary is { } part
        ? Join(ValueOf(function.Real, _real, x, shift), ValueOf(part, _imaginary, x, 0))
        : ValueOf(function.Real, _real, x, shift);

    [MethodImpl(NoInlining)]
    private readonly int AddImaginaryJet<T>(in T x, in T unit, Span<T> jet, int count, Span<T> work)
        where T : unmanaged, IKernelNumber<T>
    {
        Span<T> imaginary = work[..jet.Length];
        int known = _function!.Imaginary![_imaginary].Jet(x, unit, 0, imaginary, work[jet.Length..]);
        for (int k = 0; k < known; k++)
        {
            jet[k] = Join(k < count ? jet[k] : default, imaginary[k]);
        }

        return Math.Max(count, known);
    }
}
