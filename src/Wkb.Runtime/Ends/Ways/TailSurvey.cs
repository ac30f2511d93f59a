using System.Numerics;

namespace Wkb.Solver;

/// <summary>Where the potential stops acting on a wave, as ratios on the way to an end.</summary>
/// <param name="Smooth">From here on its slope only rises or only falls.</param>
/// <param name="Unreflected">From here on WKB panels alone serve.</param>
internal readonly record struct Tail(double Smooth, double Unreflected);

/// <summary>One panel of a tail.</summary>
/// <param name="From">Its inner end.</param>
/// <param name="To">Its outer end.</param>
/// <param name="IsWkb">Whether the series serves there.</param>
/// <param name="Phase">The radians of a WKB panel on which a wave travels, and else null.</param>
internal readonly record struct TailPanel(double From, double To, bool IsWkb, double? Phase);

/// <summary>Looks along the way to an end with the solver's own mesh, whose panels crowd at any feature.</summary>
/// <param name="way">The way.</param>
/// <param name="facesPole">Whether the other end is singular, and so has a start of its own some way in.</param>
/// <param name="options">The caller's options.</param>
internal sealed class TailSurvey(Approach way, bool facesPole, WkbOptions options)
{
    /// <summary>
    /// A tail takes a few panels for each doubling of the distance. One that takes this many does not settle.
    /// </summary>
    public const int MostPanels = 5000;

    /// <summary>
    /// The ratio at which the survey of an infinite end begins, and that which is beyond any start from a pole.
    /// </summary>
    private const double Nearest = 1.0 / 64, BeyondPole = 0.26;

    /// <summary>
    /// The survey stays this far from a pole, relative to its x, so that the distance keeps half of its digits.
    /// </summary>
    private const double Clearance = 1e-8;

    private const int SamplesPerPanel = 4;

    /// <summary>A change of A below this share of it may be rounding.</summary>
    public const double Rounding = 1e-13;

    /// <summary>The ratio between the points from which a keen survey looks again. Any above 1 will do.</summary>
    private const double Retry = 1.25;

    public Approach Way => way;

    /// <summary>
    /// Whether to look for the nearest point from which WKB panels serve. The solver takes Taylor steps a block at a
    /// time, so behind a steep edge they run on far into a flat tail.
    /// </summary>
    public bool IsKeen { get; init; }

    /// <summary>The ratio behind the last break.</summary>
    public double First { get; } = FirstRatio(way, !way.IsInfinite ? 1 : facesPole ? BeyondPole : Nearest, options);

    /// <summary>The largest ratio that is looked at.</summary>
    public double Farthest => FarthestRatio(way, First);

    /// <summary>Points from x on towards an end, which resolve the potential.</summary>
    public static List<double> Points(Approach way, double x, Complex energy, WkbOptions options) =>
        Look(way, x, FarthestRatio(way, 1), energy, options).Points;

    /// <summary>The tail at an energy. If the potential never stops reflecting, it is infinitely far.</summary>
    public Tail At(Complex energy)
    {
        (List<double> points, double unreflected) = Look(way, way.Point(First), Farthest, energy, options);
        if (First > Nearest && way.IsInfinite && IsFlat(points, energy))
        {
            return new(First, First);
        }

        (double smooth, double last) = (LastInflection(points, energy), Math.Max(way.Ratio(unreflected), First));
        return new(smooth, IsKeen && last < Farthest ? NearestUnreflected(smooth, last, energy) : last);
    }

    /// <summary>The same survey, but keen.</summary>
    public TailSurvey Keen() => new(way, facesPole, options) { IsKeen = true };

