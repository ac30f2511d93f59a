using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>The mismatch at one energy: <paramref name="Value"/>·exp(<paramref name="Scale"/>).</summary>
/// <param name="Energy">E.</param>
/// <param name="Value">W, apart from its scale.</param>
/// <param name="Scale">A whole number.</param>
/// <param name="Noise">The relative error of W. From 1 up, it cannot be told from 0.</param>
internal readonly record struct Miss(Complex Energy, Complex Value, double Scale, double Noise)
{
    /// <summary>This W over another.</summary>
    public Complex Over(in Miss other) => Value / other.Value * Math.Exp(Scale - other.Scale);

    /// <summary>The principal logarithm of that, which does not overflow.</summary>
    public Complex LogOver(in Miss other) => Complex.Log(Value / other.Value) + (Scale - other.Scale);
}

/// <summary>
/// W(E) = p·(y·z' − y'·z), where y meets the condition at <c>from</c> and z that at <c>to</c>. Its zeros are the modes,
/// and it is analytic in the range of energies for which it was made. One thread uses it at a time.
/// </summary>
internal sealed class Mismatch
{
    private readonly ModeSteps? _steps;

    /// <summary>A point of the piece on which those end.</summary>
    private readonly double _lastPiece;
    private BreakCache _breaks;

    /// <param name="problem">The problem.</param>
    /// <param name="points">The extremes of the range.</param>
    /// <param name="depth">See <see cref="End.Fix"/>.</param>
    public Mismatch(ModeProblem problem, Complex[] points, double depth)
    {
        Complex[] energies = [.. points.Select(problem.EnergyAt)];
        (Problem, _breaks) = (problem, problem.Domain.NewBreakCache());
        First = problem.Fix(atTo: false, energies, depth);
        Last = problem.Fix(atTo: true, energies, depth);
        using var trajectory = new Trajectory(problem.EquationAt(energies[0]), problem.Options);
        trajectory.Aim(First.Reach, Last.Reach, ref _breaks);
        Phase = new(problem, trajectory.Build(energies[0], Effort.Usual));
        if (points.Length > 1 && problem.Dispersion is null)
        {
            _lastPiece = LastPiece(trajectory.Mesh);
            _steps = ModeSteps.Of(trajectory, energies);
        }
    }

    public ModeProblem Problem { get; }

    public Anchor First { get; }

    public Anchor Last { get; }

    /// <summary>How fast W can turn.</summary>
    public PhaseChange Phase { get; }

    /// <summary>
    /// Carries y all the way to z. Past a well y is swamped by a growing solution, but z is as small there, so W loses
    /// nothing by it.
    /// </summary>
    /// <param name="point">E, or ω.</param>
    /// <param name="effort">How finely to solve.</param>
    public Miss At(Complex point, Effort effort)
    {
        Complex energy = Problem.EnergyAt(point);
        bool fine = effort.IsFinest;
        Problem.Options.CancellationToken.ThrowIfCancellationRequested();
        (ModeStart start, ModeStart end) = (First.At(energy, fine), Last.At(energy, fine));
        if (!fine && end.Launch.X == _steps?.To && _steps.Carry(energy, start.Launch) is var (carried, wavenumber))
        {
            (Complex stepped, double bound) = Wronskian(carried, wavenumber, end.Launch, double.PositiveInfinity);
            StiffnessValue p = Problem.Equation.Stiffness(end.Launch.X, _lastPiece);
            return Scaled(point, stepped, bound, (start.Log + end.Log, carried.Arrival.LogScale), p);
        }

        using var trajectory = new Trajectory(Problem.EquationAt(energy), Problem.Options);
        trajectory.Aim(start.Launch.X, end.Launch.X, ref _breaks);
        Mesh mesh = trajectory.Build(energy, effort);
        Propagation outcome = start.Launch.CarryThrough(trajectory);
        double k = mesh.ErrorWavenumber(mesh.Panels[^1], atEnd: true);
        Launch z = end.Launch;
        double sharper = fine && !ExactScale.IsRounded(outcome.Arrival.LogScale)
            ? Sensitivity.Of(mesh, outcome.Arrival, z.Slope, -z.Value)
            : double.PositiveInfinity;
        (Complex wronskian, double error) = Wronskian(outcome, k, z, sharper);
        StiffnessValue stiffness = trajectory.Equation.Stiffness(z.X, LastPiece(mesh));
        return Scaled(point, wronskian, error, (start.Log + end.Log, outcome.Arrival.LogScale), stiffness);
    }

    /// <summary>W, found finely only if its relative error would else be above a bound.</summary>
    public Miss At(Complex energy, double noise)
    {
        Miss miss = At(energy, Effort.Usual);
        return Effort.Usual.Finer(miss.Noise, noise) is { } finer ? At(energy, finer) : miss;
    }

    private static double LastPiece(scoped in Mesh mesh) =>
        CompilerServices.Breaks.Inside(mesh.Panels[^1].From, mesh.To);

    /// <summary>
    /// y·z' − y'·z and its error, given the wavenumber there and another bound on what y's error adds.
    /// </summary>
    private static (Complex Value, double Error) Wronskian(
        in Propagation outcome, double k, in Launch z, double sharper)
    {
        (Complex y, Complex slope) = (outcome.Arrival.Value.ToComplex(), outcome.Arrival.Derivative.ToComplex());
        double ySize = double.Hypot(y.Magnitude, slope.Magnitude / k);
        double zSize = double.Hypot(z.Value.Magnitude, z.Slope.Magnitude / k);
        double error = Math.Min(outcome.Estimate * k * ySize * zSize, sharper);
        error += 4 * Lanes.Roundoff * ((y * z.Slope).Magnitude + (slope * z.Value).Magnitude);
        error += z.IsRough ? 0 : z.SlopeError * z.Value.Magnitude * ySize / zSize;
        return ((y * z.Slope) - (slope * z.Value), error);
    }

    /// <summary>
    /// That times p, and the factors of the ends and of the solve, which are given by their logarithms.
    /// </summary>
    private static Miss Scaled(
        Complex point,
        Complex wronskian,
        double error,
        (Complex OfEnds, double Whole) logs,
        in StiffnessValue stiffness)
    {
        Complex log = logs.OfEnds + stiffness.Log;
        double whole = Math.Round(log.Real);
        Complex value = wronskian * stiffness.Phase * Complex.Exp(log - whole);
        return Complex.IsFinite(value) && value != 0
            ? new(point, value, logs.Whole + whole, error / wronskian.Magnitude)
            : new(point, 0, 0, double.PositiveInfinity);
    }
}
