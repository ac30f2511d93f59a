using System.Numerics;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// A first energy, from the Bohr–Sommerfeld rule on a few samples of the cell. No result rests on it.
/// </summary>
internal sealed class BandGuess
{
    private const int Samples = 32;

    /// <summary>V/w and √(w/p)·dx/ε at each sample. The second is 0 where there is no weight.</summary>
    private readonly double[] _heights = new double[Samples], _rates = new double[Samples];

    private readonly double _floor = double.PositiveInfinity, _ceiling = double.NegativeInfinity, _totalRate;

    public BandGuess(Equation equation, double from, double to)
    {
        double unit = Math.Abs(to - from) / (Samples * equation.Epsilon);
        for (int i = 0; i < Samples; i++)
        {
            (Complex effective, Complex factor) = equation.Sample(from + ((to - from) * ((i + 0.5) / Samples)));
            double height = -effective.Real / factor.Real;
            if (double.IsFinite(height) && factor.Real is > 0 and < double.PositiveInfinity)
            {
                (_heights[i], _rates[i]) = (height, unit * Math.Sqrt(factor.Real));
                (_floor, _ceiling) = (Math.Min(_floor, height), Math.Max(_ceiling, height));
                _totalRate += _rates[i];
            }
        }

        if (_totalRate == 0)
        {
            (_floor, _ceiling, _totalRate) = (0, 0, Samples * unit);
            _rates[0] = _totalRate;
        }
    }

    /// <summary>
    /// The energy, dE/dθ, and the kinetic energy, which a tolerance is relative to where E is near 0.
    /// </summary>
    public (double Energy, double Spacing, double Kinetic) At(in BandPoint point)
    {
        double middle = (point.Band + 0.5) * Math.PI;
        double root = Solve(middle, out double slope);
        double kinetic = root * root;

        // A band below the top of the barriers is narrow, and any other is nearly that of a free wave.
        double shift = _floor + kinetic < _ceiling ? 0 : (point.Height - (0.5 * Math.PI)) / slope;
        return (_floor + ((root + shift) * (root + shift)), 2 * root / slope, kinetic);
    }

    /// <summary>
    /// √(E − floor) at which the phase across the cell is given, by Newton's method, and d(phase)/d(root).
    /// </summary>
    private double Solve(double phase, out double slope)
    {
        const int MostSteps = 12;
        const double CloseEnough = 0.01;
        double low = phase / _totalRate;
        double high = Math.Sqrt((low * low) + (_ceiling - _floor));
        double root = 0.5 * (low + high);
        slope = _totalRate;
        for (int step = 0; step < MostSteps; step++)
        {
            double miss = phase;
            slope = 0;
            for (int i = 0; i < Samples; i++)
            {
                if ((root * root) - (_heights[i] - _floor) is > 0 and double kinetic)
                {
                    double local = Math.Sqrt(kinetic);
                    miss -= _rates[i] * local;
                    slope += _rates[i] * root / local;
                }
            }

            if (miss > 0)
            {
                low = root;
            }
            else
            {
                high = root;
            }

            double next = root + (miss / slope);
            root = next >= low && next <= high ? next : 0.5 * (low + high);
            if (Math.Abs(miss) < CloseEnough)
            {
                break;
            }
        }

        return root;
    }
}
