using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// Times in µs on one machine, by which tables are planned. Only their ratios matter, and only for speed.
/// </summary>
internal static class Costs
{
    /// <summary>Beginning a solve on a stretch, and taking its matrix.</summary>
    public const double Joint = 1.5;

    /// <summary>Taking one energy through the series of one stretch, and to one point.</summary>
    public const double Crossing = 0.015, Point = 0.08;

    /// <summary>For each node, <see cref="SharedSteps"/> along a radian, and on a stretch of no length.</summary>
    public const double SharedRadian = 0.017, SharedJoint = 0.2;

    /// <summary>One Taylor step.</summary>
    private const double Step = 0.25;

    /// <summary>What it costs to solve a stretch at an energy, or null if that fails.</summary>
    public static double? OfSolve(StretchSolver solver, Joint start, Joint end, double energy)
    {
        using Trajectory trajectory = solver.Along(start, end);
        if (trajectory.TryBuildAtLeast(energy, Effort.Usual) is not null)
        {
            return null;
        }

        double cost = 0;
        foreach (ref Panel panel in trajectory.Mesh.Panels)
        {
            cost += panel.Work * Step;
        }

        return cost;
    }
}
