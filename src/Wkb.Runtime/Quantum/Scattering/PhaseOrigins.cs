using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The points between which the phase of a transmitted wave is counted, where they are not the ends. Under a long tail
/// the phase out to infinity grows without bound towards the threshold, and would look like a crowd of resonances.
/// A lead without plane waves has no such phase at all, and its port jumps as the energy rises.
/// </summary>
/// <param name="Far">That on the side of <c>from</c>.</param>
/// <param name="Near">That on the side of <c>to</c>.</param>
internal readonly record struct PhaseOrigins(double? Far, double? Near)
{
    /// <summary>A point beyond the wells and the points that are wanted, if the end needs one.</summary>
    /// <param name="end">The end.</param>
    /// <param name="cover">The outermost point that is wanted, or NaN.</param>
    /// <param name="highest">The highest energy.</param>
    /// <param name="options">The caller's options.</param>
    public static double? Of(End end, double cover, double highest, WkbOptions options)
    {
        if (!end.Lead.IsOpen(highest) || (end.Lead.HasPlaneWaves && end.Range() == TailRange.Short))
        {
            return null;
        }

        double x = end is WaveEnd waves ? waves.BeyondWells(highest, options) : end.Require(highest).X;
        return end.Inward * cover < end.Inward * x ? cover : x;
    }

    /// <summary>
    /// −arg φ at the end of a real mesh, through all its turns, of a wave that leaves at the start. It turns one way:
    /// half a turn from each zero of its real part to the next.
    /// </summary>
    public static double Turn(scoped in Mesh mesh, in State last)
    {
        double zeros = 0;
        for (int i = 0; i < mesh.Panels.Length; i++)
        {
            ref Panel panel = ref mesh.Panels[i];
            RealState end = RealState.Of(i + 1 < mesh.Panels.Length ? mesh.Panels[i + 1].Start : last);
            zeros += ZeroCount.Across(mesh, panel, RealState.Of(panel.Start), end, backwards: false);
        }

        Complex value = last.Value.ToComplex();
        return (Math.PI * zeros) - (value.Real == 0 ? 0.5 * Math.PI : Math.Atan(value.Imaginary / value.Real));
    }

    /// <summary>The phase from both ports out to infinity, or back to these points.</summary>
    public double OfTails(Equation equation, double energy, in Port far, in Port near, WkbOptions options) =>
        OfTail(equation, energy, far, Far, options) + OfTail(equation, energy, near, Near, options);

    private static double OfTail(Equation equation, double energy, in Port port, double? origin, WkbOptions options)
    {
        if (origin is not { } x || port.IsWall)
        {
            return port.LogGain.Imaginary + port.Turns;
        }

        if (x == port.Launch.X)
        {
            return 0;
        }

        using var trajectory = new Trajectory(equation, port.Launch.X, x, [], options);
        Mesh mesh = trajectory.BuildAtLeast(energy, Effort.Usual);
        State end = trajectory.Carry(1, port.Launch.Slope).Arrival;
        return equation.IsComplex ? end.Value.ToComplex().Phase : -Turn(mesh, end);
    }
}
