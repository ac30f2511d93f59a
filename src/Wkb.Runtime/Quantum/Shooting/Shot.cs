using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>How the solutions from the two ends meet at one energy.</summary>
/// <param name="Turns">The zeros of both, up to the meeting point.</param>
/// <param name="Angle">The sum of their angles since their last zeros.</param>
/// <param name="Spacing">dE/dΘ, where Θ = π·Turns + Angle.</param>
/// <param name="Noise">How far the errors of the mesh can move a level near this energy.</param>
/// <param name="Boundary">How many panels lie before the meeting point.</param>
internal readonly record struct Shot(double Turns, double Angle, double Spacing, double Noise, int Boundary)
{
    /// <summary>
    /// The radians from the boundary to where the halves of a state meet. The state changes little in them.
    /// </summary>
    private const double Clearance = 0.25;

    /// <summary>Θ − (index + 1)·π. It has the sign of E − E_index, wherever the solutions meet.</summary>
    public double Excess(double index) => ((Turns - index - 1) * Math.PI) + Angle;

    /// <summary>
    /// Where the halves of a state are to meet: just inside the neighbouring panel of lower wavenumber. The boundary
    /// itself may be a break, which then neither half would cross.
    /// </summary>
    /// <param name="mesh">The mesh that was shot through.</param>
    public Meeting Meeting(scoped in Mesh mesh)
    {
        (int before, int after) = (Boundary - 1, Boundary);
        while (before >= 0 && mesh.Panels[before].Is(PanelTraits.Junction))
        {
            before--;
        }

        while (after < mesh.Panels.Length && mesh.Panels[after].Is(PanelTraits.Junction))
        {
            after++;
        }

        double behind = before >= 0 ? mesh.Wavenumber(mesh.Panels[before], atEnd: true) : double.PositiveInfinity;
        double ahead = after < mesh.Panels.Length
            ? mesh.Wavenumber(mesh.Panels[after], atEnd: false)
            : double.PositiveInfinity;
        ref Panel panel = ref mesh.Panels[behind < ahead ? before : after];
        (double near, double far) = behind < ahead ? (panel.To, panel.From) : (panel.From, panel.To);
        double wavenumber = Math.Min(behind, ahead);
        double distance = Math.Min(0.5 * Math.Abs(far - near), Clearance / wavenumber);
        return new(near + Math.CopySign(distance, far - near), wavenumber, Breaks.Inside(near, far));
    }
}

/// <summary>Where the halves of a state meet.</summary>
/// <param name="X">The point.</param>
/// <param name="Wavenumber">The local wavenumber.</param>
/// <param name="Piece">A point well inside the same piece.</param>
internal readonly record struct Meeting(double X, double Wavenumber, double Piece);
