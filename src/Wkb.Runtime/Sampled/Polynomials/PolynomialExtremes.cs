using Wkb.Arithmetic;

namespace Wkb.Sampled;

/// <summary>How low a piece goes, and keeping it from going below zero.</summary>
internal static class PolynomialExtremes
{
    /// <summary>
    /// A grid with this many intervals for each degree has one to itself around each minimum of a smooth fit.
    /// </summary>
    private const int IntervalsPerDegree = 8;

    /// <summary>Halvings that place a minimum to 1e-9 of its bracket, and so its value to rounding.</summary>
    private const int Halvings = 30;

    /// <summary>Horner's rule errs by less than this times Σ(k + 1)·|m_k|, with the rounding of t.</summary>
    private const double EvaluationRounding = 4 * Lanes.Roundoff;

    /// <summary>The least and the greatest value of m_0 + m_1·t + m_2·t² + m_3·t³ for t from 0 to 1.</summary>
    public static (double Least, double Most) OfCubic(ReadOnlySpan<double> m)
    {
        double atOne = m[0] + m[1] + m[2] + m[3];
        (double least, double most) = (Math.Min(m[0], atOne), Math.Max(m[0], atOne));

        // The roots of the slope, in the form that does not cancel. A missing root is NaN or infinite.
        double size = Math.Abs(m[1]) + Math.Abs(m[2]) + Math.Abs(m[3]);
        (double a, double b, double c) = (3 * m[3] / size, m[2] / size, m[1] / size);
        double q = -(b + Math.CopySign(Math.Sqrt((b * b) - (a * c)), b));
        foreach (double t in (ReadOnlySpan<double>)[q / a, c / q])
        {
            if (t is > 0 and < 1)
            {
                double value = m[0] + (t * (m[1] + (t * (m[2] + (t * m[3])))));
                (least, most) = (Math.Min(least, value), Math.Max(most, value));
            }
        }

        return (least, most);
    }

    /// <summary>
    /// Raises each piece that dips below zero, or may by rounding, until it does not. Where the true function is not
    /// negative, that is no more than the piece's own error.
    /// </summary>
    public static void LiftAboveZero(PiecewisePolynomial pieces)
    {
        for (int index = 0; index < pieces.Count; index++)
        {
            Polynomial piece = pieces[index];
            double swing = 0, margin = 0;
            for (int k = 0; k < piece.Powers.Length; k++)
            {
                swing += k > 0 ? Math.Abs(piece.Powers[k]) : 0;
                margin += EvaluationRounding * (k + 1) * Math.Abs(piece.Powers[k]);
            }

            if (piece.Powers[0] - swing < margin)
            {
                double least = Least(piece, pieces.Bounds[index], pieces.Bounds[index + 1]);
                pieces.Raise(index, Math.Max(margin - least, 0));
            }
        }
    }

    private static double Least(Polynomial piece, double low, double high)
    {
        int intervals = IntervalsPerDegree * piece.Powers.Length;
        double least = Math.Min(piece.At(low), piece.At(high));
        for (int i = 0; i < intervals; i++)
        {
            double left = low + ((high - low) * i / intervals), right = low + ((high - low) * (i + 1) / intervals);
            if (!Falls(piece, left) || Falls(piece, right))
            {
                continue;
            }

            for (int halving = 0; halving < Halvings; halving++)
            {
                double middle = left + (0.5 * (right - left));
                (left, right) = Falls(piece, middle) ? (middle, right) : (left, middle);
            }

            least = Math.Min(least, piece.At(left));
        }

        return least;
    }

    private static bool Falls(Polynomial piece, double x)
    {
        piece.Derivatives(new Scalar(x), out _, out Scalar slope, out _);
        return slope < 0;
    }
}
