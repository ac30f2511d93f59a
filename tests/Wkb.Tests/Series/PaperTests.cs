using MathNet.Numerics;
using static Wkb.Tests.Arithmetic.Digits;

namespace Wkb.Tests.Series;

public class PaperTests
{
    public static IEnumerable<object[]> Cases => PaperCase.All.Select(c => new object[] { c.Coefficient, c.Epsilon });

    private static WkbSeries<DoubleDouble> Airy => PaperCase.Find("x", 0.5).Series;

    [Theory]
    [MemberData(nameof(Cases))]
    public void Errors_and_orders_are_those_of_exact_integration(string coefficient, double epsilon)
    {
        var paper = PaperCase.Find(coefficient, epsilon);
        (DoubleDouble[] xs, WkbComplex<DoubleDouble>[] exact) = (paper.Xs, paper.Exact);
        Assert.All(paper.ErrorByOrder[..(paper.OptimalOrder + 3)], (expected, order) =>
            Assert.InRange(paper.Truncate(order).Error(xs, exact) / expected, 0.98, 1.02));
        Assert.Equal(paper.OptimalOrder, paper.Series.OptimalOrder(epsilon, paper.Value, paper.Derivative, xs, exact));
        Assert.Equal(paper.SmallestTermOrder, paper.Series.SmallestTermOrder(epsilon));
    }

    [Theory]
    [InlineData("x", 1.36)]
    [InlineData("exp(5*x)", 0.81)]
    public void The_optimal_error_falls_exponentially_at_the_papers_rate(string coefficient, double rate)
    {
        PaperCase[] cases = [.. PaperCase.All.Where(c => c.Coefficient == coefficient)];
        double slope = Fit.Line(
            [.. cases.Select(c => 1 / c.Epsilon)],
            [.. cases.Select(c => Math.Log(c.Truncate(c.OptimalOrder).Error(c.Xs, c.Exact)))]).B;
        Assert.InRange(-slope / rate, 0.95, 1.05);
    }

    [Theory]
    [InlineData("x")]
    [InlineData("exp(5*x)")]
    public void Terms_between_the_nodes_have_their_closed_forms(string coefficient)
    {
        var paper = PaperCase.Find(coefficient, 0.5);
        DoubleDouble x = paper.Series.From + Parse("0.3");
        WkbComplex<DoubleDouble> power = new(0, 1);
        foreach ((int n, DoubleDouble constant) in paper.Constants.Index())
        {
            DoubleDouble shape = coefficient == "x"
                ? DoubleDouble.Pow(x, (1 - (3 * n)) / 2.0)
                : DoubleDouble.Exp(2.5 * (1 - n) * x);
            WkbComplex<DoubleDouble> expected = power * (constant * shape);
            Assert.InRange((paper.Series.TermDerivative(n, x) - expected).Magnitude / expected.Magnitude, 0, 1e-28);
            power *= new WkbComplex<DoubleDouble>(0, -1);
        }
    }

    [Fact]
    public void Airys_K2_is_the_papers_and_bounds_every_term()
    {
        WkbGrowth growth = Airy.ProvenGrowth();
        double delta = (Math.Sqrt(97) - 7) / 6;
        Assert.Equal(3.8653, growth.K2, 5e-5);
        Assert.Equal(delta, growth.Delta!.Value, 1e-6);
        Assert.Equal(Math.Sqrt(2 + delta), growth.Scale, 1e-6);
        Assert.All(Enumerable.Range(0, 65), n =>
            Assert.InRange(Airy.TermDerivativeNorm(n), 1e-3, growth.TermDerivativeBound(n)));
    }

    // For exp(5x) on 0…1 the quotient is exp(5δ)·exp(5(1 + δ)/2)/δ, which is least at δ = 2/15.
    [Fact]
    public void The_exponentials_K2_has_its_closed_form() =>
        Assert.Equal(
            Math.E / ((2 * Math.E) - 1) * 7.5 * Math.Exp(3.5),
            PaperCase.Find("exp(5*x)", 0.5).Series.ProvenGrowth().K2,
            1e-9);

