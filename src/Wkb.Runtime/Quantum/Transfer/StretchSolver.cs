using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>A point inside a piece, or an end of the interval, at which a stretch begins or ends.</summary>
/// <param name="X">The point.</param>
/// <param name="BreaksBefore">How many breaks lie between the start of the interval and it.</param>
internal readonly record struct Joint(double X, int BreaksBefore);

/// <summary>The solver, for any stretch of one finite interval at any energy. It is immutable.</summary>
internal sealed class StretchSolver
{
    private readonly Break[] _breaks;

    /// <summary>Finds the breaks between two finite ends.</summary>
    public StretchSolver(Equation equation, double from, double to, WkbOptions options)
        : this(equation, from, to, Trajectory.BreaksOf(equation, from, to, options), options)
    {
    }

    /// <summary>Takes those of a finite domain.</summary>
    public StretchSolver(Domain domain, WkbOptions options)
        : this(domain.Equation, domain.From, domain.To, domain.CoreBreaks, options)
    {
    }

    private StretchSolver(Equation equation, double from, double to, Break[] breaks, WkbOptions options)
    {
        (Equation, Options, _breaks) = (equation, options, breaks);
        (First, Last) = (new(from, 0), new(to, breaks.Length));
    }

    public Equation Equation { get; }

    public WkbOptions Options { get; }

    public Joint First { get; }

    public Joint Last { get; }

    public double Direction => Last.X < First.X ? -1 : 1;

    public ReadOnlySpan<Break> Breaks => _breaks;

    /// <summary>The same interval for another caller.</summary>
    public StretchSolver WithOptions(WkbOptions options) => new(Equation, First.X, Last.X, _breaks, options);

    /// <summary>The joint at x, or null unless x lies strictly between two joints and is no break.</summary>
    public Joint? JointAt(double x, Joint after, Joint before)
    {
        int low = after.BreaksBefore, high = before.BreaksBefore;
        while (low < high)
        {
            int middle = (low + high) >> 1;
            if (Direction * _breaks[middle].X < Direction * x)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        bool inside = Direction * x > Direction * after.X && Direction * x < Direction * before.X;
        return inside && !(low < _breaks.Length && _breaks[low].X == x) ? new(x, low) : null;
    }

    /// <summary>The way along one stretch.</summary>
    public Trajectory Along(Joint start, Joint end) =>
        new(Equation, start.X, end.X, _breaks.AsSpan(start.BreaksBefore..end.BreaksBefore), Options);

    /// <summary>The way along the whole interval.</summary>
    public Trajectory Whole() => Along(First, Last);
}
