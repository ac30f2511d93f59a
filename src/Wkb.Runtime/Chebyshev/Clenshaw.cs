using Wkb.CompilerServices;

namespace Wkb.Chebyshev;

/// <summary>
/// Clenshaw's recurrence b_k = c_k + 2t·b_(k+1) − b_(k+2), a step at a time, since the b_k are also a quotient.
/// Coefficients are given from the last down.
/// </summary>
internal struct Clenshaw<T>
    where T : unmanaged, IKernelNumber<T>
{
    private T _next;
    private T _afterNext;

    /// <summary>b_k for the last k given.</summary>
    public readonly T Current => _next;

    [MethodImpl(AggressiveInlining)]
    public void Step(T twiceT, T coefficient)
    {
        T current = T.MultiplyAdd(twiceT, _next, coefficient - _afterNext);
        _afterNext = _next;
        _next = current;
    }

    /// <summary>The sum, given c_0.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly T Finish(T t, T coefficient) => T.MultiplyAdd(t, _next, -_afterNext) + coefficient;
}
