using System.Diagnostics;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Running;
using Wkb.Benchmarks;

if (args is ["--batches", .. var names])
{
    var sampled = new SampledBenchmarks();
    int[] digits = [2, 3, 5, 7];
    IEnumerable<Batches.Row> functions =
    [
        .. digits.Select(n => new Batches.Row($"function-1e{n}", () => sampled.Function(Math.Pow(10, -n)))),
        .. digits.Select(n => new Batches.Row($"coarse-1e{n}", () => sampled.CoarseFunction(Math.Pow(10, -n)))),
    ];
    Batches.Run(
        names,
        [
            .. functions, .. QuantumRows.All, .. MassRows.All, .. FormulaRows.All, .. DataRows.All, .. WorkRows.All,
            .. WaveRows.All, .. GradientRows.All,
        ]);
}
else if (args is ["--first-call"])
{
    long start = Stopwatch.GetTimestamp();
    QuantumRows.List(Well.OfQuartic, new double[Well.Count]);
    Console.WriteLine($"The first {Well.Count} levels took {Stopwatch.GetElapsedTime(start).TotalMilliseconds:F0} ms.");
}
else
{
    IConfig config = DefaultConfig.Instance.AddDiagnoser(MemoryDiagnoser.Default);
    BenchmarkSwitcher.FromAssembly(typeof(Problem).Assembly).Run(args, config);
}
