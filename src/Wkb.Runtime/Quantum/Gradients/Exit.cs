using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>An end of a state, as Green's identity needs to know it.</summary>
/// <param name="X">The end.</param>
/// <param name="End">Its kind, unless the state's outskirt tells all that is needed.</param>
internal readonly record struct Exit(double X, End? End = null)
{
    /// <summary>A gap between two exponents within this of 1 was meant to be 1.</summary>
    private const double Same = 1e-9;

    /// <summary>The waves there, unless u and v are both the solution that the end selects.</summary>
    public Port? Port { get; init; }

    /// <summary>Whether u holds the wave that comes in too.</summary>
    public bool Injects { get; init; }

    /// <summary>The ray along which the wave was brought in, if any.</summary>
    public ComplexPath? Path { get; init; }

    /// <summary>A point from which on the wave is pure, if that lies beyond the panels.</summary>
    public double? Reach { get; init; }

    public static Exit Of(End end, Anchor anchor) => new(end.X, end) { Path = anchor.Path, Reach = anchor.Reach };

    /// <summary>Adds the whole integral of a state: its middle, and the way to each end.</summary>
    /// <returns>For each end and name, ∂ ln pk of a lead or a horizon, or ∂η of an infinite end.</returns>
    public static ComplexTally[]?[] AddAll(GreenIdentity identity, Complex energy, params Exit[] exits)
    {
        identity.AddMiddle();
        return Array.ConvertAll(exits, exit => exit.Add(identity, energy));
    }

    /// <summary>Adds what lies between the panels and this end, or beyond it.</summary>
    private ComplexTally[]? Add(GreenIdentity identity, Complex energy)
    {
        JoinedSolution state = identity.Densities.Pair.First;
        WkbSolution wave = state.Segments[X == state.From ? 0 : ^1].Wave;
        double outward = X == state.From == state.From < state.To ? -1 : 1;
        if (End is PlaneEnd)
        {
            return identity.AddLead(X, outward, Port?.Rate ?? Leaving(wave, X, outward));
        }

        Outskirt? outskirt = wave.Outskirts?.At(X);
        if (((outskirt as EndOutskirt)?.Selector ?? End) is PowerEnd power)
        {
            return AddPowers(identity, power, energy);
        }

        if (outskirt is not WaveOutskirt)
        {
            identity.AddTail(X);
            return null;
        }

        Complex guide = Port?.Rate ?? Leaving(wave, Reach ?? outskirt.Inner, outward);
        (double lastFeature, double settled) = TermSurvey.Of(identity, X);
        if (Path is { } path && Reach is { } reach
            && outward * (lastFeature - reach) <= Math.Abs(reach - path.Ray.Origin))
        {
            AddRay(identity, path, energy, guide, outward);
            return null;
        }

        (double x, Crossed parts) = new WaveTail(identity, X, guide).Add(isPure: Port is null, lastFeature);
        return Port is { } port
            ? new SmoothTail(identity, (WaveEnd)End!, energy.Real, port).Add(x, parts, settled)
            : null;
    }

    /// <summary>Cells serve where the integral converges fast, or the terms have no series.</summary>
    private ComplexTally[]? AddPowers(GreenIdentity identity, PowerEnd end, Complex energy)
    {
        FormulaDerivatives formula = identity.Densities.Formula;
        double gap = end.Gap(energy).Real, inner = identity.Inner(X);
        if (gap <= 1 + Same)
        {
            PowerTail.RequireFixed(end, formula);
        }

        PowerTail? tail = gap >= 1 && !end.IsRobin ? null : new(end, energy, formula, inner, isSquare: Port is null);
        if (tail is null || (gap > 0 && tail.Doubt > Accuracy.Default && identity.Reaches(X)))
        {
            identity.AddTail(X);
            return null;
        }

        identity.AddUpTo(X, tail.X);
        Held held = Port is null ? Held.Amplitude : Injects ? Held.Fluxes : Held.Flux;
        ComplexTally[] terms = tail.Terms(identity.Densities.Pair, held, out ComplexTally[] fluxes);
        for (int column = 0; column < terms.Length; column++)
        {
            identity.Sums.Add(column, terms[column] * end.Inward);
        }

        return fluxes;
    }

    private static Complex Leaving(WkbSolution wave, double x, double outward)
    {
        State state = wave.Scaled(x);
        return new Complex(0, -outward) * (state.Derivative / state.Value).ToComplex();
    }

    /// <summary>A wave that grows outwards would cancel on the real axis. On the ray it does not grow.</summary>
    private static void AddRay(GreenIdentity identity, ComplexPath path, Complex energy, Complex guide, double outward)
    {
        (JoinedSolution state, Ray ray) = (identity.Densities.Pair.First, path.Ray);
        guide *= ray.Direction * outward;
        Launch launch = state.Equation.Wave(ray, path.Length, energy, WaveAnchor.Good).Start(path.Length, guide, 1);
        using var trajectory = new Trajectory(state.Equation, path.Length, 0, [], WkbOptions.Default);
        Mesh mesh = trajectory.Build(energy, ray, Effort.Finest);
        Propagation outcome = launch.CarryThrough(trajectory);
        State meets = state.SegmentAt(ray.Origin).Wave.Scaled(ray.Origin);
        meets.Derivative *= ray.Direction.ToScalar();
        mesh.Multiply(meets.Over(outcome.Arrival, mesh.WavenumberAt(0)), meets.LogScale - outcome.Arrival.LogScale);
        double estimate = state.Estimate + (2 * outcome.Estimate);

        FormulaDerivatives formula = state.Equation.Derivatives(energy, ray)!;
        formula.Want(identity.Densities.Formula.Columns);
        var along = new GreenIdentity(
            formula, new(new(state.Equation, 0, path.Length, [new(path.Length, trajectory.Keep(estimate))], estimate)));
        along.AddMiddle();
        new WaveTail(along, double.PositiveInfinity, guide).AddAtOnce();
        ComplexTally[] sums = along.Finish();
        for (int column = 0; column < sums.Length; column++)
        {
            identity.Sums.Add(column, sums[column] * (outward / ray.Direction));
        }
    }
}
