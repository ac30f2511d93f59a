namespace Wkb.Solver;

/// <summary>
/// How a real solution rises through the panels next to a wall. Inwards is 1 if that wall is at the start of the mesh,
/// and −1 if it is at the end.
/// </summary>
internal static class Forbidden
{
    /// <summary>A panel is entered in this many steps, each at the rate where it begins.</summary>
    private const int Steps = 8;

    /// <summary>Whether no solution oscillates on the panel.</summary>
    public static bool Is(scoped in Mesh mesh, in Panel panel) => panel.Is(PanelTraits.Wkb)
        ? panel.Is(PanelTraits.Growing)
        : panel.Is(PanelTraits.Junction) ? panel.M21.Re.Value * (mesh.To - mesh.From) >= 0 // A delta may attract.
        : panel.M11.Re.Value >= 1 && Backward(mesh, panel) >= 1;

    /// <summary>
    /// Whether the wall's solution enters the panel falling. A Robin end, or a kink or a jump of p, can bind a state
    /// where every panel is forbidden. On a WKB panel that state falls at the panel's rate, and half of that tells it.
    /// </summary>
    public static bool LeavesWell(scoped in Mesh mesh, in Panel panel, RealState state, int inwards)
    {
        state = RealPanel.Undamped(mesh, panel, state, atEnd: inwards < 0);
        double rise = inwards * Math.Sign(mesh.To - mesh.From) * Math.CopySign(1, state.Value) * state.Slope;
        double least = panel.Is(PanelTraits.Wkb) ? -0.5 * mesh.Wavenumber(panel, atEnd: inwards < 0) : 0;
        return state.Value != 0 && rise < least * Math.Abs(state.Value) && !panel.Is(PanelTraits.Junction);
    }

    /// <summary>The least e-folds by which U rises inwards across a forbidden panel.</summary>
    public static double Rise(scoped in Mesh mesh, in Panel panel, Equation equation, int inwards)
    {
        if (panel.Is(PanelTraits.Wkb))
        {
            return panel.Growth;
        }

        double own = panel.Is(PanelTraits.Junction) ? 1 : inwards > 0 ? panel.M11.Re.Value : Backward(mesh, panel);
        return Math.Log(own) + (panel.HasDampedEnds ? 0 : inwards * RealPanel.LogRoot(mesh, panel, equation));
    }

    /// <summary>What M11 is forwards: the factor by which a solution grows that starts level.</summary>
    private static double Backward(scoped in Mesh mesh, in Panel step) =>
        step.M22.Re.Value / (step.Is(PanelTraits.Damped) ? RealPanel.Determinant(mesh, step) : 1);

    /// <summary>The point about that many e-folds from a growing panel's inner end.</summary>
    public static double Inside(scoped in Mesh mesh, in Panel panel, double depth, int inwards)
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
