using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>Says why a solve cannot go on.</summary>
internal static class Failures
{
    /// <summary>
    /// Panels that crowd within this share of the interval before a point where a is unbounded are caused by it.
    /// </summary>
    private const double Crowded = 1e-12;

    /// <summary>Panels narrower than this many times the resolution of x are limited by doubles.</summary>
    private const double FewDoubles = 100;

    /// <summary>
    /// Finds the cause when the panels have used up their number at x, on the piece that ends at
    /// <paramref name="end"/>.
    /// </summary>
    [MethodImpl(NoInlining)]
    public static WkbException TooManyPanels<TKernel>(ref TKernel kernel, in Pass pass, double x, double end)
        where TKernel : struct, IKernel
    {
        double ahead = Math.Min(Crowded * Math.Abs(pass.To - pass.From), Math.Abs(end - x));
        if (!Bounded(ref kernel, x, Math.CopySign(ahead, end - x)))
        {
            return Singular(kernel.IsDamped ? "a(x) or the damping" : "a(x)", Shown(pass, x));
        }

        ref Panel last = ref pass.Workspace.LastPanel;
        return Math.Abs(last.To - last.From) < FewDoubles * Stretch.Resolution(x)
            && pass.MaxPanels >= Pass.DefaultMaxPanels ? TooFine(ref kernel, x, x, end) : new(
            WkbFailure.TooMuchWork,
            $"The solution needs more than {pass.MaxPanels} panels, and got as far as x = {x:G10}: the coefficient "
            + $"varies there as fast as the solution. Raise WkbOptions.MaxPanels, or shorten the interval.",
            x);
    }

    public static WkbException ToleranceOutOfReach(double tolerance, in Propagation outcome) =>
        outcome.Estimate > 100 * outcome.Unamplified
            ? new(
                WkbFailure.ToleranceOutOfReach,
                $"The tolerance {tolerance} is out of reach: near x = {outcome.WorstX:G10} a growing solution swamps "
                + $"the one sought, and the error may reach {outcome.Estimate:G2}. "
                + $"Solve in the other direction, or loosen the tolerance.",
                outcome.WorstX)
            : new(
                WkbFailure.ToleranceOutOfReach,
                $"The tolerance {tolerance} is out of reach: by x = {outcome.WorstX:G10} rounding alone may reach "
                + $"{outcome.Estimate:G2}. Loosen the tolerance.",
                outcome.WorstX);

    /// <summary>
    /// Finds the cause when no step from x, however short, is possible on the piece that ends at
    /// <paramref name="end"/>.
    /// </summary>
    public static WkbException Stuck<TKernel>(ref TKernel kernel, in Pass pass, double x, double end)
        where TKernel : struct, IKernel
    {
        // Steps shrink towards a singularity, so it is at x or just ahead. An overflow can be farther on.
        double size = Math.Max(Math.Abs(x), 1e-280), direction = Math.Sign(end - x);
        double shown = Shown(pass, x);
        for (double ahead = 0; ahead <= 1e-7 * size; ahead = Math.Max(16 * ahead, 4e-16 * size))
        {
            if (ahead <= Math.Abs(end - x) && NotFinite(ref kernel, x + (direction * ahead), shown) is { } failure)
            {
                return failure;
            }
        }

        if (!Bounded(ref kernel, x, direction * 1e-7 * size))
        {
            return Singular(kernel.IsDamped ? "a(x) or the damping" : "a(x)", shown);
        }

        const int Samples = 1024;
        for (int i = 1; i <= Samples; i++)
        {
            double at = x + ((end - x) * i / Samples);
            if (NotFinite(ref kernel, at, at) is { } failure)
            {
                return failure;
            }
        }

        return TooFine(ref kernel, x, shown, end);
    }

    /// <summary>The failure at x, if the formula is not finite there.</summary>
    public static WkbException? NotFinite<TKernel>(ref TKernel kernel, double x, double shown)
        where TKernel : struct, IKernel
    {
        (double a, double gamma) = kernel.IsComplex
            ? Sizes<TKernel, Complex<Scalar>>(ref kernel, x)
            : Sizes<TKernel, Scalar>(ref kernel, x);
        (string name, double value) = double.IsFinite(a) ? ("The damping", gamma) : ("a(x)", a);
        return double.IsFinite(value) ? null
            : double.IsInfinity(value) || kernel.IsComplex || !IsOutsideDomain(ref kernel, x) ? Singular(name, shown)
            : new(
                WkbFailure.NotFinite,
                $"{name} is NaN near x = {shown:G10}: the formula takes a root, power or logarithm of a negative "
                + $"number, or an arcsine past 1, or a parameter is NaN. "
                + $"End the interval before that point, or give the formula another piece there.",
                shown);
    }

