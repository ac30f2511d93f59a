using System.Numerics;

namespace Wkb.Solver;

/// <summary>Gauss–Legendre quadrature on [0, 1].</summary>
internal sealed class GaussRule
{
    /// <summary>Integrates the square of a wave of 3 radians to 1e-10.</summary>
    public static readonly GaussRule Rough = new(8);

    /// <summary>Integrates the square of a wave of 8 radians to rounding.</summary>
    public static readonly GaussRule Fine = new(LargestSize);

    public const int LargestSize = 16;

    private GaussRule(int size)
    {
        (Nodes, Weights) = (new double[size], new double[size]);
        for (int j = 0; j < size; j++)
        {
            // Newton's method on P_n, from a guess that is good to three digits.
            double t = -Math.Cos(Math.PI * (j + 0.75) / (size + 0.5)), slope = 1;
            for (int iteration = 0; iteration < 6; iteration++)
            {
                double value = t, previous = 1;
                for (int n = 2; n <= size; n++)
                {
                    (value, previous) = (((((2 * n) - 1) * t * value) - ((n - 1) * previous)) / n, value);
                }

                slope = size * (previous - (t * value)) / (1 - (t * t));
                t -= value / slope;
            }

            (Nodes[j], Weights[j]) = (0.5 * (1 + t), 1 / ((1 - (t * t)) * slope * slope));
        }
    }

    public double[] Nodes { get; }

    public double[] Weights { get; }

    /// <summary>Puts the nodes between two points. Stored singly, they would stall the loads that follow.</summary>
    public void Place(double from, double to, Span<double> xs)
    {
        for (int j = 0; j < Nodes.Length; j += Vector<double>.Count)
        {
            (new Vector<double>(from) + (new Vector<double>(Nodes, j) * (to - from))).CopyTo(xs[j..]);
        }
    }

    /// <summary>Multiplies a value at each node by its weight.</summary>
    public void Weigh(Span<double> values)
    {
        for (int j = 0; j < Weights.Length; j += Vector<double>.Count)
        {
            (new Vector<double>(values[j..]) * new Vector<double>(Weights, j)).CopyTo(values[j..]);
        }
    }
}
