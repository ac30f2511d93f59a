using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// ψ·f·φ·w. The nodes of a cell are too far apart to find a thin layer of f. So f alone, which costs little, is also
/// probed between them, and must agree there with the polynomial through its values at the nodes.
/// </summary>
internal sealed class ElementDensity(StateProduct product, Func<double, double> function, Support support) : IDensity
{
    /// <summary>
    /// The probes are this share of the bulk apart. <see cref="WkbBoundState.MatrixElement"/> promises 1/10,000, which
    /// leaves room for finding the bulk only roughly.
    /// </summary>
    private const double OfBulk = 8e-5;

    /// <summary>Or this share of their distance from the bulk or from a finite end. It promises 1/200.</summary>
    private const double OfDistance = 4e-3;

    /// <summary>A cell that needs more probes is halved first, so that only its densest part gets that many.</summary>
    private const int MostProbes = 1 << 14;

    /// <summary>The roundings in a polynomial through the values of f, and in f.</summary>
    private const double Roundings = 16;

    private readonly double[] _values = new double[CellRule.Size];
    private double? _notFinite;

    /// <summary>Where nearly all of ∫|ψ·φ·w| lies.</summary>
    public (double Low, double High) Bulk { get; set; }

    /// <summary>∫|ψ·φ·w| over the cell that was sampled last.</summary>
    public double Weight { get; private set; }

    public double LargestWeight { get; private set; }

    /// <summary>The node at which the density has been largest.</summary>
    public (double X, double Size) Highest { get; private set; }

    public Tally Sample(double from, double to, scoped ReadOnlySpan<double> xs, scoped Span<double> values)
    {
        product.Fill(from, to, xs, values);
        Weight = CellRule.Sum(values, to - from).Size;
        LargestWeight = Math.Max(LargestWeight, Weight);
        for (int j = 0; j < xs.Length; j++)
        {
            _values[j] = Weight == 0 ? 0 : function(xs[j]);
            values[j] = values[j] == 0 ? 0 : values[j] * _values[j];
            if (j is 0 or CellRule.Size - 1)
            {
                continue;
            }

            if (!double.IsFinite(values[j]))
            {
                _notFinite ??= xs[j];
            }
            else if (Math.Abs(values[j]) > Highest.Size)
            {
                Highest = (xs[j], Math.Abs(values[j]));
            }
        }

        return CellRule.Sum(values, to - from);
    }

    public bool Hides(double from, double to, in Tally seen, double allowed)
    {
        double probes = Probes(from, to);
        if (Weight == 0 || probes * CellRule.WidestGap <= 1)
        {
            return false;
        }

        return probes > MostProbes || !Agrees(from, to, (int)probes, allowed / Weight);
    }

    /// <summary>∫|ψ·φ·w| by one rule.</summary>
    public double WeightBetween(double from, double to)
    {
        Span<double> xs = stackalloc double[CellRule.Size], products = stackalloc double[CellRule.Size];
        CellRule.Place(from, to, xs);
        product.Fill(from, to, xs, products);
        return CellRule.Sum(products, to - from).Size;
    }

    /// <summary>|ψ·φ·w| at one point.</summary>
    public double ProductAt(double x) => Math.Abs(product.At(x));

    /// <summary>The largest |f| at the probes and the edges of a graded cell, or NaN.</summary>
    public double LargestBetween(double from, double to)
    {
        double count = Math.Clamp(Probes(from, to), CellRule.Size, MostProbes), largest = 0;
        double step = (to - from) / count;
        for (double j = 0; j <= count; j++)
        {
            double size = Math.Abs(function(from + (j * step)));
            if (!(size <= largest))
            {
                largest = Math.Max(largest, size);
            }
        }

        return largest;
    }

    /// <exception cref="WkbException">A value so far was not finite.</exception>
    public void ThrowIfNotFinite()
    {
        if (_notFinite is { } x)
        {
            throw new WkbException(
                WkbFailure.NotFinite, $"f, or its product with the states, is not finite at x = {x:G10}.", x);
        }
    }

    /// <summary>Forgets that a value was not finite.</summary>
    public void Forgive() => _notFinite = null;

    /// <summary>How many probes a cell needs.</summary>
    private double Probes(double from, double to)
    {
        (double low, double high) = (Math.Min(from, to), Math.Max(from, to));
        double fromBulk = Math.Max(low - Bulk.High, Bulk.Low - high);
        double fromEnds = Math.Min(low - support.Low, support.High - high);
        double spacing = Math.Max(OfBulk * (Bulk.High - Bulk.Low), OfDistance * fromBulk);
        spacing = Math.Min(spacing, OfDistance * fromEnds);
        return Math.Ceiling((high - low) / Math.Max(spacing, Stretch.Resolution(low)));
    }

    /// <summary>Whether f is within a tolerance of its polynomial at so many probes.</summary>
    private bool Agrees(double from, double to, int count, double tolerance)
    {
        Span<double> series = stackalloc double[CellRule.Size];
        double size = 0;
        for (int k = 0; k < series.Length; k++)
        {
            series[k] = CellRule.Coefficient(_values, k);
            size += Math.Abs(series[k]);
        }

        tolerance += Roundings * Lanes.Roundoff * size;
        while (series.Length > 1 && Math.Abs(series[^1]) * CellRule.Size <= tolerance)
        {
            series = series[..^1];
        }

        double step = (to - from) / count;
        Span<double> expected = stackalloc double[4 * Vector<double>.Count];
        for (int first = 0; first < count; first += expected.Length)
        {
            Sum(series, 1 - ((2.0 * first + 1) / count), -2.0 / count, expected);
            for (int j = 0; j < expected.Length && first + j < count; j++)
            {
                if (!(Math.Abs(function(from + ((first + j + 0.5) * step)) - expected[j]) <= tolerance))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>A Chebyshev series at equally spaced points, by Clenshaw's recurrence.</summary>
    private static void Sum(ReadOnlySpan<double> series, double first, double step, Span<double> sums)
    {
        for (int j = 0; j < sums.Length; j += Vector<double>.Count)
        {
            Vector<double> t = Vector.CreateSequence(first + (j * step), step), newer = default, older = default;
            for (int k = series.Length - 1; k > 0; k--)
            {
                (newer, older) = (((t + t) * newer) + (new Vector<double>(series[k]) - older), newer);
            }

            ((t * newer) + (new Vector<double>(series[0]) - older)).CopyTo(sums[j..]);
        }
    }
}
