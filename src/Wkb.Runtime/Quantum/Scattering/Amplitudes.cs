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
    /// <param name="far">The waves of the far lead.</param>
    /// <param name="near">Those of the injecting lead.</param>
    /// <param name="local">The wavenumber by which the solver measured its error there.</param>
    /// <param name="equation">The equation. If it is real, flux is conserved.</param>
    public Amplitudes(
        in Propagation outcome, double direction, in Port far, in Port near, double local, Equation equation)
    {
        Complex value = outcome.Arrival.Value.ToComplex(), slope = outcome.Arrival.Derivative.ToComplex();
        Complex turned = new Complex(0, direction)
            * (near.Drift == 0 ? slope : slope + (direction * near.Drift * value)) / near.Rate;
        Complex incoming = 0.5 * (value + turned), returning = 0.5 * (value - turned);
        double size = Complex.Abs(incoming), reflected = Complex.Abs(returning) / size;
        LogScale = outcome.Arrival.LogScale;

        // A complex tail absorbs on the way in and on the way out.
        double logT = far.Flux > 0
            ? Math.Log(far.Flux / near.Flux) - (2 * (Math.Log(size) + LogScale))
            : double.NegativeInfinity;
        double logRatio = equation.HasStiffness && far.Flux > 0 ? far.Stiffness.LogOver(near.Stiffness) : 0;
        logT += logRatio + (2 * (far.LogGain.Real + near.LogGain.Real));
        reflected *= near.LogGain.Real == 0 ? 1 : Math.Exp(2 * near.LogGain.Real);
        LogTransmission = equation.IsComplex ? logT : Math.Min(logT, 0);
        Reflection = equation.IsComplex ? reflected * reflected : far.Flux > 0 ? Math.Min(reflected * reflected, 1) : 1;
        Incoming = near.LogGain == 0 && near.Amplitude == 1
            ? incoming
            : incoming * near.Amplitude * Complex.Exp(-near.LogGain);
        Returning = near.LogGain == 0 && near.Amplitude == 1
            ? returning
            : returning * near.Amplitude * Complex.Exp(near.LogGain);
        (FarGain, FarAmplitude) =
            (far.LogGain, far.IsWall || (far.Flux == 0 && far.Error > 0) ? 0 : far.Amplitude);
        Principal = incoming.Phase;

        // hypot(|Δφ|, |Δφ'|/local) ≤ estimate·envelope, so by Cauchy–Schwarz |ΔA| and |ΔB| are at most this share of
        // |A|.
        double envelope = double.Hypot(Complex.Abs(value), Complex.Abs(slope) / local);
        double error = outcome.Estimate + (Roundings * Lanes.Roundoff) + near.Error + far.Error;
        double rate = Complex.Abs(near.Rate);
        double share =
            0.5 * error * double.Hypot(1 + (Complex.Abs(near.Drift) / rate), local / rate) * (envelope / size);
        double ofLogarithm = far.Flux > 0 ? 2 * Lanes.Roundoff * (Math.Abs(logT) + Math.Abs(logRatio)) : 0;
        double bound = Math.Max(Math.Max(2, 1 + reflected) * share, share + error) + ofLogarithm + OfFlux(far)
            + OfFlux(near);
        Estimate = share < 0.5 && bound < double.MaxValue ? bound / (1 - share) : double.MaxValue;
    }

    /// <summary>A, over exp(<see cref="LogScale"/>).</summary>
    public Complex Incoming { get; }

    /// <summary>B, on the same scale.</summary>
    public Complex Returning { get; }

    public double LogScale { get; }

    /// <summary>The phase of the incoming wave where the solver ends. At a finite end it is that of A.</summary>
    public double Principal { get; }

    /// <summary>The amplitude of ψ in the far lead.</summary>
    public Complex Transmitted => FarAmplitude * Complex.Exp(FarGain - LogScale) / Incoming;

    /// <summary>The amplitude of the wave that returns.</summary>
    public Complex Reflected => Returning / Incoming;

    /// <summary>ln T, with T = (Re pk in the far lead, over that in the injecting one)/|A|².</summary>
    public double LogTransmission { get; }

    public double Transmission => Math.Exp(LogTransmission);

    /// <summary>|B/A|².</summary>
    public double Reflection { get; }

    /// <summary>See <see cref="WkbScatteringState.ErrorEstimate"/>.</summary>
    public double Estimate { get; }

    private Complex FarGain { get; }

    private Complex FarAmplitude { get; }

    /// <summary>With a complex p, Re pk may cancel.</summary>
    private static double OfFlux(in Port port) =>
        port.Flux > 0 && port.Stiffness.Factor.Im.High + port.Stiffness.Exponent.Im.High != 0
            ? Roundings * Lanes.Roundoff * Complex.Abs(port.Rate) / port.Flux
            : 0;
}
