namespace Wkb.Sampled;

/// <summary>An inner point of a table.</summary>
/// <param name="Lambda">λ, the share of the interval after it in the two that meet there.</param>
/// <param name="Mu">μ = 1 − λ.</param>
/// <param name="Before">d_(i−1), the slope of the chord before it.</param>
/// <param name="After">d_i, that of the chord after it.</param>
internal readonly record struct Knot(double Lambda, double Mu, double Before, double After)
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
