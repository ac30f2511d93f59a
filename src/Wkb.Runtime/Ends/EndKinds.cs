using System.Numerics;

namespace Wkb.Solver;

/// <summary>Tells what kind an end is. Levels, scattering, modes and named starts all ask here.</summary>
internal static class EndKinds
{
    /// <summary>The first kind that suits the end.</summary>
    /// <param name="domain">The equation and its interval.</param>
    /// <param name="atTo">Which end.</param>
    /// <param name="condition">What holds there. A lead of a device is outgoing.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">The condition has no meaning there.</exception>
    /// <exception cref="WkbException">The end selects no solution.</exception>
    public static End Of(Domain domain, bool atTo, WkbEnd condition, CancellationToken cancellation)
    {
        double x = atTo ? domain.To : domain.From;
        double inward = atTo ? -domain.Direction : domain.Direction;
        if (domain.Way(atTo, cancellation) is not { } way)
        {
            return condition.IsOutgoing
                ? PlaneEnd.Of(domain.Equation, x, inward, domain.Piece(atTo), condition.Sheet)
                : new RegularEnd(domain.Equation, x, inward, domain.Piece(atTo), condition);
        }

        if (condition.IsOutgoing && !way.IsInfinite && RemovableLimit.Of(way) is { } limit)
        {
            return PlaneEnd.Of(way, limit, condition.Sheet);
        }

        CheckCondition(domain, atTo, condition, cancellation);
        return HasPowers(way)
            ? OfPowers(way, condition, cancellation)
            : OfTail(way, condition.Sheet, facesPole: domain.Way(!atTo, cancellation) is { IsInfinite: false });
    }

    /// <exception cref="ArgumentException">A Neumann or Robin condition has no meaning at that end.</exception>
    public static void CheckCondition(Domain domain, bool atTo, WkbEnd condition, CancellationToken cancellation)
    {
        if (condition.IsRobin
            && domain.Way(atTo, cancellation) is { } way
            && !(HasPowers(way) && PowerFit.IsIntegrable(way)))
        {
            throw new ArgumentException(
                InvariantText.Of(
                    $"The condition {condition} has no meaning at x = {way.X}: 1/p, V and w are not all integrable "
                    + $"there, so ψ and pψ' have no limits. Use WkbEnd.Natural."),
                atTo ? "atTo" : "atFrom");
        }
    }

    /// <summary>Whether the solutions go as powers on the way to an end.</summary>
    public static bool HasPowers(Approach way) => (!way.IsInfinite || way.Equation.HasFactor) && PowerFit.Suits(way);

    public static WkbException EndlessNodes(double x) => new(
        WkbFailure.NoSolution,
        $"Every solution has infinitely many nodes towards x = {x:G10}, so none is the regular one, and there is no "
        + $"lowest level: the attraction there is stronger than the critical −ε²/4x². Weaken it, or end the interval "
        + $"before that point.",
        x);

    private static PowerEnd OfPowers(Approach way, WkbEnd condition, CancellationToken cancellation)
    {
        var end = new PowerEnd(way, condition, cancellation);
        return !end.Oscillates || condition.IsOutgoing ? end : throw EndlessNodes(way.X);
    }

    private static DecayingEnd OfTail(Approach way, Sheet sheet, bool facesPole)
    {
        bool leaves = sheet != Sheet.Dying;
        var limit = new TailLimit(way);
        Complex height = limit.Height;
        bool isSurveyed = double.IsInfinity(way.Surveyed);
        if (Complex.IsFinite(height) && (isSurveyed || !leaves))
        {
            return isSurveyed ? new WaveEnd(limit, sheet, facesPole) : new DecayingEnd(limit, sheet);
        }

        if (!Complex.IsInfinity(height) || (leaves && double.IsNaN(height.Real)))
        {
            throw limit.Failure();
        }

        if (leaves && isSurveyed && limit.Far.Effective.Re.High > 0)
        {
            return new WaveEnd(limit, sheet, facesPole);
        }

        if (height.Real == double.NegativeInfinity && (leaves || !way.Equation.IsComplex))
        {
            throw !isSurveyed ? limit.Failure() : new WkbException(
                WkbFailure.NoSolution,
                $"There is no lowest level: V/w falls without bound towards x = {way.X:G10}, so at every energy a "
                + $"solution has infinitely many nodes there. End the interval before that, or look for resonances "
                + $"with Modes and an Outgoing end.",
                way.X);
        }

        return new DecayingEnd(limit, sheet);
    }
}
