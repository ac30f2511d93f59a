using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// Integrates over the energy by halving ranges, in rounds. Each round is decided on one thread and solved on all,
/// so the result does not depend on their number.
/// </summary>
internal sealed class DensityQuadrature(
    Scatterer device, Func<double, double> distribution, double maxEnergy, double[] xs, WkbOptions options)
{
    /// <summary>Squares below this have lost digits to underflow, so their errors are judged absolutely.</summary>
    public const double Negligible = 1e-290;

    /// <summary>
    /// The most ranges by default: three million energies. With many points there are fewer, so that their sums fit in
    /// 500 MB.
    /// </summary>
    public static int MostRanges(int points) => Math.Clamp((1 << 24) / (points + 1), 1000, 100_000);

    /// <summary>A range with less than this share of the tolerance is not searched for a resonance.</summary>
    private const double Harmless = 0.01;

    /// <summary>
    /// Under a long tail, states are found to within this share of the energies from its threshold. What is left
    /// counts as noise.
    /// </summary>
    private const double LongFloor = 1e-11;

    /// <summary>
    /// The same below the threshold of such a tail that attracts, where resonances crowd without end.
    /// </summary>
    private const double EndlessFloor = 1e-6;

    private readonly double _tolerance = options.Tolerance ?? Accuracy.Densities;
    private readonly List<EnergyPanel> _panels = [];
    private readonly List<Resonance> _resonances = [];
    private readonly Integral[] _totals = new Integral[xs.Length + 1];
    private TabulatedStates? _tables;
    private int _rounds;
    private double _reported;

    /// <summary>What knows the device at each energy, where the formulas name it.</summary>
    public DispersiveDensities? Dispersion { get; init; }

    private double Threshold => Dispersion?.Near ?? device.Near.Threshold;

    private double Estimate => RelativeError(_totals);

    /// <summary>See <see cref="IWkbPotential.Densities"/>.</summary>
    public WkbDensities Run()
    {
        device.PrepareForDensities(xs, maxEnergy);
        var leads = LeadPair.Of(device);
        List<EnergyRange> grid = maxEnergy > Threshold
            ? EnergyRange.Cover(Threshold, Dispersion?.Far ?? leads.Far.Threshold, maxEnergy, Floor)
            : [];
        grid = Dispersion?.Resolve(grid) ?? grid;
        _tables = device.IsPlain && Dispersion is null
            ? TabulatedStates.Of(new(device.Domain, options), leads, grid, xs, _tolerance)
            : null;
        Refine(grid);
        while (Estimate > _tolerance && device.IsReal && Dispersion is null && CutOutResonances() is { } remains)
        {
            Refine(remains);
        }

        if (!(Estimate <= (options.Tolerance ?? Accuracy.UselessDensities)))
        {
            throw OutOfReach();
        }

        options.Progress?.Report(1);
        return new([.. _totals[..^1].Select(total => total.Value)], _totals[^1].Value, Estimate);
    }

    /// <summary>See <see cref="EnergyRange.Floor"/>.</summary>
    private double Floor(double threshold, double side)
    {
        double span = maxEnergy - Threshold;
        if (side < threshold && device.FarEnd.Range() == TailRange.Crowding)
        {
            return EndlessFloor * span;
        }

        double floor = threshold == Dispersion?.Near ? Dispersion.Floor : 0;
        foreach (End end in (ReadOnlySpan<End>)[device.NearEnd, device.FarEnd])
        {
            if (end is WaveEnd waves && end.Range() != TailRange.Short
                && Math.Abs(end.Lead.Threshold - threshold) <= LongFloor * span)
            {
                floor = Math.Max(floor, Math.Max(LongFloor * (span + Math.Abs(threshold)), waves.LeastKinetic()));
            }
        }

        return Math.Min(floor, EndlessFloor * span);
    }

    private static double RelativeError(Integral part, Integral total) =>
        (part.Error + part.Noise) / Math.Max(total.Size, Negligible);

    private double RelativeError(Integral[] parts)
    {
        double worst = 0;
        for (int i = 0; i < parts.Length; i++)
        {
            worst = Math.Max(worst, RelativeError(parts[i], _totals[i]));
        }

        return worst;
    }

    private void Refine(List<EnergyRange> pending)
    {
        int limit = Math.Max(options.MaxPanels ?? 0, MostRanges(xs.Length));
        do
        {
            if (_panels.Count + pending.Count > limit)
            {
                double energy = pending[0].Energy(0);
                throw WkbException.AtEnergy(
                    WkbFailure.TooMuchWork,
                    $"The densities need more than {limit} ranges of energy: near the energy {energy:G10} the "
                    + $"distribution is noisy, or the charge oscillates too fast. "
                    + $"Loosen the tolerance, lower maxEnergy, or raise WkbOptions.MaxPanels.",
                    energy);
            }

            EnergyPanel[] fresh = [.. pending.Select(range => new EnergyPanel(range, distribution))];
            Tasks.Run(
                fresh.Length, options, task => fresh[task].Integrate(device, _tables, xs, _tolerance, Dispersion));
            _panels.AddRange(fresh);
            Sum();
            pending = TakeWorst();

            // How much work is left is unknown. A resonance takes about ten more rounds.
            _rounds++;
            double done = (double)_panels.Count / (_panels.Count + pending.Count) * _rounds / (_rounds + 4);
            if (done > _reported)
            {
                _reported = done;
                options.Progress?.Report(done);
            }
        }
        while (pending.Count > 0);
    }

    private void Sum()
    {
        Array.Clear(_totals);
        foreach (Integral[] parts in _panels.Select(panel => panel.Integrals)
            .Concat(_resonances.Select(resonance => resonance.Integrals)))
        {
            for (int i = 0; i < parts.Length; i++)
            {
                _totals[i] += parts[i];
            }
        }
    }

    /// <summary>
    /// Removes the panels with more than their share of an error that is too large, and returns their halves.
    /// </summary>
    private List<EnergyRange> TakeWorst()
    {
        // Half of the tolerance is left for the noise.
        double[] shares = [.. _totals.Select(total =>
            RelativeError(total, total) <= _tolerance
                ? double.PositiveInfinity
                : 0.5 * _tolerance * Math.Max(total.Size, Negligible) / _panels.Count)];
        List<EnergyRange> halves = [];
        _panels.RemoveAll(panel =>
        {
            bool split = false;
            for (int i = 0; i < shares.Length && !split; i++)
            {
                split = panel.Integrals[i].Error > Math.Max(shares[i], 0.5 * panel.Integrals[i].Noise)
                    && panel.Range.CanSplit;
            }

            if (split)
            {
                halves.AddRange(panel.Range.Halves());
            }

            return split;
        });
        return halves;
    }

    /// <summary>
    /// Where halving has run into rounding, puts a <see cref="Resonance"/> in the place of the panels, if it does
    /// better. Returns what is left of the ranges at the windows' edges, or null if there is no new window.
    /// </summary>
    private List<EnergyRange>? CutOutResonances()
    {
        double span = maxEnergy - device.Near.Threshold, least = Resonance.Narrowest * span;
        int known = _resonances.Count;
        List<double> tried = [];
        (double Energy, double Error)[] suspects = [.. _panels.Where(panel => panel.Range.Width < least)
            .Select(panel => (panel.Range.Energy(0), RelativeError(panel.Integrals)))];
        foreach ((double energy, double error) in suspects.Where(suspect => suspect.Error > Harmless * _tolerance)
            .OrderByDescending(suspect => suspect.Error))
        {
            if (tried.Exists(other => Math.Abs(other - energy) < least))
            {
                continue;
            }

            tried.Add(energy);
            double room = _resonances.Select(other => Math.Abs(other.Energy - energy) - other.Reach)
                .Concat([maxEnergy - energy, energy - device.Near.Threshold, Math.Abs(energy - device.Far.Threshold)])
                .Min();
            if (Resonance.Find(device, energy, span, room, distribution, xs) is { } found
                && found.RelativeError < NoiseAbout(found))
            {
                _resonances.Add(found);
            }
        }

        List<EnergyRange> remains = [];
        foreach (Resonance resonance in _resonances.Skip(known))
        {
            (double low, double high) = (resonance.Energy - resonance.Reach, resonance.Energy + resonance.Reach);
            remains.AddRange(_panels.Select(panel => panel.Range).Where(range => range.Overlaps(low, high)));
            _panels.RemoveAll(panel => panel.Range.Overlaps(low, high));
            remains = [.. remains.SelectMany(range => range.Without(low, high))];
        }

        return _resonances.Count > known ? remains : null;
    }

    /// <summary>The largest error of the panels in a resonance's window, relative to their sum.</summary>
    private double NoiseAbout(Resonance resonance)
    {
        EnergyPanel[] inside = [.. _panels.Where(panel =>
            panel.Range.Overlaps(resonance.Energy - resonance.Reach, resonance.Energy + resonance.Reach))];
        return Enumerable.Range(0, _totals.Length).Select(i =>
            inside.Aggregate(default(Integral), (sum, panel) => sum + panel.Integrals[i]))
                .Max(sum => RelativeError(sum, sum));
    }

    private WkbException OutOfReach()
    {
        (double energy, _, bool narrow) = _panels.Select(panel =>
            (Energy: panel.Range.Energy(0), panel.Integrals, panel.HidesResonance))
            .Concat(_resonances.Select(resonance => (resonance.Energy, resonance.Integrals, HidesResonance: false)))
            .MaxBy(part => RelativeError(part.Integrals));
        double below = device.Far.Threshold - energy;
        if (device.FarEnd.Range() == TailRange.Crowding && below > 0
            && below < 1e3 * Floor(device.Far.Threshold, energy))
        {
            return WkbException.AtEnergy(
                WkbFailure.Unsupported,
                $"The tail towards x = {device.Domain.From:G10} attracts, so infinitely many resonances crowd below "
                + $"its threshold {device.Far.Threshold:G10}, and cannot be summed. End the interval at a finite x "
                + $"there, or keep maxEnergy below that threshold.",
                energy);
        }

        return !double.IsFinite(_totals.Sum(total => total.Size))
            ? WkbException.AtEnergy(
                WkbFailure.BeyondDoubles,
                $"The densities overflow near the energy {energy:G10}. Scale the distribution down.",
                energy)
            : narrow || options.Tolerance is null
            ? WkbException.AtEnergy(
                WkbFailure.BeyondDoubles,
                $"Near the energy {energy:G15} doubles cannot resolve the integrands: narrow resonances coincide or "
                + $"have too little loss, or the distribution has a pole. "
                + $"Thin the barriers, or broaden the resonances with an absorbing part in V.",
                energy)
            : WkbException.AtEnergy(
                WkbFailure.ToleranceOutOfReach,
                $"The tolerance {_tolerance} is out of reach: rounding may reach {Estimate:G2}, most of it near the "
                + $"energy {energy:G10}. Loosen the tolerance.",
                energy);
    }
}
