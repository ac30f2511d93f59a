using System.Numerics;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// ∫|Δ√A|/ε between two energies. The mismatch is a sum of waves exp(±i∫√A/ε) over parts of the interval, so none of
/// them turns or grows by more than this.
/// </summary>
internal sealed class PhaseChange
{
    /// <summary>The two Gauss points of a panel lie this share of it from its ends.</summary>
    private const double GaussPoint = 0.21132486540518713;

    /// <summary>
    /// A barrier counts at least this much, so that its factor turns by less than 2 across the difference that gives a
    /// contour its slope.
    /// </summary>
    private const double LeastShare = 1.0 / 20;

    private readonly List<(Complex Effective, Complex Factor, double Weight)> _nodes = [];

    private readonly ModeProblem _problem;

    /// <summary>The same points, where the formulas name the energy.</summary>
    private readonly List<(double X, double Weight)> _points = [];

    /// <param name="problem">The problem.</param>
    /// <param name="mesh">A mesh at any energy, which resolves the potential.</param>
    public PhaseChange(ModeProblem problem, scoped in Mesh mesh)
    {
        _problem = problem;
        Equation equation = problem.Equation;
        foreach (ref Panel panel in mesh.Panels)
        {
            double length = panel.To - panel.From;
            foreach (double share in (ReadOnlySpan<double>)[GaussPoint, 1 - GaussPoint])
            {
                double x = panel.From + (share * length);
                (Complex effective, Complex factor) = equation.Sample(x);
                if (problem.Dispersion is not null && length != 0)
                {
                    _points.Add((x, 0.5 * Math.Abs(length) / equation.Epsilon));
                }

                if (Complex.IsFinite(effective + factor) && factor != 0 && length != 0)
                {
                    _nodes.Add((effective, factor, 0.5 * Math.Abs(length) / equation.Epsilon));
                }
            }
        }
    }

    public double Between(Complex from, Complex to)
    {
        (Complex energy, Complex other) = (_problem.EnergyAt(from), _problem.EnergyAt(to));
        if (_problem.Dispersion is not null)
        {
            Complex[] middle = Coefficients(0.5 * (energy + other));
            return Between(Coefficients(energy), middle) + Between(middle, Coefficients(other));
        }

        double sum = 0, step = (other - energy).Magnitude;
        foreach ((Complex effective, Complex factor, double weight) in _nodes)
        {
            // Δ√A = ΔA/(√A₁ + √A₂), where the roots have like signs.
            double sizes = Math.Sqrt((effective + (energy * factor)).Magnitude)
                + Math.Sqrt((effective + (other * factor)).Magnitude);
            sum += weight * factor.Magnitude * step / sizes;
        }

        return sum;
    }

    /// <summary>
    /// The same for the waves that can cancel, and so make a row of zeros. Deep in a barrier the one that falls is
    /// nothing beside the other, and the barrier only multiplies the mismatch by a smooth factor.
    /// </summary>
    public double OfRivals(Complex from, Complex to)
    {
        if (_problem.Dispersion is not null)
        {
            return Between(from, to);
        }

        (Complex energy, Complex other) = (_problem.EnergyAt(from), _problem.EnergyAt(to));
        double sum = 0, change = 0, depth = 0, step = (other - energy).Magnitude;
        foreach ((Complex effective, Complex factor, double weight) in _nodes)
        {
            (Complex first, Complex second) = (effective + (energy * factor), effective + (other * factor));
            double own = weight * factor.Magnitude * step / (Math.Sqrt(first.Magnitude) + Math.Sqrt(second.Magnitude));

            // Re A is linear in E, so a point that is forbidden at both energies is so between them.
            double least = -Math.Max(first.Real, second.Real);
            if (least > 0)
            {
                change += own;
                depth += weight * Math.Sqrt(least);
            }
            else
            {
                sum += own + OfBarrier(change, depth);
                change = depth = 0;
            }
        }

        return sum + OfBarrier(change, depth);
    }

    /// <summary>
    /// A step from an energy that changes the phase by about that much, and is at most a given length.
    /// </summary>
    public double Step(Complex energy, double radians, double longest)
    {
        double step = longest;
        for (double change; (change = Between(energy, energy + step)) > 2 * radians;)
        {
            step *= radians / change;
        }

        return step;
    }

    private static double OfBarrier(double change, double depth) =>
        change * Math.Clamp(2 * End.RoundingDepth / depth, LeastShare, 1);

    /// <summary>A at the points, from the equation of that energy.</summary>
    private Complex[] Coefficients(Complex energy)
    {
        Equation equation = _problem.EquationAt(energy);
        return [.. _points.Select(point => equation.Sample(point.X)).Select(at => at.Effective + (energy * at.Factor))];
    }

    private double Between(Complex[] first, Complex[] second)
    {
        double Change(int j) =>
            (second[j] - first[j]).Magnitude / (Math.Sqrt(first[j].Magnitude) + Math.Sqrt(second[j].Magnitude));

        return _points.Select((point, j) => point.Weight * Change(j)).Where(double.IsFinite).Sum();
    }
}
