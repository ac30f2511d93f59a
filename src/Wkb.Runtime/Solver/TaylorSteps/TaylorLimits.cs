namespace Wkb.Solver;

/// <summary>What a Taylor step must satisfy, whatever its budget.</summary>
internal static class TaylorLimits
{
    /// <summary>1.5ⁿ/n! is below roundoff from n = 22, which leaves a little for a varying b. It must be odd.</summary>
    public const int MaxDegree = 25;

    public const int JetLength = MaxDegree - 1;

    /// <summary>
    /// The largest |y'/y| of a wave, in t. A step then has at most 3 radians, so a real solution has at most one zero
    /// on it, and its terms cancel by no more than e^1.5. Counting zeros and <see cref="TaylorStepError{TLanes}"/> rest
    /// on it.
    /// </summary>
    public const double LargestRate = 1.5;

    /// <summary>
    /// The largest Σ|b_n| + <see cref="LargestRate"/>·Σ|g_n|, which keeps the roots of λ² = b + gλ within that rate.
    /// </summary>
    public const double LargestSize = LargestRate * LargestRate;
}
