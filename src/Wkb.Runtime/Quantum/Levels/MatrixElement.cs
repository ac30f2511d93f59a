using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// ∫ψ·f·φ·w for an f that is known only by its values. Cells that resolve the states cover the middle, and from there
/// graded ones go all the way to each end, since f may live only there.
/// </summary>
internal sealed class MatrixElement
{
    /// <summary>The share of ∫|ψ·φ·w| that lies outside the bulk on each side.</summary>
    private const double OutsideBulk = 5e-4;

    /// <summary>A tail is followed down to this share of ∫|ψ·φ·w| in looking for the bulk.</summary>
    private const double Faint = 1e-6;

    /// <summary>How often the cell that holds an end of the bulk is halved to find it.</summary>
    private const int BulkHalvings = 6;

    /// <summary>
    /// A first rule that hits a thin peak overrates the whole. If it does so by this factor, the work is done again.
    /// </summary>
    private const double Overrated = 8;

    /// <summary>So it is if the first pass has let its tolerance widen by more than this.</summary>
    private const double MostSlack = 2;

    /// <summary>
    /// An integral whose estimate is above this share of its size is refused. Only noise in f, or a singularity
    /// that lies between doubles, leaves that much.
    /// </summary>
    private const double Diverges = 1e-6;

    /// <summary>
    /// Where the halvings run out, each cell may leave out this share of the whole instead. That is enough for an f
    /// in single precision.
    /// </summary>
    private const double NoisyPart = 1e-12;

    /// <summary>A cell of a tail is left out if it holds less than this share of what a cell may leave out.</summary>
    private const double Negligible = 1e-3;

    private readonly Support _support;
    private ElementDensity _density;

    private MatrixElement(Support support, ElementDensity density) => (_support, _density) = (support, density);

    /// <summary>See <see cref="WkbBoundState.MatrixElement"/>.</summary>
    public static double Of(
        JoinedSolution state, JoinedSolution other, Func<double, double> function,
        (double First, double Second) energies)
    {
        if (Support.Of(state, other) is not { } support)
        {
            return 0;
        }

        var product = new StateProduct(state, other, energies);
        var element = new MatrixElement(support, new(product, function, support));

        // The tolerance is a share of the integral's size, which a thin layer hides until it has been found. So the
        // first pass does not insist on it.
        var overlap = new Overlap { Scale = element.Survey() };
        Parts parts = element.Integrate(ref overlap);
        while (overlap.Slack > MostSlack || parts.Sum.Size < overlap.Scale / Overrated)
        {
            double scale = parts.Sum.Size;
            overlap = new() { Scale = scale, IsStrict = true };
            parts = element.Integrate(ref overlap);
            if (overlap.Unresolved is not null)
            {
                overlap = new() { Scale = scale, Tolerance = NoisyPart * scale, IsStrict = true };
                parts = element.Integrate(ref overlap);
            }

            if (overlap.Unresolved is { } x)
            {
                throw Rough(x);
            }
        }

        element.CheckConvergence(parts);
        return parts.Sum.Value + product.AtDeltas(function, support);
    }

    private static WkbException Rough(double x) => new(
        WkbFailure.NotSmooth,
        $"The matrix element does not converge near x = {x:G10}: f is singular or too rough there.",
        x);

    private GradedCells Tail(bool upper) => upper
        ? new(_support.Edges[^1], _support.High, _support.Edges[0])
        : new(_support.Edges[0], _support.Low, _support.Edges[^1]);

