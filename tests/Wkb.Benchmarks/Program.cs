using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Running;
using Wkb.Benchmarks;

if (args is ["--batches", .. var names])
{
    Batches.Run(names);
    return;
}

BenchmarkSwitcher.FromAssembly(typeof(Problem).Assembly).Run(args, DefaultConfig.Instance.AddDiagnoser(MemoryDiagnoser.Default));
