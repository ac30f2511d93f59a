using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// u = √(q₀/q)·(α·cos θ + β·sin θ) at points of a WKB panel. Each stage is a short loop over all of them, so that the
/// processor overlaps one vector with the next; this is what one stage leaves for the next.
/// </summary>
internal unsafe struct WkbPanelValue<T, TLanes>
    where T : unmanaged, IField<T, TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    private T _q;

    /// <summary>θ and what its rounding left over; later the even and the odd solution.</summary>
    private T _first, _second;

    [MethodImpl(NoInlining)]
    public static void Fill(
        ref double data,
        in Panel panel,
        Complex<Scalar> gamma0,
        PanelValue<TLanes>* points,
        PanelValue<TLanes>* end,
        bool derivative)
    {
        ref WkbEnds ends = ref Unsafe.As<double, WkbEnds>(ref data);
        double* scratch = stackalloc double[KeptSeries<T, TLanes>.ScratchSize];
        var rate = new KeptSeries<T, TLanes>(
            ref Unsafe.Add(ref data, WkbEnds.Size), panel.Length, panel.Is(PanelTraits.Extended), scratch);
        SumSeries(rate, panel, points, end);
        for (PanelValue<TLanes>* point = points; panel.Is(PanelTraits.Extended) && point < end; point++)
        {
            rate.Integrate(panel, point->X, out Of(point)->_first, out Of(point)->_second);
            Waves<T, TLanes>.Unwind(ref Of(point)->_first, ref Of(point)->_second, panel.Is(PanelTraits.Growing));
        }

        Complex<Scalar> beta = Beta(panel, ends, gamma0);
        if (T.IsComplex || panel.Is(PanelTraits.Growing))
        {
            Superpose(panel, ends, beta, points, end, hyperbolic: true);
        }
        else
        {
            Oscillate(panel, ends, beta, points, end);
        }

        if (derivative)
        {
            Differentiate(rate, panel, beta, points, end);
        }
    }

    /// <summary>β = (y₀' + (z₀ + γ₀)·y₀)/q₀, where α = y₀.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Complex<Scalar> Beta(in Panel panel, in WkbEnds ends, Complex<Scalar> gamma0)
    {
        Complex<Scalar> lead = Complex<Scalar>.MultiplyAdd(ends.Z0 + gamma0, panel.Start.Value, panel.Start.Derivative);
        return T.IsComplex ? lead / ends.Q0 : lead.Times(1 / ends.Q0.Re.Value);
    }

    [MethodImpl(AggressiveInlining)]
    private static WkbPanelValue<T, TLanes>* Of(PanelValue<TLanes>* point) =>
        (WkbPanelValue<T, TLanes>*)&point->Scratch;

    [MethodImpl(NoInlining)]
    private static void SumSeries(
        in KeptSeries<T, TLanes> rate, in Panel panel, PanelValue<TLanes>* point, PanelValue<TLanes>* end)
    {
        TLanes from = TLanes.From(panel.From), scale = TLanes.From(2 / (panel.To - panel.From));
        KeptSeries<T, TLanes> series = rate;
        for (; !T.IsComplex && TLanes.Count > 1 && point + 1 < end; point += 2)
        {
            series.Sums(
                point[0].X - from,
                point[1].X - from,
                scale,
                out TLanes q,
                out TLanes mean,
                out TLanes nextQ,
                out TLanes nextMean);
            Of(point)->Set(T.FromParts(q, default), T.FromParts(mean, default), point[0].X - from);
            Of(point + 1)->Set(T.FromParts(nextQ, default), T.FromParts(nextMean, default), point[1].X - from);
        }

        for (; point < end; point++)
        {
            T q = series.Sum(point->X - from, scale, out T mean);
            Of(point)->Set(q, mean, point->X - from);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void Set(T q, T mean, TLanes distance)
    {
        _q = q;
        _first = T.Scale(mean, distance);
        _second = default;
    }

    /// <summary>The common case, compiled by itself so that its loop has no call.</summary>
    [MethodImpl(NoInlining)]
    private static void Oscillate(
        in Panel panel,
        in WkbEnds ends,
        Complex<Scalar> beta,
        PanelValue<TLanes>* point,
        PanelValue<TLanes>* end) => Superpose(panel, ends, beta, point, end, hyperbolic: false);

    [MethodImpl(AggressiveInlining)]
    private static void Superpose(
        in Panel panel,
        in WkbEnds ends,
        Complex<Scalar> beta,
        PanelValue<TLanes>* point,
        PanelValue<TLanes>* end,
        bool hyperbolic)
    {
        for (; point < end; point++)
        {
            WkbPanelValue<T, TLanes>* wave = Of(point);
            T amplitude = T.Sqrt(ComplexOps<T, TLanes>.From(ends.Q0) / wave->_q);
            point->LogScale = Waves<T, TLanes>.Of(wave->_first, wave->_second, hyperbolic, out T even, out T odd)
                + TLanes.From(panel.Start.LogScale);
            wave->_first = even *= amplitude;
            wave->_second = odd *= amplitude;
            PanelValue<TLanes>.Superpose(even, panel.Start.Value, odd, beta, out point->Value);
        }
    }

    [MethodImpl(NoInlining)]
    private static void Differentiate(
        in KeptSeries<T, TLanes> rate,
        in Panel panel,
        Complex<Scalar> beta,
        PanelValue<TLanes>* point,
        PanelValue<TLanes>* end)
    {
        double scale = 2 / (panel.To - panel.From);
        for (; point < end; point++)
        {
            T slope = rate.Slope(point->X - TLanes.From(panel.From), TLanes.From(scale));
            T q = Of(point)->_q, even = Of(point)->_first, odd = Of(point)->_second;
            T minusZ = T.Scale(slope / q, TLanes.From(-0.5 * scale));
            T evenSlope = T.MultiplyAdd(q, panel.Is(PanelTraits.Growing) ? odd : -odd, minusZ * even);
            PanelValue<TLanes>.Superpose(
                evenSlope, panel.Start.Value, T.MultiplyAdd(q, even, minusZ * odd), beta, out point->Derivative);
        }
    }
}
