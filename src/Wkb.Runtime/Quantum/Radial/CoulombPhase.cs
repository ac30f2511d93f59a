using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Quantum;

/// <summary>Coulomb's phase σ_l = arg Γ(l + 1 + iη), through all its turns.</summary>
internal static class CoulombPhase
{
    /// <summary>From this |z| on, the first term that Stirling's series leaves out is below 1e-19.</summary>
    private const double Asymptotic = 16;

    /// <summary>The roundings in the leading terms, each of which is at most |η|·(1 + ln |z|).</summary>
    private const double Roundings = 6;

    /// <summary>B_2n/2n(2n − 1), the factor of z^(1 − 2n) in ln Γ(z).</summary>
    private static ReadOnlySpan<double> Stirling =>
        [1.0 / 12, -1.0 / 360, 1.0 / 1260, -1.0 / 1680, 1.0 / 1188, -691.0 / 360360, 1.0 / 156];

    public static (double Phase, double Error) Of(int l, double eta)
    {
        if (eta == 0)
        {
            return (0, 0);
        }

        var z = new Complex(l + 1.0, eta);
        double shift = 0;
        for (; z.Magnitude < Asymptotic; z += 1)
        {
            shift += z.Phase;
        }

        Complex rest = 0;
        for (int n = Stirling.Length - 1; n >= 0; n--)
        {
            rest = (rest / (z * z)) + Stirling[n];
        }

        double log = Math.Log(z.Magnitude);
        double phase = ((z.Real - 0.5) * z.Phase) + (eta * (log - 1)) + (rest / z).Imaginary - shift;
        return (phase, Roundings * Lanes.Roundoff * ((Math.Abs(eta) * (1 + log)) + Math.Abs(shift)));
    }

    /// <summary>dσ_l/dη, the real part of the digamma function, from the derivative of the same series.</summary>
    public static double Slope(int l, double eta)
    {
        var z = new Complex(l + 1.0, eta);
        Complex shift = 0, rest = 0;
        for (; z.Magnitude < Asymptotic; z += 1)
        {
            shift += 1 / z;
        }

        for (int n = Stirling.Length - 1; n >= 0; n--)
        {
            rest = (rest / (z * z)) + (((2 * n) + 1) * Stirling[n]);
        }

        return (Complex.Log(z) - (0.5 / z) - (rest / (z * z)) - shift).Real;
    }
}
