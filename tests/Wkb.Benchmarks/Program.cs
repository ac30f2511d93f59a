using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Running;
using Wkb.Benchmarks;

if (args is ["--batches", .. var names])
{
    (SampledBenchmarks sampled, QuantumLevelBenchmarks levels) = (new(), new());
    int[] digits = [2, 3, 5, 7], mathieu = [0, 9, 99, 10_000], coffeyEvans = [2, 50, 1000];
    Batches.Run(
        names,
        [
            .. digits.Select(n => new Batches.Row($"function-1e{n}", () => sampled.Function(Math.Pow(10, -n)))),
            .. mathieu.Select(index => new Batches.Row($"mathieu-{index}", () => levels.MathieuLevel(index))),
            .. coffeyEvans.Select(index => new Batches.Row($"coffey-evans-{index}", () => levels.CoffeyEvansLevel(index))),
        ]);
    return;
}

BenchmarkSwitcher.FromAssembly(typeof(Problem).Assembly).Run(args, DefaultConfig.Instance.AddDiagnoser(MemoryDiagnoser.Default));
