namespace Wkb.Solver;

/// <summary>
/// Predicts how long a WKB panel can be from how its Chebyshev coefficients fall: as ρ⁻ᵏ, where the nearest
/// singularity lies on the ellipse with semi-axes cosh ln ρ and sinh ln ρ half-widths. A few percent is close enough.
/// </summary>
internal static class PanelLength
{
    /// <summary>How many of the 32 coefficients a panel should need. The rest are the margin.</summary>
    private const double Aim = 27;

    /// <summary>The factor for a panel whose tail is too large. The singularity is taken to be beside it, which is the worst.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double AfterFailure(double tail, double allowed)
    {
        double found = Digits(tail) * (1.0 / 31), needed = Digits(allowed) * (1 / (Aim - 2));
        return tail < 1 ? Math.Clamp(found * (6 + (found * found)) / (needed * (6 + (needed * needed))), 0.2, 0.8) : 0.2;
    }

    /// <summary>The factor for a panel that needed this many coefficients. The singularity is taken to be ahead.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double AfterSuccess(int length, double threshold) => Cosh(Digits(threshold) / length) / Cosh(Digits(threshold) * (1 / Aim));

    [MethodImpl(AggressiveInlining)]
    private static double Digits(double x) => -Arithmetic.Logarithm.Rough(x);

    [MethodImpl(AggressiveInlining)]
    private static double Cosh(double x) => 1 + (x * x * (0.5 + (x * x * ((1.0 / 24) + (x * x * (1.0 / 720))))));
}
