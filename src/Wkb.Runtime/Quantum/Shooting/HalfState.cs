using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>A bound or quasi-bound state from one end to the meeting point, at first with radius 1 there.</summary>
internal sealed class HalfState
{
    /// <summary>
    /// A state underflows within this many e-folds, so an error of its exponent is multiplied by no more.
    /// </summary>
    private const double LongestLog = 745;

    /// <summary>The relative error anywhere, against the solution at the true energy.</summary>
    private readonly double _estimate;

    /// <summary>The error of the radius at the meeting point.</summary>
    private readonly double _endError;

    /// <summary>The error of the quadrature in <see cref="Norm"/>.</summary>
    private double _normError;

    /// <param name="trajectory">The interval from the launch to the meeting point.</param>
    /// <param name="effort">How finely to solve it.</param>
    /// <param name="end">The end that the launch serves, or null if the solution is wanted only on the mesh.</param>
    /// <param name="launch">The start.</param>
    /// <param name="level">The energy, with its error and the shot that tells the norm roughly.</param>
    /// <param name="wavenumber">The wavenumber at the meeting point.</param>
    public HalfState(
        Trajectory trajectory, Effort effort, End? end, in Launch launch, in Level level, double wavenumber)
    {
        Equation equation = trajectory.Equation;
        Mesh mesh = trajectory.Build(level.Energy, effort);
        double shift = level.Error / equation.Epsilon / equation.Epsilon;
        PanelNoise.AddEnergyError(equation, mesh, shift);
        launch.CountError(mesh, shift);
        Propagation outcome = trajectory.Carry(launch.Value, launch.Slope);
        _estimate = outcome.Estimate + (launch.Series?.Error ?? 0)
            + (LongestLog * level.Error * (end?.ExponentSlope(level.Energy) ?? 0));
        _estimate += launch.IsExponential
            ? LongestLog * (launch.SlopeError + (shift * launch.Norm.Real)) / launch.Slope.Magnitude
            : 0;

        // An outgoing wave that has grown through a barrier is a real one times a phase.
        (Complex value, Complex slope) = (outcome.End.Value.ToComplex(), outcome.End.Derivative.ToComplex());
        Complex larger = wavenumber * value.Magnitude > slope.Magnitude ? value : slope;
        double radius = RealState.Radius(new(value.Magnitude, slope.Magnitude), wavenumber);
        Complex factor = Complex.Conjugate(larger) / Math.CopySign(larger.Magnitude, larger.Real) / radius;
        mesh.Multiply(factor, -outcome.End.LogScale);
        End = new((factor * value).Real, (factor * slope).Real);
        LogStart = Math.Log(factor.Magnitude) - outcome.End.LogScale;

        // The solver measured the error by its own wavenumber.
        double own = mesh.ErrorWavenumber(mesh.Panels[^1], atEnd: true);
        _endError = _estimate * RealState.Radius(End, own) * Math.Sqrt(Math.Max(own / wavenumber, wavenumber / own));
        double roughNorm = equation.Epsilon / level.Shot.Spacing * equation.Epsilon;
        double logRoot = Integrate(equation, mesh, Accuracy.IntegralPart * roughNorm);
        double outside = launch.Norm == 0 ? 0 : Math.Exp(Math.Log(launch.Norm.Magnitude) + (2 * (LogStart + logRoot)));
        Norm += outside;
        _normError += outside * (2 + Math.Abs(LogStart) + Math.Abs(logRoot)) * 4 * Lanes.Roundoff;
        Outskirt? before = end is null ? null : EndOutskirt.Before(end, level.Energy, launch, mesh);
        Solution = trajectory.Keep(_estimate, before);
    }

    public WkbSolution Solution { get; }

    public Mesh Mesh => Solution.Mesh;

    /// <summary>The solution at the meeting point.</summary>
    public RealState End { get; }

    /// <summary>The logarithm of the factor by which the initial values were scaled.</summary>
    public double LogStart { get; }

    /// <summary>∫wy², over p at the meeting point.</summary>
    public double Norm { get; private set; }

    /// <summary>
    /// The relative error of two halves, once joined and normalised. Each is within its estimate of a multiple of the
    /// true state, and so are its size at the meeting point and the norm.
    /// </summary>
    public static double JointError(HalfState first, HalfState second)
    {
        double error = (2 * Math.Max(first._estimate, second._estimate)) + first._endError + second._endError;
        error += (first._normError + second._normError) / (first.Norm + second.Norm);
        return error < 0.5 ? error / (1 - error) : error < double.MaxValue ? Math.Max(error, 1) : double.MaxValue;
    }

    private static double Peak(RealState state, double wavenumber) =>
        (state.Value * state.Value) + (state.Slope / wavenumber * (state.Slope / wavenumber));

    /// <summary>Sums the norm from the meeting point outwards, and returns ln √p at the start over √p there.</summary>
    private double Integrate(Equation equation, scoped in Mesh mesh, double tolerance)
    {
        (RealState last, double logRoot) = (End, 0);
        for (int i = mesh.Panels.Length - 1; i >= 0; i--)
        {
            ref Panel panel = ref mesh.Panels[i];
            logRoot -= RealPanel.LogRoot(mesh, panel, equation);
            double logScale = panel.Start.LogScale + logRoot;
            RealState first = RealState.Of(panel.Start) * Math.Exp(logScale);
            double peak = new PanelWeight(equation, panel).Largest()
                * (Peak(first, mesh.Wavenumber(panel, atEnd: false)) + Peak(last, mesh.Wavenumber(panel, atEnd: true)));
            double most = WkbLimits.Range * Math.Abs(panel.To - panel.From) * peak;
            if (panel.Is(PanelTraits.Junction))
            {
                // The slope behind it is that of the next piece's wavenumber.
                _normError += Math.Abs(panel.To - panel.From) * new PanelWeight(equation, panel).Largest()
                    * ((first.Value * first.Value) + (last.Value * last.Value));
            }
            else if (most > tolerance)
            {
                (double value, double error) =
                    SquareIntegral.Fine(equation, mesh, panel, RealState.Of(panel.Start), logScale, last, tolerance);
                Norm += value;

                // The nodes of a rule are rounded to doubles, and so is the sum of the logarithms.
                _normError += error + (2 * Lanes.Roundoff * Math.Max(Math.Abs(panel.From), Math.Abs(panel.To)) * peak);
                _normError += 8 * Lanes.Roundoff * Math.Abs(logRoot) * value;
            }
            else
            {
                _normError += most;
            }

            last = first;
        }

        return logRoot;
    }
}

/// <summary>An eigenvalue.</summary>
/// <param name="Energy">Its value.</param>
/// <param name="Error">A bound on the absolute error.</param>
/// <param name="Shot">The last meeting, whose mesh is still in the workspace.</param>
internal readonly record struct Level(double Energy, double Error, Shot Shot);
