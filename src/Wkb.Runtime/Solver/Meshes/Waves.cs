using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>cos θ and sin θ, or cosh θ and sinh θ, with their exponential growth set aside.</summary>
internal static class Waves<T, TLanes>
    where T : unmanaged, IField<T, TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>The even and the odd function at θ + low; the hyperbolic ones if the panel is growing.</summary>
    /// <returns>A whole number, by whose exponential both are still to be multiplied.</returns>
    [MethodImpl(AggressiveInlining)]
    public static TLanes Of(T theta, T low, bool growing, out T even, out T odd)
    {
        if (T.IsComplex || growing)
        {
            (even, odd, TLanes growth) = Hyperbolic(theta, low);
            return growth;
        }

        Circular.SinCos(T.Real(theta), T.Real(low), out TLanes sin, out TLanes cos);
        even = T.FromParts(cos, default);
        odd = T.FromParts(sin, default);
        return default;
    }

    /// <summary>
    /// Takes the whole turns out of a double-double θ, which may have more of them than <see cref="Of"/> can count.
    /// </summary>
    [MethodImpl(NoInlining)]
    public static void Unwind(ref T theta, ref T low, bool growing)
    {
        if (!growing && !Lanes.AllLess(TLanes.Abs(T.Real(theta)), TLanes.From(Circular.LargestAngle)))
        {
            // Small angles are left alone, so that a point's bits do not depend on its neighbours.
            TLanes size = TLanes.Abs(T.Real(theta)), largest = TLanes.From(Circular.LargestAngle);
            Wide<TLanes> rest = Wide<TLanes>.WithoutTurns(new(T.Real(theta), T.Real(low)));
            theta = T.FromParts(TLanes.IfLess(size, largest, T.Real(theta), rest.High), T.Imaginary(theta));
            low = T.FromParts(TLanes.IfLess(size, largest, T.Real(low), rest.Low), T.Imaginary(low));
        }
    }

    /// <summary>exp(x + low) as a factor near 1, and a whole number to add to the logarithm.</summary>
    [MethodImpl(NoInlining)]
    public static TLanes SplitExp(TLanes x, TLanes low, out TLanes whole)
    {
        whole = TLanes.Round(x);
        return Exponential.Exp(x - whole, TLanes.IfLess(TLanes.Abs(low), TLanes.From(0.25), low, default));
    }

    [MethodImpl(NoInlining)]
    private static (T Even, T Odd, TLanes Growth) Hyperbolic(T theta, T low)
    {
        TLanes x = T.IsComplex ? T.Imaginary(theta) : T.Real(theta);
        TLanes rest = T.IsComplex ? T.Imaginary(low) : T.Real(low);
        TLanes sign = TLanes.IfLess(x, default, TLanes.From(-1), TLanes.From(1));
        TLanes rising = TLanes.From(0.5) * SplitExp(sign * x, sign * rest, out TLanes growth);
        TLanes falling = rising * TLanes.Exp(TLanes.From(-2) * sign * x), cosh = rising + falling;
        TLanes sinh = sign * (rising - falling);
        if (!T.IsComplex)
        {
            return (T.FromParts(cosh, default), T.FromParts(sinh, default), growth);
        }

        Circular.SinCos(T.Real(theta), T.Real(low), out TLanes sin, out TLanes cos);
        return (T.FromParts(cos * cosh, -(sin * sinh)), T.FromParts(sin * cosh, cos * sinh), growth);
    }
}
