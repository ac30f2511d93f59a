using System.Numerics;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// Chooses where in its barriers the way round a cell begins. Wells with equal levels should leak equally to the
/// origin. Otherwise the narrow resonance of one is a difference of large terms in the broad one of another, which
/// costs two digits in three.
/// </summary>
internal static class CellOrigin
{
    /// <summary>The samples on a panel, and on one that is a barrier.</summary>
    private const int Samples = 4, BarrierSamples = 32;

    /// <summary>
    /// Origins are tried this many e-folds apart, or farther if there would be more than so many. Tuned.
    /// </summary>
    private const double Apart = 1, MostOrigins = 64;

    /// <summary>An origin must promise a bracket this much narrower.</summary>
    private const double LeastGain = 4;

    /// <summary>The path that is most certain just outside a bracket, or null if that is not much better.</summary>
    public static CellPath? Improve(StretchSolver cell, CellPath known, BandPoint point, BandEnergy bracket)
    {
        double Certainty(CellPath path)
        {
            using var rotations = new CellRotations(path, Effort.Usual, spacing: 0);
            CellRotation below = rotations.At(bracket.Energy - (2 * bracket.Error), point);
            CellRotation above = rotations.At(bracket.Energy + (2 * bracket.Error), point);
            return Math.Min(point.Certainty(below), point.Certainty(above));
        }

        List<(double X, double Depth)> slices = Slices(cell, bracket.Energy);
        double apart = Math.Max(Apart, slices.Sum(slice => slice.Depth) / MostOrigins);
        (CellPath? best, double highest) = (null, LeastGain * Certainty(known));
        double depth = 0;
        foreach ((double x, double added) in slices)
        {
            depth += added;
            if (depth >= apart && cell.JointAt(x, cell.First, cell.Last) is not null)
            {
                var path = CellPath.Through(x, cell);
                double certainty = Certainty(path);
                if (certainty > highest)
                {
                    (best, highest) = (path, certainty);
                }

                depth = 0;
            }
        }

        return best;
    }

    /// <summary>The middle of each slice, and the e-folds in it.</summary>
    private static List<(double X, double Depth)> Slices(StretchSolver cell, double energy)
    {
        List<(double X, double Depth)> slices = [];
        using Trajectory trajectory = cell.Whole();
        foreach (ref Panel panel in trajectory.BuildAtLeast(energy, Effort.Usual).Panels)
        {
            int count = !panel.HasInside ? 0 : panel.IsBarrier ? BarrierSamples : Samples;
            double width = (panel.To - panel.From) / count;
            for (int i = 0; i < count; i++)
            {
                double x = panel.From + ((i + 0.5) * width);
                (Complex effective, Complex factor) = cell.Equation.Sample(x);
                double a = effective.Real + (energy * factor.Real);
                slices.Add((x, a < 0 ? Math.Sqrt(-a) * Math.Abs(width) / cell.Equation.Epsilon : 0));
            }
        }

        return slices;
    }
}
