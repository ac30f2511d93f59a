using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Quantum;

/// <summary>
/// A solution at one energy, split far out into A·exp(−iφ) + B·exp(iφ) with φ = kx − η·ln 2kx, and compared with the
/// free or Coulomb wave of one l, whose phase is θ = φ − lπ/2 + σ_l.
/// </summary>
/// <param name="Amplitudes">A and B.</param>
/// <param name="L">l.</param>
/// <param name="Eta">η.</param>
/// <param name="Sigma">σ_l.</param>
/// <param name="Estimate">The absolute error of S, and the relative errors of A and of the state.</param>
internal readonly record struct PartialWave(Amplitudes Amplitudes, int L, double Eta, double Sigma, double Estimate)
{
    /// <summary>S, from ψ = (S·exp(iθ) − exp(−iθ))/2i.</summary>
    public Complex SMatrix => FromRatio(Amplitudes.Reflected * Complex.FromPolarCoordinates(1, -2 * Sigma), L);

    /// <summary>The factor of exp(−iφ) in that ψ.</summary>
    public Complex Incoming
    {
        get
        {
            ReadOnlySpan<Complex> powersOfI = [1, Complex.ImaginaryOne, -1, -Complex.ImaginaryOne];
            return powersOfI[((L % 4) + 1) % 4] * Complex.FromPolarCoordinates(0.5, -Sigma);
        }
    }

    /// <summary>S, from B·exp(−iσ) over A·exp(iσ).</summary>
    public static Complex FromRatio(Complex ratio, int l) => l % 2 == 0 ? -ratio : ratio;

    /// <summary>Solves, and leaves the solution in the scatterer's mesh.</summary>
    /// <exception cref="WkbException">The tail is too slow, or the tolerance is out of reach.</exception>
    public static PartialWave Solve(Scatterer scatterer, double energy, int l, double? tolerance)
    {
        Amplitudes amplitudes = scatterer.Solve(energy, tolerance);
        if (scatterer.NearPort.LacksPhase)
        {
            throw RadialProblem.SlowTail();
        }

        double eta = scatterer.NearPort.Eta;
        (double sigma, double error) = CoulombPhase.Of(l, eta);
        double size = Math.Max(Math.Sqrt(amplitudes.Reflection), 1);
        double estimate = Math.Min(amplitudes.Estimate + (2 * size * (error + (2 * Lanes.Roundoff))), double.MaxValue);
        return !(estimate > tolerance)
            ? new(amplitudes, l, eta, sigma, estimate)
            : throw WkbException.AtEnergy(
                WkbFailure.ToleranceOutOfReach,
                $"The tolerance {tolerance} is out of reach at the energy {energy}: with the rounding of Coulomb's "
                + $"phase, the error of S may reach {estimate:G2}. Loosen the tolerance.",
                energy);
    }
}
