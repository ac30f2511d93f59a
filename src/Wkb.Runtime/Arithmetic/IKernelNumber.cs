using System.ComponentModel;

namespace Wkb.CompilerServices;

/// <summary>
/// The arithmetic of the formula language. One generated kernel runs on every implementation: vector lanes,
/// double-double, complex numbers, complex balls, and numbers that carry their rounding error.
/// </summary>
/// <typeparam name="T">The number type itself.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IKernelNumber<T>
    where T : unmanaged, IKernelNumber<T>
{
    /// <summary>x + y.</summary>
    static abstract T operator +(T x, T y);

    /// <summary>x − y.</summary>
    static abstract T operator -(T x, T y);

    /// <summary>x·y.</summary>
    static abstract T operator *(T x, T y);

    /// <summary>x/y.</summary>
    static abstract T operator /(T x, T y);

    /// <summary>−x.</summary>
    static abstract T operator -(T x);

    /// <summary>A constant that a double holds exactly.</summary>
    static abstract T From(double value);

    /// <summary>A constant such as 0.1 or π: its nearest double, and what that leaves over.</summary>
    static abstract T From(double high, double low);

    /// <summary>An exact complex constant. Real number types have none.</summary>
    static virtual T FromComplex(double real, double imaginary) =>
        throw new NotSupportedException("A complex formula was given a real number type.");

    /// <summary>x·y + z, fused where the hardware can.</summary>
    static abstract T MultiplyAdd(T x, T y, T z);

    /// <summary>x². Unlike x·x, it tells an interval that the result is not negative.</summary>
    [MethodImpl(AggressiveInlining)]
    static virtual T Square(T x) => x * x;

    /// <summary>sum + x², fused where the hardware can.</summary>
    [MethodImpl(AggressiveInlining)]
    static virtual T AddSquare(T sum, T x) => T.MultiplyAdd(x, x, sum);

    /// <summary>sum − x², fused where the hardware can.</summary>
    [MethodImpl(AggressiveInlining)]
    static virtual T SubtractSquare(T sum, T x) => T.MultiplyAdd(-x, x, sum);

    /// <summary>√x.</summary>
    static abstract T Sqrt(T x);

    /// <summary>∛x, negative for a negative real x.</summary>
    static abstract T Cbrt(T x);

    /// <summary>eˣ.</summary>
    static abstract T Exp(T x);

    /// <summary>ln x.</summary>
    static abstract T Log(T x);

    /// <summary>eˣ − 1. A type that has digits to keep does not cancel near 0.</summary>
    static virtual T ExpMinusOne(T x) => T.Exp(x) - T.From(1);

    /// <summary>ln(1 + x), likewise.</summary>
    static virtual T LogOnePlus(T x) => T.Log(T.From(1) + x);

    /// <summary>ln(1 + eˣ) for a real x. A type that could overflow does not.</summary>
    static virtual T Softplus(T x) => T.LogOnePlus(T.Exp(x));

    /// <summary>xʸ. A real x may be negative only where y is an integer.</summary>
    static abstract T Pow(T x, T y);

    /// <summary>sin x and cos x, for the price of one.</summary>
    static abstract void SinCos(T x, out T sin, out T cos);

    /// <summary>tan x.</summary>
    static virtual T Tan(T x)
    {
        T.SinCos(x, out T sin, out T cos);
        return sin / cos;
    }

    /// <summary>arcsin x.</summary>
    static abstract T Asin(T x);

    /// <summary>arccos x.</summary>
    static abstract T Acos(T x);

    /// <summary>arctan x.</summary>
    static abstract T Atan(T x);

    /// <summary>sinh x and cosh x, for the price of one.</summary>
    static abstract void SinhCosh(T x, out T sinh, out T cosh);

    /// <summary>arsinh x.</summary>
    static abstract T Asinh(T x);

    /// <summary>erf x, for a real x.</summary>
    static abstract T Erf(T x);

    /// <summary>1 − erf x, for a real x.</summary>
    static abstract T Erfc(T x);

    /// <summary>tanh x, which saturates at ±1.</summary>
    static abstract T Tanh(T x);

    /// <summary>1/cosh x, which saturates at 0.</summary>
    static abstract T Sech(T x);

    /// <summary>1/(1 + e⁻ˣ), which saturates at 0 and 1.</summary>
    static abstract T Logistic(T x);
}
