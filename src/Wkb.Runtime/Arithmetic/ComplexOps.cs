using System.Numerics;

namespace Wkb.Arithmetic;

/// <summary>Operations between a complex number and one that is real or complex as the problem is.</summary>
internal static class ComplexOps<T, TReal>
    where T : unmanaged, IField<T, TReal>
    where TReal : unmanaged, IReal<TReal>
{
    [MethodImpl(AggressiveInlining)]
    public static Complex<TReal> Times(T x, Complex<TReal> z) =>
        T.IsComplex ? new Complex<TReal>(T.Real(x), T.Imaginary(x)) * z : Complex<TReal>.Scale(z, T.Real(x));

    /// <summary>x·z + y·w.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Complex<TReal> Combine(T x, Complex<TReal> z, T y, Complex<TReal> w) => T.IsComplex
        ? Times(x, z) + Times(y, w)
        : new(
            TReal.MultiplyAdd(T.Real(x), z.Re, T.Real(y) * w.Re), TReal.MultiplyAdd(T.Real(x), z.Im, T.Real(y) * w.Im));

    [MethodImpl(AggressiveInlining)]
    public static T From(Complex<Scalar> z) => T.FromParts(TReal.From(z.Re.Value), TReal.From(z.Im.Value));

    [MethodImpl(AggressiveInlining)]
    public static T Conjugate(T x) => T.FromParts(T.Real(x), -T.Imaginary(x));

    /// <summary>|x|².</summary>
    [MethodImpl(AggressiveInlining)]
    public static TReal Norm(T x) => T.IsComplex
        ? TReal.MultiplyAdd(T.Real(x), T.Real(x), T.Imaginary(x) * T.Imaginary(x))
        : T.Real(x) * T.Real(x);

    /// <summary>|Re x| + |Im x|, which bounds |x| without a root.</summary>
    [MethodImpl(AggressiveInlining)]
    public static TReal Bound(T x) =>
        T.IsComplex ? TReal.Abs(T.Real(x)) + TReal.Abs(T.Imaginary(x)) : TReal.Abs(T.Real(x));
}

/// <summary>Single complex numbers.</summary>
internal static class ComplexOps
{
    [MethodImpl(AggressiveInlining)]
    public static Complex<Scalar> ToScalar(this Complex z) => new(new(z.Real), new(z.Imaginary));

    [MethodImpl(AggressiveInlining)]
    public static Complex ToComplex(this Complex<Scalar> z) => new(z.Re.Value, z.Im.Value);

    /// <summary>|z|².</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Norm(this Complex<Scalar> z) => (z.Re.Value * z.Re.Value) + (z.Im.Value * z.Im.Value);

    [MethodImpl(AggressiveInlining)]
    public static Complex<Scalar> Times(this Complex<Scalar> z, double factor) => Complex<Scalar>.Scale(z, new(factor));

    /// <summary>One lane of a real or complex vector in memory.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Complex<Scalar> Lane<T, TLanes>(ref T vector, int lane)
        where T : unmanaged, IField<T, TLanes>
        where TLanes : unmanaged, ILanes<TLanes> =>
        new(new(Lanes.At(ref vector, lane)), new(T.IsComplex ? Lanes.At(ref vector, TLanes.Count + lane) : 0));
}
