using System.Numerics;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The path on which a faint reflection is found. Its crossing runs along the level of a <see cref="Front"/>, where
/// the reflected wave is about as large as the incident one. Its descent leads from there back to the real axis.
/// </summary>
/// <param name="Crossing">From the side of the far lead to that of the injecting one.</param>
/// <param name="Descent">From the last point of the crossing to a real one.</param>
internal sealed record Detour(List<ClearPoint> Crossing, List<ClearPoint> Descent)
{
    /// <summary>
    /// Where a disc reaches this many e-folds above the front, the path could be moved up by as many. So what is
    /// reflected there is e⁻⁶⁰ of what the obstacle may reflect, and the WKB series is good to rounding.
    /// </summary>
    private const double Quiet = 30;

    /// <summary>A leg may leave the level by this many e-folds, which amplify its error by twice as many.</summary>
    private const double MostSag = 0.25;

    /// <summary>The relative error of a level that has been summed over a thousand steps.</summary>
    private const double LevelRounding = 1e-9;

    /// <summary>Legs number about the root of the level between two obstacles that are equally near.</summary>
    private const int MostLegs = 200_000;

    /// <summary>The path of a front, or null if it has too many legs, or no way back to the axis.</summary>
    public static Detour? Of(LevelMap map, Front front)
    {
        List<ClearPoint> points = front.Points;
        bool IsLoud(ClearPoint point) => point.Reach - Math.Max(front.Level - point.Level, 0) < Quiet;
        int near = Math.Max(points.FindIndex(IsLoud) - 1, 0);
        int far = Math.Min(points.FindLastIndex(IsLoud) + 1, points.Count - 1);
        List<ClearPoint> crossing = [Raised(map, points[far], front.Level)];
        for (int i = far - 1; i >= near && crossing.Count <= MostLegs; i--)
        {
            AddLegs(map, Raised(map, points[i], front.Level), crossing);
        }

        return crossing.Count is > 1 and <= MostLegs && Descend(map, front, crossing[^1]) is { } descent
            ? new(crossing, descent)
            : null;
    }

    /// <summary>A point on the level, with its own disc. One that absorption has put above it stays there.</summary>
    private static ClearPoint Raised(LevelMap map, in ClearPoint point, double level) =>
        point.Level > level && point.Z.Imaginary == 0 ? point : map.Beside(point, map.Settled(point, level).Z);

    /// <summary>Goes on to a point, by as many legs as keep the path near the levels of their ends.</summary>
    private static void AddLegs(LevelMap map, in ClearPoint to, List<ClearPoint> path)
    {
        ClearPoint from = path[^1];
        ClearPoint larger = from.Radius > to.Radius ? from : to;
        double level = 0.5 * (from.Level + to.Level);
        ClearPoint middle = map.Within(larger, 0.5 * (from.Z + to.Z));
        ClearPoint settled = Math.Abs(middle.Level - level) > MostSag ? map.Settled(middle, level) : middle;
        if (settled.Z == middle.Z || path.Count > MostLegs)
        {
            path.Add(to);
            return;
        }

        AddLegs(map, settled, path);
        AddLegs(map, to, path);
    }

    /// <summary>Follows the line of steepest descent of the reflected wave, until it meets the real axis.</summary>
    private static List<ClearPoint>? Descend(LevelMap map, Front front, in ClearPoint top)
    {
        const int MostSteps = 2000;
        List<ClearPoint> path = [top];
        while (path[^1] is var last && last.Z.Imaginary != 0)
        {
            if (path.Count > MostSteps || !(last.Radius > 0))
            {
                return null;
            }

            Complex down = last.StepTo(last.Level - 1);
            Complex step = down * (0.5 * last.Radius / down.Magnitude);

            // Around a horizon the line may cross the axis beyond the interval, or on another sheet.
            double share = -last.Z.Imaginary / step.Imaginary;
            double x = (last.Z + (share * step)).Real;
            bool lands = share is > 0 and <= 1 && front.OnAxis(x) is { } real
                && Math.Abs(real.Level - map.Within(last, x).Level) < MostSag + (LevelRounding * Math.Abs(top.Level));
            path.Add(map.Beside(last, lands ? x : last.Z + step));
        }

        return path;
    }
}
