using System.Collections.Concurrent;

namespace Wkb.Quantum;

/// <summary>
/// T at many energies. Each is solved by itself, so its bits do not depend on the others or on the threads.
/// </summary>
internal static unsafe class Sweep
{
    /// <summary>
    /// The most energies in one task: about a millisecond of work, beside which sharing it out costs nothing.
    /// </summary>
    private const int LargestBatch = 256;

    /// <summary>See <see cref="IWkbPotential.Transmission"/>.</summary>
    public static double Run(Scatterer device, ReadOnlySpan<double> energies, Span<double> results, WkbOptions options)
    {
        Check(energies, results);
        ConcurrentBag<Scatterer> idle = [];
        fixed (double* pinnedEnergies = energies, pinnedResults = results)
        {
            double* source = pinnedEnergies, target = pinnedResults;
            return Tasks.Batches(energies.Length, 1, LargestBatch, options, (first, length) =>
            {
                Scatterer own = idle.TryTake(out Scatterer? used) ? used : new(device);
                double estimate = Fill(
                    own, new(source + first, length), new(target + first, length), options.Tolerance);
                own.Dispose();
                idle.Add(own);
                return estimate;
            });
        }
    }

    private static double Fill(Scatterer device, ReadOnlySpan<double> energies, Span<double> results, double? tolerance)
    {
        double worst = 0;
        for (int i = 0; i < energies.Length; i++)
        {
            double energy = energies[i];
            results[i] = 0;
            if (device.Transmits(energy))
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
            throw new ArgumentException(
                $"results has room for {results.Length} numbers, but there are {energies.Length} energies.",
                nameof(results));
        }

        if (energies.Overlaps(results[..energies.Length], out int offset) && offset != 0)
        {
            throw new ArgumentException(
                "results overlaps energies in part. Pass the same span, or a separate one.", nameof(results));
        }

        for (int i = 0; i < energies.Length; i++)
        {
            if (!double.IsFinite(energies[i]))
            {
                throw new ArgumentOutOfRangeException(
                    nameof(energies), energies[i], $"energies[{i}] must be a finite number.");
            }
        }
    }
}
