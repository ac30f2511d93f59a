using System.Numerics;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>
/// An equation on a finite interval, to be solved at any number of energies by one thread. It rents the memory, finds
/// the breaks, builds the mesh and carries a solution through it.
/// </summary>
/// <remarks>
/// Work that has another way to go on asks with <c>TryBuild</c>, and gets a failure as a status. Work that has none
/// calls <c>Build</c>, whose exception nothing catches before the public call.
/// </remarks>
internal sealed class Trajectory(Equation equation, WkbOptions options) : IDisposable
{
    private Workspace? _workspace;
    private Pass _pass;

    /// <summary>From one point to another, between which the breaks are still to be found.</summary>
    public Trajectory(Equation equation, double from, double to, WkbOptions options)
        : this(equation, options) => Aim(from, to);

    /// <summary>The same where the breaks are known. Along a ray there are none.</summary>
    public Trajectory(Equation equation, double from, double to, ReadOnlySpan<Break> breaks, WkbOptions options)
        : this(equation, options)
    {
        Memory.Breaks.AddRange(breaks);
        _pass = new(Memory, equation.Epsilon, from, to, options);
    }

    public Equation Equation => equation;

    /// <summary>The last one that was built.</summary>
    public Mesh Mesh => _workspace!.Mesh;

    /// <summary>The most panels. <c>Aim</c> sets it from the options.</summary>
    public int MaxPanels
    {
        get => _pass.MaxPanels;
        set => _pass.MaxPanels = value;
    }

    /// <summary>See <see cref="Pass.OnlyPiece"/>.</summary>
    public double? OnlyPiece
    {
        init => _pass.OnlyPiece = value;
    }

    private Workspace Memory => _workspace ??= Workspace.Rent();

    /// <summary>The breaks between two finite points.</summary>
    public static Break[] BreaksOf(Equation equation, double from, double to, WkbOptions options)
    {
        if (!equation.HasPieces)
        {
            return [];
        }

        using var trajectory = new Trajectory(equation, from, to, options);
        return [.. trajectory.Memory.Breaks];
    }

    /// <summary>Gives the memory back, which ends the use of the mesh. A later <c>Aim</c> rents it anew.</summary>
    public void Dispose()
    {
        _workspace?.Return();
        _workspace = null;
        _pass = default;
    }

    /// <summary>Moves to another interval, and finds its breaks.</summary>
    public void Aim(double from, double to) => _pass = equation.Prepare(Memory, from, to, options);

    /// <summary>Moves to another interval that runs the way of a cache, and takes its breaks from there.</summary>
    public void Aim(double from, double to, ref BreakCache breaks)
    {
        if (_pass.Workspace is null || _pass.From != from || _pass.To != to)
        {
            _pass = breaks.Begin(Memory, from, to, options);
        }
    }

    /// <summary>Makes the next mesh, at this real energy, the <see cref="Route"/> of the one after it.</summary>
    /// <param name="energy">E.</param>
    /// <param name="isNearby">Whether the last route is from so near an energy that it is worth following.</param>
    public void Retrace(double energy, bool isNearby)
    {
        _pass.Route = Memory.Route;
        _pass.Route.Begin(energy, isNearby);
    }

    /// <summary>Makes the next mesh follow a part of the last route, in either direction.</summary>
    public void RetracePart(double energy)
    {
        _pass.Route = Memory.Route;
        _pass.Route.BeginPart(energy, _pass.From, _pass.To);
    }

    /// <summary>Builds the mesh at a real energy, or returns why that fails.</summary>
    public WkbException? TryBuild(double energy, Effort effort)
    {
        _pass.Effort = effort;
        return equation.TryBuild(energy, ref _pass);
    }

    /// <summary>The same at a complex energy. The panels are complex, even if the energy is real.</summary>
    public WkbException? TryBuild(Complex energy, Effort effort)
    {
        _pass.Effort = effort;
        return equation.TryBuild(energy, ref _pass);
    }

