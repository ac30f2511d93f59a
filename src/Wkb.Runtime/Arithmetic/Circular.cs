namespace Wkb.Arithmetic;

/// <summary>sin, cos and atan to about one unit in the last place, with no scalar fallback.</summary>
internal static class Circular
{
    /// <summary>
    /// Up to here the reduction by π/2 is accurate. Beyond, sin and cos are merely a point on the unit circle.
    /// </summary>
    public const double LargestAngle = 1e14;

    /// <summary>The sine and cosine of x + low, where low is what rounding left over from x.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void SinCos<T>(T x, T low, out T sin, out T cos)
        where T : unmanaged, ILanes<T> => SinCosOfRest(Reduce(x, out T count) + low, count, out sin, out cos);

    /// <summary>The sine and cosine of x.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void SinCos<T>(T x, out T sin, out T cos)
        where T : unmanaged, ILanes<T> => SinCosOfRest(Reduce(x, out T count), count, out sin, out cos);

    /// <summary>
    /// What is left of x beside its whole quarter turns. Their number is in the last bits of <paramref name="count"/>.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static T Reduce<T>(T x, out T count)
        where T : unmanaged, ILanes<T>
    {
        // Adding this rounds to a whole number.
        const double Shift = 1.5 * Lanes.TwoTo52;
        T shifted = count = T.MultiplyAdd(x, T.From(2 / Math.PI), T.From(Shift)), n = shifted - T.From(Shift);
        return T.MultiplyAdd(n, T.From(-Angle.PiLow / 2), Lanes.Remainder(x, n, Math.PI / 2));
    }

    /// <summary>The sine and cosine of the angle that <see cref="Reduce"/> took apart.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void SinCosOfRest<T>(T rest, T count, out T sin, out T cos)
        where T : unmanaged, ILanes<T>
    {
        T one = T.From(1), r = T.Min(one, T.Max(T.From(-1), rest));

        // The Chebyshev interpolants of (sin(r)/r − 1)/r² and (cos r − 1 + r²/2)/r⁴; errors 2.3e-17 and 1.4e-18.
        T z = r * r;
        T s = T.MultiplyAdd(z, T.From(1.5915309183057952e-10), T.From(-2.5051092308431318e-08));
        T c = T.MultiplyAdd(z, T.From(-1.1380868171449771e-11), T.From(2.0876121534608454e-09));
        s = T.MultiplyAdd(s, z, T.From(2.7557315910939e-06));
        c = T.MultiplyAdd(c, z, T.From(-2.7557317151858866e-07));
        s = T.MultiplyAdd(s, z, T.From(-0.00019841269836385435));
        c = T.MultiplyAdd(c, z, T.From(2.480158729853226e-05));
        s = T.MultiplyAdd(s, z, T.From(0.0083333333333307));
        c = T.MultiplyAdd(c, z, T.From(-0.0013888888888887241));
        s = T.MultiplyAdd(s, z, T.From(-0.16666666666666666));
        c = T.MultiplyAdd(c, z, T.From(0.041666666666666664));
        s = T.MultiplyAdd(s, z * r, r);
        c = T.MultiplyAdd(T.MultiplyAdd(c, z, T.From(-0.5)), z, one);

        // Of the count, the last bit is a quarter turn and the one before it a half turn.
        T quarter = T.ShiftLeft(count, 63), half = T.ShiftLeft(count, 62);
        sin = T.FlipSign(T.IfSigned(quarter, c, s), half);
        cos = T.FlipSign(T.IfSigned(quarter, -s, c), half);
    }

    [MethodImpl(NoInlining)]
    public static T Atan<T>(in T x)
        where T : unmanaged, ILanes<T>
    {
        // Turn back by 0, 1 or 2 eighths of a circle, which leaves |r| ≤ tan(π/8).
        T size = T.Abs(x), one = T.From(1), near = T.From(0.41421356237309503), far = T.From(2.414213562373095);
        T eighths = T.IfLess(size, near, default, T.IfLess(size, far, one, T.From(2)));
        T r = T.IfLess(size, near, size, T.IfLess(size, far, size - one, -one))
            / T.IfLess(size, near, one, T.IfLess(size, far, size + one, size));

        // The Chebyshev interpolant of (atan(r)/r − 1)/r², whose error is 3.2e-17.
        T z = r * r, sum = T.MultiplyAdd(z, T.From(-0.019162068915902577), T.From(0.03921955253255129));
        sum = T.MultiplyAdd(sum, z, T.From(-0.05085030492810941));
        sum = T.MultiplyAdd(sum, z, T.From(0.058580687568615106));
        sum = T.MultiplyAdd(sum, z, T.From(-0.06664502215671447));
        sum = T.MultiplyAdd(sum, z, T.From(0.07692182535116648));
        sum = T.MultiplyAdd(sum, z, T.From(-0.09090904549884611));
        sum = T.MultiplyAdd(sum, z, T.From(0.11111111014561013));
        sum = T.MultiplyAdd(sum, z, T.From(-0.14285714284657894));
        sum = T.MultiplyAdd(sum, z, T.From(0.1999999999999548));
        sum = T.MultiplyAdd(sum, z, T.From(-0.3333333333333333));
        T angle = T.MultiplyAdd(
            eighths, T.From(Math.PI / 4), r + T.MultiplyAdd(sum, z * r, eighths * T.From(Angle.PiLow / 4)));
        return T.IfLess(x, default, -angle, angle);
    }
}
