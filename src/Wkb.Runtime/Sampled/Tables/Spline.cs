namespace Wkb.Sampled;

/// <summary>
/// The not-a-knot cubic spline: its third derivative is continuous at the second point and at the last but one. It
/// therefore errs as h⁴ up to the ends, where a natural spline errs as h².
/// </summary>
internal static class Spline
{
    /// <summary>The spline's slopes at two or more points. Two points give a line, and three a parabola.</summary>
    /// <param name="xs">The points, strictly rising or strictly falling.</param>
    /// <param name="values">The values there.</param>
    /// <param name="slopes">Receives the slopes.</param>
    /// <param name="work">As many numbers of scratch space.</param>
    public static void Slopes(ReadOnlySpan<double> xs, ReadOnlySpan<double> values, Span<double> slopes, Span<double> work)
    {
        int last = xs.Length - 1;
        if (last == 1)
        {
            slopes[0] = slopes[1] = (values[1] - values[0]) / (xs[1] - xs[0]);
            return;
        }

        Knot head = new(xs, values, 1), tail = new Knot(xs, values, last - 1).Mirrored;
        if (last == 2)
        {
            slopes[1] = head.ParabolaSlope;
            (slopes[0], slopes[2]) = ((2 * head.Before) - slopes[1], (2 * head.After) - slopes[1]);
            return;
        }

        // A continuous second derivative asks for λ·s_(i−1) + 2s_i + μ·s_(i+1) = 3(λ·d_(i−1) + μ·d_i). With the end
        // slopes eliminated, every row is diagonally dominant, so no pivoting is needed.
        (work[1], slopes[1]) = (head.Mu, head.InnerSide);
        for (int i = 2; i < last; i++)
        {
            var knot = new Knot(xs, values, i);
            (double diagonal, double side) = i < last - 1 ? (2, 3 * knot.ParabolaSlope) : (1, tail.InnerSide);
            double pivot = diagonal - (knot.Lambda * work[i - 1]);
            (work[i], slopes[i]) = (knot.Mu / pivot, (side - (knot.Lambda * slopes[i - 1])) / pivot);
        }

        for (int i = last - 2; i > 0; i--)
        {
            slopes[i] -= work[i] * slopes[i + 1];
        }

        (slopes[0], slopes[last]) = (head.EndSlope(slopes[1]), tail.EndSlope(slopes[last - 1]));
    }

    /// <summary>An inner point.</summary>
    /// <param name="Lambda">λ, the share of the interval after it in the two that meet there.</param>
    /// <param name="Mu">μ = 1 − λ.</param>
    /// <param name="Before">d_(i−1), the slope of the chord before it.</param>
    /// <param name="After">d_i, that of the chord after it.</param>
    private readonly record struct Knot(double Lambda, double Mu, double Before, double After)
    {
        public Knot(ReadOnlySpan<double> xs, ReadOnlySpan<double> values, int i)
            : this(
                (xs[i + 1] - xs[i]) / (xs[i + 1] - xs[i - 1]),
                (xs[i] - xs[i - 1]) / (xs[i + 1] - xs[i - 1]),
                (values[i] - values[i - 1]) / (xs[i] - xs[i - 1]),
                (values[i + 1] - values[i]) / (xs[i + 1] - xs[i]))
        {
        }

        /// <summary>The same point, seen from the other end of the table.</summary>
        public Knot Mirrored => new(Mu, Lambda, After, Before);

        public double ParabolaSlope => (Lambda * Before) + (Mu * After);

        /// <summary>s_1 + μ·s_2, if this is the second point and no knot.</summary>
        public double InnerSide => (Lambda * Lambda * Before) + (Mu * (2 + Lambda) * After);

        /// <summary>s_0, from λ·s_0 + s_1 = (2 + μ)·λ·d_0 + μ²·d_1.</summary>
        public double EndSlope(double slope) => ((2 + Mu) * Before) + (((Mu * Mu * After) - slope) / Lambda);
    }
}
