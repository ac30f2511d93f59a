using System.Numerics;
using Wkb.Arithmetic;
using Number = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>>;

namespace Wkb.Solver;

/// <summary>ν² + B·ν + Q + E·W = 0 at the end, whose roots are the exponents of the two solutions.</summary>
/// <param name="fit">B, Q and W.</param>
/// <param name="sheet">Which wave is meant, where the exponents are complex.</param>
internal sealed class IndicialEquation(PowerFit fit, Sheet sheet)
{
    /// <summary>
    /// An exponent gap squared that is within this many roundoffs of 0 was meant to be 0: −ε²/4x² with a rounded ε.
    /// </summary>
    private const double MeantCritical = 4;

    /// <summary>The waves in −ln s, if the exponents depend on the energy.</summary>
    public Continuum? Continuum => fit.W.Coefficients[0] == 0
        ? null
        : new((Discriminant(0, out _, out _) / fit.W.Constant).Narrow(), fit.W.Coefficients[0], sheet);

    /// <summary>
    /// B²/4 − Q at the end, with the error of its fit, and what a rounding of its formula would change.
    /// </summary>
    public Number Discriminant(Complex energy, out double noise, out double rounding)
    {
        Number half = fit.B.Constant * Number.From(0.5);
        Number constant = fit.Q.Constant + (Number.FromComplex(energy.Real, energy.Imaginary) * fit.W.Constant);
        double size = Complex.Abs(half.Narrow());
        noise = (fit.Q.Coefficients[0] == 0 ? 0 : fit.Q.Error) + (size * fit.B.Error);
        noise += fit.W.Coefficients[0] == 0 ? 0 : Complex.Abs(energy) * fit.W.Error;
        rounding = fit.W.Coefficients[0] == 0 ? MeantCritical * Lanes.Roundoff * Complex.Abs(constant.Narrow()) : 0;
        return (half * half) - constant;
    }

    /// <summary>
    /// The larger exponent or that of the wave that leaves, its distance from the other, and its error.
    /// </summary>
    public (Complex Exponent, Complex Gap, double Error) Exponents(Complex energy)
    {
        Number discriminant = Discriminant(energy, out double noise, out double rounding);
        Number half = fit.B.Constant * Number.From(0.5);
        double size = Complex.Abs(discriminant.Narrow());
        if (fit.Q.Coefficients[0] == 0 && fit.W.Coefficients[0] == 0)
        {
            Complex other = -fit.B.Coefficients[0];
            bool equal = other.Magnitude <= Math.Max(fit.B.Error, MeantCritical * Lanes.Roundoff);
            return equal ? (0, 0, other.Magnitude) : other.Real > 0 ? (other, other, fit.B.Error) : (0, -other, 0);
        }

        if (size <= Math.Max(noise, rounding))
        {
            // The exponents are taken to be equal. If the formula as it stands parts them, the error says by how much.
            bool exact = size <= noise && noise <= Lanes.Roundoff * Lanes.Roundoff * 1e14;
            return (-half.Narrow(), 0, exact ? 0 : 2 * Math.Sqrt(size + noise));
        }

        Number root = Number.Sqrt(discriminant);
        if (sheet != Sheet.Dying)
        {
            // The wave that leaves is s^(−ik), apart from the power that both waves share. Under a negative weight
            // it is still the one that carries flux to the end, as in a plane lead.
            Complex k = Continuum is { Factor: not { Real: < 0, Imaginary: 0 } } waves
                ? waves.Wavenumber(energy)
                : Continuum.Root(-discriminant.Narrow());
            root = (root.Narrow() * Complex.Conjugate(k)).Imaginary > 0 ? -root : root;
        }

        return ((root - half).Narrow(), 2 * root.Narrow(), (0.5 * fit.B.Error) + (noise / Math.Sqrt(size)));
    }
}
