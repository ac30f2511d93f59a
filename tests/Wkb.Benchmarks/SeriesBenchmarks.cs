namespace Wkb.Benchmarks;

/// <summary>The paper's Example 2, term by term, at the size that its smallest errors need.</summary>
public class SeriesBenchmarks
{
    [Benchmark]
    public WkbSeries<DoubleDouble> Degree60Order64() =>
        new Chirp().Series<DoubleDouble>(0, 1, degree: 60, maxOrder: 64);
}
