using Wkb.Arithmetic;
using Wkb.Chebyshev;

namespace Wkb.Solver;

/// <summary>
/// The error of a WKB panel, in three parts. One in θ moves each wave along itself. One at an end may turn one wave
/// into the other. A local one touches only the values inside. Correctness rests on every number here.
/// </summary>
internal readonly struct WkbPanelError
{
    /// <summary>The roundings between √A and θ: the sum of those that do not average out.</summary>
    private const double PhaseRoundings = 7;

    /// <summary>Half of the roundings in the matrix and in its product with the state.</summary>
    private const double EndRoundings = 3;

    /// <summary>The roundings in summing the series of q at a point.</summary>
    private const double SeriesRoundings = 4;

    /// <summary>
    /// Noise reaches the slope at an end as about 0.15 of its bound times the degree squared. This is four times that.
    /// </summary>
    private const double NoiseInSlope = 0.6;

    /// <summary>The error of θ at the far end.</summary>
    public readonly double InPhase;

    /// <summary>The relative error, in no particular direction, at each end.</summary>
    public readonly double AtEachEnd;

    /// <summary>The error of dense output.</summary>
    public readonly double Local;

    /// <summary>The part of <see cref="InPhase"/> that is rounding in the formula.</summary>
    public readonly double FromFormula;

    /// <param name="phase">∫|q|.</param>
    /// <param name="truncation">Olver's bound for the terms left out.</param>
    /// <param name="budget">What a panel may spend, apart from its allowance for each radian.</param>
    /// <param name="quadrature">The scales of the series of q.</param>
    /// <param name="tail">Its last coefficients.</param>
    /// <param name="length">How many coefficients were kept.</param>
    /// <param name="rounding">The rounding of the formula.</param>
    [MethodImpl(AggressiveInlining)]
    public WkbPanelError(
        double phase,
        double truncation,
        double budget,
        in Quadrature quadrature,
        double tail,
        int length,
        RootRounding rounding)
    {
        // The relative error of q's series: what 32 points miss, and what was chopped off.
        double dropped = tail + (length < PanelGrid.Size ? quadrature.Negligible : 0);

        // z = q'/2q enters y'. Differentiation multiplies a coefficient by its degree squared.
        double roughness = (NoiseInSlope * quadrature.Floor) + (length > 1 ? dropped : 0);
        double slope = length * length * quadrature.PerSlope * roughness;

        // A term that is left out reflects only as much as it is large at the ends, where it was held to the budget.
        // The rest of its integral, which is allowed to grow with the phase, is an error of θ.
        double reflection = Math.Min(truncation, 2 * budget);
        double truncatedPhase = truncation - reflection;

        // Integration divides a coefficient by its degree.
        double integration = dropped / Math.Max(0.25 * length, 1);
        double summation = PhaseRoundings * Lanes.Roundoff * rounding.Gain;
        FromFormula = rounding.Mean * rounding.Gain * phase;

        // The amplitude q^(−1/2) and the factor q in y' see the series' error relative to the least q.
        double amplitude = quadrature.Range * ((2 * dropped) + quadrature.Floor + (SeriesRoundings * Lanes.Roundoff));

        InPhase = truncatedPhase + FromFormula + (phase * (summation + integration));
        AtEachEnd = (0.5 * reflection) + slope + quadrature.Floor + (EndRoundings * Lanes.Roundoff);
        Local = amplitude + slope;
    }

    /// <summary>
    /// <see cref="Local"/> with damping. A fast wave that is gone by the end still bears the error of θ while it lasts,
    /// which is until it has fallen below rounding.
    /// </summary>
    public double LocalWith(in DampingFit damping, double phase, double range)
    {
        const double Lifetime = 40;
        bool overdamped = (damping.Traits & PanelTraits.Overdamped) != 0;
        return Local + damping.LocalError + (overdamped ? 2 * InPhase * Math.Min(1, Lifetime * range / phase) : 0);
    }

    /// <summary>
    /// How much larger a relative error can be inside a panel than at its ends. The shear z/q bends the norm by up to
    /// 1 + 2|z/q|, and two waves that part by b e-folds and return amplify by e²ᵇ ≤ 1 + 3b.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static double Spread(double steepness, double backtrack) => 1 + (2 * steepness) + (3 * backtrack);
}
