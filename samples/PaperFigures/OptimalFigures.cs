using MathNet.Numerics;
using ScottPlot;
using Wkb;

namespace PaperFigures;

/// <summary>The four truncation orders, and the error at the best one.</summary>
internal static class OptimalFigures
{
    /// <summary>Both panels, for ε from 1/2 down to 2^−smallestPower.</summary>
    public static Chart[] Draw(Example example, int smallestPower)
    {
        WkbSeries<DoubleDouble> series = example.Series(60, 64);
        WkbGrowth fitted = series.FittedGrowth();
        Row[] rows = [.. Enumerable.Range(1, smallestPower).Select(power =>
            Measure(example, series, fitted, Math.ScaleB(1, -power)))];
        (double intercept, double slope) =
            Fit.Line([.. rows.Select(row => 1 / row.Epsilon)], [.. rows.Select(row => Math.Log(row.Error))]);
        Console.WriteLine($"{example.Name}: fitted K2 = {fitted.K2:F4}, r = {-slope:F3}");
        Array.ForEach(rows, Console.WriteLine);

        return
        [
            new Chart(example.Name, "ε", "order", logX: true, legend: Alignment.LowerLeft, logBase: 2)
                .Curve("N_opt", rows.Select(row => (row.Epsilon, (double)row.Optimal)))
                .Curve("N_opt, predicted", rows.Select(row => (row.Epsilon, (double)row.PredictedOptimal)))
                .Curve("N_heu", rows.Select(row => (row.Epsilon, (double)row.SmallestTerm)))
                .Curve(
                    "N_heu, predicted",
                    rows.Select(row => (row.Epsilon, fitted.PredictedSmallestTermOrder(row.Epsilon))))
                .Guide("2/ε", rows.Select(row => (row.Epsilon, 2 / row.Epsilon))),
            new Chart(example.Name, "1/ε", "max |φ − φ_N|", legend: Alignment.UpperRight)
                .Curve("error at N_opt", rows.Select(row => (1 / row.Epsilon, row.Error)))
                .Curve("least bound, C = 1", rows.Select(row => (1 / row.Epsilon, row.Bound)))
                .Guide(
                    $"exp(−{-slope:F2}/ε)",
                    rows.Select(row => (1 / row.Epsilon, Math.Exp(intercept + (slope / row.Epsilon))))),
        ];
    }

    private static Row Measure(Example example, WkbSeries<DoubleDouble> series, WkbGrowth growth, double epsilon)
    {
        (WkbComplex<DoubleDouble> value, WkbComplex<DoubleDouble> derivative) = example.Start(epsilon);
        int optimal = series.OptimalOrder(epsilon, value, derivative, example.Xs, example.Exact(epsilon));
        int predicted = series.PredictedOptimalOrder(epsilon, value, derivative, growth);
        double error = series.Truncate(epsilon, value, derivative, optimal).Error(example.Xs, example.Exact(epsilon));
        return new(
            epsilon,
            optimal,
            predicted,
            series.SmallestTermOrder(epsilon),
            error,
            series.Truncate(epsilon, value, derivative, predicted).ErrorBound(growth));
    }

    private sealed record Row(
        double Epsilon, int Optimal, int PredictedOptimal, int SmallestTerm, double Error, double Bound);
}
