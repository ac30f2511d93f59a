using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>
/// A lead at infinity or at a horizon. The solver looks outwards for where WKB panels alone serve: nothing is
/// reflected beyond it, so the pure wave there is the one that leaves. It is immutable.
/// </summary>
internal sealed class OpenLead
{
    /// <summary>A quiet zone within this many radians is started from without a look at the way there. Tuned.</summary>
    private const double NearbyPhase = 64;

    /// <summary>A panel with more radians than this reflects far less than its budget.</summary>
    private const double LongPhase = 1000;

    /// <summary>The rounding of this many radians is about the default error.</summary>
    private const double FarPhase = 1000;

    /// <summary>A tail below this share of A adds so little to the phase that quadrature counts its turns.</summary>
    private const double Weak = 0.01;

    /// <summary>The error of a wave that is good enough, and that of one which is of no use.</summary>
    private const double Good = 1e-15, Useless = 1e-6;

    /// <summary>In a quiet zone a tail is followed on until it is this share of A, or stops falling.</summary>
    private const double Faint = 32 * Lanes.Roundoff;

    private readonly TailLimit _limit;

    /// <summary>The ratio behind the last break.</summary>
    private readonly double _first;

    /// <summary>The limits of w/p and V/w in double, which are those that intervals show.</summary>
    private readonly (double Factor, double Threshold) _rough;

    public OpenLead(TailLimit limit, in Lead lead)
    {
        (_limit, Lead) = (limit, lead);
        _first = Math.Max(Way.BreakRatios.Count > 0 ? 1.01 * Way.BreakRatios[^1] : 1, 1);
        _rough = (limit.RoughFactor.Real, limit.RoughHeight);
        Tail = HasPlaneWaves ? new(limit) : null;
    }

    public TailLimit Limit => _limit;

    public Approach Way => _limit.Way;

    public Lead Lead { get; }

    /// <summary>What is left of the potential far out, if there are plane waves.</summary>
    public LeadTail? Tail { get; }

    private Equation Equation => Way.Equation;

    private bool HasPlaneWaves => Lead.HasPlaneWaves;

    private double Farthest => TailSurvey.FarthestRatio(Way, _first);

    /// <summary>The refusal of a complex lead that has no plane waves.</summary>
    public static WkbException UnknownLoss(double end) => new(
        WkbFailure.Unsupported,
        $"The complex potential does not settle fast enough towards x = {end:G10}, so what it absorbs on the way is "
        + $"unknown. End the interval at a finite x.",
        end);

    /// <summary>See <see cref="End.Open"/>. It is null if no pure wave is found.</summary>
    public Port? At(double energy, double cover, bool withPhase, WkbOptions options)
    {
        Complex k = HasPlaneWaves ? Lead.Wavenumber(energy, Equation.Epsilon) : 1;
        double quiet = QuietFrom(energy);

        // The solver measures errors by the length of its interval where that holds less than a radian.
        double radian = HasPlaneWaves ? Math.Min(1 / (k.Magnitude * Way.Scale), Farthest) : 1;
        double least = Math.Max(Way.Ratio(cover) > _first ? Way.Ratio(cover) : _first, radian);
        bool isNear = HasPlaneWaves && (quiet <= least || Way.Distance(quiet) * k.Magnitude <= NearbyPhase);
        if (HasPlaneWaves && least == 1 && (!isNear || Way.Scale * k.Magnitude > FarPhase * FarPhase))
        {
            least = Math.Min(Math.Max(double.MaxNumber(Way.Ratio(cover), 0), Nearer(energy, k, options)), 1);
            isNear &= least == 1;
        }

        (double Ratio, AdiabaticWave Wave)? found = isNear
            ? Plane(Math.Max(quiet, least), energy, k)
            : Search(energy, k, least, quiet, options);
        if (found is not var (ratio, wave))
        {
            return null;
        }

        double x = Way.Point(ratio), outward = -Way.Inward;
        wave = wave.Along(k);
        bool absorbs = Lead.Loss(energy) != 0;
        var port = new Port
        {
            Launch = wave.Start(x, k, outward),
            Rate = wave.Rate,
            Drift = outward * wave.Drift,
            Error = wave.Error + wave.Bias,
            Flux = absorbs ? 0 : Equation.IsComplex ? wave.Rate.Magnitude : Math.Abs(wave.Rate.Real),
            Stiffness = Equation.Stiffness(x, x),
            Amplitude = absorbs ? 0 : 1,
            LacksPhase = Tail is null && !absorbs,
        };
        if (Tail is not null && !absorbs)
        {
            port.Amplitude = Complex.Sqrt(port.Stiffness.Over(Tail.Stiffness).ToComplex() * port.Rate / k);
        }

        if (Tail is not null && !absorbs && (withPhase || Equation.IsComplex))
        {
            Tail.Follow(
                ref port,
                energy,
                k,
                ratio >= quiet ? ratio : Math.Max(Math.Min(quiet, Farthest), ratio),
                Farthest,
                options);
        }
        else if (Equation.IsComplex && !absorbs)
        {
            throw UnknownLoss(Way.X);
        }

        return port;
    }

