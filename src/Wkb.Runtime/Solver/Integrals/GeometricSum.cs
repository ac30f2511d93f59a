namespace Wkb.Solver;

/// <summary>
/// Sums the integrals over <see cref="GradedCells"/>, and the rest beyond the last. Towards a power of the distance
/// they come to fall geometrically.
/// </summary>
/// <remarks>
/// Next to an end away from 0 the rounding of the nodes grows, so the total that changed least is taken. It is given up
/// as soon as a later one changes by more than rounding explains: the integrand has then left that power.
/// </remarks>
internal struct GeometricSum
{
    /// <summary>A ratio nearer to 1 than this is that of an integral that diverges.</summary>
    private const double LeastFall = 1e-6;

    /// <summary>The errors of three cells enter a total, and those of four its change.</summary>
    private const double Errors = 16;

    private Tally _sum;
    private Tally? _last;

    /// <summary>The last sum with its geometric rest, and the last total.</summary>
    private double? _geometric, _total;

    private (Tally Sum, double Change)? _best;

    /// <summary>The integral all the way to the end.</summary>
    public readonly Tally Total => _best?.Sum ?? _sum;

    /// <summary>By how much that last changed. It stays large if the integral diverges.</summary>
    public readonly double Change => _best?.Change ?? 0;

    /// <summary>Whether there is a total, which changed by no more than is allowed and than its own rounding.</summary>
    public readonly bool HasConverged(double allowed) =>
        _best is var (sum, change) && change <= allowed + (Accuracy.Default * sum.Size);

    /// <summary>Notes that nothing lies beyond the last cell, so that there is no rest.</summary>
    public void Close() => _best = (_sum, 0);

    /// <param name="cell">The integral over the next cell.</param>
    /// <param name="allowed">A change that does not matter.</param>
    public void Add(in Tally cell, double allowed)
    {
        _sum += cell;
        double total = _sum.Value, noise = cell.Error;
        double? geometric = null;
        if (cell.Value / _last?.Value is > 0 and < 1 - LeastFall and double ratio)
        {
            // What the geometric series misses is of the next power, and so falls faster by the grading.
            total += cell.Value * ratio / (1 - ratio);
            geometric = total;
            total += (total - (_geometric ?? total)) * ratio / (GradedCells.Grading - ratio);
            noise /= (1 - ratio) * (1 - ratio);
        }

        if (_total is { } before)
        {
            double change = Math.Abs(total - before);
            if (!(change >= _best?.Change) || change > (Errors * noise) + allowed)
            {
                _best = (new(total, _sum.Size + Math.Abs(total - _sum.Value), _sum.Error), change);
            }
        }

        (_last, _geometric, _total) = (cell, geometric, total);
    }
}
