using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// A lead at infinity. The solver looks outwards for the point from which on WKB panels alone serve: nothing is
/// reflected beyond it, so the pure wave there is the one that leaves. It is immutable.
/// </summary>
internal sealed class OpenLead
{
    /// <summary>A quiet zone within this many radians is started from without a look at the way there. Tuned.</summary>
    private const double NearbyPhase = 64;

    /// <summary>A panel with more radians than this reflects far less than its budget.</summary>
    private const double LongPhase = 1000;

    /// <summary>The error of a wave that is good enough, and that of one which is of no use.</summary>
    private const double Good = 1e-15, Useless = 1e-6;

    private readonly WkbOptions _options;

    /// <summary>The ratio behind the last break.</summary>
    private readonly double _first;

    /// <summary>The limits of w/p and V/w in double, which are those that intervals show.</summary>
    private readonly (double Factor, double Threshold) _rough;

    /// <exception cref="WkbException">The equation has no limit there.</exception>
    public OpenLead(Approach way, WkbOptions options)
    {
        (Way, _options) = (way, options);
        _first = Math.Max(way.BreakRatios.Count > 0 ? 1.01 * way.BreakRatios[^1] : 1, 1);
        (double threshold, double roughThreshold) = DecayingEnd.Limit(way);
        if (double.IsNaN(threshold) || (double.IsFinite(way.Surveyed) && threshold < double.PositiveInfinity))
        {
            throw DecayingEnd.NoLimit(way);
        }

        Complex factor = new(Limit(at => at.Factor.Real), Limit(at => at.Factor.Imaginary));
        _rough = (factor.Real, roughThreshold);
        factor = FarLimit.Unbiased(way, factor, at => at.Factor);
        double absorption = Limit(at => at.Effective.Imaginary);
        if (Equation.IsComplex)
        {
            absorption = FarLimit.Unbiased(way, new(0, absorption), at => at.Effective).Imaginary;
        }

        PreciseSample far = way.Sample(way.Horizon);
        Lead lead = Lead.Of(
            far.Effective, far.Factor, way.Equation.Stiffness(way.Point(way.Horizon), way.Piece(way.Horizon)));
        HasPlaneWaves = double.IsFinite(threshold + absorption) && Complex.IsFinite(factor) && factor.Real != 0;
        Lead = HasPlaneWaves && factor.Imaginary != 0 ? lead
            : HasPlaneWaves
                ? lead with
                {
                    Threshold = threshold,
                    Low = lead.Threshold == threshold ? lead.Low : 0,
                    Absorption = absorption,
                    Factor = factor,
                }
            : new(threshold, 0, absorption == 0 ? 0 : Math.Sign(lead.Absorption));
        Tail = HasPlaneWaves ? new(way, far) : null;
    }

    public Approach Way { get; }

    /// <summary>
    /// The limit. Without plane waves only its threshold and the sign of its absorption mean anything.
    /// </summary>
    public Lead Lead { get; }

    /// <summary>Whether the wavenumber has a limit.</summary>
    public bool HasPlaneWaves { get; }

    /// <summary>What is left of the potential far out, if there are plane waves.</summary>
    public LeadTail? Tail { get; }

    private Equation Equation => Way.Equation;

    private double Farthest => Math.Min(0.5 * Way.Horizon, Math.Max(QuietZone.Trusted, 2 * _first));

