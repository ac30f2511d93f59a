using Wkb.CompilerServices;

namespace Wkb.Sampled;

/// <summary>
/// Five divisions of a polynomial by t − t₀ side by side, each of the quotient of the one before, which hides their
/// latency. Once every coefficient has been given, from the last down, these are its Taylor coefficients at t₀.
/// </summary>
internal struct SyntheticDivision<T>
    where T : unmanaged, IKernelNumber<T>
{
    public const int Count = 5;

    public T Value, First, Second, Third;

    /// <summary>
    /// Before the step that takes the coefficient of tᵏ, it is the coefficient of tᵏ in the last quotient.
    /// </summary>
    public T Fourth;

    [MethodImpl(AggressiveInlining)]
    public void Step(T t, T coefficient)
    {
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
        for (int k = Math.Min(jet.Length, Count) - 1; k >= 0; k--)
        {
            jet[k] = k switch { 0 => Value, 1 => First, 2 => Second, 3 => Third, _ => Fourth };
        }
    }
}
