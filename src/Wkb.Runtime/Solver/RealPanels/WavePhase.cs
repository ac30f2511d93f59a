using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// Prüfer's phase across oscillating WKB panels: ∫q, and the angle of each end's condition. As in
/// <see cref="ZeroCount"/>, it is (n + 1)·π at level n. Such panels reflect nothing, so it is smooth in the energy.
/// </summary>
/// <param name="Value">The phase.</param>
/// <param name="Error">A bound on its error.</param>
internal readonly record struct WavePhase(double Value, double Error)
{
    /// <summary>The roundings in an end's angle.</summary>
    private const double AngleRoundings = 8;

    /// <summary>The phase between two ends, or null if the mesh has any other kind of panel.</summary>
    /// <param name="mesh">The mesh.</param>
    /// <param name="first">The solution at its start, with the error of its slope.</param>
    /// <param name="last">The same at its end.</param>
    public static WavePhase? Of(
        scoped in Mesh mesh, (RealState State, double Error) first, (RealState State, double Error) last)
    {
        if (Along(mesh) is not var (phase, error))
        {
            return null;
        }

        WavePhase start = Angle(mesh, first, atEnd: false), end = Angle(mesh, last, atEnd: true);
        phase += start.Value + end.Value;
        return new(phase, error + start.Error + end.Error + (Lanes.Roundoff * phase));
    }

    /// <summary>The same without the angles of the ends.</summary>
    public static WavePhase? Along(scoped in Mesh mesh)
    {
        double phase = 0, error = 0;
        for (int i = 0; i < mesh.Panels.Length; i++)
        {
            ref Panel panel = ref mesh.Panels[i];
            if (!panel.Is(PanelTraits.Wkb) || panel.Is(PanelTraits.Growing | PanelTraits.Overdamped))
            {
                return null;
            }

            ref WkbEnds ends = ref mesh.Ends(panel);
            phase += Math.Abs(ends.Phase);
            error += PanelNoise.Wronskian(mesh, panel, Crest(ends.Q0), Crest(ends.Q1)) + (Lanes.Roundoff * phase);
            error += i == 0 ? 0 : Mismatch(mesh.Ends(mesh.Panels[i - 1]), ends);
        }

        return new(phase, error);
    }

    /// <summary>
    /// The state of radius 1 with no slope. An error turns a state of that radius by its Wronskian with it.
    /// </summary>
    private static RealState Crest(Complex<Scalar> q) => new(1 / Math.Sqrt(Math.Abs(q.Re.Value)), 0);

    /// <summary>How far the angle of (u, (u' + zu)/q) can jump from one panel to the next.</summary>
    private static double Mismatch(in WkbEnds before, in WkbEnds after)
    {
        double q = Math.Abs(after.Q0.Re.Value);
        return (Math.Abs(Math.Abs(before.Q1.Re.Value) - q) + Math.Abs(before.Z1.Re.Value - after.Z0.Re.Value)) / q;
    }

    private static WavePhase Angle(scoped in Mesh mesh, (RealState State, double Error) end, bool atEnd)
    {
        ref Panel panel = ref mesh.Panels[atEnd ? ^1 : 0];
        RealState state = RealPanel.Undamped(mesh, panel, end.State, atEnd);
        double inward = (panel.To < panel.From) == atEnd ? 1 : -1;
        double radius = RealState.Radius(state, mesh.Wavenumber(panel, atEnd));
        double ofCondition = end.Error * Math.Abs(state.Value) / radius / radius * mesh.Ends(panel).Spread;
        return new(
            ZeroCount.Angle(mesh.Ends(panel), state, atEnd, inward), ofCondition + (AngleRoundings * Lanes.Roundoff));
    }
}
