namespace Wkb.Arithmetic;

/// <summary>ln x = n·ln 2 + 2·artanh((m − 1)/(m + 1)) with x = 2ⁿ·m and 1/√2 ≤ m &lt; √2.</summary>
internal static class Logarithm
{
    /// <summary>ln x, and in <paramref name="low"/> most of what its rounding left over.</summary>
    [MethodImpl(NoInlining)]
    public static T Log<T>(in T x, out T low)
        where T : unmanaged, ILanes<T>
    {
        T tiny = T.From(1e-300), one = T.From(1);
        T normal = T.IfLess(x, tiny, x * T.From(Lanes.TwoTo52), x);
        T n = Lanes.Exponent(normal * T.From(0.7071067811865476)) + one;
        T f = Lanes.ScaleByPowerOfTwo(normal, -n) - one;
        n -= T.IfLess(x, tiny, T.From(52), default);

        // The Chebyshev interpolant of (2·artanh(s)/s − 2)/s², whose error is 2.1e-18. Since 2s = f − s·f, the
        // rounding of s touches only the correction to f.
        T s = f / (f + T.From(2)), z = s * s;
        T sum = T.MultiplyAdd(z, T.From(0.13088034850927555), T.From(0.13268638369266825));
        sum = T.MultiplyAdd(sum, z, T.From(0.15386244737621665));
        sum = T.MultiplyAdd(sum, z, T.From(0.18181795547521137));
        sum = T.MultiplyAdd(sum, z, T.From(0.22222222392581045));
        sum = T.MultiplyAdd(sum, z, T.From(0.28571428570799784));
        sum = T.MultiplyAdd(sum, z, T.From(0.40000000000000885));
        sum = T.MultiplyAdd(sum, z, T.From(0.6666666666666666));
        T correction = T.MultiplyAdd(s, T.MultiplyAdd(sum, z, -f), n * T.From(Exponential.Ln2Low));

        T whole = n * T.From(Exponential.Ln2High), head = whole + f, tail = whole - head + f + correction;
        T log = head + tail;
        low = head - log + tail;
        T special = T.IfLess(T.Abs(x), T.From(double.Epsilon), T.From(double.NegativeInfinity), T.Sqrt(x));
        return T.IfLess(default, x, T.IfLess(x, T.From(double.PositiveInfinity), log, x), special);
    }

    /// <summary>xʸ for x > 0. The exponent y·ln x is kept to more than double, or its size would cost digits.</summary>
    [MethodImpl(NoInlining)]
    public static T Pow<T>(in T x, in T y)
        where T : unmanaged, ILanes<T>
    {
        T log = Log(x, out T low), exponent = y * log;
        low = T.MultiplyAdd(y, low, Lanes.ProductError(y, log, exponent));
        return Exponential.Exp(exponent, T.IfLess(T.Abs(exponent), T.From(1000), low, default));
    }

    /// <summary>ln x to 0.06, from the bits of x read as a number. It is for predicting lengths.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Rough(double x) =>
        (BitConverter.DoubleToInt64Bits(Math.Abs(x)) - BitConverter.DoubleToInt64Bits(1.0))
        * (0.6931471805599453 / Lanes.TwoTo52);
}
