using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>Dense output on a panel with a <see cref="DampedEnds"/>.</summary>
internal static unsafe class DampedValue<T, TLanes>
    where T : unmanaged, IField<T, TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    [MethodImpl(NoInlining)]
    public static void Fill(
        scoped in Mesh mesh, in Panel panel, PanelValue<TLanes>* point, PanelValue<TLanes>* end, bool derivative)
    {
        ref DampedEnds damping = ref mesh.Damping(panel);
        double* scratch = stackalloc double[KeptSeries<T, TLanes>.ScratchSize];
        var series = new KeptSeries<T, TLanes>(
            ref mesh.Data[panel.DampingOffset + DampedEnds.Size], damping.Length, extended: false, scratch);
        bool overdamped = panel.Is(PanelTraits.Overdamped);
        if (overdamped)
        {
            SplitWaves(mesh, panel, point, end);
        }
        else if (panel.Is(PanelTraits.Critical))
        {
            Panel step = panel;
            step.Traits &= ~PanelTraits.Critical;
            step.Start.Derivative += damping.Gamma0 * step.Start.Value;
            PanelValue<TLanes>.Fill(mesh, step, point, (int)(end - point), derivative);
        }
        else
        {
            WkbPanelValue<T, TLanes>.Fill(ref mesh.Data[panel.Offset], panel, damping.Gamma0, point, end, derivative);
        }

        // What is there so far is multiplied by exp(∫rate), where the rate is λ or −γ.
        TLanes sign = TLanes.From(overdamped ? 1 : -1);
        for (; point < end; point++)
        {
            TLanes distance = point->X - TLanes.From(panel.From);
            T rate = T.Scale(series.Sum(distance, TLanes.From(2 / (panel.To - panel.From)), out T mean), sign);
            T factor = Exp(T.Scale(mean, distance * sign), default, out TLanes whole);
            point->Derivative = derivative
                ? ComplexOps<T, TLanes>.Combine(factor, point->Derivative, factor * rate, point->Value)
                : default;
            point->Value = ComplexOps<T, TLanes>.Times(factor, point->Value);
            point->LogScale += whole;
        }
    }

    /// <summary>y over the slow wave is α + β·exp(−2∫r), with r = ±q or ±iq.</summary>
    [MethodImpl(NoInlining)]
    private static void SplitWaves(
        scoped in Mesh mesh, in Panel panel, PanelValue<TLanes>* point, PanelValue<TLanes>* end)
    {
        double factor = -2 * mesh.Damping(panel).SlowSign;
        Complex<Scalar> q0 = mesh.Ends(panel).Q0;
        Complex<Scalar> gap = (T.IsComplex ? Complex<Scalar>.TimesI(q0) : q0).Times(factor);
        Complex<Scalar> beta = (panel.Start.Derivative - (mesh.Damping(panel).Slow0 * panel.Start.Value)) / gap;
        double* scratch = stackalloc double[KeptSeries<T, TLanes>.ScratchSize];
        var series = new KeptSeries<T, TLanes>(
            ref mesh.Data[panel.Offset + WkbEnds.Size], panel.Length, panel.Is(PanelTraits.Extended), scratch);
        for (; point < end; point++)
        {
            TLanes distance = point->X - TLanes.From(panel.From);
            T q = series.Sum(distance, TLanes.From(2 / (panel.To - panel.From)), out T mean);
            (T theta, T low) = (T.Scale(mean, distance), default);
            if (panel.Is(PanelTraits.Extended))
            {
                series.Integrate(panel, point->X, out theta, out low);
                Waves<T, TLanes>.Unwind(ref theta, ref low, !T.IsComplex);
            }

            T fast = Exp(Rate(theta, factor), Rate(low, factor), out TLanes whole);
            TLanes scale = TLanes.Max(whole, default);
            fast = T.Scale(fast, TLanes.Exp(whole - scale));
            T slow = T.FromParts(TLanes.Exp(-scale), default);
            PanelValue<TLanes>.Superpose(slow, panel.Start.Value - beta, fast, beta, out point->Value);
            PanelValue<TLanes>.Superpose(default, default, fast * Rate(q, factor), beta, out point->Derivative);
            point->LogScale = scale + TLanes.From(panel.Start.LogScale);
        }
    }

    private static T Rate(T q, double factor) =>
        T.Scale(T.IsComplex ? T.FromParts(-T.Imaginary(q), T.Real(q)) : q, TLanes.From(factor));

    /// <summary>exp(x + low), apart from exp(whole).</summary>
    [MethodImpl(NoInlining)]
    private static T Exp(T x, T low, out TLanes whole)
    {
        TLanes size = Waves<T, TLanes>.SplitExp(T.Real(x), T.Real(low), out whole);
        if (!T.IsComplex)
        {
            return T.FromParts(size, default);
        }

        Circular.SinCos(T.Imaginary(x), T.Imaginary(low), out TLanes sin, out TLanes cos);
        return T.FromParts(size * cos, size * sin);
    }
}