    /// <summary>See <see cref="Contact.At"/>.</summary>
    /// <exception cref="WkbException">No pure wave is found.</exception>
    public Port At(double energy, double cover, bool withPhase)
    {
        Complex k = HasPlaneWaves ? Lead.Wavenumber(energy, Equation.Epsilon) : 1;
        double quiet = QuietFrom(energy);

        // The solver measures errors by the length of its interval where that holds less than a radian.
        double radian = HasPlaneWaves ? Math.Min(1 / (k.Magnitude * Way.Scale), Farthest) : 1;
        double least = Math.Max(Way.Ratio(cover) > _first ? Way.Ratio(cover) : _first, radian);
        (double ratio, AdiabaticWave wave) = quiet <= least || Way.Distance(quiet) * k.Magnitude <= NearbyPhase
            ? Plane(Math.Max(quiet, least), energy, k)
            : Search(energy, k, least, quiet);
        double x = Way.Point(ratio), outward = -Way.Inward;
        wave = (wave.Root * Complex.Conjugate(k)).Real < 0 ? wave.Opposite : wave;
        Complex slope = wave.Slope(outward);
        bool absorbs = Lead.Loss(energy) != 0;
        var port = new Port
        {
            Launch = new(x, 1, slope) { SlopeError = (wave.Error + wave.Rounding) * slope.Magnitude },
            Rate = wave.Rate,
            Drift = outward * wave.Drift,
            Error = wave.Error + wave.Bias,
            Flux = absorbs ? 0 : Equation.IsComplex ? wave.Rate.Magnitude : Math.Abs(wave.Rate.Real),
            Stiffness = Equation.Stiffness(x, x),
            Amplitude = 1,
        };
        if (Tail is not null && !absorbs && (withPhase || Equation.IsComplex))
        {
            Tail.Follow(
                ref port,
                energy,
                k,
                ratio >= quiet ? ratio : Math.Max(Math.Min(quiet, Farthest), ratio),
                Farthest,
                _options);
        }
        else if (Equation.IsComplex && !absorbs)
        {
            throw new WkbException(
                WkbFailure.Unsupported,
                $"The complex potential has no finite limit towards x = {Way.X:G10}, so what it absorbs on the way is "
                + $"unknown. End the interval at a finite x.",
                Way.X);
        }

        return port;
    }

    private double Limit(Func<(Complex Effective, Complex Factor), double> part) =>
        FarLimit.Of(Way.Horizon, ratio => part(Equation.Sample(double.IsFinite(ratio) ? Way.Point(ratio) : Way.X)));

    /// <summary>The ratio from which on intervals show A to be at its limit, or ∞.</summary>
    public double QuietFrom(double energy)
    {
        if (Equation.IsComplex || !HasPlaneWaves)
        {
            return double.PositiveInfinity;
        }

        double ratio = QuietZone.AtLimit(Way, energy, _rough.Factor, _rough.Threshold).Start();
        return ratio < Way.Horizon ? Math.Max(ratio, _first) : double.PositiveInfinity;
    }

    /// <summary>The plane wave in the quiet zone. What is left of V there bounds what it reflects.</summary>
    private (double Ratio, AdiabaticWave Wave) Plane(double ratio, double energy, Complex k)
    {
        double left = Math.Max(Tail!.Share(ratio, energy), Tail.Share(Math.Min(1.3 * ratio, Way.Horizon), energy));
        return (ratio, new(k, 0, Equation.IsDamped ? Equation.Damping(Way.Point(ratio)) : 0, left));
    }

    private (double Ratio, AdiabaticWave Wave) Search(double energy, Complex k, double least, double quiet)
    {
        // The mesh goes on past where it matters, so that its last, short panel does not count.
        double last = Math.Max(Math.Min(quiet, Farthest), least);
        Pass pass = new(Workspace.Rent(), Equation.Epsilon, Way.Point(least), Way.Point(2 * last), _options);
        Equation.Build(energy, ref pass);
        Mesh mesh = pass.Workspace.Mesh;
        int count = mesh.Locate(Way.Point(last)) + 1, first = count;
        double reflected = 0;
        for (;
            first > 0 && mesh.Panels[first - 1].Is(PanelTraits.Wkb) && !mesh.Panels[first - 1].Is(PanelTraits.Growing);
            first--)
        {
            reflected += Math.Abs(mesh.Ends(mesh.Panels[first - 1]).Phase) < LongPhase ? 2 * pass.Budget : 0;
        }

        (double Ratio, AdiabaticWave Wave) best = (last, new(default, default, default, double.PositiveInfinity));
        for (int i = first; i < count && best.Wave.Error > Good; i++)
        {
            double x = mesh.Panels[i].From;
            AdiabaticWave wave = Equation.Wave(x, x, energy, 0.1 * Good);
            best = wave.Error < best.Wave.Error ? (Way.Ratio(x), wave) : best;
        }

        pass.Workspace.Return();
        return best.Wave.Error > Good && quiet <= last ? Plane(last, energy, k)
            : best.Wave.Error <= Useless ? (best.Ratio, best.Wave with { Error = best.Wave.Error + reflected })
            : throw new WkbException(
                WkbFailure.NoSolution,
                $"At the energy {energy:G10} no pure wave travels towards x = {Way.X:G10}: "
                + $"the potential goes on reflecting it however far out. End the interval at a finite x.",
                Way.X)
            { Energy = energy };
    }
}
