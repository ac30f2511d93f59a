using Number = Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>;

namespace Wkb.Series;

/// <summary>The terms from exact derivatives, and how much of each is rounding.</summary>
internal sealed class ExactTerms
{
    /// <summary>
    /// A term within this factor of its estimated rounding error counts as zero. Two samples of pure noise can agree
    /// by chance, but hardly to a thirtieth at every point.
    /// </summary>
    private const double NoiseMargin = 30;

    /// <summary>Not a power of two, so that every rounding of the second computation differs.</summary>
    private const double Stretch = 0.8137;

    /// <summary>
    /// Points besides the nodes at which a term must vanish too: a symmetric a can put its zeros on every node of a
    /// coarse grid.
    /// </summary>
    private const int Probes = 7;

    private readonly ISeriesFormula _formula;
    private readonly double _radius;
    private readonly bool _isCatalan;
    private readonly bool[] _vanishes;

    /// <param name="formula">The coefficient.</param>
    /// <param name="grid">The grid.</param>
    /// <param name="order">The last n.</param>
    /// <param name="radius">A distance within which a is holomorphic about every point.</param>
    public ExactTerms(ISeriesFormula formula, SeriesGrid grid, int order, double radius)
    {
        (_formula, _radius) = (formula, radius);
        Number[] points =
        [
            .. grid.Points,
            .. Enumerable.Range(1, Probes).Select(
                j => grid.From.Wide + (grid.HalfLength * Number.From(j * (Math.Sqrt(5) - 1) % 2))),
        ];
        _isCatalan = Measure(points, 3).Vanishes[3];
        (Number[][] values, RoundingErrors, _vanishes) = Measure(points, order);
        Values = [.. values.Select((term, n) => _vanishes[n] ? new Number[grid.Points.Length] : term[..^Probes])];
    }

    /// <summary>r_n at the grid's points, indexed by n first.</summary>
    public Number[][] Values { get; }

    /// <summary>An estimate of the largest rounding error in each r_n.</summary>
    public double[] RoundingErrors { get; }

    /// <summary>Whether a term is zero, or cannot be told from zero.</summary>
    public bool Vanishes(int n) => _vanishes[n];

    /// <summary>r_0…r_order at any point.</summary>
    public Number[] At(Number x, int order) => [.. Compute(x, order, 1).Select((r, n) => _vanishes[n] ? default : r)];

    /// <summary>r_0…r_order at any points, indexed by n first.</summary>
    public Number[][] At(Number[] points, int order) => ByOrder(Array.ConvertAll(points, x => At(x, order)));

    private static Number[][] ByOrder(Number[][] byPoint) =>
        [.. byPoint[0].Select((_, n) => Array.ConvertAll(byPoint, terms => terms[n]))];

    private (Number[][] Values, double[] Errors, bool[] Vanishes) Measure(Number[] points, int order)
    {
        Number[][] values = ByOrder(Array.ConvertAll(points, x => Compute(x, order, 1)));
        Number[][] again = ByOrder(Array.ConvertAll(points, x => Compute(x, order, Stretch)));
        var errors = new double[order + 1];
        var vanishes = new bool[order + 1];
        for (int n = 0; n <= order; n++)
        {
            double size = Precision.Largest(values[n]);
            double error = Precision.Largest(values[n].Zip(again[n], (first, second) => first - second));
            vanishes[n] = double.IsFinite(error) && size / NoiseMargin <= error;
            errors[n] = vanishes[n] ? Math.Max(size, error) : error;
        }

        return (values, errors, vanishes);
    }

    private Number[] Compute(Number x, int order, double stretch)
    {
        if (!_isCatalan)
        {
            return _formula.Terms(x, order, _radius, stretch);
        }

        // If S_3' vanishes, so do all later odd terms (Arnold et al., appendix), and the even ones then need no
        // derivative. That matters: these terms decay, while the rounding in high derivatives grows like n!.
        var r = new Number[order + 1];
        _formula.Terms(x, Math.Min(order, 2), _radius, stretch).CopyTo(r, 0);
        for (int n = 4; n <= order; n += 2)
        {
            for (int j = 2; j < n; j += 2)
            {
                r[n] = Number.MultiplyAdd(r[j] / (r[0] + r[0]), -r[n - j], r[n]);
            }
        }

        return r;
    }
}
