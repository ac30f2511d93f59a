using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>Where a stretch of the interval may end.</summary>
internal static class Stretch
{
    /// <summary>
    /// The end of a stretch of about that length towards <paramref name="end"/>, chosen so that no sliver remains.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static double Advance(double x, double end, double length)
    {
        double remaining = Math.Abs(end - x);
        return length < remaining ? x + Math.CopySign(double.MinNative(length, 0.5 * remaining), end - x) : end;
    }

    /// <summary>
    /// The shortest stretch at a finite x that still has doubles inside it, and whose parts do not underflow.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static double Resolution(double x) => double.MaxNative(8 * Lanes.Roundoff * Math.Abs(x), 1e-290);
}
