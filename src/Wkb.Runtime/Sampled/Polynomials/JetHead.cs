using Wkb.CompilerServices;

namespace Wkb.Sampled;

/// <summary>
/// The first seven Taylor coefficients of a function: as many as the <see cref="FirstTerms"/> need under a mass. Unlike
/// that of a <see cref="Jet"/>, their arithmetic has no loops.
/// </summary>
internal struct JetHead<T>
    where T : unmanaged, IKernelNumber<T>
{
    public const int Count = 7;

    public T Value, First, Second, Third, Fourth, Fifth, Sixth;

    public static JetHead<T> Of(ReadOnlySpan<T> jet) => new()
    {
        Value = jet[0],
        First = jet[1],
        Second = jet[2],
        Third = jet[3],
        Fourth = jet[4],
        Fifth = jet[5],
        Sixth = jet[6],
    };

    /// <summary>
    /// A step of seven divisions of a polynomial by t − t₀, each of the quotient of the one before, which hides their
    /// latency. Once every coefficient has been given, from the last down, these are its Taylor coefficients at t₀.
    /// Before the step that takes the coefficient of tᵏ, <see cref="Sixth"/> is that of tᵏ in the last quotient.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public void Step(T t, T coefficient)
    {
        Sixth = T.MultiplyAdd(Sixth, t, Fifth);
        Fifth = T.MultiplyAdd(Fifth, t, Fourth);
        Fourth = T.MultiplyAdd(Fourth, t, Third);
        Third = T.MultiplyAdd(Third, t, Second);
        Second = T.MultiplyAdd(Second, t, First);
        First = T.MultiplyAdd(First, t, Value);
        Value = T.MultiplyAdd(Value, t, coefficient);
    }

    /// <summary>The coefficients in s of factor·f(t₀ + unit·s).</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void Scale(T factor, T unit, out JetHead<T> scaled)
    {
        T odd = factor * unit, square = unit * unit, even = factor * square;
        scaled.Value = Value * factor;
        scaled.First = First * odd;
        scaled.Second = Second * even;
        scaled.Third = Third * (odd *= square);
        scaled.Fourth = Fourth * (even *= square);
        scaled.Fifth = Fifth * (odd * square);
        scaled.Sixth = Sixth * (even * square);
    }

    /// <summary>Adds factor·other, up to the fourth.</summary>
    [MethodImpl(NoInlining)]
    public void Add(in T factor, in JetHead<T> other)
    {
        Value = T.MultiplyAdd(factor, other.Value, Value);
        First = T.MultiplyAdd(factor, other.First, First);
        Second = T.MultiplyAdd(factor, other.Second, Second);
        Third = T.MultiplyAdd(factor, other.Third, Third);
        Fourth = T.MultiplyAdd(factor, other.Fourth, Fourth);
    }

    /// <summary>Multiplies by another, up to the fourth.</summary>
    [MethodImpl(NoInlining)]
    public void Multiply(in JetHead<T> by)
    {
        Fourth = Dot(Fourth, by.Value, Third, by.First, Dot(Second, by.Second, First, by.Third, Value * by.Fourth));
        Third = Dot(Third, by.Value, Second, by.First, T.MultiplyAdd(First, by.Second, Value * by.Third));
        Second = Dot(Second, by.Value, First, by.First, Value * by.Second);
        First = T.MultiplyAdd(First, by.Value, Value * by.First);
        Value *= by.Value;
    }

    /// <summary>The damping γ = −m'/2m of this mass, up to the fifth, from m·γ = −m'/2.</summary>
    [MethodImpl(NoInlining)]
    public readonly void Damping(out JetHead<T> damping)
    {
        Unsafe.SkipInit(out damping);
        T per = T.From(-1) / Value, n1 = First * per, n2 = Second * per, n3 = Third * per, n4 = Fourth * per;
        T n5 = Fifth * per, g0 = damping.Value = T.From(0.5) * n1, g1 = damping.First = T.MultiplyAdd(n1, g0, n2);
        T g2 = damping.Second = Dot(n1, g1, n2, g0, T.From(1.5) * n3);
        T g3 = damping.Third = Dot(n1, g2, n2, g1, T.MultiplyAdd(n3, g0, n4 + n4));
        T g4 = damping.Fourth = Dot(n1, g3, n2, g2, Dot(n3, g1, n4, g0, T.From(2.5) * n5));
        damping.Fifth = Dot(n1, g4, n2, g3, Dot(n3, g2, n4, g1, T.MultiplyAdd(n5, g0, T.From(3) * (Sixth * per))));
    }

    /// <summary>Turns a into A = a − ε²(γ² + γ'), up to the fourth.</summary>
    [MethodImpl(NoInlining)]
    public void SubtractDamping(in T epsilonSquared, in JetHead<T> damping)
    {
        T factor = -epsilonSquared, g0 = damping.Value, g1 = damping.First, g2 = damping.Second, g3 = damping.Third;
        T g4 = damping.Fourth, twice = g0 + g0, twiceFirst = g1 + g1;
        Value = T.MultiplyAdd(factor, T.MultiplyAdd(g0, g0, g1), Value);
        First = T.MultiplyAdd(factor, T.MultiplyAdd(twice, g1, g2 + g2), First);
        Second = T.MultiplyAdd(factor, Dot(twice, g2, g1, g1, T.From(3) * g3), Second);
        Third = T.MultiplyAdd(factor, Dot(twice, g3, twiceFirst, g2, T.From(4) * g4), Third);
        T last = Dot(twice, g4, twiceFirst, g3, T.MultiplyAdd(g2, g2, T.From(5) * damping.Fifth));
        Fourth = T.MultiplyAdd(factor, last, Fourth);
    }

    /// <summary>Writes as many as there is room for.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void CopyTo(Span<T> jet)
    {
        Jet.Set(jet, 0, Value);
        Jet.Set(jet, 1, First);
        Jet.Set(jet, 2, Second);
        Jet.Set(jet, 3, Third);
        Jet.Set(jet, 4, Fourth);
        Jet.Set(jet, 5, Fifth);
        Jet.Set(jet, 6, Sixth);
    }

    /// <summary>a·b + c·d + rest.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Dot(T a, T b, T c, T d, T rest) => T.MultiplyAdd(a, b, T.MultiplyAdd(c, d, rest));
}
