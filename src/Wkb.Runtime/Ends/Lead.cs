using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// The constant equation beyond one end of a device, where a = Re F·(E − threshold) + i·(absorption + E·Im F) with
/// F = w/p. An end through which nothing passes has the threshold +∞.
/// </summary>
/// <param name="Threshold">Re V/w, above which waves travel in the lead.</param>
/// <param name="Low">
/// What rounding took from <paramref name="Threshold"/>, which matters to an energy just above it.
/// </param>
/// <param name="Absorption">−Im V/p.</param>
internal readonly record struct Lead(double Threshold, double Low, double Absorption)
{
    public static Lead Closed => new(double.PositiveInfinity, 0, 0);

    /// <summary>F.</summary>
    public Complex Factor { get; init; } = 1;

    /// <summary>p/|p|.</summary>
    public Complex Phase { get; init; } = 1;

    /// <summary>Re a, if that does not depend on the energy. The threshold is then infinite.</summary>
    public double Fixed { get; init; }

    /// <summary>The lead in which a = <paramref name="offset"/> + E·<paramref name="factor"/>.</summary>
    public static Lead Of(Complex<Wide<Scalar>> offset, Complex<Wide<Scalar>> factor, in StiffnessValue stiffness)
    {
        Complex f = factor.Narrow();
        Wide<Scalar> threshold = f.Real == 1 && factor.Re.Low == 0 ? -offset.Re : -(offset.Re / factor.Re);
        Lead lead = f.Real != 0
            ? new(threshold.High + 0.0, threshold.Low, offset.Im.High)
            : new(offset.Re.High > 0
                ? double.NegativeInfinity
                : double.PositiveInfinity, 0, offset.Im.High)
            { Fixed = offset.Re.High };
        return lead with { Factor = f, Phase = stiffness.Phase };
    }

    /// <summary>
    /// Whether the wavenumber has a limit. If not, only the threshold and the sign of the absorption count.
    /// </summary>
    public bool HasPlaneWaves { get; init; } = true;

    /// <summary>The lead that the equation tends to.</summary>
    public static Lead Of(TailLimit limit)
    {
        Approach way = limit.Way;
        double threshold = limit.Height.Real;
        Complex factor = FarLimit.Unbiased(way, limit.RoughFactor, at => at.Factor);
        double absorption = 0;
        if (way.Equation.IsComplex)
        {
            absorption = FarLimit.Of(way, at => at.Effective.Imaginary);
            absorption = FarLimit.Unbiased(way, new(0, absorption), at => at.Effective).Imaginary;
        }

        StiffnessValue stiffness = way.Equation.Stiffness(way.Point(way.Horizon), way.Piece(way.Horizon));
        Lead far = Of(limit.Far.Effective, limit.Far.Factor, stiffness);
        bool settles = double.IsFinite(threshold + absorption) && Complex.IsFinite(factor) && factor.Real != 0;
        if (!(way.IsInfinite && settles))
        {
            double sign = absorption == 0 || !way.IsInfinite ? 0 : Math.Sign(far.Absorption);
            return new(threshold, 0, sign) { HasPlaneWaves = false };
        }

        return factor.Imaginary != 0 ? far : far with
        {
            Threshold = threshold,
            Low = far.Threshold == threshold ? far.Low : 0,
            Absorption = absorption,
            Factor = factor,
        };
    }

    /// <summary>Whether a wave can come from the lead.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool IsOpen(double energy) => Factor.Real < 0 ? energy < Threshold : energy > Threshold;

    /// <summary>Whether anything can leave through the lead: it is open, or it absorbs.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool Takes(double energy) => IsOpen(energy) || (Loss(energy) != 0 && Flux(Wavenumber(energy, 1)) > 0);

    /// <summary>Im a.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Loss(double energy) => Absorption + (energy * Factor.Imaginary);

    /// <summary>Re(pk)/|p|: the flux of a unit wave.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Flux(Complex wavenumber) => (Phase.Real * wavenumber.Real) - (Phase.Imaginary * wavenumber.Imaginary);

    /// <summary>
    /// k = √a/ε, on the branch where exp(ik·distance) carries flux away from the device, or else decays.
    /// </summary>
    public Complex Wavenumber(double energy, double epsilon)
    {
        double kinetic = Factor.Real == 0 ? Fixed : energy == Threshold ? 0 : Factor.Real * (energy - Threshold - Low);
        double loss = Loss(energy);
        if (loss == 0)
        {
            double size = Math.Sqrt(Math.Abs(kinetic)) / epsilon;
            return kinetic > 0 ? new(Phase.Real < 0 ? -size : size, 0) : new(0, size);
        }

        Complex root = Complex.Sqrt(new(kinetic, loss)) / epsilon;
        return (kinetic > 0 ? Flux(root) : root.Imaginary) < 0 ? -root : root;
    }
}
