using System.Diagnostics;
using System.Numerics;

namespace Wkb.Benchmarks;

/// <summary>
/// Times as the peers are timed: the fastest of many short batches, which a noisy machine disturbs least. It takes
/// seconds, and needs no reflection, so it also runs under Native AOT.
/// </summary>
internal static class Batches
{
    /// <summary>Times the problems whose names begin with one of these, or else all that the peers are timed on.</summary>
    public static void Run(string[] names)
    {
        Problem[] problems = names.Length == 0
            ? [.. Problem.Standard, .. Problem.Untuned]
            : [.. Problem.Standard.Concat(Problem.Untuned).Concat(Problem.Extended).Concat(Problem.ManyPanels).Where(p => names.Any(n => p.Name.StartsWith(n, StringComparison.Ordinal)))];
        long start = Stopwatch.GetTimestamp();
        problems[0].SolveAndEvaluate();
        Console.WriteLine($"{"first solve",-20} {Stopwatch.GetElapsedTime(start).TotalMilliseconds,10:F3} ms");

        Problem dense = Problem.OfBremer(3);
        (WkbSolution solution, double[] xs, var values) = (dense.Solve(), dense.Grid(10_000), new Complex[10_000]);
        Action[] work = [.. problems.Select<Problem, Action>(p => () => p.SolveAndEvaluate()), () => solution.Evaluate(xs, values)];
        double[] best = [.. work.Select(_ => double.PositiveInfinity)];

        // Rounds over all rows give the JIT time to finish, and spread each row's batches over the whole run.
        for (start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start).TotalSeconds < 3 + (0.4 * work.Length);)
        {
            for (int i = 0; i < work.Length; i++)
            {
                best[i] = Math.Min(best[i], Microseconds(work[i], repeats: (int)Math.Ceiling(2000 / Math.Min(best[i], 2000))));
            }
        }

        for (int i = 0; i < problems.Length; i++)
        {
            Console.WriteLine($"{problems[i].Name,-20} {best[i],10:F3} µs {problems[i].Solve().Panels.Count,7} panels");
        }

        Console.WriteLine($"{"dense output",-20} {1000 * best[^1] / xs.Length,10:F3} ns per point");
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
}
