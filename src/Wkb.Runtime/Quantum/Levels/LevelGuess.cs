using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Quantum;

/// <summary>A first energy, from the Bohr–Sommerfeld rule on a few samples of V. Only the speed depends on it.</summary>
internal static class LevelGuess
{
    /// <summary>An odd number, so that the centre, where wells tend to be, is among them.</summary>
    private const int Samples = 31;

    public static double Of<TKernel>(TKernel kernel, double epsilon, double from, double to, int index)
        where TKernel : struct, IPotentialKernel
    {
        Span<double> heights = stackalloc double[Samples];
        double floor = double.MaxValue;
        kernel.Energy = 0;
        for (int j = 0; j < Samples; j++)
        {
            double x = from + ((j + 0.5) / Samples * (to - from));
            kernel.SelectPiece(x);
            double height = -kernel.Coefficient(Scalar.From(x)).Value;
            heights[j] = double.IsFinite(height) ? height : double.MaxValue;
            floor = Math.Min(floor, heights[j]);
        }

        // Newton's method on the mean of √(E − V), in w = √(E − floor). That mean lies between w/Samples and w.
        double unit = Math.PI * epsilon / Math.Abs(to - from), low = 0, high = Samples * unit * (index + 1.0), w = high / Samples;
        for (int iteration = 0; iteration < 12 && floor < double.MaxValue; iteration++)
        {
            double sum = 0, slope = 0;
            foreach (double height in heights)
            {
                if ((w * w) - (height - floor) is > 0 and var kinetic)
                {
                    double root = Math.Sqrt(kinetic);
                    (sum, slope) = (sum + root, slope + (w / root));
                }
            }

            // A turning point in place of a wall takes a quarter from the count.
            double soft = (heights[0] - floor > w * w ? 0.25 : 0) + (heights[^1] - floor > w * w ? 0.25 : 0);
            double miss = (Samples * unit * (index + 1.0 - soft)) - sum, next = w + (miss / slope);
            (low, high) = miss > 0 ? (w, high) : (low, w);
            w = next >= low && next <= high ? next : 0.5 * (low + high);
            if (Math.Abs(miss) < 0.01 * Samples * unit)
            {
                break;
            }
        }

        return (floor < double.MaxValue ? floor : 0) + (w * w);
    }
}
