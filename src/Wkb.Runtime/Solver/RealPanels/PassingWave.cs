namespace Wkb.Solver;

/// <summary>
/// The two waves along a stretch that reflects nothing. At each end they have y'/y = ±i·rate − drift.
/// </summary>
/// <param name="Phase">∫q, with the sign of the direction.</param>
/// <param name="Start">The rate and the drift at the start.</param>
/// <param name="End">The same at the end.</param>
/// <param name="Error">A bound on the relative error of a solution that follows from them.</param>
internal readonly record struct PassingWave(
    double Phase, (double Rate, double Drift) Start, (double Rate, double Drift) End, double Error)
{
    /// <summary>Those of a real mesh, or null if it has any panel but oscillating WKB ones.</summary>
    public static PassingWave? Of(scoped in Mesh mesh) => WavePhase.Along(mesh) is { } phase
        ? new(
            Math.CopySign(phase.Value, mesh.To - mesh.From), At(mesh, atEnd: false), At(mesh, atEnd: true), phase.Error)
        : null;

    private static (double Rate, double Drift) At(scoped in Mesh mesh, bool atEnd)
    {
        ref Panel panel = ref mesh.Panels[atEnd ? ^1 : 0];
        double gamma = panel.HasDampedEnds ? RealPanel.Gamma(mesh, panel, atEnd) : 0;
        return (mesh.Wavenumber(panel, atEnd), (atEnd ? mesh.Ends(panel).Z1 : mesh.Ends(panel).Z0).Re.Value + gamma);
    }
}
