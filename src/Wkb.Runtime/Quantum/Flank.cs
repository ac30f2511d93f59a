using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>A bound state from one wall to the meeting point, at first with radius 1 there.</summary>
internal sealed class Flank
{
    private readonly double[] _store;
    private readonly int _count;

    /// <param name="mesh">The panels, which are changed and then copied.</param>
    /// <param name="start">The solution at the wall.</param>
    /// <param name="shift">The error of the energy, over ε².</param>
    /// <param name="wavenumber">The wavenumber at the meeting point.</param>
    /// <param name="tolerance">What each panel may leave out of the norm.</param>
    public Flank(Mesh mesh, RealState start, double shift, double wavenumber, double tolerance)
    {
        AddEnergyError(mesh, shift);
        Outcome outcome = Propagator.Run(mesh, start.Value, start.Slope);
        double factor = 1 / Shooting.Radius(RealState.Of(outcome.End), wavenumber), error = 0;
        mesh.Multiply(factor, -outcome.End.LogScale);
        (End, Estimate) = (RealState.Of(outcome.End) * factor, outcome.Estimate);

        // The solver measured the error by its own wavenumber.
        double own = mesh.Wavenumber(mesh.Panels[^1], atEnd: true);
        EndError = mesh.From == mesh.To ? 0 : Estimate * Shooting.Radius(End, own) * Math.Sqrt(Math.Max(own / wavenumber, wavenumber / own));
        for (int i = 0; i < mesh.Panels.Length; i++)
        {
            ref Panel panel = ref mesh.Panels[i];
            RealState first = Unscaled(panel.Start), last = i + 1 < mesh.Panels.Length ? Unscaled(mesh.Panels[i + 1].Start) : End;
            double length = Math.Abs(panel.To - panel.From), peak = Peak(first, mesh.Wavenumber(panel, atEnd: false)) + Peak(last, mesh.Wavenumber(panel, atEnd: true));
            if (WkbFit.Range * length * peak > tolerance)
            {
                // The nodes of a rule are rounded to doubles.
                Norm += SquareIntegral.Fine(mesh, i, last, tolerance, ref error);
                error += 2 * Lanes.Roundoff * Math.Max(Math.Abs(panel.From), Math.Abs(panel.To)) * peak;
            }
            else
            {
                error += WkbFit.Range * length * peak;
            }
        }

        (NormError, _store, _count) = (error, mesh.ToArray(), mesh.Panels.Length);
    }

    public Mesh Mesh => new(_store, _count);

    /// <summary>The solution at the meeting point.</summary>
    public RealState End { get; }

    /// <summary>The relative error anywhere, against the solution at the true energy.</summary>
    public double Estimate { get; }

    /// <summary>The error of the radius at the meeting point.</summary>
    public double EndError { get; }

    /// <summary>∫u².</summary>
    public double Norm { get; }

    /// <summary>The error of the quadrature in <see cref="Norm"/>.</summary>
    public double NormError { get; }

    private static RealState Unscaled(in State state) => RealState.Of(state) * Math.Exp(state.LogScale);

    private static double Peak(RealState state, double wavenumber) => (state.Value * state.Value) + (state.Slope / wavenumber * (state.Slope / wavenumber));

    /// <summary>
    /// Counts the error of the energy as one of a(x) on each panel. The solver then follows it through the matrices,
    /// and so finds how much a neighbouring level amplifies it.
    /// </summary>
    private static void AddEnergyError(scoped in Mesh mesh, double shift)
    {
        foreach (ref Panel panel in mesh.Panels)
        {
            double half = 0.5 * Math.Abs(panel.To - panel.From);
            if (panel.Is(PanelTraits.Wkb))
            {
                // Δq = shift/2q.
                double least = Math.Min(mesh.Wavenumber(panel, atEnd: false), mesh.Wavenumber(panel, atEnd: true));
                mesh.Ends(panel).PhaseError += 0.5 * shift * half * half * new PanelRate(mesh, panel).InverseIntegral(-1, 1, GaussRule.Rough, 1);
                panel.Error += 0.5 * shift / least / least;
            }
            else if (half > 0)
            {
                double pull = (panel.Pull * panel.Error) + (shift * half);
                panel.Error += shift * half * half;
                panel.Pull = pull / panel.Error;
            }
        }
    }
}
