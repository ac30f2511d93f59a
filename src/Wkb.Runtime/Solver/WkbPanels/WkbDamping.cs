using Wkb.Arithmetic;
using Wkb.Chebyshev;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>What damping adds to a WKB panel, besides its data.</summary>
internal struct DampingFit
{
    /// <summary>Where the <see cref="DampedEnds"/> is.</summary>
    public int Offset;

    public PanelTraits Traits;

    /// <summary>What the rate's error adds to y' inside the panel.</summary>
    public double LocalError;

    /// <summary>The condition of the two waves, which become parallel at critical damping.</summary>
    public double Condition;
}

/// <summary>The factor exp(−∫γ) on a WKB panel, or under strong damping the slow wave exp(∫λ).</summary>
internal static unsafe class WkbDamping<TKernel, TLanes, T>
    where TKernel : struct, IKernel
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, IField<T, TLanes>
{
    /// <summary>From this |γ|/k on, the slow rate is computed by itself. Its root then stays clear of zero.</summary>
    private const double Strong = 2;

    /// <summary>Up to this |γ|/k, y' = u' − γu loses so little that it serves where the slow rate does not.</summary>
    private const double Bearable = 16;

    /// <summary>The roundings in the slow rate, besides those of its two formulas, and in summing its series.</summary>
    private const double SlowRoundings = 12;

    private static int Vectors => WkbSamples<T, TLanes>.Vectors;

    /// <summary>
    /// Adds a <see cref="DampedEnds"/> and its series to the workspace, if the points resolve the rate.
    /// </summary>
    /// <param name="kernel">The equation.</param>
    /// <param name="pass">The pass.</param>
    /// <param name="samples">The panel. Its values and shares are overwritten.</param>
    /// <param name="fit">What the panel must know.</param>
    [MethodImpl(NoInlining)]
    public static bool TryAdd(ref TKernel kernel, ref Pass pass, ref WkbSamples<T, TLanes> samples, out DampingFit fit)
    {
        fit = default;
        if (!pass.Extended)
        {
            Sample(ref kernel, ref samples);
        }
        else if (T.IsComplex)
        {
            SamplePrecisely<Complex<Wide<TLanes>>>(ref kernel, ref samples);
        }
        else
        {
            SamplePrecisely<Wide<TLanes>>(ref kernel, ref samples);
        }

        Survey survey = Compare(pass, ref samples);
        DampedEnds ends = default;
        ends.Gamma0 = PanelSeries<T, TLanes, TLanes>.Get(samples.Values, 0);
        ends.Gamma1 = PanelSeries<T, TLanes, TLanes>.Get(samples.Values, PanelGrid.Half);
        (ends.K0, ends.K1) = (*(double*)samples.Shares, ((double*)samples.Shares)[PanelGrid.Half]);
        double width = Math.Abs(samples.To - samples.From);
        double allowed = pass.Budget / ((Quadrature.PhaseShare * width) + (1 / survey.LeastWavenumber));
        double noise = 0, truncation = 0;
        bool overdamped = survey.Weakest >= Strong && survey.Strongest > Bearable;
        if (overdamped
            ? !TrySlowRates(ref kernel, pass, ref samples, ref ends, allowed, out noise, out truncation)
            : !(survey.Strongest <= Bearable))
        {
            return false;
        }

        noise = overdamped ? noise : samples.Rounding.OfDamping;
        var series = new PanelSeries<T, TLanes, TLanes>(samples.Spare + (2 * PanelGrid.Size));
        series.Transform(samples.Values, samples.Spare);
        double tail = series.Tail;
        if (!(tail <= noise + allowed))
        {
            return false;
        }

        ends.Length = (series.Chop(noise / PanelGrid.Size) + 1) & ~1;
        series.Integrate(samples.From, samples.To, out Complex<Scalar> integral, out _);
        ends.Exponent = overdamped ? integral : -integral;
        ends.Error = (width * (noise + truncation + (Quadrature.PhaseShare * tail))) + (4 * Lanes.Roundoff);
        ends.RateError = noise + truncation + tail;
        Unsafe.As<double, DampedEnds>(ref series.Keep(pass.Workspace, DampedEnds.Size, ends.Length, out fit.Offset)) =
            ends;
        pass.Noise += width * noise;
        fit.Traits = overdamped
            ? PanelTraits.Damped | PanelTraits.Overdamped | PanelTraits.Parting
            : PanelTraits.Damped;

        // The noise is a mean over the panel, and the tail an estimate. Four times their sum covers every point.
        fit.LocalError = 4 * ends.RateError / survey.LeastWavenumber;
        fit.Condition = survey.Condition;
        return true;
    }

    /// <summary>The same for a Taylor step on u, which has no waves to tell apart.</summary>
    public static bool TryAddToStep(ref TKernel kernel, ref Pass pass, double from, double to, out int offset)
    {
        int work = Math.Max(SlowRate.WorkSize(ref kernel), Vectors * kernel.TermWorkSize);
        WkbSamples<T, TLanes>.Create(pass.Workspace, work, from, to, out WkbSamples<T, TLanes> samples);
        FormulaRounding<TKernel, TLanes, T>.Of(ref kernel, pass, from, to, samples.Work, out samples.Rounding);
        kernel.Term(0, new Points<T>(Vectors, in *samples.X, pass.Epsilon, ref *samples.Roots, ref *samples.Work));
        new Span<T>(samples.Roots, Vectors).Clear();
        bool added = TryAdd(ref kernel, ref pass, ref samples, out DampingFit fit);
        offset = fit.Offset;
        return added && (fit.Traits & PanelTraits.Overdamped) == 0;
    }

    /// <summary>Puts γ into the values, and |a| into the shares.</summary>
    [MethodImpl(NoInlining)]
    private static void Sample(ref TKernel kernel, ref WkbSamples<T, TLanes> samples)
    {
        for (int v = 0; v < Vectors; v++)
        {
            kernel.KeptValues(samples.X[v], new(ref samples.Work[v * kernel.TermWorkSize]), out T a, out T gamma);
            PanelSeries<T, TLanes, TLanes>.Put(samples.Values, v, T.Real(gamma), T.Imaginary(gamma));
            samples.Shares[v] = T.Abs(a);
        }
    }

    /// <summary>The same in an extended pass, where the kernel's work space has been used again.</summary>
    [MethodImpl(NoInlining)]
    private static void SamplePrecisely<TWide>(ref TKernel kernel, ref WkbSamples<T, TLanes> samples)
        where TWide : unmanaged, IField<TWide, Wide<TLanes>>
    {
        for (int v = 0; v < Vectors; v++)
        {
            TWide gamma = kernel.Damping(TWide.FromParts(samples.WideX(v), default));
            PanelSeries<T, TLanes, TLanes>.Put(samples.Values, v, TWide.Real(gamma).High, TWide.Imaginary(gamma).High);
            samples.Shares[v] = T.Abs(kernel.Coefficient(samples.X[v]));
        }
    }

    /// <summary>Turns the shares into the wavenumber of a, and compares γ with it.</summary>
    [MethodImpl(NoInlining)]
    private static Survey Compare(in Pass pass, ref WkbSamples<T, TLanes> samples)
    {
        TLanes least = TLanes.From(double.PositiveInfinity), weakest = least, strongest = default;
        TLanes condition = TLanes.From(1);
        TLanes perEpsilon = TLanes.From(1 / pass.Epsilon), lowest = TLanes.From(pass.LowestWavenumber);
        var gammas = (TLanes*)samples.Values;
        for (int v = 0; v < Vectors; v++)
        {
            TLanes k = TLanes.Max(lowest, TLanes.Sqrt(samples.Shares[v]) * perEpsilon), perK = TLanes.From(1) / k;
            samples.Shares[v] = k;
            T drag = T.Scale(T.FromParts(gammas[v], T.IsComplex ? gammas[v + Vectors] : default), perK);
            least = TLanes.Min(least, k);
            weakest = TLanes.Min(weakest, T.Abs(drag));
            strongest = TLanes.Max(strongest, T.Abs(drag));
            condition = TLanes.Max(condition, SquaredCondition(drag, T.Scale(samples.Roots[v], perK), samples.Growing));
        }

        double worst = Math.Sqrt(-TLanes.Least(-condition));
        return new(TLanes.Least(least), TLanes.Least(weakest), -TLanes.Least(-strongest), worst);
    }

    /// <summary>
    /// Puts the slow rate into the values, at the first order whose last terms are within what is allowed.
    /// </summary>
    [MethodImpl(NoInlining)]
    private static bool TrySlowRates(
        ref TKernel kernel,
        in Pass pass,
        ref WkbSamples<T, TLanes> samples,
        ref DampedEnds ends,
        double allowed,
        out double noise,
        out double truncation)
    {
        (noise, truncation) = (0, 0);
        ends.SlowSign = SlowSign(ends.Gamma0, ComplexOps.Lane<T, TLanes>(ref samples.Roots[0], 0));
        if (!(T.IsComplex || samples.Growing) || !KeepsItsSign(ref samples, ends.SlowSign))
        {
            return false;
        }

        var work = new Span<T>(samples.Work, SlowRate.WorkSize(ref kernel));
        double unit = 0.125 * (samples.To - samples.From);
        for (int order = 3; order <= SlowRate.MaxOrder; order *= 2)
        {
            TLanes left = default, rounding = default;
            for (int v = 0; v < Vectors; v++)
            {
                T rate = SlowRate.At<TKernel, T, TLanes>(
                    ref kernel, samples.X[v], unit, pass.Epsilon, order, work, out TLanes last);
                PanelSeries<T, TLanes, TLanes>.Put(samples.Values, v, T.Real(rate), T.Imaginary(rate));
                left += last * ((TLanes*)PanelGrid.Weights)[v];
                rounding +=
                    SlowRounding(ref kernel, samples.X[v], rate, pass.Epsilon) * ((TLanes*)PanelGrid.Weights)[v];
                left = TLanes.IfLess(last, TLanes.From(double.PositiveInfinity), left, TLanes.From(double.NaN));
            }

            (noise, truncation) = (Lanes.Roundoff * TLanes.Sum(rounding), TLanes.Sum(left));
            if (truncation <= (Quadrature.PhaseShare * allowed) + noise)
            {
                ends.Slow0 = PanelSeries<T, TLanes, TLanes>.Get(samples.Values, 0);
                ends.Slow1 = PanelSeries<T, TLanes, TLanes>.Get(samples.Values, PanelGrid.Half);
                return true;
            }
        }

        return false;
    }

    /// <summary>The rounding of λ ≈ −a/2ε²γ, in roundoffs.</summary>
    private static TLanes SlowRounding(ref TKernel kernel, T x, T rate, double epsilon)
    {
        kernel.DampedValues(new(x, T.Abs(x)), out Rounded<T, TLanes> a, out Rounded<T, TLanes> gamma);
        TLanes size = T.Abs(gamma.Value);
        TLanes fromA = a.Error * TLanes.From(0.6 / epsilon / epsilon) / size;
        return TLanes.MultiplyAdd(
            T.Abs(rate), TLanes.From(SlowRoundings) + (TLanes.From(1.2) * gamma.Error / size), fromA);
    }

    /// <summary>The sign with which q, or iq, lies nearer to γ.</summary>
    private static double SlowSign(Complex<Scalar> gamma, Complex<Scalar> q)
    {
        Complex<Scalar> rate = T.IsComplex ? Complex<Scalar>.TimesI(q) : q;
        return (rate.Re.Value * gamma.Re.Value) + (rate.Im.Value * gamma.Im.Value) < 0 ? -1 : 1;
    }

    /// <summary>Whether the same wave is the slow one at every point, by γ in the values.</summary>
    private static bool KeepsItsSign(ref WkbSamples<T, TLanes> samples, double sign)
    {
        for (int j = 0; j < PanelGrid.Size; j++)
        {
            Complex<Scalar> q = ComplexOps.Lane<T, TLanes>(ref samples.Roots[j / TLanes.Count], j % TLanes.Count);
            if (SlowSign(PanelSeries<T, TLanes, TLanes>.Get(samples.Values, j), q) != sign)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// 1 over the squared sine of the angle between (1, λ/k) for the two rates λ = −γ ± iq, or −γ ± q. Both are given
    /// over k.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static TLanes SquaredCondition(T drag, T q, bool growing)
    {
        (TLanes re, TLanes im) = growing ? (T.Real(q), T.Imaginary(q)) : (-T.Imaginary(q), T.Real(q));
        TLanes one = TLanes.From(1);
        TLanes first = one + Norm(re - T.Real(drag), im - T.Imaginary(drag));
        TLanes second = one + Norm(re + T.Real(drag), im + T.Imaginary(drag));

        // Under strong damping the slower rate is lost in that difference, but it is below k and the angle is nearly
        // right.
        return TLanes.IfLess(
            T.Abs(drag), TLanes.From(Bearable), first * second / Norm(re + re, im + im), TLanes.From(1.5 * 1.5));
    }

    [MethodImpl(AggressiveInlining)]
    private static TLanes Norm(TLanes re, TLanes im) => TLanes.MultiplyAdd(re, re, im * im);

    /// <summary>Over the points: the least k, the least and the largest |γ|/k, and the worst condition.</summary>
    private readonly record struct Survey(double LeastWavenumber, double Weakest, double Strongest, double Condition);
}
