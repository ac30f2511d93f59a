using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// Finds consecutive levels as the zeros of a Wronskian from tables. The nodes are counted at two energies. If the
/// Wronskian certainly changes sign as often between them as the counts differ, each change is one level, of known
/// index.
/// </summary>
/// <param name="shooter">The solver.</param>
/// <param name="first">The index of the first level.</param>
/// <param name="levels">
/// Receives each energy that is found, and its error, which may be large. Others stay as they are.
/// </param>
internal sealed class TabulatedLevels(Shooter shooter, int first, Memory<(double Energy, double Error)> levels)
{
    /// <summary>
    /// The solves that a level takes without tables, with their shooting counted as solves too. Measured.
    /// </summary>
    private const int SolvesPerLevel = 9;

    /// <summary>
    /// Ranges of energy end on the guesses for every so many levels, and for fewer below a threshold.
    /// </summary>
    private const int LevelsPerMark = 8, LevelsPerShallowMark = 4;

    /// <summary>The signs are taken this many times for each level.</summary>
    private const int SignsPerLevel = 3;

    /// <summary>
    /// Where counting is cheap, several levels between two signs are parted by so many more signs, so many times.
    /// </summary>
    private const int Parts = 9, MostPartings = 8;

    /// <summary>
    /// The solver starts far out for a shallow level, which is too far for a deep one. So one interval serves only
    /// depths below the threshold that are within this factor. Tuned.
    /// </summary>
    private const double DepthRatio = 32;

    /// <summary>
    /// A wall whose rate of decay would give the whole interval so many e-folds is worth a shot. Tuned.
    /// </summary>
    private const double HighWall = 1000;

    /// <summary>
    /// Tables start at this share of the way on which a pole's series serves. The energy's effect on a level falls as
    /// its cube for an s wave, and each decade costs six steps.
    /// </summary>
    private const double NearPole = 3e-6;

    /// <summary>Where the guesses were wrong, the range is extended so many times at most.</summary>
    private const int MostExtensions = 3;

    private readonly LevelProblem _problem = shooter.Problem;
    private readonly List<LevelSigns> _brackets = [];

    /// <summary>The lowest and the highest energy at which the levels below have been counted.</summary>
    private (double Energy, double Below) _lowest = (double.NaN, double.NaN), _highest = (double.NaN, double.NaN);

    public void Run()
    {
        (double[] marks, double perMark) = Marks();
        for (int low = 0, high; low + 1 < marks.Length; low = high)
        {
            for (high = low + 1; high + 1 < marks.Length && IsNear(marks[low], marks[high + 1]);)
            {
                high++;
            }

            Cover(marks[low..(high + 1)], perMark);
        }

        for (int extension = 0; extension < MostExtensions && (ExtendDown() | ExtendUp());)
        {
            extension++;
        }
    }

    /// <summary>A start that serves every energy from the first to the second.</summary>
    private static Launch? Launch(End end, double low, double high)
    {
        if (end.Start(high) is not { } launch)
        {
            return null;
        }

        if (end is RegularEnd || launch.IsRough)
        {
            return launch with { SlopeError = 0 };
        }

        if (end is not PowerEnd || !double.IsFinite(end.X) || end.Start(low) is not { } lower)
        {
            return null;
        }

        // So near a pole the energy hardly moves the slope, and Green's identity tells by how much.
        double cover =
            end.X + (end.Inward * NearPole * Math.Min(Math.Abs(launch.X - end.X), Math.Abs(lower.X - end.X)));
        if (end.Start(high, cover: cover) is not { Zeros: 0, Value.Real: > 0 } near)
        {
            return null;
        }

        double shift = (high - low) / end.Equation.Epsilon / end.Equation.Epsilon;
        return near with { SlopeError = near.SlopeError + (2 * shift * near.Norm.Magnitude / near.Value.Real) };
    }

    private bool IsNear(double low, double high) =>
        !(_problem.Threshold - low > DepthRatio * (_problem.Threshold - high));