    /// <summary>The panels from a point out to a ratio, or null if they are more than the options allow.</summary>
    public static List<TailPanel>? Panels(
        Approach way, double from, double farthest, Complex energy, WkbOptions options)
    {
        // The mesh goes on past where it matters, so that its last, short panel does not count.
        using Trajectory trajectory = way.Behind(from, way.Point(2 * farthest), options);
        WkbException? failure = energy.Imaginary == 0
            ? trajectory.TryBuild(energy.Real, Effort.Usual)
            : trajectory.TryBuild(energy, Effort.Usual);
        if (failure is not null && trajectory.Mesh.Panels.Length > trajectory.MaxPanels)
        {
            return null;
        }

        WkbException.ThrowIfAny(failure);
        Mesh mesh = trajectory.Mesh;
        List<TailPanel> panels = [];
        foreach (ref Panel panel in mesh.Panels[..(mesh.Locate(way.Point(farthest)) + 1)])
        {
            bool travels = !panel.MayReflect && !panel.IsBarrier;
            panels.Add(new(panel.From, panel.To, !panel.MayReflect, travels ? mesh.Radians(panel) : null));
        }

        return panels;
    }

    /// <summary>The largest ratio that is looked at, on a way whose last piece begins at a ratio.</summary>
    public static double FarthestRatio(Approach way, double first) => Math.Min(
        0.5 * way.Horizon,
        way.IsInfinite || way.X == 0
            ? Math.Max(QuietZone.Trusted, 2 * first)
            : way.Scale / (Clearance * Math.Abs(way.X)));

    /// <summary>A few points of each panel, and the end of the last that is no WKB panel.</summary>
    private static (List<double> Points, double Unreflected) Look(
        Approach way, double from, double farthest, Complex energy, WkbOptions options)
    {
        if (Panels(way, from, farthest, energy, options with { MaxPanels = MostPanels }) is not { } panels)
        {
            return ([from], way.X);
        }

        (List<double> points, double unreflected) = ([from], from);
        foreach (TailPanel panel in panels)
        {
            unreflected = panel.IsWkb ? unreflected : panel.To;
            for (int j = 1; j <= SamplesPerPanel; j++)
            {
                points.Add(panel.From + ((panel.To - panel.From) * j / SamplesPerPanel));
            }
        }

        return (points, unreflected);
    }

    private static double FirstRatio(Approach way, double first, WkbOptions options)
    {
        if (way.BreakRatios.Count > 0)
        {
            return Math.Max(1.01 * way.BreakRatios[^1], 1);
        }

        List<CompilerServices.Break> breaks = [];
        if (way.Equation.HasPieces && first < 1)
        {
            way.Equation.FindBreaks(
                way.Point(first), way.Point(1.01), breaks, Pass.DefaultMaxPanels, options.CancellationToken);
        }

        return breaks.Count > 0 ? 1.01 * way.Ratio(breaks[^1].X) : first;
    }

    /// <summary>The least of some ratios from which a mesh that begins there has WKB panels up to the last.</summary>
    private double NearestUnreflected(double first, double last, Complex energy)
    {
        for (double ratio = first; ratio < last; ratio *= Retry)
        {
            double x = way.Point(ratio);
            if (Look(way, x, last, energy, options).Unreflected == x)
            {
                return ratio;
            }
        }

        return last;
    }

    /// <summary>Whether the tail is a lead, which reflects no wave however slow.</summary>
    private bool IsFlat(List<double> points, Complex energy)
    {
        Complex first = Coefficient(points[0], energy);
        return points.Count > 1 && points.TrueForAll(x => Coefficient(x, energy) == first);
    }

    /// <summary>The ratio behind the last extremum of |A'|.</summary>
    private double LastInflection(List<double> points, Complex energy)
    {
        (double last, double steepness, double noise, int trend) = (First, double.NaN, 0, 0);
        Complex a = Coefficient(points[0], energy);
        for (int i = 1; i < points.Count; i++)
        {
            Complex next = Coefficient(points[i], energy);
            double step = Math.Abs(points[i] - points[i - 1]);
            double slope = (next - a).Magnitude / step;
            double rounding = Rounding * (next.Magnitude + energy.Magnitude) / step;
            int sign = Math.Abs(slope - steepness) > rounding + noise ? Math.Sign(slope - steepness) : trend;
            last = sign * trend < 0 ? way.Ratio(points[i - 1]) : last;
            (a, steepness, noise, trend) = (next, slope, rounding, sign);
        }

        return last;
    }

    private Complex Coefficient(double x, Complex energy)
    {
        (Complex effective, Complex factor) = way.Equation.Sample(x);
        return effective + (energy * factor);
    }
}
