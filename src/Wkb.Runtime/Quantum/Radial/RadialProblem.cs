using System.Diagnostics.CodeAnalysis;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>Scattering off the end at <c>from</c>, with a lead at <c>to</c> = +∞. It is immutable.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The original never solves, so it holds no workspace.")]
internal sealed class RadialProblem
{
    private readonly Scatterer _original;

    /// <summary>The end at <c>from</c> as a lead, if it is a horizon.</summary>
    private readonly End? _horizon;

    /// <exception cref="WkbException">No wave comes from +∞, or an end selects no solution.</exception>
    public RadialProblem(Domain domain, WkbEnd atFrom, WkbOptions options)
    {
        if (domain.To != double.PositiveInfinity)
        {
            throw new WkbException(
                WkbFailure.Unsupported,
                $"Radial scattering needs to = +∞, but the interval ends at x = {domain.To:G10}. To cut a potential "
                + $"off, write it as x < R ? V : 0.",
                domain.To);
        }

        End wall = EndKinds.Of(domain, atTo: false, atFrom, options.CancellationToken);
        _original = new(domain, wall, options) { WithPhases = true };
        if (wall.IsHorizon && !atFrom.IsOutgoing)
        {
            _horizon = EndKinds.Of(domain, atTo: false, WkbEnd.Outgoing, options.CancellationToken);
        }

        if (Lead.Threshold == double.PositiveInfinity)
        {
            throw new WkbException(
                WkbFailure.NoSolution,
                $"V/w rises for ever towards x = {domain.To}, so there is no continuum, and nothing is scattered.",
                domain.To);
        }

        if (!Lead.HasPlaneWaves)
        {
            throw SlowTail();
        }
    }

    public Domain Domain => _original.Domain;

    /// <summary>The end at <c>from</c>.</summary>
    public End Wall => _original.FarEnd;

    /// <summary>The same, as scattering sees it: a horizon is a lead.</summary>
    public End Inner => _horizon ?? Wall;

    /// <summary>The end at +∞.</summary>
    public WaveEnd Outer => (WaveEnd)_original.NearEnd;

    public Lead Lead => _original.Near;

    public static WkbException SlowTail() => new(
        WkbFailure.Unsupported,
        $"The potential settles more slowly than 1/x towards x = {double.PositiveInfinity}, or hardly faster, or "
        + $"not at all, so a wave there has no phase that can be measured beside a free or a Coulomb wave. Screen the "
        + $"potential, or cut it off.",
        double.PositiveInfinity);

    /// <exception cref="ArgumentOutOfRangeException">l is negative.</exception>
    public static void CheckMomentum(int l)
    {
        if (l < 0)
        {
            throw new ArgumentOutOfRangeException(nameof(l), l, "The angular momentum l must not be negative.");
        }
    }

    /// <summary>Whether waves pass at <c>from</c> too.</summary>
    public bool IsOpenAtFrom(double energy) =>
        Wall.Continuum is { } continuum && energy >= continuum.Threshold.Real;

    /// <summary>Requires a real threshold at +∞, at which the other end is closed.</summary>
    /// <exception cref="WkbException">One of the two does not hold.</exception>
    public void RequireOneThreshold()
    {
        if (Lead is not { Absorption: 0, Factor: { Real: > 0, Imaginary: 0 } })
        {
            throw new WkbException(
                WkbFailure.Unsupported,
                $"The potential stays complex towards x = {Domain.To}, or w/p is not positive there, so the waves have "
                + $"no lowest energy.",
                Domain.To);
        }

        if (Wall.Lead.Threshold < double.PositiveInfinity || IsOpenAtFrom(Lead.Threshold))
        {
            throw new WkbException(
                WkbFailure.Unsupported,
                $"Waves pass at x = {Domain.From:G10} too, and the limit of low energy needs that end to be closed. "
                + $"Use ContinuumState at small energies.",
                Domain.From);
        }
    }

    /// <summary>Requires an energy at which there is one state, with a wave from +∞.</summary>
    /// <param name="energy">E.</param>
    /// <param name="argument">The argument that holds it.</param>
    /// <param name="index">Its place there, if that is a list.</param>
    public void CheckEnergy(double energy, string argument, int? index = null)
    {
        if (!double.IsFinite(energy) || !Lead.IsOpen(energy))
        {
            string name = index is null ? argument : InvariantText.Of($"{argument}[{index}]");
            throw new ArgumentOutOfRangeException(
                argument,
                energy,
                double.IsFinite(energy)
                    ? InvariantText.Of(
                        $"No wave travels at infinity: {name} must be above the threshold, which is "
                        + $"{Lead.Threshold}. For the limit at the threshold, call LowEnergy.")
                    : $"{name} must be a finite number.");
        }

        if (_horizon is null && Wall.Continuum is { Leaves: false } continuum && continuum.Distance(energy) == 0)
        {
            throw WkbException.AtEnergy(
                WkbFailure.Unsupported,
                $"At the energy {energy:G10} waves pass at x = {Domain.From:G10} too, so there are two solutions and "
                + $"no one S. Use Scatter, or make that end Outgoing.",
                energy);
        }
    }

    /// <summary>A solver for the calling thread.</summary>
    /// <param name="options">The caller's options.</param>
    /// <param name="wall">What stands for the end at <c>from</c>, if anything.</param>
    public Scatterer NewScatterer(WkbOptions options, End? wall = null) => new(_original, options, wall ?? _horizon);
}
