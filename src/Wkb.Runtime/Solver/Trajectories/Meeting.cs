using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>
/// Where the solutions from two ends are joined: where their product is largest, so that neither has been swamped. It
/// lies just inside a panel, since a boundary may be a break, which then neither would cross.
/// </summary>
/// <param name="X">The point.</param>
/// <param name="Wavenumber">The local wavenumber.</param>
/// <param name="Piece">A point well inside the same piece.</param>
internal readonly record struct Meeting(double X, double Wavenumber, double Piece)
{
    /// <summary>The radians from the boundary to the point. A solution changes little in them.</summary>
    private const double Clearance = 0.25;

    /// <summary>Beside a boundary that is known to be the best, in the neighbour of lower wavenumber.</summary>
    /// <param name="mesh">The mesh.</param>
    /// <param name="boundary">How many panels lie before it.</param>
    public static Meeting Beside(scoped in Mesh mesh, int boundary)
    {
        (int before, int after) = (boundary - 1, boundary);
        while (before >= 0 && !mesh.Panels[before].HasInside)
        {
            before--;
        }

        while (after < mesh.Panels.Length && !mesh.Panels[after].HasInside)
        {
            after++;
        }

        double behind = before >= 0 ? mesh.Wavenumber(mesh.Panels[before], atEnd: true) : double.PositiveInfinity;
        double ahead = after < mesh.Panels.Length
            ? mesh.Wavenumber(mesh.Panels[after], atEnd: false)
            : double.PositiveInfinity;
        return behind < ahead
            ? Inside(mesh.Panels[before], atEnd: true, behind)
            : Inside(mesh.Panels[after], atEnd: false, ahead);
    }

    /// <summary>That of two solutions over one interval, or null if no panel has room for it.</summary>
    public static Meeting? Of(Equation equation, scoped in Mesh forward, scoped in Mesh backward)
    {
        Meeting? best = null;
        double largest = double.NegativeInfinity;
        foreach (ref Panel panel in forward.Panels)
        {
            foreach (bool atEnd in (ReadOnlySpan<bool>)[false, true])
            {
                Meeting meeting = Inside(panel, atEnd, forward.ErrorWavenumber(panel, atEnd));
                (double x, double k) = (meeting.X, meeting.Wavenumber);
                if (!panel.HasInside || x == panel.From || x == panel.To)
                {
                    continue;
                }

                double size = Evaluator.Scaled(forward, x).LogSize(k) + Evaluator.Scaled(backward, x).LogSize(k)
                    + (equation.HasStiffness ? equation.Stiffness(x, meeting.Piece).Log : 0) + Math.Log(k);
                if (size > largest)
                {
                    (best, largest) = (meeting, size);
                }
            }
        }

        return best;
    }

    private static Meeting Inside(in Panel panel, bool atEnd, double wavenumber)
    {
        (double near, double far) = atEnd ? (panel.To, panel.From) : (panel.From, panel.To);
        double distance = Math.Min(0.5 * Math.Abs(far - near), Clearance / wavenumber);
        return new(near + Math.CopySign(distance, far - near), wavenumber, Breaks.Inside(near, far));
    }
}
