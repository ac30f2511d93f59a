using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>
/// q at a panel's points in double-double. Only √A needs it; the corrections are small, and stay in double.
/// </summary>
internal static unsafe class ExtendedRates<TKernel, TLanes, T>
    where TKernel : struct, IKernel
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, IField<T, TLanes>
{
    /// <summary>
    /// A correction rounds this much more than √A does: it holds higher powers of 1/A, and peaks at an end.
    /// </summary>
    private const double CorrectionNoise = 64;

    /// <summary>Fills in the nodes' values.</summary>
    /// <returns>The rounding that is left, as a fraction of what it would be in double.</returns>
    [MethodImpl(NoInlining)]
    public static double Fill(
        ref TKernel kernel, ref WkbSamples<T, TLanes> samples, in Pass pass, in Truncation truncation, double noise)
    {
        // Near a turning point of a formula that cancels, the first correction's rounding would show too.
        bool firstToo = Truncation<TKernel, TLanes, T>.WrittenOrder(ref kernel, samples, pass) >= 2
            && CorrectionNoise * noise * truncation.First > 0.25 * pass.Budget;
        if (T.IsComplex)
        {
            Fill<Complex<Wide<TLanes>>>(ref kernel, ref samples, pass.Epsilon, firstToo);
        }
        else
        {
            Fill<Wide<TLanes>>(ref kernel, ref samples, pass.Epsilon, firstToo);
        }

        return Pass.WideGain + (CorrectionNoise * (firstToo ? truncation.Second : truncation.First) / samples.Phase);
    }

    [MethodImpl(NoInlining)]
    private static void Fill<TWide>(
        ref TKernel kernel, ref WkbSamples<T, TLanes> samples, double epsilon, bool firstToo)
        where TWide : unmanaged, IField<TWide, Wide<TLanes>>
    {
        int vectors = WkbSamples<T, TLanes>.Vectors;
        Wide<TLanes> inverse = Wide<TLanes>.From(1) / Wide<TLanes>.From(epsilon);
        ref TWide work = ref *(TWide*)samples.Work;
        for (int v = 0; v < vectors; v++)
        {
            TWide x = TWide.FromParts(samples.WideX(v), default);
            TWide a = Points.Term(ref kernel, 0, x, epsilon, ref work), root = TWide.Sqrt(samples.Growing ? -a : a);
            TWide correction = Widen<TWide>(samples.LaterCorrections[v])
                + (firstToo
                    ? -Points.Term(ref kernel, 2, x, epsilon, ref work)
                    : Widen<TWide>(samples.FirstCorrection[v]));
            TWide q = TWide.Scale(TWide.MultiplyAdd(root, correction, root), inverse);
            if (T.IsComplex)
            {
                q = TWide.Scale(
                    q,
                    new(WkbSamples<T, TLanes>.BranchSign(
                        T.FromParts(TWide.Real(q).High, TWide.Imaginary(q).High), samples.Roots[v]), default));
            }

            PanelSeries<T, Wide<TLanes>, TLanes>.Put(samples.Values, v, TWide.Real(q), TWide.Imaginary(q));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static TWide Widen<TWide>(T x)
        where TWide : unmanaged, IField<TWide, Wide<TLanes>> =>
        TWide.FromParts(new(T.Real(x), default), new(T.Imaginary(x), default));
}
