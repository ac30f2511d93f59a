using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// A potential between two leads, to be solved at any number of energies by one thread. The paper's boundary value
/// problem is solved as an initial value problem from the far lead, the direction in which a tunnelling wave grows.
/// </summary>
internal sealed class Scatterer : IDisposable
{
    /// <summary>
    /// A tolerance is shared among about 64 panels, and ln T has up to four times the error of the wave.
    /// </summary>
    private const double Shares = 256;

    /// <summary>A looser budget than this saves no more panels.</summary>
    private const double LoosestBudget = 1e-6;

    private readonly Domain _domain;
    private readonly WkbOptions _options;
    private BreakCache _breaks;
    private Trajectory? _trajectory;
    private Port _far;
    private Port _near;
    private State _end;
    private double _energy;

    private PhaseOrigins _origins;

    public Scatterer(Equation equation, double from, double to, WkbOptions options)
        : this(new Domain(equation, from, to, options), null, options)
    {
    }

    /// <param name="domain">The equation and its interval.</param>
    /// <param name="wall">What holds at <c>from</c>, if that is no lead.</param>
    /// <param name="options">The caller's options.</param>
    public Scatterer(Domain domain, End? wall, WkbOptions options)
    {
        (_domain, _options, _breaks) = (domain, options, domain.NewBreakCache());
        FarEnd = wall ?? EndKinds.Of(domain, atTo: false, WkbEnd.Outgoing, options.CancellationToken);
        NearEnd = EndKinds.Of(domain, atTo: true, WkbEnd.Outgoing, options.CancellationToken);
        if (NearEnd is not PlaneEnd && double.IsFinite(domain.To) && Near.Threshold == double.PositiveInfinity)
        {
            throw new WkbException(
                WkbFailure.Unsupported,
                $"a(x) is not finite near x = {domain.To:G10}, so no wave can enter there: it has a pole or another "
                + $"singularity. Swap the ends, or end the interval before the singularity.",
                domain.To);
        }

        if ((NearEnd.Doubt() ?? FarEnd.Doubt()) is { } doubt)
        {
            throw doubt;
        }
    }

    /// <summary>The same device, for the calling thread. The original must be idle meanwhile.</summary>
    /// <param name="original">The original.</param>
    /// <param name="options">Other options than its own, if any.</param>
    /// <param name="wall">Another end at <c>from</c> than its own, if any.</param>
    public Scatterer(Scatterer original, WkbOptions? options = null, End? wall = null)
    {
        (_domain, _options, _breaks) = (original._domain, options ?? original._options, original._breaks);
        (FarEnd, NearEnd) = (wall ?? original.FarEnd, original.NearEnd);
        (Cover, WithPhases, _origins) = (original.Cover, original.WithPhases, original._origins);
    }

    /// <summary>The end at <c>from</c>.</summary>
    public End FarEnd { get; }

    /// <summary>The injecting end, at <c>to</c>.</summary>
    public End NearEnd { get; }

    public Lead Far => FarEnd.Lead;

    public Lead Near => NearEnd.Lead;

    /// <summary>
    /// The points nearest to <c>from</c> and to <c>to</c> that the mesh must reach at an infinite or singular end.
    /// </summary>
    public (double Far, double Near) Cover { get; set; } = (double.NaN, double.NaN);

    /// <summary>Whether the phases of waves at infinity are wanted, which T and R do not need.</summary>
    public bool WithPhases { get; set; }

    public Domain Domain => _domain;

    public Equation Equation => _domain.Equation;

    public bool IsReal => !Equation.IsComplex;

    /// <summary>Whether both leads begin at the ends themselves, whatever the energy.</summary>
    public bool IsPlain => FarEnd is PlaneEnd && NearEnd is PlaneEnd;

    public double Epsilon => Equation.Epsilon;

    public double Direction => _domain.Direction;

    /// <summary>The wave of the last <see cref="Solve"/>.</summary>
    public Mesh Mesh => _trajectory!.Mesh;

    /// <summary>Whether the wave of the last solve came in as exp(∓ikx).</summary>
    public bool EntersAsPlaneWave => !_near.LacksPhase && _near.Eta == 0;

    /// <summary>The waves of the injecting lead in the last solve.</summary>
    public ref readonly Port NearPort => ref _near;

    /// <summary>Gives the memory back. A later solve rents it anew.</summary>
    public void Dispose() => _trajectory?.Dispose();

