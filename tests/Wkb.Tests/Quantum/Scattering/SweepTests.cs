namespace Wkb.Tests.Quantum;

public class SweepTests
{
    private static readonly Diode s_diode = new(0.1, 5);

    [Fact]
    public void A_sweep_has_the_bits_of_single_calls_on_any_number_of_threads()
    {
        double[] energies = Grid(3000);
        double[] expected =
            [.. energies.Select(e => e > 0 ? s_diode.Scatter(Diode.Epsilon, 0, Diode.Length, e).Transmission : 0)];
        foreach (int threads in new[] { 1, 2, -1 })
        {
            double[] found = [.. energies.Select(_ => double.NaN)];
            s_diode.Transmission(
                Diode.Epsilon, 0, Diode.Length, energies, found, new() { MaxDegreeOfParallelism = threads });
            Assert.Equal(expected, found);
        }
    }

    [Fact]
    public void A_closed_lead_on_either_side_gives_zero_and_results_may_replace_the_energies()
    {
        double[] numbers = [-1, 0, 0.5, 1, 4.0 / 3];
        new Layers(1, 0, 0).Transmission(0.1, -2, 2, numbers, numbers);
        Assert.Equal([0, 0, 0, 0], numbers[..4]);
        Assert.Equal(8.0 / 9, numbers[4], 1e-13);
    }

    [Fact]
    public void A_sweep_allocates_nothing_per_energy()
    {
        double[] energies = Grid(20_000), results = new double[energies.Length];
        var options = new WkbOptions { MaxDegreeOfParallelism = 1 };
        s_diode.Transmission(Diode.Epsilon, 0, Diode.Length, energies, results, options);
        long before = GC.GetAllocatedBytesForCurrentThread();
        s_diode.Transmission(Diode.Epsilon, 0, Diode.Length, energies, results, options);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, energies.Length / 2);
    }

    [Fact]
    public void Progress_rises_to_one()
    {
        List<double> sweep = [], densities = [];
        s_diode.Transmission(
            Diode.Epsilon, 0, Diode.Length, Grid(3000), new double[3000], new() { Progress = new Listener(sweep.Add) });
        s_diode.Densities(
            Diode.Epsilon, 0, Diode.Length, Diode.Supply, 0.5, [], new() { Progress = new Listener(densities.Add) });
        Assert.All([sweep, densities], reports =>
        {
            Assert.InRange(reports.Count, 3, 201);
            Assert.Equal(reports.Distinct().Order(), reports);
            Assert.Equal(1, reports[^1]);
        });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Work_stops_when_it_is_cancelled_midway(int threads)
    {
        using CancellationTokenSource first = new(), second = new();
        WkbOptions Cancelling(CancellationTokenSource source) => new()
        {
            MaxDegreeOfParallelism = threads,
            CancellationToken = source.Token,
            Progress = new Listener(_ => source.Cancel()),
        };
        var results = new double[3000];
        Assert.Throws<OperationCanceledException>(() =>
            s_diode.Transmission(Diode.Epsilon, 0, Diode.Length, Grid(3000), results, Cancelling(first)));
        Assert.Throws<OperationCanceledException>(() =>
            s_diode.Densities(Diode.Epsilon, 0, Diode.Length, Diode.Supply, 0.5, [], Cancelling(second)));
        Assert.Throws<OperationCanceledException>(() =>
            s_diode.BoundState(Diode.Epsilon, 0, Diode.Length, 0, Cancelling(second)));
        Assert.Equal(0, results[^1]);
    }

    [Fact]
    public void A_failure_on_another_thread_comes_out_as_itself()
    {
        WkbException failure = Refusal.Of(WkbFailure.NotFinite, () =>
            new Coulomb(0).Transmission(1, -1, 1, [3, 4, 5, 6], new double[4], new() { MaxDegreeOfParallelism = 2 }));
        Assert.Equal(0, failure.X, 1e-6);
    }

    private static double[] Grid(int count) => [.. Enumerable.Range(0, count).Select(i => 0.5 * i / count)];
}
