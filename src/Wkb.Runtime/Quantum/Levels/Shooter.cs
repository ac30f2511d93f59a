using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>Shoots a problem at any number of energies, on one thread.</summary>
internal sealed class Shooter(LevelProblem problem) : IDisposable
{
    /// <summary>
    /// A rough start is chosen for an energy higher by this share of a level's spacing, and then serves the next shots.
    /// Tuned.
    /// </summary>
    private const double Margin = 0.02;

    private readonly Trajectory _trajectory = new(problem.Equation, problem.Options);
    private readonly Matcher _matcher = new(problem.Equation);
    private BreakCache _breaks = problem.Domain.NewBreakCache();
    private Start _first;
    private Start _last;
    private double _margin;

    /// <summary>The energy of the last shot, and how far from it its panels are likely to serve.</summary>
    private (double Energy, double Reach) _served = (0, -1);

    public LevelProblem Problem => problem;

    public Effort Effort { get; private set; } = Effort.Usual;

    /// <summary>The mesh of the last shot.</summary>
    public Mesh Mesh => _trajectory.Mesh;

    public void Dispose() => _trajectory.Dispose();

    /// <summary>Starts a search with that effort, whose meshes owe nothing to the shots before it.</summary>
    public void Restart(Effort effort) => (Effort, _served.Reach) = (effort, -1);

    /// <summary>
    /// Null if the energy is so near to the threshold, or so high, that the solution is beyond the range of doubles.
    /// </summary>
    /// <exception cref="WkbException">The panels cannot reach from end to end.</exception>
    public Shot? Shoot(double energy)
    {
        Shot? shot = TryShoot(energy, out WkbException? failure);
        WkbException.ThrowIfAny(failure);
        return shot;
    }

    /// <summary>The same at an energy that is only a guess. It is null too if the mesh fails.</summary>
    public Shot? TryShoot(double energy, out WkbException? failure)
    {
        if (Build(energy, out failure) is not var (first, last))
        {
            return null;
        }

        Shot shot = _matcher.Match(Mesh, first, last);
        _margin = Margin * Math.Min(shot.Spacing, problem.Threshold - energy);
        _served = (energy, Route.Nearby * Math.Min(shot.Spacing, problem.Threshold - energy));
        return shot;
    }

    /// <inheritdoc cref="Matcher.Entering"/>
    public RealState Entering(int panel, bool backwards) => _matcher.Entering(panel, backwards);

    /// <summary>The phase from end to end, or null if the wave is not a plain WKB wave all the way.</summary>
    public WavePhase? Phase(double energy) =>
        Build(energy, out _) is var (first, last) ? WavePhase.Of(Mesh, Real(first), Real(last)) : null;

    /// <summary>
    /// A part of the last shot's interval, to be built at an energy near that shot's. It takes the place of its mesh.
    /// </summary>
    public Trajectory Part(double energy, double from, double to)
    {
        _served.Reach = -1;
        _trajectory.Aim(from, to);
        _trajectory.RetracePart(energy);
        return _trajectory;
    }

    private static (RealState State, double Error) Real(in Launch launch) =>
        (new(launch.Value.Real, launch.Slope.Real), launch.SlopeError);

    /// <summary>Builds the mesh between the two starts, if there are both.</summary>
    private (Launch First, Launch Last)? Build(double energy, out WkbException? failure)
    {
        failure = null;
        problem.Options.CancellationToken.ThrowIfCancellationRequested();
        if (Launch(problem.First, ref _first, energy) is not { } first
            || Launch(problem.Last, ref _last, energy) is not { } last)
        {
            return null;
        }

        _trajectory.Aim(first.X, last.X, ref _breaks);
        _trajectory.Retrace(energy, isNearby: Math.Abs(energy - _served.Energy) <= _served.Reach);
        _served.Reach = -1;
        failure = _trajectory.TryBuild(energy, Effort);
        return failure is null ? (first, last) : null;
    }

    /// <summary>A point beyond the last well at one energy is beyond it at any lower one.</summary>
    private Launch? Launch(End end, ref Start known, double energy)
    {
        if (end is not DecayingEnd)
        {
            return end.Start(energy);
        }

        if (!(known.Launch is { IsRough: true } && energy <= known.Energy && energy >= known.Energy - (2 * _margin)))
        {
            double higher = energy + Math.Min(_margin, Margin * (problem.Threshold - energy));
            known = new(end.Start(higher), higher);
            known = known.Launch is { IsRough: true } || higher == energy ? known : new(end.Start(energy), energy);
        }

        return known.Launch;
    }

    private readonly record struct Start(Launch? Launch, double Energy);
}
