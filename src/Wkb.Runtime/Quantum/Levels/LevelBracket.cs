using Wkb.Arithmetic;

namespace Wkb.Quantum;

/// <summary>
/// Chooses the energies at which to shoot: by Newton's method on the phase Θ, inside the bounds that the node count
/// has shown. Across a cluster of levels Θ is a staircase, and each fallback is for one of its parts.
/// </summary>
/// <param name="threshold">The energy that no level reaches.</param>
/// <param name="unit">The energy that puts one radian into the interval.</param>
internal struct LevelBracket(double threshold, double unit)
{
    /// <summary>
    /// After this many steps in a row that neither converge nor halve the bracket, one is a bisection.
    /// </summary>
    private const int Patience = 3;

    /// <summary>
    /// Within this many radians of a multiple of π, an energy is much nearer to a level than chance would put it.
    /// </summary>
    private const double OnLevel = 0.05;

    /// <summary>
    /// Each Newton step goes this share of the noise too far, so that the last two fall on both sides of the level.
    /// </summary>
    private const double Overshoot = 0.4;

    /// <summary>
    /// A step towards the threshold leaves at least this share of the way, and each such step in a row its square.
    /// </summary>
    private const double Leap = 1.0 / 16;

    /// <summary>
    /// With one side still open, a step is at most this times the energy's scale, and then its square.
    /// </summary>
    private const double Stride = 16;

    private double _leap = Leap;
    private double _stride = Stride;
    private double _low = double.NegativeInfinity;
    private double _high = double.PositiveInfinity;
    private double _step = double.PositiveInfinity;
    private double _stepBefore = double.PositiveInfinity;
    private double _widthBefore = double.PositiveInfinity;
    private double _lowNoise = double.PositiveInfinity;
    private double _highNoise = double.PositiveInfinity;
    private double _lowResolution = double.PositiveInfinity;
    private double _highResolution = double.PositiveInfinity;
    private int _stalls;

    public readonly double Width => _high - _low;

    /// <summary>
    /// The least step that means anything. Far from a level the noise says little, so the lower of the two ends'
    /// counts.
    /// </summary>
    public readonly double Resolution => Math.Max(
        Math.Min(_lowResolution, _highResolution), 2 * Lanes.Roundoff * Math.Min(Math.Abs(_low), Math.Abs(_high)));

    /// <summary>Whether the node count has confined the level as closely as its own errors allow.</summary>
    public readonly bool IsTight => Width <= 2 * Resolution && Width < double.PositiveInfinity;

    /// <summary>
    /// Whether the last three steps would have crossed the threshold, so that the level may not exist.
    /// </summary>
    public readonly bool NearsThreshold => _leap < Math.Pow(Leap, 4);

    /// <param name="energy">An energy that was shot.</param>
    /// <param name="excess">Θ there, less its value at the level.</param>
    /// <param name="noise">How far the errors of that shot can move a level.</param>
    /// <param name="resolution">The least step that is worth taking from there.</param>
    public void Add(double energy, double excess, double noise, double resolution)
    {
        if (excess < 0)
        {
            (_low, _lowNoise, _lowResolution) = (energy, noise, resolution);
        }
        else if (energy < _high)
        {
            (_high, _highNoise, _highResolution) = (energy, noise, resolution);
        }
    }

    /// <summary>
    /// The nearest energy of the bracket, and how far the true level can be from that. It is infinite if an end was
    /// never shot.
    /// </summary>
    public readonly (double Energy, double Error) Enclose(double estimate)
    {
        double energy = Math.Clamp(estimate, _low, _high);
        return (energy, Math.Max(energy - _low + _lowNoise, _high - energy + _highNoise));
    }

