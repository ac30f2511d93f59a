using Wkb.Arithmetic;

namespace Wkb.Sampled;

/// <summary>
/// Finds a jump in a function or in one of its first derivatives. As a bracket is halved around the largest fourth
/// difference, that difference falls 16-fold where the function is smooth, but 2-fold at a kink and not at all at a
/// jump.
/// </summary>
internal static class JumpSearch
{
    private const int Intervals = 8;

    /// <summary>
    /// Three halvings divide the difference by 4096 if f is smooth, and by at most 256 at a jump in f''.
    /// </summary>
    private const double SmoothFall = 1000;

    /// <summary>The rounding of a fourth difference, in roundings of a value: the sum of its weights.</summary>
    private const double DifferenceRounding = 16;

    /// <summary>More halvings than a double has bits, which only a bracket around 0 allows.</summary>
    private const int MostHalvings = 64;

    /// <summary>Looks for an edge on a stretch.</summary>
    /// <param name="sampler">The function.</param>
    /// <param name="low">The lower end.</param>
    /// <param name="high">The upper end.</param>
    /// <param name="edge">The first double past a jump. For a kink, one at which both sides agree to rounding.</param>
    /// <param name="jump">By how much the value there differs from that at the double before.</param>
    public static bool TryFind(FunctionSampler sampler, double low, double high, out double edge, out double jump)
    {
        Span<double> xs = stackalloc double[Intervals + 1];
        Span<double> values = stackalloc double[Intervals + 1];
        Span<double> history = stackalloc double[MostHalvings];
        (double first, double last) = FunctionSampler.Inside(low, high);
        for (int i = 0; i <= Intervals; i += 2)
        {
            xs[i] = i < Intervals ? first + ((last - first) / Intervals * i) : last;
            values[i] = sampler.At(xs[i]);
        }

        for (int level = 0; level < MostHalvings && CanBeHalved(xs[0], xs[^1]); level++)
        {
            for (int i = 1; i < Intervals; i += 2)
            {
                xs[i] = xs[i - 1] + (0.5 * (xs[i + 1] - xs[i - 1]));
                values[i] = sampler.At(xs[i]);
            }

            int start = Roughest(values, out history[level]);
            double rounding = DifferenceRounding * Lanes.Roundoff * Math.Abs(values[start + 2]);
            if (level >= 3 && history[level - 3] > SmoothFall * (history[level] + rounding))
            {
                (edge, jump) = (0, 0);
                return false;
            }

            Spread(xs, start);
            Spread(values, start);
        }

        // Without a jump the bisection only follows the steeper side.
        edge = Bisect(sampler, (xs[0], values[0]), (xs[^1], values[^1]), out jump);
        if (!(jump > 0.5 * Math.Abs(values[^1] - values[0])))
        {
            edge = xs[0] <= 0 && xs[^1] >= 0 ? 0 : xs[Intervals / 2];
        }

        return true;
    }

    /// <summary>Closes in on the place where the values are roughest, or not finite.</summary>
    public static double Noisiest(FunctionSampler sampler, double low, double high)
    {
        // Noise that grows towards a point has its largest sample within a few of it, so the best quarter is kept.
        const int Samples = 64, Kept = Samples / 4;
        Span<double> values = stackalloc double[Samples + 1];
        double best = low;
        for (int level = 0; level < MostHalvings / 2 && high - low > TrialFit.Sliver(low, high); level++)
        {
            double spacing = (high - low) / Samples;
            for (int i = 0; i <= Samples; i++)
            {
                best = Math.Min(low + (i * spacing), high);
                if (!sampler.TryAt(best, out values[i], out _))
                {
                    return best;
                }
            }

            best = low + ((Roughest(values, out _) + 2) * spacing);
            (low, high) = (Math.Max(best - (Kept / 2 * spacing), low), Math.Min(best + (Kept / 2 * spacing), high));
        }

        return best;
    }

    /// <summary>The first of the five points with the largest fourth difference.</summary>
    private static int Roughest(ReadOnlySpan<double> values, out double largest)
    {
        (int start, largest) = ((values.Length / 2) - 2, 0);
        for (int i = 0; i + 4 < values.Length; i++)
        {
            double middle = values[i + 2];
            double outer = values[i] - middle + (values[i + 4] - middle);
            double inner = values[i + 1] - middle + (values[i + 3] - middle);
            double difference = Math.Abs(outer - (4 * inner));
            if (difference > largest)
            {
                (start, largest) = (i, difference);
            }
        }

        return start;
    }

    /// <summary>Moves five neighbours to the even places.</summary>
    private static void Spread(Span<double> row, int start) =>
        (row[0], row[2], row[4], row[6], row[8]) =
            (row[start], row[start + 1], row[start + 2], row[start + 3], row[start + 4]);

    /// <summary>
    /// Keeps the half with the larger change, down to adjacent doubles. It halves their number, not the length, so 64
    /// steps do.
    /// </summary>
    private static double Bisect(
        FunctionSampler sampler, (double X, double Value) left, (double X, double Value) right, out double jump)
    {
        while ((Int128)Rank(right.X) - Rank(left.X) > 1)
        {
            long rank = (long)(((Int128)Rank(left.X) + Rank(right.X)) >> 1);
            double x = Math.CopySign(BitConverter.Int64BitsToDouble(Math.Abs(rank)), rank), value = sampler.At(x);
            (left, right) = Math.Abs(value - left.Value) > Math.Abs(right.Value - value)
                ? (left, (x, value))
                : ((x, value), right);
        }

        jump = Math.Abs(right.Value - left.Value);
        return Math.Abs(right.X) < FunctionSampler.Tiny ? 0 : right.X;
    }

    /// <summary>How many doubles x is from 0, with its sign.</summary>
    private static long Rank(double x) => Math.Sign(x) * BitConverter.DoubleToInt64Bits(Math.Abs(x));

    private static bool CanBeHalved(double low, double high) =>
        high - low > (2 * Intervals * FunctionSampler.Grain(low, high)) + FunctionSampler.Tiny;
}
