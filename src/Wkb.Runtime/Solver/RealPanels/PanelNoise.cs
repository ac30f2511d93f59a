using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>How the errors of a panel move a level, and how the error of a level shows on the panels.</summary>
internal static class PanelNoise
{
    /// <summary>The roundings in γ·y and in its sum with y'.</summary>
    private const double ShearRoundings = 4;

    /// <summary>A bound on the Wronskian of a solution with the errors that the panel makes in it.</summary>
    /// <param name="mesh">The mesh.</param>
    /// <param name="panel">The panel.</param>
    /// <param name="start">U of <see cref="RealPanel"/> at its start.</param>
    /// <param name="end">The same at its end.</param>
    public static double Wronskian(scoped in Mesh mesh, in Panel panel, RealState start, RealState end)
    {
        double ofDamping = 0;
        if (panel.HasDampedEnds)
        {
            ofDamping = OfShear(mesh, panel, start, atEnd: false) + OfShear(mesh, panel, end, atEnd: true);
            start = RealPanel.Undamped(mesh, panel, start, atEnd: false);
            end = RealPanel.Undamped(mesh, panel, end, atEnd: true);
        }

        if (!panel.Is(PanelTraits.Wkb))
        {
            double ofProduct = panel.M11.Re.Value > 1 ? OfProduct(panel, start, end) : 0;
            return ofDamping + ofProduct + (panel.Error * (OnStep(panel, start) + OnStep(panel, end)));
        }

        // An error in θ has the Wronskian q·(u² ± v²), which is constant: on a growing panel, no more than at the lower
        // end.
        double first = RealState.Radius(start, mesh.Wavenumber(panel, atEnd: false));
        double last = RealState.Radius(end, mesh.Wavenumber(panel, atEnd: true));
        double least = Math.Min(first, last);
        ref WkbEnds ends = ref mesh.Ends(panel);
        return ofDamping + (panel.Error * ((first * first) + (last * last)))
            + (ends.PhaseError * ends.Spread * least * least);
    }

    /// <summary>
    /// Counts the error of the energy as one of a(x) on each panel. The solver then follows it through the matrices,
    /// and so finds how much a neighbouring level amplifies it.
    /// </summary>
    public static void AddEnergyError(Equation equation, scoped in Mesh mesh, double shift)
    {
        foreach (ref Panel panel in mesh.Panels)
        {
            var weight = new PanelWeight(equation, panel);
            double half = 0.5 * (panel.To - panel.From);
            double overRate = panel.Is(PanelTraits.Wkb)
                ? half * half * new PanelRate(mesh, panel).InverseIntegral(-1, 1, weight, GaussRule.Rough, 1)
                : 0;
            mesh.AddCoefficientError(ref panel, shift * weight.Largest(), shift * overRate);
        }
    }

    /// <summary>|u|·|Δu'| + |u'|·|Δu|, over <see cref="Panel.Error"/>.</summary>
    private static double OnStep(in Panel panel, RealState state)
    {
        double value = Math.Abs(state.Value), slope = Math.Abs(state.Slope);
        return (value * (slope + (panel.Pull * value)))
            + (slope * (value + (0.5 * Math.Abs(panel.To - panel.From) * slope)));
    }

    /// <summary>
    /// The Wronskian of what a step's product with a state rounds, which is relative to |M|·|U| and not to the result.
    /// </summary>
    private static double OfProduct(in Panel panel, RealState start, RealState end)
    {
        double value = Math.Abs(panel.M11.Re.Value * start.Value) + Math.Abs(panel.M12.Re.Value * start.Slope);
        double slope = Math.Abs(panel.M21.Re.Value * start.Value) + Math.Abs(panel.M22.Re.Value * start.Slope);
        return Lanes.Roundoff * ((value * Math.Abs(end.Slope)) + (slope * Math.Abs(end.Value)));
    }

    /// <summary>An error δ of γ in u' = y' + γy has the Wronskian δ·U².</summary>
    private static double OfShear(scoped in Mesh mesh, in Panel panel, RealState state, bool atEnd)
    {
        double rounding = ShearRoundings * Lanes.Roundoff * Math.Abs(RealPanel.Gamma(mesh, panel, atEnd));
        return (mesh.Damping(panel).RateError + rounding) * state.Value * state.Value;
    }
}