    /// <param name="energy">The energy last added.</param>
    /// <param name="excess">Θ there, less its value at the level.</param>
    /// <param name="spacing">dE/dΘ.</param>
    /// <param name="target">Θ at the level.</param>
    public double Next(double energy, double excess, double spacing, double target)
    {
        double newton = double.IsFinite(threshold)
            ? NearThreshold(threshold - energy, excess, spacing, target)
            : Math.Abs(excess) * spacing;
        if (double.IsInfinity(Width))
        {
            // Far from a level the solutions may meet deep in a wall, where the slope says nothing about the well.
            double most = _stride * Math.Max(Math.Abs(energy), unit * target * target);
            if (newton > most)
            {
                newton = most;
                _stride *= _stride;
            }
        }

        double overshoot = double.IsFinite(Resolution) ? Overshoot * Resolution : 0;
        double step = Length(
            Math.Max(newton + overshoot, Math.BitIncrement(Math.Abs(energy)) - Math.Abs(energy)),
            Math.Abs(excess),
            spacing);
        (_stepBefore, _step) = (_step, step);
        if (excess >= 0 || !double.IsFinite(threshold))
        {
            return excess < 0 ? energy + step : energy - step;
        }

        // Depths below the threshold span many orders of magnitude, and are bisected in the logarithm.
        double depth = threshold - energy, least = threshold - _high;
        bool leaps = least < Leap * Leap * depth && (newton >= (1 - Leap) * depth || step >= (1 - Leap) * depth);
        double next = !leaps
            ? energy + step
            : threshold - Math.Max(_leap * depth, least > 0 ? Math.Sqrt(least) * Math.Sqrt(depth) : 0);
        _leap = leaps ? Math.Max(_leap * _leap, 1e-30) : Leap;
        return Math.Min(next, Math.BitDecrement(Math.Min(threshold, _high)));
    }

    /// <summary>
    /// The length of Newton's step in a variable in which Θ is nearly straight. Under a long tail Θ goes as a power −α
    /// of the depth, with α = ½ for Coulomb's; under a short one it is linear in the root of the depth.
    /// </summary>
    private static double NearThreshold(double depth, double excess, double spacing, double target)
    {
        double share = excess * spacing / depth, alpha = depth / (spacing * (target + excess));
        if (Math.Abs(share) < 1e-5)
        {
            return Math.Abs(excess) * spacing * (1 + (0.25 * share));
        }

        double root = Math.Max(1 + (0.5 * share), 0);
        double ratio = alpha is > 0.3 and < 1.5 ? Math.Pow(1 + (excess / target), 1 / alpha) : root * root;
        return Math.Abs(ratio - 1) * depth;
    }

    private double Length(double newton, double excess, double spacing)
    {
        double width = Width;
        if (double.IsInfinity(width))
        {
            return newton < 0.5 * _stepBefore ? newton : Math.Max(newton, 4 * Math.Max(_step, _stepBefore));
        }

        if (newton < width && newton < 0.5 * Math.Min(_stepBefore, 2 * _step))
        {
            return newton;
        }

        if (width <= 0.5 * _widthBefore)
        {
            _stalls = 0;
            _widthBefore = width;
        }
        else
        {
            _stalls++;
        }

        if (_stalls >= Patience)
        {
            return 0.5 * width;
        }

        // Between two levels of a cluster the slope is too steep by as much as it is too flat outside.
        if (newton < 0.5 * width)
        {
            return Between(newton, width);
        }

        // Heading for a level at the far end: the one sought is in a cluster there.
        if (excess < 0.5 * Math.PI)
        {
            return width - Between(Math.Abs(newton - width), width);
        }

        // On another level, with no room for the usual spacing: the cluster is here.
        double offset = Math.Abs(Math.IEEERemainder(excess, Math.PI));
        return offset < OnLevel ? Between(offset * spacing, width) : 0.5 * width;
    }

    /// <summary>A bisection of the logarithm, for a distance of which only the bounds are known.</summary>
    private readonly double Between(double least, double width) =>
        Math.Min(Math.Sqrt(Math.Max(least, Resolution)) * Math.Sqrt(width), 0.5 * width);
}
