using System.Runtime.Intrinsics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// Crosses a smooth stretch of a real equation at all nodes of a window on one set of Taylor steps. Since a is linear
/// in E, a step that is accepted at both ends of the window is safe between them, and its b is a blend of those two. So
/// the formula is expanded and checked twice, and not once for each node.
/// </summary>
internal static class SharedSteps
{
    /// <summary>Finds the matrix at each node, unless the stretch needs more than plain steps in double.</summary>
    /// <param name="equation">The equation.</param>
    /// <param name="pass">A pass over the stretch.</param>
    /// <param name="window">The window.</param>
    /// <param name="grid">Its nodes.</param>
    /// <param name="mostSteps">With more steps than this it gives up.</param>
    /// <param name="matrices">Receives the matrices.</param>
    /// <returns>The largest wavenumber, or null.</returns>
    public static double? Cross(
        Equation equation,
        in Pass pass,
        EnergyWindow window,
        EnergyNodes grid,
        double mostSteps,
        Span<NodeMatrix> matrices) =>
        Vector512.IsHardwareAccelerated ? SharedSteps<Lanes512>.Cross(equation, pass, window, grid, mostSteps, matrices)
        : Vector256.IsHardwareAccelerated
            ? SharedSteps<Lanes256>.Cross(equation, pass, window, grid, mostSteps, matrices)
        : SharedSteps<Lanes128>.Cross(equation, pass, window, grid, mostSteps, matrices);
}

