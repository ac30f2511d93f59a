using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>An equation on an interval whose ends may be infinite or singular. It is immutable.</summary>
internal sealed class Domain
{
    /// <summary>Each move of the origin brings it some fifty times nearer to the well.</summary>
    private const int MostMoves = 4;

    /// <summary>The ways to <c>from</c> and to <c>to</c>, once they have been asked for.</summary>
    private StrongBox<Approach?>? _toFrom, _toTo;

    /// <exception cref="ArgumentException">An end is NaN, or ε is out of range.</exception>
    public Domain(Equation equation, double from, double to, WkbOptions options)
    {
        Arguments.OpenProblem(equation.Epsilon, from, to);
        options.CancellationToken.ThrowIfCancellationRequested();
        (Equation, From, To) = (equation.IsLinearInEnergy ? equation : throw NotLinear(equation), from, to);
        Origin = double.IsFinite(from) ? from : double.IsFinite(to) ? to : LengthScale.Foothold(equation);
        Scale = IsFinite ? 0.5 * Math.Abs(to - from) : new LengthScale(equation, from, to, Origin).Find();
        for (int move = 0; move < MostMoves && double.IsInfinity(from) && double.IsInfinity(to); move++)
        {
            if (LengthScale.OutOfWall(equation, Origin, Scale) is not { } lower)
            {
                break;
            }

            Origin = lower;
            Scale = new LengthScale(equation, from, to, Origin).Find();
        }

        Scale = IsFinite || equation.Deltas is [] ? Scale : DeltaScale.Instead(Scale, equation, from, to, Origin);
        List<Break> breaks = [];
        if (equation.HasPieces)
        {
            equation.FindBreaks(
                CoreFrom, CoreTo, breaks, options.MaxPanels ?? Pass.DefaultMaxPanels, options.CancellationToken);
        }

        CoreBreaks = [.. breaks];
    }

    private Domain(Equation equation, double from, double to) =>
        (Equation, From, To, CoreBreaks) = (equation, from, to, []);

    public Equation Equation { get; }

    public double From { get; }

    public double To { get; }

    public double Direction => To < From ? -1 : 1;

    public bool IsFinite => double.IsFinite(To - From);

    /// <summary>A finite end. On the whole line it is 0, unless that is deep in a wall.</summary>
    public double Origin { get; }

    /// <summary>
    /// Half of a finite interval, or the distance from the origin at which the lowest state is likely to lie.
    /// </summary>
    public double Scale { get; }

    /// <summary>The interval, with an infinite end put at one scale from the origin.</summary>
    public double CoreFrom => double.IsFinite(From) ? From : Origin - (Direction * Scale);

    public double CoreTo => double.IsFinite(To) ? To : Origin + (Direction * Scale);

    public Break[] CoreBreaks { get; }

    /// <summary>
    /// The domain of any equation. If that names the energy, it has only its ends, and refuses all work.
    /// </summary>
    public static Domain OfAny(Equation equation, double from, double to, WkbOptions options) =>
        equation.IsLinearInEnergy ? new(equation, from, to, options) : new(equation, from, to);

    public BreakCache NewBreakCache() => new(Equation, CoreFrom, CoreTo, CoreBreaks);

    /// <summary>A point of the piece at a finite end.</summary>
    public double Piece(bool atTo) => Breaks.Inside(atTo ? To : From, NextBreak(atTo));

    /// <summary>The way to an end, or null if it is regular.</summary>
    public Approach? Way(bool atTo, CancellationToken cancellation)
    {
        ref StrongBox<Approach?>? known = ref atTo ? ref _toTo : ref _toFrom;
        known ??= new(FindWay(atTo, cancellation));
        return known.Value;
    }

    private static WkbException NotLinear(Equation equation) => new(
        WkbFailure.Unsupported,
        $"The formulas name the energy '{equation.EnergyName}', and this call needs an equation that is linear in it. "
        + $"Use ContinuumState or Modes, or give that name a value as a parameter.",
        double.NaN);

    private Approach? FindWay(bool atTo, CancellationToken cancellation)
    {
        WkbException.ThrowIfAny(Equation.IsLinearInEnergy ? null : NotLinear(Equation));
        double x = atTo ? To : From;
        double inward = atTo ? -Direction : Direction;
        if (double.IsInfinity(x))
        {
            return Approach.ToInfinity(Equation, x, Origin, Scale, cancellation);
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

    private double NextBreak(bool atTo) =>
        CoreBreaks.Length == 0 ? (atTo ? CoreFrom : CoreTo) : CoreBreaks[atTo ? ^1 : 0].X;
}
