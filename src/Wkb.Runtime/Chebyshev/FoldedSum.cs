using Wkb.Arithmetic;

namespace Wkb.Chebyshev;

/// <summary>
/// Sums a series stored as <see cref="PanelGrid"/> folds it. With s = 2t² − 1, T_2k(t) = T_k(s), and T_(2k+1)(t)/t
/// obeys the same recurrence in s, so the even and the odd part are two independent chains of half the length.
/// </summary>
internal static class FoldedSum<TReal, TLanes>
    where TReal : unmanaged, IReal<TReal>
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>The sum at t of a series with that many coefficients.</summary>
    [MethodImpl(AggressiveInlining)]
    public static TReal Value(ref double coefficients, int length, TReal t)
    {
        TReal s = TReal.MultiplyAdd(t + t, t, TReal.From(-1)), twice = s + s;
        Clenshaw<TReal> even = default, odd = default;
        for (nint k = (length - 1) >> 1; k > 0; k--)
        {
            even.Step(twice, At(ref coefficients, k));
            odd.Step(twice, At(ref coefficients, PanelGrid.Half + k));
        }

        return TReal.MultiplyAdd(t, odd.Finish(twice - TReal.From(1), At(ref coefficients, PanelGrid.Half)), even.Finish(s, At(ref coefficients, 0)));
    }

    /// <summary>The derivative in t, by differentiating the recurrence.</summary>
    [MethodImpl(NoInlining)]
    public static TReal Slope(ref double coefficients, int length, TReal t)
    {
        TReal s = TReal.MultiplyAdd(t + t, t, TReal.From(-1)), twice = s + s, shifted = twice - TReal.From(1);
        Clenshaw<TReal> even = default, odd = default, evenSlope = default, oddSlope = default;
        for (nint k = (length - 1) >> 1; k > 0; k--)
        {
            evenSlope.Step(twice, even.Current + even.Current);
            oddSlope.Step(twice, odd.Current + odd.Current);
            even.Step(twice, At(ref coefficients, k));
            odd.Step(twice, At(ref coefficients, PanelGrid.Half + k));
        }

        TReal inS = TReal.MultiplyAdd(t, oddSlope.Finish(shifted, odd.Current + odd.Current), evenSlope.Finish(s, even.Current));
        return TReal.MultiplyAdd(TReal.From(4) * t, inS, odd.Finish(shifted, At(ref coefficients, PanelGrid.Half)));
    }

    [MethodImpl(AggressiveInlining)]
    private static TReal At(ref double coefficients, nint place) => Planes<TReal, TLanes>.Broadcast(ref Unsafe.Add(ref coefficients, place), PanelGrid.Size);
}
