using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// The error of one linear function of a solution's end state. The function is carried backwards, and weighs each
/// panel's error where that is made. So an error that only scales the solution is not amplified by a later well, and
/// modes in a tight cluster are as accurate as others.
/// </summary>
internal static class Sensitivity
{
    /// <summary>
    /// A bound on the error of ofValue·y + ofSlope·y' at the end of a mesh, over exp(<see cref="State.LogScale"/>).
    /// </summary>
    /// <param name="mesh">A mesh that a solution has been carried through. Its starts are used up.</param>
    /// <param name="end">That solution at its end.</param>
    /// <param name="ofValue">The factor of y.</param>
    /// <param name="ofSlope">The factor of y'.</param>
    public static double Of(scoped in Mesh mesh, State end, Complex ofValue, Complex ofSlope)
    {
        (double error, double scale) = (0, -end.LogScale);
        for (int i = mesh.Panels.Length - 1; i >= 0; i--)
        {
            var single = new Mesh(mesh.Panels.Slice(i, 1), mesh.Data);
            ref Panel panel = ref single.Panels[0];
            State start = panel.Start;
            double after = Product(end, mesh.ErrorWavenumber(panel, atEnd: true));

            Propagator.Run(single, 1, 0, out Propagation first);
            Propagator.Run(single, 0, 1, out Propagation second);
            double growth = Math.Max(first.Arrival.LogScale, second.Arrival.LogScale);
            (ofValue, ofSlope) = (Apply(first.Arrival, growth), Apply(second.Arrival, growth));
            double whole = Math.Round(Math.Log(ofValue.Magnitude + ofSlope.Magnitude));
            (ofValue, ofSlope, scale) =
                (ofValue * Math.Exp(-whole), ofSlope * Math.Exp(-whole), scale + growth + whole);
            double before = Product(start, mesh.ErrorWavenumber(panel, atEnd: false));

            // A long panel makes its errors at its ends, and its estimate ends at 1 where it amplifies them.
            Propagator.Run(single, start.Value.ToComplex(), start.Derivative.ToComplex(), out Propagation own);
            error += panel.Is(PanelTraits.Wkb) ? Math.Min(own.Estimate * after, 2 * own.Unamplified * (before + after))
                : panel.Is(PanelTraits.Junction) ? own.Estimate * (before + after)
                : own.Estimate * after;
            end = start;
        }

        return double.IsNaN(error) ? double.PositiveInfinity : error;

        Complex Apply(in State state, double growth) =>
            ((ofValue * state.Value.ToComplex()) + (ofSlope * state.Derivative.ToComplex()))
                * Math.Exp(state.LogScale - growth);

        double Product(in State state, double k) =>
            Math.Exp(state.LogSize(k) + scale) * double.Hypot(ofValue.Magnitude, k * ofSlope.Magnitude);
    }
}
