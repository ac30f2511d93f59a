using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Sampled;

/// <summary>
/// A polynomial and its derivatives at the value of any formula. Unlike x itself, that may be unbounded, lie off the
/// axis, or carry marks, and an enclosure must keep all of that.
/// </summary>
internal static class ContinuedPolynomial
{
    [MethodImpl(AggressiveInlining)]
    public static T At<T>(Polynomial p, int order, in T u)
        where T : unmanaged, IKernelNumber<T>
    {
        if (order >= p.Powers.Length || p.Powers.Length == 1)
        {
            return T.From(order == 0 ? p.Powers[0] : 0);
        }

        if (typeof(T) == typeof(Ball<Scalar>) || typeof(T) == typeof(Ball<Complex<Scalar>>)
            || typeof(T) == typeof(Interval) || typeof(T) == typeof(Rectangle))
        {
            return Enclose(p, order, u);
        }

        return order == 0 ? PolynomialBounds.Value(p, u, 0) : Derivative(p, order, u);
    }

    /// <summary>
    /// Each coefficient meets its factor k!/(k − order)! in T, so that p'/p is right to all the digits of T at a zero.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static T Derivative<T>(Polynomial p, int order, in T u)
        where T : unmanaged, IKernelNumber<T>
    {
        ReadOnlySpan<double> factors = FallingFactorials.Of(order);
        T t = p.Local(u), sum = T.From(0);
        for (int k = p.Powers.Length - 1; k >= order; k--)
        {
            sum = T.MultiplyAdd(sum, t, T.From(p.Powers[k]) * T.From(factors[k]));
        }

        for (int k = 0; k < order; k++)
        {
            sum *= T.From(p.Scale);
        }

        return sum;
    }

    [MethodImpl(NoInlining)]
    private static T Enclose<T>(scoped Polynomial p, int order, T u)
        where T : unmanaged, IKernelNumber<T>
    {
        Span<double> room = stackalloc double[Polynomial.MaxLength];
        for (int k = 0; k < order; k++)
        {
            p = p.Differentiate(room);
        }

        if (u is Interval stretch)
        {
            return Unsafe.BitCast<Interval, T>(OnStretch(p, stretch));
        }

        if (u is Rectangle { Im.Size: 0 } flat)
        {
            return Unsafe.BitCast<Rectangle, T>(flat with { Re = OnStretch(p, flat.Re) });
        }

        // The product with 0 hands on the marks of the argument.
        bool isOnAxis = u is Ball<Scalar> || (u is Ball<Complex<Scalar>> disc && disc.Centre.Im == 0);
        return isOnAxis ? PolynomialBounds.Value(p, u, 0) + (T.From(0) * u) : p.Value(u, 0);
    }

    /// <summary>
    /// Where the slope keeps its sign, the values at the ends are the range, also next to a zero. Elsewhere it is the
    /// common part of two enclosures: Horner's rule, and the Taylor series about the middle.
    /// </summary>
    private static Interval OnStretch(Polynomial p, Interval x)
    {
        Interval horner = p.Value(x, 0);
        double half = 0.5 * (x.High - x.Low);
        if (!double.IsFinite(horner.Size + half) || p.Powers.Length <= 2 || half == 0)
        {
            return horner;
        }

        Span<Scalar> jet = stackalloc Scalar[Polynomial.MaxLength], work = stackalloc Scalar[Polynomial.MaxLength];
        int count = p.Jet(new(x.Low + half), new(half), 0, jet, work);
        (double spread, double bending) = (Math.Abs(jet[1]), 0);
        for (int k = 2; k < count; k++)
        {
            spread += Math.Abs(jet[k]);
            bending += k * Math.Abs(jet[k]);
        }

        Interval tight = bending <= Math.Abs(jet[1])
            ? Interval.Between(p.At(x.Low), p.At(x.High))
            : new(jet[0].Value - spread, jet[0].Value + spread);
        (double low, double high) = (Math.Max(tight.Low, horner.Low), Math.Min(tight.High, horner.High));
        IntervalMarks marks = IntervalMarks.Varies
            | (horner.IsPartial ? IntervalMarks.Partial : 0)
            | (horner.MayBeIndeterminate ? IntervalMarks.Indeterminate : 0);
        return low <= high ? new(low, high, marks) : horner;
    }

    private static class FallingFactorials
    {
        private const int Size = Polynomial.MaxLength;

        private static readonly double[] s_table = Table();

        /// <summary>k!/(k − order)! for each k.</summary>
        public static ReadOnlySpan<double> Of(int order) => s_table.AsSpan(order * Size, Size);

        private static double[] Table()
        {
            double[] table = new double[Size * Size];
            for (int i = 0; i < table.Length; i++)
            {
                (int order, int k) = Math.DivRem(i, Size);
                table[i] = order == 0 ? 1 : table[i - Size] * (k - order + 1);
            }

            return table;
        }
    }
}
