namespace Wkb;

/// <summary>A result of <see cref="IWkbPotential"/>.</summary>
public sealed class WkbBoundState
{
    /// <summary>A bound on the error.</summary>
    public double ErrorEstimate { get; }
}