    /// <summary>
    /// Rising guesses, from a level below the first to a level above the last; and the levels between two.
    /// </summary>
    private (double[] Marks, double PerMark) Marks()
    {
        int perMark = double.IsFinite(_problem.Threshold) ? LevelsPerShallowMark : LevelsPerMark;
        int count = (levels.Length + perMark - 1) / perMark;
        List<double> marks = new(count + 1);
        for (int i = 0; i <= count; i++)
        {
            int index = first + (int)((levels.Length - 1L) * i / count);
            double mark = _problem.Guess.Of(index);
            if (marks.Count > 0 && !(mark > marks[^1]))
            {
                // The guesses need not rise. No levels lie closer than those of an empty box.
                mark =
                    marks[^1] + (_problem.Guess.Unit * Math.PI * Math.PI * 2 * (index + 1.0) * levels.Length / count);
            }

            if (mark < _problem.Threshold && (marks.Count == 0 || mark > marks[^1]))
            {
                marks.Add(mark);
            }
        }

        double between = (levels.Length - 1.0) / count;
        if (marks.Count > 1)
        {
            marks[0] -= (marks[1] - marks[0]) / between;
            marks[^1] += Math.Min((marks[^1] - marks[^2]) / between, 0.75 * (_problem.Threshold - marks[^1]));
        }

        return ([.. marks], (levels.Length + 1.0) / count);
    }

    /// <summary>The mean distance of the levels that have been counted.</summary>
    private double Spacing() => (_highest.Energy - _lowest.Energy) / Math.Max(_highest.Below - _lowest.Below, 1);

    private bool ExtendDown()
    {
        (double energy, double missing) = (_lowest.Energy, Math.Min(_lowest.Below - first, levels.Length));
        if (missing > 0)
        {
            Cover([energy - (2 * (missing + 1) * Spacing()), energy], missing + 1);
        }

        return _lowest.Energy < energy;
    }

    private bool ExtendUp()
    {
        (double energy, double missing) =
            (_highest.Energy, Math.Min((double)first + levels.Length - _highest.Below, levels.Length));
        if (missing > 0)
        {
            double room = (_problem.Threshold - energy) * (1 - (1 / DepthRatio));
            Cover([energy, energy + Math.Min(2 * (missing + 1) * Spacing(), room)], missing + 1);
        }

        return _highest.Energy > energy;
    }

    /// <summary>Finds the levels between the first mark and the last, where tables pay.</summary>
    private void Cover(double[] marks, double perMark)
    {
        if (!(marks[0] < marks[^1] && marks[^1] < _problem.Threshold && double.IsFinite(marks[0] + marks[^1]))
            || Launch(_problem.First, marks[0], marks[^1]) is not { } start
            || Launch(_problem.Last, marks[0], marks[^1]) is not { } end
            || !(_problem.Domain.Direction * (end.X - start.X) > 0))
        {
            return;
        }

        SkipWalls(marks[^1], ref start, ref end);
        StretchSolver solver = start.X == _problem.Domain.From && end.X == _problem.Domain.To
            ? new(_problem.Domain, _problem.Options)
            : new(_problem.Equation, start.X, end.X, _problem.Options);
        using var plan = TablePlan.Make(solver, marks, SolvesPerLevel * perMark, new([], CountsZeros: true));
        for (int low = 0, high; low + 1 < marks.Length; low = high)
        {
            int range = plan.Locate(marks[low + 1]);
            for (high = low + 1; high + 1 < marks.Length && plan.Locate(marks[high + 1]) == range;)
            {
                high++;
            }

            if (plan.Tables[range] is { } table)
            {
                Search(new(table, start, end), marks.AsSpan(low..(high + 1)), (int)(SignsPerLevel * perMark));
            }
        }
    }

    /// <summary>
    /// Starts only as deep in a high wall as the levels feel it. A shot at the highest energy shows that the rest is
    /// forbidden and holds no state, and then that is so at every lower one.
    /// </summary>
    private void SkipWalls(double energy, ref Launch start, ref Launch end)
    {
        double length = Math.Abs(end.X - start.X) / _problem.Equation.Epsilon;
        bool IsHigh(in Launch launch) =>
            launch.Series is null && _problem.Equation.Profile(launch.X) is var (height, factor)
            && Math.Sqrt((height - energy) * factor) * length > HighWall + _problem.Domain.CoreBreaks.Length;
        if ((IsHigh(start) || IsHigh(end)) && shooter.TryShoot(energy, out _) is { } shot)
        {
            if (UnderflowStart.AtFirst(shooter, shot.Boundary, End.RoundingDepth) is { } inner)
            {
                start = new(inner, 0, _problem.First.Inward) { IsRough = true };
            }

            if (UnderflowStart.AtLast(shooter, shot.Boundary, End.RoundingDepth) is { } other)
            {
                end = new(other, 0, _problem.Last.Inward) { IsRough = true };
            }
        }
    }

