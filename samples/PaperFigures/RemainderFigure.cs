using Wkb;

namespace PaperFigures;

/// <summary>The barrier sech²x at the energy 2.</summary>
[WkbCoefficient("2 - sech(x)^2")]
internal static partial class AboveBarrier;

[WkbPotential("sech(x)^2")]
internal static partial class Barrier;

/// <summary>What optimal truncation leaves out is the wave that a barrier reflects.</summary>
internal static class RemainderFigure
{
    private const double Energy = 2, Infinity = double.PositiveInfinity;

    public static Chart Draw()
    {
        WkbSeries<DoubleDouble> series = AboveBarrier.Series<DoubleDouble>(-0.5, 0.5, degree: 160, maxOrder: 100);
        double[] inverses = [.. Enumerable.Range(1, 30).Select(j => 2.0 * j)];
        IEnumerable<(double, double)> Points(Func<double, double> of) => inverses.Select(x => (x, of(1 / x)));

        return new Chart("a = 2 − sech²x", "1/ε", "ln R", logY: false, legend: ScottPlot.Alignment.LowerLeft)
            .Curve("LogReflection", Points(LogReflection))
            .Curve("Scatter", Points(LogOfScatter))
            .Guide("2·ln of the smallest term", Points(epsilon => 2 * LogSmallestTerm(series, epsilon)));
    }

    private static double LogReflection(double epsilon)
    {
        double[] logs = [0];
        new WkbDevice(Barrier.AsPotential(), epsilon, -Infinity, Infinity).LogReflection([Energy], logs);
        return logs[0];
    }

    private static double LogOfScatter(double epsilon) =>
        Math.Log(Barrier.Scatter(epsilon, -Infinity, Infinity, Energy).Reflection);

    /// <summary>ln εᴺ‖S_(N+1)‖∞ at the optimal N.</summary>
    private static double LogSmallestTerm(WkbSeries<DoubleDouble> series, double epsilon)
    {
        int order = series.SmallestTermOrder(epsilon);
        return (order * Math.Log(epsilon)) + Math.Log((double)series.TermNorm(order + 1));
    }
}
