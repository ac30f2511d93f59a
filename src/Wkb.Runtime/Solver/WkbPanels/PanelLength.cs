namespace Wkb.Solver;

/// <summary>
/// Predicts how long a WKB panel can be from how its Chebyshev coefficients fall: as ρ⁻ᵏ, where the nearest
/// singularity lies on the ellipse with semi-axes cosh ln ρ and sinh ln ρ half-widths. A few percent is close enough:
/// only the speed depends on the numbers here, which were tuned on random problems.
/// </summary>
internal static class PanelLength
{
    /// <summary>The share of the way to a bad point that the next attempt covers.</summary>
    public const double ShortOfTrouble = 0.7;

    /// <summary>The factor after a failure that says nothing about a better length.</summary>
    public const double Unforeseen = 0.5;

    /// <summary>The tail that rounding leaves in √A of a formula that does not cancel.</summary>
    public const double UsualNoise = 16 * Arithmetic.Lanes.Roundoff;

    /// <summary>The most that a panel is lengthened at once.</summary>
    private const double MostGrowth = 16;

    /// <summary>How many of the 32 coefficients a panel should need. The rest are the margin.</summary>
    private const double Aim = 27;

    /// <summary>
    /// The factor for a panel whose tail is too large. The singularity is taken to be beside it, which is the worst.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static double AfterFailure(double tail, double allowed)
    {
        double found = Digits(tail) * (1.0 / 31), needed = Digits(allowed) * (1 / (Aim - 2));
        return tail < 1
            ? Math.Clamp(found * (6 + (found * found)) / (needed * (6 + (needed * needed))), 0.2, 0.8)
            : 0.2;
    }

    /// <summary>
    /// The factor for a panel that needed this many coefficients. The singularity is taken to be ahead.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static double AfterSuccess(int length, in Quadrature quadrature)
    {
        double digits = Digits(quadrature.Negligible);
        double most = quadrature.Range > 0.25 * WkbLimits.Range ? 1 : MostGrowth;
        return Math.Min(Cosh(digits / length) / Cosh(digits * (1 / Aim)), most);
    }

    /// <summary>
    /// The factor after so many failures of the check on the disc: gently at first, then towards a singularity.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static double AfterWildDisc(int failures) => failures < 4 ? 0.6 : 0.25;

    /// <summary>
    /// Where the possible length has been growing or shrinking, as it does near a singularity, it will go on.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static double Next(double possible, double before) =>
        possible * (before > 0 ? Math.Clamp(possible / before, 0.3, 4) : 1);

    [MethodImpl(AggressiveInlining)]
    private static double Digits(double x) => -Arithmetic.Logarithm.Rough(x);

    [MethodImpl(AggressiveInlining)]
    private static double Cosh(double x) => 1 + (x * x * (0.5 + (x * x * ((1.0 / 24) + (x * x * (1.0 / 720))))));
}
