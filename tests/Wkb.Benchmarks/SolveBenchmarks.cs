using System.Numerics;

namespace Wkb.Benchmarks;

/// <summary>The public Solve, and one Value.</summary>
public class SolveBenchmarks
{
    public static IEnumerable<Problem> Standard => Problem.Standard.Concat(Problem.Untuned);

    public static IEnumerable<Problem> Extended => Problem.Extended;

    public static IEnumerable<Problem> ManyPanels => Problem.ManyPanels;

    [Benchmark]
    [ArgumentsSource(nameof(Standard))]
    public Complex Solve(Problem problem) => problem.SolveAndEvaluate();

    [Benchmark]
    [ArgumentsSource(nameof(Extended))]
    public Complex Tolerance(Problem problem) => problem.SolveAndEvaluate();

    [Benchmark]
    [ArgumentsSource(nameof(ManyPanels))]
    public Complex Scaling(Problem problem) => problem.SolveAndEvaluate();
}
