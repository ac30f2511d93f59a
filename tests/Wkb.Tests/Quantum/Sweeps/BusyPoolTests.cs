namespace Wkb.Tests.Quantum;

/// <summary>It holds every thread of the pool, so nothing may run beside it.</summary>
[CollectionDefinition(nameof(BusyPoolTests), DisableParallelization = true)]
[Collection(nameof(BusyPoolTests))]
public class BusyPoolTests
{
    [Fact]
    public void A_sweep_returns_while_the_pool_has_started_none_of_its_helpers()
    {
        // The pool starts its work in order, and adds only a thread or two each second.
        const int Blockers = 2000;
        var release = new ManualResetEventSlim();
        int started = 0;
        for (int i = 0; i < Blockers; i++)
        {
            ThreadPool.QueueUserWorkItem(_ =>
            {
                Interlocked.Increment(ref started);
                release.Wait();
            });
        }

        double[] energies = [.. Enumerable.Range(1, 300).Select(i => 0.01 * i)], results = new double[energies.Length];
        IWkbPotential flat = WkbFormula.Potential("0");
        var sweep = new Thread(() => flat.Transmission(1, -1, 1, energies, results)) { IsBackground = true };
        sweep.Start();
        bool returned = sweep.Join(TimeSpan.FromMinutes(1));
        int startedBefore = Volatile.Read(ref started);
        release.Set();

        Assert.True(returned && startedBefore < Blockers);
        Assert.All(results, transmission => Assert.Equal(1, transmission, 1e-12));
    }
}
