using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>An end of a state, as Green's identity needs to know it.</summary>
/// <param name="X">The end.</param>
/// <param name="IsLead">Whether V, p and w keep their values beyond it, and a wave leaves there.</param>
internal readonly record struct Exit(double X, bool IsLead)
{
    /// <summary>The k of the wave that leaves. If it is null, the state is that wave alone, and tells it.</summary>
    public Complex? Wavenumber { get; init; }

    /// <summary>The ray along which the wave was brought in, if any.</summary>
    public ComplexPath? Path { get; init; }

    /// <summary>A point from which on the wave is pure, if that lies beyond the panels.</summary>
    public double? Reach { get; init; }

    public static Exit Of(End end) => new(end.X, end is PlaneEnd);

    public static Exit Of(End end, Anchor anchor) => Of(end) with { Path = anchor.Path, Reach = anchor.Reach };

    /// <summary>Adds what lies between the panels and this end, or beyond it.</summary>
    /// <returns>For each name, ∂ ln pk of a lead or ∂η of an infinite end. Any other end has neither.</returns>
    public ComplexTally[]? Add(GreenIdentity identity, Complex energy)
    {
        JoinedSolution state = identity.Densities.Pair.First;
        WkbSolution wave = state.Segments[X == state.From ? 0 : ^1].Wave;
        double outward = X == state.From == state.From < state.To ? -1 : 1;
        if (IsLead)
        {
            return identity.AddLead(X, outward, Wavenumber ?? Leaving(wave, X, outward));
        }

        Outskirt? outskirt = wave.Outskirts?.First?.End == X ? wave.Outskirts.First : wave.Outskirts?.Last;
        if (outskirt is not WaveOutskirt || double.IsFinite(X))
        {
            identity.AddTail(X);
            return null;
        }

        Complex guide = Wavenumber ?? Leaving(wave, Reach ?? outskirt.Inner, outward);
        var tail = new WaveTail(identity, X, guide);
        double lastFeature = tail.LastFeature();
        if (Path is { } path && Reach is { } reach
            && outward * (lastFeature - reach) <= Math.Abs(reach - path.Ray.Origin))
        {
            AddRay(identity, path, energy, guide, outward);
            return null;
        }

        return tail.Add(isPure: Wavenumber is null, lastFeature);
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
        along.AddMiddle(0, path.Length);
        new WaveTail(along, double.PositiveInfinity, guide).AddAtOnce();
        ComplexTally[] sums = along.Finish();
        for (int column = 0; column < sums.Length; column++)
        {
            identity.Sums.Add(column, sums[column] * (outward / ray.Direction));
        }
    }
}
