using System.Runtime.InteropServices;

namespace Wkb.Arithmetic;

/// <summary>
/// Complex numbers over any real type. Functions take their principal values; a cut belongs to its upper side.
/// </summary>
internal readonly struct Complex<T>(T re, T im) : IField<Complex<T>, T>
    where T : unmanaged, IReal<T>
{
    public readonly T Re = re;
    public readonly T Im = im;

    public static bool IsComplex => true;

    [MethodImpl(AggressiveInlining)]
    public static Complex<T> operator +(Complex<T> x, Complex<T> y) => new(x.Re + y.Re, x.Im + y.Im);

    [MethodImpl(AggressiveInlining)]
    public static Complex<T> operator -(Complex<T> x, Complex<T> y) => new(x.Re - y.Re, x.Im - y.Im);

    [MethodImpl(AggressiveInlining)]
    public static Complex<T> operator -(Complex<T> x) => new(-x.Re, -x.Im);

    [MethodImpl(AggressiveInlining)]
    public static Complex<T> operator *(Complex<T> x, Complex<T> y) =>
        new(T.MultiplyAdd(x.Re, y.Re, -(x.Im * y.Im)), T.MultiplyAdd(x.Re, y.Im, x.Im * y.Re));

    [MethodImpl(NoInlining)]
    public static Complex<T> operator /(Complex<T> x, Complex<T> y)
    {
        // Dividing y by its size first keeps |y|² in range.
        T size = T.Abs(y.Re) + T.Abs(y.Im), re = y.Re / size, im = y.Im / size;
        T norm = T.MultiplyAdd(re, y.Re, im * y.Im);
        Complex<T> quotient =
            new(T.MultiplyAdd(x.Re, re, x.Im * im) / norm, T.MultiplyAdd(x.Im, re, -(x.Re * im)) / norm);

        // Of an infinite y the other part may be NaN, since products take 0·∞ there.
        T most = T.From(double.MaxValue), length = T.Abs(y.Re);
        return new(
            T.IfLess(most, length, x.Re * default(T), quotient.Re),
            T.IfLess(most, length, x.Im * default(T), quotient.Im));
    }

    [MethodImpl(AggressiveInlining)]
    public static Complex<T> From(double value) => new(T.From(value), default);

    [MethodImpl(AggressiveInlining)]
    public static Complex<T> From(double high, double low) => new(T.From(high, low), default);

    [MethodImpl(AggressiveInlining)]
    public static Complex<T> FromComplex(double real, double imaginary) => new(T.From(real), T.From(imaginary));

    [MethodImpl(AggressiveInlining)]
    public static Complex<T> FromParts(T real, T imaginary) => new(real, imaginary);

    [MethodImpl(AggressiveInlining)]
    public static T Real(Complex<T> x) => x.Re;

    [MethodImpl(AggressiveInlining)]
    public static T Imaginary(Complex<T> x) => x.Im;

    [MethodImpl(AggressiveInlining)]
    public static Complex<T> Scale(Complex<T> x, T factor) => new(x.Re * factor, x.Im * factor);

    [MethodImpl(AggressiveInlining)]
    public static Complex<T> MultiplyAdd(Complex<T> x, Complex<T> y, Complex<T> z) =>
        new(
            T.MultiplyAdd(x.Re, y.Re, T.MultiplyAdd(-x.Im, y.Im, z.Re)),
            T.MultiplyAdd(x.Re, y.Im, T.MultiplyAdd(x.Im, y.Re, z.Im)));

    [MethodImpl(AggressiveInlining)]
    public static T Abs(Complex<T> x) => Hypot(x.Re, x.Im);

    [MethodImpl(NoInlining)]
    public static Complex<T> Sqrt(Complex<T> x)
    {
        T larger = T.Sqrt(T.From(0.5) * (Abs(x) + T.Abs(x.Re)));
        T smaller = T.IfLess(default, larger, T.Abs(x.Im) / (larger + larger), larger);
        T im = T.IfLess(x.Re, default, larger, smaller);
        return new(T.IfLess(x.Re, default, smaller, larger), T.IfLess(x.Im, default, -im, im));
    }

    /// <summary>
    /// The root that is real for a real x, as in a real formula: odd in x, and cut along the imaginary axis.
    /// </summary>
    public static Complex<T> Cbrt(Complex<T> x)
    {
        T sign = T.IfLess(x.Re, default, T.From(-1), T.From(1));
        return Polar(sign * T.Cbrt(Abs(x)), Angle.Of(sign * x.Re, sign * x.Im) / T.From(3));
    }

    [MethodImpl(NoInlining)]
    public static Complex<T> Exp(Complex<T> x) => Polar(T.Exp(x.Re), x.Im);

    [MethodImpl(NoInlining)]
    public static Complex<T> Log(Complex<T> x) => new(T.Log(Abs(x)), Angle.Of(x.Re, x.Im));

    [MethodImpl(NoInlining)]
    public static Complex<T> ExpMinusOne(Complex<T> x)
    {
        // With cos b = 1 − 2·sin²(b/2).
        T.SinCos(T.From(0.5) * x.Im, out T sin, out T cos);
        T size = T.From(2) * T.Exp(x.Re) * sin;
        return new(T.ExpMinusOne(x.Re) - (size * sin), size * cos);
    }

    [MethodImpl(NoInlining)]
    public static Complex<T> LogOnePlus(Complex<T> x)
    {
        Complex<T> log = Log(From(1) + x);
        T half = T.From(0.5), near = half * T.LogOnePlus(T.AddSquare(x.Re * (T.From(2) + x.Re), x.Im));
        return new(T.IfLess(T.Abs(x.Re) + T.Abs(x.Im), half, near, log.Re), log.Im);
    }

    [MethodImpl(NoInlining)]
    public static Complex<T> Softplus(Complex<T> x)
    {
        Complex<T> log = LogOnePlus(Polar(T.Exp(-T.Abs(x.Re)), T.IfLess(x.Re, default, x.Im, -x.Im)));
        return log + new Complex<T>(T.Max(default, x.Re), T.IfLess(x.Re, default, default, x.Im));
    }

    public static Complex<T> Erf(Complex<T> x) => new Complex<T>(T.Erf(x.Re), default) + ErfRise(x);

    public static Complex<T> Erfc(Complex<T> x) => new Complex<T>(T.Erfc(x.Re), default) - ErfRise(x);

    public static Complex<T> Asinh(Complex<T> x) => -TimesI(Asin(TimesI(x)));

    [MethodImpl(NoInlining)]
    public static Complex<T> Pow(Complex<T> x, Complex<T> y)
    {
        T size = Abs(x), angle = Angle.Of(x.Re, x.Im), log = T.IfLess(default, size, T.Log(size), default);
        return Polar(T.Pow(size, y.Re) * T.Exp(-(y.Im * angle)), T.MultiplyAdd(y.Re, angle, y.Im * log));
    }

    [MethodImpl(NoInlining)]
    public static void SinCos(Complex<T> x, out Complex<T> sin, out Complex<T> cos)
    {
        T.SinCos(x.Re, out T s, out T c);
        T.SinhCosh(x.Im, out T sh, out T ch);
        sin = new(s * ch, c * sh);
        cos = new(c * ch, -(s * sh));
    }

    public static void SinhCosh(Complex<T> x, out Complex<T> sinh, out Complex<T> cosh)
    {
        SinCos(TimesI(x), out sinh, out cosh);
        sinh = -TimesI(sinh);
    }

    public static Complex<T> Tan(Complex<T> x) => -TimesI(Tanh(TimesI(x)));

    [MethodImpl(NoInlining)]
    public static Complex<T> Tanh(Complex<T> x)
    {
        T.SinCos(x.Im, out T sin, out T cos);
        T tanh = T.Tanh(x.Re);
        return new Complex<T>(tanh * cos, sin) / new Complex<T>(cos, tanh * sin);
    }

    [MethodImpl(NoInlining)]
    public static Complex<T> Sech(Complex<T> x)
    {
        T.SinCos(x.Im, out T sin, out T cos);
        return new Complex<T>(T.Sech(x.Re), default) / new Complex<T>(cos, T.Tanh(x.Re) * sin);
    }

    [MethodImpl(NoInlining)]
    public static Complex<T> Logistic(Complex<T> x)
    {
        Complex<T> small = Polar(T.Exp(-T.Abs(x.Re)), T.IfLess(x.Re, default, x.Im, -x.Im));
        return new Complex<T>(T.IfLess(x.Re, default, small.Re, T.From(1)), T.IfLess(x.Re, default, small.Im, default))
            / (From(1) + small);
    }

    // asin and acos take Kahan's forms ("Branch Cuts for Complex Elementary Functions"), which do not cancel.
    public static Complex<T> Asin(Complex<T> x)
    {
        Complex<T> below = Sqrt(From(1) - x), above = Sqrt(From(1) + x);
        return new(Angle.Of((below * above).Re, x.Re), T.Asinh((below.Re * above.Im) - (below.Im * above.Re)));
    }

    public static Complex<T> Acos(Complex<T> x) =>
        new(T.From(2) * Angle.Of(Sqrt(From(1) + x).Re, Sqrt(From(1) - x).Re), -Asin(x).Im);

    public static Complex<T> Atan(Complex<T> x)
    {
        T one = T.From(1), up = T.Abs(x.Im), gap = one - up;
        T im = T.From(0.25) * T.LogOnePlus(T.From(4) * up / T.MultiplyAdd(x.Re, x.Re, gap * gap));
        return new(
            T.From(0.5) * Angle.Of((gap * (one + up)) - (x.Re * x.Re), x.Re + x.Re), T.IfLess(x.Im, default, -im, im));
    }

    [MethodImpl(AggressiveInlining)]
    public static Complex<T> TimesI(Complex<T> x) => new(-x.Im, x.Re);

    /// <summary>It takes the parts by reference, for the reason given at <see cref="ILanes{T}"/>.</summary>
    [MethodImpl(NoInlining)]
    private static T Hypot(in T x, in T y)
    {
        // Powers of two keep the squares in range, and round nothing.
        const double Up = 4.149515568880993e+180, Down = 1 / Up;
        T size = T.Abs(x) + T.Abs(y), small = T.From(1e-120), large = T.From(1e120);
        T scale = T.IfLess(size, small, T.From(Up), T.IfLess(size, large, T.From(1), T.From(Down)));
        T back = T.IfLess(size, small, T.From(Down), T.IfLess(size, large, T.From(1), T.From(Up)));
        T re = x * scale, im = y * scale;
        return T.Sqrt(T.MultiplyAdd(re, re, im * im)) * back;
    }

    /// <summary>
    /// erf z − erf(Re z), lane by lane. A formula gives erf real arguments, so only a complex path needs it.
    /// </summary>
    [MethodImpl(NoInlining)]
    private static Complex<T> ErfRise(Complex<T> z)
    {
        // The parts lie one after the other, and in each the low halves behind the high ones.
        int part = Unsafe.SizeOf<T>() / sizeof(double), count = T.IsExtended ? part / 2 : part;
        Complex<T> rise = default;
        Span<double> from = MemoryMarshal.CreateSpan(ref Unsafe.As<Complex<T>, double>(ref z), 2 * part);
        Span<double> to = MemoryMarshal.CreateSpan(ref Unsafe.As<Complex<T>, double>(ref rise), 2 * part);
        for (int re = 0, im = part; re < count; re++, im++)
        {
            if (from[im] != 0 && T.IsExtended)
            {
                Complex<Wide<Scalar>> wide = ErrorFunction.Rise(new Complex<Wide<Scalar>>(
                    Wide<Scalar>.From(from[re], from[re + count]), Wide<Scalar>.From(from[im], from[im + count])));
                (to[re], to[re + count]) = (wide.Re.High, wide.Re.Low);
                (to[im], to[im + count]) = (wide.Im.High, wide.Im.Low);
            }
            else if (from[im] != 0)
            {
                Complex<Scalar> plain = ErrorFunction.Rise(Complex<Scalar>.FromComplex(from[re], from[im]));
                (to[re], to[im]) = (plain.Re, plain.Im);
            }
        }

        return rise;
    }

    [MethodImpl(NoInlining)]
    private static Complex<T> Polar(T size, T angle)
    {
        T.SinCos(angle, out T sin, out T cos);
        return new(size * cos, size * sin);
    }
}