    // a has poles at ±0.1i. On the edge, ‖√a‖ = 1/(0.01 − δ²) above x = 0, and ‖1/a‖ = (0.01 + (1 + δ)²)² beyond the
    // end.
    [Fact]
    public void The_neighbourhood_stops_short_of_a_complex_pole()
    {
        double least = Generate.LinearSpaced(10001, 0.01, 0.09).Min(d =>
            Math.Pow(0.01 + ((1 + d) * (1 + d)), 2) / (0.01 - (d * d)) / d);
        Assert.Equal(1, new InverseSquare(0.01, 0, 1).Series(-0.7, 1.0, 100, 2).ProvenGrowth().K2
            / (Math.E / ((2 * Math.E) - 1) * least), 1e-6);
    }

    [Theory]
    [InlineData("x", 10.0 / 37)]
    [InlineData("exp(5*x)", 9.0 / 20)]
    public void The_fitted_K2_is_the_papers(string coefficient, double expected) =>
        Assert.InRange(PaperCase.Find(coefficient, 0.5).Series.FittedGrowth().K2 / expected, 0.99, 1.01);

    // The paper's figure holds within a factor of 30 for S_0 and S_1. Later terms are steeper, and their errors larger.
    [Theory]
    [InlineData(8, 1e-8)]
    [InlineData(25, 1e-23)]
    public void Airys_quadrature_error_is_measured_and_is_the_papers(int degree, double about)
    {
        WkbSeries<DoubleDouble> series = new Linear().Series<DoubleDouble>(1, 2, degree, 4);
        DoubleDouble[] nodes =
            [.. Enumerable.Range(0, degree + 1).Select(k => 1.5 + (DoubleDouble.CosPi((DoubleDouble)k / degree) / 2))];
        foreach ((int n, DoubleDouble constant) in PaperCase.Find("x", 0.5).Constants[..5].Index())
        {
            double power = 1.5 * (1 - n);
            DoubleDouble error = nodes.Max(x => DoubleDouble.Abs(
                series.Term(n, x).Magnitude
                    - DoubleDouble.Abs(
                        constant * (n == 1 ? DoubleDouble.Log(x) : (DoubleDouble.Pow(x, power) - 1) / power))));
            Assert.Equal(1, series.QuadratureError(n) / error.High, 1e-3);
        }

        Assert.All([0, 1], n => Assert.InRange(series.QuadratureError(n), about / 30, about * 30));
    }

    // The paper prints 14 and 29; see reference/README.md.
    [Theory]
    [InlineData(0.0625, 21)]
    [InlineData(0.03125, 43)]
    public void The_bound_is_least_just_below_the_optimal_order(double epsilon, int expected)
    {
        var paper = PaperCase.Find("x", epsilon);
        var growth = new WkbGrowth(10.0 / 37, 0.25);
        Assert.Equal(expected, Airy.PredictedOptimalOrder(epsilon, paper.Value, paper.Derivative, growth));
        Assert.InRange(
            growth.PredictedSmallestTermOrder(epsilon), paper.SmallestTermOrder - 1.5, paper.SmallestTermOrder);
    }

