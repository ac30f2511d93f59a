using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// One call on a list of energies. Each goes through the table of its range; through that table's own steps if its
/// estimate is too large; and is solved by itself if there is no table, or if a solve would do much better.
/// </summary>
/// <param name="options">The caller's options.</param>
/// <param name="energies">The list, which is pinned.</param>
/// <param name="count">Its length.</param>
/// <param name="gate">Which energies have a result that is not 0.</param>
internal abstract unsafe class EnergyList(WkbOptions options, double* energies, int count, EnergyGate gate)
{
    /// <summary>The most energies in one task. Their scratch space, 30 KB, is on the stack.</summary>
    private const int LargestBatch = 512;

    /// <summary>With tables, a smaller batch would leave lanes idle.</summary>
    private const int SmallestBatch = 32;

    /// <summary>How many energies stand for the list in planning, at most and at least. Tuned.</summary>
    private const int SampleSize = 128, FewestMarks = 16;

    /// <summary>Tables seldom meet a smaller tolerance, so none are built for it.</summary>
    private const double TightestTolerance = 2e-12;

    /// <summary>An estimate above this never stands. The estimates are of first order.</summary>
    private const double MostKept = 1e-4;

    private TablePlan _plan = TablePlan.None;
    private SolveGain? _gain;

    protected WkbOptions Options => options;

    /// <summary>Fills the results, and returns the largest estimate.</summary>
    /// <param name="served">Which energies a table could serve.</param>
    protected double Run(in EnergyGate served)
    {
        options.CancellationToken.ThrowIfCancellationRequested();
        int open = Survey(served, out double lowest, out double highest);
        if (open >= TablePlan.FewestEnergies && !(options.Tolerance < TightestTolerance)
            && Prepare(open, lowest, highest) is { } solver)
        {
            _gain = new(solver);
            double[] marks = Marks(lowest, highest);
            _plan = TablePlan.Make(solver, marks, (double)open / (marks.Length - 1), new([]));
        }

        double worst = Tasks.Batches(count, _plan.HasTables ? SmallestBatch : 1, LargestBatch, options, Fill);
        _plan.Dispose();
        return worst;
    }

    /// <summary>The interval for the tables of so many energies between two, or null if there is none.</summary>
    protected abstract StretchSolver? Prepare(int count, double lowest, double highest);

    /// <summary>Gives an energy that is not open its result.</summary>
    protected abstract void Clear(int place);

    /// <summary>
    /// Takes energies through a table, and keeps the results that <see cref="Keeps"/> allows. The other energies move
    /// to the front with their places, and are counted.
    /// </summary>
    protected abstract int Tabulated(TransferTable table, Span<double> pending, Span<int> places, ref double worst);

    /// <summary>Solves each energy by itself, and returns the largest estimate.</summary>
    protected abstract double SolveEach(ReadOnlySpan<double> energies, ReadOnlySpan<int> places);

    /// <summary>The estimate up to which any result of a table is kept.</summary>
    protected double Limit(TransferTable table) =>
        options.Tolerance ?? (Accuracy.TabulatedWave + (Accuracy.TabulatedWavePerRadian * table.Phase));

    /// <summary>Whether a result above the <see cref="Limit"/> is kept all the same.</summary>
    protected bool Keeps(TransferTable table, double energy, double estimate) =>
        options.Tolerance is null && table.Finer is null && estimate <= MostKept && _gain!.IsSmall(table, energy);

    /// <summary>Checks the energies, and counts those that a table could serve.</summary>
    private int Survey(EnergyGate served, out double lowest, out double highest)
    {
        double low = double.PositiveInfinity, high = double.NegativeInfinity;
        int open = 0;
        var list = new ReadOnlySpan<double>(energies, count);
        for (int i = 0; i < list.Length; i++)
        {
            double energy = list[i];
            if (!double.IsFinite(energy))
            {
                throw NotFinite(list, i);
            }

            if (served.IsOpen(energy))
            {
                low = double.MinNative(low, energy);
                high = double.MaxNative(high, energy);
                open++;
            }
        }

        (lowest, highest) = (low, high);
        return open;
    }

