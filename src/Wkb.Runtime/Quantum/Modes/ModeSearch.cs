using System.Numerics;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// Counts the modes of a rectangle by the winding of the mismatch, and divides it until each part has one.
/// </summary>
internal sealed class ModeSearch
{
    /// <summary>The most modes in one call.</summary>
    public const int MostModes = 10_000;

    /// <summary>The most radians around a rectangle. That many modes in a row need a tenth of it.</summary>
    private const double MostPhase = 20 * Math.PI * MostModes;

    /// <summary>
    /// A rectangle is not divided for the sake of its ends once its distances from a threshold are within this ratio.
    /// </summary>
    private const double EvenEnough = 4;

    /// <summary>
    /// How often over a rectangle is halved because ends that serve all of it are too coarse for a part.
    /// </summary>
    private const int MostRetries = 10;

    /// <summary>A mismatch with this relative error is well clear of its rounding.</summary>
    private const double Clear = 1e-5;

    /// <summary>
    /// Where a rectangle is divided, in the order of trying. Modes tend to lie at simple fractions, so these are none.
    /// </summary>
    private static readonly double[] s_shares = [0.4871, 0.5737, 0.3943, 0.6719, 0.2833];

    private readonly ModeProblem _problem;
    private readonly Region _whole;
    private int _count;

    private ModeSearch(ModeProblem problem, Region whole) => (_problem, _whole) = (problem, whole);

    /// <summary>See <see cref="WkbSpectrum.Modes"/>.</summary>
    public static IReadOnlyList<WkbMode> Find(ModeProblem problem, Region region)
    {
        var search = new ModeSearch(problem, region);
        List<(Tile Tile, Mismatch Mismatch)> tiles = [];
        if (search.Cover(region, tiles, MostRetries) is { } obstacle)
        {
            throw search.Obstructed(obstacle);
        }

        List<WkbMode> modes = [];
        foreach ((Tile tile, Mismatch mismatch) in tiles)
        {
            search.Isolate(tile, mismatch, modes);
        }

        Complex Place(WkbMode mode) => problem.FrequencyOrigin is null ? mode.Energy : mode.Frequency;
        return [.. modes.OrderBy(mode => Place(mode).Real).ThenBy(mode => Place(mode).Imaginary)];
    }

    private WkbException Inseparable(Tile tile, Mismatch mismatch)
    {
        // A tile with one mode is this small only because another is next to it.
        const double Tiny = 1e-6;
        Region region = tile.Region;
        string which = tile.Count > 1 ? $"{tile.Count} modes" : "Modes";
        return tile.Count > 1 || mismatch.Phase.Between(region.Low, region.High) < Tiny
            ? WkbException.AtEnergy(
                WkbFailure.BeyondDoubles,
                $"{which} within {region.Diameter:G2} of {_problem.Describe(region.Centre)} cannot be "
                + $"separated: they are nearly equal to rounding, as at an exceptional point or in wells that are far "
                + $"apart. Leave them out of the rectangle, or solve one half of a symmetric problem.",
                _problem.EnergyAt(region.Centre).Real)
            : Lost(region.Centre);
    }

    private WkbException Lost(Complex energy) => WkbException.AtEnergy(
        WkbFailure.BeyondDoubles,
        $"Near {_problem.Describe(energy)} rounding hides the modes: the solution is swamped by one "
        + $"that outgrows it, so the least change of the potential would move them far. "
        + $"Keep the rectangle nearer to the real axis and to the lowest modes.",
        _problem.EnergyAt(energy).Real);

