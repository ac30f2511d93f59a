using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Quantum;

/// <summary>
/// A solution at an end of the cell, as a·(1, iκ) + b·(1, −iκ), with x counted in the way that it came.
/// </summary>
/// <param name="Onward">a, over exp(<paramref name="LogScale"/>).</param>
/// <param name="Returning">b, likewise.</param>
/// <param name="LogScale">See there.</param>
/// <param name="Error">A bound on the errors of both, over |a|.</param>
internal readonly record struct CellWaves(Complex Onward, Complex Returning, double LogScale, double Error)
{
    /// <summary>1/a. It may underflow.</summary>
    public Complex Transmitted => Math.Exp(-LogScale) / Onward;

    /// <summary>b/a.</summary>
    public Complex Reflected => Returning / Onward;

    /// <param name="value">y.</param>
    /// <param name="slope">y'/κ.</param>
    /// <param name="logScale">The logarithm of what both are still to be multiplied by.</param>
    /// <param name="error">A bound on |Δy| + |Δy'|/κ, in the same scale.</param>
    public static CellWaves Of(Complex value, Complex slope, double logScale, double error)
    {
        var turned = new Complex(slope.Imaginary, -slope.Real);
        Complex onward = 0.5 * (value + turned);
        return new(onward, 0.5 * (value - turned), logScale, 0.5 * error / onward.Magnitude);
    }
}

/// <summary>
/// What a cell does to a wave at one energy. With a = |a|·exp(iθ), half the trace of its matrix is |a|·cos θ, and
/// |a|² = 1 + |b|². The angle θ is counted through all its turns, so that it tells the bands apart.
/// </summary>
/// <param name="Energy">E.</param>
/// <param name="Turns">A whole number, with θ = π·Turns + Angle.</param>
/// <param name="Angle">See there.</param>
/// <param name="LogSize">ln|a|.</param>
/// <param name="Reflected">|b/a|.</param>
/// <param name="Error">A bound on the error of <see cref="BandPoint.Excess"/>.</param>
/// <param name="Relative">The relative error of a. Only while it is small does that bound hold.</param>
internal readonly record struct CellRotation(
    double Energy, double Turns, double Angle, double LogSize, double Reflected, double Error, double Relative)
{
    /// <summary>The rounding of two angles and of their difference.</summary>
    public const double AngleRounding = 8 * Lanes.Roundoff;

    /// <summary>Beyond this relative error of a, a resonance may lie on either side of the energy.</summary>
    public const double MostRelative = 0.25;

    /// <summary>The error of an excess. It is larger than the excess wherever the sign of that is in doubt.</summary>
    public double ErrorOf(double excess) => Math.Max(Error, Math.Abs(excess) * Relative / MostRelative);

    /// <summary>The rotation of an energy at which nothing is known.</summary>
    public static CellRotation Unknown(double energy) => new(energy, 0, 0, 0, 0, 1, 1);

    /// <param name="energy">E.</param>
    /// <param name="waves">The solution that began as (1, iκ).</param>
    /// <param name="near">An angle within π of θ.</param>
    public static CellRotation Of(double energy, in CellWaves waves, double near)
    {
        double angle = waves.Onward.Phase;
        double size = waves.Onward.Magnitude;
        double logSize = waves.LogScale + Math.Log(size);
        double turns = 2 * Math.Round((near - angle) / Math.Tau);

        // An error of b changes the band's half-width by no more than itself over |a|².
        double error = (waves.Error * (1 + Math.Exp(-Math.Max(logSize, 0)))) + AngleRounding;
        return new(energy, turns, angle, logSize, waves.Returning.Magnitude / size, error, waves.Error);
    }
}
