using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// Consecutive levels: from tables where those pay and are good enough, and else each from those before it.
/// </summary>
internal static class LevelList
{
    /// <summary>Levels are sought this many at a time, which bounds the memory and the time between reports.</summary>
    private const int BlockSize = 512;

    /// <summary>
    /// A table's error is in proportion to its highest energy. So one serves no more than this many levels for each
    /// that lies below them, except that the first may serve a few.
    /// </summary>
    private const int TableGrowth = 3, FirstTable = 16;

    /// <summary>No table pays for fewer levels than this. Measured.</summary>
    private const int FewestLevels = 2;

    /// <summary>Tables seldom meet a smaller tolerance, so none are built for it.</summary>
    private const double TightestTolerance = 1e-13;

    /// <summary>The highest difference that a prediction uses. Each doubles the rounding of the levels.</summary>
    private const int MostDifferences = 10;

    /// <summary>See <see cref="WkbSpectrum.Energies"/>.</summary>
    public static double Fill(LevelProblem problem, int first, Span<double> results)
    {
        using var shooter = new Shooter(problem);
        (double Energy, double Error)[] block = Tabulate(shooter, first, Math.Min(BlockSize, results.Length));

        // A level that a table has found exists, which spares a count at the threshold.
        if (double.IsFinite(problem.Threshold) && results.Length > 0
            && !(results.Length == block.Length && double.IsFinite(block[^1].Error)))
        {
            LevelCount.Require(shooter, first + results.Length - 1);
        }

        double tolerance = Math.Min(problem.Options.Tolerance ?? 1, Accuracy.TabulatedLevel);
        double worst = 0;
        for (int i = 0; i < results.Length; i++)
        {
            if (i > 0 && i % BlockSize == 0)
            {
                block = Tabulate(shooter, first + i, Math.Min(BlockSize, results.Length - i));
            }

            (double energy, double error) = block[i % BlockSize];
            if (!(error <= tolerance * Scale(block, i % BlockSize, first + i)))
            {
                double? guess = double.IsNaN(energy) ? Predict(results[..i]) : energy;
                Level level = LevelSearch.Find(
                    shooter, first + i, guess < problem.Threshold ? guess.Value : problem.Guess.Of(first + i));
                (energy, error) = (level.Energy, level.Error);
            }

            (results[i], worst) = (energy, Math.Max(worst, error));
            problem.Options.Progress?.Report((i + 1.0) / results.Length);
        }

        // Levels that rounding cannot part may come in either order. Sorting moves none out of the largest estimate.
        results.Sort();
        return worst;
    }

    /// <summary>The levels that tables give, with NaN for the others.</summary>
    private static (double Energy, double Error)[] Tabulate(Shooter shooter, int first, int count)
    {
        var levels = new (double Energy, double Error)[count];
        Array.Fill(levels, (double.NaN, double.NaN));
        if (count < FewestLevels || shooter.Problem.Options.Tolerance < TightestTolerance)
        {
            return levels;
        }

        shooter.Restart(Effort.Usual);
        int rough = new SmoothLevels(shooter, first, levels).Run();
        for (int start = 0, size; start < rough; start += size)
        {
            size = (int)Math.Clamp(TableGrowth * ((long)first + start), FirstTable, BlockSize);
            size = rough - start < size + (FirstTable / 2) ? rough - start : size;
            new TabulatedLevels(shooter, first + start, levels.AsMemory(start, size)).Run();
        }

        return levels;
    }

    /// <summary>
    /// As for a single level: |E|, or the kinetic energy, which is about half the index times the spacing.
    /// </summary>
    private static double Scale((double Energy, double Error)[] block, int place, int index)
    {
        double below = place > 0 ? block[place].Energy - block[place - 1].Energy : double.NaN;
        double above = place + 1 < block.Length ? block[place + 1].Energy - block[place].Energy : double.NaN;
        return double.MaxNumber(Math.Abs(block[place].Energy), 0.5 * (index + 1.0) * double.MinNumber(below, above));
    }

    /// <summary>Newton's backward differences, up to the smallest. It is null if there are too few levels.</summary>
    private static double? Predict(ReadOnlySpan<double> levels)
    {
        const int Fewest = 3;
        Span<double> differences = stackalloc double[Math.Min(levels.Length, MostDifferences + 1)];
        levels[^differences.Length..].CopyTo(differences);
        double sum = 0, smallest = double.PositiveInfinity;
        double? best = null;
        for (int order = 0; order < differences.Length; order++)
        {
            double term = differences[^(order + 1)];
            sum += term;
            if (order + 1 >= Fewest && Math.Abs(term) < smallest)
            {
                best = sum;
                smallest = Math.Abs(term);
            }

            for (int j = 0; j + order + 1 < differences.Length; j++)
            {
                differences[j] = differences[j + 1] - differences[j];
            }
        }

        return best;
    }
}
