using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Number = Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>;

namespace Wkb.Series;

/// <summary>A real, undamped kernel on one piece, whose terms are computed in <typeparamref name="TReal"/>.</summary>
internal sealed class SeriesFormula<TKernel, TReal>(TKernel kernel) : ISeriesFormula
    where TKernel : struct, IKernel
    where TReal : unmanaged, IReal<TReal>
{
    /// <summary>A nearly constant a would ask for a unit whose square overflows.</summary>
    private const int MostDoublings = 30;

    public Number Root(Number x) => Number.Sqrt(kernel.Coefficient(x));

    public double Size(Complex z) =>
        Complex<Scalar>.Abs(kernel.Coefficient(Complex<Scalar>.FromComplex(z.Real, z.Imaginary)));

    public (double Lower, double Upper) Bounds(Complex centre, double radius)
    {
        var ball = kernel.Coefficient(
            Ball<Complex<Scalar>>.Around(centre.Real, radius).Continued()
                + Ball<Complex<Scalar>>.FromComplex(0, centre.Imaginary));
        return (ball.IsHolomorphic ? ball.Lower : 0, ball.Upper);
    }

    public Number[] Terms(Number x, int order, double radius, double stretch = 1)
    {
        TReal point = Precision.FromWide<TReal>(x);
        var jet = new TReal[order + 1];
        var work = new TReal[Math.Max(kernel.JetWorkSize * jet.Length, TermRecurrence.WorkSize(order))];
        TReal unit = TReal.From(stretch * BalancedUnit(point, radius, jet, work));
        int count = kernel.CoefficientJet<TReal>(point, unit, jet, work);

        // ε² = −1 supplies the signs of i^(1−n).
        var terms = new TReal[order + 1];
        TermRecurrence.Terms<TReal>(jet.AsSpan(0, count), TReal.From(-1) / (jet[0] * unit * unit), order, terms, work);
        TReal root = TReal.Sqrt(jet[0]);
        return [.. terms.Select((term, n) => Precision.ToWide(n % 2 == 0 ? term * root : term / unit))];
    }

    public Number[][] MatrixTerms(SeriesGrid grid, int order)
    {
        TReal[] roots =
            Array.ConvertAll(grid.Points, x => TReal.Sqrt(kernel.Coefficient(Precision.FromWide<TReal>(x))));
        return Array.ConvertAll(
            MatrixRecurrence.Terms(grid, roots, order), term => Array.ConvertAll(term, Precision.ToWide));
    }

    /// <summary>
    /// The power of two for which the Taylor coefficients of a neither grow nor shrink, and so stay in range.
    /// </summary>
    private double BalancedUnit(TReal x, double radius, TReal[] jet, TReal[] work)
    {
        int trial = Math.ILogB(radius);
        int count = kernel.CoefficientJet<TReal>(x, TReal.From(Math.ScaleB(1, trial)), jet, work);
        double doublings = MostDoublings;
        for (int k = 1; k < count; k++)
        {
            doublings = double.MinNumber(doublings, -Math.Log2(Precision.Size(Precision.ToWide(jet[k] / jet[0]))) / k);
        }

        return Math.ScaleB(1, trial + (int)Math.Floor(Math.Max(doublings, -MostDoublings)));
    }
}
