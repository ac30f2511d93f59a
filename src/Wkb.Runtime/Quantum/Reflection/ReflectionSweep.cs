using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>ln R at many energies. Each has a path of its own, so its bits do not depend on the others.</summary>
internal static class ReflectionSweep
{
    /// <summary>The most energies in one task, each of which takes a millisecond or more.</summary>
    private const int LargestBatch = 4;

    /// <summary>See <see cref="WkbDevice.LogReflection"/>.</summary>
    public static double Run(Domain domain, ReadOnlySpan<double> energies, Span<double> results, WkbOptions options)
    {
        using var original = new Scatterer(domain, wall: null, options);
        Check(original, energies);
        double[] values = energies.ToArray();
        double worst = Tasks.Batches(values.Length, 1, LargestBatch, options, (first, count) =>
        {
            using var device = new Scatterer(original);
            return Fill(new(device, options), values.AsSpan(first, count), options.Tolerance);
        });
        values.CopyTo(results);
        return worst;
    }

    /// <summary>Replaces each energy by its ln R.</summary>
    private static double Fill(FaintReflection reflection, Span<double> values, double? tolerance)
    {
        double worst = 0;
        foreach (ref double value in values)
        {
            (double log, double error) = reflection.At(value);
            if (error > tolerance)
            {
                throw WkbException.AtEnergy(
                    WkbFailure.ToleranceOutOfReach,
                    $"The tolerance {tolerance} is out of reach at the energy {value}: the error of ln R may reach "
                    + $"{error:G2}. Loosen the tolerance.",
                    value);
            }

            (value, worst) = (log, Math.Max(worst, error));
        }

        return worst;
    }

    private static void Check(Scatterer device, ReadOnlySpan<double> energies)
    {
        for (int i = 0; i < energies.Length; i++)
        {
            if (!double.IsFinite(energies[i]) || !device.Near.IsOpen(energies[i]))
            {
                throw new ArgumentOutOfRangeException(
                    nameof(energies),
                    energies[i],
                    InvariantText.Of(
                        $"energies[{i}] must be finite, and above the threshold at to = {device.Domain.To}, which is "
                        + $"{device.Near.Threshold}: no wave enters below it."));
            }
        }
    }
}
