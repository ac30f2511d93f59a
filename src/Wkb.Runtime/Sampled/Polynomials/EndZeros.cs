using Wkb.Arithmetic;

namespace Wkb.Sampled;

/// <summary>
/// Makes a zero at an end of the range exact. A stiffness that misses it by 1e-17 has a wall there in place of a pole,
/// which moves the levels of a drum by some percent; and U(x)/x has a pole that it should not have.
/// </summary>
internal static class EndZeros
{
    /// <summary>A fit and its evaluation err by less than this times the sum of its coefficients' sizes.</summary>
    private const double Rounding = 64 * Lanes.Roundoff;

    /// <summary>On this share of a piece, its series about the end cancels no more than the piece does.</summary>
    private const double Share = 1.0 / 8;

    /// <summary>A cubic is taken about the end as a whole.</summary>
    private const int LongestWhole = 4;

    /// <summary>Pins each end at which the table has the value 0.</summary>
    public static PiecewisePolynomial AsInTable(
        PiecewisePolynomial pieces, ReadOnlySpan<double> xs, ReadOnlySpan<double> values) =>
        xs[0] < xs[^1] ? Pin(pieces, values[0] == 0, values[^1] == 0) : Pin(pieces, values[^1] == 0, values[0] == 0);

    /// <summary>Pins each end at which the value is only rounding.</summary>
    public static PiecewisePolynomial ToRounding(PiecewisePolynomial pieces)
    {
        static bool Vanishes(Polynomial piece, double x) => Math.Abs(piece.At(x)) <= RoundingOf(piece);

        return Pin(pieces, Vanishes(pieces[0], pieces.From), Vanishes(pieces[pieces.Count - 1], pieces.To));
    }

    private static double RoundingOf(Polynomial piece)
    {
        double sum = 0;
        foreach (double power in piece.Powers)
        {
            sum += Math.Abs(power);
        }

        return Rounding * sum;
    }

    private static PiecewisePolynomial Pin(PiecewisePolynomial pieces, bool atLow, bool atHigh)
    {
        Span<double> powers = stackalloc double[Polynomial.MaxLength];
        bool share = atLow && atHigh && pieces.Count == 1;
        Polynomial first = pieces[0];
        bool isExact = first.Origin == pieces.From && first.Powers is [0, var slope, ..]
            && (slope == 0 || Math.Abs(slope) > RoundingOf(first));
        if (atLow && first.Powers is not [0] && (share || !isExact))
        {
            double cut = Cut(first, pieces.From, pieces.Bounds[1], share);
            var pinned = new PiecewisePolynomial(pieces.From, pieces.Count + 2, first.Powers.Length);
            pinned.Add(cut, About(first, pieces.From, cut, powers));
            for (int index = cut < pieces.Bounds[1] ? 0 : 1; index < pieces.Count; index++)
            {
                pinned.Add(pieces.Bounds[index + 1], pieces[index]);
            }

            pieces = pinned;
        }

        Polynomial last = pieces[pieces.Count - 1];
        if (atHigh && last.Powers is not [0])
        {
            (double end, double cut) = (pieces.To, Cut(last, pieces.To, pieces.Bounds[^2], isShared: false));
            Polynomial pinned = About(last, end, cut, powers);
            pieces.Truncate(cut);
            pieces.Add(end, pinned);
        }

        return pieces;
    }

    /// <summary>How far from an end its own series reaches.</summary>
    private static double Cut(Polynomial piece, double end, double other, bool isShared)
    {
        double cut = end + (Share * (other - end));
        return (isShared || piece.Powers.Length > LongestWhole) && cut != end ? cut : other;
    }

    /// <summary>The piece in powers of the distance from an end, less its value there and what is rounding.</summary>
    private static Polynomial About(Polynomial piece, double end, double cut, Span<double> powers)
    {
        Span<Wide<Scalar>> jet = stackalloc Wide<Scalar>[Polynomial.MaxLength];
        Span<Wide<Scalar>> work = stackalloc Wide<Scalar>[Polynomial.MaxLength];
        double scale = 1 / Math.Abs(cut - end), rounding = RoundingOf(piece);
        int count = piece.Jet(Wide<Scalar>.From(end), Wide<Scalar>.From(1) / Wide<Scalar>.From(scale), 0, jet, work);
        bool leads = true;
        for (int k = 0; k < count; k++)
        {
            leads &= k == 0 || Math.Abs(jet[k].High) <= rounding;
            powers[k] = leads ? 0 : jet[k].High;
        }

        return new(end, scale, powers[..count]);
    }
}
