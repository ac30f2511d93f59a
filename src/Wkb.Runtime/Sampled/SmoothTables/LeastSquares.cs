using Wkb.Arithmetic;

namespace Wkb.Sampled;

/// <summary>Fits one polynomial to some rows, if one fits them to their noise.</summary>
/// <param name="capacity">The most rows that it will be given.</param>
internal sealed class LeastSquares(int capacity)
{
    /// <summary>
    /// A fit may miss a row by this many times its noise, which is seven deviations of a measured one.
    /// </summary>
    private const double LargestMiss = 4;

    /// <summary>
    /// A fit whose series has not ended is still taken if it is this near to each row. Rounded values that change
    /// slowly form a staircase, whose series never ends.
    /// </summary>
    private const double CloseMiss = 1.5;

    /// <summary>Tuned: a higher degree saves fewer panels than it costs in each.</summary>
    private const int MostDegree = 24;

    /// <summary>So many rows more than terms are left to check a fit by.</summary>
    private const int SpareRows = 3;

    /// <summary>
    /// A term is kept if it exceeds this in units of the noise, which noise alone does once in 2,000.
    /// </summary>
    private const double Significant = 2;

    /// <summary>Among many rows, it must also move the mean row by this share of its noise.</summary>
    private const double Noticeable = 0.03;

    /// <summary>
    /// The series has ended after so many terms that are not kept. Every other may vanish by symmetry.
    /// </summary>
    private const int Silence = 4;

    /// <summary>The most that Σ|m_k| may exceed the values by, unless its rounding is far below the noise.</summary>
    private const double LargestCancellation = 32, FarBelow = 1e-6;

    /// <summary>Tuned: more than twice this many rows are first tried on this many, since most attempts fail.</summary>
    private const int Sample = 96;

    /// <summary>The most rows in a piece. It bounds the scratch space to 2 MB.</summary>
    private const int MostRows = 1 << 16;

    private readonly OrthogonalPolynomials _basis = new(Math.Min(capacity, MostRows));

    public bool TryFit(scoped Rows rows, Span<double> powers, out Polynomial fit)
    {
        fit = default;
        return rows.Length <= MostRows
            && (rows.Length <= 2 * Sample || TryFit(rows, rows.Length / Sample, powers, out fit))
            && TryFit(rows, 1, powers, out fit);
    }

    /// <summary>The largest miss, in units of the noise, among every so many rows.</summary>
    private static double Miss(Rows rows, int stride, Polynomial fit)
    {
        double most = 0;
        for (int row = 0; row < rows.Length; row += stride)
        {
            most = Math.Max(most, Math.Abs(fit.At(rows.Xs[row]) - rows.Values[row]) / rows.Noise[row]);
        }

        return most;
    }

    private bool TryFit(scoped Rows rows, int stride, Span<double> powers, out Polynomial fit)
    {
        double half = 0.5 * (rows.Xs[^1] - rows.Xs[0]), origin = rows.Xs[0] + half;
        powers.Clear();
        _basis.Begin(rows, stride, new(origin, 1 / half, powers[..1]));
        int length = Expand(powers, out bool hasEnded);
        fit = new(origin, 1 / half, powers[..length]);

        (double sum, double largest, double faintest) = (0, 0, double.PositiveInfinity);
        foreach (double power in fit.Powers)
        {
            sum += Math.Abs(power);
        }

        for (int row = 0; row < rows.Length; row += stride)
        {
            largest = double.MaxNative(largest, Math.Abs(rows.Values[row]));
            faintest = double.MinNative(faintest, rows.Noise[row]);
        }

        double rounding = Lanes.Roundoff * sum;
        if (!(sum <= LargestCancellation * largest || rounding <= FarBelow * faintest))
        {
            return false;
        }

        if (rounding > Noticeable * Noticeable * faintest)
        {
            // The sums have rounded by as much as the rows, so what they left is fitted once more.
            _basis.Begin(rows, stride, fit);
            for (int k = 0; k < length; k++)
            {
                _basis.AddTo(powers, _basis.Project());
                _basis.Advance();
            }
        }

        return Miss(rows, stride, fit) <= (hasEnded || stride > 1 ? LargestMiss : CloseMiss);
    }

    /// <summary>Sums the series up to its last term that stands out from the noise, and returns its length.</summary>
    private int Expand(Span<double> powers, out bool hasEnded)
    {
        Span<double> sum = stackalloc double[powers.Length];
        sum.Clear();
        double threshold = Math.Max(Significant, Noticeable * Math.Sqrt(_basis.Count));
        int most = Math.Min(MostDegree + 1, _basis.Count - SpareRows), length = 1, terms = 0;
        while (terms < most && terms < length + Silence && _basis.IsStable)
        {
            double coefficient = _basis.Project();
            _basis.AddTo(sum, coefficient);
            if (terms++ == 0 || !(Math.Abs(coefficient) <= threshold))
            {
                length = terms;
                sum.CopyTo(powers);
            }

            _basis.Advance();
        }

        hasEnded = terms >= length + (Silence / 2);
        return length;
    }
}