    /// <summary>Whether a and γ are finite at x.</summary>
    public static bool IsDefined<TKernel>(ref TKernel kernel, double x)
        where TKernel : struct, IKernel
    {
        (double a, double gamma) = kernel.IsComplex
            ? Sizes<TKernel, Complex<Scalar>>(ref kernel, x)
            : Sizes<TKernel, Scalar>(ref kernel, x);
        return double.IsFinite(a) && double.IsFinite(gamma);
    }

    /// <summary>
    /// Whether x is outside the domain of a function of a real formula, or a parameter is NaN. A pole is not.
    /// </summary>
    private static bool IsOutsideDomain<TKernel>(ref TKernel kernel, double x)
        where TKernel : struct, IKernel
    {
        Interval sum = kernel.Coefficient(Interval.From(x)) + kernel.Damping(Interval.From(x));
        return double.IsNaN(sum.Low) || sum.IsPartial;
    }

    /// <summary>
    /// Whether a part of the formula has no value at the very point x, though the whole may saturate.
    /// </summary>
    private static bool DividesByZero<TKernel>(ref TKernel kernel, double x)
        where TKernel : struct, IKernel
    {
        var point = Ball<Complex<Scalar>>.From(x);
        return !double.IsFinite(kernel.Coefficient(point).Upper + kernel.Damping(point).Upper);
    }

    private static WkbException Singular(string name, double x) =>
        new(
            WkbFailure.NotFinite,
            $"{name} is not finite near x = {x:G10}: it has a pole or another singularity there, or overflows. "
            + $"End the interval before the singularity.",
            x);

    private static (double A, double Gamma) Sizes<TKernel, T>(ref TKernel kernel, double x)
        where TKernel : struct, IKernel
        where T : unmanaged, IField<T, Scalar> =>
        (ComplexOps<T, Scalar>.Bound(kernel.Coefficient(T.From(x))),
            ComplexOps<T, Scalar>.Bound(kernel.Damping(T.From(x))));

    /// <summary>Steps have shrunk to nothing at x, though the formula is finite there.</summary>
    private static WkbException TooFine<TKernel>(ref TKernel kernel, double x, double shown, double end)
        where TKernel : struct, IKernel =>
        DividesByZero(ref kernel, x) && DividesByZero(ref kernel, Breaks.Inside(x, end))
            ? new(
                WkbFailure.NotFinite,
                $"The formula divides by zero near x = {shown:G10} and all along, although its value is finite. "
                    + $"A width or another parameter is 0: give the formula a piece for that case, such as a step.",
                shown)
            : new(
                WkbFailure.BeyondDoubles,
                $"Near x = {shown:G10} the solution or the coefficient varies within the spacing of doubles, or "
                    + $"a(x)/ε² overflows. Shift or rescale x, or end the interval before that point.",
                shown);

    /// <summary>Steps come to 0 only by halves, and stop at some 1e-150.</summary>
    private static double Shown(in Pass pass, double x) =>
        Math.Abs(x) < 1e-30 * Math.Abs(pass.To - pass.From) && pass.From * pass.To <= 0 ? 0 : x;

    /// <summary>Whether a and γ are bounded from x to that far ahead.</summary>
    private static bool Bounded<TKernel>(ref TKernel kernel, double x, double ahead)
        where TKernel : struct, IKernel
    {
        if (kernel.IsComplex)
        {
            var disc = Ball<Complex<Scalar>>.Around(x, Math.Abs(ahead));
            return double.IsFinite(kernel.Coefficient(disc).Upper + kernel.Damping(disc).Upper);
        }

        var stretch = Interval.Between(x, x + ahead);
        return double.IsFinite(kernel.Coefficient(stretch).Size + kernel.Damping(stretch).Size);
    }
}
