namespace Wkb.Sampled;

/// <summary>
/// Equally spaced points at which every fit is compared with its function. Nothing wider hides between them.
/// </summary>
internal readonly struct CheckGrid
{
    /// <summary>The default resolution, as a share of the range: a layer of 1 nm in a device of 2 µm.</summary>
    private const double DefaultShare = 1.0 / 2000;

    /// <summary>A finer grid would take more than a few seconds of the cheapest function's time.</summary>
    private const double FinestShare = 1e-8;

    /// <summary>
    /// Where a point lies in its cell. The golden section keeps it off round numbers, where a 0/0 likes to be.
    /// </summary>
    private const double Offset = 0.3819660112501051;

    private readonly double _low;
    private readonly double _spacing;
    private readonly int _count;

    /// <exception cref="ArgumentOutOfRangeException">The resolution is too fine, or NaN.</exception>
    public CheckGrid(SampledRange range, double? resolution)
    {
        double share = resolution / range.Length ?? DefaultShare;
        if (!(share >= FinestShare))
        {
            const string Message = "resolution is the width of the narrowest feature to look for, and must be at least "
                + "1e-8 of the range. Name narrower features in breaks.";
            throw new ArgumentOutOfRangeException(nameof(resolution), resolution, Message);
        }

        // One more than the quotient, so that even an open interval of that width holds a point.
        _count = share < 1 ? (int)Math.Ceiling(1 / share) + 1 : 0;
        _low = range.Low;
        _spacing = range.Length / Math.Max(_count, 1);
    }

    /// <summary>
    /// The first point between low and high at which a fit is off by more than the tolerance, if any.
    /// </summary>
    public double? FirstMiss(FunctionSampler sampler, Polynomial fit, double low, double high, double tolerance)
    {
        for (int i = Math.Max((int)((low - _low) / _spacing) - 1, 0); i < _count; i++)
        {
            double x = _low + ((i + Offset) * _spacing);
            if (x >= high)
            {
                break;
            }

            if (x > low && !(sampler.TryAt(x, out double value, out _) && Math.Abs(fit.At(x) - value) <= tolerance))
            {
                return x;
            }
        }

        return null;
    }
}
