using Row = Wkb.Benchmarks.Batches.Row;

namespace Wkb.Benchmarks;

/// <summary>
/// The rows of <see cref="Batches"/> for sweeps, levels and bands. Each has its preparation in its time.
/// </summary>
internal static class QuantumRows
{
    private static readonly WkbOptions s_oneThread = SweepProblem.OneThread;

    public static IEnumerable<Row> All => [.. Sweeps(), .. Levels(), .. Ends(), .. Bands()];

    public static double Sweep(SweepProblem problem, double[] energies, double[] results, int threads = 1) =>
        new WkbDevice(
            problem.Potential(), problem.Epsilon, problem.From, problem.To, new() { MaxDegreeOfParallelism = threads })
            .Transmission(energies, results);

    public static double List(Well problem, double[] results) =>
        new WkbSpectrum(problem.Potential, problem.Epsilon, problem.From, problem.To, options: s_oneThread)
            .Energies(0, results);

    public static void PeriodicLevels(double[] results)
    {
        WkbLattice lattice = Lattice();
        for (int band = 0; band < results.Length; band++)
        {
            lattice.Energies(band, [0], results.AsSpan(band));
        }
    }

    private static WkbLattice Lattice() => new(new Mathieu(10), 1, 0, Math.PI, s_oneThread);

    private static IEnumerable<Row> Sweeps()
    {
        const int Million = 1_000_000;
        var results = new double[Million];
        foreach (SweepProblem problem in SweepProblem.Formulas.Append(SweepProblem.Table))
        {
            (double[] many, double[] few) = (problem.Energies(), problem.Energies(50));
            yield return new($"sweep-{problem.Name}", () => Sweep(problem, many, results), many.Length);
            yield return new($"each-{problem.Name}", () => problem.SolveEach(few, results), few.Length);
        }

        foreach (int count in new[] { 1, 10, 100, 1000 })
        {
            double[] energies = SweepProblem.OfDiode.Energies(count);
            yield return new($"short-{count}-device", () => Sweep(SweepProblem.OfDiode, energies, results), count);
            yield return new($"short-{count}-each", () => SweepProblem.OfDiode.SolveEach(energies, results), count);
        }

        foreach (SweepProblem problem in SweepProblem.Formulas[..2])
        {
            double[] energies = problem.Energies(Million);
            yield return new($"threads-1-{problem.Name}", () => Sweep(problem, energies, results), Million);
            yield return new($"threads-2-{problem.Name}", () => Sweep(problem, energies, results, threads: 2), Million);
        }

        yield return new("densities", () => SweepProblem.DiodeDensities());
    }

    private static IEnumerable<Row> Levels()
    {
        var results = new double[Well.Count];
        static Row One(Well problem, int index) => new($"level-{problem.Name}-{index}", () => problem.Level(index));
        int[] mathieu = [0, 9, 99, 10_000], coffeyEvans = [2, 50, 1000];
        return
        [
            .. Well.Lists.Select(problem =>
                new Row($"list-{problem.Name}", () => List(problem, results), results.Length)),
            .. mathieu.Select(index => One(Well.OfMathieu, index)),
            .. coffeyEvans.Select(index => One(Well.OfCoffeyEvans, index)),
        ];
    }

    /// <summary>Each wall is the nearest whole number that leaves the level's last digit alone.</summary>
    private static IEnumerable<Row> Ends()
    {
        const double Far = double.PositiveInfinity;
        static Row Level(string name, IWkbPotential potential, double from, double to, int index) =>
            new($"end-{name}", () => potential.BoundState(1, from, to, index));
        (var oscillator, var hydrogen, var morse) = (new Oscillator(), new Hydrogen(), new Morse());
        return
        [
            Level("oscillator-0-wall", oscillator, -7, 7, 0), Level("oscillator-0-infinite", oscillator, -Far, Far, 0),
            Level("oscillator-10-wall", oscillator, -9, 9, 10),
            Level("oscillator-10-infinite", oscillator, -Far, Far, 10),
            Level("morse-10-wall", morse, -2, 3, 10), Level("morse-10-infinite", morse, -Far, Far, 10),
            Level("hydrogen-10-wall", hydrogen, 0, 550, 10), Level("hydrogen-10-infinite", hydrogen, 0, Far, 10),
            Level("hydrogen-1000-infinite", hydrogen, 0, Far, 1000),
        ];
    }

    private static IEnumerable<Row> Bands()
    {
        const int Count = 4;
        double[] phases = [.. Enumerable.Range(0, 100).Select(i => Math.PI * i / 99)];
        (var results, var levels) = (new double[phases.Length], new double[20]);
        void EachBand(Action<WkbLattice, int> work)
        {
            WkbLattice lattice = Lattice();
            for (int band = 0; band < Count; band++)
            {
                work(lattice, band);
            }
        }

        int operations = Count * phases.Length;
        yield return new("bands-energies", () => EachBand((l, band) => l.Energies(band, phases, results)), operations);
        yield return new("bands-states", () =>
            EachBand((l, band) => Array.ForEach(phases, p => l.State(band, p))), operations);
        yield return new("bands-periodic", () => PeriodicLevels(levels), levels.Length);
        foreach (int band in new[] { 10, 1000, 1_000_000 })
        {
            yield return new($"bands-state-{band}", () => Lattice().State(band, 1));
        }
    }
}
