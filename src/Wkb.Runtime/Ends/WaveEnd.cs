using System.Numerics;

namespace Wkb.Solver;

/// <summary>
/// An end towards which waves travel for ever, at least above a threshold. Below it the solution dies, as at any
/// <see cref="DecayingEnd"/>. Elsewhere it starts on the optimally truncated series, beyond all that reflects.
/// </summary>
internal sealed class WaveEnd : DecayingEnd
{
    /// <summary>A rate of decay below this share of the wavenumber may be the rounding of a narrow mode.</summary>
    private const double NoDecay = 1e-12;

    /// <summary>A wave needs this many times the distance of its turning point to become pure.</summary>
    private const double Room = 1e3;

    private readonly bool _facesPole;

    /// <summary>The way on which a range of energies is set up.</summary>
    private readonly Approach _centred;

    /// <param name="limit">What the equation tends to.</param>
    /// <param name="sheet">Which wave is meant.</param>
    /// <param name="facesPole">Whether the other end is singular, and so has a start of its own some way in.</param>
    public WaveEnd(TailLimit limit, Sheet sheet, bool facesPole)
        : this(limit, sheet, facesPole, limit.Way)
    {
    }

    private WaveEnd(TailLimit limit, Sheet sheet, bool facesPole, Approach centred)
        : base(limit, sheet)
    {
        (_facesPole, _centred) = (facesPole, centred);
    }

    /// <summary>The waves at real energies, of an end that is outgoing.</summary>
    public OpenLead? OpenLead => Leaves ? field ??= new(Limit, Lead) : null;

    public override double StiffnessSize =>
        Equation.HasStiffness && OpenLead?.Tail is { } tail ? tail.Stiffness.Value.Magnitude : 1;

    /// <summary>The same infinite end, on a way that begins elsewhere.</summary>
    public WaveEnd From(double origin, double scale, CancellationToken cancellation) =>
        new(Limit, Sheet, facesPole: false, Approach.ToInfinity(Equation, X, origin, scale, cancellation));

    public override Anchor Fix(Complex[] energies, double depth, WkbOptions options)
    {
        if (new WaveAnchor(this, new(_centred, _facesPole, options), options).Find(energies) is { } anchor)
        {
            return anchor;
        }

        // A wave that dies needs no series.
        return energies.All(energy => Guide(energy).Imaginary > 0)
            ? base.Fix(energies, depth, options)
            : throw NoPureWave(energies[0]);
    }

    public override void Open(double energy, double cover, bool withPhase, WkbOptions options, out Port port)
    {
        if (!Lead.IsOpen(energy))
        {
            base.Open(energy, cover, withPhase, options, out port);
            return;
        }

        port = OpenLead!.At(energy, cover, withPhase, options) ?? throw NoPureWave(energy);
    }

    public override Outskirt? Beyond(Complex energy, in Launch launch, scoped in Mesh mesh)
    {
        if (launch.IsRough || launch.IsExponential)
        {
            return base.Beyond(energy, launch, mesh);
        }

        Complex k = Guide(energy);
        Launch StartAt(double x) => Equation.Wave(x, x, energy, WaveAnchor.Good).Start(x, k, -Inward);
        return new WaveOutskirt(Equation, energy, X, launch.X)
        {
            Dying = Continuum is not null && k.Imaginary > NoDecay * k.Magnitude ? StartAt : null,
        };
    }

    public override TailRange Range() =>
        Lead.HasPlaneWaves && Leaves && Way.IsInfinite ? Limit.Range() : TailRange.Short;

    /// <summary>
    /// The least energy above the threshold at which the wave turns well within the way that is surveyed.
    /// </summary>
    public double LeastKinetic()
    {
        PreciseSample far = Way.Sample(Math.Min(Way.Horizon, QuietZone.Trusted) / Room);
        return Math.Abs(Limit.Excess(far, Limit.Height.Real).Real / far.Factor.Re.High);
    }

    /// <summary>A point beyond which V only rises or only falls, and bends one way, so that it holds no well.</summary>
    public double BeyondWells(double energy, WkbOptions options) =>
        Way.Point(Math.Max(new TailSurvey(Way, _facesPole, options).At(energy).Smooth, 1));

    /// <summary>The direction of the wavenumber.</summary>
    public Complex Guide(Complex energy) =>
        Continuum?.Wavenumber(energy) ?? Continuum.Root(Limit.Far.Effective.Narrow());

    private WkbException NoPureWave(Complex energy) => new(
        WkbFailure.NoSolution,
        $"At the energy {InvariantText.Energy(energy)} no pure wave travels towards x = {X:G10}: "
        + $"the potential goes on reflecting it however far out. End the interval at a finite x.",
        X)
    { Energy = energy.Real };
}
