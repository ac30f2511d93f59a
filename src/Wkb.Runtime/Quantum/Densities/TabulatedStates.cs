using System.Buffers;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>The states of a device at some points and at any energy, from tables that have those points.</summary>
internal sealed unsafe class TabulatedStates
{
    private const int Size = EnergyRule.Size;

    /// <summary>Each point takes 1.5 KB in each table, so with more than this the states are solved singly.</summary>
    private const int MostPoints = 8192;

    /// <summary>The energies that each range of the first grid is expected to need, with its halves. Tuned.</summary>
    private const double EnergiesPerRange = 2 * Size;

    /// <summary>Tables seldom serve a smaller tolerance, so none are built for it.</summary>
    private const double TightestTolerance = 1e-10;

    private readonly LeadPair _leads;
    private readonly TablePlan _plan;

    /// <summary>The row of each point, in order from the start.</summary>
    private readonly int[] _rows;

    private TabulatedStates(LeadPair leads, TablePlan plan, int[] rows) => (_leads, _plan, _rows) = (leads, plan, rows);

    /// <summary>The tables for a first grid, or null if none would pay.</summary>
    public static TabulatedStates? Of(
        StretchSolver solver, LeadPair leads, List<EnergyRange> grid, double[] xs, double tolerance)
    {
        if (grid.Count == 0 || xs.Length > MostPoints || tolerance < TightestTolerance || solver.First == solver.Last)
        {
            return null;
        }

        var marks = new double[grid.Count + 1];
        for (int i = 0; i < grid.Count; i++)
        {
            marks[i] = Math.Min(grid[i].Energy(-1), grid[i].Energy(1));
        }

        marks[^1] = grid[^1].Energy(1);
        Array.Sort(marks);
        (double[] points, var rows) = ([.. xs], new int[xs.Length]);
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = i;
        }

        Array.Sort(points, rows);
        if (solver.Direction < 0)
        {
            Array.Reverse(points);
            Array.Reverse(rows);
        }

