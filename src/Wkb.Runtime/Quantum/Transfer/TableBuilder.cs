using System.Buffers;
using System.Numerics;
using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>What tables are wanted for.</summary>
/// <param name="Xs">Points at which the solution is wanted too, in order from the start.</param>
/// <param name="CountsZeros">Whether the zeros of solutions are to be counted, where that costs little.</param>
internal readonly record struct TableUse(double[] Xs, bool CountsZeros = false);

/// <summary>How the table of a window is to be made.</summary>
/// <param name="Window">The window.</param>
/// <param name="Count">How many energies it is expected to serve.</param>
/// <param name="Waves">The stretches that reflect nothing, in order from the start.</param>
/// <param name="HasSeries">Whether the rest becomes series in E, or stays as steps.</param>
internal sealed record TableRecipe(EnergyWindow Window, double Count, List<WaveStretch> Waves, bool HasSeries);

/// <summary>Makes the stretches of a table between two joints.</summary>
internal sealed class TableBuilder(
    StretchSolver solver, PhaseProfile profile, TableUse use, TableRecipe recipe, double unit, Joint first, Joint last)
{
    /// <summary>
    /// How often a stretch may be divided again. A guess that is 16 times too long says that no table will pay.
    /// </summary>
    private const int MostDivisions = 4;

    /// <summary>
    /// A stretch whose size varies more than this across the window is divided, which saves a digit. Tuned.
    /// </summary>
    private const double MostSpread = 12;

    /// <summary>
    /// Steps may be this many times as many as the profile foresees, and so many more for the formula's own features.
    /// </summary>
    private const double StepsOver = 8, SpareSteps = 2048;

    /// <summary>
    /// A stretch that was wrongly taken for a wave gets other forms only up to this many radians. Tuned.
    /// </summary>
    private const double MostMistaken = 5000;

    /// <summary>The formula's rounding must stay this many times below what a table's result may have.</summary>
    private const double NoiseMargin = 5;

    private readonly EnergyWindow _window = recipe.Window;
    private readonly List<TabulatedStretch> _stretches = [];

    /// <summary>
    /// Whether a solve has failed. A node is no energy that was asked for, so that only ends the table. Those are then
    /// solved singly, and throw if they must.
    /// </summary>
    private bool _hasFailed;

    private bool _isComplete;

    private WaveStretch? Wave { get; init; }

    /// <summary>
    /// One table for each recipe, or null where none could be made. Its bits do not depend on the threads.
    /// </summary>
    public static TransferTable?[] Build(
        StretchSolver solver, PhaseProfile profile, TableUse use, List<TableRecipe> recipes)
    {
        List<TableBuilder> jobs = [];
        var heads = new (int End, double Phase, double Unit)[recipes.Count];
        for (int i = 0; i < recipes.Count; i++)
        {
            TableRecipe recipe = recipes[i];
            double phase = profile.Radians(recipe.Window, solver.First.X, solver.Last.X);
            double unit = TransferTable.UnitFor(phase, solver.First.X, solver.Last.X);
            Joint start = solver.First;
            for (int w = 0; w <= recipe.Waves.Count; w++)
            {
                Joint end = w < recipe.Waves.Count ? recipe.Waves[w].Start : solver.Last;
                List<Joint> joints = start == end
                    ? []
                    : recipe.HasSeries ? profile.Joints(recipe.Window, start, end) : [start, end];
                for (int j = 1; j < joints.Count; j++)
                {
                    jobs.Add(new(solver, profile, use, recipe, unit, joints[j - 1], joints[j]));
                }

                if (w < recipe.Waves.Count)
                {
                    start = recipe.Waves[w].End;
                    jobs.Add(new(solver, profile, use, recipe, unit, end, start) { Wave = recipe.Waves[w] });
                }
            }

            heads[i] = (jobs.Count, phase, unit);
        }

        Tasks.Run(jobs.Count, solver.Options, task => jobs[task].Run());
        var tables = new TransferTable?[recipes.Count];
        for (int i = 0, job = 0; i < tables.Length; i++)
        {
            List<TabulatedStretch> stretches = [];
            bool complete = true;
            for (; job < heads[i].End; job++)
            {
                complete &= jobs[job]._isComplete;
                stretches.AddRange(jobs[job]._stretches);
            }

            tables[i] = complete
                ? new(recipes[i].Window, heads[i].Unit, heads[i].Phase, solver.Equation.IsComplex, [.. stretches])
                : null;
        }

        return tables;
    }

    private void Run() => _isComplete = Wave is { } wave ? CoverWave(wave, MostDivisions)
        : recipe.HasSeries ? CoverBySeries(first, last, MostDivisions)
        : CoverBySteps(first, last);

    private bool CoverWave(WaveStretch wave, int divisions)
    {
        if (wave.Fit(solver, _window) is { } series)
        {
            double rate = wave.Radians / Math.Abs(wave.End.X - wave.Start.X);
            _stretches.Add(new(rate) { Wave = series, StiffnessRatio = wave.StiffnessRatio(solver.Equation) });
            return true;
        }

        if (divisions == 0 || wave.Radians < MostMistaken / (1 << MostDivisions)
            || solver.JointAt(Breaks.Inside(wave.Start.X, wave.End.X), wave.Start, wave.End) is not { } middle)
        {
            return wave.Radians <= MostMistaken && CoverBySteps(wave.Start, wave.End);
        }

        WaveStretch half = wave with { Radians = 0.5 * wave.Radians };
        return CoverWave(half with { End = middle }, divisions - 1)
            && CoverWave(half with { Start = middle }, divisions - 1);
    }

    /// <summary>Where steps cannot be laid, as across a kink, a long list still has the series from solves.</summary>
    private bool CoverBySteps(Joint start, Joint end)
    {
        if (Lay(start, end, use.Xs) is { } steps)
        {
            _stretches.Add(new(steps.Fastest) { Steps = steps });
            return true;
        }

        if (recipe.Count < TablePlan.FewestForSolves || profile.Measure(_window, start, end).Stretches > recipe.Count)
        {
            return false;
        }

        List<Joint> joints = profile.Joints(_window, start, end);
        return Enumerable.Range(1, joints.Count - 1).All(j => CoverBySeries(joints[j - 1], joints[j], MostDivisions));
    }

    private StepChain? Lay(Joint start, Joint end, double[] stops)
    {
        double steps =
            profile.Steps(_window, start, end) + (2 * (end.BreaksBefore - start.BreaksBefore + stops.Length));
        using Trajectory trajectory = solver.Along(start, end);
        return trajectory.LaySteps(
            new(_window, unit, (StepsOver * steps) + SpareSteps, use.CountsZeros, stops),
            (use.CountsZeros ? Accuracy.TabulatedLevel : Accuracy.TabulatedWave) / (NoiseMargin * Accuracy.Default));
    }

    private bool CoverBySeries(Joint start, Joint end, int divisions)
    {
        ReadOnlySpan<double> points =
            use.Xs.AsSpan((start == solver.First ? 0 : PointsUpTo(start.X))..PointsUpTo(end.X));
        var grid = EnergyNodes.For(profile.SeriesLength(_window, start.X, end.X));
        StepChain? steps = points.IsEmpty && StepsPay(start, end, grid.Count) ? Lay(start, end, []) : null;
        TabulatedStretch? stretch = Tabulate(grid, start, end, points, steps);
        if (stretch is null && grid.Count < EnergyNodes.Most && !_hasFailed)
        {
            stretch = Tabulate(EnergyNodes.For(EnergyNodes.Most), start, end, points, steps);
        }

        if (_hasFailed)
        {
            return false;
        }

        Joint? middle = divisions > 0 ? solver.JointAt(Breaks.Inside(start.X, end.X), start, end) : null;
        if (middle is { } joint && !(stretch?.Matrix!.Spread <= MostSpread))
        {
            steps?.Dispose();
            return CoverBySeries(start, joint, divisions - 1) && CoverBySeries(joint, end, divisions - 1);
        }

        stretch ??= steps is null ? null : new(steps.Fastest) { Steps = steps };
        if (stretch is not null)
        {
            _stretches.Add(stretch);
        }

        return stretch is not null;
    }

    /// <summary>Whether the nodes cost less on steps than by a solve each.</summary>
    private bool StepsPay(Joint start, Joint end, int nodes)
    {
        int pieces = end.BreaksBefore - start.BreaksBefore + 1;
        double cost = Costs.OfSteps(solver.Equation, pieces, profile.Steps(_window, start, end), nodes) / nodes;
        return cost < Costs.Joint + Costs.LeastSolve(pieces)
            || cost < Costs.Joint + Costs.OfSolve(solver, start, end, _window.Centre);
    }

    private TabulatedStretch? Tabulate(
        EnergyNodes grid, Joint start, Joint end, ReadOnlySpan<double> points, StepChain? steps)
    {
        NodeMatrix[] nodes = ArrayPool<NodeMatrix>.Shared.Rent((points.Length + 1) * grid.Count);
        if (steps is not null)
        {
            StepNodes.Fill(steps, _window, unit, grid, nodes);
        }

        double? solved = steps?.Fastest ?? Solve(grid, start, end, points, nodes);
        _hasFailed |= solved is null;
        TabulatedStretch? stretch = solved is { } fastest ? Fit(grid, nodes, points.Length, fastest, steps) : null;
        ArrayPool<NodeMatrix>.Shared.Return(nodes);
        return stretch;
    }

    /// <summary>Fills the nodes by solving at each.</summary>
    /// <returns>The largest wavenumber, or null if a solve fails.</returns>
    private double? Solve(EnergyNodes grid, Joint start, Joint end, ReadOnlySpan<double> points, NodeMatrix[] nodes)
    {
        int stride = points.Length + 1;
        Complex[] work = points.IsEmpty ? [] : new Complex[2 * points.Length];
        using Trajectory trajectory = solver.Along(start, end);
        double fastest = 0;
        for (int j = 0; j < grid.Count; j++)
        {
            if (trajectory.TryBuildAtLeast(_window.Energy(grid[j]), Effort.Usual) is not null)
            {
                return null;
            }

            Mesh mesh = trajectory.Mesh;
            fastest = j == 0 || j == grid.Count - 1 ? Math.Max(fastest, mesh.LargestWavenumber()) : fastest;
            NodeMatrix.Take(mesh, solver.Equation.IsComplex, points, work, nodes.AsSpan(j * stride, stride));
        }

        return fastest;
    }

    private TabulatedStretch? Fit(EnergyNodes grid, NodeMatrix[] nodes, int count, double fastest, StepChain? steps)
    {
        MatrixSeries? Series(int i) =>
            MatrixSeries.Fit(grid, nodes.AsSpan(i), count + 1, solver.Equation.IsComplex, unit, _window.Blur);
        MatrixSeries[] points = count == 0 ? [] : new MatrixSeries[count];
        for (int i = 0; i < count; i++)
        {
            if (Series(i) is not { } point)
            {
                return null;
            }

            points[i] = point;
        }

        return Series(count) is { } matrix ? new(fastest) { Matrix = matrix, Points = points, Steps = steps } : null;
    }

    private int PointsUpTo(double x)
    {
        int low = 0, high = use.Xs.Length;
        while (low < high)
        {
            int middle = (low + high) >> 1;
            if (solver.Direction * use.Xs[middle] <= solver.Direction * x)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }
}
