using static Wkb.Tests.Arithmetic.Digits;

namespace Wkb.Tests.Series;

public class ConvergentSeriesTests
{
    private static readonly WkbSeries<DoubleDouble> Example3 = new InverseSquare(1, 1, 1)
        .Series<DoubleDouble>(0, 1, 60, 100);

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.125)]
    [InlineData(0.001953125)]
    public void Example_3_converges_to_the_corrected_exact_solution(double epsilon)
    {
        DoubleDouble root3 = DoubleDouble.Sqrt(3);
        DoubleDouble gamma = DoubleDouble.Sqrt((3 * epsilon * epsilon) + 4) / (root3 * epsilon);
        DoubleDouble[] xs = [.. Enumerable.Range(0, 11).Select(j => (DoubleDouble)j / 10)];
        WkbComplex<DoubleDouble>[] exact = Array.ConvertAll(xs, x =>
        {
            (DoubleDouble sin, DoubleDouble cos) =
                DoubleDouble.SinCos(gamma * (DoubleDouble.Atan(((2 * x) + 1) / root3) - (DoubleDouble.Pi / 6)));
            return new WkbComplex<DoubleDouble>(
                DoubleDouble.Sqrt(1 + x + (x * x)) * (cos + (((2 / epsilon) - 1) / (root3 * gamma) * sin)), 0);
        });

        Assert.All([2, 4, 6], order => Assert.InRange(Error(order + 2), 0, epsilon * epsilon * Error(order)));
        Assert.InRange(Error(Example3.SmallestTermOrder(epsilon)), 0, 1e-30 / epsilon);

        double Error(int order) => Example3.Truncate(epsilon, new(1, 0), new(1 / epsilon, 0), order).Error(xs, exact);
    }

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(2, -1, 3)]
    [InlineData(1, 3, 0)]
    public void Odd_terms_vanish_and_even_ones_follow_the_Catalan_numbers(double c1, double c2, double c3)
    {
        WkbSeries<DoubleDouble> series = new InverseSquare(c1, c2, c3).Series<DoubleDouble>(0, 1, 30, 81);
        DoubleDouble x = 0.25, ratio = (c1 * c3 / 2) - (c2 * c2 / 8), second = ratio / (c1 + (c2 * x) + (c3 * x * x));
        DoubleDouble catalan = 1;
        for (int n = 1; n <= 40; catalan *= (DoubleDouble)((4 * n) - 2) / (n + 1), n++)
        {
            AssertClose(
                second * DoubleDouble.Pow(-ratio / 2, n - 1) * catalan,
                series.TermDerivative(2 * n, x).Imaginary,
                1e-28);
            Assert.Equal(0, series.TermDerivativeNorm((2 * n) + 1));
        }
    }

    [Theory]
    [InlineData(4, 0, 0, 0)]
    [InlineData(1, 2, 1, 1)]
    public void A_series_that_ends_is_cut_at_its_last_term(double c1, double c2, double c3, int last)
    {
        WkbSeries<double> series = new InverseSquare(c1, c2, c3).Series(0.0, 1.0, 30, 20);
        Assert.Equal(last, series.SmallestTermOrder(0.1));
        Assert.All(Enumerable.Range(last + 1, 20 - last), n => Assert.Equal(0, series.TermNorm(n)));
        Assert.Throws<WkbException>(series.FittedGrowth);
    }
}
