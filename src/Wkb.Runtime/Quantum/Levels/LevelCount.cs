using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>How many levels lie below an energy: the multiples of π in Prüfer's phase there.</summary>
internal static class LevelCount
{
    /// <summary>
    /// A level within this many times the noise of the energy is taken to be at it, and so not below.
    /// </summary>
    private const double OnLevel = 2;

    /// <summary>No level is expected this many times deeper than the first guess. Tuned.</summary>
    private const double Deep = 1e6;

    /// <summary>A depth below this share of the threshold keeps at most three digits in double.</summary>
    private const double Lost = 1e-13;

    /// <summary>The least depth at which a level is looked for, relative to the energies of the ends' scale.</summary>
    private const double Shallowest = 1e-60;

    /// <summary>A level that errors move by less than this share of its depth is bound for certain.</summary>
    private const double Sure = 0.1;

    /// <summary>See <see cref="WkbSpectrum.CountBelow"/>.</summary>
    public static long Below(Shooter shooter, double energy)
    {
        LevelProblem problem = shooter.Problem;
        if (energy >= problem.Threshold && problem.Doubt() is { } doubt)
        {
            throw doubt;
        }

        if (IsNearThreshold(problem, energy) && problem.Ceiling() is (double ceiling, true) && energy > ceiling)
        {
            throw WkbException.AtEnergy(
                WkbFailure.BeyondDoubles,
                $"The levels end, but the last of them lie closer to the threshold {problem.Threshold:G10} than "
                + $"doubles resolve. Count them below a lower energy, or shift V so that the threshold is 0.",
                energy);
        }

        return Resolved(shooter, energy);
    }

    private static bool IsNearThreshold(LevelProblem problem, double energy) =>
        double.IsFinite(problem.Threshold)
        && energy >= problem.Threshold - (1e-6 * problem.Guess.Unit) - (1e-6 * Math.Abs(problem.Threshold));

    /// <summary>The same, of the levels that doubles tell from the threshold.</summary>
    private static long Resolved(Shooter shooter, double energy, long enough = long.MaxValue)
    {
        LevelProblem problem = shooter.Problem;
        if (!IsNearThreshold(problem, energy))
        {
            return At(shooter, energy);
        }

        if (problem.Ceiling() is not var (ceiling, _))
        {
            return energy >= problem.Threshold ? long.MaxValue : At(shooter, energy);
        }

        long count = At(shooter, Math.Min(energy, ceiling));
        return energy > ceiling && count < enough ? WithShallow(shooter, count, ceiling, energy) : count;
    }

    /// <summary>
    /// Adds the levels above the ceiling that rounding cannot have bound. The ceiling goes by the length scale of the
    /// ends, and a well may be far wider than that.
    /// </summary>
    private static long WithShallow(Shooter shooter, long count, double ceiling, double energy)
    {
        LevelProblem problem = shooter.Problem;
        double threshold = problem.Threshold, deep = threshold - ceiling;
        double least = Math.Max(Shallowest * problem.Guess.Unit, Lost * Math.Abs(threshold));
        double shallow = Math.Max(threshold - energy, Math.Max(least, problem.LeastDepth()));
        if (shallow >= deep || Try(shallow) is not { } last || Nodes(last) <= count)
        {
            return count;
        }

        // Only the last of them can be in doubt. Its depth is found to within a factor of 2.
        long all = (long)Nodes(last);
        while (deep > 2 * shallow)
        {
            double middle = Math.Sqrt(deep) * Math.Sqrt(shallow);
            if (Try(middle) is not { } shot)
            {
                return count;
            }

            (deep, shallow, last) = Nodes(shot) < all ? (middle, shallow, last) : (deep, middle, shot);
        }

        return last.Noise < Sure * shallow ? all : all - 1;

        Shot? Try(double depth) =>
            shooter.TryShoot(threshold - depth, out _) is { } shot && double.IsFinite(Nodes(shot)) ? shot : null;
    }

    private static double Nodes(Shot shot) => shot.Turns + Math.Floor(shot.Angle / Math.PI);

    /// <summary>The count at an energy that is clear of the threshold.</summary>
    private static long At(Shooter shooter, double energy)
    {
        LevelProblem problem = shooter.Problem;
        if (double.IsInfinity(energy))
        {
            return energy > 0 ? long.MaxValue : 0;
        }

        // Far below the wells the solutions would leave the range of doubles.
        double lowest = problem.Guess.Of(0), deep = lowest - (Deep * Math.Max(Math.Abs(lowest), problem.Guess.Unit));
        if (energy < deep && Shoot(shooter, deep).Excess(0) < 0)
        {
            return 0;
        }

        // Within a few roundoffs of a threshold, double sees only the rounding of the tail.
        bool isLost =
            double.IsFinite(problem.Threshold) && problem.Threshold - energy < Lost * Math.Abs(problem.Threshold);
        shooter.Restart(isLost ? Effort.Finest : Effort.Usual);
        Shot shot = Counting(shooter, energy);
        shooter.Restart(Effort.Usual);
        double count = Nodes(shot);
        return count < 1L << 52 ? (long)count : throw WkbException.AtEnergy(
            WkbFailure.BeyondDoubles,
            $"About {count:G3} levels lie below the energy {energy:G10}, more than doubles can count. "
            + $"Ask for a lower one.",
            energy);
    }

    /// <summary>Whether there is a level of that index.</summary>
    public static bool Has(Shooter shooter, int index) => double.IsInfinity(shooter.Problem.Threshold)
        || index < Resolved(shooter, shooter.Problem.Threshold, enough: index + 1L);

    /// <exception cref="ArgumentOutOfRangeException">There is no level of that index.</exception>
    public static void Require(Shooter shooter, int index)
    {
        long count = Resolved(shooter, shooter.Problem.Threshold, enough: index + 1L);
        if (index >= count)
        {
            string levels = count == 1 ? "is 1 level" : InvariantText.Of($"are {count} levels");
            throw new ArgumentOutOfRangeException(
                nameof(index),
                index,
                InvariantText.Of(
                    $"There {levels} below the threshold {shooter.Problem.Threshold}, so none has the index {index}. "
                    + $"Indices count from 0."));
        }
    }

    /// <summary>A shot whose nodes are those of the levels below the energy.</summary>
    private static Shot Counting(Shooter shooter, double energy)
    {
        Shot shot = Shoot(shooter, energy);
        double noise = OnLevel * (shot.Noise + (2 * Arithmetic.Lanes.Roundoff * Math.Abs(energy)));
        bool isOnLevel = Math.Abs(Math.IEEERemainder(shot.Angle, Math.PI)) * shot.Spacing <= noise;
        double room = shooter.Problem.Threshold - energy;
        double usual = Accuracy.Default * Math.Max(Math.Abs(energy), shooter.Problem.Guess.Unit);
        if (shooter.Effort.Finer(shot.Noise, isOnLevel ? Math.Min(room, usual) : room) is { } finer)
        {
            // The formula's rounding leaves the count in doubt.
            shooter.Restart(finer);
            return Counting(shooter, energy);
        }

        return isOnLevel && noise < room ? Shoot(shooter, energy - noise) : shot;
    }

    private static Shot Shoot(Shooter shooter, double energy) =>
        shooter.Shoot(energy) is { } shot && double.IsFinite(shot.Turns + shot.Angle)
            ? shot
            : throw shooter.Problem.Doubt() ?? WkbException.AtEnergy(
                WkbFailure.BeyondDoubles,
                $"At the energy {energy:G10} the solution does not die away within the range of doubles, so its nodes "
                + $"cannot be counted.",
                energy);
}
