using Wkb.CompilerServices;

namespace Wkb.Quantum;

/// <summary>T at many energies. Each is solved by itself, so its bits do not depend on the others or on the threads.</summary>
internal static unsafe class Sweep
{
    /// <summary>The most energies in one task: about a millisecond of work, beside which sharing it out costs nothing.</summary>
    private const int LargestBatch = 256;

    /// <summary>A short sweep is cut into this many tasks for each thread, so that the threads finish together.</summary>
    private const int TasksPerThread = 32;

    /// <summary>Progress is reported in steps of at least this much, since a report may allocate.</summary>
    private const double ProgressStep = 0.005;

    /// <summary>See <see cref="IWkbPotential.Transmission"/>.</summary>
    public static double Run<TKernel>(Scatterer<TKernel> device, ReadOnlySpan<double> energies, Span<double> results, WkbOptions options)
        where TKernel : struct, IPotentialKernel
    {
        Check(energies, results);
        int count = energies.Length, batch = Math.Clamp(count / (TasksPerThread * Workers.Count(options)), 1, LargestBatch), done = 0;
        double worst = 0, reported = 0;
        var gate = new Lock();
        fixed (double* pinnedEnergies = energies, pinnedResults = results)
        {
            double* source = pinnedEnergies, target = pinnedResults;
            Workers.Run(device, (int)(((long)count + batch - 1) / batch), options, (own, task) =>
            {
                int first = task * batch, length = Math.Min(batch, count - first);
                double estimate = Fill(own, new(source + first, length), new(target + first, length), options.Tolerance);
                lock (gate)
                {
                    (worst, done) = (Math.Max(worst, estimate), done + length);
                    if (done < count && (double)done / count >= reported + ProgressStep)
                    {
                        reported = (double)done / count;
                        options.Progress?.Report(reported);
                    }
                }
            });
        }

        options.Progress?.Report(1);
        return worst;
    }

    private static double Fill<TKernel>(Scatterer<TKernel> device, ReadOnlySpan<double> energies, Span<double> results, double? tolerance)
        where TKernel : struct, IPotentialKernel
    {
        double worst = 0;
        for (int i = 0; i < energies.Length; i++)
        {
            double energy = energies[i];
            results[i] = 0;
            if (device.Near.IsOpen(energy) && (device.Far.IsOpen(energy) || device.Far.Absorption > 0))
            {
                Amplitudes amplitudes = device.Solve(energy, tolerance);
                (results[i], worst) = (amplitudes.Transmission, Math.Max(worst, amplitudes.Estimate));
            }
        }

        return worst;
    }

    private static void Check(ReadOnlySpan<double> energies, ReadOnlySpan<double> results)
    {
        if (results.Length < energies.Length)
        {
            throw new ArgumentException($"results has room for {results.Length} numbers, but there are {energies.Length} energies.", nameof(results));
        }

        if (energies.Overlaps(results[..energies.Length], out int offset) && offset != 0)
        {
            throw new ArgumentException("results overlaps energies in part. Pass the same span, or a separate one.", nameof(results));
        }

        for (int i = 0; i < energies.Length; i++)
        {
            if (!double.IsFinite(energies[i]))
            {
                throw new ArgumentOutOfRangeException(nameof(energies), energies[i], $"energies[{i}] must be a finite number.");
            }
        }
    }
}
