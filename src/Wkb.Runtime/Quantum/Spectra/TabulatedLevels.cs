using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// Finds consecutive levels as the zeros of a Wronskian from tables. The solver counts the nodes at two energies. If
/// the Wronskian certainly changes sign as often between them as the counts differ, each change is one level, of known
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
    public const int SolvesPerLevel = 7;

    /// <summary>Ranges of energy end on the guesses for every so many levels.</summary>
    private const int LevelsPerMark = 8;

    /// <summary>
    /// The signs are taken this many times for each level. Two levels between the same signs are left out.
    /// </summary>
    private const int SignsPerLevel = 3;

    /// <summary>From such signs the secant method takes five or six steps, unless another level is near.</summary>
    private const int MostSteps = 12;

    /// <summary>A level is confirmed by the signs this many errors to each side.</summary>
    private const double Clearance = 1.5;

    private readonly List<(int Index, Wronskian Low, Wronskian High)> _brackets = [];

    public void Run()
    {
        LevelProblem problem = shooter.Problem;
        double[] marks = Marks(problem);
        if (marks.Length < 2 || Launch(problem.First, marks[^1]) is not { } start
            || Launch(problem.Last, marks[^1]) is not { } end)
        {
            return;
        }

        var solver = new StretchSolver(problem.Equation, start.X, end.X, problem.Options);
        double levelsPerMark = (double)levels.Length / (marks.Length - 1);
        var plan = TablePlan.Make(solver, marks, SolvesPerLevel * levelsPerMark, []);
        for (int low = 0, high; low + 1 < marks.Length; low = high)
        {
            int range = plan.Locate(marks[low + 1]);
            for (high = low + 1; high + 1 < marks.Length && plan.Locate(marks[high + 1]) == range;)
            {
                high++;
            }

            if (plan.Tables[range] is { } table)
            {
                Search(new(table, start, end), marks.AsSpan(low..(high + 1)));
            }
        }
    }

    /// <summary>A start that serves every energy up to this one.</summary>
    private static Launch? Launch(End end, double energy) =>
        end.Start(energy) is { } launch && (end is RegularEnd || (end is DecayingEnd && launch.IsRough))
            ? launch
            : null;

    /// <summary>Rising guesses, from a level below the first to a level above the last.</summary>
    private double[] Marks(LevelProblem problem)
    {
        int count = (levels.Length + LevelsPerMark - 1) / LevelsPerMark;
        List<double> marks = [];
        for (int i = 0; i <= count; i++)
        {
            double mark = problem.Guess.Of(first + (int)((levels.Length - 1L) * i / count));
            if (mark < problem.Threshold && (marks.Count == 0 || mark > marks[^1]))
            {
                marks.Add(mark);
            }
        }

        if (marks.Count > 1)
        {
            marks[0] -= (marks[1] - marks[0]) / LevelsPerMark;
            marks[^1] += Math.Min((marks[^1] - marks[^2]) / LevelsPerMark, 0.5 * (problem.Threshold - marks[^1]));
        }

        return [.. marks];
    }

    private void Search(TabulatedMismatch mismatch, ReadOnlySpan<double> marks)
    {
        const int PerMark = SignsPerLevel * LevelsPerMark;
        var grid = new Wronskian[((marks.Length - 1) * PerMark) + 1];
        for (int i = 0; i < grid.Length; i++)
        {
            (int mark, int step) = Math.DivRem(i, PerMark);
            double energy = step == 0 ? marks[mark] : double.Lerp(marks[mark], marks[mark + 1], (double)step / PerMark);
            grid[i] = new() { Energy = energy };
        }

        mismatch.Fill(grid);
        grid = Array.FindAll(grid, point => point.Sign != 0);
        _brackets.Clear();
        if (grid.Length > 1)
        {
            Number(grid, Count(grid[0]), Count(grid[^1]));
            Refine(mismatch);
        }
    }

    /// <summary>The levels below an energy, or NaN. A certain sign shows that none is within rounding of it.</summary>
    private double Count(in Wronskian point) => shooter.TryShoot(point.Energy, out _) is { } shot
        ? shot.Turns + Math.Floor(shot.Angle / Math.PI)
        : double.NaN;

    /// <summary>
    /// Gives the changes of sign their indices. Where some levels show none, it counts again halfway.
    /// </summary>
    private void Number(ReadOnlySpan<Wronskian> grid, double below, double above)
    {
        int changes = 0;
        for (int i = 1; i < grid.Length; i++)
        {
            changes += grid[i].Sign == grid[i - 1].Sign ? 0 : 1;
        }

        if (changes == above - below)
        {
            double index = below - first;
            for (int i = 1; i < grid.Length; i++)
            {
                if (grid[i].Sign != grid[i - 1].Sign && index++ is var own && own >= 0 && own < levels.Length)
                {
                    _brackets.Add(((int)own, grid[i - 1], grid[i]));
                }
            }
        }
        else if (changes > 1 && above > first && below - first < levels.Length)
        {
            int middle = grid.Length / 2;
            double count = Count(grid[middle]);
            Number(grid[..(middle + 1)], below, count);
            Number(grid[middle..], count, above);
        }
    }

    /// <summary>The secant method on all brackets together, which fills the lanes.</summary>
    private void Refine(TabulatedMismatch mismatch)
    {
        var last = new Wronskian[_brackets.Count];
        var roots = new (double Energy, double Reach)[last.Length];
        var trials = new Wronskian[2 * last.Length];
        List<int> pending = [];
        for (int i = 0; i < last.Length; i++)
        {
            last[i] = _brackets[i].High;
            roots[i] = Secant(i, last[i], _brackets[i].Low);
            pending.Add(i);
        }

        for (int step = 0; step < MostSteps && pending.Count > 0; step++)
        {
            shooter.Problem.Options.CancellationToken.ThrowIfCancellationRequested();
            for (int j = 0; j < pending.Count; j++)
            {
                trials[j] = new() { Energy = roots[pending[j]].Energy };
            }

            mismatch.Fill(trials.AsSpan(0, pending.Count));
            int left = 0;
            for (int j = 0; j < pending.Count; j++)
            {
                int i = pending[j];
                (roots[i], last[i]) =
                    (trials[j].Energy == last[i].Energy ? roots[i] : Secant(i, trials[j], last[i]), trials[j]);
                pending[left] = i;
                left += Math.Abs(roots[i].Energy - trials[j].Energy) > roots[i].Reach ? 1 : 0;
            }

            pending.RemoveRange(left, pending.Count - left);
        }

        Confirm(mismatch, roots, trials);
    }

    /// <summary>The next guess inside a bracket, and how far from it a sign is likely to be certain.</summary>
    private (double Energy, double Reach) Secant(int bracket, in Wronskian newer, in Wronskian older)
    {
        (_, Wronskian low, Wronskian high) = _brackets[bracket];
        double run = newer.Run(older);
        double energy = newer.Energy - (newer.Value * run);
        return energy >= low.Energy && energy <= high.Energy
            ? (energy, (Clearance * newer.Error * Math.Abs(run)) + (2 * Lanes.Roundoff * Math.Abs(energy)))
            : (0.5 * (newer.Energy + (newer.Sign == low.Sign ? high.Energy : low.Energy)), 0);
    }

    private void Confirm(TabulatedMismatch mismatch, (double Energy, double Reach)[] roots, Wronskian[] sides)
    {
        for (int i = 0; i < roots.Length; i++)
        {
            sides[2 * i] = new() { Energy = Math.Max(roots[i].Energy - roots[i].Reach, _brackets[i].Low.Energy) };
            sides[(2 * i) + 1] =
                new() { Energy = Math.Min(roots[i].Energy + roots[i].Reach, _brackets[i].High.Energy) };
        }

        mismatch.Fill(sides);
        for (int i = 0; i < roots.Length; i++)
        {
            (Wronskian low, Wronskian high, double energy) = (sides[2 * i], sides[(2 * i) + 1], roots[i].Energy);
            double error = Math.Max(energy - low.Energy, high.Energy - energy);
            levels.Span[_brackets[i].Index] = (energy, low.Sign * high.Sign < 0 ? error : double.PositiveInfinity);
        }
    }
}
