using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// Finds a level by its index. It is accepted only when the node counts on both sides of it show it there.
/// </summary>
internal static class LevelSearch
{
    /// <summary>
    /// More radians than this from a level, the noise says little about it, and may end the search only at that share.
    /// </summary>
    private const double NearLevel = 0.01, MostResolution = 1e-12;

    /// <summary>A mesh that fails this many scales out has failed at a turning point, not at a feature.</summary>
    private const double Remote = 1e12;

    /// <summary>Enough to expand across, and then bisect, the whole range of doubles.</summary>
    private const int MostShots = 10_000;

    /// <exception cref="ArgumentOutOfRangeException">The index is negative.</exception>
    public static void CheckIndex(int index, [CallerArgumentExpression(nameof(index))] string name = "")
    {
        if (index < 0)
        {
            throw new ArgumentOutOfRangeException(name, index, $"{name} must not be negative. The ground state is 0.");
        }
    }

    /// <summary>The level within the tolerance. Its last mesh stays in the shooter.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such level.</exception>
    /// <exception cref="WkbException">The tolerance is out of reach.</exception>
    public static Level Find(Shooter shooter, int index, double guess)
    {
        double? tolerance = shooter.Problem.Options.Tolerance;
        shooter.Restart(Effort.Usual);
        Level level = Converge(shooter, index, guess);
        double wanted = Accuracy.OfEnergy(shooter.Problem.Options) * Scale(level, index);
        if (shooter.Effort.Finer(level.Error, wanted) is { } finer)
        {
            shooter.Restart(finer);
            level = Converge(shooter, index, level.Energy);
        }

        return !(level.Error > tolerance * Scale(level, index)) ? level : throw WkbException.AtEnergy(
            WkbFailure.ToleranceOutOfReach,
            $"The tolerance {tolerance} is out of reach: at the energy {level.Energy:G10} rounding alone may reach "
            + $"{level.Error / Scale(level, index):G2}. Loosen the tolerance.",
            level.Energy);
    }

    /// <summary>The level, as well as the shooter's precision gives it.</summary>
    public static Level Converge(Shooter shooter, int index, double energy)
    {
        LevelProblem problem = shooter.Problem;
        var bracket = new LevelBracket(problem.Threshold, problem.Guess.Unit);
        bool counted = double.IsInfinity(problem.Threshold);
        double last = energy;
        WkbException? tooHigh = null;
        for (int shots = 0; shots < MostShots && double.IsFinite(energy); shots++)
        {
            last = energy;
            double scale = Math.Max(Math.Abs(energy), problem.Guess.Unit);
            if (shooter.TryShoot(energy, out WkbException? failure) is not { } shot)
            {
                // Under a wall as slow as a logarithm, a guess that is a little high turns far beyond doubles.
                bool isFar = failure is { Kind: WkbFailure.BeyondDoubles } && counted && !problem.Domain.IsFinite
                    && Math.Abs(failure.X - problem.Domain.Origin) > Remote * problem.Domain.Scale;
                WkbException.ThrowIfAny(isFar ? null : failure);
                tooHigh = failure ?? tooHigh;
                bracket.Add(energy, 1, double.PositiveInfinity, double.PositiveInfinity);
                energy = bracket.IsTight ? double.NaN : bracket.Next(energy, 1, scale, Math.PI);
                continue;
            }

            // The formula's rounding may have moved the level into the continuum.
            double harmless = Math.Max(Accuracy.Default * scale, problem.Threshold - energy);
            if (double.IsFinite(shot.Noise) && shooter.Effort.Finer(shot.Noise, harmless) is { } finer)
            {
                shooter.Restart(finer);
                return Converge(shooter, index, energy);
            }

            // Far from a level the joined solution may lie where the weight is zero, and then tells only the count.
            shot = shot.Spacing < double.PositiveInfinity
                ? shot
                : shot with { Spacing = scale, Noise = double.PositiveInfinity };
            double excess = shot.Excess(index), noise = shot.Noise + (2 * Lanes.Roundoff * Math.Abs(energy));
            if (!(double.IsFinite(excess) && shot.Spacing > 0))
            {
                break;
            }

            bracket.Add(
                energy, excess, noise, Math.Abs(excess) < NearLevel ? noise : Math.Min(noise, MostResolution * scale));
            if (bracket.IsTight)
            {
                (energy, double error) = bracket.Enclose(energy - (excess * shot.Spacing));
                return double.IsFinite(error)
                    ? new(energy, error, shot)
                    : throw tooHigh ?? OutOfRange(problem, index, energy);
            }

            energy = bracket.Next(energy, excess, shot.Spacing, Math.PI * (index + 1.0));
            if (!counted && (bracket.NearsThreshold || energy >= Math.BitDecrement(problem.Threshold)))
            {
                counted = true;
                LevelCount.Require(shooter, index);
            }
        }

        throw tooHigh ?? OutOfRange(problem, index, last);
    }

    /// <summary>
    /// What a tolerance is relative to: |E|, or for a level near zero the kinetic energy, which is about Θ·(dE/dΘ)/2.
    /// </summary>
    private static double Scale(in Level level, int index) =>
        Math.Max(Math.Abs(level.Energy), 0.5 * Math.PI * (index + 1.0) * level.Shot.Spacing);

    private static WkbException OutOfRange(LevelProblem problem, int index, double energy)
    {
        if (problem.Doubt() is { } doubt)
        {
            return doubt;
        }

        (double threshold, double unit) = (problem.Threshold, problem.Guess.Unit);
        if (threshold - energy < Math.Max(1e-12 * Math.Abs(threshold), 1e-100 * unit))
        {
            return WkbException.AtEnergy(
                WkbFailure.BeyondDoubles,
                $"Level {index} lies closer to the threshold {threshold:G10} than doubles resolve.",
                energy);
        }

        return energy < -1e30 * unit && problem.Equation.HasFactor
            ? WkbException.AtEnergy(
                WkbFailure.NoSolution,
                $"There is no lowest level: however low the energy, the solution keeps a node where the weight is "
                + $"zero. The search gave up at {energy:G10}.",
                energy)
            : WkbException.AtEnergy(
                WkbFailure.BeyondDoubles,
                $"The search for level {index} left the range of doubles, at the energy {energy:G10}. "
                + $"Choose units in which ε and the interval are nearer to 1.",
                energy);
    }
}
