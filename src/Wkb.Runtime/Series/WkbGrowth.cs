namespace Wkb;

/// <summary>
/// The constants of the bound ‖S_n'‖∞ ≤ Scale·K₂ⁿ·nⁿ, on which the error bounds and the predicted orders rest.
/// <see cref="WkbSeries{T}.ProvenGrowth"/> and <see cref="WkbSeries{T}.FittedGrowth"/> compute them.
/// </summary>
public sealed record WkbGrowth
{
    /// <summary>Constants of your own choice.</summary>
    /// <param name="k2">K₂, finite and not negative.</param>
    /// <param name="scale">What stands for ‖S_0'‖∞ on the neighbourhood G; finite and positive.</param>
    public WkbGrowth(double k2, double scale)
    {
        K2 = k2 >= 0 && double.IsFinite(k2)
            ? k2
            : throw new ArgumentOutOfRangeException(nameof(k2), k2, "k2 must be finite and not negative.");
        Scale = scale > 0 && double.IsFinite(scale)
            ? scale
            : throw new ArgumentOutOfRangeException(nameof(scale), scale, "scale must be finite and positive.");
    }

    /// <summary>K₂.</summary>
    public double K2 { get; }

    /// <summary>‖S_0'‖∞ on the complex neighbourhood G, or the fitted value that stands for it.</summary>
    public double Scale { get; }

    /// <summary>
    /// δ, the distance from the interval to the edge of G. It is null unless the constants are proven ones.
    /// </summary>
    public double? Delta { get; internal init; }

    /// <summary>Scale·K₂ⁿ·nⁿ, or ∞ where that overflows.</summary>
    public double TermDerivativeBound(int n)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(n);
        return Scale * Math.Pow(K2 * n, n);
    }

    /// <summary>N̂_heu = 1/(e·K₂·ε) − 1, the real N at which the bound on εᴺ‖S_(N+1)‖∞ is least.</summary>
    public double PredictedSmallestTermOrder(double epsilon) =>
        (1 / (Math.E * K2 * Series.Precision.Epsilon(epsilon).High)) - 1;
}
