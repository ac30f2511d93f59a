using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The parts of G = u(x)·v(y)/ε²W. Here u meets the condition at <c>from</c>, v that at <c>to</c>, x is the point
/// nearer to <c>from</c>, and W is their Wronskian. Each is carried the way in which it grows, unless E is a level.
/// </summary>
internal sealed class GreenParts
{
    /// <summary>
    /// Both solutions are raised by this many e-folds. One that dies is followed until it is far below 1, and deep in
    /// a wall G(x, x) is still the product of one that has died and one that has grown as much.
    /// </summary>
    private const double Headroom = 1e8;

    /// <summary>With a larger relative error of W, the energy is not told from a level.</summary>
    private const double Useless = 1e-3;

    /// <summary>Nor is it within this share of itself, which is what a level that was computed may be off.</summary>
    private const double Nearest = 1e-14;

    /// <exception cref="WkbException">The energy is a level, or the tolerance is out of reach.</exception>
    public GreenParts(ModeProblem problem, Complex energy)
    {
        var mismatch = new Mismatch(problem, [energy], End.RoundingDepth);
        Miss miss = mismatch.At(energy, Effort.Finest);
        bool isRounded = ExactScale.IsRounded(miss.Scale);
        if (!(miss.Noise <= Useless) || (!isRounded && IsLevel(mismatch, miss)))
        {
            throw Failure(mismatch, energy);
        }

        ModeStart start = mismatch.First.At(energy, true);
        ModeStart end = mismatch.Last.At(energy, true);
        First = Solve(problem, problem.First, problem.Last, energy, start.Launch, Outermost(mismatch.Last, end));
        Last = Solve(problem, problem.Last, problem.First, energy, end.Launch, Outermost(mismatch.First, start));
        if (isRounded)
        {
            (miss, start, end) = (Recount(problem.Equation, miss), start with { Log = 0 }, end with { Log = 0 });
        }

        First.Mesh.Multiply(1, Headroom);
        Last.Mesh.Multiply(1, Headroom);
        double epsilon = problem.Equation.Epsilon;
        Complex log = start.Log + end.Log - (2 * Math.Log(epsilon));
        double whole = Math.Round(log.Real);
        Scale = (problem.Domain.Direction * Complex.Exp(log - whole) / miss.Value, whole - miss.Scale - (2 * Headroom));

        double logs = 2 + start.Log.Magnitude + end.Log.Magnitude + Math.Abs(Math.Log(epsilon));
        double error = First.ErrorEstimate + Last.ErrorEstimate + miss.Noise + (4 * Lanes.Roundoff * logs);
        error += Outwards(problem, mismatch.First, energy, start.Launch);
        error += Outwards(problem, mismatch.Last, energy, end.Launch);
        Estimate = error < 0.5 ? error / (1 - error) : double.MaxValue;
        if (Estimate > problem.Options.Tolerance)
        {
            throw WkbException.AtEnergy(
                WkbFailure.ToleranceOutOfReach,
                $"The tolerance {problem.Options.Tolerance} is out of reach at the energy "
                + $"{InvariantText.Energy(energy)}: rounding, which a level nearby amplifies, may reach {Estimate:G2}. "
                + $"Loosen the tolerance.",
                energy.Real);
        }

        double Outermost(Anchor anchor, in ModeStart own) => own.Launch.Series is null ? anchor.Reach : own.Launch.X;
    }

    /// <summary>u.</summary>
    public WkbSolution First { get; }

    /// <summary>v.</summary>
    public WkbSolution Last { get; }

    /// <summary>What their product is multiplied by: a factor, and the exponential of a whole number.</summary>
    public (Complex Factor, double Log) Scale { get; }

    public double Estimate { get; }

