using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The derivatives of the amplitudes of a scattering state u. With itself, Green's integral is 2iε²pk·∂r. With the
/// solution v that only leaves at the injecting end, it is their Wronskian times ∂ ln(t·√(pk over pk)).
/// </summary>
/// <param name="FarEnd">The end at <c>from</c>.</param>
/// <param name="NearEnd">The injecting end.</param>
/// <param name="Far">The waves at the first.</param>
/// <param name="Near">Those at the second.</param>
/// <param name="Energy">E.</param>
internal sealed record ScatteringGradient(End FarEnd, End NearEnd, Port Far, Port Near, double Energy)
{
    private Equation Equation => FarEnd.Equation;

    /// <summary>The derivatives of a formula, set to some names.</summary>
    /// <exception cref="WkbException">A wave has no phase at its end.</exception>
    public FormulaDerivatives Want(ReadOnlySpan<string> names, bool withTransmitted)
    {
        FormulaDerivatives formula = GradientRefusals.Want(Equation.Derivatives(Energy), names);
        bool farLacks = Far.LacksPhase && (withTransmitted || double.IsInfinity(FarEnd.X));
        return !(Near.LacksPhase || farLacks) ? formula : throw new WkbException(
            WkbFailure.Unsupported,
            $"Towards x = {(farLacks ? FarEnd.X : NearEnd.X):G10} the equation settles more slowly than 1/x, or not at "
            + $"all, so a wave there has no phase, and the amplitudes have no derivatives. End the interval before it.",
            farLacks ? FarEnd.X : NearEnd.X);
    }

    /// <summary>∂r times the square of the incoming amplitude.</summary>
    /// <param name="formula">What <see cref="Want"/> has returned.</param>
    /// <param name="wave">u.</param>
    /// <param name="charges">Receives ∂η at an infinite injecting end.</param>
    public ComplexTally[] Reflected(FormulaDerivatives formula, WkbSolution wave, out ComplexTally[]? charges)
    {
        var identity = new GreenIdentity(formula, new(Whole(wave)));
        identity.AddMiddle();
        Exit far = Exit.Of(FarEnd);
        (far.IsLead ? far with { Wavenumber = Far.Rate } : far).Add(identity, Energy);
        charges = (Exit.Of(NearEnd) with { Wavenumber = Near.Rate }).Add(identity, Energy);
        Complex flux = Near.Stiffness.Value * Near.Rate / (Near.Amplitude * Near.Amplitude);
        Complex factor = 1 / (new Complex(0, 2 * Equation.Epsilon * Equation.Epsilon) * flux);
        return Array.ConvertAll(identity.Finish(FarEnd.X, NearEnd.X), sum => sum * factor);
    }

    /// <summary>½∂ln T + i·∂arg t, which is 0 where nothing passes.</summary>
    public ComplexTally[] Transmitted(FormulaDerivatives formula, WkbSolution wave)
    {
        if (!(Far.Flux > 0))
        {
            return new ComplexTally[formula.Columns.Length];
        }

        var pair = new WavePair(Whole(wave), Whole(Opposite(wave)));
        var identity = new GreenIdentity(formula, pair);
        identity.AddMiddle();
        ComplexTally[]? far = (Exit.Of(FarEnd) with { Wavenumber = Far.Rate }).Add(identity, Energy);
        ComplexTally[]? near = (Exit.Of(NearEnd) with { Wavenumber = Near.Rate }).Add(identity, Energy);
        ComplexTally[] sums = identity.Finish(FarEnd.X, NearEnd.X);

        PairValue at = pair.At(Far.Launch.X, Far.Stiffness);
        Complex wronskian = -FarEnd.Inward * at.Weight * ((at.V * at.USlope) - (at.U * at.VSlope));
        double k = Math.Max(Far.Rate.Magnitude, wave.WavenumberNear(Far.Launch.X));
        double doubt = pair.Estimate * k * at.Envelope(k) / wronskian.Magnitude;
        for (int column = 0; column < sums.Length; column++)
        {
            ComplexTally sum = sums[column] * (1 / (Equation.Epsilon * Equation.Epsilon * wronskian));
            sums[column] = sum.Plus(doubt * sum.Value.Magnitude)
                + OfFlux(FarEnd, Far, far?[column])
                + (OfFlux(NearEnd, Near, near?[column]) * -1);
        }

        return sums;
    }

    /// <summary>T holds Re pk where the identity has pk: this is ½·(∂ ln Re pk − ∂ ln pk).</summary>
    private static ComplexTally OfFlux(End end, in Port port, ComplexTally? change)
    {
        Complex flux = port.Stiffness.Phase * port.Rate;
        if (end is not PlaneEnd || change is not { } log || (flux.Imaginary == 0 && log.Value.Imaginary == 0))
        {
            return default;
        }

        double size = log.Size * flux.Magnitude / flux.Real;
        return new(0.5 * (((flux * log.Value).Real / flux.Real) - log.Value), size, 8 * Lanes.Roundoff * size);
    }

    private JoinedSolution Whole(WkbSolution wave) =>
        new(Equation, FarEnd.X, NearEnd.X, [new(NearEnd.X, wave)], wave.ErrorEstimate);

    /// <summary>v, solved the way in which it grows, and scaled so that its product with u is of order 1.</summary>
    private WkbSolution Opposite(WkbSolution wave)
    {
        using var trajectory = new Trajectory(Equation, Near.Launch.X, Far.Launch.X, WkbOptions.Default);
        trajectory.BuildAtLeast(Energy, Effort.Usual);
        Propagation outcome = Near.Launch.CarryThrough(trajectory);
        if (Effort.Usual.Finer(outcome.Estimate, Math.Max(2 * wave.ErrorEstimate, Accuracy.Default)) is { } finer)
        {
            trajectory.Build(Energy, finer);
            outcome = Near.Launch.CarryThrough(trajectory);
        }

        Mesh mesh = trajectory.Mesh;
        double k = Far.Rate.Magnitude;
        double log = wave.Scaled(Far.Launch.X).LogSize(k) + outcome.Arrival.LogSize(k) + Far.Stiffness.Log;
        mesh.Multiply(1, -Math.Round(log));
        return trajectory.Keep(
            outcome.Estimate + Near.Error,
            NearEnd.Beyond(Energy, Near.Launch, mesh),
            FarEnd.Beyond(Energy, Far.Launch, mesh));
    }
}
