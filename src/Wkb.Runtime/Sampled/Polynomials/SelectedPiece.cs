using Wkb.CompilerServices;

namespace Wkb.Sampled;

/// <summary>
/// The piece of a <see cref="SampledFunction"/> on which a kernel stands. The default has no function.
/// </summary>
internal struct SelectedPiece(SampledFunction? function)
{
    /// <summary>One jet for the imaginary part, and what a polynomial needs.</summary>
    public const int JetWorkSize = 1 + Polynomial.JetWorkSize;

    private int _real;
    private int _imaginary;

    public readonly bool Exists => function is not null;

    public readonly bool IsComplex => function?.Imaginary is not null;

    /// <returns>Whether x lies on another piece than before.</returns>
    public bool Select(double x)
    {
        (int, int) before = (_real, _imaginary);
        _real = function?.Real.Locate(x, _real) ?? 0;
        _imaginary = function?.Imaginary?.Locate(x, _imaginary) ?? 0;
        return (_real, _imaginary) != before;
    }

    /// <summary>f(x) + shift.</summary>
    [MethodImpl(NoInlining)]
    public readonly T Value<T>(T x, double shift = 0)
        where T : unmanaged, IKernelNumber<T>
    {
        T real = PolynomialBounds.Value(function!.Real[_real], x, shift);
        return function.Imaginary is { } part ? Join(real, PolynomialBounds.Value(part[_imaginary], x, 0)) : real;
    }

    /// <summary>f'(x).</summary>
    [MethodImpl(NoInlining)]
    public readonly T Slope<T>(T x)
        where T : unmanaged, IKernelNumber<T>
    {
        T real = function!.Real[_real].Slope(x);
        return function.Imaginary is { } part ? Join(real, part[_imaginary].Slope(x)) : real;
    }

    /// <summary>As <see cref="Polynomial.Jet"/>, with <see cref="JetWorkSize"/> jets of scratch space.</summary>
    public readonly int Jet<T>(T x, T unit, double shift, Span<T> jet, Span<T> work)
        where T : unmanaged, IKernelNumber<T>
    {
        int count = function!.Real[_real].Jet(x, unit, shift, jet, work);
        if (function.Imaginary is not { } part)
        {
            return count;
        }

        Span<T> imaginary = work[..jet.Length];
        int known = part[_imaginary].Jet(x, unit, 0, imaginary, work[jet.Length..]);
        for (int k = 0; k < known; k++)
        {
            jet[k] = Join(k < count ? jet[k] : default, imaginary[k]);
        }

        return Math.Max(count, known);
    }

    private static T Join<T>(T real, T imaginary)
        where T : unmanaged, IKernelNumber<T> => real + (T.FromComplex(0, 1) * imaginary);
}
