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

    public static double? Start(scoped in Mesh mesh, int boundary) => Cut(mesh, 0, boundary, 1);

    public static double? End(scoped in Mesh mesh, int boundary) => Cut(mesh, mesh.Panels.Length - 1, boundary - 1, -1);

    /// <summary>
    /// Only the forbidden stretch next to the wall is cut, since a farther well bears on the error even where the state
    /// is nil.
    /// </summary>
    private static double? Cut(scoped in Mesh mesh, int wall, int stop, int inwards)
    {
        int inner = wall;
        while (inner != stop && IsForbidden(mesh.Panels[inner]))
        {
            inner += inwards;
        }

        double depth = Solver.End.UnderflowDepth;
        for (int i = inner - inwards; i != wall - inwards; i -= inwards)
        {
            ref Panel panel = ref mesh.Panels[i];
            if (panel.Growth > depth && panel.Is(PanelTraits.Wkb))
            {
                return Inside(mesh, panel, depth, inwards);
            }

            depth -= panel.Is(PanelTraits.Wkb) ? panel.Growth
                : panel.Is(PanelTraits.Junction) ? 0
                : Math.Log(panel.M11.Re.Value);
            if (depth <= 0)
            {
                return inwards > 0 ? panel.From : panel.To;
            }
        }

        return null;
    }

    private static bool IsForbidden(in Panel panel) => panel.Is(PanelTraits.Wkb)
        ? panel.Is(PanelTraits.Growing)
        : panel.Is(PanelTraits.Junction) || (panel.M11.Re.Value >= 1 && panel.M22.Re.Value >= 1);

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
