using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// A wave on its way to infinity, outside its panels: more solves, in the direction in which it does not fall.
/// </summary>
internal sealed class WaveOutskirt(Equation equation, Complex energy, double end, double inner) : Outskirt(end, inner)
{
    /// <summary>For a wave that dies outwards, its start at any point out there.</summary>
    public Func<double, Launch>? Dying { get; init; }

    protected override bool Dies => Dying is not null;

    protected override State? AtEnd() => Dies ? default(State) : throw new ArgumentOutOfRangeException(
        null, End, "x must be finite, and short of the end: a wave that leaves has no value there.");

    protected override Shell? TrySolve(double from, in State state, double to, int maxPanels, out WkbException? failure)
    {
        // In double-double the phase stays right however far the point is.
        using var trajectory = new Trajectory(equation, Dies ? to : from, Dies ? from : to, WkbOptions.Default);
        trajectory.MaxPanels = maxPanels;
        failure = trajectory.TryBuildNarrowest(energy, Effort.Finest);
        if (failure is not null)
        {
            return null;
        }

        Launch launch = Dying?.Invoke(to) ?? new(from, state.Value.ToComplex(), state.Derivative.ToComplex());
        trajectory.Carry(launch.Value, launch.Slope);
        WkbSolution solution = trajectory.Keep(0);
        return Shell.Of(solution, to, solution.Scaled);
    }
}
