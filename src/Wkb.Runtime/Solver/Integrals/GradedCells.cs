namespace Wkb.Solver;

/// <summary>Cells from a point to an end, each half as far from it as the last, or twice as far out.</summary>
/// <param name="Inner">The point.</param>
/// <param name="End">The end.</param>
/// <param name="FarSide">A point on the other side, from which the distance to infinity counts.</param>
internal readonly record struct GradedCells(double Inner, double End, double FarSide)
{
    public const double Grading = 2;

    /// <summary>Nearer than this share of x to an end, doubles cannot place the nodes at all.</summary>
    private const double Nearest = 1e-13;

    /// <summary>The cells stay between this and its inverse, where the cube of a distance is still a double.</summary>
    private const double Farthest = 1e90;

    /// <summary>The point from which distances count.</summary>
    public double Origin => double.IsFinite(End) ? End : FarSide != Inner ? FarSide : Inner - Math.Sign(End);

    /// <summary>The point that is nearer to the end than another, by a ratio of their distances.</summary>
    public double Next(double x, double ratio) => Origin + ((x - Origin) * (double.IsFinite(End) ? 1 / ratio : ratio));

    public IEnumerable<(double From, double To)> All()
    {
        double origin = Origin;
        double nearest = double.IsFinite(End) ? Math.Max(Nearest * Math.Abs(End), Math.Abs(Inner - End) / Farthest) : 0;
        double farthest = Math.Min(Farthest * Math.Abs(Inner - origin), double.MaxValue / (2 * Grading));
        double x = Inner;
        while (Math.Abs(x - origin) > nearest && Math.Abs(x - origin) < farthest)
        {
            double next = Next(x, Grading);
            yield return (x, next);
            x = next;
        }
    }
}
