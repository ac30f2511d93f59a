using Wkb.Arithmetic;
using Wkb.Chebyshev;

namespace Wkb.Solver;

/// <summary>The relative rounding of √A in double, and the part of it that is left in q.</summary>
/// <param name="Mean">Its mean, weighted by the phase.</param>
/// <param name="Peak">Its largest value.</param>
/// <param name="Gain">1 in double, and far less in double-double.</param>
internal readonly record struct RootRounding(double Mean, double Peak, double Gain);

/// <summary>
/// How well the Chebyshev series of q must have converged for Clenshaw–Curtis to give θ = ∫q. Every size is relative to
/// the mean of |q|.
/// </summary>
internal readonly struct Quadrature
{
    /// <summary>
    /// ∫T_k is at most 1/(k − 1) of the width, so a tail moves θ by less than this share of the phase.
    /// </summary>
    public const double PhaseShare = 0.125;

    /// <summary>T_k'(±1) = k².</summary>
    private const double LastSlope = (PanelGrid.Size - 1) * (PanelGrid.Size - 1);

    /// <summary>The mean of |q| over its least value.</summary>
    public readonly double Range;

    /// <summary>What a slope in t is worth in y'/q: the range, over the phase at the least |q|.</summary>
    public readonly double PerSlope;

    /// <summary>The tail that would use up the budget.</summary>
    public readonly double Allowed;

    /// <summary>The rounding of the values, below which no tail falls.</summary>
    public readonly double Floor;

    /// <summary>
    /// The last coefficients are dropped below this. The shares are tuned; what is dropped is counted.
    /// </summary>
    public readonly double Negligible;

    /// <param name="phase">∫|q|.</param>
    /// <param name="leastPhase">The least |q| times the width.</param>
    /// <param name="budget">The error that the panel may have.</param>
    /// <param name="rounding">The rounding of the formula.</param>
    [MethodImpl(AggressiveInlining)]
    public Quadrature(double phase, double leastPhase, double budget, RootRounding rounding)
    {
        double perLeast = 1 / leastPhase;
        Range = phase * perLeast;
        PerSlope = Range * perLeast;

        // A tail reaches y through the phase, through the amplitude, and through q'.
        Allowed = budget / ((PhaseShare * phase) + Range + (LastSlope * PerSlope));
        Floor = (rounding.Peak + (2 * Lanes.Roundoff)) * rounding.Gain;
        Negligible = Math.Max(0.25 * Floor, Allowed * (1.0 / 16));
    }

    [MethodImpl(AggressiveInlining)]
    public bool Accepts(double tail) => tail <= Allowed + (2 * Floor);
}
