using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// Finds where a bound state underflows on its way to an end. Starting there, and not farther out, changes no value,
/// and keeps the rounding of a million e-folds out of the rest.
/// </summary>
internal static class UnderflowCut
{
    /// <summary>The last panel is entered in this many steps, each at the rate where it begins.</summary>
    private const int Steps = 8;

    public static double? Start(Shooter shooter, int boundary) => Cut(shooter, shooter.Problem.First, 0, boundary, 1);

    public static double? End(Shooter shooter, int boundary) =>
        Cut(shooter, shooter.Problem.Last, shooter.Mesh.Panels.Length - 1, boundary - 1, -1);

    /// <summary>
    /// Only the forbidden stretch next to the wall is cut, since a farther well bears on the error even where the state
    /// is nil. Depths are those of U = √p·y, so for y to underflow too, U must fall by as much more as √p ever does.
    /// </summary>
    private static double? Cut(Shooter shooter, End end, int wall, int stop, int inwards)
    {
        // The mesh does not show what p does on the way to such an end.
        if (end is DecayingEnd { Equation.IsDamped: true })
        {
            return null;
        }

        Mesh mesh = shooter.Mesh;
        (int inner, double fall) = (wall, 0);
        for (; inner != stop; inner += inwards)
        {
            ref Panel panel = ref mesh.Panels[inner];
            if (!IsForbidden(mesh, panel) || LeavesWell(mesh, panel, shooter.Entering(inner, inwards < 0), inwards))
            {
                break;
            }

            fall = Math.Max(fall + (inwards * RealPanel.LogRoot(mesh, panel, end.Equation)), 0);
        }

        double depth = Solver.End.UnderflowDepth + fall;
        for (int i = inner - inwards; i != wall - inwards; i -= inwards)
        {
            ref Panel panel = ref mesh.Panels[i];
            if (panel.Growth > depth && panel.Is(PanelTraits.Wkb))
            {
                return Inside(mesh, panel, depth, inwards);
            }

            depth -= panel.Is(PanelTraits.Wkb) ? panel.Growth : Rise(mesh, panel, end.Equation, inwards);
            if (depth <= 0)
            {
                return inwards > 0 ? panel.From : panel.To;
            }
        }

        return null;
    }

    private static bool IsForbidden(scoped in Mesh mesh, in Panel panel) => panel.Is(PanelTraits.Wkb)
        ? panel.Is(PanelTraits.Growing)
        : panel.Is(PanelTraits.Junction) || (panel.M11.Re.Value >= 1 && Backward(mesh, panel) >= 1);

    /// <summary>
    /// Whether the wall's solution enters the panel falling. A Robin end, or a kink or a jump of p, can bind a state
    /// where every panel is forbidden. On a WKB panel that state falls at the panel's rate, and half of that tells it.
    /// </summary>
    private static bool LeavesWell(scoped in Mesh mesh, in Panel panel, RealState state, int inwards)
    {
        state = RealPanel.Undamped(mesh, panel, state, atEnd: inwards < 0);
        double rise = inwards * Math.Sign(mesh.To - mesh.From) * Math.CopySign(1, state.Value) * state.Slope;
        double least = panel.Is(PanelTraits.Wkb) ? -0.5 * mesh.Wavenumber(panel, atEnd: inwards < 0) : 0;
        return state.Value != 0 && rise < least * Math.Abs(state.Value) && !panel.Is(PanelTraits.Junction);
    }

    /// <summary>The least e-folds by which U rises inwards across a step or a junction.</summary>
    private static double Rise(scoped in Mesh mesh, in Panel panel, Equation equation, int inwards)
    {
        double own = panel.Is(PanelTraits.Junction) ? 1 : inwards > 0 ? panel.M11.Re.Value : Backward(mesh, panel);
        return Math.Log(own) + (panel.HasDampedEnds ? 0 : inwards * RealPanel.LogRoot(mesh, panel, equation));
    }

    /// <summary>What M11 is forwards: the factor by which a solution grows that starts level.</summary>
    private static double Backward(scoped in Mesh mesh, in Panel step) =>
        step.M22.Re.Value / (step.Is(PanelTraits.Damped) ? RealPanel.Determinant(mesh, step) : 1);

    /// <summary>The point about that many e-folds from a growing panel's inner end.</summary>
    private static double Inside(scoped in Mesh mesh, in Panel panel, double depth, int inwards)
    {
        var rate = new PanelRate(mesh, panel);
        (double inner, double outer) = inwards > 0 ? (panel.To, panel.From) : (panel.From, panel.To);
        double reached = 0;
        for (int step = 0; step < Steps && reached < 2; step++)
        {
            reached += depth / Steps / rate.At(inwards * (1 - reached));
        }

        return Stretch.Advance(inner, outer, reached >= 1
            ? double.MaxValue
            : Math.Max(0.5 * reached * Math.Abs(outer - inner), 64 * Stretch.Resolution(inner)));
    }
}
