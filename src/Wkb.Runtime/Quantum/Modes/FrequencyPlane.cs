using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// Sets a problem up for a search in ω, with E = threshold + ω². The wavenumber of an outgoing end is then a multiple
/// of ω, and has no cut.
/// </summary>
internal static class FrequencyPlane
{
    /// <summary>Thresholds that agree to this many roundoffs of the energies were meant to be equal.</summary>
    private const double Roundings = 16;

    /// <summary>The squares of larger frequencies are out of range.</summary>
    private const double Largest = 1e75;

    /// <exception cref="ArgumentException">The rectangle is empty or not finite, or it reaches Re ω ≤ 0.</exception>
    public static Region Rectangle(Complex corner, Complex oppositeCorner)
    {
        Region region = Region.Between(corner, oppositeCorner);
        Check(corner, nameof(corner));
        Check(oppositeCorner, nameof(oppositeCorner));
        return region;
    }

    /// <summary>The ends, on the sheet with Re ω > 0. A horizon is outgoing, whatever was asked for.</summary>
    /// <exception cref="WkbException">An end selects no solution.</exception>
    public static ModeProblem Prepare(Domain domain, WkbEnd atFrom, WkbEnd atTo, WkbOptions options)
    {
        return new(domain, EndOf(isTo: false, atFrom), EndOf(isTo: true, atTo), options);

        End EndOf(bool isTo, WkbEnd condition)
        {
            End? closed = condition.IsOutgoing ? null : EndKinds.Of(domain, isTo, condition, options.CancellationToken);
            return closed is { IsHorizon: false }
                ? closed
                : EndKinds.Of(domain, isTo, WkbEnd.OutgoingInFrequency, options.CancellationToken);
        }
    }

    /// <summary>The same problem, with the points of its search in ω.</summary>
    /// <exception cref="WkbException">The outgoing ends have no one threshold.</exception>
    /// <exception cref="ArgumentException">The rectangle may meet the continuum of a natural end.</exception>
    public static ModeProblem Over(ModeProblem problem, Region region, string name)
    {
        End[] ends = [problem.Last, problem.First];
        End[] open = [.. ends.Where(end => end.Continuum is { Leaves: true }).OrderBy(end => end.IsHorizon)];
        End? falling = Array.Find(ends, end => end is { Continuum: null, Lead.Threshold: < double.PositiveInfinity });
        if (falling is not null)
        {
            throw Unsupported(
                $"The outgoing end at x = {falling.X:G10} has no threshold, since V/w has no finite limit there, so "
                + $"there is no frequency. Search in the energy, with Modes.",
                falling.X);
        }

        if (open.Length == 0)
        {
            throw Unsupported(
                $"No wave leaves at either end, so there is no threshold and nothing rings down. Make an end "
                + $"WkbEnd.Outgoing, or search in the energy, with Modes.",
                problem.Domain.To);
        }

        Complex threshold = open[0].Continuum!.Threshold;
        double slack = Roundings * Lanes.Roundoff * (threshold.Magnitude + Math.Pow(region.Nearest(0).Magnitude, 2));
        if (open[^1].Continuum!.Threshold is var other && (other - threshold).Magnitude > slack)
        {
            throw Unsupported(
                $"The thresholds of the outgoing ends are unequal: {InvariantText.Energy(threshold)} at "
                + $"x = {open[0].X:G10} and {InvariantText.Energy(other)} at x = {open[^1].X:G10}. So no one "
                + $"frequency serves both. Search in the energy, with Modes.",
                open[^1].X);
        }

        foreach (End end in ends.Except(open))
        {
            CheckNatural(end, region, threshold, slack, name);
        }

        return problem with { FrequencyOrigin = threshold };
    }

    private static void CheckNatural(End end, Region region, Complex threshold, double slack, string name)
    {
        if (end.Continuum is not { } continuum)
        {
            return;
        }

        if (continuum.Threshold.Real <= threshold.Real + slack)
        {
            throw Unsupported(
                $"Waves travel towards x = {end.X:G10} too, but that end is not outgoing. Make it WkbEnd.Outgoing.",
                end.X);
        }

        // Re ω² and Im ω² have their extremes at the corners, or on the real axis.
        Complex[] points = [.. region.Corners, region.Nearest(region.Low.Real), region.Nearest(region.High.Real)];
        Complex[] energies = [.. points.Select(frequency => threshold + (frequency * frequency))];
        var box = new Region(
            new(energies.Min(energy => energy.Real), energies.Min(energy => energy.Imaginary)),
            new(energies.Max(energy => energy.Real), energies.Max(energy => energy.Imaginary)));
        if (box.Meets(continuum))
        {
            throw new ArgumentException(
                InvariantText.Of(
                    $"The rectangle meets the continuum of the end at x = {end.X:G10}, a cut that begins at the energy "
                    + $"{InvariantText.Energy(continuum.Threshold)}. Keep the rectangle clear of it."),
                name);
        }
    }

    private static WkbException Unsupported(InvariantText message, double x) => new(WkbFailure.Unsupported, message, x);

    private static void Check(Complex corner, string name)
    {
        if (corner.Real <= 0)
        {
            throw new ArgumentOutOfRangeException(
                name,
                corner,
                "The rectangle reaches Re ω ≤ 0, and must lie to the right of the imaginary axis. For a real "
                + "potential, the modes on the left are the mirror images −ω* of those on the right.");
        }

        if (corner.Magnitude > Largest)
        {
            throw new ArgumentOutOfRangeException(name, corner, $"{name} must be at most 1e75 in size.");
        }
    }
}
