using ScottPlot;
using Wkb;

namespace PaperFigures;

/// <summary>The error of φ_N, against ε and against N.</summary>
internal static class ErrorFigures
{
    private const string ErrorLabel = "max |φ − φ_N|";

    /// <summary>Orders 0 to 4, optionally with S_0/i given exactly in place of its quadrature.</summary>
    public static Chart AgainstEpsilon(Example example, int degree, Func<DoubleDouble, DoubleDouble>? exactPhase = null)
    {
        WkbSeries<DoubleDouble> series = example.Series(degree, 4);
        (double Epsilon, double[] Errors)[] rows =
            [.. Enumerable.Range(1, 12).Select(power => Math.ScaleB(1, -power)).Select(epsilon =>
                (epsilon, Array.ConvertAll(example.Truncations(series, epsilon), phi => Error(phi, epsilon))))];
        var chart = new Chart(
            $"{example.Name}, M = {degree}{(exactPhase is null ? "" : ", exact S₀")}", "ε", ErrorLabel, logX: true);
        for (int order = 0; order <= series.MaxOrder; order++)
        {
            chart.Curve($"N = {order}", rows.Select(row => (row.Epsilon, row.Errors[order])));
        }

        return chart;

        double Error(WkbTruncation<DoubleDouble> phi, double epsilon) => exactPhase is null
            ? phi.Error(example.Xs, example.Exact(epsilon))
            : example.Xs.Zip(example.Exact(epsilon), (x, y) =>
                (WithPhase(series, phi, epsilon, x, exactPhase(x)) - y).Magnitude.High).Max();
    }

    /// <summary>Solid lines are errors; dashed ones are the bound, with the fitted K₂ and C = 1.</summary>
    public static Chart AgainstOrder(Example example, int degree, int maxOrder, bool withBound)
    {
        WkbSeries<DoubleDouble> series = example.Series(degree, maxOrder);
        var chart = new Chart(
            $"{example.Name}, M = {degree}",
            "N",
            ErrorLabel,
            legend: withBound ? Alignment.LowerLeft : Alignment.UpperRight);
        for (int power = 1; power <= 5; power++)
        {
            double epsilon = Math.ScaleB(1, -power);
            WkbTruncation<DoubleDouble>[] truncations = example.Truncations(series, epsilon);
            chart.Curve(
                $"ε = 1/{1 / epsilon}",
                UntilDiverged(truncations, phi => phi.Error(example.Xs, example.Exact(epsilon))),
                markers: false);
            if (withBound)
            {
                WkbGrowth fitted = series.FittedGrowth();
                chart.Guide("", UntilDiverged(truncations, phi => phi.ErrorBound(fitted)));
            }
        }

        return chart;
    }

    /// <summary>Example 3 on both sides of its radius of convergence, ε = 2/√3.</summary>
    public static Chart NearTheRadius()
    {
        Example example = Example.Convergent(1, 1, 1);
        WkbSeries<DoubleDouble> series = example.Series(60, 100);
        var chart = new Chart($"{example.Name}, radius 2/√3 ≈ 1.155", "N", ErrorLabel, legend: Alignment.LowerLeft);
        foreach (double epsilon in (double[])[1.25, 1.15, 1, 0.75, 0.5])
        {
            chart.Curve($"ε = {epsilon}", UntilDiverged(example.Truncations(series, epsilon), phi =>
                phi.Error(example.Xs, example.Exact(epsilon))), markers: false);
        }

        return chart;
    }

    private static IEnumerable<(double, double)> UntilDiverged(
        WkbTruncation<DoubleDouble>[] truncations, Func<WkbTruncation<DoubleDouble>, double> size) =>
        truncations.Select(phi => ((double)phi.Order, size(phi))).TakeWhile(point => point.Item2 < 10);

    /// <summary>φ_N(x) put together from its parts, with another phase in place of S_0/i.</summary>
    private static WkbComplex<DoubleDouble> WithPhase(
        WkbSeries<DoubleDouble> series,
        WkbTruncation<DoubleDouble> phi,
        double epsilon,
        DoubleDouble x,
        DoubleDouble phase)
    {
        WkbComplex<DoubleDouble> exponent = new(0, phase / epsilon);
        for (int n = 1; n <= phi.Order; n++)
        {
            exponent += series.Term(n, x) * DoubleDouble.Pow(epsilon, n - 1);
        }

        (DoubleDouble sin, DoubleDouble cos) = DoubleDouble.SinCos(exponent.Imaginary);
        return ((phi.Alpha * new WkbComplex<DoubleDouble>(cos, -sin))
            + (phi.Beta * new WkbComplex<DoubleDouble>(cos, sin))) * DoubleDouble.Exp(exponent.Real);
    }
}
