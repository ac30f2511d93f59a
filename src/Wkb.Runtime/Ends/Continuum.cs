using System.Numerics;

namespace Wkb.Solver;

/// <summary>
/// The waves exp(ik·distance) towards an end, with k² = factor·(E − threshold). The end selects one sign of k, which
/// is analytic in E apart from a cut: a half-line from the threshold.
/// </summary>
/// <param name="Threshold">The energy at which k vanishes.</param>
/// <param name="Factor">dk²/dE, which is not 0.</param>
/// <param name="Sheet">Which wave is meant.</param>
internal sealed record Continuum(Complex Threshold, Complex Factor, Sheet Sheet)
{
    public bool Leaves => Sheet != Sheet.Dying;

    /// <summary>The direction of the cut.</summary>
    public Complex Cut => Sheet switch
    {
        Sheet.Leaving => -Complex.ImaginaryOne,
        Sheet.Ringing => -1,
        _ => Complex.Conjugate(Factor) / Factor.Magnitude,
    };

    /// <summary>
    /// The root whose argument lies between −π/4 and 3π/4. That of a real number has an exact zero part.
    /// </summary>
    public static Complex Root(Complex square)
    {
        if (square.Imaginary == 0)
        {
            return square.Real < 0 ? new Complex(0, Math.Sqrt(-square.Real)) : Math.Sqrt(square.Real);
        }

        Complex root = Complex.Sqrt(square);
        return root.Real + root.Imaginary < 0 ? -root : root;
    }

    /// <summary>The root of <paramref name="square"/> that is within a right angle of a guide.</summary>
    public static Complex RootNear(Complex square, Complex guide)
    {
        Complex root = Root(square);
        return (root * Complex.Conjugate(guide)).Real < 0 ? -root : root;
    }

    /// <summary>ω = √(E − threshold), of a wave that leaves.</summary>
    public Complex Frequency(Complex energy) =>
        Sheet == Sheet.Ringing ? Complex.Sqrt(energy - Threshold) : Root(energy - Threshold);

    public Complex Wavenumber(Complex energy)
    {
        Complex k = Root(Factor) * Frequency(energy);
        return Leaves || k.Imaginary >= 0 ? k : -k;
    }

    /// <summary>How far an energy is from the cut.</summary>
    public double Distance(Complex energy)
    {
        Complex along = (energy - Threshold) * Complex.Conjugate(Cut);
        return along.Real > 0 ? Math.Abs(along.Imaginary) : along.Magnitude;
    }
}
