using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// Makes a normalised bound state: two solutions, each from an end inwards, in which direction it does not decay. One
/// that is found as an even or an odd state has such a pair on each side of the centre.
/// </summary>
internal static class Eigenfunction
{
    /// <summary>
    /// A state less certain than this is found again from half of the interval, if the problem is symmetric.
    /// </summary>
    private const double Mixed = 1e-7;

    /// <summary>The state of a level whose last mesh is in the shooter.</summary>
    public static JoinedSolution Of(Shooter shooter, int index, in Level level)
    {
        LevelProblem problem = shooter.Problem;
        JoinedSolution whole = Join(shooter, level, 1);
        if (!(whole.Estimate > Mixed && problem.HasMirrorEnds)
            || Symmetry.Centre(problem, whole.Segments) is not { } centre)
        {
            return whole;
        }

        // The partner that rounding mixes into the state has the other parity, and is absent from each half. Both are
        // solved, since a mirrored x would lose its distance from a pole, and its side of a break.
        if (OnHalf(shooter, index, level, centre, atTo: false) is not { } before
            || OnHalf(shooter, index, level, centre, atTo: true) is not { } after)
        {
            return whole;
        }

        // The second half starts positive, behind half of the nodes and any at the centre.
        foreach (Segment segment in after.Segments)
        {
            segment.Wave.Mesh.Multiply(((index / 2) + (index % 2)) % 2 == 0 ? 1 : -1, 0);
        }

        return before.Then(centre, after) with { Estimate = whole.Estimate };
    }

    /// <summary>The even or odd state on one side of the centre, unless its level is another.</summary>
    private static JoinedSolution? OnHalf(Shooter whole, int index, in Level level, double centre, bool atTo)
    {
        using var half = new Shooter(whole.Problem.Half(centre, even: index % 2 == 0, atTo));
        half.Restart(whole.Effort);
        Level own = LevelSearch.Converge(half, index / 2, level.Energy);
        return Math.Abs(own.Energy - level.Energy) <= own.Error + level.Error ? Join(half, own, 0.5) : null;
    }

    /// <summary>Solves from both ends, and gives them that norm together.</summary>
    private static JoinedSolution Join(Shooter shooter, in Level level, double norm)
    {
        LevelProblem problem = shooter.Problem;
        Meeting meeting = Meeting.Beside(shooter.Mesh, level.Shot.Boundary);
        Launch start = Start(problem.First, level.Energy, UnderflowStart.AtFirst(shooter, level.Shot.Boundary));
        Launch end = Start(problem.Last, level.Energy, UnderflowStart.AtLast(shooter, level.Shot.Boundary));
        Trajectory part = shooter.Part(level.Energy, start.X, meeting.X);
        var first = new HalfState(part, shooter.Effort, problem.First, start, level, meeting.Wavenumber);
        part = shooter.Part(level.Energy, end.X, meeting.X);
        var second = new HalfState(part, shooter.Effort, problem.Last, end, level, meeting.Wavenumber);
        return HalfState.Join(problem.Equation, first, second, meeting, norm);
    }

    private static Launch Start(End end, double energy, double? nearer) => nearer is { } x
        ? new(x, 0, end.Inward) { IsRough = true, Underflows = true }
        : end.Require(energy, End.UnderflowDepth);
}
