using Wkb.Arithmetic;
using Wkb.Chebyshev;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>The factor exp(−∫γ) on a WKB panel.</summary>
internal static unsafe class WkbDamping<TKernel, TLanes, T>
    where TKernel : struct, IKernel
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, IField<T, TLanes>
{
    /// <summary>Adds a <see cref="DampedEnds"/> and its series to the workspace, if the points resolve γ.</summary>
    /// <param name="kernel">The equation.</param>
    /// <param name="pass">The pass.</param>
    /// <param name="samples">The panel. Its values are overwritten.</param>
    /// <param name="offset">Where the data is.</param>
    /// <param name="localError">What y' = u' − γu loses inside the panel.</param>
    /// <param name="spread">Multiplied by the condition of the two waves, which become parallel at critical damping.</param>
    [MethodImpl(NoInlining)]
    public static bool TryAdd(ref TKernel kernel, ref Pass pass, ref WkbSamples<T, TLanes> samples, out int offset, out double localError, ref double spread)
    {
        int vectors = WkbSamples<T, TLanes>.Vectors;
        TLanes* wavenumbers = samples.Shares;
        TLanes least = TLanes.From(double.PositiveInfinity), condition = TLanes.From(1);
        for (int v = 0; v < vectors; v++)
        {
            T x = samples.X[v], gamma = !pass.Extended ? kernel.Damping(x)
                : T.IsComplex ? Precisely<Complex<Wide<TLanes>>>(ref kernel, samples.WideX(v)) : Precisely<Wide<TLanes>>(ref kernel, samples.WideX(v));
            TLanes k = TLanes.Max(TLanes.From(pass.LowestWavenumber), TLanes.Sqrt(T.Abs(kernel.Coefficient(x))) / TLanes.From(pass.Epsilon));
            PanelSeries<T, TLanes, TLanes>.Put(samples.Values, v, T.Real(gamma), T.Imaginary(gamma));
            wavenumbers[v] = k;
            least = TLanes.Min(least, k);
            condition = TLanes.Max(condition, Condition(gamma, samples.Roots[v], samples.Growing, k));
        }

        var series = new PanelSeries<T, TLanes, TLanes>(samples.Spare + (2 * PanelGrid.Size));
        series.Transform(samples.Values, samples.Spare);
        double width = Math.Abs(samples.To - samples.From), noise = FormulaRounding<TKernel, TLanes, T>.OfDamping(ref kernel, samples.From, samples.To, pass.Extended);
        double tail = series.Tail, perWavenumber = 1 / TLanes.Least(least);
        (offset, localError) = (0, 4 * (noise + tail) * perWavenumber);
        if (!(tail <= noise + (pass.Budget / ((0.125 * width) + perWavenumber))))
        {
            return false;
        }

        int length = (series.Chop(noise / 32) + 1) & ~1;
        ref DampedEnds ends = ref Unsafe.As<double, DampedEnds>(ref series.Keep(pass.Workspace, DampedEnds.Size, length, out offset));
        series.Integrate(samples.From, samples.To, out ends.Integral, out _);
        (ends.Gamma0, ends.Gamma1) = (PanelSeries<T, TLanes, TLanes>.Get(samples.Values, 0), PanelSeries<T, TLanes, TLanes>.Get(samples.Values, PanelGrid.Half));
        (ends.K0, ends.K1) = (*(double*)wavenumbers, ((double*)wavenumbers)[PanelGrid.Half]);
        ends.Error = (width * (noise + (0.125 * tail))) + (4 * Lanes.Roundoff);
        (ends.GammaError, ends.Length) = (noise + tail, length);
        pass.Noise += width * noise;
        spread *= -TLanes.Least(-condition);
        return true;
    }

    private static T Precisely<TWide>(ref TKernel kernel, Wide<TLanes> x)
        where TWide : unmanaged, IField<TWide, Wide<TLanes>>
    {
        TWide gamma = kernel.Damping(TWide.FromParts(x, default));
        return T.FromParts(TWide.Real(gamma).High, TWide.Imaginary(gamma).High);
    }

    /// <summary>1 over the sine of the angle between (1, λ/k) for the two rates λ = −γ ± iq, or −γ ± q.</summary>
    private static TLanes Condition(T gamma, T q, bool growing, TLanes k)
    {
        Complex<TLanes> rate = new(T.Real(q) / k, T.Imaginary(q) / k), drag = new(T.Real(gamma) / k, T.Imaginary(gamma) / k);
        rate = growing ? rate : Complex<TLanes>.TimesI(rate);
        TLanes first = Complex<TLanes>.Abs(new(TLanes.From(1), Complex<TLanes>.Abs(rate - drag)));
        TLanes second = Complex<TLanes>.Abs(new(TLanes.From(1), Complex<TLanes>.Abs(rate + drag)));
        return first * second / Complex<TLanes>.Abs(rate + rate);
    }
}