        var plan = TablePlan.Make(solver, marks, EnergiesPerRange, new(points));
        return plan.HasTables ? new(leads, plan, rows) : null;
    }

    /// <summary>Fills the states, unless no table holds these energies or one of them has no digit.</summary>
    public bool TryFill(ReadOnlySpan<double> energies, PanelStates states)
    {
        if (_plan.Tables[_plan.Locate(energies[Size / 2])] is not { } table
            || !table.Window.Holds(energies[0]) || !table.Window.Holds(energies[^1]))
        {
            return false;
        }

        return Vector512.IsHardwareAccelerated ? TryFill<Lanes512>(table, energies, states)
            : Vector256.IsHardwareAccelerated ? TryFill<Lanes256>(table, energies, states)
            : TryFill<Lanes128>(table, energies, states);
    }

    private bool TryFill<TLanes>(TransferTable table, ReadOnlySpan<double> energies, PanelStates states)
        where TLanes : unmanaged, ILanes<TLanes> => table.IsComplex
        ? TryFill<Complex<TLanes>, TLanes>(table, energies, states)
        : TryFill<TLanes, TLanes>(table, energies, states);

    [MethodImpl(NoInlining)]
    private bool TryFill<T, TLanes>(TransferTable table, ReadOnlySpan<double> energies, PanelStates states)
        where T : unmanaged, IField<T, TLanes>
        where TLanes : unmanaged, ILanes<TLanes>
    {
        int vectors = Size / TLanes.Count;
        byte* space = stackalloc byte[
            (vectors * ((EnergyNodes.Most * sizeof(TLanes)) + sizeof(TabulatedWave<T, TLanes>)))
                + (Lanes.MaxCount * sizeof(double))];
        var basis = (TLanes*)Lanes.Align(space);
        var waves = new Span<TabulatedWave<T, TLanes>>(basis + (vectors * EnergyNodes.Most), vectors);
        LaneAmplitudes<T, TLanes> amplitudes = default;
        for (int v = 0; v < vectors; v++)
        {
            amplitudes.Load(_leads, energies[(v * TLanes.Count)..]);
            Complex<TLanes> slope = amplitudes.StartSlope(_leads.Direction, table.Unit);
            waves[v].Start(table, amplitudes.Energies, 1, slope, basis + (v * EnergyNodes.Most));
        }

        TLanes[] scales = ArrayPool<TLanes>.Shared.Rent(vectors * _rows.Length);
        Cross(waves, table, states, scales);
        Span<double> logs = stackalloc double[Size], speeds = stackalloc double[Size];
        bool known = true;
        for (int v = 0, node = 0; v < vectors; v++, node += TLanes.Count)
        {
            amplitudes.Load(_leads, energies[node..]);
            amplitudes.Split(ref waves[v], _leads.Direction, table.Unit);
            known &= Lanes.AllLess(amplitudes.Estimate, TLanes.From(0.5));
            Normalise(ref amplitudes, states, node, scales.AsSpan(v * _rows.Length));
            amplitudes.Transmission(out TLanes transmission);
            amplitudes.LogIncoming(out TLanes log);
            for (int j = 0; j < TLanes.Count; j++)
            {
                double speed = _leads.Speed(energies[node + j]), error = Lanes.At(ref amplitudes.Estimate, j);
                states.SetCurrent(node + j, _leads.Direction, speed, Lanes.At(ref transmission, j), error);
                logs[node + j] = Lanes.At(ref log, j);
                speeds[node + j] = speed;
            }
        }

        ArrayPool<TLanes>.Shared.Return(scales);
        states.HidesResonance = PanelStates.HidesZero(logs, speeds);

        // A series of that length has no more zeros, in any of the entries; and a solution no more than its radians.
        states.MostResonances = 1 + (int)Math.Min(1e9, table.Stretches.Sum(stretch =>
            stretch.Matrix?.Length ?? (stretch.Steps!.Phase + stretch.Steps.Steps.Length)));
        states.Fastest = _leads.Epsilon * table.Fastest;
        return known;
    }

    /// <summary>
    /// Crosses the table, and leaves |φ|², the error of φ and its scale at each point. All waves go together, while a
    /// point's series is in the cache.
    /// </summary>
    [MethodImpl(NoInlining)]
    private void Cross<T, TLanes>(
        Span<TabulatedWave<T, TLanes>> waves, TransferTable table, PanelStates states, TLanes[] scales)
        where T : unmanaged, IField<T, TLanes>
        where TLanes : unmanaged, ILanes<TLanes>
    {
        int point = 0;
        foreach (TabulatedStretch stretch in table.Stretches)
        {
            StepChain? steps = stretch.Matrix is null ? stretch.Steps : null;
            int crossed = 0;
            for (int i = 0; i < (steps?.Stops.Length ?? stretch.Points.Length); i++, point++)
            {
                Span<TLanes> squares = MemoryMarshal.Cast<double, TLanes>(states.Values(_rows[point]));
                Span<TLanes> errors = MemoryMarshal.Cast<double, TLanes>(states.Errors(_rows[point]));
                for (int v = 0; v < waves.Length; v++)
                {
                    ref TLanes scale = ref scales[(v * _rows.Length) + point];
                    if (steps is null)
                    {
                        waves[v].Look(stretch.Points[i], out squares[v], out errors[v], out scale);
                        continue;
                    }

                    waves[v].Cross(steps, crossed, steps.Stops[i].Steps);
                    waves[v].Look(steps.Stops[i].Distance * table.Unit, out squares[v], out errors[v], out scale);
                }

                crossed = steps?.Stops[i].Steps ?? 0;
            }

            foreach (ref TabulatedWave<T, TLanes> wave in waves)
            {
                if (steps is null)
                {
                    wave.Cross(stretch.Matrix!);
                }
                else
                {
                    wave.Cross(steps, crossed, steps.Steps.Length);
                }

                wave.Rescale();
            }
        }
    }

    /// <summary>Turns those into |ψ|² and its error, with ψ = φ/A.</summary>
    [MethodImpl(NoInlining)]
    private void Normalise<T, TLanes>(
        ref LaneAmplitudes<T, TLanes> amplitudes, PanelStates states, int node, Span<TLanes> scales)
        where T : unmanaged, IField<T, TLanes>
        where TLanes : unmanaged, ILanes<TLanes>
    {
        amplitudes.LogIncoming(out TLanes logIncoming);
        for (int point = 0; point < _rows.Length; point++)
        {
            ref double value = ref states.Values(_rows[point])[node], error = ref states.Errors(_rows[point])[node];
            TLanes factor = TLanes.Exp(scales[point] - logIncoming);
            TLanes size = factor * TLanes.Sqrt(Lanes.Load<TLanes>(in value));

            // The estimate is twice the error of A, which leaves room for the rounding of the two scales.
            TLanes off = TLanes.MultiplyAdd(size, amplitudes.Estimate, factor * Lanes.Load<TLanes>(in error));
            Lanes.Store(size * size, ref value);
            Lanes.Store(off * (size + size + off), ref error);
        }
    }
}
