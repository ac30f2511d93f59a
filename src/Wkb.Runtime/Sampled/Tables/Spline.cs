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
    /// <param name="held">
    /// Which slopes are given. If that at the second or the last but one is, so is the end's.
    /// </param>
    /// <param name="slopes">Has the given slopes, and receives the others.</param>
    /// <param name="work">As many numbers of scratch space.</param>
    public static void Slopes(
        ReadOnlySpan<double> xs, ReadOnlySpan<double> values, ReadOnlySpan<bool> held, Span<double> slopes,
        Span<double> work)
    {
        int last = xs.Length - 1;
        if (last == 1)
        {
            slopes[0] = slopes[1] = (values[1] - values[0]) / (xs[1] - xs[0]);
            return;
        }

        Knot head = new(xs, values, 1), tail = new Knot(xs, values, last - 1).Mirrored;
        if (last == 2 && !held[1])
        {
            slopes[1] = head.ParabolaSlope;
            (slopes[0], slopes[2]) = ((2 * head.Before) - slopes[1], (2 * head.After) - slopes[1]);
            return;
        }

        // A continuous second derivative asks for λ·s_(i−1) + 2s_i + μ·s_(i+1) = 3(λ·d_(i−1) + μ·d_i). With the end
        // slopes eliminated, every row is diagonally dominant, so no pivoting is needed.
        (work[1], slopes[1]) = held[1] ? (0, slopes[1]) : (head.Mu, head.InnerSide);
        for (int i = 2; i < last; i++)
        {
            if (held[i])
            {
                work[i] = 0;
                continue;
            }

            var knot = new Knot(xs, values, i);
            (double diagonal, double side) = i < last - 1 ? (2, 3 * knot.ParabolaSlope) : (1, tail.InnerSide);
            double pivot = diagonal - (knot.Lambda * work[i - 1]);
            (work[i], slopes[i]) = (knot.Mu / pivot, (side - (knot.Lambda * slopes[i - 1])) / pivot);
        }

        for (int i = last - 2; i > 0; i--)
        {
            slopes[i] -= work[i] * slopes[i + 1];
        }

        slopes[0] = held[0] ? slopes[0] : head.EndSlope(slopes[1]);
        slopes[last] = held[last] ? slopes[last] : tail.EndSlope(slopes[last - 1]);
    }
}
