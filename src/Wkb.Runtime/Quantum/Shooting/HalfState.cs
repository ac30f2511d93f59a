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

    /// <summary>∫wy², over p at the meeting point.</summary>
    private readonly Tally _norm;

    /// <summary>The solution at the meeting point.</summary>
    private readonly RealState _end;

    private readonly WkbSolution _solution;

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
        Mesh mesh = trajectory.BuildAtLeast(level.Energy, effort);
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
        (Complex value, Complex slope) = (outcome.Arrival.Value.ToComplex(), outcome.Arrival.Derivative.ToComplex());
        Complex larger = wavenumber * value.Magnitude > slope.Magnitude ? value : slope;
        double radius = RealState.Radius(new(value.Magnitude, slope.Magnitude), wavenumber);
        Complex factor = Complex.Conjugate(larger) / Math.CopySign(larger.Magnitude, larger.Real) / radius;
        mesh.ScaleToArrival(factor, outcome.Arrival.LogScale);
        _end = new((factor * value).Real, (factor * slope).Real);
        LogStart = Math.Log(factor.Magnitude) - outcome.Arrival.LogScale;

        // The solver measured the error by its own wavenumber.
        double own = mesh.ErrorWavenumber(mesh.Panels[^1], atEnd: true);
        _endError = _estimate * RealState.Radius(_end, own) * Math.Sqrt(Math.Max(own / wavenumber, wavenumber / own));
        double roughNorm = equation.Epsilon / level.Shot.Spacing * equation.Epsilon;
        _norm = Overlap.Square(equation, mesh, _end, Accuracy.IntegralPart * roughNorm, out double logRoot);
        double outside = launch.Norm == 0 ? 0 : Math.Exp(Math.Log(launch.Norm.Magnitude) + (2 * (LogStart + logRoot)));
        double logs = 2 + Math.Abs(LogStart) + Math.Abs(logRoot);
        _norm += new Tally(outside, outside, 4 * Lanes.Roundoff * logs * outside);
        Outskirt? before = end is null ? null : EndOutskirt.Before(end, level.Energy, launch, mesh);
        _solution = trajectory.Keep(_estimate, before);
    }

    /// <summary>The logarithm of the factor by which the initial values have been scaled.</summary>
    public double LogStart { get; private set; }

    /// <summary>Scales two halves so that they meet, and have that norm together.</summary>
    /// <exception cref="WkbException">The norm is not finite.</exception>
    public static JoinedSolution Join(
        Equation equation, HalfState first, HalfState second, Meeting meeting, double norm)
    {
        double logRoot = equation.HasStiffness ? 0.5 * equation.Stiffness(meeting.X, meeting.Piece).Log : 0;
        double whole = Math.Round(logRoot);
        double factor = Math.Exp(whole - logRoot) / Math.Sqrt((first._norm.Value + second._norm.Value) / norm);
        if (!double.IsFinite(factor))
        {
            throw new WkbException(
                WkbFailure.BeyondDoubles,
                $"The state near x = {meeting.X:G10} cannot be normalised: "
                + $"it is narrower than the spacing of doubles there. Shift x so that the well lies nearer to 0.",
                meeting.X);
        }

        double agreement = (meeting.Wavenumber * first._end.Value * second._end.Value)
            + (first._end.Slope * second._end.Slope / meeting.Wavenumber);
        first.Multiply(factor, -whole);
        second.Multiply(agreement < 0 ? -factor : factor, -whole);
        double estimate = JointError(first, second) + (4 * Lanes.Roundoff * Math.Abs(logRoot));
        return JoinedSolution.Of(equation, first._solution, second._solution, estimate);
    }

    /// <summary>Whether this half holds more of the state than another.</summary>
    public bool Outweighs(HalfState other) => _norm.Value > other._norm.Value;

    /// <summary>
    /// The relative error of two halves, once joined and normalised. Each is within its estimate of a multiple of the
    /// true state, and so are its size at the meeting point and the norm.
    /// </summary>
    private static double JointError(HalfState first, HalfState second)
    {
        Tally norm = first._norm + second._norm;
        double error = (2 * Math.Max(first._estimate, second._estimate)) + first._endError + second._endError;
        error += norm.Error / norm.Value;
        return error < 0.5 ? error / (1 - error) : error < double.MaxValue ? Math.Max(error, 1) : double.MaxValue;
    }

    private void Multiply(double factor, double logScale)
    {
        _solution.Mesh.Multiply(factor, logScale);
        LogStart += Math.Log(Math.Abs(factor)) + logScale;
    }
}

/// <summary>An eigenvalue.</summary>
/// <param name="Energy">Its value.</param>
/// <param name="Error">A bound on the absolute error.</param>
/// <param name="Shot">The last meeting, whose mesh is still in the workspace.</param>
internal readonly record struct Level(double Energy, double Error, Shot Shot);
