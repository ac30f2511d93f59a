using Wkb.Arithmetic;

namespace Wkb.Chebyshev;

/// <summary>
/// Sums a series stored as <see cref="PanelGrid"/> folds it. With s = 2t² − 1, T_2k(t) = T_k(s), and T_(2k+1)(t)/t
/// obeys the same recurrence in s, so the even and the odd part are two independent chains of half the length.
/// </summary>
internal struct FoldedSum<TReal, TLanes>
    where TReal : unmanaged, IReal<TReal>
    where TLanes : unmanaged, ILanes<TLanes>
{
    private Clenshaw<TReal> _even, _odd;

    /// <summary>The sum at t of a series with that many coefficients.</summary>
    [MethodImpl(AggressiveInlining)]
    public static TReal Value(ref double coefficients, int length, TReal t)
    {
        TReal s = TReal.MultiplyAdd(t + t, t, TReal.From(-1)), twice = s + s;
        FoldedSum<TReal, TLanes> sum = default;
        for (nint k = (length - 1) >> 1; k > 0; k--)
        {
            sum.Step(ref coefficients, k, twice);
        }

        return sum.Finish(ref coefficients, t, s);
    }

    /// <summary>Two series at once, which takes hardly longer than one.</summary>
    [MethodImpl(AggressiveInlining)]
    public static TReal Values(ref double first, ref double second, int length, TReal t, out TReal secondValue)
    {
        TReal s = TReal.MultiplyAdd(t + t, t, TReal.From(-1)), twice = s + s;
        FoldedSum<TReal, TLanes> one = default, other = default;
        for (nint k = (length - 1) >> 1; k > 0; k--)
        {
            one.Step(ref first, k, twice);
            other.Step(ref second, k, twice);
        }

        secondValue = other.Finish(ref second, t, s);
        return one.Finish(ref first, t, s);
    }

    /// <summary>The derivative in t, by differentiating the recurrence.</summary>
    [MethodImpl(NoInlining)]
    public static TReal Slope(ref double coefficients, int length, in TReal t)
    {
        TReal s = TReal.MultiplyAdd(t + t, t, TReal.From(-1)), twice = s + s, shifted = twice - TReal.From(1);
        FoldedSum<TReal, TLanes> sum = default, slope = default;
        for (nint k = (length - 1) >> 1; k > 0; k--)
        {
            slope._even.Step(twice, sum._even.Current + sum._even.Current);
            slope._odd.Step(twice, sum._odd.Current + sum._odd.Current);
            sum.Step(ref coefficients, k, twice);
        }

        TReal inS = TReal.MultiplyAdd(t, slope._odd.Finish(shifted, sum._odd.Current + sum._odd.Current), slope._even.Finish(s, sum._even.Current));
        return TReal.MultiplyAdd(TReal.From(4) * t, inS, sum._odd.Finish(shifted, At(ref coefficients, PanelGrid.Half)));
    }

    [MethodImpl(AggressiveInlining)]
    private static TReal At(ref double coefficients, nint place) => Planes<TReal, TLanes>.Broadcast(ref Unsafe.Add(ref coefficients, place), PanelGrid.Size);

    [MethodImpl(AggressiveInlining)]
    private void Step(ref double coefficients, nint k, TReal twiceS)
    {
        _even.Step(twiceS, At(ref coefficients, k));
        _odd.Step(twiceS, At(ref coefficients, PanelGrid.Half + k));
    }

    [MethodImpl(AggressiveInlining)]
    private readonly TReal Finish(ref double coefficients, TReal t, TReal s) =>
        TReal.MultiplyAdd(t, _odd.Finish(s + s - TReal.From(1), At(ref coefficients, PanelGrid.Half)), _even.Finish(s, At(ref coefficients, 0)));
}
