using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The way once round a cell: from one end to the other, or from an origin to an end and on from the other end back to
/// the origin. Any of them gives the same bands, but not equally well. It is immutable.
/// </summary>
internal sealed class CellPath
{
    private readonly StretchSolver? _second;

    /// <summary>The factor by which y' jumps from the end of one cell to the start of the next.</summary>
    private readonly double _jump;

    /// <param name="first">From the start of the path to an end of the cell.</param>
    /// <param name="second">From the other end on, or null if that is the start.</param>
    /// <exception cref="WkbException">p is zero or not finite at an end.</exception>
    public CellPath(StretchSolver first, StretchSolver? second = null)
    {
        (First, _second) = (first, second);
        _jump = first.Equation.HasStiffness ? StiffnessRatio(first, second ?? first) : 1;
    }

    public StretchSolver First { get; }

    /// <summary>p at the end of the path, over p at its start.</summary>
    public double Ratio => _second is null ? _jump : 1;

    /// <summary>The path from a point inside a piece, first towards the end of a stretch.</summary>
    public static CellPath Through(double origin, StretchSolver cell, bool backwards = false)
    {
        (double start, double end) = backwards ? (cell.Last.X, cell.First.X) : (cell.First.X, cell.Last.X);
        return new(new(cell.Equation, origin, end, cell.Options), new(cell.Equation, start, origin, cell.Options));
    }

    /// <summary>
    /// Builds the mesh of the path in a trajectory along <see cref="First"/>, or with an origin in arrays of its own.
    /// </summary>
    /// <param name="trajectory">That trajectory.</param>
    /// <param name="energy">E.</param>
    /// <param name="effort">How finely to build it.</param>
    /// <param name="outward">
    /// How many panels lie before the end of the cell. If more follow, the next joins the two.
    /// </param>
    public Mesh Build(Trajectory trajectory, double energy, Effort effort, out int outward)
    {
        Mesh mesh = trajectory.BuildAtLeast(energy, effort);
        outward = mesh.Panels.Length;
        if (_second is null)
        {
            return mesh;
        }

        using Trajectory other = _second.Whole();
        return Seam.Join(mesh, other.BuildAtLeast(energy, effort), _jump);
    }

    private static double StiffnessRatio(StretchSolver before, StretchSolver after)
    {
        (double end, double start) = (before.Last.X, after.First.X);
        double lastPiece = Breaks.Inside(end, before.Breaks is [.., Break last] ? last.X : before.First.X);
        double firstPiece = Breaks.Inside(start, after.Breaks is [Break first, ..] ? first.X : after.Last.X);
        Equation equation = before.Equation;
        double ratio = equation.Stiffness(end, lastPiece).Over(equation.Stiffness(start, firstPiece)).Re.Value;
        return ratio is > 0 and < double.PositiveInfinity ? ratio : throw new WkbException(
            WkbFailure.WrongSign,
            $"The mass or the stiffness must be positive and finite where two cells meet, at x = {end:G10}.",
            end);
    }
}
