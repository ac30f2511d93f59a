using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>Tells whether a problem is its own mirror image.</summary>
internal static class Symmetry
{
    /// <summary>
    /// The point about which V, p and w agree with their mirror images to rounding, or null. They are compared at a
    /// point of each panel of a state, since panels crowd at any feature.
    /// </summary>
    public static double? Centre(LevelProblem problem, Segment[] segments)
    {
        Domain domain = problem.Domain;
        (double low, double high) = (Math.Min(domain.From, domain.To), Math.Max(domain.From, domain.To));
        double centre = Candidate(problem);
        if (!AreMirrored(domain.Equation.Deltas.Where(delta => delta.X > low && delta.X < high), centre))
        {
            return null;
        }

        foreach (Segment segment in segments)
        {
            foreach (ref Panel panel in segment.Wave.Mesh.Panels)
            {
                double x = Breaks.Inside(panel.From, panel.To), image = Math.Clamp(centre + centre - x, low, high);
                double reach = domain.IsFinite ? Math.Abs(low) + Math.Abs(high) : 2 * (Math.Abs(centre) + Math.Abs(x));
                if (panel.HasInside && !domain.Equation.Agrees(x, image, reach))
                {
                    return null;
                }
            }
        }

        return centre;
    }

    /// <summary>
    /// Whether the deltas pair off about a centre. One on the centre would lie on an end of each half.
    /// </summary>
    private static bool AreMirrored(IEnumerable<(double X, System.Numerics.Complex Strength)> deltas, double centre)
    {
        const double Rounding = 8 * Arithmetic.Lanes.Roundoff;
        var rising = deltas.OrderBy(delta => delta.X).ToArray();
        return rising.Zip(Enumerable.Reverse(rising)).All(pair =>
            Math.Abs(pair.First.X - centre) > Rounding * Math.Abs(centre)
            && Math.Abs(pair.First.X + pair.Second.X - (2 * centre))
                <= Rounding * (Math.Abs(pair.First.X) + Math.Abs(pair.Second.X))
            && (pair.First.Strength - pair.Second.Strength).Magnitude <= Rounding * pair.First.Strength.Magnitude);
    }

    /// <summary>The middle of the interval. On the whole line it is that of the breaks, or 0.</summary>
    private static double Candidate(LevelProblem problem)
    {
        Domain domain = problem.Domain;
        if (domain.IsFinite)
        {
            return domain.From + (0.5 * (domain.To - domain.From));
        }

        static double? Farthest(End end) =>
            end is DecayingEnd { Way: { BreakRatios: [.., double ratio] } way } ? way.Point(ratio) : null;
        double[] outermost =
        [
            .. new[] { Farthest(problem.First), Farthest(problem.Last) }.OfType<double>(),
            .. domain.CoreBreaks.Select(at => at.X),
        ];
        double centre = outermost.Length == 0 ? 0 : 0.5 * (outermost.Min() + outermost.Max());
        return Math.Abs(centre) < 1e-14 * outermost.Select(Math.Abs).DefaultIfEmpty().Max() ? 0 : centre;
    }
}
