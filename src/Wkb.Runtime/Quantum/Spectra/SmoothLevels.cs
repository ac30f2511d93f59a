using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// Finds the levels that lie so far above a smooth potential that WKB panels alone reach from wall to wall. Their
/// phase counts the nodes, and a few solves give it for any number of levels. The terms of the series shrink as the
/// energy rises, so no reflection can hide between two energies at which they converge.
/// </summary>
/// <param name="shooter">The solver.</param>
/// <param name="first">The index of the first level.</param>
/// <param name="levels">Receives each energy that is found, and its error. Others stay as they are.</param>
internal sealed class SmoothLevels(Shooter shooter, int first, Memory<(double Energy, double Error)> levels)
{
    /// <summary>Fewer levels than this cost no more by themselves. Measured.</summary>
    private const int Fewest = 16;

    /// <summary>The search for the lowest such level ends within this many. Tuned.</summary>
    private const int Resolution = 4;

    /// <summary>The range reaches this many levels beyond those wanted, since its ends are only predicted.</summary>
    private const double Margin = 0.5;

    /// <summary>
    /// The solver may take Taylor steps at some energies above the lowest. So often the range is then shortened.
    /// </summary>
    private const int MostAttempts = 4;

    private readonly record struct Sample(double Energy, WavePhase Phase);

    /// <summary>Finds what it can, and returns how many of the first levels are left to other methods.</summary>
    public int Run()
    {
        int count = levels.Length;
        if (count < Fewest || !shooter.Problem.IsSmoothBetweenWalls || At(count - 1) is not { } high)
        {
            return count;
        }

        (int place, Sample low) = Lowest(high);
        for (int attempt = 0; attempt < MostAttempts && count - place >= Fewest; attempt++)
        {
            if (Fit(low, high, place) is { } series)
            {
                Invert(series, place);
                return place;
            }

            place += Math.Max(Resolution, (int)Math.Min(((long)first + place) / 4, count));
        }

        return count;
    }

    private Sample? At(int place) => At(shooter.Problem.Guess.Of(first + place));

    private Sample? At(double energy) => shooter.Phase(energy) is { } phase ? new(energy, phase) : null;

    private double Target(double place) => Math.PI * (first + place + 1);

    /// <summary>By bisection, the first level of which the one before has such a phase too.</summary>
    private (int Place, Sample Sample) Lowest(Sample high)
    {
        if (first >= Fewest && At(0) is { } lowest)
        {
            return (0, lowest);
        }

        (int bad, int good) = (0, levels.Length - 1);
        while (good - bad > Resolution)
        {
            // Most levels of a long list are smooth, and the others cost more to try.
            int middle = bad + Math.Min((good - bad) / 2, Fewest + bad);
            Sample? sample = At(middle);
            if (sample is null)
            {
                bad = middle;
            }
            else
            {
                good = middle;
                high = sample.Value;
            }
        }

        return (good + 1, high);
    }

    /// <summary>
    /// The series from a place to the last level. Their energies are predicted from a Θ² that is linear in E.
    /// </summary>
    private PhaseSeries? Fit(Sample low, Sample high, int place)
    {
        (double lower, double upper) = (low.Phase.Value, high.Phase.Value);
        double perSquare = (high.Energy - low.Energy) / ((upper - lower) * (upper + lower));
        double floor = low.Energy - (perSquare * lower * lower);
        double Predicted(double phase) => floor + (perSquare * phase * phase);
        (double from, double to) = (Predicted(Target(place - Margin)), Predicted(Target(levels.Length - 1 + Margin)));
        if (!(from > floor && to > from && double.IsFinite(to)))
        {
            return null;
        }

        var series = new PhaseSeries(floor, from, to);
        Span<WavePhase> phases = stackalloc WavePhase[EnergyNodes.Most];
        foreach (EnergyNodes grid in (ReadOnlySpan<EnergyNodes>)[EnergyNodes.For(0), EnergyNodes.For(EnergyNodes.Most)])
        {
            for (int j = grid.Count - 1; j >= 0; j--)
            {
                if (At(series.Energy(grid[j])) is not { } sample)
                {
                    return null;
                }

                phases[j] = sample.Phase;
            }

            if (series.TryFit(grid, phases))
            {
                return series;
            }
        }

        return null;
    }

    private void Invert(PhaseSeries series, int place)
    {
        Span<(double Energy, double Error)> found = levels.Span;
        double product = 0;
        for (int i = place; i < found.Length; i++)
        {
            found[i] = series.Invert(Target(i), ref product) ?? found[i];
        }
    }
}
