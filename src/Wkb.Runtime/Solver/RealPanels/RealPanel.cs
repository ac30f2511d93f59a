using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// A panel of a real equation, as a map of U = √p·(y, y'). Its determinant is 1, so the Wronskian of two solutions is
/// the same everywhere, and ∫wy² is ∫(w/p)·U². On a WKB panel U is (u, u' − γu).
/// </summary>
internal static class RealPanel
{
    private const PanelTraits Special =
        PanelTraits.Damped | PanelTraits.Parting | PanelTraits.Junction | PanelTraits.Critical;

    /// <summary>U at the panel's end, over exp(<see cref="Panel.Growth"/>), from U at its start.</summary>
    [MethodImpl(AggressiveInlining)]
    public static RealState Forward(scoped in Mesh mesh, in Panel panel, RealState state) =>
        panel.Is(Special) ? Cross(mesh, panel, state, backwards: false) : ByMatrix(panel, state, backwards: false);

    /// <summary>The same the other way.</summary>
    [MethodImpl(AggressiveInlining)]
    public static RealState Backward(scoped in Mesh mesh, in Panel panel, RealState state) =>
        panel.Is(Special) ? Cross(mesh, panel, state, backwards: true) : ByMatrix(panel, state, backwards: true);

    /// <summary>(u, u') at one end of a panel. Without a <see cref="DampedEnds"/> it is the state itself.</summary>
    [MethodImpl(AggressiveInlining)]
    public static RealState Undamped(scoped in Mesh mesh, in Panel panel, RealState state, bool atEnd) =>
        panel.HasDampedEnds ? Shear(state, Gamma(mesh, panel, atEnd)) : state;

    /// <summary>Whether it is a step on y itself, whose <see cref="Determinant"/> tells how p changes.</summary>
    [MethodImpl(AggressiveInlining)]
    public static bool ActsOnY(in Panel panel) =>
        !panel.Is(PanelTraits.Wkb | PanelTraits.Critical | PanelTraits.Junction);

    /// <summary>γ at one end of a panel that has a <see cref="DampedEnds"/>.</summary>
    public static double Gamma(scoped in Mesh mesh, in Panel panel, bool atEnd) =>
        (atEnd ? mesh.Damping(panel).Gamma1 : mesh.Damping(panel).Gamma0).Re.Value;

    /// <summary>
    /// The scale of y'/y at one end. A damped step knows only that of a, and its determinant tells γ.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static double Wavenumber(scoped in Mesh mesh, in Panel panel, bool atEnd)
    {
        if (panel.Is(PanelTraits.Wkb) || !panel.Is(PanelTraits.Damped))
        {
            return mesh.Wavenumber(panel, atEnd);
        }

        double determinant = Determinant(mesh, panel);
        double change = Math.Abs(1 - determinant) - (16 * Lanes.Roundoff);
        double span = (1 + determinant) * Math.Abs(panel.To - panel.From);
        return change <= panel.Wavenumber * span ? panel.Wavenumber : change / span;
    }

    /// <summary>p at the start of a step or a junction, over p at its end.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Determinant(scoped in Mesh mesh, in Panel panel) => panel.Is(PanelTraits.Junction)
        ? mesh.Data[panel.Offset]
        : (panel.M11.Re.Value * panel.M22.Re.Value) - (panel.M12.Re.Value * panel.M21.Re.Value);

    /// <summary>ln √(p at the panel's end over p at its start).</summary>
    public static double LogRoot(scoped in Mesh mesh, in Panel panel, Equation equation)
    {
        if (panel.Is(PanelTraits.Overdamped))
        {
            double piece = CompilerServices.Breaks.Inside(panel.From, panel.To);
            return 0.5 * equation.Stiffness(panel.To, piece).LogOver(equation.Stiffness(panel.From, piece));
        }

        return panel.HasDampedEnds ? -mesh.Damping(panel).Exponent.Re.Value
            : panel.Is(PanelTraits.Damped | PanelTraits.Junction) ? -0.5 * Math.Log(Determinant(mesh, panel))
            : 0;
    }

    [MethodImpl(NoInlining)]
    private static RealState Cross(scoped in Mesh mesh, in Panel panel, RealState state, bool backwards)
    {
        if (!panel.Is(PanelTraits.Wkb | PanelTraits.Critical))
        {
            return ByMatrix(panel, state, backwards) * (1 / Math.Sqrt(Determinant(mesh, panel)));
        }

        state = Undamped(mesh, panel, state, atEnd: backwards);
        if (panel.Is(PanelTraits.Parting))
        {
            var waves = TwoWaves<Scalar>.Of(mesh.Ends(panel));
            (Complex<Scalar> value, Complex<Scalar> slope) =
                (Complex<Scalar>.From(state.Value), Complex<Scalar>.From(state.Slope));
            (backwards ? waves.Reversed() : waves).Apply(ref value, ref slope);
            state = new(value.Re.Value, slope.Re.Value);
        }
        else
        {
            state = ByMatrix(panel, state, backwards);
        }

        return panel.HasDampedEnds ? Shear(state, -Gamma(mesh, panel, atEnd: !backwards)) : state;
    }

    /// <summary>Apart from the determinant, the inverse is the adjugate.</summary>
    [MethodImpl(AggressiveInlining)]
    private static RealState ByMatrix(in Panel panel, RealState state, bool backwards)
    {
        (double m11, double m12, double m21, double m22) = (panel.M11.Re, panel.M12.Re, panel.M21.Re, panel.M22.Re);
        return backwards
            ? new((m22 * state.Value) - (m12 * state.Slope), (m11 * state.Slope) - (m21 * state.Value))
            : new((m11 * state.Value) + (m12 * state.Slope), (m21 * state.Value) + (m22 * state.Slope));
    }

    private static RealState Shear(RealState state, double gamma) =>
        new(state.Value, state.Slope + (gamma * state.Value));
}
