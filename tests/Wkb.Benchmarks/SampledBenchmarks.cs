using System.Numerics;

namespace Wkb.Benchmarks;

/// <summary>Bremer's problem without its formula: sampling, one solve and one value.</summary>
public class SampledBenchmarks
{
    private double[] _xs = [];
    private double[] _smooth = [];
    private double[] _rough = [];

    [GlobalSetup(Targets = [nameof(RoughTable), nameof(SmoothTable)])]
    public void MakeTables()
    {
        const int Longest = 1_000_000;
        _xs = [.. Enumerable.Range(0, Longest).Select(i => -1 + (2.0 * i / (Longest - 1)))];
        _smooth = Array.ConvertAll(_xs, Bremer);
        _rough = Array.ConvertAll(_smooth, value => Math.Round(value, 10));
    }

    [Benchmark]
    public SampledCoefficient Fit() => SampledCoefficient.FromFunction(Bremer, -1, 1);

    [Benchmark]
    [Arguments(1e-2)]
    [Arguments(1e-3)]
    [Arguments(1e-5)]
    [Arguments(1e-7)]
    public Complex Function(double epsilon) => Solve(Fit(), epsilon);

    /// <summary>The same, checked no more finely than the peers look: they take about 30 samples on a panel.</summary>
    [Benchmark]
    [Arguments(1e-2)]
    [Arguments(1e-3)]
    [Arguments(1e-5)]
    [Arguments(1e-7)]
    public Complex CoarseFunction(double epsilon) =>
        Solve(SampledCoefficient.FromFunction(Bremer, -1, 1, resolution: 2.0 / 30), epsilon);

    /// <summary>The first rows of a table printed with ten decimals, in which every piece is a panel.</summary>
    [Benchmark]
    [Arguments(1_000)]
    [Arguments(10_000)]
    [Arguments(100_000)]
    [Arguments(1_000_000)]
    public Complex RoughTable(int points) => SolveTable(_rough, points);

    /// <summary>The first rows of a table that is smooth to the last digit, in which pieces are joined.</summary>
    [Benchmark]
    [Arguments(1_000)]
    [Arguments(10_000)]
    [Arguments(100_000)]
    [Arguments(1_000_000)]
    public Complex SmoothTable(int points) => SolveTable(_smooth, points);

    private static double Bremer(double x) => 1 - (x * x * Math.Cos(3 * x));

    private static Complex Solve(SampledCoefficient a, double epsilon, double to = 1) =>
        a.Solve(epsilon, -1, to, 0, 1 / epsilon).Value(to);

    private Complex SolveTable(double[] values, int points) =>
        Solve(SampledCoefficient.FromTable(_xs.AsSpan(0, points), values.AsSpan(0, points)), 1e-2, _xs[points - 1]);
}
