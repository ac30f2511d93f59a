using System.Runtime.InteropServices;
using Wkb.Arithmetic;

namespace Wkb.CompilerServices;

/// <summary>
/// A piece is chosen in double, at one point. Where the two sides of a condition agree to rounding, as two wells do far
/// from both, that choice is chance. So such a stretch is made a piece of its own, on which either choice will do.
/// </summary>
internal static class Ties
{
    /// <summary>A switch below this has underflowed, and has no sign.</summary>
    public const double Underflow = 1e-300;

    /// <summary>
    /// A switch within its rounding is tied. A piece is cut where it is the first number of times that, if it comes to
    /// the second somewhere.
    /// </summary>
    private const double AtCut = 4, Clear = 16;

    /// <summary>A tie is looked for this share of a piece from its ends, which may be roots.</summary>
    private const double Inset = 1e-3;

    /// <summary>The way from a tie to an end is searched down to this share of it.</summary>
    private const double Nearest = 1e-45;

    /// <summary>A cut is placed to this share of its distance from the points that bracket it.</summary>
    private const double Precision = 1e-6;

    /// <summary>
    /// Around a root a switch grows by the first factor from so many lengths of its tie to the second many.
    /// </summary>
    private const double Rise = 10, Afar = 1000;

    /// <summary>Where the chosen piece is to be cut for one switch, or null.</summary>
    /// <param name="kernel">The kernel.</param>
    /// <param name="index">The switch.</param>
    /// <param name="low">The lower end of the piece.</param>
    /// <param name="high">Its upper end.</param>
    /// <param name="splits">See <see cref="SignChanges.Splits"/>. So no well lies unseen between two of them.</param>
    [MethodImpl(NoInlining)]
    public static Break? Cut<TKernel>(ref TKernel kernel, int index, double low, double high, List<double>? splits)
        where TKernel : struct, IKernel
    {
        const int OnStack = 16;
        (double inset, double inside, int count) = (Inset * (high - low), Breaks.Inside(low, high), splits?.Count ?? 0);
        Span<double> points =
            (count + 3 <= OnStack ? stackalloc double[OnStack] : new double[count + 3])[..(count + 3)];
        CollectionsMarshal.AsSpan(splits).CopyTo(points);
        (points[^3], points[^2], points[^1]) = (low + inset, inside, high - inset);
        points.Sort();

        var margin = new Margin<TKernel>(ref kernel, index);
        (double? below, double? first, double last) = (null, null, 0);
        for (int i = 0; i <= points.Length; i++)
        {
            double at = i < points.Length ? margin.At(points[i]) : double.PositiveInfinity;
            if (at <= 1)
            {
                (first, last) = (first ?? points[i], points[i]);
            }
            else if (at > Clear)
            {
                double? above = i < points.Length ? points[i] : null;
                if (first is { } tied
                    && (Cut(margin, tied, last, below, low, inside) ?? Cut(margin, last, tied, above, high, inside))
                        is { } cut && cut.X > low && cut.X < high)
                {
                    return cut;
                }

                (below, first) = (above, null);
            }
        }

        return null;
    }

    /// <summary>
    /// The cut at one edge of a tie, unless there is none or the tie is only the rounding around a root.
    /// </summary>
    /// <param name="margin">The switch.</param>
    /// <param name="near">The last tied point on that side.</param>
    /// <param name="far">That on the other.</param>
    /// <param name="clear">The next point at which the switch is clear, if one is known.</param>
    /// <param name="end">The end of the piece on that side.</param>
    /// <param name="inside">Where the piece is chosen.</param>
    private static Break? Cut<TKernel>(
        in Margin<TKernel> margin, double near, double far, double? clear, double end, double inside)
        where TKernel : struct, IKernel
    {
        // Terms grow with |x|, so that a switch may be clear around 0 alone.
        clear ??= margin.ClearTowards(near, end) ?? (near * end < 0 ? margin.ClearTowards(near, 0) : null);
        if (clear is not { } other)
        {
            return null;
        }

        double edge = margin.Edge(near, other), length = edge - far;
        bool isRoot = Afar * Math.Abs(length) < Math.Abs(end - edge) && (inside - far) * (inside - edge) > 0
            && margin.At(edge + (Rise * length)) is > Clear and var beside
            && margin.At(edge + (Afar * length)) > Rise * beside;
        return isRoot ? null : new(edge) { TiedSide = Math.Sign(near - other) };
    }

    /// <summary>A switch over its rounding.</summary>
    private readonly ref struct Margin<TKernel>(ref TKernel kernel, int index)
        where TKernel : struct, IKernel
    {
        private readonly ref TKernel _kernel = ref kernel;

        /// <summary>It may be NaN.</summary>
        public double At(double x)
        {
            Rounded<Scalar, Scalar> value = _kernel.Switch(index, Rounded<Scalar, Scalar>.From(x), out _);
            return Math.Abs(value.Value) / ((Lanes.Roundoff * value.Error) + Underflow);
        }

        /// <summary>The first clear point of those that halve the way from a tie to an end.</summary>
        public double? ClearTowards(double tied, double end)
        {
            for (double share = 0.5; share > Nearest && end + (share * (tied - end)) is var x && x != end; share *= 0.5)
            {
                if (At(x) > Clear)
                {
                    return x;
                }
            }

            return null;
        }

        /// <summary>A point just outside a tie, between a tied and a clear one.</summary>
        public double Edge(double tied, double clear)
        {
            for ((double inner, double outer) = (tied, clear); ;)
            {
                double middle = inner + (0.5 * (outer - inner));
                if (middle == inner || middle == outer
                    || Math.Abs(outer - inner) < Precision * Math.Min(Math.Abs(inner - tied), Math.Abs(outer - clear)))
                {
                    return outer;
                }

                (inner, outer) = At(middle) > AtCut ? (inner, middle) : (middle, outer);
            }
        }
    }
}
