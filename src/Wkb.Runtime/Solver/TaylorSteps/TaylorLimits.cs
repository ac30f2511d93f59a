namespace Wkb.Solver;

/// <summary>What a Taylor step must satisfy, whatever its budget.</summary>
internal static class TaylorLimits
{
    /// <summary>1.5ⁿ/n! is below roundoff from n = 22, which leaves a little for a coefficient that varies.</summary>
    public const int MaxDegree = 25;

    public const int JetLength = MaxDegree - 1;

    /// <summary>
    /// The largest |A|·(half-width/ε)². A step then has at most 3 radians, so a real solution has at most one zero
    /// on it, and its terms cancel by no more than e^1.5. Counting zeros and <see cref="TaylorStepError{TLanes}"/> rest on it.
    /// </summary>
    public const double LargestSize = 2.25;
}
