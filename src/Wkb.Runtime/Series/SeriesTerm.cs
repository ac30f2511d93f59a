using Number = Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>;

namespace Wkb.Series;

/// <summary>
/// One term on a grid: the polynomial through r_n at the points, and that polynomial's integral (Clenshaw–Curtis).
/// </summary>
internal sealed class SeriesTerm
{
    public SeriesTerm(SeriesGrid grid, Number[] values)
    {
        Start = values[0];
        Derivative = grid.Interpolate(values);
        Integral = grid.Integrate(Derivative);
        DerivativeNorm = Precision.Largest(values);
        Norm = Precision.Largest(grid.Points.Select(x => grid.Evaluate(Integral, x)));
    }

    /// <summary>r_n(ξ).</summary>
    public Number Start { get; }

    public Number[] Derivative { get; }

    public Number[] Integral { get; }

    /// <summary>The largest |S_n'| at the points, or ∞ if the term overflows.</summary>
    public double DerivativeNorm { get; }

    /// <summary>The largest |S_n| at the points, or ∞ if the term overflows.</summary>
    public double Norm { get; }
}
