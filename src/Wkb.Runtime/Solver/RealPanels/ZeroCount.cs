namespace Wkb.Solver;

/// <summary>
/// Counts the zeros of a real solution. With the angle since the last one they make Prüfer's phase, which rises
/// with the energy and passes a multiple of π at each level.
/// </summary>
internal static class ZeroCount
{
    /// <summary>The zeros met in crossing a panel, with one at the arrival but none at the departure.</summary>
    /// <param name="mesh">The mesh, of a real equation.</param>
    /// <param name="panel">The panel.</param>
    /// <param name="start">The solution at the panel's start, times any positive number.</param>
    /// <param name="end">The solution at its end, times any positive number.</param>
    /// <param name="backwards">Whether the crossing departs from the end.</param>
    public static double Across(scoped in Mesh mesh, in Panel panel, RealState start, RealState end, bool backwards)
    {
        double direction = (panel.To < panel.From) == backwards ? 1 : -1;
        if (!panel.Is(PanelTraits.Wkb) || panel.Is(PanelTraits.Growing))
        {
            // There is at most one.
            return IsPositive(start.Value, direction * start.Slope) == IsPositive(end.Value, direction * end.Slope)
                ? 0
                : 1;
        }

        // (u, (u' + zu)/q) turns by exactly θ.
        ref WkbEnds ends = ref mesh.Ends(panel);
        start = RealPanel.Undamped(mesh, panel, start, atEnd: false);
        end = RealPanel.Undamped(mesh, panel, end, atEnd: true);
        double first = Angle(ends, start, atEnd: false, direction), last = Angle(ends, end, atEnd: true, direction);
        return Math.Round((Math.Abs(ends.Phase) + (backwards ? last - first : first - last)) / Math.PI);
    }

    /// <summary>The angle since the last zero, from 0 to π, of a value and its slope per radian.</summary>
    public static double Angle(double value, double slope) =>
        Math.Atan2(Math.Abs(value), IsPositive(value, slope) ? slope : -slope);

    /// <summary>That of (u, (u' + zu)/q) at one end of a WKB panel, on the way in the given direction.</summary>
    public static double Angle(in WkbEnds ends, RealState state, bool atEnd, double direction)
    {
        double q = Math.Abs((atEnd ? ends.Q1 : ends.Q0).Re.Value), z = (atEnd ? ends.Z1 : ends.Z0).Re.Value;
        return Angle(state.Value, direction * (state.Slope + (z * state.Value)) / q);
    }

    /// <summary>The sign just ahead.</summary>
    private static bool IsPositive(double value, double slope) => value > 0 || (value == 0 && slope > 0);
}