    /// <summary>Finds the bulk by one rule on each cell, and returns the size of the integral, roughly.</summary>
    private double Survey()
    {
        List<(double From, double To, double Weight)> cells = [];
        double size = 0, total = 0;
        double Add(double from, double to)
        {
            size += Overlap.Rough(ref _density, from, to).Size;
            _density.ThrowIfNotFinite();
            cells.Add((Math.Min(from, to), Math.Max(from, to), _density.Weight));
            total += _density.Weight;
            return _density.Weight;
        }

        for (int i = 1; i < _support.Edges.Length; i++)
        {
            Add(_support.Edges[i - 1], _support.Edges[i]);
        }

        foreach (bool upper in (ReadOnlySpan<bool>)[false, true])
        {
            double before = 0;
            foreach ((double from, double to) in Tail(upper).All())
            {
                double weight = Add(from, to);
                if (weight <= before && weight <= Faint * total)
                {
                    break;
                }

                before = weight;
            }
        }

        cells.Sort();
        double low = EndOfBulk(cells, OutsideBulk * total);
        cells.Reverse();
        double high = EndOfBulk([.. cells.Select(cell => (cell.To, cell.From, cell.Weight))], OutsideBulk * total);
        _density.Bulk = (low, high);
        return size;
    }

    /// <summary>The point before which so much of ∫|ψ·φ·w| lies, along some cells.</summary>
    private double EndOfBulk(List<(double From, double To, double Weight)> cells, double outside)
    {
        int index = 0;
        for (; index < cells.Count - 1 && cells[index].Weight < outside; index++)
        {
            outside -= cells[index].Weight;
        }

        (double from, double to, _) = cells.Count > 0 ? cells[index] : (_support.Low, _support.High, 0);
        for (int halving = 0; halving < BulkHalvings; halving++)
        {
            double middle = from + (0.5 * (to - from));
            double weight = _density.WeightBetween(from, middle);
            if (weight < outside)
            {
                outside -= weight;
                from = middle;
            }
            else
            {
                to = middle;
            }
        }

        return from;
    }

    private Parts Integrate(ref Overlap overlap)
    {
        Tally sum = default;
        for (int i = 1; i < _support.Edges.Length; i++)
        {
            sum += overlap.Over(ref _density, _support.Edges[i - 1], _support.Edges[i]);
            _density.ThrowIfNotFinite();
        }

        GeometricSum lower = Follow(ref overlap, upper: false), upper = Follow(ref overlap, upper: true);
        return new(sum + lower.Total + upper.Total, lower.Change, upper.Change);
    }

    private void CheckConvergence(in Parts parts)
    {
        double allowed = Diverges * parts.Sum.Size;
        if (!(parts.Sum.Error <= allowed))
        {
            throw Rough(_density.Highest.X);
        }

        if (!(parts.LowerChange <= allowed && parts.UpperChange <= allowed))
        {
            double end = parts.LowerChange <= allowed ? _support.High : _support.Low;
            throw new WkbException(
                WkbFailure.NotSmooth,
                $"The matrix element does not converge towards x = {end:G10}: ψ·f·φ·w is not integrable there.",
                end);
        }
    }

    /// <summary>
    /// The integral from the outermost edge to an end. Where the states have become negligible only f is looked at, and
    /// they are evaluated again if it grows enough to make up for that.
    /// </summary>
    private GeometricSum Follow(ref Overlap overlap, bool upper)
    {
        var sum = new GeometricSum();
        bool isFaint = false;
        foreach ((double from, double to) in Tail(upper).All())
        {
            // After a negligible cell the states fall steadily, or rise no faster than an integrable power.
            double weight = isFaint ? _density.ProductAt(from) * Math.Abs(to - from) : double.PositiveInfinity;
            if (weight == 0)
            {
                break;
            }

            if (isFaint && weight * _density.LargestBetween(from, to) <= Negligible * overlap.Allowed)
            {
                sum.Add(default, overlap.Allowed);
                continue;
            }

            Tally cell = overlap.Over(ref _density, from, to);
            if (!double.IsFinite(cell.Size) && sum.HasConverged(overlap.Allowed))
            {
                // The sum has converged, and only now has f or a state left the range of doubles.
                _density.Forgive();
                break;
            }

            _density.ThrowIfNotFinite();
            sum.Add(cell, overlap.Allowed);
            isFaint = cell.Size <= Negligible * overlap.Allowed && _density.Weight <= Faint * _density.LargestWeight;
        }

        return sum;
    }

    /// <summary>The integral, and the <see cref="GeometricSum.Change"/> towards each end.</summary>
    private readonly record struct Parts(Tally Sum, double LowerChange, double UpperChange);
}
