using Wkb.Arithmetic;
using Wkb.Chebyshev;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <param name="ZeroFree">Whether A is already known to have no zero near the panel.</param>
/// <param name="IsLast">Whether no panel follows on this piece, so that no prediction is needed.</param>
/// <param name="IsGuess">
/// Whether the length is a guess, so that a glance at the tail of √A may well save the terms.
/// </param>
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
    public static bool TryAdd(
        ref TKernel kernel, ref Pass pass, double from, double to, WkbAttempt attempt, out double factor)
    {
        int own = Vectors * kernel.TermWorkSize;
        int further = Math.Max(
            Truncation<TKernel, TLanes, T>.WorkSize(ref kernel),
            FormulaRounding<TKernel, TLanes, T>.WorkSize(ref kernel));
        further = kernel.IsDamped ? Math.Max(further, SlowRate.WorkSize(ref kernel)) : further;
        WkbSamples<T, TLanes>.Create(pass.Workspace, own + further, from, to, out WkbSamples<T, TLanes> samples);
        if (!TryTakeRoots(ref kernel, pass, ref samples, attempt, out factor)
            || !Truncation<TKernel, TLanes, T>.TrySum(
                ref kernel, ref samples, pass, out Truncation truncation, out factor))
        {
            return false;
        }

        FormulaRounding<TKernel, TLanes, T>.Of(ref kernel, pass, from, to, samples.Work + own, out samples.Rounding);
        (double mean, double peak) = (samples.Rounding.Mean, samples.Rounding.Peak);
        if (pass.Extended)
        {
            double gain = ExtendedRates<TKernel, TLanes, T>.Fill(ref kernel, ref samples, pass, truncation, peak);
            return TryIntegrate<Wide<TLanes>>(
                ref kernel, ref pass, ref samples, truncation, new(mean, peak, gain), attempt, out factor);
        }

        samples.FillRates();
        return TryIntegrate<TLanes>(
            ref kernel, ref pass, ref samples, truncation, new(mean, peak, 1), attempt, out factor);
    }

    /// <summary>Evaluates √A, and refuses what is plainly no WKB panel before any term is computed.</summary>
    [MethodImpl(AggressiveInlining)]
    private static bool TryTakeRoots(
        ref TKernel kernel, in Pass pass, ref WkbSamples<T, TLanes> samples, WkbAttempt attempt, out double factor)
    {
        factor = 0;
        uint bad = samples.TakeRoots(ref kernel, pass.Epsilon);
        if (bad != 0 || !(samples.Phase >= WkbLimits.LeastPhase && samples.Phase < WkbLimits.MostPhase))
        {
            factor = bad == 0 ? 0 : PanelLength.ShortOfTrouble * WkbSamples<T, TLanes>.FractionBefore(bad);
            return false;
        }

        // The glance cannot tell a tail from noise, so the marcher allows it only a few times for each panel.
        double glanced = attempt.IsGuess ? samples.RootTail() : 0;
        double allowed = (1 / Quadrature.PhaseShare) * pass.BudgetFor(samples.Phase) / samples.Phase;
        double enough = allowed + PanelLength.UsualNoise;
        if (glanced > enough)
        {
            factor = PanelLength.AfterFailure(glanced, pass.Extended ? allowed : enough);
            return false;
        }

        return true;
    }

    /// <summary>
    /// The order of these steps lets their divisions overlap with the transform, and with the sine of θ.
    /// </summary>
    [MethodImpl(NoInlining)]
    private static bool TryIntegrate<TReal>(
        ref TKernel kernel,
        ref Pass pass,
        ref WkbSamples<T, TLanes> samples,
        in Truncation truncation,
        RootRounding rounding,
        WkbAttempt attempt,
        out double factor)
        where TReal : unmanaged, IReal<TReal>
    {
        double width = samples.To - samples.From;
        double meanRate = samples.Phase / Math.Abs(width);
        var quadrature = new Quadrature(
            samples.Phase, samples.LeastRoot() * Math.Abs(width), pass.BudgetFor(samples.Phase), rounding);
        Unsafe.SkipInit(out WkbMatrix<TScalar> matrix);
        matrix.Q0 = Narrow(PanelSeries<T, TReal, TLanes>.Get(samples.Values, 0));
        matrix.Q1 = Narrow(PanelSeries<T, TReal, TLanes>.Get(samples.Values, PanelGrid.Half));
        TScalar per0 = TScalar.From(1) / matrix.Q0;
        TScalar per1 = TScalar.From(1) / matrix.Q1;
        double perWidth = 1 / width;
        double perMean = 1 / meanRate;

        // Do the points resolve q?
        var series = new PanelSeries<T, TReal, TLanes>(samples.Coefficients);
        series.Transform(samples.Values, samples.Spare);
        double tail = series.Tail * perMean;
        if (!quadrature.Accepts(tail))
        {
            factor = PanelLength.AfterFailure(tail, quadrature.Allowed + quadrature.Floor);
            return false;
        }

        // Does q stay clear of zero?
        factor = PanelLength.Unforeseen;
        series.Integrate(samples.From, samples.To, out Complex<Scalar> theta, out Complex<Scalar> thetaLow);
        matrix.SetPhase(Narrow(theta), Narrow(thetaLow), samples.Growing, Planes<TReal, TLanes>.IsWide);
        double backtrack = T.IsComplex ? samples.Backtrack() : 0;
        if (!(quadrature.Range <= WkbLimits.Range && backtrack <= WkbLimits.Backtrack)
            || !(attempt.ZeroFree || samples.InverseIsResolved()))
        {
            return false;
        }

        // Is q the local wavenumber at both ends?
        int length = series.Chop(quadrature.Negligible * meanRate);
        series.EndSlopes(out Complex<Scalar> slope0, out Complex<Scalar> slope1);
        matrix.Z0 = Narrow(slope0) * TScalar.Scale(per0, new(perWidth));
        matrix.Z1 = Narrow(slope1) * TScalar.Scale(per1, new(perWidth));
        double steep0 = TScalar.Abs(matrix.Z0 * per0).Value;
        double steep1 = TScalar.Abs(matrix.Z1 * per1).Value;
        if (!(steep0 <= WkbLimits.Steepest && steep1 <= WkbLimits.Steepest))
        {
            factor = steep0 <= WkbLimits.Steepest ? PanelLength.Unforeseen : 0;
            return false;
        }

        DampingFit damping = default;
        if (kernel.IsDamped && !WkbDamping<TKernel, TLanes, T>.TryAdd(ref kernel, ref pass, ref samples, out damping))
        {
            return false;
        }

        var error = new WkbPanelError(samples.Phase, truncation.Error, pass.Budget, quadrature, tail, length, rounding);
        double spread = WkbPanelError.Spread(double.MaxNative(steep0, steep1), backtrack);
        int kept = (length + 1) & ~1;
        ref WkbEnds ends =
            ref Unsafe.As<double, WkbEnds>(ref series.Keep(pass.Workspace, WkbEnds.Size, kept, out int offset));
        ends.Phase = theta.Re.Value;
        ends.PhaseError = error.InPhase;
        ends.LocalError = kernel.IsDamped ? error.LocalWith(damping, samples.Phase, quadrature.Range) : error.Local;
        ends.Spread = kernel.IsDamped ? spread * damping.Condition : spread;

        ref Panel panel = ref pass.Workspace.AddPanel();
        (panel.From, panel.To) = (samples.From, samples.To);
        (panel.Offset, panel.DampingOffset) = (offset, damping.Offset);
        (panel.Order, panel.Length) = ((byte)truncation.Order, (byte)kept);
        (panel.Error, panel.Pull) = (error.AtEachEnd, 0);
        panel.Traits =
            Traits(samples.Growing, Planes<TReal, TLanes>.IsWide, matrix.Parts(samples.Growing)) | damping.Traits;
        matrix.Store(ref panel, ref ends);

        // Where the fast wave dies, its phase bears on nothing, and must not loosen what is promised.
        bool counts = !panel.Is(PanelTraits.Overdamped)
            || ends.RisingSign != pass.Workspace.Mesh.Damping(panel).SlowSign
            || panel.Growth == 0;
        pass.Phase += counts ? samples.Phase : 0;
        pass.Noise += counts ? error.FromFormula : 0;
        factor = attempt.IsLast ? 1 : PanelLength.AfterSuccess(length, quadrature);
        return true;
    }

    [MethodImpl(AggressiveInlining)]
    private static PanelTraits Traits(bool growing, bool extended, bool parting) => PanelTraits.Wkb
        | (growing ? PanelTraits.Growing : 0)
        | (T.IsComplex ? PanelTraits.Complex : 0)
        | (extended ? PanelTraits.Extended : 0)
        | (parting ? PanelTraits.Parting : 0);

    [MethodImpl(AggressiveInlining)]
    private static TScalar Narrow(Complex<Scalar> z) => WkbMatrix<TScalar>.Narrow(z);
}
