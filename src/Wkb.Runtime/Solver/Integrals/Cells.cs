namespace Wkb.Solver;

/// <summary>Divides panels into cells on which <see cref="CellRule"/> resolves their solutions.</summary>
internal static class Cells
{
    /// <summary>In a barrier each cell is this much longer than the one before it, from each end.</summary>
    private const double Grading = 2;

    /// <summary>Adds the edges of a panel's cells in order, all but its end.</summary>
    /// <returns>False, with nothing added, if the list would grow past the most.</returns>
    public static bool TryAdd(scoped in Mesh mesh, in Panel panel, List<double> edges, int most)
    {
        double length = panel.To - panel.From;
        double radians = panel.Is(PanelTraits.Wkb)
            ? Math.Max(mesh.LargestWavenumber(panel) * Math.Abs(length), mesh.Radians(panel))
            : 0;
        double count = Math.Max(Math.Ceiling(radians / CellRule.Phase), 1);
        if (panel.Is(PanelTraits.Growing))
        {
            AddBarrier(panel, 1 / count, edges);
            return true;
        }

        if (!(edges.Count + count <= most))
        {
            return false;
        }

        for (int cell = 0; cell < count; cell++)
        {
            edges.Add(panel.From + (cell / count * length));
        }

        return true;
    }

    /// <summary>A solution in a barrier is largest at an end, and a cell that begins there cannot miss it.</summary>
    private static void AddBarrier(in Panel panel, double firstShare, List<double> edges)
    {
        double length = panel.To - panel.From, share = firstShare;
        edges.Add(panel.From);
        for (; share < 0.5; share *= Grading)
        {
            edges.Add(panel.From + (share * length));
        }

        for (share /= Grading; share >= firstShare; share /= Grading)
        {
            edges.Add(panel.To - (share * length));
        }
    }
}