    /// <summary>Whether a wave can enter, and any of it leave.</summary>
    public bool Transmits(double energy) => Near.IsOpen(energy) && Far.Takes(energy);

    /// <summary>Requires that both waves of the last solve had a phase and a size at their ends.</summary>
    /// <exception cref="WkbException">One had not.</exception>
    public void RequireAmplitudes()
    {
        if (_near.LacksPhase || _far.LacksPhase)
        {
            throw WkbScatteringState.NoAmplitude(_near.LacksPhase ? _domain.To : _domain.From);
        }
    }

    /// <summary>See <see cref="IWkbPotential.Scatter"/>.</summary>
    public WkbScatteringState Scatter(double energy, double? tolerance)
    {
        Arguments.Finite(energy);
        if (!Near.IsOpen(energy))
        {
            throw new ArgumentOutOfRangeException(
                nameof(energy),
                energy,
                double.IsInfinity(Near.Threshold)
                    ? InvariantText.Of(
                        $"No wave can enter at to = {_domain.To} at any energy: no solution travels towards that end. "
                        + $"End the interval before it, or swap the ends to inject from the other side.")
                    : InvariantText.Of(
                        $"No wave can enter at to = {_domain.To}: energy must be above V there, which is "
                        + $"{Near.Threshold}. Raise it, or swap the ends to inject from the other side."));
        }

        WithPhases = true;
        Amplitudes amplitudes = Solve(energy, tolerance);
        Normalise(amplitudes);
        return new(amplitudes, Keep(amplitudes.Estimate), _near.LacksPhase ? _domain.To : null)
        {
            Derivatives = Derivatives(),
        };
    }

    /// <summary>What the derivatives of the last solve need, if the formula has any.</summary>
    public ScatteringGradient? Derivatives() =>
        Equation.HasDerivatives ? new(FarEnd, NearEnd, _far, _near, _energy) : null;

    /// <summary>The wave in the mesh, with that error there, on the whole interval.</summary>
    public WkbSolution Keep(double estimate)
    {
        Outskirt? before = FarEnd.Beyond(_energy, _far.Launch, Mesh);
        Outskirt? behind = NearEnd.Beyond(_energy, _near.Launch, Mesh);

        // Between a pole and the mesh ψ has an error of its own.
        return _trajectory!.Keep(estimate + (_far.Launch.Series?.Error ?? 0), before, behind);
    }

    /// <summary>Leaves φ in the mesh, at an energy where the injecting lead is open.</summary>
    /// <exception cref="WkbException">The tolerance is out of reach.</exception>
    public Amplitudes Solve(double energy, double? tolerance)
    {
        if (tolerance is not { } target)
        {
            Trajectory trajectory = Aim(energy);
            Propagation outcome = trajectory.Solve(energy, _far.Launch.Value, _far.Launch.Slope);
            return Split(FarEnd is PlaneEnd ? outcome : _far.Launch.CarryThrough(trajectory));
        }

        Amplitudes amplitudes = Attempt(energy, target, LoosestBudget);
        return amplitudes.Estimate <= target ? amplitudes : throw WkbException.AtEnergy(
            WkbFailure.ToleranceOutOfReach,
            $"The tolerance {target} is out of reach at the energy {energy}: rounding, which a sharp resonance or a "
            + $"lead near its threshold amplifies, may reach {amplitudes.Estimate:G2}. Loosen the tolerance.",
            energy);
    }

    /// <summary>As <see cref="Solve"/>, but where the target is out of reach it comes as near as it can.</summary>
    public Amplitudes Attempt(double energy, double target, double loosestBudget)
    {
        Trajectory trajectory = Aim(energy);
        var effort = Effort.Within(target / Shares, loosestBudget);
        Amplitudes amplitudes = RunOnce(trajectory, effort);
        return effort.Finer(amplitudes.Estimate, target) is { } finer ? RunOnce(trajectory, finer) : amplitudes;
    }

    public static WkbException NoLowestEnergy(double to) => new(
        WkbFailure.Unsupported,
        $"The lead at x = {to:G10} has no lowest energy, or no plane waves, so the densities are not defined. End the "
        + $"interval where V/w is finite.",
        to);