    /// <summary>
    /// Covers a rectangle with counted tiles, each with a mismatch that suits it, or returns an obstacle.
    /// </summary>
    private Complex? Cover(Region region, List<(Tile Tile, Mismatch Mismatch)> tiles, int retries)
    {
        Complex[] nearest = [.. _problem.BranchPoints.Select(region.Nearest)];
        var mismatch = new Mismatch(
            _problem, [.. region.Corners.Concat(nearest).Prepend(region.Centre).Distinct()], End.RoundingDepth);
        bool uneven = _problem.BranchPoints.Any(point =>
            region.Diameter > EvenEnough * (region.Nearest(point) - point).Magnitude);
        if (!(uneven && (mismatch.First.IsStrained || mismatch.Last.IsStrained)))
        {
            Complex? found = Count(region, mismatch, tiles);
            if (found is not { } at || retries-- == 0
                || !(new Mismatch(_problem, [at], End.RoundingDepth).At(at, Effort.Finest).Noise < Clear))
            {
                return found;
            }
        }

        (int before, int counted) = (tiles.Count, _count);
        Complex? obstacle = null;
        foreach (double share in s_shares)
        {
            (Region first, Region second) = region.Split(share);
            obstacle = Cover(first, tiles, retries) ?? Cover(second, tiles, retries);
            if (obstacle is not { } at || !IsOnLine(at, first, second) || IsOnEdge(at, region))
            {
                break;
            }

            tiles.RemoveRange(before, tiles.Count - before);
            _count = counted;
        }

        return obstacle;

        static bool IsOnLine(Complex at, Region first, Region second) => first.Contains(at) && second.Contains(at);

        static bool IsOnEdge(Complex at, Region region) =>
            region.Corners.Any(corner => corner.Real == at.Real || corner.Imaginary == at.Imaginary);
    }

    private Complex? Count(Region region, Mismatch mismatch, List<(Tile Tile, Mismatch Mismatch)> tiles)
    {
        Complex[] corners = region.Corners;
        double phase = Enumerable.Range(0, 4).Sum(i => mismatch.Phase.OfRivals(corners[i], corners[(i + 1) % 4]));
        if (!(phase <= MostPhase))
        {
            throw WkbException.AtEnergy(
                WkbFailure.TooMuchWork,
                $"The rectangle about {_problem.Describe(region.Centre)} has room for about "
                + $"{phase / Math.Tau:G2} modes, and the limit is {MostModes}. Ask for smaller ones.",
                _problem.EnergyAt(region.Centre).Real);
        }

        var contour = new Contour(mismatch);
        if (Tile.Around(region, contour) is not { } tile)
        {
            return contour.Obstacle;
        }

        _count += tile.Count;
        tiles.Add((tile, mismatch));
        return _count <= MostModes ? null : throw WkbException.AtEnergy(
            WkbFailure.TooMuchWork,
            $"The rectangle about {_problem.Describe(_whole.Centre)} holds at least {_count} modes, "
            + $"and the limit is {MostModes}. Ask for smaller ones.",
            _problem.EnergyAt(_whole.Centre).Real);
    }

    /// <summary>
    /// Tells a mode on the edge, beside which W soon rises above its rounding, from a W that is lost altogether.
    /// </summary>
    private WkbException Obstructed(Complex energy)
    {
        const double Aside = 0.1, Dip = 0.1;
        var mismatch = new Mismatch(_problem, [energy], End.RoundingDepth);
        double step = mismatch.Phase.Step(
            energy, Aside, Math.Min(_whole.Diameter + energy.Magnitude, 0.5 * _problem.CutDistance(energy)));
        (Miss at, Miss beside) =
            (mismatch.At(energy, Effort.Finest), mismatch.At(energy + (step * new Complex(0.6, 0.8)), Effort.Finest));
        return beside.Noise < Contour.MostNoise && (at.Value == 0 || at.Over(beside).Magnitude < Dip)
            ? WkbException.AtEnergy(
                WkbFailure.BeyondDoubles,
                $"A mode lies on the edge of the rectangle, at {_problem.Describe(energy)}, so that "
                + $"rounding cannot tell whether it is inside. Move that edge. "
                + $"For real or very narrow modes, put it above the real axis.",
                _problem.EnergyAt(energy).Real)
            : Lost(energy);
    }

    private void Isolate(Tile whole, Mismatch mismatch, List<WkbMode> modes)
    {
        var contour = new Contour(mismatch);
        var pending = new Stack<Tile>([whole]);
        while (pending.TryPop(out Tile? tile))
        {
            if (tile.Count == 0)
            {
                continue;
            }

            if (tile.Count == 1 && ModeRoot.Find(mismatch, tile) is { } root)
            {
                modes.Add(new(root));
                continue;
            }

            // A negative count, or parts that do not add up, would show a turn that was missed.
            (Tile First, Tile Second)? parts = tile.Count < 0
                ? null
                : s_shares.Select(share => tile.Split(share, contour)).FirstOrDefault(found => found is not null);
            if (parts is not var (first, second) || first.Count + second.Count != tile.Count)
            {
                throw Inseparable(tile, mismatch);
            }

            pending.Push(second);
            pending.Push(first);
        }
    }
}
