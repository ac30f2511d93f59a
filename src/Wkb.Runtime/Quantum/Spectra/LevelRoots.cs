using System.Runtime.InteropServices;
using Wkb.Arithmetic;

namespace Wkb.Quantum;

/// <summary>Two energies with one level between them, at which the Wronskian has opposite signs.</summary>
/// <param name="Place">Where the level goes in the results.</param>
/// <param name="Low">The lower one.</param>
/// <param name="High">The higher.</param>
/// <param name="Trend">Roughly the derivative of ln|W| without its zeros, which barriers make large.</param>
internal record struct LevelSigns(int Place, Wronskian Low, Wronskian High, double Trend)
{
    /// <summary>The trend is taken this many signs to each side: about one level.</summary>
    private const int Reach = 3;

    /// <summary>Those of a point of a grid and the one before it.</summary>
    public static LevelSigns Of(int place, ReadOnlySpan<Wronskian> grid, int index)
    {
        // One of two neighbours may lie next to a zero, but not both.
        int low = Math.Max(index - 1 - Reach, 0), high = Math.Min(index - 1 + Reach, grid.Length - 2);
        double rise = Math.Max(grid[high].Log, grid[high + 1].Log) - Math.Max(grid[low].Log, grid[low + 1].Log);
        double trend = Math.Abs(rise) > Reach ? rise / (grid[high].Energy - grid[low].Energy) : 0;
        return new(place, grid[index - 1], grid[index], trend);
    }
}

/// <summary>The secant method on many brackets together, which fills the lanes.</summary>
internal static class LevelRoots
{
    /// <summary>From signs a third of a level apart it takes five or six steps, unless another level is near.</summary>
    private const int MostSteps = 16;

    /// <summary>A level is confirmed by the signs this many errors to each side.</summary>
    private const double Clearance = 1.5;

    /// <summary>
    /// Finds each level and its error. One that series leave too uncertain is found again on their steps.
    /// </summary>
    public static void Refine(
        TabulatedMismatch mismatch,
        List<LevelSigns> brackets,
        Span<(double Energy, double Error)> levels,
        WkbOptions options)
    {
        Solve(mismatch, CollectionsMarshal.AsSpan(brackets), levels, options.CancellationToken);
        if (mismatch.Finer is not { } finer)
        {
            return;
        }

        double tolerance = Math.Min(options.Tolerance ?? 1, Accuracy.TabulatedLevel);
        List<LevelSigns> again = [];
        foreach (LevelSigns bracket in brackets)
        {
            if (!(levels[bracket.Place].Error <= tolerance * Math.Abs(levels[bracket.Place].Energy)))
            {
                again.Add(bracket);
            }
        }

        Solve(finer, CollectionsMarshal.AsSpan(again), levels, options.CancellationToken);
    }

    private static void Solve(
        TabulatedMismatch mismatch,
        Span<LevelSigns> brackets,
        Span<(double Energy, double Error)> levels,
        CancellationToken cancellation)
    {
        var last = new Wronskian[brackets.Length];
        var roots = new (double Energy, double Reach)[last.Length];
        var trials = new Wronskian[2 * last.Length];
        var pending = new int[last.Length];
        for (int i = 0; i < last.Length; i++)
        {
            (last[i], pending[i]) = (brackets[i].High, i);
            roots[i] = Secant(brackets[i], last[i], brackets[i].Low);
        }

        for (int step = 0, count = last.Length; step < MostSteps && count > 0; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int j = 0; j < count; j++)
            {
                trials[j] = new() { Energy = roots[pending[j]].Energy };
            }

            mismatch.Fill(trials.AsSpan(0, count));
            int left = 0;
            for (int j = 0; j < count; j++)
            {
                int i = pending[j];
                Narrow(ref brackets[i], trials[j]);
                if (trials[j].Energy != last[i].Energy)
                {
                    roots[i] = Secant(brackets[i], trials[j], last[i]);
                }

                last[i] = trials[j];
                pending[left] = i;
                left += Math.Abs(roots[i].Energy - trials[j].Energy) > roots[i].Reach ? 1 : 0;
            }

            count = left;
        }

        Confirm(mismatch, brackets, roots, trials, levels);
    }

    private static void Narrow(ref LevelSigns bracket, in Wronskian trial)
    {
        if (trial.Sign == bracket.Low.Sign)
        {
            bracket.Low = trial;
        }
        else if (trial.Sign == bracket.High.Sign)
        {
            bracket.High = trial;
        }
    }

    /// <summary>The next guess inside a bracket, and how far from it a sign is likely to be certain.</summary>
    private static (double Energy, double Reach) Secant(in LevelSigns bracket, in Wronskian newer, in Wronskian older)
    {
        double run = newer.Run(older, bracket.Trend);
        double energy = newer.Energy - (newer.Value * run);
        return energy >= bracket.Low.Energy && energy <= bracket.High.Energy
            ? (energy, (Clearance * newer.Error * Math.Abs(run)) + (2 * Lanes.Roundoff * Math.Abs(energy)))
            : (0.5 * (bracket.Low.Energy + bracket.High.Energy), 0);
    }

    /// <summary>
    /// Tries to narrow each bracket to the reach of its root. Its error is what is left of the bracket.
    /// </summary>
    private static void Confirm(
        TabulatedMismatch mismatch,
        Span<LevelSigns> brackets,
        (double Energy, double Reach)[] roots,
        Wronskian[] sides,
        Span<(double Energy, double Error)> levels)
    {
        for (int i = 0; i < roots.Length; i++)
        {
            sides[2 * i] = new() { Energy = Math.Max(roots[i].Energy - roots[i].Reach, brackets[i].Low.Energy) };
            sides[(2 * i) + 1] = new() { Energy = Math.Min(roots[i].Energy + roots[i].Reach, brackets[i].High.Energy) };
        }

        mismatch.Fill(sides);
        for (int i = 0; i < roots.Length; i++)
        {
            Narrow(ref brackets[i], sides[2 * i]);
            Narrow(ref brackets[i], sides[(2 * i) + 1]);
            double energy = roots[i].Energy;
            double error =
                Math.Max(Math.Abs(energy - brackets[i].Low.Energy), Math.Abs(brackets[i].High.Energy - energy));
            levels[brackets[i].Place] = (energy, error);
        }
    }
}
