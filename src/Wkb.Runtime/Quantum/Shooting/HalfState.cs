using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>A bound or quasi-bound state from one end to the meeting point, at first with radius 1 there.</summary>
internal sealed class HalfState
{
    /// <summary>What each panel may leave out of the norm, as a share of it.</summary>
    private const double NormTolerance = 1e-14;

    private readonly double[] _store;
    private readonly int _count;

    /// <summary>The relative error anywhere, against the solution at the true energy.</summary>
    private readonly double _estimate;

    /// <summary>The error of the radius at the meeting point.</summary>
    private readonly double _endError;

    /// <summary>The error of the quadrature in <see cref="Norm"/>.</summary>
    private readonly double _normError;

    private HalfState(Mesh mesh, in Propagation outcome, double wavenumber, double tolerance)
    {
        // An outgoing wave that has grown through a barrier is a real one times a phase.
        Complex value = outcome.End.Value.ToComplex(), slope = outcome.End.Derivative.ToComplex(), larger = wavenumber * value.Magnitude > slope.Magnitude ? value : slope;
        Complex factor = Complex.Conjugate(larger) / Math.CopySign(larger.Magnitude, larger.Real) / Shooting.Radius(new(value.Magnitude, slope.Magnitude), wavenumber);
        mesh.Multiply(factor, -outcome.End.LogScale);
        (End, LogStart, _estimate) = (new((factor * value).Real, (factor * slope).Real), Math.Log(factor.Magnitude) - outcome.End.LogScale, outcome.Estimate);

        // The solver measured the error by its own wavenumber.
        double own = mesh.Wavenumber(mesh.Panels[^1], atEnd: true), error = 0;
        _endError = mesh.From == mesh.To ? 0 : _estimate * Shooting.Radius(End, own) * Math.Sqrt(Math.Max(own / wavenumber, wavenumber / own));
        for (int i = 0; i < mesh.Panels.Length; i++)
        {
            ref Panel panel = ref mesh.Panels[i];
            RealState first = Unscaled(panel.Start), last = i + 1 < mesh.Panels.Length ? Unscaled(mesh.Panels[i + 1].Start) : End;
            double length = Math.Abs(panel.To - panel.From), peak = Peak(first, mesh.Wavenumber(panel, atEnd: false)) + Peak(last, mesh.Wavenumber(panel, atEnd: true));
            if (WkbLimits.Range * length * peak > tolerance)
            {
                // The nodes of a rule are rounded to doubles.
                Norm += SquareIntegral.Fine(mesh, i, last, tolerance, ref error);
                error += 2 * Lanes.Roundoff * Math.Max(Math.Abs(panel.From), Math.Abs(panel.To)) * peak;
            }
            else
            {
                error += WkbLimits.Range * length * peak;
            }
        }

        (_normError, _store, _count) = (error, mesh.ToArray(), mesh.Panels.Length);
    }

    public Mesh Mesh => new(_store, _count);

    /// <summary>The solution at the meeting point.</summary>
    public RealState End { get; }

    /// <summary>The logarithm of the factor by which the initial values were scaled.</summary>
    public double LogStart { get; }

    /// <summary>∫u².</summary>
    public double Norm { get; }

    /// <param name="kernel">The equation, at the level's energy.</param>
    /// <param name="pass">The interval from the wall to the meeting point.</param>
    /// <param name="value">u at the wall.</param>
    /// <param name="slope">u' at the wall.</param>
    /// <param name="energyError">The error of the energy.</param>
    /// <param name="wavenumber">The wavenumber at the meeting point.</param>
    /// <param name="shot">The meeting, which tells the norm roughly.</param>
    public static HalfState Shoot<TKernel>(ref TKernel kernel, Pass pass, Complex value, Complex slope, double energyError, double wavenumber, in Shot shot)
        where TKernel : struct, IKernel
    {
        Marcher.Build(ref kernel, ref pass);
        Mesh mesh = pass.Workspace.Mesh;
        AddEnergyError(mesh, energyError / pass.Epsilon / pass.Epsilon);
        Propagator.Run(mesh, value, slope, out Propagation outcome);
        return new(mesh, outcome, wavenumber, NormTolerance * pass.Epsilon / shot.Spacing * pass.Epsilon);
    }

    /// <summary>
    /// The relative error of two halves, once joined and normalised. Each is within its estimate of a multiple of the
    /// true state, and so are its size at the meeting point and the norm.
    /// </summary>
    public static double JointError(HalfState first, HalfState second)
    {
        double error = (2 * Math.Max(first._estimate, second._estimate)) + first._endError + second._endError + ((first._normError + second._normError) / (first.Norm + second.Norm));
        return error < 0.5 ? error / (1 - error) : error < double.MaxValue ? Math.Max(error, 1) : double.MaxValue;
    }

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
