using Wkb.Arithmetic;

namespace Wkb.Sampled;

/// <summary>
/// The absolute error of each value of a table. Where none is given it is measured from high differences, in which a
/// smooth curve dies away and noise does not (Hamming; Moré and Wild). Where they do not show noise, there is taken to
/// be none, and the rows are then interpolated.
/// </summary>
internal static class RowNoise
{
    /// <summary>The order of the differences. A peak of three rows shows in this many more.</summary>
    private const int Order = 10;

    /// <summary>So many differences make one measurement, whose median such a peak then does not move.</summary>
    private const int Window = 48;

    /// <summary>With fewer differences than this, nothing is measured.</summary>
    private const int FewestDifferences = 30;

    /// <summary>The rows from one measurement to the next.</summary>
    private const int Stride = 32;

    /// <summary>Each is replaced by the median of so many, which halves their scatter and follows any trend.</summary>
    private const int Smoothed = 5;

    /// <summary>
    /// Differences of white noise change sign six times in seven. Those of a curve do so this often only if it has
    /// three rows to a period.
    /// </summary>
    private const double Alternating = 2.0 / 3;

    /// <summary>The bound √3·σ of uniform noise, over the median 0.6745·σ of the size of a normal one.</summary>
    private const double BoundPerMedian = 2.57;

    /// <summary>
    /// Low orders cap the measurement at this multiple of their own, since crowded peaks spoil fewer of their
    /// differences.
    /// </summary>
    private const double Cap = 2;

    /// <summary>
    /// The roundings of a value and of its x that any row may have: those of a formula, and of the fit.
    /// </summary>
    private const double Roundings = 4 * Lanes.Roundoff;

    /// <summary>
    /// That rounding is relative to the largest in three blocks of so many rows, and so not 0 at a zero.
    /// </summary>
    private const int Block = 8;

    /// <param name="xs">Strictly rising.</param>
    /// <param name="values">The values.</param>
    /// <param name="given">The caller's noise.</param>
    /// <param name="noise">Receives a positive number for each row.</param>
    public static void Fill(ReadOnlySpan<double> xs, ReadOnlySpan<double> values, double? given, Span<double> noise)
    {
        noise.Fill(given ?? 0);
        if (given is null && xs.Length >= Order + FewestDifferences)
        {
            Measure(xs, values, noise);
            RoundingSteps.Raise(values, noise);
        }

        RaiseToRounding(xs, values, noise);
    }

    private static void RaiseToRounding(ReadOnlySpan<double> xs, ReadOnlySpan<double> values, Span<double> noise)
    {
        (double before, double current) = (0, SizeOfBlock(xs, values, 0));
        for (int first = 0; first < xs.Length; first += Block)
        {
            double next = SizeOfBlock(xs, values, first + Block);
            double least = (Roundings * Math.Max(Math.Max(before, current), next)) + FunctionSampler.Tiny;
            foreach (ref double own in noise[first..Math.Min(first + Block, xs.Length)])
            {
                own = double.MaxNative(own, least);
            }

            (before, current) = (current, next);
        }
    }

    /// <summary>
    /// The largest |y|, plus |x·y'| with the mean slope, which a jump between close rows does not spoil.
    /// </summary>
    private static double SizeOfBlock(ReadOnlySpan<double> xs, ReadOnlySpan<double> values, int first)
    {
        int last = Math.Min(first + Block, xs.Length - 1);
        double size = 0;
        for (int row = first; row <= last; row++)
        {
            size = double.MaxNative(size, Math.Abs(values[row]));
        }

        double lever = last > first ? xs[first] / (xs[last] - xs[first]) : 0;
        return lever == 0 ? size : size + Math.Abs(lever * (values[last] - values[first]));
    }

