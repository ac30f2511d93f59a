using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Quantum;

/// <summary>
/// One call on a <see cref="WkbDevice"/>. Each energy goes through the table of its range, and is solved by itself if
/// there is none, or if the estimate from the table is too large.
/// </summary>
internal sealed unsafe class DeviceSweep(Device device, double* energies, int count, SweepResults results)
{
    /// <summary>The most energies in one task. Their scratch space, 30 KB, is on the stack.</summary>
    private const int LargestBatch = 512;

    /// <summary>With tables, a smaller batch would leave lanes idle.</summary>
    private const int SmallestBatch = 32;

    /// <summary>How many energies stand for the list in planning. Tuned.</summary>
    private const int SampleSize = 128;

    /// <summary>Tables seldom meet a smaller tolerance, so none are built for it.</summary>
    private const double TightestTolerance = 2e-12;

    private TablePlan _plan = TablePlan.None;
    private LeadPair _leads;

    /// <summary>Fills the results, and returns the largest estimate.</summary>
    public double Run()
    {
        device.Options.CancellationToken.ThrowIfCancellationRequested();
        int open = Survey(out double lowest, out double highest);
        if (open >= TablePlan.FewestEnergies && !(device.Options.Tolerance < TightestTolerance))
        {
            Plan(open, lowest, highest);
        }

        return Tasks.Batches(count, _plan.HasTables ? SmallestBatch : 1, LargestBatch, device.Options, Fill);
    }

    private void Plan(int open, double lowest, double highest)
    {
        if (device.Tabulable(lowest, highest) is var (solver, leads))
        {
            double[] marks = Marks(lowest, highest);
            _plan = TablePlan.Make(solver, marks, (double)open / (marks.Length - 1), []);
            _leads = leads;
        }
    }

    /// <summary>Checks the energies, and counts those that a table could serve.</summary>
    private int Survey(out double lowest, out double highest)
    {
        double low = double.PositiveInfinity, high = double.NegativeInfinity;
        (LeadPair leads, bool needsBoth) = (device.Leads, !(results.AreAmplitudes && device.IsPlain));
        int open = 0;
        var list = new ReadOnlySpan<double>(energies, count);
        for (int i = 0; i < list.Length; i++)
        {
            double energy = list[i];
            if (!double.IsFinite(energy))
            {
                throw NotFinite(list, i);
            }

            if (needsBoth ? leads.Transmit(energy) : leads.Near.IsOpen(energy))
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
        for (int i = 0, size = Math.Min(SampleSize, count / 8); i < size; i++)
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
            if (pending > 0 && _plan.Tables[range] is { } table)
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

        return left == 0 ? worst : Math.Max(worst, device.SolveEach(sorted[..left], places[..left], results));
    }

    /// <summary>Copies the open energies of a batch range by range, and gives the others their 0.</summary>
    private void SortByRange(int first, Span<double> sorted, Span<int> places, Span<int> ends)
    {
        const int Closed = -1;
        (LeadPair leads, SweepResults wanted, TablePlan plan) = (device.Leads, results, _plan);
        var batch = new ReadOnlySpan<double>(energies + first, sorted.Length);
        Span<int> ranges = stackalloc int[batch.Length];
        for (int i = 0; i < batch.Length; i++)
        {
            ranges[i] = wanted.IsOpen(leads, batch[i]) ? plan.Locate(batch[i]) : Closed;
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
                    wanted.Clear(first + j);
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

    /// <summary>
    /// Keeps the results that are good enough. The other energies move to the front, and are counted.
    /// </summary>
    private int Tabulated(TransferTable table, Span<double> pending, Span<int> places, ref double worst)
    {
        int room = pending.Length + Lanes.MaxCount, left = 0;
        double* estimates = stackalloc double[room];
        Complex* numbers = stackalloc Complex[2 * room];
        SweepResults wanted = results;
        SweepResults found = wanted.AreAmplitudes
            ? new(null, numbers, numbers + room)
            : new((double*)numbers, null, null);
        TableScatterer.Run(table, _leads, pending, found, estimates);
        double limit =
            device.Options.Tolerance ?? (Accuracy.TabulatedWave + (Accuracy.TabulatedWavePerRadian * table.Phase));
        double largest = worst;
        for (int i = 0; i < pending.Length; i++)
        {
            if (estimates[i] <= limit)
            {
                wanted.Copy(places[i], found, i);
                largest = double.MaxNative(largest, estimates[i]);
            }
            else
            {
                (pending[left], places[left]) = (pending[i], places[i]);
                left++;
            }
        }

        worst = largest;
        return left;
    }
}
