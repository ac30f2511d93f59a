using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// The commonest dense output: y alone, on a real oscillating panel with no damping or scale. It gives the bits of
/// <see cref="WkbPanelValue{T, TLanes}"/>, but in two passes, from the caller's points straight into the caller's
/// values.
/// </summary>
internal unsafe struct PlainWave<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>How many points go through a pass together.</summary>
    private const int BlockSize = 256;

    private TLanes _q;

    /// <summary>θ, as <see cref="Circular.Reduce"/> takes it apart.</summary>
    private TLanes _rest, _count;

    [MethodImpl(AggressiveInlining)]
    public static bool Suits(in Panel panel) => panel.Traits == PanelTraits.Wkb && panel.Start.LogScale == 0;

    /// <summary>All the points lie on the panel.</summary>
    [MethodImpl(NoInlining)]
    public static void Fill(scoped in Mesh mesh, in Panel panel, ReadOnlySpan<double> xs, Span<Complex> values)
    {
        double* scratch = stackalloc double[KeptSeries<TLanes, TLanes>.ScratchSize];
        double* space = stackalloc double[(3 * BlockSize) + Lanes.MaxCount];
        var waves = (PlainWave<TLanes>*)Lanes.Align(space);
        var rate = new KeptSeries<TLanes, TLanes>(
            ref mesh.Data[panel.Offset + WkbEnds.Size], panel.Length, extended: false, scratch);
        ref WkbEnds ends = ref mesh.Ends(panel);
        Complex<Scalar> beta = WkbPanelValue<TLanes, TLanes>.Beta(panel, ends, default);
        int whole = xs.Length - (xs.Length % (2 * TLanes.Count));
        for (int i = 0, count; i < whole; i += count)
        {
            count = Math.Min(BlockSize, whole - i);
            SumSeries(rate, panel, in xs[i], waves, waves + (count / TLanes.Count));
            Oscillate(panel, ends, beta, waves, waves + (count / TLanes.Count), ref values.Slice(i, count)[0]);
        }

        if (whole < xs.Length)
        {
            // The points that are left make up one more pair of vectors, with the last of them repeated.
            double* last = stackalloc double[2 * Lanes.MaxCount];
            Complex* results = stackalloc Complex[2 * Lanes.MaxCount];
            for (int j = 0; j < 2 * TLanes.Count; j++)
            {
                last[j] = xs[whole + Math.Min(j, xs.Length - 1 - whole)];
            }

            SumSeries(rate, panel, in *last, waves, waves + 2);
            Oscillate(panel, ends, beta, waves, waves + 2, ref *results);
            new ReadOnlySpan<Complex>(results, xs.Length - whole).CopyTo(values[whole..]);
        }
    }

    [MethodImpl(NoInlining)]
    private static void SumSeries(
        in KeptSeries<TLanes, TLanes> rate,
        in Panel panel,
        ref readonly double xs,
        PlainWave<TLanes>* wave,
        PlainWave<TLanes>* end)
    {
        TLanes from = TLanes.From(panel.From), scale = TLanes.From(2 / (panel.To - panel.From));
        ref TLanes x = ref Unsafe.As<double, TLanes>(ref Unsafe.AsRef(in xs));
        for (KeptSeries<TLanes, TLanes> series = rate; wave < end; wave += 2, x = ref Unsafe.Add(ref x, 2))
        {
            series.Sums(
                x - from,
                Unsafe.Add(ref x, 1) - from,
                scale,
                out wave[0]._q,
                out TLanes mean,
                out wave[1]._q,
                out TLanes nextMean);

            // The distances are taken again, since the sums leave no register to keep them in.
            wave[0]._rest = Circular.Reduce(mean * (x - from), out wave[0]._count);
            wave[1]._rest = Circular.Reduce(nextMean * (Unsafe.Add(ref x, 1) - from), out wave[1]._count);
        }
    }

    [MethodImpl(NoInlining)]
    private static void Oscillate(
        in Panel panel,
        in WkbEnds ends,
        Complex<Scalar> beta,
        PlainWave<TLanes>* wave,
        PlainWave<TLanes>* end,
        ref Complex values)
    {
        TLanes q0 = TLanes.From(ends.Q0.Re), alphaRe = TLanes.From(panel.Start.Value.Re);
        TLanes alphaIm = TLanes.From(panel.Start.Value.Im), betaRe = TLanes.From(beta.Re);
        TLanes betaIm = TLanes.From(beta.Im);
        for (; wave < end; wave++, values = ref Unsafe.Add(ref values, TLanes.Count))
        {
            TLanes amplitude = TLanes.Sqrt(q0 / wave->_q);
            Circular.SinCosOfRest(wave->_rest, wave->_count, out TLanes sin, out TLanes cos);
            TLanes even = cos * amplitude, odd = sin * amplitude;
            TLanes.Interleave(
                TLanes.MultiplyAdd(even, alphaRe, odd * betaRe),
                TLanes.MultiplyAdd(even, alphaIm, odd * betaIm),
                ref Unsafe.As<Complex, double>(ref values));
        }
    }
}
