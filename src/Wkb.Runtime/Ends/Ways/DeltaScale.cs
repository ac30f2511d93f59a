namespace Wkb.Solver;

/// <summary>The length on which deltas act, for an infinite interval on which nothing else gives one.</summary>
internal static class DeltaScale
{
    /// <summary>So many scales from the origin, a potential that has features shows them.</summary>
    private static ReadOnlySpan<double> Probes => [-1, -0.3, 0.3, 1];

    /// <summary>
    /// The scale that samples have found, unless they are all equal. Then it is the distance of the farthest delta, or
    /// the length ε²/|A| on which the strongest binds if that is more.
    /// </summary>
    public static double Instead(double scale, Equation equation, double from, double to, double origin)
    {
        bool IsInside(double x) => x > Math.Min(from, to) && x < Math.Max(from, to);

        (double farthest, double strongest) = (0, 0);
        foreach ((double x, System.Numerics.Complex strength) in equation.Deltas.Where(delta => IsInside(delta.X)))
        {
            farthest = Math.Max(farthest, Math.Abs(x - origin));
            strongest = Math.Max(strongest, strength.Magnitude);
        }

        double own = Math.Max(farthest, equation.Epsilon / strongest * equation.Epsilon);
        if (!(own < Math.Sqrt(Approach.Range) && own > 1 / Math.Sqrt(Approach.Range)))
        {
            return scale;
        }

        HashSet<double> heights = [];
        foreach (double probe in Probes)
        {
            foreach (double x in (ReadOnlySpan<double>)[origin + (probe * scale), origin + (probe * own)])
            {
                if (IsInside(x))
                {
                    heights.Add(equation.Profile(x).Height);
                }
            }
        }

        return heights.Count <= 1 ? own : scale;
    }
}
