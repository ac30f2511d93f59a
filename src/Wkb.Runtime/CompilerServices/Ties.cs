using Wkb.Arithmetic;

namespace Wkb.CompilerServices;

/// <summary>
/// A piece is chosen in double, at one point. Where the two sides of a condition agree to rounding, as two wells do far
/// from both, that choice is chance. So such a stretch is made a piece of its own, on which either choice will do.
/// </summary>
internal static class Ties
{
    /// <summary>
    /// A switch within its rounding is tied. A piece is cut where it is the first number of times that, if it comes to
    /// the second somewhere.
    /// </summary>
    private const double AtCut = 4, Clear = 16;

    /// <summary>A tie is looked for this share of a piece from its ends, which may be roots.</summary>
    private const double Inset = 1e-3;

    /// <summary>A switch below this has underflowed, and has no sign.</summary>
    private const double Underflow = 1e-300;

    /// <summary>The way from a tie to an end is searched down to this share of it.</summary>
    private const double Nearest = 1e-45;

    /// <summary>The halvings that place a cut.</summary>
    private const int Halvings = 24;

    /// <summary>Where the chosen piece is to be cut for one switch, or null.</summary>
    [MethodImpl(NoInlining)]
    public static Break? Cut<TKernel>(ref TKernel kernel, int index, double low, double high)
        where TKernel : struct, IKernel
    {
        double inset = Inset * (high - low);
        foreach (double x in (ReadOnlySpan<double>)[Breaks.Inside(low, high), low + inset, high - inset])
        {
            if (Margin(ref kernel, index, x) <= 1)
            {
                return Edge(ref kernel, index, x, low) ?? Edge(ref kernel, index, x, high)
                    ?? (low < 0 && high > 0 ? Edge(ref kernel, index, x, 0) : null);
            }
        }

        return null;
    }

    /// <summary>The switch over its rounding, or NaN.</summary>
    private static double Margin<TKernel>(ref TKernel kernel, int index, double x)
        where TKernel : struct, IKernel
    {
        Rounded<Scalar, Scalar> value = kernel.Switch(index, Rounded<Scalar, Scalar>.From(x), out _);
        return Math.Abs(value.Value) / ((Lanes.Roundoff * value.Error) + Underflow);
    }

    /// <summary>Where a tie ends on the way to a point, if the switch becomes clear before that.</summary>
    private static Break? Edge<TKernel>(ref TKernel kernel, int index, double tied, double end)
        where TKernel : struct, IKernel
    {
        double length = tied - end;
        for (double share = 0.5; share > Nearest && end + (share * length) != end; share *= 0.5)
        {
            double x = end + (share * length), margin = Margin(ref kernel, index, x);
            tied = margin <= AtCut ? x : tied;
            if (!(margin > Clear))
            {
                continue;
            }

            for (int halving = 0; halving < Halvings; halving++)
            {
                double middle = x + (0.5 * (tied - x));
                (x, tied) = Margin(ref kernel, index, middle) > AtCut ? (middle, tied) : (x, middle);
            }

            return new(x) { TiedSide = Math.Sign(length) };
        }

        return null;
    }
}
