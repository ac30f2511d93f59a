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

    /// <summary>The double next to x, on the side of another point.</summary>
    public static double Toward(double x, double other) => other > x ? Math.BitIncrement(x) : Math.BitDecrement(x);

    /// <summary>
    /// The shortest stretch at a finite x that still has doubles inside it, and whose parts do not underflow.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static double Resolution(double x) => double.MaxNative(8 * Lanes.Roundoff * Math.Abs(x), 1e-290);
}
