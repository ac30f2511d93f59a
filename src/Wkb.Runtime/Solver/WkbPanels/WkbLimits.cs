namespace Wkb.Solver;

/// <summary>
/// What a WKB panel must satisfy, whatever its budget. The bounds of <see cref="WkbPanelError"/> rest on these.
/// </summary>
internal static class WkbLimits
{
    /// <summary>
    /// Below this many radians q' from the series would be noisy beside q², and Taylor steps cost no more.
    /// </summary>
    public const double LeastPhase = 8;

    /// <summary>Above this many radians the squares in the estimate would overflow.</summary>
    public const double MostPhase = 1e150;

    /// <summary>How far |q| may fall below its mean. Rounding in its series is relative to the mean.</summary>
    public const double Range = 24;

    /// <summary>The largest |q'/2q²|. Up to here |a'/ε²| ≤ |q|³, so q is the local wavenumber.</summary>
    public const double Steepest = 0.25;

    /// <summary>
    /// The most e-folds by which a complex wave may grow and then decay again, unseen by the panel's ends.
    /// </summary>
    public const double Backtrack = 0.25;
}
