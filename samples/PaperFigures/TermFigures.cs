using ScottPlot;
using Wkb;

namespace PaperFigures;

/// <summary>The solutions, and the sizes of the terms.</summary>
internal static class TermFigures
{
    public static Chart Solution(Example example, double epsilon)
    {
        DoubleDouble[] xs = example.Points(2000);
        return new Chart($"{example.Name}, ε = 1/{1 / epsilon}", "x", "Re φ", logY: false)
            .Curve("", xs.Zip(example.Exact(epsilon, xs), (x, y) => (x.High, y.Real.High)), markers: false);
    }

    public static Chart Growth(Example example, int degree, bool withProvenBound)
    {
        const int Shown = 20;
        WkbSeries<DoubleDouble> series = example.Series(degree, 64);
        WkbGrowth fitted = series.FittedGrowth();
        Chart chart = new Chart($"{example.Name}, M = {degree}", "n", "norm", legend: Alignment.UpperLeft)
            .Curve("‖Sₙ′‖", Over(0, Shown, series.TermDerivativeNorm))
            .Curve("‖Sₙ‖", Over(0, Shown, series.TermNorm))
            .Guide($"fit, K₂ = {fitted.K2:F3}", Over(0, Shown, fitted.TermDerivativeBound));
        if (withProvenBound)
        {
            WkbGrowth proven = series.ProvenGrowth();
            chart.Curve($"bound, K₂ = {proven.K2:F4}", Over(0, Shown, proven.TermDerivativeBound), markers: false);
        }

        return chart;
    }

    /// <summary>
    /// Example 3, against the appendix's asymptotic form ‖S_2'‖·(3/4)ᵏ/(k^(3/2)·√π) with k = n/2 − 1.
    /// </summary>
    public static Chart Decay()
    {
        Example example = Example.Convergent(1, 1, 1);
        WkbSeries<DoubleDouble> series = example.Series(30, 60);
        return new Chart($"{example.Name}, M = 30", "even n", "norm", legend: Alignment.UpperRight)
            .Curve("‖Sₙ′‖", Over(0, 60, series.TermDerivativeNorm, step: 2))
            .Curve("‖Sₙ‖", Over(0, 60, series.TermNorm, step: 2))
            .Guide(
                "Catalan asymptote",
                Over(4, 60, n =>
                    series.TermDerivativeNorm(2) * Math.Pow(0.75, (n / 2) - 1)
                        / Math.Sqrt(Math.PI * Math.Pow((n / 2) - 1, 3)), step: 2));
    }

    /// <summary>
    /// The even terms change by the factor D = |C₁C₃ − C₂²/4| each, whether that is below 1 or above.
    /// </summary>
    public static Chart ConvergentClass()
    {
        var chart = new Chart(
            "a = (C₁ + C₂x + C₃x²)⁻², D = |C₁C₃ − C₂²/4|", "even n", "‖Sₙ′‖", legend: Alignment.LowerLeft);
        foreach ((double c1, double c2, double c3) in new[] { (2.0, 1.0, 1.0), (1, 2, 0), (1, 1, 1), (1, 1, 0) })
        {
            WkbSeries<DoubleDouble> series = Example.Convergent(c1, c2, c3).Series(30, 60);
            chart.Curve(
                $"C = ({c1}, {c2}, {c3}), D = {Math.Abs((c1 * c3) - (c2 * c2 / 4))}",
                Over(0, 60, series.TermDerivativeNorm, step: 2));
        }

        return chart;
    }

    public static Chart MatrixErrors()
    {
        const int Degree = 20, Order = 12;
        DoubleDouble[] nodes =
            [.. Enumerable.Range(0, Degree + 1).Select(k => 1.5 + (DoubleDouble.CosPi((DoubleDouble)k / Degree) / 2))];
        return new Chart($"Differentiation matrix, M = {Degree}", "n", "error of Sₙ′")
            .Curve("a = x", Errors(method => Linear.Series<DoubleDouble>(1, 2, Degree, Order, method)))
            .Curve("a = x²", Errors(method => Quadratic.Series<DoubleDouble>(1, 2, Degree, Order, method)));

        IEnumerable<(double, double)> Errors(Func<WkbDifferentiation, WkbSeries<DoubleDouble>> series)
        {
            WkbSeries<DoubleDouble> exact = series(WkbDifferentiation.Exact);
            WkbSeries<DoubleDouble> matrix = series(WkbDifferentiation.ChebyshevMatrix);
            return Over(1, Order, n =>
                nodes.Max(x => (matrix.TermDerivative(n, x) - exact.TermDerivative(n, x)).Magnitude.High));
        }
    }

    private static IEnumerable<(double, double)> Over(int first, int last, Func<int, double> value, int step = 1) =>
        Enumerable.Sequence(first, last, step).Select(n => ((double)n, value(n)));
}
