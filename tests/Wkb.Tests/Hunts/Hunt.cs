using System.Diagnostics;
using System.Globalization;
using Xunit.Abstractions;

namespace Wkb.Tests.Hunts;

/// <summary>
/// Runs seeded problems, each within a time limit, and reports how the estimates compare with the errors.
/// </summary>
/// <remarks>
/// WKB_HUNT_PROBLEMS is the number of problems, of which each hunt takes its share. WKB_HUNT_FIRST is the first seed,
/// and WKB_HUNT_SEED runs that one problem alone.
/// </remarks>
internal static class Hunt
{
    private const int UsualProblems = 300, MostFaultsShown = 40, MostHangs = 3;

    /// <summary>A problem takes milliseconds. The rest is for compiling its formula on a busy machine.</summary>
    private static readonly TimeSpan s_patience = TimeSpan.FromSeconds(Setting("WKB_HUNT_SECONDS") ?? 120);

    /// <param name="output">Takes the figures.</param>
    /// <param name="share">This hunt's share of the problems. Those of all hunts add up to more than 2.</param>
    /// <param name="problem">Draws one problem, solves it, and compares.</param>
    public static void Run(ITestOutputHelper output, double share, Action<Attempt> problem) =>
        Run(output, share, new(), problem);

    /// <summary>
    /// The same, for problems so extreme that more of them are refused, or have no digit or no oracle.
    /// </summary>
    public static void Run(ITestOutputHelper output, double share, Caps caps, Action<Attempt> problem)
    {
        int? only = Setting("WKB_HUNT_SEED");
        int count = only is null ? (int)Math.Ceiling(share * (Setting("WKB_HUNT_PROBLEMS") ?? UsualProblems)) : 1;
        var clock = Stopwatch.StartNew();
        List<Attempt> attempts = [];
        foreach (int seed in Enumerable.Range(only ?? Setting("WKB_HUNT_FIRST") ?? 0, count))
        {
            attempts.Add(Try(seed, problem));
            if (attempts.Count(attempt => attempt.Hung) == MostHangs)
            {
                break;
            }
        }

        int refused = attempts.Count(attempt => attempt.Refused), hung = attempts.Count(attempt => attempt.Hung);
        output.WriteLine(
            $"{attempts.Count} problems in {clock.Elapsed.TotalSeconds:F1} s: {refused} refused, {hung} hung.");
        foreach (IGrouping<string, Comparison> kind in attempts.SelectMany(a => a.Comparisons).GroupBy(c => c.Kind))
        {
            output.WriteLine(Summary(kind));
        }

        string[] faults =
            [.. attempts.Where(a => a.Faults.Count > 0).Select(a => $"seed {a.Seed}: {a.Faults[0]} | {a.Description}")];
        Assert.True(faults.Length == 0, $"{faults.Length} faults:\n{string.Join("\n", faults.Take(MostFaultsShown))}");
        string[] exceeded = only is null ? [.. caps.Exceeded(attempts)] : [];
        Assert.True(exceeded.Length == 0, string.Join("\n", exceeded));
    }

    /// <summary>
    /// Runs a call that must return, or throw, within the time limit, whether or not it heeds its token.
    /// </summary>
    public static T InTime<T>(Func<WkbOptions, T> call)
    {
        using var cancellation = new CancellationTokenSource(s_patience);
        var options = new WkbOptions { CancellationToken = cancellation.Token, MaxDegreeOfParallelism = 1 };
        Task<T> task = Task.Factory.StartNew(
            () => call(options), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        return Task.WaitAny([task], 1.5 * s_patience) == 0
            ? task.GetAwaiter().GetResult()
            : throw new TimeoutException("The call does not return, and ignores its token.");
    }

    private static Attempt Try(int seed, Action<Attempt> problem)
    {
        var attempt = new Attempt(seed);
        try
        {
            InTime(options =>
            {
                attempt.Options = options;
                problem(attempt);
                return true;
            });
        }
        catch (WkbException e)
        {
            attempt.Refuse(e);
        }
        catch (Exception e)
        {
            attempt.Hung = e is TimeoutException or OperationCanceledException;
            attempt.Faults.Add(
                $"{e.GetType().Name}: {e.Message.ReplaceLineEndings(" ")} {e.StackTrace?.Split('\n')[0].Trim()}");
        }

        return attempt;
    }

    private static string Summary(IGrouping<string, Comparison> kind)
    {
        double[] ratios =
            [.. kind.Where(c => !c.IsVoid).Select(c => c.Bound / c.Error).DefaultIfEmpty(double.NaN).Order()];
        double[] errors = [.. kind.Select(c => c.Error).Order()];
        string above = $"  {kind.Key}: {kind.Count()} results, {kind.Count(c => c.Fails)} above";
        return kind.First().IsEstimate
            ? $"{above} the estimate, {kind.Count(c => c.IsVoid)} with no digit claimed. " +
              $"Estimate over error: least {ratios[0]:G3}, median {ratios[ratios.Length / 2]:G3}."
            : $"{above} the limit. Error: median {errors[errors.Length / 2]:G2}, largest {errors[^1]:G2}.";
    }

    private static int? Setting(string name) =>
        Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;
}
