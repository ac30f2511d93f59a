using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.OdeSolvers;

namespace Wkb.Benchmarks;

/// <summary>
/// Wkb against MathNet's fourth-order Runge–Kutta with just enough steps for 1e-12, where that takes under a second.
/// </summary>
public class RungeKuttaBenchmarks
{
    private int _steps;

    public static IEnumerable<Problem> Problems =>
        Problem.Standard.Where(p => p.Name is "airy" or "convergent" or "bremer-1e1" or "bremer-1e2");

    [ParamsSource(nameof(Problems))]
    public Problem Problem { get; set; } = null!;

    /// <summary>
    /// The error falls as the fourth power of the step, so one coarse run tells how many steps are enough.
    /// </summary>
    [GlobalSetup]
    public void ChooseSteps()
    {
        const int Coarse = 20_000;
        WkbSolution solution = Problem.Solve();
        double k = Math.Sqrt(Problem.Coefficient.At(Problem.To).Real) / Problem.Epsilon;
        double value = solution.Value(Problem.To).Real, derivative = solution.Derivative(Problem.To).Real;
        Vector<double> coarse = Integrate(Coarse);
        double error =
            double.Hypot(coarse[0] - value, (coarse[1] - derivative) / k) / double.Hypot(value, derivative / k);
        _steps = (int)(Coarse * Math.Pow(error / 1e-12, 0.25));
    }

    [Benchmark(Baseline = true)]
    public double RungeKutta4() => Integrate(_steps)[0];

    [Benchmark]
    public double Solve() => Problem.SolveAndEvaluate().Real;

    private Vector<double> Integrate(int steps)
    {
        double scale = -1 / (Problem.Epsilon * Problem.Epsilon);
        Vector<double> Slope(double x, Vector<double> y) =>
            Vector<double>.Build.Dense([y[1], scale * Problem.Coefficient.At(x).Real * y[0]]);
        return RungeKutta.FourthOrder(
            Vector<double>.Build.Dense([Problem.Value, Problem.Derivative]),
            Problem.From,
            Problem.To,
            steps + 1,
            Slope)[^1];
    }
}
