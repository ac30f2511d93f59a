using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// Divides the energies into ranges, and finds the cheapest way for each: a solve for each energy, shared steps, or
/// series in E; and the last two with or without waves. It counts panels and steps, and reads no clock.
/// </summary>
/// <param name="solver">The equation.</param>
/// <param name="marks">See <see cref="TablePlan.Make"/>.</param>
/// <param name="density">See there.</param>
/// <param name="use">See there.</param>
internal sealed class WaySearch(StretchSolver solver, double[] marks, double density, TableUse use)
{
    /// <summary>The nodes of a stretch, on average. Measured.</summary>
    public const int TypicalNodes = 36;

    /// <summary>The cost of a solve is taken in so many equal parts of the list.</summary>
    private const int Probes = 3;

    /// <summary>
    /// Series must promise to be this much cheaper, since some stretches will have to be divided again.
    /// </summary>
    private const double Margin = 1.5;

    /// <summary>A cost this many times below that of the solves is taken without a closer look at them.</summary>
    private const double Clear = 3;

    /// <summary>What planning itself costs, in the units of <see cref="Costs"/>.</summary>
    private const double Planning = 6;

    /// <summary>
    /// Fewer radians than this, or a cost below this, are not worth a solve to look for waves. Tuned.
    /// </summary>
    private const double WaveRadians = 150, WaveWorth = 150;

    /// <summary>The most memory in all tables, in doubles. A series takes about 200, and a step 60.</summary>
    private const double MostMemory = 1 << 25, OfSeries = 200, OfStep = 60;

    /// <summary>
    /// A polynomial in E rounds in proportion to the width of its window. So energies that crowd within this share of
    /// its lower end, as those of a logarithmic list do, get a window of their own.
    /// </summary>
    private const double Crowded = 1e-4;

    private readonly List<(int Last, Way Way)> _ranges = [];
    private readonly Dictionary<int, Probe?> _probes = [];
    private readonly int _pieces = solver.Breaks.Length + 1;

    /// <summary>
    /// A solve that fails ends the search. The energies are then solved singly, and the first that must throws.
    /// </summary>
    private bool _hasFailed;

    public PhaseProfile Profile => field ??= new(solver, Count(0, marks.Length - 1));

    /// <summary>The last mark of each range, and its recipe if it gets a table.</summary>
    public List<(int Last, TableRecipe? Recipe)> Run()
    {
        int last = marks.Length - 1;
        double count = Count(0, last);
        if (count * Costs.LeastSolve(_pieces) > 2 * Planning
            || count * CostAt(ProbeMark(Probes - 1)) > Clear * Planning)
        {
            Choose(0, last);
        }

        List<(int, TableRecipe?)> ranges = [];
        double memory = 0;
        foreach ((int end, Way way) in _ranges)
        {
            // One table is allowed its memory, which the pieces bound as they do a solve's.
            bool fits = memory == 0 || memory + way.Memory <= MostMemory;
            memory += fits ? way.Memory : 0;
            ranges.Add((end, fits ? way.Recipe : null));
        }

        return _hasFailed || ranges.Count == 0 ? [(last, null)] : ranges;
    }

    private double Count(int first, int last) => density * (last - first);

    /// <summary>Appends the cheapest way to cover a range, whole or in two parts, and returns its cost.</summary>
    private double Choose(int first, int last)
    {
        solver.Options.CancellationToken.ThrowIfCancellationRequested();
        int crowd = CrowdEnd(first, last);
        if (crowd > first)
        {
            return Choose(first, crowd) + Choose(crowd, last);
        }

        Way whole = Cheapest(first, last);
        int known = _ranges.Count;

        // Two parts cost the pieces twice, and gain only on what follows the phase.
        if (last - first > 1 && whole.Divisible > Math.Max(0.25 * (whole.Cost - whole.Divisible), WaveWorth)
            && !_hasFailed)
        {
            int middle = Middle(first, last, whole.Recipe?.Waves.Count > 0 ? 0.25 : 0.5);
            double parts = Choose(first, middle) + Choose(middle, last);
            if (parts < 0.95 * whole.Cost)
            {
                return parts;
            }

            _ranges.RemoveRange(known, _ranges.Count - known);
        }

        _ranges.Add((last, whole));
        return whole.Cost;
    }

    /// <summary>The last mark of a crowd at the lower end that is worth a table, or else the first mark.</summary>
    private int CrowdEnd(int first, int last)
    {
        int end = first;
        while (marks[end + 1] - marks[first] < Crowded * (marks[last] - marks[first]))
        {
            end++;
        }

        return end - first > 1 && marks[end] > marks[first] && (end - first) * 8 > last - first ? end : first;
    }

    private Way Cheapest(int first, int last)
    {
        double count = Count(first, last);
        if (count < TablePlan.FewestEnergies)
        {
            return new(null, count * MeanCost(first, last), 0, 0);
        }

        var window = EnergyWindow.Covering(marks[first], marks[last]);
        Extent extent = Profile.Measure(window, solver.First, solver.Last);
        Way best = Tabulated(new(window, count, [], false), extent, _pieces, double.PositiveInfinity);
        bool mayHaveWaves = !solver.Equation.IsComplex && use.Xs.Length == 0
            && extent.Steps * Extent.RadiansPerStep > WaveRadians && best.Cost > WaveWorth;
        if (!mayHaveWaves && best.Cost <= count * Costs.Factor(solver.Equation) * Costs.LeastSolve(_pieces))
        {
            return best;
        }

        // A solve is mostly cheapest at the highest energies.
        double cheapest = CostAt(ProbeMark(Probes - 1));
        double solve = Clear * best.Cost < count * cheapest ? cheapest : MeanCost(first, last);
        best = Tabulated(new(window, count, [], false), extent, _pieces, solve);
        if (mayHaveWaves && ProbeAt(ProbeMark(Probes - 1))?.Runs.Count > 0
            && WithWaves(first, window, count, solve) is { } way)
        {
            best = way.Cost < best.Cost ? way : best;
        }

        bool mayDivide = count >= 2 * TypicalNodes;
        return best.Cost < count * solve ? best : new(null, count * solve, mayDivide ? count * solve : 0, 0);
    }

