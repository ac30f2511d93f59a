namespace Wkb.Quantum;

/// <summary>
/// Divides the energies into ranges, and tabulates those where that costs less than solving each energy. It counts
/// panels and stretches and reads no clock, so the same list always gets the same plan.
/// </summary>
internal sealed class TablePlan
{
    /// <summary>No table pays for fewer energies than this, so a shorter list is not planned for at all.</summary>
    public const int FewestEnergies = 2 * TypicalNodes;

    /// <summary>The nodes of a stretch, on average. Measured.</summary>
    private const int TypicalNodes = 36;

    /// <summary>The cost of a solve is taken in so many equal parts of the list.</summary>
    private const int Probes = 3;

    /// <summary>
    /// A table must promise to be this much cheaper, since some stretches will have to be divided again.
    /// </summary>
    private const double Margin = 1.5;

    /// <summary>The most stretches in one table, and in all. Each takes 1.5 KB, or 3 if it is complex.</summary>
    private const int MostStretches = 512, MostInAll = 32_768;

    private readonly double[] _edges;
    private readonly TransferTable?[] _tables;

    private TablePlan(double[] edges, TransferTable?[] tables) => (_edges, _tables) = (edges, tables);

    /// <summary>The plan that solves every energy by itself.</summary>
    public static TablePlan None { get; } = new([], [null]);

    /// <summary>The table of each range, or null.</summary>
    public ReadOnlySpan<TransferTable?> Tables => _tables;

    public bool HasTables => Array.Exists(_tables, table => table is not null);

    /// <summary>Plans, and builds the tables.</summary>
    /// <param name="solver">The equation.</param>
    /// <param name="marks">Two or more energies, rising from the lowest to the highest. Ranges end on them.</param>
    /// <param name="density">How many energies are expected between one mark and the next.</param>
    /// <param name="xs">Points at which the solution is wanted too, in order from the start.</param>
    public static TablePlan Make(StretchSolver solver, double[] marks, double density, double[] xs)
    {
        var costs = new double[Probes];
        for (int i = 0; i < Probes; i++)
        {
            double energy = marks[((2 * i) + 1) * marks.Length / (2 * Probes)];
            if (Costs.OfSolve(solver, solver.First, solver.Last, energy) is not { } cost)
            {
                // The energies are then solved singly, and the first that must throws.
                return None;
            }

            costs[i] = cost + (Costs.Point * xs.Length);
        }

        int breaks = solver.Equation.IsComplex || xs.Length > 0 ? int.MaxValue : solver.Breaks.Length;
        var search = new Search(new(solver), marks, density, costs, breaks);
        List<Choice> choices = search.Choices;
        search.Choose(0, marks.Length - 1);
        List<EnergyWindow> windows = [];
        List<int> owners = [];
        double stretches = 0;
        for (int i = 0; i < choices.Count; i++)
        {
            stretches += choices[i].Stretches;
            if (choices[i].Stretches > 0 && stretches <= MostInAll)
            {
                windows.Add(EnergyWindow.Covering(marks[choices[i].First], marks[choices[i].Last]));
                owners.Add(i);
            }
        }

        TransferTable?[] built = TransferTable.Build(solver, search.Profile, windows, xs);
        var tables = new TransferTable?[choices.Count];
        for (int i = 0; i < built.Length; i++)
        {
            tables[owners[i]] = built[i];
        }

        var edges = new double[choices.Count - 1];
        for (int i = 0; i < edges.Length; i++)
        {
            edges[i] = marks[choices[i].Last];
        }

        return new(edges, tables);
    }

    /// <summary>
    /// The range of an energy between the first mark and the last. An edge belongs to the range below.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public int Locate(double energy)
    {
        double[] edges = _edges;
        int low = 0;
        for (int count = edges.Length; count > 0; count >>= 1)
        {
            // No branch depends on the energy, since the list may be in any order.
            int beyond = edges[low + (count >> 1)] < energy ? -1 : 0;
            low += beyond & ((count + 1) >> 1);
        }

        return low;
    }

    /// <summary>A range between two marks, with the stretches of its table, or 0 for none.</summary>
    private sealed record Choice(int First, int Last, double Stretches);

    /// <summary>The search for a plan. Each of the breaks keeps one stretch from sharing its steps.</summary>
    private sealed class Search(PhaseProfile profile, double[] marks, double density, double[] costs, int breaks)
    {
        public PhaseProfile Profile => profile;

        public List<Choice> Choices { get; } = [];

        /// <summary>
        /// Appends the cheapest way to cover a range: singly, by one table, or in two parts. Returns its cost.
        /// </summary>
        public double Choose(int first, int last)
        {
            double solveCost = MeanCost(first, last);
            double count = density * (last - first), singly = count * solveCost;
            if (count < FewestEnergies)
            {
                Choices.Add(new(first, last, 0));
                return singly;
            }

            var window = EnergyWindow.Covering(marks[first], marks[last]);
            (double stretches, double radians) = profile.Measure(window);
            stretches = Math.Floor(stretches) + 1;
            double solved = solveCost + (stretches * Costs.Joint);
            double shared = Math.Min((radians * Costs.SharedRadian) + (stretches * Costs.SharedJoint), solved);
            double building = Margin * TypicalNodes * double.Lerp(shared, solved, Math.Min(breaks / stretches, 1));
            double crossing = stretches * count * Costs.Crossing, table = building + crossing;
            bool tabulate = stretches <= MostStretches && table < singly;
            double whole = tabulate ? table : singly;
            int known = Choices.Count;

            // Two parts cost the solves twice.
            double solves = Margin * TypicalNodes * Math.Min(solveCost, shared);
            if (last - first > 1 && stretches > 1 && whole > 1.25 * solves)
            {
                int middle = Middle(first, last);
                double parts = Choose(first, middle) + Choose(middle, last);
                if (parts < whole * (1 - 1e-9))
                {
                    return parts;
                }

                Choices.RemoveRange(known, Choices.Count - known);
            }

            Choices.Add(new(first, last, tabulate ? stretches : 0));
            return whole;
        }

        private double MeanCost(int first, int last)
        {
            double sum = 0;
            for (int i = first; i < last; i++)
            {
                sum += costs[i * Probes / (marks.Length - 1)];
            }

            return sum / (last - first);
        }

        /// <summary>
        /// The mark nearest to halfway, which parts clusters from each other and from stray energies.
        /// </summary>
        private int Middle(int first, int last)
        {
            double half = (0.5 * marks[first]) + (0.5 * marks[last]);
            int middle = first + 1;
            while (middle + 1 < last && Math.Abs(marks[middle + 1] - half) <= Math.Abs(marks[middle] - half))
            {
                middle++;
            }

            return middle;
        }
    }
}
