using System.Numerics;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// A chain of clear discs from one lead to the other. It begins on the real axis, and is pushed off it level by level,
/// until a turning point or a singularity stops it. Neighbours lie in the inner half of the larger one's disc, and no
/// point moves farther, so the equation is analytic on all that the chain has swept.
/// </summary>
internal sealed class Front
{
    /// <summary>A front with no more reach than this has come as near to its obstacle as is of use.</summary>
    private const double Stopped = 0.03;

    /// <summary>The share of its reach by which a point may rise at once, which is half of its radius.</summary>
    private const double Stride = 0.75;

    /// <summary>A point waits while it is behind by less than this share of its reach, as those far out are.</summary>
    private const double Patience = 0.125;

    /// <summary>The way to infinity takes some hundred points, and so does each feature. More never end.</summary>
    private const int MostPoints = 20_000;

    /// <summary>A round takes off a tenth of what is left, or a hundredth where balls are very wide.</summary>
    private const int MostRounds = 2000;

    /// <summary>Beyond this level the rounding of a point moves it by a share of an e-fold.</summary>
    private const double HighestLevel = 1e13;

    private readonly LevelMap _map;

    private Front(LevelMap map, List<ClearPoint> points) =>
        (_map, Axis, Points, Level) = (map, points, points, points.Min(point => point.Level));

    /// <summary>The points as they began, on the real axis.</summary>
    public List<ClearPoint> Axis { get; }

    /// <summary>In order from the injecting lead to the far one.</summary>
    public List<ClearPoint> Points { get; private set; }

    /// <summary>The level that every point has reached, or could reach with a small part of its disc.</summary>
    public double Level { get; private set; }

    /// <summary>The front at its first obstacle, or null if it cannot leave the axis, or is never stopped.</summary>
    /// <param name="map">The equation.</param>
    /// <param name="near">A point beyond all that counts, on the side of the injecting lead.</param>
    /// <param name="far">The same on the other side.</param>
    /// <param name="guide">The direction of the reflected wave's q at the first.</param>
    public static Front? Push(LevelMap map, double near, double far, Complex guide)
    {
        List<ClearPoint> points = [map.Start(near, Math.Abs(far - near), guide)];
        while (points[^1] is var last && last.Z != far)
        {
            double left = far - last.Z.Real;
            double x = Math.Abs(left) <= 0.5 * last.Radius ? far : last.Z.Real + Math.CopySign(0.5 * last.Radius, left);
            if (!(last.Reach > Stopped) || x == last.Z.Real || points.Count > MostPoints)
            {
                return null;
            }

            points.Add(map.Beside(last, x));
        }

        var front = new Front(map, points);
        for (int round = 0; round < MostRounds; round++)
        {
            double next = front.Points.Min(point => point.Level + (Stride * point.Reach));
            if (!(next < HighestLevel))
            {
                return null;
            }

            if (next - front.Level <= Stride * Stopped || !front.TryAdvance(next))
            {
                break;
            }
        }

        return front;
    }

    /// <summary>A point of the real axis with its level there, or null if it is outside the chain.</summary>
    public ClearPoint? OnAxis(double x)
    {
        int index = Axis.FindIndex(point => Math.Abs(x - point.Z.Real) <= 0.5 * point.Radius);
        return index < 0 ? null : _map.Within(Axis[index], x);
    }

    private static bool AreLinked(in ClearPoint first, in ClearPoint second) =>
        (first.Z - second.Z).Magnitude <= 0.5 * Math.Max(first.Radius, second.Radius);

    /// <summary>Raises the front to a level, unless its chain would break.</summary>
    private bool TryAdvance(double level)
    {
        List<ClearPoint> moved = new(Points.Count);
        foreach (ClearPoint point in Points)
        {
            bool waits = level - point.Level <= Patience * point.Reach;
            ClearPoint next = waits ? point : _map.Beside(point, point.Z + point.StepTo(level));
            if (moved.Count > 1 && IsSpare(moved[^2], moved[^1], next))
            {
                moved.RemoveAt(moved.Count - 1);
            }

            if (moved.Count > 0 && !TryLink(next, moved))
            {
                return false;
            }

            moved.Add(next);
        }

        (Points, Level) = (moved, level);
        return true;
    }

    /// <summary>Whether the middle one of three lies with the other two well inside a disc of theirs.</summary>
    private static bool IsSpare(in ClearPoint before, in ClearPoint middle, in ClearPoint after) =>
        (before.Z - middle.Z).Magnitude + (middle.Z - after.Z).Magnitude
        <= 0.25 * Math.Min(before.Radius, after.Radius);

    /// <summary>Adds points on the chord to another until all are linked. That lies in what has been swept.</summary>
    private bool TryLink(in ClearPoint second, List<ClearPoint> points)
    {
        while (points[^1] is var last && !AreLinked(last, second))
        {
            if (!(last.Reach > 0.1 * Stopped) || points.Count > MostPoints)
            {
                return false;
            }

            Complex chord = second.Z - last.Z;
            points.Add(_map.Beside(last, last.Z + (chord * Math.Min(0.5 * last.Radius / chord.Magnitude, 0.5))));
        }

        return true;
    }
}
