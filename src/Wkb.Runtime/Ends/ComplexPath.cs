using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>A stretch of a ray, along which a wave is brought in from where its series is good.</summary>
/// <param name="Equation">The equation.</param>
/// <param name="Ray">The ray, which is less than 90° from the real axis.</param>
/// <param name="Length">The t at which the wave starts.</param>
/// <param name="Options">The caller's options.</param>
internal sealed record ComplexPath(Equation Equation, Ray Ray, double Length, WkbOptions Options)
{
    /// <summary>A sector that takes more discs than this is given up.</summary>
    private const int MostDiscs = 20_000;

    /// <summary>
    /// A disc this small, beside its distance from the origin and the whole length, is taken to hold a singularity.
    /// </summary>
    private const double SmallestDisc = 1e-4;

    public int MostPanels { get; init; } = Pass.DefaultMaxPanels;

    private double Outward => Math.Sign(Ray.Direction.Real);

    /// <summary>Whether ball arithmetic shows the equation to be analytic between the path and the real axis.</summary>
    public bool SweepsNoSingularity()
    {
        var pending = new Stack<(double Near, double Far, double Low, double High)>();
        pending.Push((0, Length, 0, (Outward * Ray.Direction).Phase));
        for (int discs = 0; pending.TryPop(out (double Near, double Far, double Low, double High) part); discs++)
        {
            (double distance, double angle) = (0.5 * (part.Near + part.Far), 0.5 * (part.Low + part.High));
            (double along, double across) = (part.Far - distance, part.Far * (part.High - angle));
            double radius = double.Hypot(along, across);
            if (Equation.IsAnalytic(
                Ray.Origin + (Outward * Complex.FromPolarCoordinates(distance, angle)), radius, Ray.Origin))
            {
                continue;
            }

            if (discs > MostDiscs || radius < SmallestDisc * (distance + (SmallestDisc * Length)))
            {
                return false;
            }

            pending.Push(along > across ? part with { Near = distance } : part with { Low = angle });
            pending.Push(along > across ? part with { Far = distance } : part with { High = angle });
        }

        return true;
    }

    /// <summary>The wave that is 1 at the far end, at the origin.</summary>
    /// <param name="energy">E.</param>
    /// <param name="guide">The direction of its wavenumber on the real axis.</param>
    /// <param name="fine">Whether to work as finely as the solver can.</param>
    /// <exception cref="WkbException">The panels cannot reach the origin.</exception>
    public ModeStart Carry(Complex energy, Complex guide, bool fine)
    {
        WkbException.ThrowIfAny(TryCarry(energy, guide, fine, out ModeStart start, out _));
        return start;
    }

    /// <summary>The same with the number of its panels, or why it fails.</summary>
    public WkbException? TryCarry(Complex energy, Complex guide, bool fine, out ModeStart start, out int panels)
    {
        (start, panels) = (default, 0);
        AdiabaticWave wave = Equation.Wave(Ray, Length, energy, WaveAnchor.Good);
        Launch launch = wave.Start(Length, guide * Ray.Direction * Outward, 1);
        using var trajectory = new Trajectory(Equation, Length, 0, [], Options) { MaxPanels = MostPanels };
        if (trajectory.TryBuild(energy, Ray, fine ? Effort.Finest : Effort.Usual) is { } failure)
        {
            return failure;
        }

        Mesh mesh = trajectory.Mesh;
        panels = mesh.Panels.Length;
        Propagation outcome = launch.CarryThrough(trajectory);

        // Only an error's Wronskian with the solution matters, and an error of the slope alone can stand for it.
        (Complex value, Complex slope) = (outcome.Arrival.Value.ToComplex(), outcome.Arrival.Derivative.ToComplex());
        double k = mesh.ErrorWavenumber(mesh.Panels[^1], atEnd: true);
        double size = double.Hypot(value.Magnitude, slope.Magnitude / k);
        double wronskian = Math.Min(outcome.Estimate, 1) * k * size * size;
        wronskian = fine ? Math.Min(wronskian, Sensitivity.Of(mesh, outcome.Arrival, slope, -value)) : wronskian;

        double error = (wronskian / value.Magnitude) + (4 * Lanes.Roundoff * slope.Magnitude);
        start = new(new(Ray.Origin, value, slope / Ray.Direction) { SlopeError = error }, outcome.Arrival.LogScale);
        return null;
    }
}