/// <inheritdoc cref="SharedSteps"/>
internal unsafe struct SharedSteps<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>
    /// So many blocks in a row may fail. More means a singular point, which the marcher knows how to cross.
    /// </summary>
    private const int MostAttempts = 10;

    /// <summary>A step changes the size by e³ at most, apart from the ratio of two wavenumbers.</summary>
    private const int StepsPerRescale = 16;

    /// <summary>The roundings of a blend, beside the sizes of its two terms.</summary>
    private const double BlendRoundings = 2;

    /// <summary>The vectors of scratch space: b, g, the solutions and their sizes.</summary>
    private const int ScratchVectors = (2 * TaylorLimits.JetLength) + (3 * (TaylorLimits.MaxDegree + 1));

    /// <summary>The block at the lowest energy, and at the highest.</summary>
    private StepRecord<TLanes> _low, _high;

    // The step at hand, one energy in each lane.
    private StepLayout<TLanes> _step;
    private StepPolynomial<TLanes, TLanes> _b, _g;
    private TaylorStepError<TLanes> _error;
    private StepMatrix<TLanes, TLanes> _matrix;

    /// <summary>
    /// Sums over the steps and the nodes, as in <see cref="Pass.Noise"/> and <see cref="Pass.Phase"/>.
    /// </summary>
    private TLanes _noise, _phase;
    private TLanes _fastest;
    private int _steps;

    /// <summary>See <see cref="SharedSteps.Cross"/>.</summary>
    public static double? Cross(
        Equation equation,
        in Pass pass,
        EnergyWindow window,
        EnergyNodes grid,
        double mostSteps,
        Span<NodeMatrix> matrices)
    {
        int vectors = grid.Count / TLanes.Count;
        byte* space = stackalloc byte[
            sizeof(SharedSteps<TLanes>) + (vectors * sizeof(NodeWaves<TLanes>)) + (Lanes.MaxCount * sizeof(double))];
        var waves = new Span<NodeWaves<TLanes>>(Lanes.Align(space), vectors);
        var run = (SharedSteps<TLanes>*)((NodeWaves<TLanes>*)Lanes.Align(space) + vectors);
        waves.Clear();
        *run = default;
        for (int j = 0; j < grid.Count; j++)
        {
            Lanes.At(ref waves[j / TLanes.Count].Share, j % TLanes.Count) = 1 - (1 - (0.5 * (1 + grid[j])));
        }

        if (!run->March(equation, pass, window, mostSteps, waves)
            || Effort.Usual.ForFormula(TLanes.Sum(run->_noise) / grid.Count, TLanes.Sum(run->_phase) / grid.Count)
                is not null)
        {
            return null;
        }

        for (int j = 0; j < grid.Count; j++)
        {
            matrices[j] = waves[j / TLanes.Count].Matrix(j % TLanes.Count);
        }

        return -TLanes.Least(-run->_fastest);
    }

    /// <summary>Each round crosses at least one step or shortens the next attempt, and both are counted.</summary>
    private bool March(
        Equation equation, in Pass pass, EnergyWindow window, double mostSteps, Span<NodeWaves<TLanes>> waves)
    {
        double piece = Breaks.Inside(pass.From, pass.To);
        var control = new StepControl(Math.Abs(pass.To - pass.From));
        int attempts = 0;
        for (double x = pass.From; x != pass.To;)
        {
            pass.Cancellation.ThrowIfCancellationRequested();
            if (++attempts > MostAttempts || _steps > mostSteps || control.Width < 1024 * Stretch.Resolution(x))
            {
                return false;
            }

            StepPlan plan = control.Plan(x, pass.To, TLanes.Count, Stretch.Resolution(x));
            StepControl forLow = control;
            int good = equation.RecordSteps(window.Energy(1), piece, pass, plan, ref control, ref _high);
            int goodLow = good == 0
                ? 0
                : equation.RecordSteps(window.Energy(-1), piece, pass, plan, ref forLow, ref _low);
            if (goodLow < good || (goodLow == good && good > 0 && forLow.Width < control.Width))
            {
                (good, control) = (goodLow, forLow);
            }

            for (int step = 0; step < good; step++)
            {
                CrossStep(pass, step, equation.IsDamped, waves);
                (x, attempts) = (Lanes.At(ref _high.Steps.Right, step), 0);
            }
        }

        return true;
    }

    [MethodImpl(NoInlining)]
    private void CrossStep(in Pass pass, int step, bool damped, Span<NodeWaves<TLanes>> waves)
    {
        Select(pass, step, damped);
        bool isEnd = _steps == 0 || Lanes.At(ref _high.Steps.Right, step) == pass.To;
        for (int v = 0; v < waves.Length; v++)
        {
            ref NodeWaves<TLanes> wave = ref waves[v];
            Blend(wave.Share, step);
            Solve(pass, damped);
            if (isEnd || v == 0 || v == waves.Length - 1)
            {
                wave.EndWavenumber = _step.Wavenumber(_b.SizeOf(0), _b.SizeOf(1), _b.SizeOf(2), pass.LowestWavenumber);
                _fastest = TLanes.Max(_fastest, wave.EndWavenumber);
            }

            if (_steps == 0)
            {
                wave.Start();
            }

            wave.Cross(_matrix, _error, _step.Half);
            if (_steps % StepsPerRescale == StepsPerRescale - 1)
            {
                wave.Rescale();
            }
        }

        _steps++;
    }

    /// <summary>Spreads what does not depend on the energy over the lanes.</summary>
    [MethodImpl(NoInlining)]
    private void Select(in Pass pass, int step, bool damped)
    {
        _b.Coefficients = (TLanes*)pass.Workspace.Scratch(ScratchVectors * TLanes.Count);
        _b.Count = Math.Max(_low.B.Count, _high.B.Count);
        _g.Coefficients = _b.Coefficients + TaylorLimits.JetLength;
        _g.Count = _high.G.Count;
        (_step.Left, _step.Right) = (Spread(ref _high.Steps.Left, step), Spread(ref _high.Steps.Right, step));
        (_step.Centre, _step.Half) = (Spread(ref _high.Steps.Centre, step), Spread(ref _high.Steps.Half, step));
        if (damped)
        {
            _g.Size = Spread(ref _high.G.Size, step);
            _error.MissingOfG = Spread(ref _high.G.Missing, step);
            _error.RoundingOfG = Spread(ref _high.G.Rounding, step);
            for (int n = 0; n < _g.Count; n++)
            {
                _g.Coefficients[n] = _high.G.Spread(n, step);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static TLanes Spread(ref TLanes steps, int step) => TLanes.From(Lanes.At(ref steps, step));

    /// <summary>b and its errors at some energies, each from its values at the two ends.</summary>
    [MethodImpl(NoInlining)]
    private void Blend(in TLanes share, int step)
    {
        TLanes upper = share, lower = TLanes.From(1) - upper, size = default;
        TLanes* b = _b.Coefficients;
        for (int n = _b.Count - 1; n >= 0; n--)
        {
            b[n] = TLanes.MultiplyAdd(upper, _high.B.Spread(n, step), lower * _low.B.Spread(n, step));
            size += TLanes.Abs(b[n]);
        }

        _b.Size = size;
        _error.MissingOfB = (upper * Spread(ref _high.B.Missing, step)) + (lower * Spread(ref _low.B.Missing, step));
        _error.RoundingOfB = (upper * Rounding(ref _high.B, step)) + (lower * Rounding(ref _low.B, step));
    }

    [MethodImpl(AggressiveInlining)]
    private static TLanes Rounding(ref RecordedPolynomial<TLanes> b, int step) =>
        TLanes.From(Lanes.At(ref b.Rounding, step) + (BlendRoundings * Lanes.Roundoff * Lanes.At(ref b.Size, step)));

    /// <summary>The matrix of the step, and its error.</summary>
    [MethodImpl(NoInlining)]
    private void Solve(in Pass pass, bool damped)
    {
        TLanes* series = _g.Coefficients + TaylorLimits.JetLength;
        TLanes* sizes = series + (2 * (TaylorLimits.MaxDegree + 1));
        TLanes radians = _step.Radians(_b.Size, pass.LowestWavenumber);
        _error.Weight = TLanes.From(1) / TLanes.Min(TLanes.From(1), radians);
        _phase += radians + radians;
        int degree = TaylorSolutions<TLanes, TLanes>.Expand(
            _b, _g, _error.Weight, pass.StepBudget, (1u << TLanes.Count) - 1, series, sizes, out TLanes residual);
        _matrix.Set(series, degree, _step, damped);
        _error.SetTruncation(residual, damped);
        _error.Sum(_b.Size, _g.Size, damped, TLanes.From(1) / _step.Half);
        _noise += _error.FromFormula + _error.FromFormula;
    }
}
