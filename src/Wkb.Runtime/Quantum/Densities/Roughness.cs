namespace Wkb.Quantum;

/// <summary>
/// What a singularity of the distribution adds to the error of a range. Most of the weight of |E − c|^−α lies between
/// two nodes, so the last Chebyshev coefficients, which cover a jump, understate the error.
/// </summary>
internal static class Roughness
{
    /// <summary>
    /// The error over those coefficients, for a logarithm and for a power. Measured over all places of c, it is at most
    /// 2.8 up to α = 0.2, 5.8 at 0.5, 33 at 0.9 and 122 at 0.97.
    /// </summary>
    private const double OfLogarithm = 3, OfPower = 200;

    /// <summary>
    /// Coefficients that keep this share of those a third of the way back fall as a power. For a singularity it is at
    /// least 0.04.
    /// </summary>
    private const double Slow = 0.02;

    /// <summary>Coefficients below this share of the values may be rounding.</summary>
    private const double Rounding = 1e-14;

    /// <summary>f is unbounded if its roughness grows by the second within the first many halvings.</summary>
    private const int Halvings = 20, Growth = 8;

    /// <summary>
    /// A range that comes from fewer halvings is taken to be singular without a look. That seldom costs a halving, and
    /// a look costs a thousand values of f. Tuned.
    /// </summary>
    private const int Shallow = 4;

    /// <summary>The range, marked if it is singular, and the error of the integral of f on it.</summary>
    /// <param name="range">The range.</param>
    /// <param name="distribution">f.</param>
    /// <param name="weights">f·|dE/dt| at the nodes.</param>
    public static (EnergyRange Range, double Error) Of(
        EnergyRange range, Func<double, double> distribution, ReadOnlySpan<double> weights)
    {
        double tail = EnergyRule.Tail(weights);
        if (tail <= Rounding * Largest(weights) || tail <= Slow * EnergyRule.Middle(weights))
        {
            return (range, 0);
        }

        // Beside a singularity the rounding of the energies is rough too. That is counted as noise.
        if (range.CanSplit && tail <= EnergyRule.Variation(weights) * range.Resolution / range.Width)
        {
            return (range, 0);
        }

        if (range.Depth < Shallow && range.CanSplit)
        {
            return (range, OfPower * tail);
        }

        return range.IsSingular || Grows(range, distribution, tail)
            ? (range with { IsSingular = true }, OfPower * tail)
            : (range, OfLogarithm * tail);
    }

    public static double Largest(ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (double value in values)
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        return largest;
    }

    /// <summary>Follows the rougher half. A halving also halves the tail of a jump, and that of a kink twice.</summary>
    private static bool Grows(EnergyRange range, Func<double, double> distribution, double tail)
    {
        for (int halving = 1; halving <= Halvings && range.CanSplit; halving++)
        {
            EnergyRange[] halves = range.Halves();
            (double first, double second) = (Tail(halves[0], distribution), Tail(halves[1], distribution));
            range = first > second ? halves[0] : halves[1];
            double growth = Math.ScaleB(Math.Max(first, second), halving) / tail;
            if (!(growth < Growth))
            {
                return true;
            }

            if (growth < Slow)
            {
                break;
            }
        }

        return false;
    }

    private static double Tail(EnergyRange range, Func<double, double> distribution)
    {
        Span<double> weights = stackalloc double[EnergyRule.Size];
        for (int j = 0; j < weights.Length; j++)
        {
            double energy = range.Energy(EnergyRule.Node(j));
            weights[j] = distribution(energy) * range.Jacobian(energy);
        }

        return EnergyRule.Tail(weights);
    }
}
