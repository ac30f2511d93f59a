using System.Diagnostics;
using System.Numerics;

namespace Wkb.Benchmarks;

/// <summary>
/// Times as the peers are timed: the fastest of many short batches, which a noisy machine disturbs least. It takes
/// under a minute, and needs no reflection, so it also runs under Native AOT.
/// </summary>
internal static class Batches
{
    /// <summary>Times the rows whose names begin with one of these, or else all that are not slow.</summary>
    /// <param name="names">The beginnings.</param>
    /// <param name="others">Rows beside the solves and the dense output.</param>
    public static void Run(string[] names, params IEnumerable<Row> others)
    {
        Problem[] problems = [.. Problem.Standard, .. Problem.Untuned, .. Problem.Extended, .. Problem.ManyPanels];
        long start = Stopwatch.GetTimestamp();
        problems[0].SolveAndEvaluate();
        Console.WriteLine($"{"first solve",-24} {Stopwatch.GetElapsedTime(start).TotalMilliseconds,12:F3} ms");

        Problem dense = Problem.OfBremer(3);
        (WkbSolution solution, double[] xs, var values) = (dense.Solve(), dense.Grid(10_000), new Complex[10_000]);
        IEnumerable<Row> all =
        [
            .. problems.Select(p => new Row(p.Name, () => p.SolveAndEvaluate())),
            new("dense", () => solution.Evaluate(xs, values), xs.Length),
            .. others,
        ];
        Row[] rows = [.. all.Where(row =>
            names.Length == 0
                ? !row.IsSlow
                : names.Any(name => row.Name.StartsWith(name, StringComparison.Ordinal)))];
        double[] best = [.. rows.Select(_ => double.PositiveInfinity)];

        // Rounds over all rows give the JIT time to finish, and spread each row's batches over the whole run.
        for (start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start).TotalSeconds < 3 + rows.Length;)
        {
            for (int i = 0; i < rows.Length; i++)
            {
                best[i] = Math.Min(
                    best[i], Microseconds(rows[i].Work, repeats: (int)Math.Ceiling(2000 / Math.Min(best[i], 2000))));
            }
        }

        for (int i = 0; i < rows.Length; i++)
        {
            Console.WriteLine($"{rows[i].Name,-24} {best[i] / rows[i].Operations,12:G4} µs");
        }
    }

    private static double Microseconds(Action action, int repeats)
    {
        long start = Stopwatch.GetTimestamp();
        for (int i = 0; i < repeats; i++)
        {
            action();
        }

        return (Stopwatch.GetTimestamp() - start) * 1e6 / Stopwatch.Frequency / repeats;
    }

    /// <summary>Something to time, and the number of points or energies that the time is divided by.</summary>
    internal sealed record Row(string Name, Action Work, int Operations = 1)
    {
        /// <summary>Whether it takes so long that the rows beside it would get too few rounds.</summary>
        public bool IsSlow { get; init; }
    }
}
