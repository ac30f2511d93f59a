using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// A table of matrix elements. One grid resolves all states, and graded cells go on from it to each end.
/// </summary>
internal sealed class ElementTable
{
    /// <summary>A cell of the grid may hold this many of one state's own. Tuned.</summary>
    private const double Stride = 2.5;

    /// <summary>
    /// Below this share of its peak a state does not shape the grid, and a product may be left to intervals.
    /// </summary>
    private const double Faint = 1e-20;

    /// <summary>An integral that is less resolved than this share of the largest size is refused.</summary>
    private const double Diverges = 1e-6;

    /// <summary>
    /// The most radians of a tail: a few seconds of work. At that share of them, f must be seen to end in time.
    /// </summary>
    private const double MostPhase = 1e6, Far = 0.01;

    private readonly StateSamples[] _left, _right;
    private readonly Multiplier _f;
    private readonly ElementDensities _densities;
    private readonly Overlaps _sums;
    private readonly WkbOptions _options;
    private readonly double _low, _high;

    private ElementTable(
        StateSamples[] left, StateSamples[] right, IWkbCoefficient f, double low, double high, WkbOptions options)
    {
        (_left, _right, _low, _high, _options) = (left, right, low, high, options);
        double[] edges = [.. Edges(left[0]).Concat(Edges(right[0])).Where(x => x > low && x < high).Order()];
        int middle = edges.Length / 2;
        _f = Multiplier.Of(f, middle > 0 ? Breaks.Inside(edges[middle - 1], edges[middle]) : Inside(low, high));
        _densities = new(left, right, _f.Formula);
        double estimate = left.Min(state => state.Wave.Estimate) + right.Min(state => state.Wave.Estimate);
        _sums = new(left.Length * right.Length, estimate, options.CancellationToken) { SharesScale = true };
    }

    private IEnumerable<StateSamples> All => _left.Union(_right);

    /// <summary>See <see cref="WkbIntegrals.MatrixElements"/>.</summary>
    public static double Fill(
        IWkbState[] rows, IWkbState[] columns, IWkbCoefficient f, Span<Complex> results, WkbOptions options)
    {
        Dictionary<IWkbState, StateSamples> samples =
            rows.Union(columns).ToDictionary(state => state, state => new StateSamples(state));
        StateSamples[] left = [.. rows.Select(state => samples[state])];
        StateSamples[] right = [.. columns.Select(state => samples[state])];
        double low = Math.Max(left.Min(state => state.Extent.Low), right.Min(state => state.Extent.Low));
        double high = Math.Min(left.Max(state => state.Extent.High), right.Max(state => state.Extent.High));
        results.Clear();
        return low < high ? new ElementTable(left, right, f, low, high, options).Fill(results) : 0;
    }

    private static double Inside(double low, double high) =>
        double.IsFinite(high - low) ? Breaks.Inside(low, high)
        : double.IsFinite(low) ? low + Math.Max(Math.Abs(low), 1)
        : double.IsFinite(high) ? high - Math.Max(Math.Abs(high), 1)
        : 0;

    private static WkbException NotFinite() => new(
        WkbFailure.NotFinite,
        $"A matrix element overflows, or f has no value at a delta of V. Scale f down, or give it a value there.",
        double.NaN);

    private static double[] Edges(StateSamples state) => Support.EdgesOf(state.Wave);

    /// <summary>The edges of a state's cells, as far as it is not faint.</summary>
    private static double[] Shaping(StateSamples state, double[] edges)
    {
        var values = new Complex[edges.Length];
        state.Wave.Fill(edges, values, default);
        double faint = Faint * values.Max(value => Complex.IsFinite(value) ? value.Magnitude : 0);
        int first = Array.FindIndex(values, value => value.Magnitude >= faint);
        int last = Array.FindLastIndex(values, value => value.Magnitude >= faint);
        return first < 0 ? edges : edges[Math.Max(first - 1, 0)..Math.Min(last + 2, edges.Length)];
    }

    /// <summary>How far a cell from x may reach, for the sake of one state.</summary>
    private static double Reach(double[] edges, double x)
    {
        int index = Array.BinarySearch(edges, x);
        index = index >= 0 ? index : ~index - 1;
        if (index < 0 || index >= edges.Length - 1)
        {
            return index < 0 && edges.Length > 1 ? edges[1] : double.PositiveInfinity;
        }

        double place =
            Math.Min(index + ((x - edges[index]) / (edges[index + 1] - edges[index])) + Stride, edges.Length - 1);
        int whole = Math.Min((int)place, edges.Length - 2);
        return Math.Max(double.Lerp(edges[whole], edges[whole + 1], place - whole), edges[index + 1]);
    }

