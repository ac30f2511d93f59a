using System.Numerics;

namespace Wkb.Quantum;

/// <summary>A rectangle, with ln W followed anticlockwise around it.</summary>
internal sealed class Tile
{
    /// <summary>The bottom, the right side, the top and the left side.</summary>
    private readonly List<Hop>[] _sides;

    private Tile(Region region, List<Hop>[] sides)
    {
        (Region, _sides) = (region, sides);
        Count = (int)Math.Round(sides.Sum(side => side.Sum(hop => hop.Change.Imaginary)) / Math.Tau);
    }

    public Region Region { get; }

    /// <summary>The winding number of W, which is the number of modes inside.</summary>
    public int Count { get; }

    /// <summary>The mean of those modes, roughly: ∮E·d(ln W)/2πi over their number.</summary>
    public Complex Mean
    {
        get
        {
            Complex sum = 0;
            foreach (Hop hop in _sides.SelectMany(side => side))
            {
                Complex length = hop.To.Energy - hop.From.Energy;
                Complex middle = hop.From.Energy + (0.5 * length) - Region.Centre;
                sum += (middle * hop.Change) + (length * length * (hop.To.Slope - hop.From.Slope) / 12);
            }

            return Region.Centre + (sum / new Complex(0, Math.Tau * Count));
        }
    }

    /// <summary>The tile of a rectangle, unless its edge meets an obstacle.</summary>
    public static Tile? Around(Region region, Contour contour)
    {
        List<Station> corners = [];
        foreach (Complex corner in region.Corners)
        {
            if (contour.At(corner) is not { } station)
            {
                return null;
            }

            corners.Add(station);
        }

        List<Hop>[] sides = [[], [], [], []];
        return Enumerable.Range(0, 4).All(i => contour.Follow(corners[i], corners[(i + 1) % 4], sides[i]))
            ? new(region, sides)
            : null;
    }

    /// <summary>The tiles of <see cref="Region.Split"/>, unless the line between them meets an obstacle.</summary>
    public (Tile First, Tile Second)? Split(double share, Contour contour)
    {
        (Region first, Region second) = Region.Split(share);
        if (first == Region || second == Region)
        {
            return null;
        }

        // The line runs from side i to the opposite one, with the part that holds side i + 3 on its left.
        int i = Region.IsWide ? 0 : 1;
        (Complex start, Complex end) = Region.IsWide ? (second.Low, first.High) : (first.High, second.Low);
        List<Hop> line = [], before = [], after = [], farBefore = [], farAfter = [];
        if (contour.At(start) is not { } from || contour.At(end) is not { } to || !contour.Follow(from, to, line)
            || !Divide(_sides[i], from, contour, before, after)
            || !Divide(_sides[i + 2], to, contour, farBefore, farAfter))
        {
            return null;
        }

        List<Hop> back = [.. Enumerable.Reverse(line).Select(hop => hop.Reversed)];
        return Region.IsWide
            ? (new(first, [before, line, farAfter, _sides[3]]), new(second, [after, _sides[1], farBefore, back]))
            : (new(first, [_sides[0], before, line, farAfter]), new(second, [back, after, _sides[2], farBefore]));
    }

    /// <summary>Parts a side at a station on it.</summary>
    private static bool Divide(List<Hop> side, Station at, Contour contour, List<Hop> before, List<Hop> after)
    {
        Complex along = side[^1].To.Energy - side[0].From.Energy;
        along /= along.Magnitude;
        int index = side.FindIndex(hop => ((hop.To.Energy - at.Energy) * Complex.Conjugate(along)).Real >= 0);
        before.AddRange(side[..index]);
        bool followed = contour.Follow(side[index].From, at, before) && contour.Follow(at, side[index].To, after);
        after.AddRange(side[(index + 1)..]);
        return followed;
    }
}
