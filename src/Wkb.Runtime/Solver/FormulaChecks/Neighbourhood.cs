using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>
/// What a does on a complex disc around a stretch. If it is holomorphic there and not much larger than on the axis,
/// then by Cauchy's estimate nothing can hide between the points at which it is sampled.
/// </summary>
internal struct Neighbourhood
{
    /// <summary>
    /// The disc's radius in half-widths. It then holds the Bernstein ellipse in which coefficients halve.
    /// </summary>
    public const double Radius = 1.25;

    /// <summary>
    /// How much larger than its scale a may be on the disc. A Gaussian passes once the disc is 2.6 of its widths.
    /// </summary>
    public const double Growth = 1000;

    /// <summary>|a| + ε²|γ|² at the centre.</summary>
    public double Centre;

    /// <summary>
    /// A bound on the same on the disc; infinite or NaN if the formula is not shown to be holomorphic.
    /// </summary>
    public double Upper;

    /// <summary>Whether A is shown to have no zero on the disc.</summary>
    public bool ZeroFree;

    /// <summary>Whether γ, if there is one, is within its own bound.</summary>
    public bool DampingIsTame;

    /// <summary>Whether a and γ are both bounded by their sizes at the centre, as a WKB panel needs.</summary>
    public readonly bool IsTame => Upper <= Growth * Centre && Upper < double.PositiveInfinity && DampingIsTame;

    [MethodImpl(NoInlining)]
    public static void Of<TKernel, TScalar>(
        ref TKernel kernel, double epsilon, double from, double to, out Neighbourhood result)
        where TKernel : struct, IKernel
        where TScalar : unmanaged, IField<TScalar, Scalar>
    {
        double half = 0.5 * (to - from);
        var disc = Ball<TScalar>.Around(from + half, Radius * Math.Abs(half));
        if (!kernel.IsDamped)
        {
            Ball<TScalar> plain = Discs.Coefficient(ref kernel, disc, from, to);
            result.Centre = TScalar.Abs(plain.Centre).Value;
            result.Upper = plain.IsHolomorphic ? plain.Upper : double.PositiveInfinity;
            (result.ZeroFree, result.DampingIsTame) = (plain.Lower > 0, true);
            return;
        }

        Discs.DampedValues(ref kernel, disc, from, to, out Ball<TScalar> a, out Ball<TScalar> gamma);
        double centre = TScalar.Abs(gamma.Centre).Value;
        result.Centre = TScalar.Abs(a.Centre).Value + (epsilon * centre * (epsilon * centre));
        result.Upper = a.IsHolomorphic && gamma.IsHolomorphic
            ? a.Upper + (epsilon * gamma.Upper * (epsilon * gamma.Upper))
            : double.PositiveInfinity;
        result.ZeroFree = false;
        result.DampingIsTame = gamma.Upper <= Growth * Math.Max(centre, 0.03 / Math.Abs(half));
    }
}
