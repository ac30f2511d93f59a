using Wkb.CompilerServices;

namespace Wkb.Arithmetic;

/// <summary>
/// Real numbers of any precision, in any number of lanes. A type supplies exp, exp − 1, log, sincos and atan; the other
/// functions follow here, in forms that neither cancel nor overflow.
/// </summary>
internal interface IReal<T> : IField<T, T>
    where T : unmanaged, IReal<T>
{
    static bool IField<T, T>.IsComplex
    {
        [MethodImpl(AggressiveInlining)]
        get => false;
    }

    /// <summary>Lane by lane, x &lt; y ? then : otherwise. A NaN compares false.</summary>
    static abstract T IfLess(T x, T y, T then, T otherwise);

    /// <summary>The nearest integer, ties to even.</summary>
    static abstract T Round(T x);

    /// <summary>Whether it has the digits of double-double.</summary>
    static virtual bool IsExtended => false;

    /// <summary>The larger; or y, on every processor, if either is NaN.</summary>
    [MethodImpl(AggressiveInlining)]
    static virtual T Max(T x, T y) => T.IfLess(y, x, x, y);

    /// <summary>The smaller; or y, on every processor, if either is NaN.</summary>
    [MethodImpl(AggressiveInlining)]
    static virtual T Min(T x, T y) => T.IfLess(x, y, x, y);

    /// <summary>xʸ for x > 0.</summary>
    static virtual T PositivePow(T x, T y) => T.Exp(y * T.Log(x));

    [MethodImpl(AggressiveInlining)]
    static T IField<T, T>.Real(T x) => x;

    [MethodImpl(AggressiveInlining)]
    static T IField<T, T>.Imaginary(T x) => default;

    [MethodImpl(AggressiveInlining)]
    static T IField<T, T>.FromParts(T real, T imaginary) => real;

    [MethodImpl(AggressiveInlining)]
    static T IField<T, T>.Scale(T x, T factor) => x * factor;

    [MethodImpl(NoInlining)]
    static T IKernelNumber<T>.Pow(T x, T y)
    {
        T zero = default, one = T.From(1), nan = T.From(double.NaN), infinity = T.From(double.PositiveInfinity);
        T atZero = T.IfLess(T.Abs(x), one, T.IfLess(zero, y, zero, T.IfLess(y, zero, infinity, nan)), nan);
        T size = T.IfLess(zero, T.Abs(x), T.PositivePow(T.Abs(x), y), atZero), half = y * T.From(0.5);
        T signed = T.IfLess(zero, T.Abs(y - T.Round(y)), nan, T.IfLess(zero, T.Abs(half - T.Round(half)), -size, size));
        return T.IfLess(T.Abs(y), T.From(double.Epsilon), one, T.IfLess(x, zero, signed, size));
    }

    [MethodImpl(NoInlining)]
    static T IKernelNumber<T>.Cbrt(T x)
    {
        // One Newton step removes the error that the logarithm's size brings.
        T size = T.Abs(x), root = T.Exp(T.Log(size) / T.From(3));
        root += ((size / (root * root)) - root) / T.From(3);
        return T.IfLess(
            default, size, T.IfLess(size, T.From(double.PositiveInfinity), T.IfLess(x, default, -root, root), x), x);
    }

    [MethodImpl(NoInlining)]
    static T IKernelNumber<T>.LogOnePlus(T x)
    {
        // Near 0, the rounding of 1 + x is put back.
        T one = T.From(1), sum = one + x, log = T.Log(sum);
        return T.IfLess(T.Abs(x), one, log + ((x - (sum - one)) / sum), log);
    }

    [MethodImpl(NoInlining)]
    static T IKernelNumber<T>.Softplus(T x) => T.Max(default, x) + T.LogOnePlus(T.Exp(-T.Abs(x)));

    [MethodImpl(NoInlining)]
    static T IKernelNumber<T>.Asinh(T x)
    {
        // √(1 + x²) − 1 is |x| times this ratio, which is 1 long before x² overflows.
        T size = T.Abs(x), held = T.Min(T.From(1e100), size);
        T ratio = held / (T.From(1) + T.Sqrt(T.AddSquare(T.From(1), held)));
        T value = T.LogOnePlus(T.MultiplyAdd(size, ratio, size));
        return T.IfLess(x, default, -value, value);
    }

    static T IKernelNumber<T>.Erf(T x) => ErrorFunction.Erf(x);

    static T IKernelNumber<T>.Erfc(T x) => ErrorFunction.Erfc(x);

    [MethodImpl(NoInlining)]
    static T IKernelNumber<T>.Asin(T x) =>
        T.From(2) * T.Atan(x / (T.From(1) + T.Sqrt((T.From(1) - x) * (T.From(1) + x))));

    [MethodImpl(NoInlining)]
    static T IKernelNumber<T>.Acos(T x) => T.From(2) * Angle.Of(T.Sqrt(T.From(1) + x), T.Sqrt(T.From(1) - x));

    [MethodImpl(NoInlining)]
    static void IKernelNumber<T>.SinhCosh(T x, out T sinh, out T cosh)
    {
        T half = T.From(0.5), excess = T.ExpMinusOne(T.Abs(x)), grown = excess + T.From(1), shrunk = T.From(1) / grown;
        T size = half * T.IfLess(excess, T.From(1), T.MultiplyAdd(excess, shrunk, excess), grown - shrunk);

        // Sums of double-doubles do not carry an infinity, so it is passed around them.
        T infinity = T.From(double.PositiveInfinity);
        size = T.IfLess(excess, infinity, size, excess);
        sinh = T.IfLess(x, default, -size, size);
        cosh = T.IfLess(excess, infinity, half * (grown + shrunk), excess);
    }

    [MethodImpl(AggressiveInlining)]
    static T IKernelNumber<T>.Tanh(T x)
    {
        T excess = T.ExpMinusOne(T.From(-2) * T.Min(T.From(400), T.Abs(x))), negative = excess / (excess + T.From(2));
        return T.IfLess(x, default, negative, -negative);
    }

    [MethodImpl(AggressiveInlining)]
    static T IKernelNumber<T>.Sech(T x)
    {
        T small = T.Exp(-T.Abs(x));
        return (small + small) / T.MultiplyAdd(small, small, T.From(1));
    }

    [MethodImpl(AggressiveInlining)]
    static T IKernelNumber<T>.Logistic(T x)
    {
        T small = T.Exp(-T.Abs(x));
        return T.IfLess(x, default, small, T.From(1)) / (T.From(1) + small);
    }
}
