using System.Numerics;

namespace Wkb.Quantum;

/// <summary>
/// A point of the complex plane, in a disc on which balls show the equation to be analytic and A to stay near its
/// value. So the disc holds no turning point and no singularity.
/// </summary>
/// <param name="Z">The point.</param>
/// <param name="Radius">That of the disc.</param>
/// <param name="Rate">q = √A/ε, with the sign of the reflected wave exp(i∫q).</param>
/// <param name="Level">
/// −Im ∫q from the injecting lead: the e-folds by which the reflected wave has grown, and the incident one has fallen.
/// </param>
internal readonly record struct ClearPoint(Complex Z, double Radius, Complex Rate, double Level)
{
    /// <summary>The most by which A may differ from its value at the centre, as a share of that.</summary>
    public const double Spread = 0.6;

    /// <summary>The least |q| on the disc over that at its centre, √(1 − <see cref="Spread"/>).</summary>
    private const double Slowest = 0.63;

    /// <summary>The e-folds by which the level can surely rise on the disc.</summary>
    public double Reach => Slowest * Radius * Rate.Magnitude;

    /// <summary>The step that takes the point to another level, to first order. It changes no phase.</summary>
    public Complex StepTo(double level) => new Complex(0, Level - level) / Rate;
}
