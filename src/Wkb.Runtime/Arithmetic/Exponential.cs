namespace Wkb.Arithmetic;

/// <summary>eˣ = 2ⁿ·eʳ with |r| ≤ ½ ln 2, to about one unit in the last place, with no scalar fallback.</summary>
internal static class Exponential
{
    /// <summary>The first 32 bits of ln 2, so that its product with any exponent is exact.</summary>
    public const double Ln2High = 0.6931471803691238;

    /// <summary>ln 2 − <see cref="Ln2High"/>.</summary>
    public const double Ln2Low = 1.9082149292705877e-10;

    /// <summary>Beyond this, eˣ is 0 or ∞ in double.</summary>
    private const double Saturated = 800;

    /// <summary>Beyond this, tanh x is 1 in double.</summary>
    private const double FlatTanh = 20;

    /// <summary>exp(x + low), where low is what rounding left over from x.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Exp<T>(T x, T low)
        where T : unmanaged, ILanes<T> => Lanes.ScaleByPowerOfTwo(Reduced(x, low, out T n) + T.From(1), n);

    [MethodImpl(NoInlining)]
    public static T ExpMinusOne<T>(in T x)
        where T : unmanaged, ILanes<T>
    {
        T excess = Reduced(x, default, out T n), power = Lanes.PowerOfTwo(n), one = T.From(1);
        return T.IfLess(
            T.Abs(n),
            T.From(53),
            T.MultiplyAdd(excess, power, power - one),
            Lanes.ScaleByPowerOfTwo(excess + one, n) - one);
    }

    /// <summary>tanh x, with no call, so that it overlaps with the rest of a formula.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Tanh<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        T excess = Reduced(T.From(-2) * T.Min(T.From(FlatTanh), T.Abs(x)), default, out T n);
        T power = Lanes.PowerOfTwo(n);
        excess = T.MultiplyAdd(excess, power, power - T.From(1));
        T negative = excess / (excess + T.From(2));
        return T.IfLess(x, default, negative, -negative);
    }

    /// <summary>eʳ − 1, from the Chebyshev interpolant of (eʳ − 1 − r)/r², whose error is 1.4e-18.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Reduced<T>(T x, T low, out T n)
        where T : unmanaged, ILanes<T>
    {
        x = T.Max(T.From(-Saturated), T.Min(T.From(Saturated), x));
        n = T.Round(x * T.From(1.4426950408889634));
        T r = T.MultiplyAdd(n, T.From(-Ln2High), x) + T.MultiplyAdd(n, T.From(-Ln2Low), low), square = r * r;

        // Even and odd powers are two independent chains, which halves the latency.
        T even = T.MultiplyAdd(square, T.From(2.09147553258932e-09), T.From(2.755727347871858e-07));
        T odd = T.MultiplyAdd(square, T.From(2.5105312729622103e-08), T.From(2.755725517000089e-06));
        even = T.MultiplyAdd(even, square, T.From(2.480158732567746e-05));
        odd = T.MultiplyAdd(odd, square, T.From(0.0001984126987500228));
        even = T.MultiplyAdd(even, square, T.From(0.0013888888888883711));
        odd = T.MultiplyAdd(odd, square, T.From(0.008333333333326084));
        even = T.MultiplyAdd(even, square, T.From(0.04166666666666667));
        odd = T.MultiplyAdd(odd, square, T.From(0.1666666666666667));
        even = T.MultiplyAdd(even, square, T.From(0.5));
        return T.MultiplyAdd(T.MultiplyAdd(odd, r, even), square, r);
    }
}
