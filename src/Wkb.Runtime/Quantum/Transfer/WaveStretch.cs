using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// A stretch of one piece of a real equation, which is likely to reflect nothing at any energy of a window. No result
/// rests on that guess: each node of its <see cref="WaveSeries"/> is solved and checked.
/// </summary>
/// <param name="Start">Its start.</param>
/// <param name="End">Its end.</param>
/// <param name="Floor">The middle of the range of V/w on it.</param>
/// <param name="Nodes">How many nodes its series is likely to need.</param>
/// <param name="Radians">Its phase at the highest energy, roughly.</param>
internal readonly record struct WaveStretch(Joint Start, Joint End, double Floor, double Nodes, double Radians)
{
    /// <summary>V/w is sampled on so many equal parts.</summary>
    private const int Parts = 6;

    /// <summary>The fewest nodes, and the digits that a series needs, as a logarithm. Tuned.</summary>
    private const double FewestNodes = 16, Digits = 33;

    /// <summary>With fewer radians than this at the lowest energy, the solver would take Taylor steps.</summary>
    private const double LeastRadians = 2 * WkbLimits.LeastPhase;

    /// <summary>The stretches on which a mesh has only oscillating WKB panels, each within a piece.</summary>
    public static List<(double From, double To)> Runs(StretchSolver solver, scoped in Mesh mesh)
    {
        List<(double From, double To)> runs = [];
        int? piece = null;
        foreach (ref Panel panel in mesh.Panels)
        {
            int? own = panel.MayReflect || panel.IsBarrier
                ? null
                : solver.JointAt(Breaks.Inside(panel.From, panel.To), solver.First, solver.Last)?.BreaksBefore;
            if (own is not null && own == piece)
            {
                runs[^1] = (runs[^1].From, panel.To);
            }
            else if (own is not null)
            {
                runs.Add((panel.From, panel.To));
            }

            piece = own;
        }

        return runs;
    }

    /// <summary>
    /// Appends the parts of a run that have at least so many radians, and lie far enough from turning for their series
    /// to converge.
    /// </summary>
    public static void Append(
        StretchSolver solver, EnergyWindow window, double from, double to, double least, List<WaveStretch> stretches)
    {
        double lowest = double.PositiveInfinity, highest = double.NegativeInfinity, slow = 0, fast = 0;
        for (int i = 0; i <= Parts; i++)
        {
            (double height, double factor) =
                solver.Equation.Profile(double.Lerp(from, to, Math.Clamp((double)i / Parts, 1e-6, 1 - 1e-6)));
            (lowest, highest) = (Math.Min(lowest, height), Math.Max(highest, height));
            slow += Math.Sqrt((window.Energy(-1) - height) * factor);
            fast += Math.Sqrt((window.Energy(1) - height) * factor);
        }

        double length = Math.Abs(to - from) / ((Parts + 1) * solver.Equation.Epsilon), radians = fast * length;
        if (!(radians >= least && slow * length >= LeastRadians && highest < window.Energy(-1)))
        {
            return;
        }

        double floor = 0.5 * (lowest + highest), nodes = NodesFor(window, floor, highest);
        if (!(nodes <= EnergyNodes.Most))
        {
            Append(solver, window, from, 0.5 * (from + to), least, stretches);
            Append(solver, window, 0.5 * (from + to), to, least, stretches);
        }
        else if (JointNear(solver, from, (to - from) / radians) is { } start
            && JointNear(solver, to, (from - to) / radians) is { } end && start.BreaksBefore == end.BreaksBefore)
        {
            stretches.Add(new(start, end, floor, nodes, radians));
        }
    }

    /// <summary>The series, or null if the guess was wrong.</summary>
    public WaveSeries? Fit(StretchSolver solver, EnergyWindow window)
    {
        using Trajectory trajectory = solver.Along(Start, End);
        return WaveSeries.Fit(window, Floor, Nodes, energy =>
            trajectory.TryBuildAtLeast(energy, Effort.Usual) is null ? PassingWave.Of(trajectory.Mesh) : null);
    }

    /// <summary>p at the start over p at the end. The amplitude of a wave goes as 1/√(pq).</summary>
    public double StiffnessRatio(Equation equation)
    {
        double piece = Breaks.Inside(Start.X, End.X);
        return equation.HasStiffness ? equation.Stiffness(Start.X, piece).Over(equation.Stiffness(End.X, piece)).Re : 1;
    }

    /// <summary>The coefficients fall as on the Bernstein ellipse through the nearest energy that turns.</summary>
    private static double NodesFor(EnergyWindow window, double floor, double highest)
    {
        double least = 1 / (window.Energy(1) - floor), most = 1 / (window.Energy(-1) - floor);
        double t = ((2 / (highest - floor)) - least - most) / (most - least);
        return Math.Max(FewestNodes, EnergyNodes.TailLength + (Digits / Math.Acosh(t)));
    }

    /// <summary>The joint at x, or a radian farther in if x is a break.</summary>
    private static Joint? JointNear(StretchSolver solver, double x, double radian) =>
        x == solver.First.X ? solver.First
        : x == solver.Last.X ? solver.Last
        : solver.JointAt(x, solver.First, solver.Last) is { } joint
            && solver.JointAt(x - (1e-3 * radian), solver.First, solver.Last)?.BreaksBefore == joint.BreaksBefore
            ? joint
        : solver.JointAt(x + radian, solver.First, solver.Last);
}