    /// <summary>The ratio from which on intervals show A to be at its limit, or ∞.</summary>
    public double QuietFrom(double energy)
    {
        if (!HasPlaneWaves || Lead.Factor.Imaginary != 0)
        {
            return double.PositiveInfinity;
        }

        QuietZone zone = QuietZone.AtLimit(Way, energy, _rough.Factor, _rough.Threshold);
        double ratio = zone.Start();
        if (Equation.IsComplex)
        {
            ratio = Math.Max(ratio, zone.OfImaginaryPart(Lead.Absorption).Start());
        }

        if (!(ratio < Way.Horizon))
        {
            return double.PositiveInfinity;
        }

        // Intervals round with V and its terms, which may be far larger than E less the threshold.
        ratio = Math.Max(ratio, _first);
        for (double share = _limit.Share(ratio, energy); share > Faint && 2 * ratio < Farthest; ratio *= 2)
        {
            double before = share;
            share = _limit.Share(2 * ratio, energy);
            if (!(share < before))
            {
                break;
            }
        }

        return ratio;
    }

    /// <summary>
    /// Where the search may begin, short of the scale. A tail that only repels has no scale of its own, and may have
    /// been given one of so many radians that their rounding in double would cost most of the digits.
    /// </summary>
    private double Nearer(double energy, Complex k, WkbOptions options)
    {
        double ratio = 1;
        while (Way.Distance(ratio) * k.Magnitude > FarPhase && _limit.Share(0.25 * ratio, energy) < Weak)
        {
            ratio *= 0.25;
        }

        Break[] breaks = ratio < 1 ? Trajectory.BreaksOf(Equation, Way.Point(ratio), Way.Point(1), options) : [];
        return breaks.Length > 0 ? 1.01 * Way.Ratio(breaks[^1].X) : ratio;
    }

    /// <summary>The plane wave in the quiet zone. What is left of V there bounds what it reflects.</summary>
    private (double Ratio, AdiabaticWave Wave) Plane(double ratio, double energy, Complex k)
    {
        double left = Math.Max(_limit.Share(ratio, energy), _limit.Share(Math.Min(1.3 * ratio, Way.Horizon), energy));
        return (ratio, new(k, 0, Equation.IsDamped ? Equation.Damping(Way.Point(ratio)) : 0, left));
    }

    private (double Ratio, AdiabaticWave Wave)? Search(
        double energy, Complex k, double least, double quiet, WkbOptions options)
    {
        double last = Math.Max(Math.Min(quiet, Farthest), least);
        List<TailPanel> panels = TailSurvey.Panels(Way, Way.Point(least), last, energy, options) ?? [];
        int first = panels.FindLastIndex(panel => panel.Phase is null) + 1;
        double reflected = 2 * Effort.UsualBudget * panels.Skip(first).Count(panel => panel.Phase < LongPhase);
        (double Ratio, AdiabaticWave Wave) best = (last, new(default, default, default, double.PositiveInfinity));
        for (int i = first; i < panels.Count && best.Wave.Error > Good; i++)
        {
            double x = panels[i].From;
            AdiabaticWave wave = Equation.Wave(x, x, energy, 0.1 * Good);
            best = wave.Error < best.Wave.Error ? (Way.Ratio(x), wave) : best;
        }

        if (best.Wave.Error > Good && quiet <= last)
        {
            return Plane(last, energy, k);
        }

        return best.Wave.Error <= Useless ? (best.Ratio, best.Wave with { Error = best.Wave.Error + reflected }) : null;
    }
}
