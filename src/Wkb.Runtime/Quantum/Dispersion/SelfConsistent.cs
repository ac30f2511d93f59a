using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>Turns a state of the equation with E in its formulas into one of the true equation.</summary>
internal static class SelfConsistent
{
    /// <summary>A state that is less certain than this still tells its norm to within that share.</summary>
    private const double RoughNorm = 0.5;

    /// <summary>A last step above this share of the energy may be no short one for the formulas.</summary>
    private const double Unconverged = 1e-3;

    /// <summary>The eigenvalue with its error, and the state with its true norm of 1.</summary>
    /// <param name="frozen">E.</param>
    /// <param name="eigenvalue">The λ of the state, which is nearly E.</param>
    /// <param name="error">The error of λ.</param>
    /// <param name="state">The state, with ∫wψ² = 1. It is used up.</param>
    /// <param name="options">The caller's options.</param>
    /// <returns>Those, and the factor by which the state has been multiplied.</returns>
    /// <exception cref="WkbException">The true norm is not positive, or the tolerance is out of reach.</exception>
    public static (double Energy, double Error, JoinedSolution State, double Factor) Of(
        double frozen, double eigenvalue, double error, EigenvalueGradient state, WkbOptions options)
    {
        // The norm is 1 − dλ/dE.
        ComplexTally norm = (state with { Energy = frozen }).Norm();
        double value = norm.Value.Real, doubt = Math.Min(norm.Error / value, RoughNorm);
        if (!(value > 0 && double.IsFinite(value)))
        {
            throw WkbException.AtEnergy(
                WkbFailure.WrongSign,
                $"At the energy {frozen:G10} the norm ∫(∂(Ew − V)/∂E·ψ² − ε²·∂p/∂E·ψ'²) is not positive, so nodes do "
                + $"not count the levels. Find them with Modes.",
                frozen);
        }

        double step = (eigenvalue - frozen) / value, energy = frozen + step;
        double own = ((error / value) + (doubt * Math.Abs(step))) / (1 - doubt) + (Lanes.Roundoff * Math.Abs(energy));

        // Beside a weight that vanishes the root is double, and a step of Newton's method leaves as much again.
        own += Math.Abs(step) > Unconverged * Math.Abs(frozen) ? 2 * Math.Abs(step) : 0;
        if (own > options.Tolerance * Math.Abs(energy)
            && own > error * Math.Max(options.Tolerance.GetValueOrDefault() / Accuracy.Default, 2))
        {
            throw WkbException.AtEnergy(
                WkbFailure.ToleranceOutOfReach,
                $"The tolerance {options.Tolerance} is out of reach: rounding may move the energy {energy:G10} by "
                + $"{own:G2}. Loosen the tolerance.",
                energy);
        }

        // The estimate of the state counts an error of λ. That of E changes the equation more, by the norm's size.
        JoinedSolution wave = state.Pair.First;
        double gain = 1 + (norm.Size * (own + Math.Abs(step)) / error);
        double estimate = Math.Min((gain * wave.Estimate) + (0.5 * doubt), double.MaxValue);
        double factor = 1 / Math.Sqrt(value);
        return (energy, own, wave.Times(factor) with { Estimate = estimate }, factor);
    }
}