    private void Search(TabulatedMismatch mismatch, ReadOnlySpan<double> marks, int perMark)
    {
        var grid = new Wronskian[((marks.Length - 1) * perMark) + 1];
        for (int i = 0; i < grid.Length; i++)
        {
            (int mark, int step) = Math.DivRem(i, perMark);
            double energy = step == 0 ? marks[mark] : double.Lerp(marks[mark], marks[mark + 1], (double)step / perMark);
            grid[i] = new() { Energy = energy };
        }

        mismatch.Fill(grid);
        grid = Array.FindAll(grid, point => point.Sign != 0);
        if (grid.Length < 2)
        {
            return;
        }

        (double below, double above) = (Count(mismatch, grid[0]), Count(mismatch, grid[^1]));
        if (below <= above)
        {
            _lowest = _lowest.Energy <= grid[0].Energy ? _lowest : (grid[0].Energy, below);
            _highest = _highest.Energy >= grid[^1].Energy ? _highest : (grid[^1].Energy, above);
        }

        _brackets.Clear();
        Number(mismatch, grid, ..grid.Length, below, above, MostPartings);
        LevelRoots.Refine(mismatch, _brackets, levels.Span, _problem.Options);
    }

    /// <summary>The levels below an energy, or NaN. A certain sign shows that none is within rounding of it.</summary>
    private double Count(TabulatedMismatch mismatch, in Wronskian point)
    {
        if (mismatch.Counts)
        {
            return point.Below;
        }

        if (mismatch.Finer is { Counts: true } finer)
        {
            Span<Wronskian> again = [point];
            finer.Fill(again);
            return again[0].Below;
        }

        return shooter.TryShoot(point.Energy, out _) is { } shot
            ? shot.Turns + Math.Floor(shot.Angle / Math.PI)
            : double.NaN;
    }

    /// <summary>
    /// Gives the changes of sign in a part of a grid their indices. Where some levels show none, it counts again
    /// halfway.
    /// </summary>
    private void Number(
        TabulatedMismatch mismatch, Wronskian[] grid, Range part, double below, double above, int partings)
    {
        (int start, int end, int changes) = (part.Start.Value, part.End.Value, 0);
        for (int i = start + 1; i < end; i++)
        {
            changes += grid[i].Sign == grid[i - 1].Sign ? 0 : 1;
        }

        bool isCheap = mismatch.Counts || mismatch.Finer is { Counts: true };
        if (changes == above - below)
        {
            double index = below - first;
            for (int i = start + 1; i < end; i++)
            {
                if (grid[i].Sign != grid[i - 1].Sign && index++ is var own && own >= 0 && own < levels.Length)
                {
                    _brackets.Add(LevelSigns.Of((int)own, grid, i));
                }
            }
        }
        else if (!(above > first && below - first < levels.Length))
        {
            return;
        }
        else if (end - start > 2 && (changes > 1 || isCheap))
        {
            int middle = (start + end) / 2;
            double count = Count(mismatch, grid[middle]);
            Number(mismatch, grid, start..(middle + 1), below, count, partings);
            Number(mismatch, grid, middle..end, count, above, partings);
        }
        else if (isCheap && partings > 0)
        {
            var finer = new Wronskian[Parts + 1];
            for (int i = 1; i < Parts; i++)
            {
                finer[i] = new() { Energy = double.Lerp(grid[start].Energy, grid[end - 1].Energy, (double)i / Parts) };
            }

            TabulatedMismatch counter = mismatch.Finer ?? mismatch;
            counter.Fill(finer.AsSpan(1..^1));
            (finer[0], finer[^1]) = (grid[start] with { Below = below }, grid[end - 1] with { Below = above });
            finer = Array.FindAll(finer, point => point.Sign != 0);
            Number(counter, finer, ..finer.Length, below, above, finer.Length > 2 ? partings - 1 : 0);
        }
    }
}
