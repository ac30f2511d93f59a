using Wkb.Arithmetic;

namespace Wkb.Quantum;

/// <summary>
/// Finds the energy that gives itself back: λ(E) = E, where λ is an eigenvalue or a threshold of the equation that has
/// E in its formulas. λ − E changes its sign once, from positive to negative.
/// </summary>
internal static class FixedPoint
{
    /// <summary>
    /// Enough to halve the way to the edge of a window, and then to bisect all the digits of a double.
    /// </summary>
    private const int MostSteps = 300;

    /// <summary>Until the root is bracketed, a step may be this many times the one before.</summary>
    private const double Growth = 4;

    /// <summary>A bracket whose ends are this ratio apart is halved in the logarithm.</summary>
    private const double Decades = 1e3;

    /// <summary>The power of E as which λ is taken to fall until it is known, so that a leap ends short.</summary>
    private const double SteepFall = -3;

    /// <summary>
    /// The last energy that was tried, which is the root to within the error of λ or the spacing of doubles.
    /// </summary>
    /// <param name="start">The first energy.</param>
    /// <param name="lambda">λ(E), with its error.</param>
    /// <param name="toward">The energy to try in place of the second, coming from the first.</param>
    /// <exception cref="WkbException">There is no root.</exception>
    public static double Find(
        double start, Func<double, (double Value, double Error)> lambda, Func<double, double, double> toward)
    {
        (double low, double high) = (double.NegativeInfinity, double.PositiveInfinity);
        (double Energy, double Excess, double Error)? last = null;
        double energy = start, stepBefore = double.PositiveInfinity;
        for (int steps = 0; steps < MostSteps && double.IsFinite(energy); steps++)
        {
            (double value, double error) = lambda(energy);
            double excess = value - energy, step = excess;
            if (steps == 0 && energy != 0 && error > Math.Max(Math.Abs(excess), Math.Abs(energy)))
            {
                // In large units a frequency of 1 has hardly a weight. The error of λ falls as that rises.
                energy =
                    toward(energy, Math.CopySign(Decades * Math.Sqrt(error) * Math.Sqrt(Math.Abs(energy)), energy));
                continue;
            }

            if (last is { Error: > 0 } surer && error >= Math.Max(Math.Abs(excess), Math.Abs(energy))
                && error > Growth * Growth * surer.Error)
            {
                // Where the weight comes to 0, λ has no digit, and any energy would pass for the root.
                energy += (surer.Energy - energy) / Growth;
                continue;
            }

            (low, high) = excess > 0 ? (energy, high) : (low, energy);
            double lastStep = Math.Abs(energy - last?.Energy ?? double.PositiveInfinity);
            if (last is { } before)
            {
                double secant = excess * (energy - before.Energy) / (before.Excess - excess);
                double most = double.IsFinite(high - low) ? high - low : Growth * Math.Max(lastStep, Math.Abs(excess));
                step = secant * excess > 0 && Math.Abs(secant) < most ? secant : Math.CopySign(most, excess);
            }

            double? leap = start > 0 ? Leap(energy, value, last?.Energy, last?.Energy + last?.Excess) : null;
            bool leaps = leap >= low && leap <= high;
            step = leaps ? leap!.Value - energy : step;
            double spacing = 4 * Lanes.Roundoff * Math.Abs(energy);
            if (Math.Abs(excess) <= error || Math.Abs(step) <= spacing || high - low <= spacing)
            {
                return energy;
            }

            bool stalls = Math.Abs(step) >= high - low
                || (double.IsFinite(high - low) && Math.Abs(step) > 0.5 * stepBefore);
            (last, stepBefore) = ((energy, excess, error), lastStep);
            bool isWide = low > 0 && high > Decades * low && double.IsFinite(high) && (stalls || !leaps);
            double next = stalls ? low + (0.5 * (high - low)) : energy + step;
            energy = toward(energy, isWide ? Math.Sqrt(low) * Math.Sqrt(high) : next);
        }

        throw WkbException.AtEnergy(
            WkbFailure.NoSolution,
            $"No energy is found that the formulas give back: the search gave up at {energy:G10}. Look for it "
            + $"with Modes.",
            energy);
    }

    /// <summary>
    /// The root if λ is a power of E, where a line would have to span decades. With a frequency in the weight λ falls
    /// as 1/E, and a step to it goes as far beyond the root as it began before.
    /// </summary>
    private static double? Leap(double energy, double value, double? energyBefore, double? valueBefore)
    {
        bool isFar = value > Decades * energy || (energyBefore > 0 && energy > Decades * energyBefore);
        double power = energyBefore > 0 && valueBefore > 0
            ? Math.Log(value / valueBefore.Value, energy / energyBefore.Value)
            : SteepFall;
        return isFar && energy > 0 && value > 0
            ? energy * Math.Pow(value / energy, 1 / (1 - double.MinNumber(power, 0)))
            : null;
    }
}
