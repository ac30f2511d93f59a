using System.Numerics;

namespace Wkb.Solver;

/// <summary>
/// How far a sequence of sums has still to go. Under a tail that is no whole power of 1/d its changes fall as a slow
/// geometric series, which goes on after it has sunk into rounding.
/// </summary>
internal struct Drift
{
    /// <summary>Two ratios within this share of each other are those of a geometric series.</summary>
    private const double Steady = 0.01;

    /// <summary>A series has ended if its next change is missing, with this share of it to spare.</summary>
    private const double Missing = 1e-3;

    private Complex? _sum;
    private double _change, _ratio, _steadyRatio, _rest;

    /// <summary>Whether the last sums were on a slow series, so that the earlier ones were further off.</summary>
    public bool IsSlow { get; private set; }

    /// <param name="sum">The next sum.</param>
    /// <param name="noise">A change that its own error may hide.</param>
    public double ToCome(Complex sum, double noise)
    {
        double change = (sum - _sum)?.Magnitude ?? double.PositiveInfinity;
        double ratio = change / _change;
        bool isSteady = ratio < 1 && Math.Abs(ratio - _ratio) < Steady * ratio;
        IsSlow = isSteady && ratio > 0.5;
        if (isSteady)
        {
            // The factor allows for a ratio that still rises.
            (_steadyRatio, _rest) = (ratio, 2 * change / (1 - ratio));
        }
        else
        {
            _rest = noise + change < Missing * _rest * (1 - _steadyRatio) ? 0 : _rest * _steadyRatio;
        }

        (_sum, _change, _ratio) = (sum, change, ratio);
        return Math.Max(change, _rest);
    }
}