    private static void Measure(ReadOnlySpan<double> xs, ReadOnlySpan<double> values, Span<double> noise)
    {
        int length = Math.Min(Window + Order, xs.Length), count = ((xs.Length - length + Stride - 1) / Stride) + 1;
        int rows = xs.Length;
        int Start(int index) => Math.Min(index * Stride, rows - length);

        double[] measured = new double[count];
        for (int index = 0; index < count; index++)
        {
            measured[index] = InWindow(xs.Slice(Start(index), length), values.Slice(Start(index), length));
        }

        // Between the middles of the windows the logarithm is linear, and beyond the outer ones it may only fall.
        Span<double> near = stackalloc double[Smoothed];
        (int row, double before) = (0, 0);
        for (int index = 0; index < count; index++)
        {
            int reach = Math.Min(Smoothed / 2, Math.Max(Math.Min(index, count - 1 - index), count > 2 ? 1 : 0));
            int first = Math.Clamp(index - reach, 0, count - 1 - (2 * reach)), middle = Start(index) + (length / 2);
            measured.AsSpan(first, (2 * reach) + 1).CopyTo(near);
            double level = Median(near[..((2 * reach) + 1)]);
            level = first + reach == index || measured[index] == 0 ? level : Math.Min(level, Cap * measured[index]);
            double ratio = before > 0 && level > 0 ? Math.Pow(level / before, 1.0 / (middle - row)) : 1;
            for (double own = ratio == 1 ? level : before; row < middle; row++, own *= ratio)
            {
                noise[row] = own;
            }

            before = level;
        }

        noise[row..].Fill(before);
        FadeWithValues(values, noise, length / 2, -1);
        FadeWithValues(values, noise, row, 1);
    }

    /// <summary>
    /// Values that fall by decades towards an end may have been rounded to so many significant digits.
    /// </summary>
    private static void FadeWithValues(ReadOnlySpan<double> values, Span<double> noise, int middle, int outwards)
    {
        static double Size(ReadOnlySpan<double> values, int row)
        {
            (double below, double above) =
                (values[Math.Max(row - Block, 0)], values[Math.Min(row + Block, values.Length - 1)]);
            return Math.Max(Math.Abs(values[row]), Math.Max(Math.Abs(below), Math.Abs(above)));
        }

        double size = Size(values, middle);
        for (int row = middle; size > 0 && row >= 0 && row < values.Length; row += outwards)
        {
            noise[row] *= Math.Min(Cap * Size(values, row) / size, 1);
        }
    }

    /// <summary>A bound on the noise of some rows, or 0 if their differences are not those of noise.</summary>
    private static double InWindow(ReadOnlySpan<double> xs, ReadOnlySpan<double> values)
    {
        // The same differences of 1, −1, 1, … are the sums of the sizes of their weights.
        Span<double> differences = stackalloc double[Window + Order], weights = stackalloc double[Window + Order];
        Span<double> sizes = stackalloc double[Window + Order];
        values.CopyTo(differences);
        weights.Fill(1);
        (double unit, double least) = ((xs[^1] - xs[0]) / Order, double.PositiveInfinity);

        // The sum of the weights over the root of the sum of their squares, 2ᵏ/√C(2k, k), at equal spacing.
        double gainSquared = 1;
        for (int order = 1; order <= Order; order++)
        {
            int count = xs.Length - order;
            gainSquared *= 2.0 * order / ((2 * order) - 1);
            for (int i = 0; i < count; i++)
            {
                double per = unit / (xs[i + order] - xs[i]);
                differences[i] = (differences[i + 1] - differences[i]) * per;
                weights[i] = (weights[i + 1] + weights[i]) * per;
            }

            if (order is 3 or Order)
            {
                for (int i = 0; i < count; i++)
                {
                    sizes[i] = Math.Abs(differences[i]) / weights[i];
                }

                double bound = BoundPerMedian * Math.Sqrt(gainSquared) * Median(sizes[..count]);
                least = Math.Min(least, order == Order ? bound : Cap * bound);
            }
        }

        int changes = 0, pairs = xs.Length - Order - 1;
        for (int i = 0; i < pairs; i++)
        {
            changes += (differences[i] < 0) != (differences[i + 1] < 0) ? 1 : 0;
        }

        return changes >= Alternating * pairs && double.IsFinite(least) ? least : 0;
    }

    private static double Median(Span<double> numbers)
    {
        numbers.Sort();
        return numbers[numbers.Length / 2];
    }
}
