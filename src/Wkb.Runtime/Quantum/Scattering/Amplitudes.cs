using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The outgoing wave φ, which is 1 at the far lead, split at the injecting lead into A·exp(−ikd) + B·exp(ikd), where
/// d is the distance into that lead. The scattering state is φ/A.
/// </summary>
internal readonly struct Amplitudes
{
    /// <summary>The roundings in the two wavenumbers, in A and B, and in the logarithm.</summary>
    private const double Roundings = 12;

    /// <param name="outcome">φ at the injecting lead.</param>
    /// <param name="direction">The sign of to − from.</param>
    /// <param name="far">k in the far lead.</param>
    /// <param name="near">k in the injecting lead.</param>
    /// <param name="local">The wavenumber by which the solver measured its error there.</param>
    /// <param name="isReal">Whether V is real, so that flux is conserved.</param>
    public Amplitudes(in Propagation outcome, double direction, Complex far, Complex near, double local, bool isReal)
    {
        Complex value = outcome.End.Value.ToComplex(), slope = outcome.End.Derivative.ToComplex(), turned = new Complex(0, direction) * slope / near;
        Incoming = 0.5 * (value + turned);
        LogScale = outcome.End.LogScale;
        double size = Complex.Abs(Incoming), reflected = 0.5 * Complex.Abs(value - turned) / size;
        double logT = far.Real > 0 ? Math.Log(far.Real / near.Real) - (2 * (Math.Log(size) + LogScale)) : double.NegativeInfinity;
        LogTransmission = isReal ? Math.Min(logT, 0) : logT;
        Reflection = !isReal ? reflected * reflected : far.Real > 0 ? Math.Min(reflected * reflected, 1) : 1;

        // hypot(|Δφ|, |Δφ'|/local) ≤ estimate·envelope, so by Cauchy–Schwarz |ΔA| and |ΔB| are at most this share of |A|.
        double envelope = double.Hypot(Complex.Abs(value), Complex.Abs(slope) / local), error = outcome.Estimate + (Roundings * Lanes.Roundoff);
        double share = 0.5 * error * double.Hypot(1, local / Complex.Abs(near)) * (envelope / size);
        double bound = Math.Max(Math.Max(2, 1 + reflected) * share, share + error) + (far.Real > 0 ? 2 * Lanes.Roundoff * Math.Abs(logT) : 0);
        Estimate = share < 0.5 && bound < double.MaxValue ? bound / (1 - share) : double.MaxValue;
    }

    /// <summary>A, over exp(<see cref="LogScale"/>).</summary>
    public Complex Incoming { get; }

    public double LogScale { get; }

    /// <summary>ln T, with T = (Re k_far/Re k_near)/|A|².</summary>
    public double LogTransmission { get; }

    public double Transmission => Math.Exp(LogTransmission);

    /// <summary>|B/A|².</summary>
    public double Reflection { get; }

    /// <summary>See <see cref="WkbScatteringState.ErrorEstimate"/>.</summary>
    public double Estimate { get; }
}
