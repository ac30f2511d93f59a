namespace Wkb.Quantum;

/// <summary>Consecutive levels, each predicted from those before it.</summary>
internal static class LevelList
{
    /// <summary>See <see cref="WkbSpectrum.Energies"/>.</summary>
    public static double Fill(LevelProblem problem, int first, Span<double> results)
    {
        using var shooter = new Shooter(problem);
        if (double.IsFinite(problem.Threshold) && results.Length > 0)
        {
            LevelCount.Require(shooter, first + results.Length - 1);
        }

        double worst = 0;
        for (int i = 0; i < results.Length; i++)
        {
            double guess = i < 3 ? double.NaN : (3 * (results[i - 1] - results[i - 2])) + results[i - 3];
            Level level = LevelSearch.Find(shooter, first + i, guess < problem.Threshold ? guess : problem.Guess.Of(first + i));
            (results[i], worst) = (level.Energy, Math.Max(worst, level.Error));
            problem.Options.Progress?.Report((i + 1.0) / results.Length);
        }

        // Levels that rounding cannot part may come in either order. Sorting moves none out of the largest estimate.
        results.Sort();
        return worst;
    }
}
