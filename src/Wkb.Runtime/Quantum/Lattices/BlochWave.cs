using System.Numerics;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>A normalised Bloch state.</summary>
/// <param name="Wave">The state.</param>
/// <param name="Peak">About its largest size, to which its error is relative.</param>
internal sealed record BlochWave(JoinedSolution Wave, double Peak)
{
    /// <summary>By about this much the error of a basis is overestimated. Measured in the hunts.</summary>
    private const double Pessimism = 256;

    /// <summary>An error counts in the state, in its norm, and in the choice of its phase.</summary>
    private const double Counts = 3;

    /// <summary>The error of a basis is that of two waves, each counted in its values and in its scale.</summary>
    private const double Passages = 4;

    /// <summary>
    /// The state at an energy of a band. Where a gap is so narrow that rounding mixes its two states by more than they
    /// differ as solutions, both are taken at the lower energy, and the upper one is made orthogonal to the lower.
    /// </summary>
    public static BlochWave Of(UnitCell cell, int band, double phase, in BandEnergy energy)
    {
        var point = BandPoint.Of(band, phase);
        var factor = new Complex(band % 2 == 0 ? point.Cos : -point.Cos, Math.CopySign(point.Sin, Math.Sin(phase)));
        BlochBasis basis = Basis(cell, band, energy, factor);
        if (band == 0 || point.Cos < 0 || !IsAtClosedGap(basis))
        {
            return Normalised(basis, Phased(basis, basis.Periodic), basis.Error / basis.Separation);
        }

        BlochBasis lower = Basis(cell, band - 1, cell.Find(BandPoint.Of(band - 1, phase)), factor);
        Mixture upper = Orthogonal(lower, Phased(lower, lower.Periodic));
        return Normalised(lower, Phased(lower, upper), (lower.Error / lower.Separation) + lower.Separation);
    }

    private static BlochWave Normalised(BlochBasis basis, Mixture mixture, double error)
    {
        Tally norm = basis.Norm(mixture, out double peak);
        double estimate = (Counts * (basis.Error + error) * basis.Peak / peak) + (norm.Error / norm.Value);
        mixture = (mixture * (1 / Math.Sqrt(norm.Value))) with { IsReal = basis.Factor.Imaginary == 0 };
        JoinedSolution wave = basis.Solution(mixture, estimate < 0.5 ? estimate / (1 - estimate) : 1);
        return new(wave, peak / Math.Sqrt(norm.Value));
    }

    /// <summary>A basis that is worse than its phase explains is tried again from the well of the state.</summary>
    private static BlochBasis Basis(UnitCell cell, int band, in BandEnergy energy, Complex factor)
    {
        var basis = new BlochBasis(cell, energy, factor, cell.From);
        double usual = Accuracy.Default + (Passages * Accuracy.Pessimism * Accuracy.PerRadian * Math.PI * band);
        if (basis.Error <= usual || basis.BestOrigin() is not { } origin)
        {
            return basis;
        }

        var other = new BlochBasis(cell, energy, factor, origin);
        return other.Error < basis.Error ? other : basis;
    }

    private static bool IsAtClosedGap(BlochBasis basis) =>
        Pessimism * basis.Error < 1 && Pessimism * basis.Separation * basis.Separation < basis.Error;

    /// <summary>Turns the two amplitudes at the origin to opposite angles, which makes a standing wave real.</summary>
    private static Mixture Phased(BlochBasis basis, Mixture mixture)
    {
        mixture *= Complex.FromPolarCoordinates(1, -0.5 * (basis.Onward(mixture) * mixture.Backward).Phase);
        if (basis.Factor.Imaginary != 0 || !IsAtClosedGap(basis))
        {
            return mixture;
        }

        // Here rounding may have chosen a running wave. Its real part is a state too.
        Mixture real = basis.Real(mixture.Backward + Complex.Conjugate(basis.Onward(mixture)));
        return real * (1 / real.Size);
    }

    /// <summary>The inner product of the two waves comes from four norms, by the polarisation identity.</summary>
    private static Mixture Orthogonal(BlochBasis basis, Mixture mixture)
    {
        double Norm(Complex forward, Complex backward) => basis.Norm(new(forward, backward), out _).Value;
        (double first, double second) = (Norm(1, 0), Norm(0, 1));
        var cross = 0.5 * new Complex(Norm(1, 1) - first - second, first + second - Norm(1, Complex.ImaginaryOne));
        Complex withForward = (first * mixture.Forward) + (cross * mixture.Backward);
        Complex withBackward = (Complex.Conjugate(cross) * mixture.Forward) + (second * mixture.Backward);
        var other = new Mixture(Complex.Conjugate(withBackward), -Complex.Conjugate(withForward));
        return other * (1 / other.Size);
    }
}
