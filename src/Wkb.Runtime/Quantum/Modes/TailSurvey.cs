using System.Numerics;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>Where the potential stops acting on a wave, as ratios on the way to an end.</summary>
/// <param name="Smooth">From here on its slope only rises or only falls.</param>
/// <param name="Unreflected">From here on WKB panels alone serve.</param>
internal readonly record struct Tail(double Smooth, double Unreflected);

/// <summary>Looks along the way to an end with the solver's own mesh, whose panels crowd at any feature.</summary>
/// <param name="way">The way.</param>
/// <param name="facesPole">Whether the other end is singular, and so has a start of its own some way in.</param>
/// <param name="options">The caller's options.</param>
internal sealed class TailSurvey(Approach way, bool facesPole, WkbOptions options)
{
    /// <summary>A tail takes a few panels for each doubling of the distance. One that takes this many does not settle.</summary>
    public const int MostPanels = 5000;

    /// <summary>The ratio at which the survey of an infinite end begins, and that which is beyond any start from a pole.</summary>
    private const double Nearest = 1.0 / 64, BeyondPole = 0.26;

    private const int SamplesPerPanel = 4;

    /// <summary>A change of A below this share of it may be rounding.</summary>
    private const double Rounding = 1e-13;

    /// <summary>The ratio behind the last break.</summary>
    private readonly double _first = FirstRatio(way, !way.IsInfinite ? 1 : facesPole ? BeyondPole : Nearest, options);

    /// <summary>The largest ratio that is looked at.</summary>
    public double Farthest => Math.Min(0.5 * way.Horizon, Math.Max(QuietZone.Trusted, 2 * _first));

    /// <summary>The tail at an energy. If the potential never stops reflecting, it is infinitely far.</summary>
    public Tail At(Complex energy)
    {
        // The mesh goes on past where it matters, so that its last, short panel does not count.
        Pass pass = new(Workspace.Rent(), way.Equation.Epsilon, way.Point(_first), way.Point(2 * Farthest), options)
        {
            MaxPanels = MostPanels,
        };
        try
        {
            way.Equation.Build(energy, ref pass);
        }
        catch (WkbException) when (pass.Workspace.PanelCount > MostPanels)
        {
            return new(_first, double.PositiveInfinity);
        }

        Mesh mesh = pass.Workspace.Mesh;
        Span<Panel> panels = mesh.Panels[..(mesh.Locate(way.Point(Farthest)) + 1)];
        int count = panels.Length;
        while (count > 0 && panels[count - 1].Is(PanelTraits.Wkb))
        {
            count--;
        }

        var tail = new Tail(LastInflection(panels, energy), count == 0 ? _first : way.Ratio(panels[count - 1].To));
        pass.Workspace.Return();
        return tail;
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
            way.Equation.FindBreaks(way.Point(first), way.Point(1.01), breaks, Pass.DefaultMaxPanels, options.CancellationToken);
        }

        return breaks.Count > 0 ? 1.01 * way.Ratio(breaks[^1].X) : first;
    }

    /// <summary>The ratio behind the last extremum of |A'|.</summary>
    private double LastInflection(ReadOnlySpan<Panel> panels, Complex energy)
    {
        (double last, double x) = (_first, way.Point(_first));
        (double steepness, double noise, int trend) = (double.NaN, 0, 0);
        Complex a = Coefficient(x, energy);
        foreach (ref readonly Panel panel in panels)
        {
            for (int j = 1; j <= SamplesPerPanel; j++)
            {
                double next = panel.From + ((panel.To - panel.From) * j / SamplesPerPanel);
                Complex there = Coefficient(next, energy);
                double slope = (there - a).Magnitude / Math.Abs(next - x);
                double rounding = Rounding * (there.Magnitude + energy.Magnitude) / Math.Abs(next - x);
                int sign = Math.Abs(slope - steepness) > rounding + noise ? Math.Sign(slope - steepness) : trend;
                last = sign * trend < 0 ? way.Ratio(x) : last;
                (x, a, steepness, noise, trend) = (next, there, slope, rounding, sign);
            }
        }

        return last;
    }

    private Complex Coefficient(double x, Complex energy)
    {
        (Complex effective, Complex factor) = way.Equation.Sample(x);
        return effective + (energy * factor);
    }
}
