using Wkb.Arithmetic;

namespace Wkb.Quantum;

/// <summary>
/// Chooses the energies at which to shoot: by Newton's method on the phase Θ, inside the bounds that the node count
/// has shown. Across a cluster of levels Θ is a staircase, and each fallback is for one of its parts.
/// </summary>
internal struct LevelBracket()
{
    /// <summary>After this many steps in a row that neither converge nor halve the bracket, one is a bisection.</summary>
    private const int Patience = 3;

    /// <summary>Within this many radians of a multiple of π, an energy is much nearer to a level than chance would put it.</summary>
    private const double OnLevel = 0.05;

    private double _low = double.NegativeInfinity;
    private double _high = double.PositiveInfinity;
    private double _step = double.PositiveInfinity;
    private double _stepBefore = double.PositiveInfinity;
    private double _widthBefore = double.PositiveInfinity;
    private double _lowNoise = double.PositiveInfinity;
    private double _highNoise = double.PositiveInfinity;
    private int _stalls;

    public readonly double Width => _high - _low;

    /// <summary>The least step that means anything. Far from a level the noise says little, so the lower of the two ends' counts.</summary>
    public readonly double Resolution => Math.Max(Math.Min(_lowNoise, _highNoise), 2 * Lanes.Roundoff * Math.Min(Math.Abs(_low), Math.Abs(_high)));

    public void Add(double energy, double excess, double noise)
    {
        if (excess < 0)
        {
            (_low, _lowNoise) = (energy, noise);
        }
        else
        {
            (_high, _highNoise) = (energy, noise);
        }
    }

    /// <param name="energy">The energy last added.</param>
    /// <param name="excess">Θ there, less its value at the level.</param>
    /// <param name="spacing">dE/dΘ.</param>
    public double Next(double energy, double excess, double spacing)
    {
        double step = Length(Math.Max(Math.Abs(excess) * spacing, Resolution), Math.Abs(excess), spacing);
        (_stepBefore, _step) = (_step, step);
        return excess < 0 ? energy + step : energy - step;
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

        (_stalls, _widthBefore) = width <= 0.5 * _widthBefore ? (0, width) : (_stalls + 1, _widthBefore);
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
    private readonly double Between(double least, double width) => Math.Min(Math.Sqrt(Math.Max(least, Resolution)) * Math.Sqrt(width), 0.5 * width);
}