    private double Fill(Span<Complex> results)
    {
        List<double> grid = Grid();
        AddMiddle(grid);
        AddTail(new(grid[0], _low, grid[^1]));
        AddTail(new(grid[^1], _high, grid[0]));
        AddDeltas();
        if (!(_sums.Worst.Share <= Diverges))
        {
            throw new WkbException(
                WkbFailure.NotSmooth,
                $"A matrix element does not converge near x = {_sums.Worst.X:G10}: ψ*·f·φ·w is not integrable there, "
                + $"or f is too rough.",
                _sums.Worst.X);
        }

        double worst = 0;
        for (int index = 0; index < results.Length; index++)
        {
            (double first, double second) =
                (_left[index / _right.Length].Wave.Estimate, _right[index % _right.Length].Wave.Estimate);
            results[index] = Complex.IsFinite(_sums.Sums[index].Value) ? _sums.Sums[index].Value : throw NotFinite();
            worst =
                Math.Max(worst, _sums.Sums[index].ErrorWith(first + second + (first * second) + (8 * Lanes.Roundoff)));
        }

        _options.Progress?.Report(1);
        return double.MinNumber(worst, double.MaxValue);
    }

    /// <summary>The edges of cells that resolve all states, and hold no break.</summary>
    private List<double> Grid()
    {
        double[][] edges = [.. All.Select(Edges)], shaping = [.. All.Zip(edges, Shaping)];
        bool IsBounded(double end) => All.All(state => !Support.HasOutskirtAt(state.Wave, end));
        IEnumerable<double> inside =
            edges.SelectMany(own => own).Where(x => x > _low && x < _high).DefaultIfEmpty(Inside(_low, _high));
        double first = IsBounded(_low) ? _low : inside.Min(), last = IsBounded(_high) ? _high : inside.Max();
        List<double> grid = [first];
        foreach (double stop in Stops(first, last).Append(last))
        {
            while (grid[^1] < stop)
            {
                _options.CancellationToken.ThrowIfCancellationRequested();
                double x = grid[^1];
                grid.Add(Math.Min(shaping.Min(own => Reach(own, x)), stop));
            }
        }

        return grid;
    }

    /// <summary>
    /// The breaks of f and of the states, and the states' ends, strictly between two points and rising.
    /// </summary>
    private IEnumerable<double> Stops(double low, double high)
    {
        List<Break> breaks = [];
        if (low < high && _f.Formula.HasPieces)
        {
            _f.Formula.FindBreaks(low, high, breaks, _options.CancellationToken);
        }

        foreach (var group in All.GroupBy(state => state.Wave.Equation.Source ?? state.Wave.Equation))
        {
            double from = Math.Max(low, group.Min(state => state.Extent.Low));
            double to = Math.Min(high, group.Max(state => state.Extent.High));
            if (from < to && group.Key.HasPieces)
            {
                group.First().Wave.Equation.FindBreaks(from, to, breaks, int.MaxValue, _options.CancellationToken);
            }
        }

        IEnumerable<double> ends = All.SelectMany(state => (double[])[state.Wave.From, state.Wave.To]);
        return breaks.Select(at => at.X).Concat(ends).Where(x => x > low && x < high).Order();
    }

    /// <summary>The cells with the largest products go first, and set the tolerance of the rest.</summary>
    private void AddMiddle(List<double> grid)
    {
        double[] products = new double[grid.Count - 1];
        double before = 0;
        for (int i = 0; i < products.Length; i++)
        {
            _options.CancellationToken.ThrowIfCancellationRequested();
            (double width, double piece) = (grid[i + 1] - grid[i], Breaks.Inside(grid[i], grid[i + 1]));
            before = i > 0 ? before : _densities.Product(grid[0], width, piece);
            double after = _densities.Product(grid[i + 1], width, piece);
            (products[i], before) = (Math.Max(before, after), after);
        }

        double faint = Faint * products.Where(double.IsFinite).DefaultIfEmpty().Max();
        double[] bounds = new double[_sums.Sums.Length];
        int done = 0;
        foreach (int i in Enumerable.Range(0, products.Length).OrderByDescending(i => products[i]))
        {
            bool isFaint = products[i] < faint && products[i] > 0;
            bounds.AsSpan().Fill(
                isFaint ? _densities.Bound(grid[i], grid[i + 1], products[i]) : double.PositiveInfinity);
            if (!_sums.TrySkip(bounds))
            {
                _sums.Add(_densities, grid[i], grid[i + 1]);
            }

            _options.Progress?.Report(++done / (products.Length + 1.0));
        }
    }

