using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// Makes the state of a mode: two solutions, each from an end to where their product is largest, with ∫wψ² = 1.
/// </summary>
internal static class ModeState
{
    public static JoinedSolution Of(ModeRoot root)
    {
        (Mismatch mismatch, ModeProblem problem, Complex energy) = (root.Mismatch, root.Mismatch.Problem, root.Energy);
        ModeProblem linear = problem.At(energy);
        (ModeStart start, ModeStart end) = (mismatch.First.At(energy, true), mismatch.Last.At(energy, true));
        (double x, double k, _) = Meet(problem, energy, start.Launch, end.Launch);
        Half first = Half.Solve(linear, linear.First, energy, start, x);
        Half second = Half.Solve(linear, linear.Last, energy, end, x);

        // By Green's identity ∫w·y·z = ε²·dW/dE, which also gives the integral a meaning where a wave grows without
        // end.
        Complex ratio = second.Arrival.Over(first.Arrival, k);
        double epsilon = problem.Equation.Epsilon;
        Complex square = ratio / (problem.Domain.Direction * epsilon * epsilon * root.Slope.Value);
        Complex log = (0.5 * (Complex.Log(square) + (second.Log - first.Log) - root.Slope.Scale)) + start.Log;
        Complex sign = Math.Cos(log.Imaginary) < 0 ? new Complex(0, Math.PI) : 0;
        first.Multiply(log + sign);
        second.Multiply(log + sign + first.Arrival.LogScale - second.Arrival.LogScale - Complex.Log(ratio));

        // The error of the energy changes each half, and most where another mode is near.
        Complex moved = energy + root.Error;
        double change =
            Half.Solve(problem, null, moved, mismatch.First.At(moved, true), x).Difference(first, k)
            + Half.Solve(problem, null, moved, mismatch.Last.At(moved, true), x).Difference(second, k);
        change += Outwards(problem, mismatch.First, energy, moved) + Outwards(problem, mismatch.Last, energy, moved);
        double logs = first.Log.Magnitude + second.Log.Magnitude + Math.Abs(root.Slope.Scale);
        double estimate = (2 * (first.Estimate + second.Estimate + change)) + root.Slope.Noise
            + (8 * Lanes.Roundoff * logs);
        estimate = double.MinNumber(estimate, double.MaxValue);
        return JoinedSolution.Of(linear.Equation, first.Solution, second.Solution, estimate);
    }

    private static Meeting Meet(ModeProblem problem, Complex energy, in Launch start, in Launch end)
    {
        Mesh forward = Half.Solve(problem, null, energy, new(start), end.X).Solution.Mesh;
        Mesh backward = Half.Solve(problem, null, energy, new(end), start.X).Solution.Mesh;
        double middle = 0.5 * (start.X + end.X);
        return Meeting.Of(problem.Equation, forward, backward) ?? new(middle, 1, middle);
    }

    /// <summary>
    /// The error of a wave that came along a ray, and so has yet to be carried out through what reflects it.
    /// </summary>
    private static double Outwards(ModeProblem problem, Anchor anchor, Complex energy, Complex moved)
    {
        ModeStart start = anchor.At(energy, true);
        if (start.Launch.X == anchor.Reach)
        {
            return 0;
        }

        Half half = Half.Solve(problem, null, energy, start, anchor.Reach);
        Mesh mesh = half.Solution.Mesh;
        double k = mesh.ErrorWavenumber(mesh.Panels[^1], atEnd: true);
        return half.Estimate
            + Half.Solve(problem, null, moved, anchor.At(moved, true), anchor.Reach).Difference(half, k);
    }

    /// <summary>A solution from one end.</summary>
    /// <param name="Solution">It starts with the launch as it stands.</param>
    /// <param name="Arrival">Where it ends.</param>
    /// <param name="Log">The logarithm of the factor that makes that the solution of the mismatch.</param>
    /// <param name="Estimate">Its relative error.</param>
    private readonly record struct Half(WkbSolution Solution, State Arrival, Complex Log, double Estimate)
    {
        public static Half Solve(ModeProblem problem, End? end, Complex energy, in ModeStart start, double to)
        {
            using var trajectory = new Trajectory(problem.EquationAt(energy), start.Launch.X, to, problem.Options);
            Mesh mesh = trajectory.Build(energy, Effort.Finest);
            Propagation outcome = start.Launch.CarryThrough(trajectory);
            return new(
                trajectory.Keep(0, end?.Beyond(energy, start.Launch, mesh)),
                outcome.Arrival,
                start.Log + outcome.Arrival.LogScale,
                outcome.Estimate + (start.Launch.Series?.Error ?? 0));
        }

        /// <summary>The relative difference from another end state.</summary>
        public double Difference(in Half other, double k)
        {
            Complex scale = Complex.Exp(Log - other.Log);
            Complex value = (scale * Arrival.Value.ToComplex()) - other.Arrival.Value.ToComplex();
            Complex slope = (scale * Arrival.Derivative.ToComplex()) - other.Arrival.Derivative.ToComplex();
            return double.Hypot(value.Magnitude, slope.Magnitude / k) / other.Arrival.Size(k);
        }

        public void Multiply(Complex log) =>
            Solution.Mesh.Multiply(Complex.Exp(log - Math.Round(log.Real)), Math.Round(log.Real));
    }
}
