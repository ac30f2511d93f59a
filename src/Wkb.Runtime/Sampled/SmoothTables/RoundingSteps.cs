using Wkb.Arithmetic;

namespace Wkb.Sampled;

/// <summary>
/// Finds the step to which values have been rounded, where they change so slowly that the rounding is a staircase and
/// no white noise. Their third differences are then small multiples of that step, of both signs.
/// </summary>
internal static class RoundingSteps
{
    /// <summary>So many differences that are not 0 make one measurement. A peak of three rows gives six.</summary>
    private const int Group = 32;

    /// <summary>A third difference below this share of the values is the rounding of doubles.</summary>
    private const double Zero = 64 * Lanes.Roundoff;

    /// <summary>A multiple may miss a whole number by this much, which 32 numbers do not all do by chance.</summary>
    private const double Whole = 0.05;

    /// <summary>Larger multiples are not examined, since the step's own rounding adds up in them.</summary>
    private const double MostMultiple = 1000;

    /// <summary>
    /// A step above this share of the range of the values is a feature, such as the height of a layer.
    /// </summary>
    private const double Coarsest = 0.01;

    /// <summary>Raises the noise of each row to half of the step around it, if there is one.</summary>
    public static void Raise(ReadOnlySpan<double> values, Span<double> noise)
    {
        (double least, double most) = (values[0], values[0]);
        foreach (double value in values)
        {
            (least, most) = (double.MinNative(least, value), double.MaxNative(most, value));
        }

        // The rows of the last differences that are not 0, in a ring.
        Span<int> rows = stackalloc int[Group];
        (int found, int done) = (0, 0);
        for (int row = 0; row + 3 < values.Length; row++)
        {
            if (Math.Abs(Third(values, row)) > Zero * (Math.Abs(values[row + 1]) + Math.Abs(values[row + 2])))
            {
                rows[found++ % Group] = row;
                if (found % Group == 0)
                {
                    Raise(noise[done..row], Step(values, rows), most - least);
                    done = row;
                }
            }
        }

        Raise(noise[done..], found < Group ? 0 : Step(values, rows), most - least);
    }

    private static void Raise(Span<double> noise, double step, double range)
    {
        foreach (ref double own in step > 0 && step <= Coarsest * range ? noise : [])
        {
            own = double.MaxNative(own, 0.5 * step);
        }
    }

    private static double Third(ReadOnlySpan<double> values, int row) =>
        values[row + 3] - values[row] - (3 * (values[row + 2] - values[row + 1]));

    /// <summary>The step at some rows, or 0.</summary>
    private static double Step(ReadOnlySpan<double> values, ReadOnlySpan<int> rows)
    {
        (double step, int positive) = (double.PositiveInfinity, 0);
        foreach (int row in rows)
        {
            step = double.MinNative(step, Math.Abs(Third(values, row)));
            positive += Third(values, row) > 0 ? 1 : 0;
        }

        static bool IsWhole(double multiple) => Math.Abs(multiple - Math.Round(multiple)) <= Whole;

        int small = 0;
        foreach (int row in rows)
        {
            double third = Third(values, row) / step, first = (values[row + 2] - values[row + 1]) / step;
            small += Math.Abs(third) <= MostMultiple ? 1 : 0;
            if ((Math.Abs(third) <= MostMultiple && !IsWhole(third))
                || (Math.Abs(first) <= MostMultiple && !IsWhole(first)))
            {
                return 0;
            }
        }

        return small >= Group / 2 && Math.Min(positive, Group - positive) >= Group / 4 ? step : 0;
    }
}
