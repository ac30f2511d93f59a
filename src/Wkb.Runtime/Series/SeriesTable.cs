using Wkb.Arithmetic;
using Number = Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>;

namespace Wkb.Series;

/// <summary>All the terms of one coefficient on one grid.</summary>
internal sealed class SeriesTable
{
    /// <summary>The work grows as the cube of the order, and most series overflow soon after this one.</summary>
    public const int LargestOrder = 160;

    /// <summary>Judging order N takes the term N + 1, and the one after it where that vanishes.</summary>
    private const int TermsAhead = 2;

    private readonly int _resolvingDegree;
    private readonly bool _isExact;
    private readonly Lazy<double[]> _quadratureErrors;

    /// <exception cref="WkbException">a is not smooth and positive, or a term overflows.</exception>
    public SeriesTable(ISeriesFormula formula, SeriesGrid grid, int maxOrder, WkbDifferentiation differentiation)
    {
        (Formula, Grid, MaxOrder, _isExact) = (formula, grid, maxOrder, differentiation == WkbDifferentiation.Exact);
        var smoothness = new Smoothness(formula, grid);
        (_resolvingDegree, _quadratureErrors) = (smoothness.ResolvingDegree, new(MeasureQuadratureErrors));

        int order = maxOrder + TermsAhead;
        Exact = new ExactTerms(formula, grid, order, smoothness.Radius);
        Number[][] values = _isExact ? Exact.Values : formula.MatrixTerms(grid, order);
        Terms = new SeriesTerm[order + 1];
        for (int n = 0; n <= order; n++)
        {
            Terms[n] = new SeriesTerm(grid, values[n]);
            if (n <= maxOrder && !double.IsFinite(Terms[n].Norm))
            {
                throw Overflow(
                    n, grid.Points[Array.IndexOf(values[n], values[n].MaxBy(value => Precision.Largest([value])))]);
            }
        }
    }

    public ISeriesFormula Formula { get; }

    public SeriesGrid Grid { get; }

    public int MaxOrder { get; }

    public ExactTerms Exact { get; }

    /// <summary>The terms up to two past <see cref="MaxOrder"/>. Those two may have overflowed.</summary>
    public SeriesTerm[] Terms { get; }

    /// <summary>e_n for each n, measured at first use.</summary>
    public double[] QuadratureErrors => _quadratureErrors.Value;

    /// <summary>The complex number that r_n stands for.</summary>
    public static Complex<Number> AsComplex(int n, Number r) => n % 2 == 0 ? new(default, r) : new(r, default);

    /// <summary>r_0…r_order at any x: computed there, or interpolated if the terms come from the matrix.</summary>
    public Number[] DerivativesAt(Number x, int order)
    {
        Number[] values = _isExact
            ? Exact.At(x, order)
            : [.. Terms.Take(order + 1).Select(term => Grid.Evaluate(term.Derivative, x))];
        int overflowed = Array.FindIndex(values, value => !double.IsFinite(value.High));
        return overflowed < 0 ? values : throw Overflow(overflowed, x);
    }

    /// <summary>The order before the smallest term: the N that minimises εᴺ‖S_(N+1)‖∞ (Arnold et al., §4.2).</summary>
    public int SmallestTermOrder(double epsilon)
    {
        // A term that vanishes says nothing of the error, so the next one speaks for it.
        int order = Enumerable.Range(0, MaxOrder + 1).MinBy(
            n => Exact.Vanishes(n + 1) ? Math.Max(LogSize(n + 1), LogSize(n + 2)) : LogSize(n + 1));
        while (order > 0 && Exact.Vanishes(order))
        {
            order--;
        }

        return order;

        double LogSize(int n) =>
            ((n - 1) * Math.Log(epsilon))
            + Math.Log(Exact.Vanishes(n) ? Exact.RoundingErrors[n] * Grid.Length : Terms[n].Norm);
    }

    private static WkbException Overflow(int n, Number x)
    {
        const string Remedy = "Ask for a lower order, or move a constant factor between a(x) and epsilon^2.";
        return new(
            WkbFailure.BeyondDoubles,
            $"The term of order {n} overflows near x = {x.High.Value:G6}. {Remedy}",
            x.High);
    }

    /// <summary>The distance at the points from exact terms integrated on a grid at least twice as fine.</summary>
    private double[] MeasureQuadratureErrors()
    {
        var fine = new SeriesGrid(Grid.From, Grid.To, Math.Max(2 * _resolvingDegree, MaxOrder + 32));
        return [.. Exact.At(fine.Points, MaxOrder).Select((values, n) =>
        {
            Number[] integral = fine.Integrate(fine.Interpolate(values));
            return Precision.Largest(
                Grid.Points.Select(x => fine.Evaluate(integral, x) - Grid.Evaluate(Terms[n].Integral, x)));
        })];
    }
}
