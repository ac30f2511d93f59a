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

    private Exit Entrance => new(NearEnd.X, NearEnd) { Port = Near, Injects = true };

    /// <summary>The derivatives of a formula, set to some names.</summary>
    /// <exception cref="WkbException">A wave has no phase at its end.</exception>
    public FormulaDerivatives Want(ReadOnlySpan<string> names, bool withTransmitted)
    {
        FormulaDerivatives formula = GradientRefusals.Want(Equation.Derivatives(Energy), names);
        bool farLacks = Far.LacksPhase && withTransmitted;
        return !(Near.LacksPhase || farLacks) ? formula : throw new WkbException(
            WkbFailure.Unsupported,
            $"Towards x = {(farLacks ? FarEnd.X : NearEnd.X):G10} the equation settles more slowly than 1/x, or not at "
            + $"all, so a wave there has no phase, and its amplitude no derivative. End the interval before it.",
            farLacks ? FarEnd.X : NearEnd.X);
    }

    /// <summary>∂r times the square of the incoming amplitude.</summary>
    /// <param name="formula">What <see cref="Want"/> has returned.</param>
    /// <param name="wave">u.</param>
    /// <param name="charges">Receives ∂η at an infinite injecting end.</param>
    public ComplexTally[] Reflected(FormulaDerivatives formula, WkbSolution wave, out ComplexTally[]? charges)
    {
        var identity = new GreenIdentity(formula, new(HiddenPoles.WithSeries(Whole(wave), Energy, formula)));
        Exit far = new(FarEnd.X, FarEnd) { Port = FarEnd is PlaneEnd ? Far : null };
        charges = Exit.AddAll(identity, Energy, far, Entrance)[1];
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
        ComplexTally[]?[] logs = Exit.AddAll(identity, Energy, new(FarEnd.X, FarEnd) { Port = Far }, Entrance);
        ComplexTally[] sums = identity.Finish(FarEnd.X, NearEnd.X);

        PairValue at = pair.At(Far.Launch.X, Far.Stiffness);
        Complex wronskian = -FarEnd.Inward * at.Weight * ((at.V * at.USlope) - (at.U * at.VSlope));
        double k = Math.Max(Far.Rate.Magnitude, wave.WavenumberNear(Far.Launch.X));
        double doubt = pair.Estimate * k * at.Envelope(k) / wronskian.Magnitude;
        for (int column = 0; column < sums.Length; column++)
        {
            ComplexTally sum = sums[column] * (1 / (Equation.Epsilon * Equation.Epsilon * wronskian));
            sums[column] = sum.Plus(doubt * sum.Value.Magnitude)
                + OfFlux(FarEnd, Far, logs[0]?[column])
                + (OfFlux(NearEnd, Near, logs[1]?[column]) * -1);
        }

        return sums;
    }

    /// <summary>T holds Re pk where the identity has pk: this is ½·(∂ ln Re pk − ∂ ln pk).</summary>
    private static ComplexTally OfFlux(End end, in Port port, ComplexTally? change)
    {
        Complex flux = end is PowerEnd ? 1 : port.Stiffness.Phase * port.Rate;
        if (end is WaveEnd || change is not { } log || (flux.Imaginary == 0 && log.Value.Imaginary == 0))
        {
            return default;
        }

        double size = log.Size * flux.Magnitude / flux.Real;
        return new(
            0.5 * (((flux * log.Value).Real / flux.Real) - log.Value), size, log.Error + (8 * Lanes.Roundoff * size));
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
