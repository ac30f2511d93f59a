using Wkb.CompilerServices;

namespace Wkb.Arithmetic;

/// <summary>
/// A real or a complex number over the reals <typeparamref name="TReal"/>, so that one algorithm serves both.
/// </summary>
internal interface IField<T, TReal> : IKernelNumber<T>
    where T : unmanaged, IField<T, TReal>
    where TReal : unmanaged, IReal<TReal>
{
    static abstract bool IsComplex { get; }

    static abstract TReal Real(T x);

    static abstract TReal Imaginary(T x);

    /// <summary>A real type drops the imaginary part.</summary>
    static abstract T FromParts(TReal real, TReal imaginary);

    static abstract TReal Abs(T x);

    /// <summary>x times a real number.</summary>
    static abstract T Scale(T x, TReal factor);
}
