using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// Finds where a bound state underflows on its way to an end. Starting there, and not farther out, changes no value,
/// and keeps the rounding of a million e-folds out of the rest.
/// </summary>
internal static class UnderflowStart
{
    /// <summary>
    /// A state that falls by this many times the e-folds of √p is taken not to rise again. Its scale could not be
    /// carried much farther, since sums of e-folds stop being exact.
    /// </summary>
    private const double Abyss = 1e9;

    /// <summary>
    /// That place before a boundary of the last mesh, or the place that is some other depth into the wall.
    /// </summary>
    public static double? AtFirst(Shooter shooter, int boundary, double depth = End.UnderflowDepth) =>
        Find(shooter, shooter.Problem.First, (0, boundary, 1), depth);

    public static double? AtLast(Shooter shooter, int boundary, double depth = End.UnderflowDepth) =>
        Find(shooter, shooter.Problem.Last, (shooter.Mesh.Panels.Length - 1, boundary - 1, -1), depth);

    /// <summary>
    /// Only the forbidden stretch next to the wall is skipped, since a farther well bears on the error even where the
    /// state is nil. Depths are those of U = √p·y, so for y to underflow too, U must fall by as much more as √p does.
    /// </summary>
    private static double? Find(Shooter shooter, End end, (int Wall, int Stop, int Inwards) panels, double depth)
    {
        (int wall, int stop, int inwards) = panels;
        Mesh mesh = shooter.Mesh;
        (int inner, double fall, double rise) = (wall, 0, 0);
        for (; inner != stop; inner += inwards)
        {
            ref Panel panel = ref mesh.Panels[inner];
            RealState entering = shooter.Entering(inner, inwards < 0);
            if (!Forbidden.Is(mesh, panel) || Forbidden.LeavesWell(mesh, panel, entering, inwards))
            {
                break;
            }

            fall = Math.Max(fall + (inwards * RealPanel.LogRoot(mesh, panel, end.Equation)), 0);
            rise += panel.Growth;
        }

        // The mesh does not show what p does on the way to such an end.
        if (end is DecayingEnd { Equation.IsDamped: true } && !(rise > Abyss * (1 + fall)))
        {
            return null;
        }

        depth += fall;
        for (int i = inner - inwards; i != wall - inwards; i -= inwards)
        {
            ref Panel panel = ref mesh.Panels[i];
            if (panel.Growth > depth && panel.IsBarrier)
            {
                return Forbidden.Inside(mesh, panel, depth, inwards);
            }

            depth -= Forbidden.Rise(mesh, panel, end.Equation, inwards);
            if (depth <= 0)
            {
                return inwards > 0 ? panel.From : panel.To;
            }
        }

        return null;
    }
}
