using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>A stretch of one piece on which the solutions are of one kind.</summary>
/// <param name="Low">Its lower edge.</param>
/// <param name="High">Its upper edge.</param>
/// <param name="Wavenumber">That by which their errors are measured, or 0 if its length is to stand for it.</param>
internal readonly record struct PairCell(double Low, double High, double Wavenumber)
{
    /// <summary>The radians of Taylor steps that may share a cell. Tuned: more would be halved again.</summary>
    private const double JoinedPhase = 6;

    /// <summary>So may steps whose lengths or wavenumbers differ by up to this factor.</summary>
    private const double Alike = 3;

    /// <summary>The solution whose WKB panel it is, where that holds waves.</summary>
    public WkbSolution? Waves { get; init; }

    /// <summary>The number of that panel.</summary>
    public int Panel { get; init; }

    /// <summary>The cells of a state's panels between two points, rising.</summary>
    /// <param name="state">The state.</param>
    /// <param name="low">The lower point.</param>
    /// <param name="high">The upper point.</param>
    /// <param name="breaks">The rising places that no cell may hold.</param>
    public static List<PairCell> Of(JoinedSolution state, double low, double high, double[] breaks)
    {
        List<PairCell> cells = [];
        double start = state.From;
        for (int index = 0; index < state.Segments.Length; index++)
        {
            double end = index == state.Segments.Length - 1 ? state.To : state.Segments[index].Until;
            Add(state.Segments[index].Wave, Math.Max(
                low, Math.Min(start, end)), Math.Min(high, Math.Max(start, end)), breaks, cells);
            start = end;
        }

        cells.Sort(static (a, b) => a.Low.CompareTo(b.Low));
        return cells;
    }

    private static void Add(WkbSolution wave, double low, double high, double[] breaks, List<PairCell> cells)
    {
        Mesh mesh = wave.Mesh;
        List<double> edges = [];
        int first = cells.Count;
        double joined = double.PositiveInfinity, lastLength = 0;
        void AddClipped(double from, double to, PairCell kind)
        {
            kind = kind with { Low = Math.Max(Math.Min(from, to), low), High = Math.Min(Math.Max(from, to), high) };
            if (kind.Low < kind.High)
            {
                cells.Add(kind);
            }
        }

        for (int index = 0; index < mesh.Panels.Length; index++)
        {
            ref Panel panel = ref mesh.Panels[index];
            double k = Math.Min(mesh.ErrorWavenumber(panel, atEnd: false), mesh.ErrorWavenumber(panel, atEnd: true));
            double length = Math.Abs(panel.To - panel.From);
            int before = cells.Count;
            if (panel.IsBarrier)
            {
                edges.Clear();
                Cells.TryAdd(mesh, panel, edges, int.MaxValue);
                edges.Add(panel.To);
                for (int i = 1; i < edges.Count; i++)
                {
                    AddClipped(edges[i - 1], edges[i], new(0, 0, k));
                }
            }
            else if (panel.HasInside)
            {
                AddClipped(
                    panel.From, panel.To, new(0, 0, k) { Waves = panel.MayReflect ? null : wave, Panel = index });
            }

            bool isStep = panel.MayReflect && cells.Count > before;
            joined += k * length;
            if (isStep && before > first && joined <= JoinedPhase && AreAlike(length, lastLength)
                && !HoldsBreak(breaks, cells[^2], cells[^1]))
            {
                (PairCell last, PairCell own) = (cells[^2], cells[^1]);
                cells.RemoveAt(cells.Count - 1);
                cells[^1] =
                    new(Math.Min(last.Low, own.Low), Math.Max(last.High, own.High), Math.Min(last.Wavenumber, k));
                continue;
            }

            (joined, lastLength) = (isStep ? k * length : double.PositiveInfinity, length);
        }
    }

    private static bool AreAlike(double first, double second) => first <= Alike * second && second <= Alike * first;

    /// <summary>Whether a break lies inside two cells that adjoin, or between them.</summary>
    public static bool HoldsBreak(double[] breaks, in PairCell first, in PairCell second)
    {
        // A mesh that runs downwards has its breaks one double higher.
        int next = Array.BinarySearch(breaks, Math.BitIncrement(Math.Min(first.Low, second.Low)));
        next = next >= 0 ? next : ~next;
        return next < breaks.Length && breaks[next] < Math.BitDecrement(Math.Max(first.High, second.High));
    }

    /// <summary>A point at which to choose its piece.</summary>
    public double Piece => Breaks.Inside(Low, High);
}
