using System.Numerics;

namespace Wkb.Benchmarks;

/// <summary>Dense output of bremer-1e3, per point.</summary>
public class EvaluateBenchmarks
{
    private const int Points = 10_000;

    private readonly WkbSolution _solution = Problem.OfBremer(3).Solve();
    private readonly double[] _sorted = Problem.OfBremer(3).Grid(Points), _shuffled = Problem.OfBremer(3).Grid(Points);
    private readonly Complex[] _values = new Complex[Points], _derivatives = new Complex[Points];

    [GlobalSetup]
    public void Shuffle() => new Random(1).Shuffle(_shuffled);

    [Benchmark(OperationsPerInvoke = Points)]
    public void Sorted() => _solution.Evaluate(_sorted, _values);

    [Benchmark(OperationsPerInvoke = Points)]
    public void SortedWithDerivatives() => _solution.Evaluate(_sorted, _values, _derivatives);

    [Benchmark(OperationsPerInvoke = Points)]
    public void Shuffled() => _solution.Evaluate(_shuffled, _values);

    [Benchmark(OperationsPerInvoke = Points)]
    public void OneByOne()
    {
        for (int i = 0; i < Points; i++)
        {
            _values[i] = _solution.Value(_sorted[i]);
        }
    }
}
