using System.CommandLine;
using Wkb.Tool.Input;
using Wkb.Tool.Problems;

namespace Wkb.Tool.Commands;

/// <summary>--states, which puts x and the states in place of the energies.</summary>
/// <param name="columns">What it prints, for the help.</param>
internal sealed class StatesOption(string columns)
{
    /// <summary>The most numbers in all columns together: 800 MB in memory.</summary>
    private const long MostCells = 100_000_000;

    /// <summary>The energies that fit a note of a few lines.</summary>
    private const int Listed = 16;

    public Option<string> Option { get; } = SharedOptions.Text(
        "--states", "N", $"Prints the states at N points, or at FIRST:LAST:COUNT: {columns}");

    /// <summary>Says which states the columns hold.</summary>
    public static void NoteEnergies(Request request, string[] energies)
    {
        if (energies.Length > 0 && !request.IsSwept)
        {
            string more = energies.Length > Listed ? ", ..." : "";
            request.Notes.Note($"the states are at {string.Join(", ", energies.Take(Listed))}{more}.");
        }
    }

    /// <summary>The points: over the interval, but towards an infinite end only as far as the states reach.</summary>
    /// <param name="request">The command line.</param>
    /// <param name="problem">The interval.</param>
    /// <param name="states">How many columns there will be.</param>
    /// <param name="extent">Finds where the states are.</param>
    public double[] Points(
        Request request, Problem<IWkbPotential> problem, int states, Func<(double Left, double Right)> extent)
    {
        double[] xs = request[Option]!.AsSpan().ContainsAny(':', ',')
            ? request.List(Option, "")
            : Spread(request.Whole(Option, 2, Grid.MaxCount)!.Value, problem, states, extent);
        if (xs.Any(x => x < problem.Left || x > problem.Right))
        {
            throw new MistakeException($"{Option.Name}: a point lies outside the interval.");
        }

        return (long)xs.Length * states <= MostCells
            ? xs
            : throw new MistakeException(FormattableString.Invariant(
                $"{Option.Name}: that is more than {MostCells:N0} numbers. Ask for fewer points or states."));
    }

    private static double[] Spread(
        int count, Problem<IWkbPotential> problem, int states, Func<(double Left, double Right)> extent)
    {
        if (problem.IsFinite)
        {
            return Grid.Of(problem.From, problem.To, count);
        }

        if (states == 0)
        {
            return [];
        }

        (double left, double right) = extent();
        left = double.IsFinite(problem.Left) ? problem.Left : left;
        right = double.IsFinite(problem.Right) ? problem.Right : right;
        if (!(right - left is > 0 and < double.PositiveInfinity))
        {
            throw new MistakeException("--states: it is not clear where the states lie. Give FIRST:LAST:COUNT.");
        }

        // Round ends give round points. The unit is a power of ten, from a hundredth to a tenth of the width.
        int digits = 1 - (int)Math.Floor(Math.Log10(right - left));
        double scale = Math.Pow(10, digits);
        left = double.IsFinite(problem.Left) ? left : Math.Floor(left * scale) / scale;
        right = double.IsFinite(problem.Right) ? right : Math.Ceiling(right * scale) / scale;
        return problem.From < problem.To ? Grid.Of(left, right, count) : Grid.Of(right, left, count);
    }
}
