namespace Wkb.Solver;

/// <summary>Where the product of two states is not nil, and the edges of cells that resolve both.</summary>
/// <param name="Low">The lower end, which may be infinite or a pole.</param>
/// <param name="High">The upper end.</param>
/// <param name="Edges">At least one, rising, and strictly between the ends.</param>
internal sealed record Support(double Low, double High, double[] Edges)
{
    /// <summary>The most cells of one state.</summary>
    private const int MostCells = 1 << 22;

    /// <summary>That of two states, or null if they do not meet.</summary>
    /// <exception cref="WkbException">A state has too many nodes.</exception>
    public static Support? Of(JoinedSolution left, JoinedSolution right)
    {
        List<double> edges = [];
        (double low, double high) = Add(left, edges, MostCells);
        if (!ReferenceEquals(left, right))
        {
            (double otherLow, double otherHigh) = Add(right, edges, edges.Count + MostCells);
            low = Math.Max(low, otherLow);
            high = Math.Min(high, otherHigh);
        }

        if (!(low < high))
        {
            return null;
        }

        edges.RemoveAll(x => !(x > low && x < high));
        edges.Sort();
        return new(low, high, edges.Count > 0 ? [.. edges.Distinct()] : [CompilerServices.Breaks.Inside(low, high)]);
    }

    /// <summary>The rising edges of the cells of one state.</summary>
    /// <exception cref="WkbException">It has too many nodes.</exception>
    public static double[] EdgesOf(JoinedSolution state)
    {
        List<double> edges = [];
        Add(state, edges, MostCells);
        return [.. edges.Order().Distinct()];
    }

    /// <summary>The ends between which a state is not nil.</summary>
    public static (double Low, double High) ExtentOf(JoinedSolution state)
    {
        double start = Outermost(state.Segments[0].Wave);
        double end = state.Segments.Length == 1 ? state.To : Outermost(state.Segments[^1].Wave);
        return (Math.Min(start, end), Math.Max(start, end));
    }

    /// <summary>Whether a state goes on from its panels to a point that is one of its ends.</summary>
    public static bool HasOutskirtAt(JoinedSolution state, double end) => state.Segments.Any(segment =>
        (segment.Wave.Outskirts?.First is { IsNil: false } first && first.End == end)
        || segment.Wave.Outskirts?.Last?.End == end);

    /// <summary>Adds the edges of one state, and returns the ends between which it is not nil.</summary>
    private static (double Low, double High) Add(JoinedSolution state, List<double> edges, int most)
    {
        foreach (Segment segment in state.Segments)
        {
            Mesh mesh = segment.Wave.Mesh;
            foreach (ref Panel panel in mesh.Panels)
            {
                if (segment.Wave.Outskirts?.First?.Holds(panel.From) != true && !Cells.TryAdd(mesh, panel, edges, most))
                {
                    throw new WkbException(
                        WkbFailure.TooMuchWork,
                        $"The state has too many nodes for a matrix element: more than {MostCells} by "
                        + $"x = {panel.To:G10}.",
                        panel.To);
                }
            }

            edges.Add(mesh.To);
        }

        return ExtentOf(state);
    }

    private static double Outermost(WkbSolution half) =>
        half.Outskirts?.First is not { } outskirt ? half.Mesh.From : outskirt.IsNil ? outskirt.Inner : outskirt.End;
}