    /// <summary>
    /// Counts the e-folds of u and v from where they change most slowly, which is outside the walls, and takes W there.
    /// </summary>
    private Miss Recount(Equation equation, Miss miss)
    {
        Mesh mesh = First.Mesh;
        (int first, int last, double x, double k) = (0, 0, double.NaN, double.PositiveInfinity);
        for (int i = 0; i < mesh.Panels.Length; i++)
        {
            ref Panel panel = ref mesh.Panels[i];
            double middle = Breaks.Inside(panel.From, panel.To), rate = mesh.LargestWavenumber(panel);
            if (panel.HasInside && rate < k && Last.Mesh.Locate(middle) is var other and >= 0)
            {
                (first, last, x, k) = (i, other, middle, rate);
            }
        }

        ExactScale.CountFrom(mesh, first);
        ExactScale.CountFrom(Last.Mesh, last);
        (State u, State v) = (Evaluator.Scaled(mesh, x), Evaluator.Scaled(Last.Mesh, x));
        if (ExactScale.IsRounded(u.LogScale) || ExactScale.IsRounded(v.LogScale))
        {
            throw WkbException.AtEnergy(
                WkbFailure.BeyondDoubles,
                $"At the energy {InvariantText.Energy(miss.Energy)} the whole interval is a wall of more e-folds than "
                + $"doubles count, so the factors of G are out of range. Shorten the interval.",
                miss.Energy.Real);
        }

        k = mesh.WavenumberAt(x);
        Complex wronskian = ((u.Value * v.Derivative) - (u.Derivative * v.Value)).ToComplex();
        double noise = 2 * (First.ErrorEstimate + Last.ErrorEstimate) * k * u.Size(k) * v.Size(k) / wronskian.Magnitude;
        StiffnessValue p = equation.Stiffness(x, x);
        double whole = Math.Round(p.Log);
        wronskian *= p.Phase * Math.Exp(p.Log - whole);
        return new(miss.Energy, wronskian, u.LogScale + v.LogScale + whole, miss.Noise + noise);
    }

    /// <summary>Tells a pole, beside which W soon rises above its rounding, from a W that is lost altogether.</summary>
    private static WkbException Failure(Mismatch mismatch, Complex energy)
    {
        const double Aside = 0.1;
        double longest = Math.Min(Math.Max(energy.Magnitude, 1), 0.5 * mismatch.Problem.CutDistance(energy));
        bool isLost = energy.Imaginary < 0
            && !(mismatch.At(energy + mismatch.Phase.Step(energy, Aside, longest), Effort.Finest).Noise <= Useless);
        return isLost
            ? WkbException.AtEnergy(
                WkbFailure.BeyondDoubles,
                $"At the energy {InvariantText.Energy(energy)} rounding hides G: the wave that leaves is swamped by "
                + $"the one that comes. Keep the energy nearer to the real axis.",
                energy.Real)
            : WkbException.AtEnergy(
                WkbFailure.NoSolution,
                $"G has a pole at the energy {InvariantText.Energy(energy)}, as far as rounding can tell: that is a "
                + $"level or a mode. Move the energy, or give it an imaginary part.",
                energy.Real);
    }

    /// <summary>Whether W changes in size by as much as itself across the rounding of a level.</summary>
    private static bool IsLevel(Mismatch mismatch, Miss miss)
    {
        double step = Nearest * miss.Energy.Magnitude;
        if (step == 0 || mismatch.Phase.Between(miss.Energy, miss.Energy + step) > 1
            || mismatch.Problem.Continua.Any(continuum => (miss.Energy - continuum.Threshold).Magnitude < 100 * step))
        {
            return false;
        }

        // Upwards no cut is crossed that the energy is the limit on.
        Miss beside = mismatch.At(miss.Energy + new Complex(0, step), Effort.Finest);
        return beside.Over(miss).Magnitude > Math.Sqrt(2) && (beside.Over(miss) - 1).Magnitude > 1;
    }

    /// <summary>The solution from one end, which goes on to the other when it is asked to.</summary>
    private static WkbSolution Solve(
        ModeProblem problem, End end, End other, Complex energy, in Launch launch, double to)
    {
        using var trajectory = new Trajectory(problem.Equation, launch.X, to, problem.Options);
        WkbException.ThrowIfAny(trajectory.TryBuildNarrowest(energy, Effort.Finest));
        Propagation outcome = launch.CarryThrough(trajectory);
        return trajectory.Keep(
            outcome.Estimate + (launch.Series?.Error ?? 0),
            end.Beyond(energy, launch, trajectory.Mesh),
            to == other.X ? null : new WaveOutskirt(problem.Equation, energy, other.X, to));
    }

    /// <summary>The error of a wave that came along a ray, on its way out through what reflects it.</summary>
    private static double Outwards(ModeProblem problem, Anchor anchor, Complex energy, in Launch launch)
    {
        if (launch.Series is not null || launch.X == anchor.Reach)
        {
            return 0;
        }

        using var trajectory = new Trajectory(problem.Equation, launch.X, anchor.Reach, problem.Options);
        trajectory.Build(energy, Effort.Finest);
        return launch.CarryThrough(trajectory).Estimate;
    }
}
