using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// Times in µs on one machine, by which tables are planned. Only their ratios matter, and only for speed.
/// </summary>
internal static class Costs
{
    /// <summary>Beginning a solve on a stretch, and taking its matrix.</summary>
    public const double Joint = 1.5;

    /// <summary>Making the series of a stretch from its nodes.</summary>
    public const double Fit = 5;

    /// <summary>Taking one energy through the series of one stretch, and to one point.</summary>
    public const double Crossing = 0.012, Point = 0.08;

    /// <summary>Taking one energy through a <see cref="WaveSeries"/>.</summary>
    public const double Wave = 0.012;

    /// <summary>One Taylor step of a solve.</summary>
    private const double Step = 0.25;

    /// <summary>Laying a shared step on a piece of a table, and on a smooth formula.</summary>
    private const double PieceStep = 0.1, SmoothStep = 0.6;

    /// <summary>Taking one energy across a shared step.</summary>
    private const double StepCrossing = 0.0025;

    /// <summary>How much more a complex equation costs.</summary>
    public static double Factor(Equation equation) => equation.IsComplex ? 3 : 1;

    /// <summary>Laying the steps of so many pieces and so many more, and taking some energies across them.</summary>
    public static double OfSteps(Equation equation, int pieces, double steps, double energies) =>
        Factor(equation)
        * (Joint + (pieces * PieceStep) + (steps * SmoothStep) + ((pieces + steps) * energies * StepCrossing));

    /// <summary>No solve across so many pieces costs less.</summary>
    public static double LeastSolve(int pieces) => Step * (3 + pieces);

    /// <summary>What it costs to solve a stretch at an energy, or null if that fails.</summary>
    public static double? OfSolve(StretchSolver solver, Joint start, Joint end, double energy)
    {
        using Trajectory trajectory = solver.Along(start, end);
        return trajectory.TryBuildAtLeast(energy, Effort.Usual) is null ? Of(solver.Equation, trajectory.Mesh) : null;
    }

    /// <summary>What it has cost to build a mesh.</summary>
    public static double Of(Equation equation, scoped in Mesh mesh)
    {
        double cost = 0;
        foreach (ref Panel panel in mesh.Panels)
        {
            cost += panel.Work * Step;
        }

        return Factor(equation) * cost;
    }
}
