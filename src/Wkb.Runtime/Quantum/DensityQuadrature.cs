using Wkb.CompilerServices;

namespace Wkb.Quantum;

/// <summary>
/// Integrates over the energy by halving ranges, in rounds. Each round is decided on one thread and solved on all,
/// so the result does not depend on their number.
/// </summary>
internal static class DensityQuadrature
{
    private const double DefaultTolerance = 1e-8;

    /// <summary>With no tolerance given, a result that rounding leaves less certain than this is refused.</summary>
    private const double Useless = 0.1;

    /// <summary>Squares below this have lost digits to underflow, so their errors are judged absolutely.</summary>
    private const double Negligible = 1e-290;

    /// <summary>The most ranges by default: three million energies, or a phase of about a million radians.</summary>
    private const int MostRanges = 100_000;

    /// <summary>With many points there are fewer ranges, down to <see cref="FewestRanges"/>, so that their sums fit in 500 MB.</summary>
    private const int MostIntegrals = 1 << 24;

    private const int FewestRanges = 1000;

    /// <summary>See <see cref="IWkbPotential.Densities"/>.</summary>
    public static WkbDensities Run<TKernel>(Device<TKernel> device, Func<double, double> distribution, double maxEnergy, double[] xs, WkbOptions options)
        where TKernel : struct, IPotentialKernel
    {
        double tolerance = options.Tolerance ?? DefaultTolerance, reported = 0;
        int limit = Math.Max(options.MaxPanels ?? 0, Math.Clamp(MostIntegrals / (xs.Length + 1), FewestRanges, MostRanges));
        List<EnergyRange> pending = device.Near.IsOpen(maxEnergy) ? EnergyRange.Cover(device.Near.Threshold, device.Far.Threshold, maxEnergy) : [];
        List<EnergyPanel> panels = [];
        var totals = new Integral[xs.Length + 1];
        for (int rounds = 1; pending.Count > 0; rounds++)
        {
            if (panels.Count + pending.Count > limit)
            {
                double energy = pending[0].Energy(0);
                throw new WkbException(
                    $"The densities need more than {limit} ranges of energy: near the energy {energy:G10} the distribution is noisy, or the charge oscillates too fast. Loosen the tolerance, lower maxEnergy, or raise WkbOptions.MaxPanels.",
                    energy);
            }

            EnergyPanel[] fresh = [.. pending.Select(range => new EnergyPanel(range, distribution))];
            Workers.Run(device, fresh.Length, options, (own, task) => fresh[task].Integrate(own, xs, tolerance));
            panels.AddRange(fresh);
            Sum(panels, totals);
            pending = TakeWorst(panels, totals, tolerance);

            // How much work is left is unknown. A resonance takes about ten more rounds.
            double done = (double)panels.Count / (panels.Count + pending.Count) * rounds / (rounds + 4);
            if (done > reported)
            {
                options.Progress?.Report(reported = done);
            }
        }

        double estimate = totals.Max(total => RelativeError(total, total));
        if (!(estimate <= (options.Tolerance ?? Useless)))
        {
            throw OutOfReach(panels, totals, estimate, options.Tolerance);
        }

        options.Progress?.Report(1);
        return new([.. totals[..^1].Select(total => total.Value)], totals[^1].Value, estimate);
    }

    private static double RelativeError(Integral part, Integral total) => (part.Error + part.Noise) / Math.Max(total.Size, Negligible);

    private static void Sum(List<EnergyPanel> panels, Integral[] totals)
    {
        Array.Clear(totals);
        foreach (EnergyPanel panel in panels)
        {
            for (int i = 0; i < totals.Length; i++)
            {
                totals[i] += panel.Integrals[i];
            }
        }
    }

    /// <summary>Removes the panels with more than their share of an error that is too large, and returns their halves.</summary>
    private static List<EnergyRange> TakeWorst(List<EnergyPanel> panels, Integral[] totals, double tolerance)
    {
        // Half of the tolerance is left for the noise.
        double[] shares = [.. totals.Select(total => RelativeError(total, total) <= tolerance ? double.PositiveInfinity : 0.5 * tolerance * Math.Max(total.Size, Negligible) / panels.Count)];
        List<EnergyRange> halves = [];
        panels.RemoveAll(panel =>
        {
            bool split = false;
            for (int i = 0; i < shares.Length && !split; i++)
            {
                split = panel.Integrals[i].Error > Math.Max(shares[i], 0.5 * panel.Integrals[i].Noise) && panel.Range.CanSplit;
            }

            if (split)
            {
                (EnergyRange low, EnergyRange high) = panel.Range.Halves();
                halves.AddRange(low, high);
            }

            return split;
        });
        return halves;
    }

    private static WkbException OutOfReach(List<EnergyPanel> panels, Integral[] totals, double estimate, double? tolerance)
    {
        EnergyPanel worst = panels.MaxBy(panel => panel.Integrals.Zip(totals, RelativeError).Max())!;
        double energy = worst.Range.Energy(0);
        return !double.IsFinite(totals.Sum(total => total.Size))
            ? new($"The densities overflow near the energy {energy:G10}. Scale the distribution down.", energy)
            : worst.HidesResonance || tolerance is null
            ? new($"Near the energy {energy:G15} a resonance, or a peak of the distribution, is too narrow for doubles to resolve. Thin the barriers, or broaden it with a small absorbing part in V.", energy)
            : new($"The tolerance {tolerance} is out of reach: rounding may reach {estimate:G2}, most of it near the energy {energy:G10}. Loosen the tolerance.", energy);
    }
}