    private void AddTail(GradedCells cells)
    {
        if (cells.Inner == cells.End)
        {
            return;
        }

        _sums.Follow(_densities, cells, (from, to) =>
        {
            (double low, double high) = (Math.Min(from, to), Math.Max(from, to));
            foreach (double next in Stops(low, high).Append(high))
            {
                if (!_sums.TrySkip(_densities, from < to ? low : next, from < to ? next : low))
                {
                    RequireFewWaves(low, next, IsNilBeyond);
                    _sums.Add(_densities, low, next);
                }

                low = next;
            }
        }, IsNilBeyond);

        // Waves never die, so between two of them f must.
        bool IsNilBeyond(double x)
        {
            double product = _densities.Product(x, Math.Abs(x - cells.FarSide), x), bound = 0;
            foreach ((double from, double to) in (cells with { Inner = x }).All())
            {
                bound += _densities.Bound(from, to, product);
                if (!(bound <= Overlaps.Negligible * _sums.Allowed(0))
                    || Stops(Math.Min(from, to), Math.Max(from, to)).Any())
                {
                    return false;
                }
            }

            return true;
        }
    }

    /// <exception cref="WkbException">
    /// Two continuum states still count on a stretch that has too many waves.
    /// </exception>
    private void RequireFewWaves(double low, double high, Func<double, bool> isNilBeyond)
    {
        double Fastest(StateSamples[] states) => states
            .Where(state => !state.IsReal && state.Holds(low))
            .Select(state => state.Wave.SegmentAt(low).Wave.WavenumberNear(low))
            .DefaultIfEmpty()
            .Max();

        double k = Math.Min(Fastest(_left), Fastest(_right));
        if (k * (high - low) > Far * MostPhase && !isNilBeyond(Math.CopySign(MostPhase / k, low)))
        {
            throw new WkbException(
                WkbFailure.NotSmooth,
                $"Between two continuum states f must fall fast, and it still counts at x = {low:G10}. Give it a "
                + $"factor that cuts it off.",
                low);
        }
    }

    /// <summary>Adds the deltas of f, and those of V whose strength depends on the energy.</summary>
    private void AddDeltas()
    {
        Span<Complex> ofValue = stackalloc Complex[1], ofSlope = stackalloc Complex[1];
        for (int index = 0; index < _sums.Sums.Length; index++)
        {
            (StateSamples left, StateSamples right) = (_left[index / _right.Length], _right[index % _right.Length]);
            if (_f.Deltas.Length == 0 && left.Wave.Equation.Source is null)
            {
                continue;
            }

            EnergyWeights weights = _densities.Weights;
            (double low, double high) =
                (Math.Max(left.Extent.Low, right.Extent.Low), Math.Min(left.Extent.High, right.Extent.High));
            foreach ((double x, Complex weight) in weights.AtDeltas(left.Energy, right.Energy, low, high))
            {
                _sums.Add(index, At(left, right, x, weight, 0) * (weight == 0 ? 0 : _f.At(x)));
            }

            foreach ((double x, Complex strength) in _f.Deltas.Where(delta => delta.X >= low && delta.X <= high))
            {
                if (x == low || x == high || _f.Ambiguous.Contains(x))
                {
                    throw new WkbException(
                        WkbFailure.Unsupported,
                        $"f has a delta at x = {x:G10}, on the end of a state or on a jump of its own factor, so it "
                        + $"has no one strength. Take the states' Value there.",
                        x);
                }

                if (!Complex.IsFinite(strength))
                {
                    throw _f.Formula.NotFinite(0, x);
                }

                weights.Fill(left.Energy, right.Energy, [x], x, ofValue, ofSlope);
                _sums.Add(index, At(left, right, x, ofValue[0], ofSlope[0]) * strength);
            }
        }
    }

    private static ComplexTally At(StateSamples left, StateSamples right, double x, Complex ofValues, Complex ofSlopes)
    {
        (Segment first, Segment second) = (left.Wave.SegmentAt(x), right.Wave.SegmentAt(x));
        ((Complex u, Complex uSlope), (Complex v, Complex vSlope)) = (first.At(x), second.At(x));
        (double k, double otherK) = (first.Wave.WavenumberNear(x), second.Wave.WavenumberNear(x));
        double envelopes = (u.Magnitude + (uSlope.Magnitude / k)) * (v.Magnitude + (vSlope.Magnitude / otherK));
        double size = envelopes * (ofValues.Magnitude + (ofSlopes.Magnitude * k * otherK));
        return new(
            (ofValues * Complex.Conjugate(u) * v) + (ofSlopes * Complex.Conjugate(uSlope) * vSlope),
            size,
            2 * Lanes.Roundoff * Math.Abs(x) * (k + otherK) * size);
    }
}
