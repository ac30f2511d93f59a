namespace Wkb.Quantum;

/// <summary>
/// Scattering off the end at <c>from</c>. The solution is real, so the two waves at infinity differ only by a phase.
/// </summary>
internal static class PhaseShifts
{
    /// <summary>See <see cref="WkbSpectrum.PhaseShift"/>.</summary>
    public static double At(LevelProblem problem, double energy)
    {
        double to = problem.Domain.To;
        if (to != double.PositiveInfinity)
        {
            throw new WkbException(
                WkbFailure.Unsupported,
                $"A phase shift needs to = +∞, but the interval ends at x = {to:G10}.",
                to);
        }

        using var device = new Scatterer(problem.Domain, problem.First, problem.Options) { WithPhases = true };
        if (!device.Near.IsOpen(energy))
        {
            throw new ArgumentOutOfRangeException(
                nameof(energy),
                energy,
                InvariantText.Of(
                    $"No wave travels at infinity: energy must be above the limit of V/w there, which is "
                    + $"{device.Near.Threshold}."));
        }

        if (energy >= problem.First.Threshold)
        {
            throw WkbException.AtEnergy(
                WkbFailure.Unsupported,
                $"At the energy {energy:G10} waves pass at x = {problem.Domain.From:G10} too, so there are two "
                + $"solutions and no one phase shift. Use Scatter.",
                energy);
        }

        double? tolerance = problem.Options.Tolerance;
        Amplitudes? found = device.Near.HasPlaneWaves
            ? device.Attempt(energy, tolerance ?? Accuracy.PhaseShift, Solver.Effort.UsualBudget)
            : null;
        if (found is not { } amplitudes || !device.EntersAsPlaneWave)
        {
            throw new WkbException(
                WkbFailure.Unsupported,
                $"V falls no faster than 1/x^1.02 towards x = {to:G10}, or w/p has no limit, so the phase of ψ beside "
                + $"sin kx has none that can be found. Screen the potential.",
                to);
        }

        if (amplitudes.Estimate <= (tolerance ?? Accuracy.UselessPhaseShift))
        {
            // sin(kx + δ) holds exp(−ikx) with the factor i·exp(−iδ)/2.
            return Math.IEEERemainder((0.5 * Math.PI) - amplitudes.Incoming.Phase, Math.PI);
        }

        throw tolerance is null
            ? WkbException.AtEnergy(
                WkbFailure.BeyondDoubles,
                $"At the energy {energy:G10} rounding may move the phase shift by {amplitudes.Estimate:G2}: a "
                + $"resonance is too sharp, or the phase too long. Set a tolerance above that to accept it.",
                energy)
            : WkbException.AtEnergy(
                WkbFailure.ToleranceOutOfReach,
                $"The tolerance {tolerance} is out of reach at the energy {energy:G10}: "
                + $"the error of the phase shift may reach {amplitudes.Estimate:G2}. Loosen the tolerance.",
                energy);
    }
}
