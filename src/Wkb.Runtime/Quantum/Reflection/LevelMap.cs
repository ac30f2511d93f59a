using System.Numerics;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>The levels and the clear discs of an equation without breaks, at one real energy.</summary>
internal sealed class LevelMap(Equation equation, double energy, double piece, CancellationToken cancellation)
{
    /// <summary>A disc is first tried this much larger than that of its neighbour, and shrinks by the second.</summary>
    private const double Growth = 1.5, Shrinking = 0.6;

    /// <summary>A disc of fewer radians than this lies on an obstacle.</summary>
    private const double Tiny = 1e-3;

    /// <summary>A point is on a level to within this many e-folds, which cost nothing.</summary>
    private const double OnLevel = 0.05;

    /// <summary>Newton's method for a level doubles its digits with each step, and has 12 of them to find.</summary>
    private const int MostSteps = 8;

    /// <summary>The point at which the levels begin.</summary>
    public ClearPoint Start(double x, double radius, Complex guide)
    {
        Complex rate = Rate(x, guide);
        return new(x, Radius(x, rate, radius, 0), rate, 0);
    }

    /// <summary>A point inside the disc of another, with a disc of its own.</summary>
    public ClearPoint Beside(in ClearPoint known, Complex z)
    {
        ClearPoint point = Within(known, z);
        return point with { Radius = Radius(z, point.Rate, Growth * known.Radius, point.Radius) };
    }

    /// <summary>The same with what is left of the other's disc, which costs no ball.</summary>
    public ClearPoint Within(in ClearPoint known, Complex z)
    {
        cancellation.ThrowIfCancellationRequested();
        Complex step = z - known.Z, phase = 0;
        for (int j = 0; j < GaussRule.Rough.Nodes.Length; j++)
        {
            phase += GaussRule.Rough.Weights[j] * Rate(known.Z + (GaussRule.Rough.Nodes[j] * step), known.Rate);
        }

        return new(z, known.Radius - step.Magnitude, Rate(z, known.Rate), known.Level - (phase * step).Imaginary);
    }

    /// <summary>The point moved towards a level, for as long as it stays in the inner half of its disc.</summary>
    public ClearPoint Settled(in ClearPoint point, double level)
    {
        ClearPoint moved = point;
        for (int steps = 0; steps < MostSteps && Math.Abs(moved.Level - level) > OnLevel; steps++)
        {
            Complex z = moved.Z + moved.StepTo(level);
            if (!((z - point.Z).Magnitude <= 0.5 * point.Radius))
            {
                break;
            }

            moved = Within(point, z);
        }

        return moved;
    }

    private Complex Rate(Complex z, Complex guide) =>
        Continuum.RootNear(equation.OnDisc(z, 0, piece, energy).Centre, guide) / equation.Epsilon;

    /// <summary>The radius of a clear disc, from a first try down to one that is known to be clear.</summary>
    private double Radius(Complex z, Complex rate, double first, double known)
    {
        double least = Math.Max(known, Tiny / rate.Magnitude);
        for (double radius = first; radius > least; radius *= Shrinking)
        {
            (Complex centre, double change) = equation.OnDisc(z, radius, piece, energy);
            if (change <= ClearPoint.Spread * centre.Magnitude && Complex.IsFinite(centre))
            {
                return radius;
            }
        }

        return known;
    }
}
