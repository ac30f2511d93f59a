namespace Wkb;

/// <summary>How a <see cref="WkbSeries{T}"/> takes the derivative in the recurrence for S_n'.</summary>
public enum WkbDifferentiation
{
    /// <summary>From the formula's Taylor coefficients, with no error but rounding.</summary>
    Exact,

    /// <summary>
    /// By the Chebyshev differentiation matrix, from the values at the nodes. Each order loses digits.
    /// </summary>
    ChebyshevMatrix,
}
