using System.Globalization;
using System.Numerics;
using Wkb.Tests.Support;
using Xunit.Abstractions;

namespace Wkb.Tests.Solver;

public class RandomProblemTests(ITestOutputHelper output)
{
    private const int EquationsPerBatch = 30;

    private static readonly Lazy<RandomProblem[]> s_problems = new(() => RandomProblem.Create(0, EquationsPerBatch));

    /// <summary>WKB_RANDOM_PROBLEMS asks for a longer run than the usual 300.</summary>
    [Fact]
    public void The_error_never_exceeds_the_estimate()
    {
        int wanted = int.Parse(
            Environment.GetEnvironmentVariable("WKB_RANDOM_PROBLEMS") ?? "300",
            CultureInfo.InvariantCulture), refused = 0;
        IEnumerable<RandomProblem> problems = Enumerable.Range(0, wanted)
            .SelectMany(batch =>
                batch == 0
                    ? s_problems.Value
                    : RandomProblem.Create(batch * EquationsPerBatch, EquationsPerBatch)).Take(wanted);
        List<double> ratios = [], shares = [];
        List<string> faults = [];
        foreach (RandomProblem problem in problems)
        {
            try
            {
                WkbSolution solution = problem.Solve();
                double error = problem.ErrorOf(solution);
                ratios.Add(solution.ErrorEstimate / error);
                shares.AddRange(problem.Tolerance is null ? [error / (1e-12 + (1e-15 * problem.Phase))] : []);
                if (!(error <= solution.ErrorEstimate) || solution.ErrorEstimate > problem.Tolerance)
                {
                    faults.Add($"error {error}, estimate {solution.ErrorEstimate}: {problem}");
                }
            }
            catch (WkbException e) when (problem.Tolerance is { } tolerance
                && e.Kind == WkbFailure.ToleranceOutOfReach)
            {
                // A loose tolerance may be refused only where errors are amplified, which the default solve then shows
                // too.
                Assert.True(
                    tolerance < 1e-10 || (problem with { Tolerance = null }).Solve().ErrorEstimate > tolerance,
                    $"{e.Message}: {problem}");
                refused++;
            }
        }

        ratios.Sort();
        output.WriteLine(
            $"{ratios.Count} solved, {refused} tolerances refused. Estimate over error: "
            + $"least {ratios[0]:G3}, median {ratios[ratios.Count / 2]:G3}.");
        output.WriteLine(
            $"Of {shares.Count} without a tolerance, {shares.Count(s => s > 1)} are above 1e-12 + 1e-15 per radian, by "
            + $"at most {shares.Max():G3} times.");
        Assert.True(faults.Count == 0, string.Join("\n", faults));
        Assert.InRange(refused, 0, wanted / 20);
    }

    [Fact]
    public void The_Wronskian_is_conserved()
    {
        Assert.All(Undamped(), pair =>
        {
            (RandomProblem problem, double k) = pair;
            WkbSolution u = problem.Coefficient.Solve(problem.Epsilon, problem.From, problem.To, 1, 0);
            WkbSolution v = u.WithInitial(0, k);
            double x = problem.To;
            double here = new SmallStepIntegrator(problem.Equation, problem.Epsilon)
                .Wavenumber(x, Math.Abs(x - problem.From));
            Complex wronskian = (u.Value(x) * v.Derivative(x)) - (u.Derivative(x) * v.Value(x));
            double allowed = 2 * (u.ErrorEstimate + v.ErrorEstimate) * here * Size(u, x, here) * Size(v, x, here);
            Assert.InRange((wronskian - k).Magnitude, 0, allowed);
        });
    }

    [Fact]
    public void Solving_there_and_back_returns_the_start()
    {
        Assert.All(Undamped(), pair =>
        {
            (RandomProblem problem, double k) = pair;
            WkbSolution there = problem.Coefficient.Solve(
                problem.Epsilon, problem.From, problem.To, problem.Value, problem.Derivative);
            WkbSolution back = problem.Coefficient.Solve(
                problem.Epsilon, problem.To, problem.From, there.Value(problem.To), there.Derivative(problem.To));

            // The way back amplifies the error of the way there by at most the square of the matrix's norm, as its
            // determinant is 1.
            double far = new SmallStepIntegrator(problem.Equation, problem.Epsilon)
                .Wavenumber(problem.To, Math.Abs(problem.To - problem.From));
            double norm = double.Hypot(
                Size(back.WithInitial(1, 0), problem.From, k), Size(back.WithInitial(0, far), problem.From, k));
            double error = InitialValueCase.Distance(
                back.Value(problem.From), back.Derivative(problem.From), problem.Value, problem.Derivative, k);
            Assert.InRange(error, 0, back.ErrorEstimate + (there.ErrorEstimate * norm * norm * k / far));
        });
    }

    private static double Size(WkbSolution y, double x, double k) =>
        double.Hypot(y.Value(x).Magnitude, y.Derivative(x).Magnitude / k);

    /// <summary>
    /// The undamped problems whose solutions grow little, with ε a thousand times smaller too, and the wavenumber at
    /// the start.
    /// </summary>
    private static (RandomProblem Problem, double K)[] Undamped()
    {
        (RandomProblem, double)[] chosen =
        [
            .. s_problems.Value.Where(p => p.Equation.Damping is null).SelectMany(p =>
                new[] { p, p with { Epsilon = p.Epsilon / 1000 } })
                .Where(p =>
                    Math.Abs(p.Coefficient.Solve(p.Epsilon, p.From, p.To, 1, Complex.ImaginaryOne / p.Epsilon)
                        .LogValue(p.To).Real) < 8)
                .Select(p =>
                    (p, new SmallStepIntegrator(p.Equation, p.Epsilon).Wavenumber(p.From, Math.Abs(p.To - p.From)))),
        ];
        Assert.InRange(chosen.Length, 200, int.MaxValue);
        return chosen;
    }
}
