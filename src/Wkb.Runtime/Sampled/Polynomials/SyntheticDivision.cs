using Wkb.CompilerServices;

namespace Wkb.Sampled;

/// <summary>
/// Seven divisions of a polynomial by t − t₀ side by side, each of the quotient of the one before, which hides their
/// latency. Once every coefficient has been given, from the last down, these are its Taylor coefficients at t₀.
/// </summary>
internal struct SyntheticDivision<T>
    where T : unmanaged, IKernelNumber<T>
{
    public const int Count = 7;

    public T Value, First, Second, Third, Fourth, Fifth;

    /// <summary>
    /// Before the step that takes the coefficient of tᵏ, it is the coefficient of tᵏ in the last quotient.
    /// </summary>
    public T Sixth;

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
}
