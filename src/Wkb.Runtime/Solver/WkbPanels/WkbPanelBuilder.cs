using Wkb.Arithmetic;
using Wkb.Chebyshev;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>The thresholds of <see cref="WkbPanelBuilder{TKernel, TLanes, T, TScalar}"/>.</summary>
internal static class WkbPanelBuilder
{
    /// <summary>Below this many radians Taylor steps cost no more, and q' from the series would be noisy beside q².</summary>
    public const double LeastPhase = 8;

    /// <summary>How far |q| may fall below its mean. Rounding in its series is relative to the mean.</summary>
    public const double Range = 24;

    /// <summary>The largest |q'/2q²|. Up to here |a'/ε²| ≤ |q|³, so q is the local wavenumber.</summary>
    public const double Steepest = 0.25;

    /// <summary>The roundings between √A and θ, in units of roundoff: the sum of those that do not average out.</summary>
    public const double PhaseRoundings = 7;

    /// <summary>Rounding in double-double over that in double, with room for its looser operations.</summary>
    public const double WideGain = 32 * Lanes.Roundoff;
}

/// <param name="ZeroFree">Whether A is already known to have no zero near the panel.</param>
/// <param name="IsLast">Whether no panel follows on this piece, so that no prediction is needed.</param>
/// <param name="IsGuess">Whether the length is a guess, so that a glance at the tail of √A may well save the terms.</param>
internal readonly record struct WkbAttempt(bool ZeroFree, bool IsLast, bool IsGuess);

