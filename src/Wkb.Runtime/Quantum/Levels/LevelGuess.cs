using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// A first energy, from the Bohr–Sommerfeld rule on a few samples of V/w. Only the speed depends on it.
/// </summary>
internal sealed class LevelGuess
{
    /// <summary>An odd number, so that the centre, where wells tend to be, is among them.</summary>
    private const int Samples = 31;

    /// <summary>
    /// Towards an infinite end, this many cells follow, each that much farther out than the last. Tuned.
    /// </summary>
    private const int Rungs = 64;
    private const double Rung = 1.35;

    /// <summary>V/w in each cell, and the radians that it holds for each unit of √(E − V/w).</summary>
    private readonly List<(double Height, double Radians)> _cells = new(Samples);
    private readonly double _threshold;
    private readonly double _floor = double.MaxValue;

    /// <summary>V/w next to each end. A turning point in place of a wall takes a quarter from the count.</summary>
    private readonly double _first, _last;

    public LevelGuess(Domain domain, double threshold)
    {
        double from = domain.CoreFrom - domain.Origin, width = (domain.CoreTo - domain.CoreFrom) / Samples;
        double core = 0;
        for (int j = 0; j < Samples; j++)
        {
            Add(domain, from + ((j + 0.5) * width), Math.Abs(width));
            core += _cells[j].Radians;
        }

        Unit = core > 0 ? 1 / (core * core) : 1;
        _first = double.IsInfinity(domain.From) ? Climb(domain, -domain.Direction) : _cells[0].Height;
        _last = double.IsInfinity(domain.To) ? Climb(domain, domain.Direction) : _cells[Samples - 1].Height;
        AddDeltas(domain);
        _threshold = threshold;
        foreach ((double height, _) in _cells)
        {
            _floor = Math.Min(_floor, height);
        }
    }

    /// <summary>The energy that puts one radian into the core of the interval.</summary>
    public double Unit { get; }

    /// <summary>An energy below the threshold.</summary>
    public double Of(int index)
    {
        double guess = _floor == double.MaxValue ? 0
            : double.IsFinite(_threshold) ? BelowThreshold(index)
            : AboveFloor(index);
        return guess < _threshold ? guess : _threshold - Math.Max(Unit, 1e-3 * Math.Abs(_threshold));
    }

    private void Add(Domain domain, double offset, double width)
    {
        (double height, double factor) = domain.Equation.Profile(domain.Origin + offset);
        double radians = width * Math.Sqrt(factor) / domain.Equation.Epsilon;
        _cells.Add(double.IsFinite(height + radians) && radians > 0 ? (height, radians) : (double.MaxValue, 0));
    }

    /// <summary>A delta that attracts is a cell as deep as its own level, with one level's phase at the top.</summary>
    private void AddDeltas(Domain domain)
    {
        foreach ((double x, System.Numerics.Complex strength) in domain.Equation.Deltas)
        {
            (double height, double factor) = domain.Equation.Profile(x);
            double root = 0.5 * strength.Real / domain.Equation.Epsilon / Math.Sqrt(factor);
            if ((x - domain.From) * (x - domain.To) < 0 && root > 0 && double.IsFinite(height - (root * root)))
            {
                _cells.Add((height - (root * root), Math.PI / root));
            }
        }
    }

    private double Climb(Domain domain, double side)
    {
        double distance = domain.Scale;
        for (int j = 0; j < Rungs; j++, distance *= Rung)
        {
            Add(domain, side * distance * Math.Sqrt(Rung), distance * (Rung - 1));
        }

        return double.MaxValue;
    }

    /// <summary>The phase that the level needs less that at this energy, and the slope of the latter.</summary>
    private (double Miss, double Slope) Compare(double energy, int index)
    {
        double phase = 0, slope = 0;
        foreach ((double height, double radians) in _cells)
        {
            if (energy > height)
            {
                double root = Math.Sqrt(energy - height);
                phase += radians * root;
                slope += 0.5 * radians / root;
            }
        }

        double soft = (_first > energy ? 0.25 : 0) + (_last > energy ? 0.25 : 0);
        return ((Math.PI * (index + 1.0 - soft)) - phase, slope);
    }

    /// <summary>Newton's method in w = √(E − floor). The lowest cell alone bounds it.</summary>
    private double AboveFloor(int index)
    {
        double phase = Math.PI * (index + 1.0), low = 0;
        double high = phase / _cells.Find(cell => cell.Height == _floor).Radians;
        double w = Math.Min(phase * Math.Sqrt(Unit), high);
        for (int iteration = 0; iteration < 24; iteration++)
        {
            (double miss, double slope) = Compare(_floor + (w * w), index);
            double next = w + (miss / (2 * w * slope));
            if (miss > 0)
            {
                low = w;
            }
            else
            {
                high = w;
            }

            w = next >= low && next <= high ? next : low > 0 ? Math.Sqrt(low * high) : 0.5 * high;
            if (Math.Abs(miss) < 0.03)
            {
                break;
            }
        }

        return _floor + (w * w);
    }

    /// <summary>
    /// Bisection of the logarithm of the depth below the threshold. If the rule finds no such level, a shallow one.
    /// </summary>
    private double BelowThreshold(int index)
    {
        // Nearer than that, the rounding of V/w in a long tail would pass for a well.
        double deep = _threshold - _floor, shallow = Math.Max(1e-18 * deep, 1e-14 * Math.Abs(_threshold));
        if (!(deep > shallow) || Compare(_threshold - shallow, index).Miss > 0)
        {
            return _threshold - (0.01 * Math.Min(deep, Unit));
        }

        for (int iteration = 0; iteration < 13; iteration++)
        {
            double depth = Math.Sqrt(deep) * Math.Sqrt(shallow);
            if (Compare(_threshold - depth, index).Miss > 0)
            {
                deep = depth;
            }
            else
            {
                shallow = depth;
            }
        }

        return _threshold - shallow;
    }
}
