using System.Numerics;
using Wkb.Quantum;
using Wkb.Solver;

namespace Wkb;

/// <summary>
/// The s wave next to its threshold, where k·cot δ = −1/a + r·k²/2 + …. It is immutable, and may be shared between
/// threads.
/// </summary>
public sealed class WkbLowEnergy
{
    /// <summary>a needs a tail that falls as a higher power of 1/x than the first, and r than the second.</summary>
    private const double LengthPower = 3, RangePower = 5;

    /// <summary>A tail within this of such a power converges too slowly to be summed.</summary>
    private const double Margin = 0.05;

    private readonly Uncertain? _length, _range;

    /// <summary>The power as which V falls, and the same with what w/p adds at a small k.</summary>
    private readonly double _power, _powerWithWeight;

    /// <exception cref="WkbException">An end does not suit, or the tolerance is out of reach.</exception>
    internal WkbLowEnergy(RadialProblem problem, WkbOptions options)
    {
        problem.RequireOneThreshold();
        var tail = new ThresholdTail(problem.Outer.OpenLead!);
        (_power, _powerWithWeight) = (tail.Power, Math.Min(tail.Power, tail.WeightPower + 2));
        if (_power > LengthPower + Margin)
        {
            var state = new ThresholdState(tail, problem.Wall.Require(tail.Threshold), options);
            _length = state.ScatteringLength;
            _range = _powerWithWeight > RangePower + Margin ? state.EffectiveRange : null;
        }

        double ofRange = _range is { } range && Complex.IsFinite(range.Value) ? range.RelativeError : 0;
        ErrorEstimate = Math.Max(_length?.RelativeError ?? double.MaxValue, ofRange);
        if (_length is not null && ErrorEstimate > options.Tolerance)
        {
            throw WkbException.AtEnergy(
                WkbFailure.ToleranceOutOfReach,
                $"The tolerance {options.Tolerance} is out of reach at the threshold: rounding, which a pole or a zero "
                + $"of the scattering length amplifies, may reach {ErrorEstimate:G2}. Loosen the tolerance.",
                tail.Threshold);
        }
    }

    /// <summary>a. Its imaginary part is negative where the potential absorbs.</summary>
    /// <exception cref="WkbException">V falls no faster than 1/x³, or a level lies on the threshold.</exception>
    public Complex ScatteringLength => _length is not { } length
        ? throw TooSlow("scattering length", _power, LengthPower)
        : Complex.IsFinite(length.Value)
        ? length.Value
        : throw Infinite("A level lies on the threshold, so the scattering length is infinite.");

    /// <summary>r.</summary>
    /// <exception cref="WkbException">V falls no faster than 1/x⁵, or a is 0.</exception>
    public Complex EffectiveRange => _range is not { } range
        ? throw TooSlow("effective range", _powerWithWeight, RangePower)
        : Complex.IsFinite(range.Value)
        ? range.Value
        : throw Infinite("The scattering length is 0, so k·cot δ has no series, and there is no effective range.");

    /// <summary>
    /// A bound on the relative error of each of the two that exists. From 1 up no digit is known, as if neither does.
    /// </summary>
    public double ErrorEstimate { get; }

    /// <summary>a, r and the estimate.</summary>
    public override string ToString() =>
        InvariantText.Of($"a = {Text(_length)}, r = {Text(_range)}, relative error ≤ {ErrorEstimate:G2}");

    private static string Text(Uncertain? number) => number?.Value switch
    {
        { } value when !Complex.IsFinite(value) => "infinite",
        { Imaginary: 0 } value => InvariantText.Of($"{value.Real}"),
        { } value => InvariantText.Energy(value),
        null => "undefined",
    };

    private static WkbException Infinite(string message) => new(WkbFailure.NoSolution, $"{message}", double.NaN);

    private static WkbException TooSlow(string what, double power, double needed) => new(
        WkbFailure.NoSolution,
        $"There is no {what}: it needs a potential that falls faster than 1/x^{needed}, and this one falls as "
        + $"1/x^{power:G3}. Use ContinuumState at small energies. For the s wave, leave out the centrifugal term.",
        double.PositiveInfinity);
}
