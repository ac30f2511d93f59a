using Wkb.CompilerServices;

namespace Wkb.Arithmetic;

/// <summary>
/// A computed value with a first-order bound on its rounding error, in units of <see cref="Lanes.Roundoff"/>.
/// It tells how many digits a formula loses by cancellation, which no fixed factor could.
/// </summary>
/// <remarks>
/// Where a slope vanishes, as for x² or cos x at 0, the second order is kept. It is all that shows an argument which
/// has cancelled to 0.
/// </remarks>
internal readonly struct Rounded<T, TLanes>(T value, TLanes error) : IKernelNumber<Rounded<T, TLanes>>
    where T : unmanaged, IField<T, TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    public readonly T Value = value;
    public readonly TLanes Error = error;

    [MethodImpl(AggressiveInlining)]
    public static Rounded<T, TLanes> operator +(Rounded<T, TLanes> x, Rounded<T, TLanes> y) =>
        Operation(x.Value + y.Value, x.Error + y.Error);

    [MethodImpl(AggressiveInlining)]
    public static Rounded<T, TLanes> operator -(Rounded<T, TLanes> x, Rounded<T, TLanes> y) =>
        Operation(x.Value - y.Value, x.Error + y.Error);

    [MethodImpl(AggressiveInlining)]
    public static Rounded<T, TLanes> operator -(Rounded<T, TLanes> x) => new(-x.Value, x.Error);

    [MethodImpl(AggressiveInlining)]
    public static Rounded<T, TLanes> operator *(Rounded<T, TLanes> x, Rounded<T, TLanes> y) =>
        Operation(
            x.Value * y.Value,
            TLanes.MultiplyAdd(
                TLanes.MultiplyAdd(x.Error, TLanes.From(Lanes.Roundoff), T.Abs(x.Value)),
                y.Error,
                T.Abs(y.Value) * x.Error));

    [MethodImpl(AggressiveInlining)]
    public static Rounded<T, TLanes> operator /(Rounded<T, TLanes> x, Rounded<T, TLanes> y)
    {
        T quotient = x.Value / y.Value;
        TLanes size = T.Abs(y.Value), inherited = TLanes.MultiplyAdd(T.Abs(quotient), y.Error, x.Error) / size;
        return Operation(quotient, TLanes.IfLess(size, TLanes.From(double.PositiveInfinity), inherited, default));
    }

    [MethodImpl(AggressiveInlining)]
    public static Rounded<T, TLanes> From(double value) => new(T.From(value), default);

    [MethodImpl(AggressiveInlining)]
    public static Rounded<T, TLanes> From(double high, double low) =>
        new(T.From(high), TLanes.From(Math.Abs(low) * (1 / Lanes.Roundoff)));

    public static Rounded<T, TLanes> FromComplex(double real, double imaginary) =>
        new(T.FromComplex(real, imaginary), default);

    [MethodImpl(AggressiveInlining)]
    public static Rounded<T, TLanes> MultiplyAdd(Rounded<T, TLanes> x, Rounded<T, TLanes> y, Rounded<T, TLanes> z) =>
        (x * y) + z;

    [MethodImpl(AggressiveInlining)]
    public static Rounded<T, TLanes> Sqrt(Rounded<T, TLanes> x)
    {
        T root = T.Sqrt(x.Value);
        return Operation(root, Steep(x.Error, T.Abs(root + root), 2));
    }

    [MethodImpl(NoInlining)]
    public static Rounded<T, TLanes> Cbrt(Rounded<T, TLanes> x)
    {
        T root = T.Cbrt(x.Value);
        return Function(root, Steep(x.Error, TLanes.From(3) * T.Abs(root * root), 3));
    }

    [MethodImpl(AggressiveInlining)]
    public static Rounded<T, TLanes> Exp(Rounded<T, TLanes> x)
    {
        T value = T.Exp(x.Value);
        if (T.IsComplex)
        {
            return Function(value, T.Abs(value) * x.Error);
        }

        // Where it rounds to 1 it is off by no more than x, which tells in 1 − exp(−x⁶) near 0.
        TLanes own = TLanes.Min(TLanes.From(2), T.Abs(x.Value) * TLanes.From(2 / Lanes.Roundoff));
        return new(value, T.Abs(value) * (x.Error + own));
    }

    [MethodImpl(AggressiveInlining)]
    public static Rounded<T, TLanes> Log(Rounded<T, TLanes> x) =>
        Function(T.Log(x.Value), (x.Error / T.Abs(x.Value)) + TLanes.From(T.IsComplex ? 2 : 0));

    [MethodImpl(NoInlining)]
    public static Rounded<T, TLanes> ExpMinusOne(Rounded<T, TLanes> x) =>
        Composite(T.ExpMinusOne(x.Value), T.Abs(T.Exp(x.Value)) * x.Error);

    [MethodImpl(NoInlining)]
    public static Rounded<T, TLanes> LogOnePlus(Rounded<T, TLanes> x) =>
        Composite(T.LogOnePlus(x.Value), x.Error / T.Abs(T.From(1) + x.Value));

    [MethodImpl(NoInlining)]
    public static Rounded<T, TLanes> Softplus(Rounded<T, TLanes> x) =>
        Composite(T.Softplus(x.Value), T.Abs(T.Logistic(x.Value)) * x.Error);

    [MethodImpl(NoInlining)]
    public static Rounded<T, TLanes> Asinh(Rounded<T, TLanes> x) =>
        Composite(T.Asinh(x.Value), Steep(x.Error, TLanes.Sqrt(T.Abs(T.AddSquare(T.From(1), x.Value))), 2));

    public static Rounded<T, TLanes> Erf(Rounded<T, TLanes> x) => OfErrorFunction(T.Erf(x.Value), x);

    public static Rounded<T, TLanes> Erfc(Rounded<T, TLanes> x) => OfErrorFunction(T.Erfc(x.Value), x);

    [MethodImpl(NoInlining)]
    public static Rounded<T, TLanes> Pow(Rounded<T, TLanes> x, Rounded<T, TLanes> y)
    {
        T value = T.Pow(x.Value, y.Value);
        TLanes size = T.Abs(x.Value);
        TLanes relative = T.Abs(y.Value) * ((x.Error / size) + TLanes.From(T.IsComplex ? 6 : 0.5));
        relative += (TLanes.Abs(TLanes.Log(size)) + TLanes.From(T.IsComplex ? 3 : 0))
            * (y.Error + TLanes.Abs(T.Imaginary(y.Value)));
        return Function(value, TLanes.IfLess(default, size, relative * T.Abs(value), default));
    }

    [MethodImpl(AggressiveInlining)]
    public static void SinCos(Rounded<T, TLanes> x, out Rounded<T, TLanes> sin, out Rounded<T, TLanes> cos)
    {
        T.SinCos(x.Value, out T s, out T c);
        TLanes lost =
            TLanes.IfLess(T.Abs(x.Value), TLanes.From(Circular.LargestAngle), default, TLanes.From(2 / Lanes.Roundoff));
        lost = TLanes.MultiplyAdd(x.Error * TLanes.From(Lanes.Roundoff), x.Error, lost);
        sin = Function(s, TLanes.MultiplyAdd(T.Abs(c), x.Error, lost));
        cos = Function(c, TLanes.MultiplyAdd(T.Abs(s), x.Error, lost));
    }

    [MethodImpl(NoInlining)]
    public static void SinhCosh(Rounded<T, TLanes> x, out Rounded<T, TLanes> sinh, out Rounded<T, TLanes> cosh)
    {
        T.SinhCosh(x.Value, out T s, out T c);
        sinh = Composite(s, T.Abs(c) * x.Error);
        cosh = Composite(c, TLanes.MultiplyAdd(x.Error, TLanes.From(Lanes.Roundoff), T.Abs(s)) * x.Error);
    }

    [MethodImpl(NoInlining)]
    public static Rounded<T, TLanes> Asin(Rounded<T, TLanes> x) => Composite(T.Asin(x.Value), ArcError(x));

    [MethodImpl(NoInlining)]
    public static Rounded<T, TLanes> Acos(Rounded<T, TLanes> x) => Composite(T.Acos(x.Value), ArcError(x));

    [MethodImpl(NoInlining)]
    public static Rounded<T, TLanes> Atan(Rounded<T, TLanes> x) =>
        Function(T.Atan(x.Value), x.Error / T.Abs(T.MultiplyAdd(x.Value, x.Value, T.From(1))));

    [MethodImpl(AggressiveInlining)]
    public static Rounded<T, TLanes> Tanh(Rounded<T, TLanes> x)
    {
        T value = T.Tanh(x.Value);
        return Composite(value, T.Abs(T.From(1) - (value * value)) * x.Error);
    }

    [MethodImpl(AggressiveInlining)]
    public static Rounded<T, TLanes> Sech(Rounded<T, TLanes> x)
    {
        T value = T.Sech(x.Value);
        TLanes rate = TLanes.Sqrt(T.Abs(T.From(1) - (value * value)));
        return Composite(
            value, T.Abs(value) * TLanes.MultiplyAdd(x.Error, TLanes.From(Lanes.Roundoff), rate) * x.Error);
    }

    [MethodImpl(AggressiveInlining)]
    public static Rounded<T, TLanes> Logistic(Rounded<T, TLanes> x)
    {
        T value = T.Logistic(x.Value);
        return Composite(value, T.Abs(value * (T.From(1) - value)) * x.Error);
    }

    /// <summary>A result that is rounded once; a complex one, about twice.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Rounded<T, TLanes> Operation(T value, TLanes inherited) =>
        T.IsComplex ? WithRoundings(2, value, inherited) : new(value, inherited + T.Abs(value));

    /// <summary>A function from one polynomial, good to one unit in the last place.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Rounded<T, TLanes> Function(T value, TLanes inherited) =>
        WithRoundings(T.IsComplex ? 5 : 2, value, inherited);

    /// <summary>A function made of another and a few operations.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Rounded<T, TLanes> Composite(T value, TLanes inherited) =>
        WithRoundings(T.IsComplex ? 8 : 4, value, inherited);

    [MethodImpl(AggressiveInlining)]
    private static Rounded<T, TLanes> WithRoundings(double count, T value, TLanes inherited) =>
        new(value, TLanes.MultiplyAdd(T.Abs(value), TLanes.From(count), inherited));

    /// <summary>Their own rounding of x² counts as one more of x.</summary>
    [MethodImpl(NoInlining)]
    private static Rounded<T, TLanes> OfErrorFunction(T value, Rounded<T, TLanes> x)
    {
        TLanes size = T.Abs(x.Value), slope = TLanes.From(ErrorFunction.Slope) * TLanes.Exp(-(size * size));
        return WithRoundings(6, value, slope * (x.Error + size));
    }

    private static TLanes ArcError(Rounded<T, TLanes> x) =>
        Steep(x.Error, TLanes.Sqrt(T.Abs(T.From(1) - (x.Value * x.Value))), 2);

    /// <summary>
    /// error/run for a root of that degree. Where its tangent is vertical, the root of the error takes over.
    /// </summary>
    [MethodImpl(NoInlining)]
    private static TLanes Steep(in TLanes error, in TLanes run, int degree)
    {
        TLanes linear = error / run;
        if (Lanes.AllLess(default, run))
        {
            return linear;
        }

        TLanes absolute = error * TLanes.From(2 * Lanes.Roundoff);
        return TLanes.IfLess(
            default,
            run,
            linear,
            (degree == 2 ? TLanes.Sqrt(absolute) : TLanes.Cbrt(absolute)) * TLanes.From(1 / Lanes.Roundoff));
    }
}
