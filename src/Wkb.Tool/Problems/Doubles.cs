namespace Wkb.Tool.Problems;

/// <summary>Where a result leaves the range in which a double has all its digits.</summary>
internal static class Doubles
{
    /// <summary>The least normal double, 2^−1022. Smaller ones lose digits, down to none.</summary>
    public const double LeastNormal = 2.2250738585072014e-308;
}
