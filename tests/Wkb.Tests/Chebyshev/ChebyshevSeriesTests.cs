using Wkb.Arithmetic;
using Wkb.Chebyshev;
using static Wkb.Tests.Arithmetic.Digits;
using Number = Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>;

namespace Wkb.Tests.Chebyshev;

// The digits are mpmath's.
public class ChebyshevSeriesTests
{
    private const string ExpOfAQuarter = "1.28402541668774148407342056806243646";

    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    [InlineData(25)]
    public void Nodes_are_the_extrema_in_rising_order(int degree) =>
        Assert.All(ChebyshevSeries.Nodes<Scalar>(degree), (node, j) =>
            Assert.Equal(-Math.Cos(Math.PI * j / degree), node, 5e-16));

    [Theory]
    [InlineData(0, "1.26606587775200833559824462521471754")]
    [InlineData(1, "1.13031820798497005441539205521972661")]
    [InlineData(7, "0.00000319843646240199050586387297660229573")]
    public void Coefficients_of_the_exponential_are_Bessel_functions(int k, string expected) =>
        Assert.InRange((new DoubleDouble(Exponential()[k]) - Parse(expected)).High, -1e-31, 1e-31);

    [Fact]
    public void The_highest_polynomial_is_recovered_from_its_values()
    {
        var coefficients = new Scalar[4];
        ChebyshevSeries.Interpolate<Scalar>(
            ChebyshevSeries.Nodes<Scalar>(3), [new(-1), new(1), new(-1), new(1)], coefficients);
        Assert.All(coefficients, (c, k) => Assert.Equal(k == 3 ? 1 : 0, c, 3e-16));
    }

    [Fact]
    public void The_sum_gives_the_function_between_the_nodes() =>
        AssertClose(Parse(ExpOfAQuarter), AtAQuarter(Exponential()), 1e-30);

    [Fact]
    public void The_integral_starts_from_minus_one()
    {
        var integral = new Number[32];
        ChebyshevSeries.Integrate<Number>(Exponential(), integral);
        AssertClose(Parse("0.916145975516299162477896797900975591"), AtAQuarter(integral), 1e-30);
    }

    [Fact]
    public void The_derivative_may_overwrite_the_series()
    {
        Number[] series = Exponential();
        ChebyshevSeries.Differentiate<Number>(series, series);
        AssertClose(Parse(ExpOfAQuarter), AtAQuarter(series), 1e-29);
    }

    private static DoubleDouble AtAQuarter(Number[] series) =>
        new(ChebyshevSeries.Evaluate<Number>(series, Number.From(0.25)));

    private static Number[] Exponential()
    {
        Number[] nodes = ChebyshevSeries.Nodes<Number>(30), coefficients = new Number[31];
        ChebyshevSeries.Interpolate<Number>(nodes, Array.ConvertAll(nodes, Number.Exp), coefficients);
        return coefficients;
    }
}