    // With ε·K₂ = 1/8 the powers (ε·K₂·n)ⁿ are 1, 1/8, 1/16, 27/512 and 1/16, and the theorems can be summed by hand.
    [Fact]
    public void The_bounds_are_the_printed_formulas()
    {
        const double Epsilon = 0.25, T1 = 1.0 / 8, T2 = 1.0 / 16, T3 = 27.0 / 512, T4 = 1.0 / 16;
        WkbSeries<double> series = new Linear().Series(1.0, 3.0, 4, 3);
        WkbTruncation<double> phi = series.Truncate(Epsilon, new(3, 4), new(0, 8), 3);
        var growth = new WkbGrowth(0.5, 1.5);
        double amplitude = Math.Exp(2 * 1.5 * (T1 + T3) / Epsilon);
        double bound =
            1.5 * 1.5 * ((5 * 1.5 * (1 + T1 + T2 + T3)) + 2) * amplitude * (T4 + (2 * T2 * T3) + (T3 * T3)) / Epsilon;
        double[] e = [.. Enumerable.Range(0, 4).Select(n => Math.Pow(Epsilon, n - 1) * series.QuadratureError(n))];
        Assert.Equal(1, phi.ErrorBound(growth) / bound, 1e-13);
        Assert.Equal(1, (phi.ErrorBoundWithQuadrature(growth) - bound)
            / (amplitude * (phi.Alpha.Magnitude + phi.Beta.Magnitude) * e.Sum() * Math.Exp(e[1] + e[3])), 1e-10);
    }

    [Fact]
    public void Only_the_refined_bound_covers_a_coarse_quadrature()
    {
        var paper = PaperCase.Find("x", 0.03125);
        WkbTruncation<DoubleDouble> phi = new Linear().Series<DoubleDouble>(1, 2, 8, 12)
            .Truncate(paper.Epsilon, paper.Value, paper.Derivative, 12);
        WkbGrowth growth = Airy.FittedGrowth();
        Assert.InRange(
            phi.Error(paper.Xs, paper.Exact), phi.ErrorBound(growth), 2 * phi.ErrorBoundWithQuadrature(growth));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7)]
    public void The_residual_is_what_the_equation_leaves_over(int order)
    {
        // Initial values that make α = 0 and β = 1, and a second difference with an error of about 1e-15.
        DoubleDouble epsilon = 0.25, x = 1.4, h = 1e-8;
        WkbComplex<DoubleDouble> rate = Enumerable.Range(0, order + 1).Select(n =>
            Airy.TermDerivative(n, 1) * DoubleDouble.Pow(epsilon, n - 1)).Aggregate((p, q) => p + q);
        WkbTruncation<DoubleDouble> u = Airy.Truncate(epsilon, new(1, 0), rate, order);
        WkbComplex<DoubleDouble> left =
            ((u.Value(x + h) - u.Value(x) - u.Value(x) + u.Value(x - h)) * (epsilon * epsilon / (h * h)))
                + (u.Value(x) * x);
        Assert.InRange(u.Alpha.Magnitude + (u.Beta - DoubleDouble.One).Magnitude, 0, 1e-30);
        Assert.InRange((left - (u.Value(x) * u.Residual(x))).Magnitude / left.Magnitude, 0, 1e-8);
        Assert.InRange((((u.Value(x + h) - u.Value(x - h)) * (0.5 / h)) - u.Derivative(x)).Magnitude, 0, 1e-14);
    }

    [Fact]
    public void The_differentiation_matrix_agrees_at_low_order_and_then_loses_digits()
    {
        WkbSeries<double> matrix = new Linear().Series(1.0, 2.0, 40, 8, WkbDifferentiation.ChebyshevMatrix);
        double[] errors = [.. Enumerable.Range(0, 9).Select(n =>
            new[] { 1, 1.5, 2 }.Max(x => Error(n, x)) / Airy.TermDerivativeNorm(n))];
        Assert.InRange(errors[1], 0, 1e-12);
        Assert.InRange(errors[2], 0, 1e-9);
        Assert.All([2, 4, 6], n => Assert.InRange(errors[n + 2], 10 * errors[n], double.MaxValue));

        double Error(int n, double x)
        {
            (DoubleDouble real, DoubleDouble imaginary) = Airy.TermDerivative(n, x);
            return (matrix.TermDerivative(n, x) - new WkbComplex<double>(real.High, imaginary.High)).Magnitude;
        }
    }
}
