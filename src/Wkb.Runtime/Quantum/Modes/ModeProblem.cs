using System.Numerics;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// An equation between two ends with their conditions: all that modes need at any energy. It is immutable.
/// </summary>
/// <param name="Domain">The equation and its interval.</param>
/// <param name="First">The end at <c>from</c>.</param>
/// <param name="Last">That at <c>to</c>.</param>
/// <param name="Options">The caller's options.</param>
internal sealed record ModeProblem(Domain Domain, End First, End Last, WkbOptions Options)
{
    public Equation Equation => Domain.Equation;

    /// <summary>Those of the ends that have one.</summary>
    public IEnumerable<Continuum> Continua =>
        Dispersion is null ? new[] { First.Continuum, Last.Continuum }.OfType<Continuum>() : [];

    /// <summary>Where the formulas name the energy. The domain and the ends are then those of one energy.</summary>
    public ModeDispersion? Dispersion { get; init; }

    /// <summary>
    /// The threshold, if the search runs in ω. What its regions, stations and mismatches call an energy is then ω.
    /// </summary>
    public Complex? FrequencyOrigin { get; init; }

    /// <summary>The points of the search at which a wavenumber has a branch point.</summary>
    public IEnumerable<Complex> BranchPoints => Continua.Select(continuum => FrequencyOrigin is { } origin
        ? Complex.Sqrt(continuum.Threshold - origin)
        : continuum.Threshold);

    /// <exception cref="WkbException">An end selects no solution.</exception>
    public static ModeProblem Of(Domain domain, WkbEnd atFrom, WkbEnd atTo, WkbOptions options) => new(
        domain,
        EndKinds.Of(domain, atTo: false, atFrom, options.CancellationToken),
        EndKinds.Of(domain, atTo: true, atTo, options.CancellationToken),
        options);

    /// <summary>The same problem, with each way on which waves travel to infinity begun inside the structure.</summary>
    public ModeProblem Centred(Complex energy)
    {
        WaveEnd? first = double.IsInfinity(Domain.From) ? First as WaveEnd : null;
        WaveEnd? last = double.IsInfinity(Domain.To) ? Last as WaveEnd : null;
        (double Centre, double Scale)? found = first is null && last is null ? null
            : Recentring.AmongBreaks(Domain, Options.CancellationToken)
                ?? (first is null || last is null ? null : Recentring.Find(Domain, energy, Options));
        if (found is not var (centre, scale))
        {
            return this;
        }

        CancellationToken cancellation = Options.CancellationToken;
        return this with
        {
            First = first?.From(centre, scale, cancellation) ?? First,
            Last = last?.From(centre, scale, cancellation) ?? Last,
        };
    }

    /// <summary>The problem that is linear in the eigenvalue, and holds at an energy.</summary>
    public ModeProblem At(Complex energy) => Dispersion?.At(energy) ?? this;

    /// <summary>The equation of that problem.</summary>
    public Equation EquationAt(Complex energy) => Dispersion?.EquationAt(energy) ?? Equation;

    /// <summary>See <see cref="End.Fix"/>.</summary>
    public Anchor Fix(bool atTo, Complex[] energies, double depth) =>
        Dispersion?.Fix(atTo, energies, depth) ?? (atTo ? Last : First).Fix(energies, depth, Options);

    /// <summary>The energy at a point of the search.</summary>
    public Complex EnergyAt(Complex point) => FrequencyOrigin + (point * point) ?? point;

    /// <summary>The point of the search at an energy.</summary>
    public Complex PointAt(Complex energy) => FrequencyOrigin is { } origin ? Complex.Sqrt(energy - origin) : energy;

    /// <summary>|dE| for a unit step from a point of the search.</summary>
    public double Magnification(Complex point) => FrequencyOrigin is null ? 1 : 2 * point.Magnitude;

    /// <summary>A point of the search, as a message names it.</summary>
    public string Describe(Complex point) =>
        $"the {(FrequencyOrigin is null ? "energy" : "frequency")} {InvariantText.Energy(point)}";

    /// <summary>See <see cref="WkbMode.Frequency"/>.</summary>
    public Complex Frequency(Complex energy) =>
        Continua.LastOrDefault(continuum => continuum.Leaves)?.Frequency(energy) ?? Continuum.Root(energy);

    /// <summary>The distance from a point of the search to the nearest cut, or ∞.</summary>
    public double CutDistance(Complex point) =>
        Dispersion?.Clearance(point)
            ?? Continua.Select(continuum => continuum.Distance(EnergyAt(point))).Append(double.PositiveInfinity).Min()
        / Magnification(point);

    /// <summary>
    /// The longest hop at a point that cannot pass between a zero of W and a pole. A wave that comes from infinity or
    /// from a horizon has poles on the negative imaginary axis of ω, and a pair of the two is hardly seen from afar.
    /// </summary>
    public double LongestHop(Complex point)
    {
        const double Separations = 2, LeastShare = 1e-3;
        bool hasPoles = FrequencyOrigin is not null && point.Imaginary < 0
            && new[] { First, Last }.Any(end => end is not PlaneEnd && end.Continuum is { Leaves: true });
        return Dispersion is not null ? Dispersion.Clearance(point)
            : hasPoles ? Math.Max(Separations * point.Real, LeastShare * point.Magnitude) : double.PositiveInfinity;
    }

    /// <exception cref="ArgumentException">The rectangle meets a cut.</exception>
    public void CheckCuts(Region region, string name)
    {
        foreach ((End end, double x) in new[] { (First, Domain.From), (Last, Domain.To) })
        {
            if (end.Continuum is not { } continuum || !region.Meets(continuum))
            {
                continue;
            }

            string threshold = InvariantText.Energy(continuum.Threshold);
            string message = continuum.Leaves
                ? InvariantText.Of(
                    $"The rectangle meets the cut of the outgoing wave at x = {x:G10}, which runs straight down from "
                    + $"the threshold {threshold}. Keep the rectangle to one side of it, or above the threshold.")
                : InvariantText.Of(
                    $"The rectangle meets the continuum of the end at x = {x:G10}, a cut that begins at the threshold "
                    + $"{threshold}. Keep the rectangle clear of it, or make that end Outgoing to find resonances.");
            throw new ArgumentException(message, name);
        }
    }
}