/// <summary>Tries one WKB panel: sums the series at its points, and integrates it by Clenshaw–Curtis.</summary>
internal static unsafe class WkbPanelBuilder<TKernel, TLanes, T, TScalar>
    where TKernel : struct, IKernel
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, IField<T, TLanes>
    where TScalar : unmanaged, IField<TScalar, Scalar>
{
    private static int Vectors => WkbSamples<T, TLanes>.Vectors;

    /// <summary>Adds the panel to the workspace, if it meets the budget.</summary>
    /// <param name="kernel">The equation.</param>
    /// <param name="pass">The pass.</param>
    /// <param name="from">The start.</param>
    /// <param name="to">The end.</param>
    /// <param name="attempt">What the marcher knows.</param>
    /// <param name="factor">How long a panel from here can be, in lengths of this one.</param>
    [MethodImpl(NoInlining)]
    public static bool TryAdd(ref TKernel kernel, ref Pass pass, double from, double to, WkbAttempt attempt, out double factor)
    {
        int own = Vectors * kernel.TermWorkSize, further = Math.Max(Truncation<TKernel, TLanes, T>.WorkSize(ref kernel), FormulaRounding<TKernel, TLanes, T>.WorkSize(ref kernel));
        WkbSamples<T, TLanes>.Create(pass.Workspace, own + further, from, to, out WkbSamples<T, TLanes> samples);
        uint bad = samples.TakeRoots(ref kernel, pass.Epsilon);
        if (bad != 0 || !(samples.Phase >= WkbPanelBuilder.LeastPhase && samples.Phase < 1e150))
        {
            factor = bad == 0 ? 0 : 0.7 * WkbSamples<T, TLanes>.FractionBefore(bad);
            return false;
        }

        // The glance cannot tell a tail from noise, so the marcher allows it only a few times for each panel.
        double glanced = attempt.IsGuess ? samples.RootTail() : 0, enough = (8 * pass.BudgetFor(samples.Phase) / samples.Phase) + (16 * Lanes.Roundoff);
        if (glanced > enough)
        {
            factor = PanelLength.AfterFailure(glanced, pass.Extended ? 8 * pass.BudgetFor(samples.Phase) / samples.Phase : enough);
            return false;
        }

        if (!Truncation<TKernel, TLanes, T>.TrySum(ref kernel, ref samples, pass, out Truncation truncation, out factor))
        {
            return false;
        }

        FormulaRounding<TKernel, TLanes, T>.OfRoot(ref kernel, from, to, pass.Epsilon, samples.Work + own, out double meanNoise, out double peakNoise);
        if (pass.Extended)
        {
            double gain = ExtendedRates<TKernel, TLanes, T>.Fill(ref kernel, ref samples, pass, truncation, peakNoise);
            return TryIntegrate<Wide<TLanes>>(ref kernel, ref pass, ref samples, truncation, new(meanNoise, peakNoise, gain), attempt, out factor);
        }

        for (int v = 0; v < Vectors; v++)
        {
            T q = T.MultiplyAdd(samples.Roots[v], samples.FirstCorrection[v] + samples.LaterCorrections[v], samples.Roots[v]);
            PanelSeries<T, TLanes, TLanes>.Put(samples.Values, v, T.Real(q), T.Imaginary(q));
        }

        return TryIntegrate<TLanes>(ref kernel, ref pass, ref samples, truncation, new(meanNoise, peakNoise, 1), attempt, out factor);
    }

    [MethodImpl(NoInlining)]
    private static bool TryIntegrate<TReal>(ref TKernel kernel, ref Pass pass, ref WkbSamples<T, TLanes> samples, in Truncation truncation, Rounding rounding, WkbAttempt attempt, out double factor)
        where TReal : unmanaged, IReal<TReal>
    {
        const double Roundoff = Lanes.Roundoff, LastDegreeSquared = (PanelGrid.Size - 1) * (PanelGrid.Size - 1);

        // The order of these steps lets their divisions overlap with the transform, and with the sine of θ.
        TLanes lowest = T.Abs(samples.Roots[0]);
        for (int v = 1; v < Vectors; v++)
        {
            lowest = TLanes.Min(lowest, T.Abs(samples.Roots[v]));
        }

        // A tail is weighed by its effect on y: through the phase, where integration divides it by the degree; through
        // the amplitude; and through q', where differentiation multiplies it by the degree squared.
        double width = samples.To - samples.From, scale = samples.Phase / Math.Abs(width), perLeast = 1 / (TLanes.Least(lowest) * Math.Abs(width));
        double range = samples.Phase * perLeast, perSlope = range * perLeast;
        double allowed = pass.BudgetFor(samples.Phase) / ((0.125 * samples.Phase) + range + (LastDegreeSquared * perSlope));
        double floor = (rounding.Peak + (2 * Roundoff)) * rounding.Gain, threshold = double.MaxNative(0.25 * floor, allowed * (1.0 / 16));
        TScalar q0 = Narrow(PanelSeries<T, TReal, TLanes>.Get(samples.Values, 0)), q1 = Narrow(PanelSeries<T, TReal, TLanes>.Get(samples.Values, PanelGrid.Half));
        TScalar per0 = TScalar.From(1) / q0, per1 = TScalar.From(1) / q1;
        double perWidth = 1 / width, perScale = 1 / scale;

        var series = new PanelSeries<T, TReal, TLanes>(samples.Coefficients);
        series.Transform(samples.Values, samples.Spare);
        double tail = series.Tail * perScale;
        if (!(tail <= allowed + (2 * floor)))
        {
            factor = PanelLength.AfterFailure(tail, allowed + floor);
            return false;
        }

        factor = 0.5;
        series.Integrate(samples.From, samples.To, out Complex<Scalar> theta, out Complex<Scalar> thetaLow);
        double growth = WavesAt<TReal>(Narrow(theta), Narrow(thetaLow), samples.Growing, out TScalar cos, out TScalar sin), backtrack = T.IsComplex ? Backtrack(ref samples) : 0;
        if (!(range <= WkbPanelBuilder.Range && backtrack <= 0.25 && (attempt.ZeroFree || samples.InverseIsResolved())))
        {
            return false;
        }

        int length = series.Chop(threshold * scale), kept = (length + 1) & ~1;
        series.EndSlopes(out Complex<Scalar> slope0, out Complex<Scalar> slope1);
        TScalar z0 = Narrow(slope0) * TScalar.Scale(per0, new(perWidth)), z1 = Narrow(slope1) * TScalar.Scale(per1, new(perWidth));
        double steep0 = TScalar.Abs(z0 * per0).Value, steep1 = TScalar.Abs(z1 * per1).Value;
        if (!(steep0 <= WkbPanelBuilder.Steepest && steep1 <= WkbPanelBuilder.Steepest))
        {
            factor = steep0 <= WkbPanelBuilder.Steepest ? 0.5 : 0;
            return false;
        }

        int dampingOffset = 0;
        double dampedError = 0, spread = 1 + (2 * double.MaxNative(steep0, steep1)) + (3 * backtrack);
        if (kernel.IsDamped && !WkbDamping<TKernel, TLanes, T>.TryAdd(ref kernel, ref pass, ref samples, out dampingOffset, out dampedError, ref spread))
        {
            return false;
        }

        // Noise in the values reaches the slope at an end as about 0.15 of its bound times the length squared; four
        // times that is allowed for. What was chopped off counts as tail.
        double dropped = tail + (length < PanelGrid.Size ? threshold : 0), slopeError = length * length * perSlope * ((0.6 * floor) + (length > 1 ? dropped : 0));
        double mixing = double.MinNative(truncation.Error, 2 * pass.Budget), noise = rounding.Mean * rounding.Gain * samples.Phase;
        ref WkbEnds ends = ref Unsafe.As<double, WkbEnds>(ref series.Keep(pass.Workspace, WkbEnds.Size, kept, out int offset));
        (ends.Q0, ends.Q1, ends.Z0, ends.Z1) = (Widen(q0), Widen(q1), Widen(z0), Widen(z1));
        ends.Phase = theta.Re.Value;
        ends.PhaseError = truncation.Error - mixing + noise + (samples.Phase * ((WkbPanelBuilder.PhaseRoundings * Roundoff * rounding.Gain) + (dropped / Math.Max(0.25 * length, 1))));
        ends.LocalError = (range * ((2 * dropped) + floor + (4 * Roundoff))) + slopeError + dampedError;
        ends.Spread = spread;

        ref Panel panel = ref pass.Workspace.AddPanel();
        (panel.From, panel.To, panel.Offset, panel.DampingOffset) = (samples.From, samples.To, offset, dampingOffset);
        (panel.Order, panel.Length, panel.Pull) = ((byte)truncation.Order, (byte)kept, 0);
        panel.Traits = PanelTraits.Wkb | (samples.Growing ? PanelTraits.Growing : 0) | (T.IsComplex ? PanelTraits.Complex : 0)
            | (Planes<TReal, TLanes>.IsWide ? PanelTraits.Extended : 0) | (kernel.IsDamped ? PanelTraits.Damped : 0);
        panel.Error = (0.5 * mixing) + slopeError + floor + (3 * Roundoff);
        panel.Growth = growth;
        SetMatrix(ref panel, q0, q1, z0, z1, cos, sin);
        pass.Phase += samples.Phase;
        pass.Noise += noise;
        factor = attempt.IsLast ? 1 : Math.Min(PanelLength.AfterSuccess(length, threshold), range > 0.25 * WkbPanelBuilder.Range ? 1 : 16);
        return true;
    }

    [MethodImpl(NoInlining)]
    private static double WavesAt<TReal>(TScalar theta, TScalar low, bool growing, out TScalar cos, out TScalar sin)
        where TReal : unmanaged, IReal<TReal>
    {
        if (Planes<TReal, TLanes>.IsWide)
        {
            Waves<TScalar, Scalar>.Unwind(ref theta, ref low, growing);
        }

        return Waves<TScalar, Scalar>.Of(theta, low, growing, out cos, out sin).Value;
    }

    /// <summary>u = √(q₀/q)·(α·C + β·S) and u' = −z·u + √(q₀·q)·(α·C' + β·S'), with α = u₀ and β = (u₀' + z₀·u₀)/q₀.</summary>
    [MethodImpl(NoInlining)]
    private static void SetMatrix(ref Panel panel, TScalar q0, TScalar q1, TScalar z0, TScalar z1, TScalar cos, TScalar sin)
    {
        TScalar amplitude = TScalar.Sqrt(q0 / q1), even = cos * amplitude, odd = sin * amplitude, inverse = TScalar.From(1) / q0;
        TScalar m12 = odd * inverse, m11 = TScalar.MultiplyAdd(m12, z0, even), turned = even * (q1 * inverse);
        TScalar m21 = TScalar.MultiplyAdd(turned, z0, (panel.Is(PanelTraits.Growing) ? odd : -odd) * q1);
        (panel.M11, panel.M12, panel.M21, panel.M22) = (Widen(m11), Widen(m12), Widen(m21 - (z1 * m11)), Widen(turned - (z1 * m12)));
    }

    /// <summary>How much a complex wave grows on the panel and then decays again, which its ends would not show.</summary>
    private static double Backtrack(ref WkbSamples<T, TLanes> samples)
    {
        TLanes net = default, total = default;
        for (int v = 0; v < Vectors; v++)
        {
            TLanes growth = T.Imaginary(samples.Roots[v]) * ((TLanes*)PanelGrid.Weights)[v];
            (net, total) = (net + growth, total + TLanes.Abs(growth));
        }

        return 0.5 * Math.Abs(samples.To - samples.From) * (TLanes.Sum(total) - Math.Abs(TLanes.Sum(net)));
    }

    [MethodImpl(AggressiveInlining)]
    private static TScalar Narrow(Complex<Scalar> z) => TScalar.FromParts(z.Re, z.Im);

    [MethodImpl(AggressiveInlining)]
    private static Complex<Scalar> Widen(TScalar z) => new(TScalar.Real(z), TScalar.Imaginary(z));

    /// <summary>The relative rounding of √A in double, and the part of it that is left in q.</summary>
    private readonly record struct Rounding(double Mean, double Peak, double Gain);
}
