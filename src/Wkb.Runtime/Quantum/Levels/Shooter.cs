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

    private readonly Workspace _workspace = Workspace.Rent();
    private readonly Shooting _shooting = new(problem.Equation);
    private BreakCache _breaks = problem.Domain.NewBreakCache();
    private Start _first;
    private Start _last;
    private Pass _pass;
    private double _margin;

    /// <summary>The energy of the last shot, and how far from it its panels are likely to serve.</summary>
    private (double Energy, double Reach) _served = (0, -1);

    public LevelProblem Problem => problem;

    /// <summary>Whether the phase is in double-double, and the budget the tightest.</summary>
    public bool IsFine { get; private set; }

    /// <summary>The mesh of the last shot.</summary>
    public Mesh Mesh => _workspace.Mesh;

    public void Dispose() => _workspace.Return();

    /// <summary>Starts a search at that precision, whose meshes owe nothing to the shots before it.</summary>
    public void Restart(bool fine) => (IsFine, _served.Reach) = (fine, -1);

    /// <summary>
    /// Null if the energy is so near to the threshold, or so high, that the solution is beyond the range of doubles.
    /// </summary>
    public Shot? Shoot(double energy)
    {
        if (Build(energy) is not var (first, last))
        {
            return null;
        }

        Shot shot = _shooting.Meet(Mesh, first, last);
        _margin = Margin * Math.Min(shot.Spacing, problem.Threshold - energy);
        _served = (energy, Route.Nearby * Math.Min(shot.Spacing, problem.Threshold - energy));
        return shot;
    }

    /// <inheritdoc cref="Shooting.Entering"/>
    public RealState Entering(int panel, bool backwards) => _shooting.Entering(panel, backwards);

    /// <summary>The phase from end to end, or null if the wave is not a plain WKB wave all the way.</summary>
    public WavePhase? Phase(double energy) =>
        Build(energy) is var (first, last) ? WavePhase.Of(Mesh, first, last) : null;

    /// <summary>
    /// A pass over a part of the last shot's interval, at an energy near that shot's. It takes the place of its mesh.
    /// </summary>
    public Pass Begin(double energy, double from, double to)
    {
        (_pass, _served.Reach) = (default, -1);
        Pass pass = problem.Equation.Prepare(_workspace, from, to, problem.Options);
        pass.Route = _workspace.Route;
        pass.Route.BeginPart(energy, from, to);
        Refine(ref pass);
        return pass;
    }

    /// <summary>Builds the mesh between the two starts, if there are both.</summary>
    private (Launch First, Launch Last)? Build(double energy)
    {
        problem.Options.CancellationToken.ThrowIfCancellationRequested();
        if (Launch(problem.First, ref _first, energy) is not { } first
            || Launch(problem.Last, ref _last, energy) is not { } last)
        {
            return null;
        }

        if (_pass.Workspace is null || _pass.From != first.X || _pass.To != last.X)
        {
            _pass = _breaks.Begin(_workspace, first.X, last.X, problem.Options);
        }

        _pass.Route = _workspace.Route;
        _pass.Route.Begin(energy, follows: Math.Abs(energy - _served.Energy) <= _served.Reach);
        _served.Reach = -1;
        Refine(ref _pass);
        problem.Equation.Build(energy, ref _pass);
        return (first, last);
    }

    private void Refine(ref Pass pass) =>
        (pass.Extended, pass.Budget) = (IsFine, IsFine ? Refinement.TightestBudget : Pass.DefaultBudget);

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
