using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>cos θ and sin θ, or cosh θ and sinh θ, with their exponential growth set aside.</summary>
internal struct Waves<T, TLanes>
    where T : unmanaged, IField<T, TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>The even function, over exp(<see cref="Growth"/>).</summary>
    public T Even;

    /// <summary>The odd function, over exp(<see cref="Growth"/>).</summary>
    public T Odd;

    /// <summary>A whole number.</summary>
    public TLanes Growth;

    /// <summary>The waves at θ + low; the hyperbolic ones if the panel is growing.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Of(T theta, T low, bool growing, out Waves<T, TLanes> waves)
    {
        if (T.IsComplex || growing)
        {
            Hyperbolic(theta, low, out waves);
            return;
        }

        Circular.SinCos(T.Real(theta), T.Real(low), out TLanes sin, out TLanes cos);
        waves.Even = T.FromParts(cos, default);
        waves.Odd = T.FromParts(sin, default);
        waves.Growth = default;
    }

    /// <summary>exp(x + low) as a factor near 1, and a whole number to add to the logarithm.</summary>
    [MethodImpl(NoInlining)]
    public static TLanes SplitExp(TLanes x, TLanes low, out TLanes whole)
    {
        whole = TLanes.Round(x);
        return Exponential.Exp(x - whole, TLanes.IfLess(TLanes.Abs(low), TLanes.From(0.25), low, default));
    }

    [MethodImpl(NoInlining)]
    private static void Hyperbolic(T theta, T low, out Waves<T, TLanes> waves)
    {
        TLanes x = T.IsComplex ? T.Imaginary(theta) : T.Real(theta), rest = T.IsComplex ? T.Imaginary(low) : T.Real(low);
        TLanes sign = TLanes.IfLess(x, default, TLanes.From(-1), TLanes.From(1));
        TLanes rising = TLanes.From(0.5) * SplitExp(sign * x, sign * rest, out waves.Growth);
        TLanes falling = rising * TLanes.Exp(TLanes.From(-2) * sign * x), cosh = rising + falling, sinh = sign * (rising - falling);
        if (T.IsComplex)
        {
            Circular.SinCos(T.Real(theta), T.Real(low), out TLanes sin, out TLanes cos);
            waves.Even = T.FromParts(cos * cosh, -(sin * sinh));
            waves.Odd = T.FromParts(sin * cosh, cos * sinh);
        }
        else
        {
            waves.Even = T.FromParts(cosh, default);
            waves.Odd = T.FromParts(sinh, default);
        }
    }
}
