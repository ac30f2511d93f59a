using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// Shared steps for the energies along a contour. Their polynomials in t hold on the whole disc |t| ≤ 1, since they
/// were cut by the sizes of their coefficients. Only the search uses them: each mode is then found again on the
/// solver's mesh.
/// </summary>
internal sealed class ModeSteps
{
    /// <summary>
    /// Steps pay while they are no more than this many for each Taylor step that a mesh costs. Tuned.
    /// </summary>
    private const double MostSteps = 4;

    /// <summary>The disc is this much wider than the points need, since a straight line in ω is curved in E.</summary>
    private const double Margin = 1.05;

    /// <summary>
    /// The formula was checked at two real energies, and its errors are this much larger at a complex one.
    /// </summary>
    private const double OffAxis = 2;

    private readonly StepChain _steps;
    private readonly EnergyWindow _window;
    private readonly double _unit, _from;

    private ModeSteps(StepChain steps, EnergyWindow window, double unit, double from, double to) =>
        (_steps, _window, _unit, _from, To) = (steps, window, unit, from, to);

    public double To { get; }

    /// <summary>The steps along a trajectory whose mesh is built, for the range of some energies; or null.</summary>
    public static ModeSteps? Of(Trajectory trajectory, Complex[] energies)
    {
        Mesh mesh = trajectory.Mesh;
        double work = 0, radians = 0, from = mesh.From, to = mesh.To;
        foreach (ref Panel panel in mesh.Panels)
        {
            work += panel.Work;
            radians += mesh.LargestWavenumber(panel) * Math.Abs(panel.To - panel.From);
        }

        double centre = 0.5 * (energies.Min(energy => energy.Real) + energies.Max(energy => energy.Real));
        double radius = Margin * energies.Max(energy => (energy - centre).Magnitude);
        var window = EnergyWindow.Covering(centre - radius, centre + radius);
        double unit = TransferTable.UnitFor(radians, from, to);
        return from != to && radians / Extent.RadiansPerStep < MostSteps * work
            && trajectory.LaySteps(new(window, unit, MostSteps * work, false, []), double.PositiveInfinity) is { } steps
            ? new(steps, window, unit, from, to)
            : null;
    }

    /// <summary>
    /// Carries a launch to the end, and gives the wavenumber by which the error is measured there; or null if these
    /// steps do not serve it.
    /// </summary>
    public (Propagation Outcome, double Wavenumber)? Carry(Complex energy, in Launch launch)
    {
        double size = Math.Max(launch.Value.Magnitude, launch.Slope.Magnitude / _unit);
        if (launch.X != _from || !((energy - _window.Centre).Magnitude <= _window.Half && size is > 1e-30 and < 1e30))
        {
            return null;
        }

        TabulatedWave<Complex<Scalar>, Scalar> wave = default;
        wave.Start(_window, energy.ToScalar(), launch.Value.ToScalar(), (launch.Slope / _unit).ToScalar(), default);
        wave.AddSlopeError(launch.IsRough ? 0 : launch.SlopeError / _unit);
        wave.Cross(_steps);
        double k = Math.Max(_steps.Wavenumbers.End.At(-1), _steps.Wavenumbers.End.At(1));
        double estimate = OffAxis * wave.Estimate(new(k / _unit)), whole = Math.Round(wave.LogScale);
        double rest = Math.Exp(wave.LogScale - whole);
        Propagation outcome = default;
        outcome.Arrival =
            new() { Value = wave.Value.Times(rest), Derivative = wave.Slope.Times(rest * _unit), LogScale = whole };
        outcome.Estimate = estimate;
        return estimate < Contour.MostNoise ? (outcome, k) : null;
    }
}