    private static ArgumentOutOfRangeException NotFinite(ReadOnlySpan<double> energies, int index) =>
        new(nameof(energies), energies[index], $"energies[{index}] must be a finite number.");

    /// <summary>
    /// A sorted sample of the open energies. The golden ratio keeps it out of step with any period of the list.
    /// </summary>
    private double[] Marks(double lowest, double highest)
    {
        const double Golden = 0.6180339887498949;
        List<double> marks = new(SampleSize + 2) { lowest, highest };
        for (int i = 0, size = Math.Min(SampleSize, Math.Max(count / 8, Math.Min(count, FewestMarks))); i < size; i++)
        {
            double energy = energies[(int)(i * Golden % 1 * count)];
            if (energy >= lowest && energy <= highest)
            {
                marks.Add(energy);
            }
        }

        marks.Sort();
        return [.. marks];
    }

    private double Fill(int first, int length)
    {
        Span<double> sorted = stackalloc double[length];
        Span<int> places = stackalloc int[length], ends = stackalloc int[_plan.Tables.Length];
        SortByRange(first, sorted, places, ends);
        double worst = 0;
        int left = 0;
        for (int range = 0, start = 0; range < ends.Length; start = ends[range++])
        {
            int pending = ends[range] - start;
            for (TransferTable? table = _plan.Tables[range]; pending > 0 && table is not null; table = table.Finer)
            {
                pending = Tabulated(table, sorted.Slice(start, pending), places.Slice(start, pending), ref worst);
            }

            sorted.Slice(start, pending).CopyTo(sorted[left..]);
            places.Slice(start, pending).CopyTo(places[left..]);
            left += pending;
        }

        // In the order of the list, so that of several failures the first is reported.
        if (left > 1 && ends.Length > 1)
        {
            places[..left].Sort(sorted[..left]);
        }

        return left == 0 ? worst : Math.Max(worst, SolveEach(sorted[..left], places[..left]));
    }

    /// <summary>Copies the open energies of a batch range by range, and gives the others their 0.</summary>
    private void SortByRange(int first, Span<double> sorted, Span<int> places, Span<int> ends)
    {
        const int Closed = -1;
        (EnergyGate own, TablePlan plan) = (gate, _plan);
        var batch = new ReadOnlySpan<double>(energies + first, sorted.Length);
        Span<int> ranges = stackalloc int[batch.Length];
        for (int i = 0; i < batch.Length; i++)
        {
            ranges[i] = own.IsOpen(batch[i]) ? plan.Locate(batch[i]) : Closed;
        }

        // A counting sort that keeps the running count in a register, since neighbours mostly share their range.
        ends.Clear();
        for (int i = 0, run; i < batch.Length; i += run)
        {
            run = RunLength(ranges[i..]);
            if (ranges[i] != Closed)
            {
                ends[ranges[i]] += run;
            }
        }

        for (int range = 0, start = 0; range < ends.Length; range++)
        {
            (ends[range], start) = (start, start + ends[range]);
        }

        for (int i = 0, run; i < batch.Length; i += run)
        {
            run = RunLength(ranges[i..]);
            if (ranges[i] == Closed)
            {
                for (int j = i; j < i + run; j++)
                {
                    Clear(first + j);
                }

                continue;
            }

            for (int j = i, at = ends[ranges[i]]; j < i + run; j++, at++)
            {
                (sorted[at], places[at]) = (batch[j], first + j);
            }

            ends[ranges[i]] += run;
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static int RunLength(ReadOnlySpan<int> ranges) => ranges.Length > 1 && ranges[1] != ranges[0] ? 1
        : ranges.IndexOfAnyExcept(ranges[0]) is >= 0 and int other ? other : ranges.Length;
}