    /// <summary>The same with real panels wherever the energy and the equation are real.</summary>
    public WkbException? TryBuildNarrowest(Complex energy, Effort effort) =>
        energy.Imaginary == 0 ? TryBuild(energy.Real, effort) : TryBuild(energy, effort);

    /// <summary>The same along a ray, whose t the ends are.</summary>
    public WkbException? TryBuild(Complex energy, Ray ray, Effort effort)
    {
        _pass.Effort = effort;
        return equation.TryBuild(energy, ray, ref _pass);
    }

    /// <summary>
    /// For a mesh whose solutions are not known yet: with that effort, or in double-double if the formula cancels.
    /// </summary>
    public WkbException? TryBuildAtLeast(double energy, Effort effort)
    {
        WkbException? failure = TryBuild(energy, effort);
        if (failure is null && effort.ForFormula(_pass.Noise, _pass.Phase) is { } finer)
        {
            _pass.Route = null;
            return TryBuild(energy, finer);
        }

        return failure;
    }

    /// <summary>
    /// Steps for all energies of a window, from jets in double-double if the formula cancels; or null if the interval
    /// needs more than plain steps.
    /// </summary>
    /// <param name="request">What they are for.</param>
    /// <param name="slack">How many times more of the formula's rounding they may have than a solve.</param>
    public StepChain? LaySteps(StepRequest request, double slack = 1)
    {
        request = request with { MostSteps = Math.Min(request.MostSteps, options.MaxPanels ?? int.MaxValue) };
        _pass.Effort = Effort.Usual;
        StepChain? chain = equation.LaySteps(_pass, request);
        if (chain is null || Effort.Usual.ForFormula(chain.Noise / slack, chain.Phase) is not { } finer)
        {
            return chain;
        }

        _pass.Effort = finer;
        if (equation.LaySteps(_pass, request) is not { } better)
        {
            return chain;
        }

        chain.Dispose();
        return better;
    }

    /// <exception cref="WkbException">The panels cannot reach the end.</exception>
    public Mesh Build(double energy, Effort effort) => Built(TryBuild(energy, effort));

    /// <exception cref="WkbException">The panels cannot reach the end.</exception>
    public Mesh Build(Complex energy, Effort effort) => Built(TryBuild(energy, effort));

    /// <exception cref="WkbException">The panels cannot reach the end.</exception>
    public Mesh Build(Complex energy, Ray ray, Effort effort) => Built(TryBuild(energy, ray, effort));

    /// <exception cref="WkbException">The panels cannot reach the end.</exception>
    public Mesh BuildAtLeast(double energy, Effort effort) => Built(TryBuildAtLeast(energy, effort));

    /// <summary>Carries a solution through the mesh, and leaves it there.</summary>
    public Propagation Carry(Complex value, Complex slope)
    {
        Propagator.Run(Mesh, value, slope, out Propagation outcome);
        return outcome;
    }

    /// <summary>Builds and carries, as finely as a tolerance or else the default accuracy of a solution asks.</summary>
    /// <exception cref="WkbException">The panels cannot reach the end.</exception>
    public Propagation Solve(double energy, Complex value, Complex slope, double? tolerance = null)
    {
        equation.Run(energy, ref _pass, tolerance, value, slope, out Propagation outcome);
        return outcome;
    }

    /// <summary>A copy of the solution that was carried last, which outlives the trajectory.</summary>
    /// <param name="estimate">Its relative error.</param>
    /// <param name="before">What lies before the mesh, if anything.</param>
    /// <param name="behind">What lies behind it.</param>
    public WkbSolution Keep(double estimate, Outskirt? before = null, Outskirt? behind = null) =>
        new(Mesh, estimate, null) { Outskirts = Outskirts.Of(before, behind) };

    private Mesh Built(WkbException? failure)
    {
        WkbException.ThrowIfAny(failure);
        return Mesh;
    }
}
