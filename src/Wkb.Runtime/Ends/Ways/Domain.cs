using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>
/// An equation on an interval whose ends may be infinite or singular. It tells what kind each end is.
/// </summary>
internal sealed class Domain
{
    private readonly WkbOptions _options;

    /// <exception cref="ArgumentException">An end is NaN, or ε is out of range.</exception>
    public Domain(Equation equation, double from, double to, WkbOptions options)
    {
        Arguments.OpenProblem(equation.Epsilon, from, to);
        options.CancellationToken.ThrowIfCancellationRequested();
        (Equation, From, To, _options) = (equation, from, to, options);
        Origin = double.IsFinite(from) ? from : double.IsFinite(to) ? to : LengthScale.Foothold(equation);
        Scale = IsFinite ? 0.5 * Math.Abs(to - from) : new LengthScale(equation, from, to, Origin).Find();
        Scale = IsFinite || equation.Deltas is [] ? Scale : DeltaScale.Instead(Scale, equation, from, to, Origin);
        List<Break> breaks = [];
        if (equation.HasPieces)
        {
            equation.FindBreaks(
                CoreFrom, CoreTo, breaks, options.MaxPanels ?? Pass.DefaultMaxPanels, options.CancellationToken);
        }

        CoreBreaks = [.. breaks];
    }

    public Equation Equation { get; }

    public double From { get; }

    public double To { get; }

    public double Direction => To < From ? -1 : 1;

    public bool IsFinite => double.IsFinite(To - From);

    /// <summary>A finite end. On the whole line it is 0, unless the equation overflows there.</summary>
    public double Origin { get; }

    /// <summary>
    /// Half of a finite interval, or the distance from the origin at which the lowest state is likely to lie.
    /// </summary>
    public double Scale { get; }

    /// <summary>The interval, with an infinite end put at one scale from the origin.</summary>
    public double CoreFrom => double.IsFinite(From) ? From : Origin - (Direction * Scale);

    public double CoreTo => double.IsFinite(To) ? To : Origin + (Direction * Scale);

    public Break[] CoreBreaks { get; }

    public BreakCache NewBreakCache() => new(Equation, CoreFrom, CoreTo, CoreBreaks);

    /// <summary>A point of the piece at a finite end.</summary>
    public double Piece(bool atTo) => Breaks.Inside(atTo ? To : From, NextBreak(atTo));

    /// <summary>The way to an end, or null if it is regular.</summary>
    public Approach? Way(bool atTo)
    {
        double x = atTo ? To : From;
        double inward = atTo ? -Direction : Direction;
        if (double.IsInfinity(x))
        {
            return Approach.ToInfinity(Equation, x, Origin, Scale, _options.CancellationToken);
        }

        if (From == To || PoleLocation.Find(Equation, x, inward, Piece(atTo)) is not { } pole)
        {
            return null;
        }

        double scale = 0.5 * Math.Min(Math.Abs(NextBreak(atTo) - x), 0.5 * Math.Abs(CoreTo - CoreFrom));
        Approach way = Approach.ToPole(Equation, x, inward, pole, scale);

        // A formula that is undefined here has no pole to start from.
        return way.Horizon == 1 && Equation.NotFinite(x, Piece(atTo)) is { } failure ? throw failure : way;
    }

    /// <summary>An end with a condition that is not outgoing.</summary>
    /// <exception cref="ArgumentException">The condition has no meaning there.</exception>
    /// <exception cref="WkbException">The end selects no solution.</exception>
    public End End(bool atTo, WkbEnd condition) => End(atTo, condition, Way(atTo));

    /// <summary>The same, where the way is known.</summary>
    public End End(bool atTo, WkbEnd condition, Approach? way)
    {
        double x = atTo ? To : From;
        if (way is null)
        {
            return new RegularEnd(Equation, x, atTo ? -Direction : Direction, Piece(atTo), condition);
        }

        bool powers = HasPowers(way);
        CheckCondition(atTo, condition, way);
        if (!powers)
        {
            return new DecayingEnd(way);
        }

        var end = new PowerEnd(way, condition, _options.CancellationToken);
        return !end.Oscillates ? end : throw new WkbException(
            WkbFailure.NoSolution,
            $"Every solution has infinitely many nodes towards x = {x:G10}, so there is no lowest level: the "
            + $"attraction there is stronger than the critical −ε²/4x². "
            + $"Weaken it, or end the interval before that point.",
            x);
    }

    /// <exception cref="ArgumentException">A Neumann or Robin condition has no meaning at that end.</exception>
    public void CheckCondition(bool atTo, WkbEnd condition, Approach? way = null)
    {
        way = condition.IsRobin ? way ?? Way(atTo) : null;
        if (way is not null && !(HasPowers(way) && PowerEnd.IsIntegrable(way)))
        {
            throw new ArgumentException(
                InvariantText.Of(
                    $"The condition {condition} has no meaning at x = {way.X}: 1/p, V and w are not all integrable "
                    + $"there, so ψ and pψ' have no limits. Use WkbEnd.Natural."),
                atTo ? "atTo" : "atFrom");
        }
    }

    /// <summary>Whether the solutions go as powers on the way to an end.</summary>
    public bool HasPowers(Approach way) => (!way.IsInfinite || Equation.HasFactor) && PowerEnd.Suits(way);

    private double NextBreak(bool atTo) =>
        CoreBreaks.Length == 0 ? (atTo ? CoreFrom : CoreTo) : CoreBreaks[atTo ? ^1 : 0].X;
}
