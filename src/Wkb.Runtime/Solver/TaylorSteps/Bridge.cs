using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>
/// A step across a point where a is bounded but not analytic, such as 0 for √x. It is so short that a counts as
/// constant, and the range of a on it bounds the error.
/// </summary>
internal static class Bridge<TKernel, T>
    where TKernel : struct, IKernel
    where T : unmanaged, IField<T, Scalar>
{
    /// <summary>
    /// A step as short as doubles allow is taken with up to this error, which the estimate then shows.
    /// </summary>
    private const double LastResortError = 1e-6;

    /// <summary>
    /// The longest share of the interval in which an undefined stretch could go unseen between three points.
    /// </summary>
    private const double LongestPartial = 1e-9;

    /// <summary>The ratio of the distances at which a limit is taken.</summary>
    private const double Approach = 256;

    /// <summary>Its square must leave room for the square of a state.</summary>
    private const double LargestWavenumber = 1e100;

    /// <summary>The one panel of an empty interval.</summary>
    [MethodImpl(NoInlining)]
    public static void Empty(ref TKernel kernel, ref Pass pass)
    {
        kernel.SelectPiece(pass.From);
        pass.Failure = Failures.NotFinite(ref kernel, pass.From, pass.From);
        Add(ref pass, pass.From, pass.To, default, 0, 1, 1);
    }

    [MethodImpl(NoInlining)]
    public static bool TryAdd(ref TKernel kernel, ref Pass pass, double from, double to, bool lastResort)
    {
        double length = Math.Abs(to - from);
        Enclosure range = Enclose(ref kernel, from, to);
        if (range.IsPartial && !IsDefined(ref kernel, pass, from, to, lastResort))
        {
            return false;
        }

        range = lastResort && !double.IsFinite(range.Variation + range.Damping)
            ? Limit(ref kernel, pass, from, to)
            : WithRounding(ref kernel, range, from, to);
        double size = T.Abs(range.A).Value;
        double phase = length * Math.Sqrt(size + range.Variation) / pass.Epsilon;
        double pull = range.Variation / pass.Epsilon * (length / pass.Epsilon);
        double wavenumber = Math.Max(
            pass.LowestWavenumber, Math.Sqrt(Math.Max(size - range.Variation, 0)) / pass.Epsilon);
        if (lastResort)
        {
            // The variation of so short a step is no overestimate, and |a'/ε²|^(1/3) is part of the local wavenumber.
            wavenumber = Math.Max(
                wavenumber, Math.Min(Math.Cbrt(pull / length) / Math.Cbrt(length), LargestWavenumber));
        }

        // y' is off by the variation of a, the matrix by its second-order terms, and the damping is left out.
        double error = (pull / wavenumber) + (phase * phase) + (2 * range.Damping * length);
        if (!(error <= (lastResort ? LastResortError : pass.StepBudget)))
        {
            return false;
        }

        T kSquared = T.Scale(T.Scale(range.A, new(1 / pass.Epsilon)), new(1 / pass.Epsilon));
        error += Lanes.Roundoff;
        Add(ref pass, from, to, kSquared, error, (pull / error) + (T.Abs(kSquared) * length), wavenumber);
        return true;
    }

    private static Enclosure Enclose(ref TKernel kernel, double from, double to)
    {
        if (T.IsComplex)
        {
            var disc = Ball<T>.Around(from + (0.5 * (to - from)), 0.6 * Math.Abs(to - from));
            Ball<T> values = kernel.Coefficient(disc);
            return new(values.Centre, values.Radius, kernel.Damping(disc).Upper, false);
        }

        var stretch = Interval.Between(from, to);
        Interval a = kernel.Coefficient(stretch);
        Interval gamma = kernel.Damping(stretch);
        return new(T.From(0.5 * (a.Low + a.High)), 0.5 * (a.High - a.Low), gamma.Size, a.IsPartial || gamma.IsPartial);
    }

    /// <summary>
    /// A range knows nothing of rounding: that of (1 − cos x)/x² beside 0 is 0. So the rounding at both ends is added,
    /// where it has a bound.
    /// </summary>
    private static Enclosure WithRounding(ref TKernel kernel, in Enclosure range, double from, double to)
    {
        static double Larger(double known, double error) => double.IsFinite(error) ? Math.Max(known, error) : known;
        double ofA = 0, ofDamping = 0;
        foreach (double x in (ReadOnlySpan<double>)[from, to])
        {
            kernel.DampedValues(new(T.From(x), default), out Rounded<T, Scalar> a, out Rounded<T, Scalar> gamma);
            (ofA, ofDamping) = (Larger(ofA, a.Error), Larger(ofDamping, gamma.Error));
        }

        return range with
        {
            Variation = range.Variation + (Lanes.Roundoff * ofA),
            Damping = range.Damping + (Lanes.Roundoff * ofDamping),
        };
    }

    /// <summary>
    /// Whether a stretch on which intervals leave a function's domain may be crossed. They also do so by
    /// overestimating, as for √(x − x²) at 0, and by rounding, as for √(0.7 − x) at the double next to 0.7. So the
    /// points decide.
    /// </summary>
    private static bool IsDefined(ref TKernel kernel, in Pass pass, double from, double to, bool lastResort) =>
        lastResort
            ? Failures.IsDefined(ref kernel, from) || Failures.IsDefined(ref kernel, to)
            : Math.Abs(to - from) * pass.LowestWavenumber <= LongestPartial
                && Failures.IsDefined(ref kernel, from)
                && Failures.IsDefined(ref kernel, from + (0.5 * (to - from)))
                && Failures.IsDefined(ref kernel, to);

    /// <summary>
    /// Where the formula is 0·∞, as x·ln x is at 0, its values on the way there must settle. They are taken in
    /// double-double at three distances on each side that lies in the interval.
    /// </summary>
    private static Enclosure Limit(ref TKernel kernel, in Pass pass, double from, double to)
    {
        double largest = double.NaN, damping = 0;
        foreach ((double x, double end) in (ReadOnlySpan<(double, double)>)[(from, pass.From), (to, pass.To)])
        {
            double step = Math.CopySign(to - from, end - x) * Approach;
            // Behind a break this piece may be undefined, as ln(−x) is for ln|x|.
            if (Math.Abs(end - x) >= Math.Abs(step) * Approach * Approach
                && (kernel.SwitchCount == 0 || Failures.IsDefined(ref kernel, x + step)))
            {
                double a = Settled(ref kernel, x, step, ofDamping: false);
                largest = Math.Max(double.IsNaN(largest) ? 0 : largest, a);
                damping = Math.Max(damping, Settled(ref kernel, x, step, ofDamping: true));
            }
        }

        return new(default, largest, damping, false);
    }

    /// <summary>
    /// A bound on the formula between x and x + step, or infinity if its changes do not at least halve towards x.
    /// </summary>
    private static double Settled(ref TKernel kernel, double x, double step, bool ofDamping)
    {
        Span<Complex<Wide<Scalar>>> values = stackalloc Complex<Wide<Scalar>>[3];
        for (int j = 0; j < values.Length; j++, step *= Approach)
        {
            values[j] = PreciseValue.At(ref kernel, Wide<Scalar>.Sum(new(x), new(step)), ofDamping);
        }

        double inner = (values[0] - values[1]).Size();
        return inner <= 0.5 * (values[1] - values[2]).Size() ? values[0].Size() + inner : double.PositiveInfinity;
    }

    /// <summary>The solutions 1 − k²d²/2 and d, where d = x − from, as a Taylor step stores them.</summary>
    private static void Add(
        ref Pass pass, double from, double to, T kSquared, double error, double slopeError, double wavenumber)
    {
        const int Length = 3;
        double half = 0.5 * (to - from), toCentre = from + half - from, unit = half == 0 ? 1 : half;
        Span<T> rows = System.Runtime.InteropServices.MemoryMarshal.CreateSpan(
            ref Unsafe.As<double, T>(ref pass.Workspace.AddData(2 * Length * (T.IsComplex ? 2 : 1), out int offset)),
            2 * Length);
        (rows[0], rows[1]) = (T.From(1) - T.Scale(kSquared, new(0.5 * toCentre * toCentre)), T.From(toCentre));
        (rows[2], rows[3]) = (T.Scale(kSquared, new(-toCentre * unit)), T.From(unit));
        (rows[4], rows[5]) = (T.Scale(kSquared, new(-0.5 * unit * unit)), default);

        Complex<Scalar> pull = new Complex<Scalar>(T.Real(kSquared), T.Imaginary(kSquared)).Times(from - to);
        pass.Workspace.AddPanel() = new()
        {
            From = from,
            To = to,
            Offset = offset,
            Traits = T.IsComplex ? PanelTraits.Complex : PanelTraits.None,
            Length = Length,
            Stride = 1,
            M11 = Complex<Scalar>.From(1),
            M12 = Complex<Scalar>.From(to - from),
            M21 = pull,
            M22 = Complex<Scalar>.From(1),
            Error = error,
            Pull = slopeError,
            Wavenumber = wavenumber,
        };
    }

    /// <summary>
    /// a lies within <paramref name="Variation"/> of <paramref name="A"/>, and |γ| below <paramref name="Damping"/>.
    /// </summary>
    /// <param name="A">The middle of a's range.</param>
    /// <param name="Variation">Half of its width.</param>
    /// <param name="Damping">The largest |γ|.</param>
    /// <param name="IsPartial">Whether some of the stretch may be outside the domain of a function.</param>
    private readonly record struct Enclosure(T A, double Variation, double Damping, bool IsPartial);
}