    /// <summary>The cheaper of steps and series, for what the recipe's waves leave.</summary>
    private Way Tabulated(TableRecipe recipe, Extent extent, int pieces, double solve)
    {
        (Equation equation, double count) = (solver.Equation, recipe.Count);
        double memory = OfStep * (extent.Steps + pieces), factor = Costs.Factor(equation);
        double stepped = extent.Steps * OfStep < MostMemory
            ? Costs.OfSteps(equation, pieces + use.Xs.Length, extent.Steps, count)
            : double.PositiveInfinity;
        double stretches = Math.Floor(extent.Stretches) + 1 + recipe.Waves.Count;
        double shared = use.Xs.Length > 0
            ? double.PositiveInfinity
            : Costs.OfSteps(equation, pieces, extent.Steps, TypicalNodes);
        double solved = TypicalNodes * (solve + (stretches * Costs.Joint));
        double building = Margin * (Math.Min(shared, solved) + (factor * (stretches + use.Xs.Length) * Costs.Fit));
        double crossing = factor * stretches * count * Costs.Crossing;
        if (building + crossing < stepped && stretches * OfSeries < MostMemory)
        {
            memory = (OfSeries * (stretches + use.Xs.Length)) + (shared < solved ? memory : 0);
            double divisible = stretches > 1 ? crossing + (Margin * factor * stretches * Costs.Fit) : 0;
            return new(recipe with { HasSeries = true }, building + crossing, divisible, memory);
        }

        return new(recipe, stepped, stepped - Costs.OfSteps(equation, pieces + use.Xs.Length, 0, count), memory);
    }

    /// <summary>The same with a wave on each stretch that reflects nothing at the lowest energy, if any pays.</summary>
    private Way? WithWaves(int first, EnergyWindow window, double count, double solve)
    {
        double OfWave(double nodes) => (nodes * 2 * Costs.Joint) + Costs.Fit + (count * Costs.Wave);
        double perStep = Costs.OfSteps(solver.Equation, 0, 1, Math.Min(count, 4 * TypicalNodes)) - Costs.Joint;
        double least = Math.Max(WaveRadians, Extent.RadiansPerStep * OfWave(TypicalNodes / 2) / perStep);
        List<WaveStretch> waves = [];
        foreach ((double from, double to) in ProbeAt(first)?.Runs ?? [])
        {
            WaveStretch.Append(solver, window, from, to, least, waves);
        }

        Extent rest = default;
        Joint start = solver.First;
        double cost = 0;
        foreach (WaveStretch wave in waves)
        {
            rest += Profile.Measure(window, start, wave.Start);
            cost += OfWave(wave.Nodes) + Costs.Joint;
            start = wave.End;
        }

        Way way = Tabulated(
            new(window, count, waves, false), rest + Profile.Measure(window, start, solver.Last), _pieces, solve);
        return waves.Count == 0 ? null : way with { Cost = way.Cost + cost };
    }

    private int ProbeMark(int probe) => ((2 * probe) + 1) * marks.Length / (2 * Probes);

    private double MeanCost(int first, int last)
    {
        double sum = 0;
        for (int i = first, probe = -1, run = 0; i < last; i += run)
        {
            probe = i * Probes / (marks.Length - 1);
            run = Math.Min(last, (((probe + 1) * (marks.Length - 1)) + Probes - 1) / Probes) - i;
            sum += run * CostAt(ProbeMark(probe));
        }

        return sum / (last - first);
    }

    private double CostAt(int mark) => (ProbeAt(mark)?.Cost ?? 0) + (Costs.Point * use.Xs.Length);

    private Probe? ProbeAt(int mark)
    {
        if (!_probes.TryGetValue(mark, out Probe? probe) && !_hasFailed)
        {
            using Trajectory trajectory = solver.Whole();
            _hasFailed = trajectory.TryBuild(marks[mark], Effort.Usual) is not null;
            _probes[mark] = probe = _hasFailed
                ? null
                : new(Costs.Of(solver.Equation, trajectory.Mesh), WaveStretch.Runs(solver, trajectory.Mesh));
        }

        return probe;
    }

    /// <summary>
    /// The mark nearest to that share of the range, which parts clusters from each other and from strays.
    /// </summary>
    private int Middle(int first, int last, double share)
    {
        double target = ((1 - share) * marks[first]) + (share * marks[last]);
        int middle = first + 1;
        while (middle + 1 < last && Math.Abs(marks[middle + 1] - target) <= Math.Abs(marks[middle] - target))
        {
            middle++;
        }

        return middle;
    }

    /// <summary>A way to cover a range.</summary>
    /// <param name="Recipe">Its table, or null for a solve at each energy.</param>
    /// <param name="Cost">Its cost.</param>
    /// <param name="Divisible">The part of that which a narrower window could lower.</param>
    /// <param name="Memory">The doubles that it keeps.</param>
    private readonly record struct Way(TableRecipe? Recipe, double Cost, double Divisible, double Memory);

    /// <summary>What a solve at one mark has shown: its cost, and where it reflects nothing.</summary>
    private sealed record Probe(double Cost, List<(double From, double To)> Runs);
}
