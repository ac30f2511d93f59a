namespace Wkb.Quantum;

/// <summary>Ranges of energy, each with a table or without. The same list always gets the same plan.</summary>
internal sealed class TablePlan : IDisposable
{
    /// <summary>No table pays for fewer energies than this, so a shorter list is not planned for at all.</summary>
    public const int FewestEnergies = 3;

    /// <summary>The same for a table whose nodes are solves.</summary>
    public const int FewestForSolves = 2 * WaySearch.TypicalNodes;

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
    /// <param name="density">How many solves each range from one mark to the next would take without a table.</param>
    /// <param name="use">What the tables are for.</param>
    public static TablePlan Make(StretchSolver solver, double[] marks, double density, TableUse use)
    {
        var search = new WaySearch(solver, marks, density, use);
        List<(int Last, TableRecipe? Recipe)> ranges = search.Run();
        List<TableRecipe> recipes = [];
        var edges = new double[ranges.Count - 1];
        for (int i = 0; i < ranges.Count; i++)
        {
            if (ranges[i].Recipe is { } recipe)
            {
                recipes.Add(recipe);
            }

            if (i < edges.Length)
            {
                edges[i] = marks[ranges[i].Last];
            }
        }

        if (recipes.Count == 0)
        {
            return None;
        }

        TransferTable?[] built = TableBuilder.Build(solver, search.Profile, use, recipes);
        var tables = new TransferTable?[ranges.Count];
        for (int i = 0, next = 0; i < tables.Length; i++)
        {
            tables[i] = ranges[i].Recipe is null ? null : built[next++];
        }

        return new(edges, tables);
    }

    /// <summary>Gives the memory of the tables back.</summary>
    public void Dispose()
    {
        foreach (TransferTable? table in _tables)
        {
            table?.Dispose();
        }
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
}
