using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>Puts one real mesh behind another, as one period of a lattice follows the last.</summary>
internal static class Seam
{
    /// <summary>The panels of both, in arrays of their own, with one between them that has no inside.</summary>
    /// <param name="first">The first mesh.</param>
    /// <param name="second">The second.</param>
    /// <param name="jump">The factor by which y' jumps from the one to the other.</param>
    public static Mesh Join(scoped in Mesh first, scoped in Mesh second, double jump)
    {
        var seam = new Panel
        {
            From = first.To,
            To = first.To,
            Offset = first.Data.Length,
            Traits = PanelTraits.Junction,
            M11 = Complex<Scalar>.From(1),
            M22 = Complex<Scalar>.From(jump),
            Error = Lanes.Roundoff,
            Wavenumber = first.ErrorWavenumber(first.Panels[^1], atEnd: true),
        };
        Panel[] panels = [.. first.Panels, seam, .. second.Panels];
        foreach (ref Panel panel in panels.AsSpan(first.Panels.Length + 1))
        {
            panel.Offset += first.Data.Length + 1;
            panel.DampingOffset += first.Data.Length + 1;
        }

        return new(panels, (double[])[.. first.Data, jump, .. second.Data]);
    }
}
