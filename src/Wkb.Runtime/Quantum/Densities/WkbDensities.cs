namespace Wkb;

/// <summary>
/// The charge and the current of the waves from one lead. It is immutable, and may be shared between threads.
/// </summary>
public sealed class WkbDensities
{
    internal WkbDensities(double[] charge, double current, double errorEstimate) =>
        (Charge, Current, ErrorEstimate) = (charge.AsReadOnly(), current, errorEstimate);

    /// <summary>n(x) = ∫|ψ(x)|²·f dE, at each of the points that were asked for.</summary>
    public IReadOnlyList<double> Charge { get; }

    /// <summary>
    /// j = ε∫Im(ψ*ψ')·f dE, which is negative for a flow towards smaller x. It is taken at <c>from</c>, and in a real
    /// potential it is the same everywhere.
    /// </summary>
    public double Current { get; }

    /// <summary>
    /// A bound on the relative error of each charge and of the current. If f changes sign, it is relative to the
    /// integrals with |f|.
    /// </summary>
    public double ErrorEstimate { get; }

    /// <summary>The current, the number of points and the estimate.</summary>
    public override string ToString() => InvariantText.Of(
        $"current {Current}, charge at {Charge.Count} point{(Charge.Count == 1 ? "" : "s")}, relative error ≤ "
        + $"{ErrorEstimate:G2}");
}