    /// <summary>Makes each mesh reach these points, and <see cref="TransmittedPhase"/> continuous.</summary>
    /// <exception cref="WkbException">The energies of the injecting lead have no lower end.</exception>
    public void PrepareForDensities(double[] xs, double highest)
    {
        if (Near.Threshold == double.NegativeInfinity || Near.Factor.Real < 0
            || Near is { HasPlaneWaves: false, Threshold: < double.PositiveInfinity })
        {
            throw NoLowestEnergy(_domain.To);
        }

        WithPhases = true;
        Cover = xs.Length == 0 ? Cover : Direction > 0 ? (xs.Min(), xs.Max()) : (xs.Max(), xs.Min());
        _origins = new(
            PhaseOrigins.Of(FarEnd, Cover.Far, highest, _options),
            PhaseOrigins.Of(NearEnd, Cover.Near, highest, _options));
        Cover = (_origins.Far ?? Cover.Far, _origins.Near ?? Cover.Near);
    }

    /// <summary>ε·Re pk in the injecting lead: the flux of the incoming wave.</summary>
    public double Speed(double energy) =>
        Epsilon * Near.Flux(Near.Wavenumber(energy, Epsilon)) * NearEnd.StiffnessSize;

    /// <summary>The state of a sharp resonance at this energy, in a real potential.</summary>
    public QuasiBoundState Trapped(double energy)
    {
        using var spare = new Scatterer(this);
        Trajectory trajectory = spare.Aim(energy);
        if (FarEnd is PlaneEnd && !Far.IsOpen(energy))
        {
            // The state goes on into a closed lead as exp(−κd), and its norm with it.
            spare._far.Launch = spare._far.Launch with { Norm = Far.Factor / (2 * spare._far.Rate.Imaginary) };
        }

        return QuasiBoundState.Of(trajectory, energy, spare._far, spare._near);
    }

    /// <summary>Turns φ in the mesh into ψ = φ/A.</summary>
    public void Normalise(in Amplitudes amplitudes) =>
        Mesh.ScaleToArrival(1 / amplitudes.Incoming, amplitudes.LogScale);

    /// <summary>
    /// The phase of the transmitted wave, −arg A, before <see cref="Normalise"/>. In a real potential it is continuous
    /// in the energy, and rises by π across each resonance however narrow; in a complex one it is a principal value.
    /// </summary>
    public double TransmittedPhase(in Amplitudes amplitudes)
    {
        double tails = _origins.OfTails(Equation, _energy, _far, _near, _options);
        if (!IsReal)
        {
            return Math.IEEERemainder(tails - amplitudes.Principal, 2 * Math.PI);
        }

        // The flux has one sign, so A/φ has a positive real part.
        double rough = (Math.PI * _far.Launch.Zeros) + PhaseOrigins.Turn(Mesh, _end);
        return tails + rough + Math.IEEERemainder(-amplitudes.Principal - rough, 2 * Math.PI);
    }

    /// <summary>Finds the waves of both leads, and the interval between them.</summary>
    private Trajectory Aim(double energy)
    {
        _energy = energy;
        if (NearEnd is not PlaneEnd && Near.Loss(energy) != 0)
        {
            throw new WkbException(
                WkbFailure.Unsupported,
                $"The potential stays complex towards x = {_domain.To:G10}, so no wave of amplitude 1 arrives from "
                + $"there. End the interval at a finite x.",
                _domain.To);
        }

        FarEnd.Open(energy, Cover.Far, WithPhases && _origins.Far is null, _options, out _far);
        NearEnd.Open(energy, Cover.Near, WithPhases && _origins.Near is null, _options, out _near);
        _trajectory ??= new(Equation, _options);
        _trajectory.Aim(_far.Launch.X, _near.Launch.X, ref _breaks);
        return _trajectory;
    }

    private Amplitudes RunOnce(Trajectory trajectory, Effort effort)
    {
        trajectory.Build(_energy, effort);
        return Split(_far.Launch.CarryThrough(trajectory));
    }

    private Amplitudes Split(in Propagation outcome)
    {
        Mesh mesh = Mesh;
        _end = outcome.Arrival;
        var amplitudes = new Amplitudes(
            outcome, Direction, _far, _near, mesh.ErrorWavenumber(mesh.Panels[^1], atEnd: true), Equation);
        bool isFound = double.IsFinite(amplitudes.Reflection) && Complex.IsFinite(1 / amplitudes.Incoming);
        return isFound ? amplitudes : throw WkbException.AtEnergy(
            WkbFailure.BeyondDoubles,
            $"At the energy {_energy} the incoming wave is lost in rounding: a resonance is narrower than doubles "
            + $"resolve, or gain sustains a wave without it. Move the energy a little.",
            _energy);
    }
}
