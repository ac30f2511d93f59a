using System.Numerics;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// Where the two ways to infinity part. A wave that leaves grows all the way from the structure, so both ways must
/// begin inside it, wherever on the line it lies.
/// </summary>
internal static class Recentring
{
    /// <summary>
    /// Enough golden sections to narrow a bracket to the root of the rounding, past which an extremum is flat.
    /// </summary>
    private const int Sections = 40;

    /// <summary>
    /// The middle of the breaks and a finite end, and half of their span; or null if there is no break.
    /// </summary>
    public static (double Centre, double Scale)? AmongBreaks(Domain domain, CancellationToken cancellation)
    {
        List<double> marks = [.. domain.CoreBreaks.Select(at => at.X)];
        foreach (bool atTo in (ReadOnlySpan<bool>)[false, true])
        {
            Approach? way = double.IsInfinity(atTo ? domain.To : domain.From) ? domain.Way(atTo, cancellation) : null;
            marks.AddRange(way?.BreakRatios.Select(way.Point) ?? []);
        }

        if (marks.Count == 0)
        {
            return null;
        }

        marks.AddRange(new[] { domain.From, domain.To }.Where(double.IsFinite));
        double half = 0.5 * (marks.Max() - marks.Min());
        return (marks.Min() + half, half > 0 ? half : domain.Scale);
    }

    /// <summary>An extremum of V/w or its steepest point; and a length that is small there.</summary>
    /// <param name="domain">The whole line.</param>
    /// <param name="energy">An energy at which to survey it.</param>
    /// <param name="options">The caller's options.</param>
    public static (double Centre, double Scale) Find(Domain domain, Complex energy, WkbOptions options)
    {
        Approach[] ways =
            [domain.Way(atTo: false, options.CancellationToken)!, domain.Way(atTo: true, options.CancellationToken)!];
        double[] xs =
            [.. ways.SelectMany(way => TailSurvey.Points(way, domain.Origin, energy, options)).Distinct().Order()];
        double[] heights = [.. xs.Select(x => domain.Equation.Profile(x).Height)];
        (int start, int trend, double steepest) = (0, 0, 0);
        (double Centre, double Scale) best = (domain.Origin, domain.Scale);
        for (int i = 1; i < xs.Length; i++)
        {
            double rise = heights[i] - heights[i - 1];
            if (!(Math.Abs(rise) > TailSurvey.Rounding * (Math.Abs(heights[i]) + energy.Magnitude)))
            {
                continue;
            }

            if (rise * trend < 0)
            {
                return Extremum(domain.Equation, xs[start], xs[i], trend);
            }

            double slope = Math.Abs(rise) / (xs[i] - xs[i - 1]);
            (steepest, best) = slope > steepest ? (slope, (xs[i], xs[i] - xs[i - 1])) : (steepest, best);
            (start, trend) = (i - 1, Math.Sign(rise));
        }

        // A slope that only steepens outwards marks no place.
        return Math.Abs(best.Centre) < 0.25 * Math.Min(-xs[0], xs[^1]) ? best : (domain.Origin, domain.Scale);
    }

    /// <summary>The extremum in a bracket, and the width (ε²/|A''|)^¼ of the lowest state there.</summary>
    private static (double Centre, double Scale) Extremum(Equation equation, double low, double high, int sign)
    {
        const double Golden = 0.3819660112501051;
        double Height(double x) => sign * equation.Profile(x).Height;
        (double left, double right) = (low, high);
        for (int section = 0; section < Sections; section++)
        {
            double step = Golden * (right - left);
            (left, right) = Height(left + step) < Height(right - step) ? (left + step, right) : (left, right - step);
        }

        double centre = left + (0.5 * (right - left));
        double half = 0.5 * (high - low);
        double bend = (2 * Height(centre)) - Height(centre - half) - Height(centre + half);
        double width = Math.Sqrt(equation.Epsilon * half / Math.Sqrt(Math.Abs(bend * equation.Profile(centre).Factor)));
        return (centre, width < half ? Math.Max(width, 1e-6 * Math.Abs(centre)) : half);
    }
}
