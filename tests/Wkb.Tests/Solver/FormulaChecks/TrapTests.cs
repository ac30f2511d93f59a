using Wkb.Tests.Support;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Solver;

/// <summary>Formulas made to slip past one check or another, against the small-step integrator.</summary>
public class TrapTests
{
    private static readonly Expression X = Expression.X;

    private static readonly (string Name, RandomEquation Equation, double Epsilon, double From, double To)[] s_traps =
    [
        ("a root that is a polynomial", Plain(X.Power(4)), 1e-3, -1, 1.1),
        ("zeros between the points of a resolved root", Plain(Sin(6 * X).Power(4)), 2e-3, 0.1, 1),
        ("a jet that is flat to all its orders", Plain(1 + (X.Power(30) * (1 - X.Power(2)))), 1, -1, 1),
        ("a jet with long gaps", Plain(X.Power(8)), 1, -1, 1),
        ("a faint narrow bump", Plain(1 + (1e-6 * Gauss((X - 0.61) / 1e-5)), 0.61, 1e-5), 1e-3, 0, 1),
        ("a pole just off the axis", Plain(1 + (1e-16 / ((X - 0.61).Power(2) + 1e-18)), 0.61, 1e-9), 1e-3, 0, 1),
        ("a window narrower than any grid", Plain(Expression.IfLess((X - 0.61).Power(2), 1e-14, 1e4, 1), 0.61, 1e-7),
            1e-3, 0, 1),
        ("a switch that underflows on both sides", Plain(1 + (1e4 * X * Gauss(X / 1e-4)).Abs(), 0, 1e-4), 1e-3, -0.5,
            0.51),
        ("a switch that only touches zero", Plain(1 + X.Power(2).Abs() + Expression.Max(Sin(X).Abs(), Sin(X))), 1e-2,
            -1, 1),
        ("a branch point at the start", Plain(X.Call("sqrt", Real.Sqrt)), 1e-2, 0, 1),
        ("a branch point inside", Plain(2 + (X - 0.25).Call("cbrt", Real.Cbrt), 0.25, 1e-3), 1e-2, 0, 1),
        ("a semicircle", Plain((1 - X.Power(2)).Call("sqrt", v => Real.Sqrt(Real.Abs(v)))), 1e-2, -1, 1),
        ("a bump that is smooth but not analytic",
            Plain(1 + Expression.IfLess(
                X.Abs(), 1, (-1 / (1 - X.Power(2))).Call("exp", v => v < 0 ? Real.Exp(v) : 0), 0)), 1e-2, -2, 2),
        ("an interval far from the origin", Plain(1 + (X - 1000000.1).Power(2)), 1e-3, 1e6, 1e6 + 1),
        ("a formula that cancels", Plain((((X * 1e-6).Call("exp", Real.Exp) - 1) * 1e6) + 1), 1e-3, 0, 1),
        ("a root that crosses its cut", new("", -1 + (0.1 * X), 0.5 * X, null, 0, []), 1e-2, -1, 1),
        ("a wave that grows and decays again", new("", 1, 0.004 * Sin(3 * X), null, 0, []), 1e-3, 0, 2),
        ("damping that jumps", new("", 1 + X, null, Expression.IfLess(X, 0.3, 1, 40 * X), 0, []), 1e-2, 0, 1),
        ("damping that passes the critical value", new("", 1, null, 200 * X, 0, []), 1e-2, 0, 1),
        ("a narrow feature in the damping", new("", 1, null, 1e3 * Gauss((X - 0.61) / 1e-5), 0, Around(0.61, 1e-5)),
            1e-3, 0, 1),
    ];

    private static readonly Lazy<IWkbCoefficient[]> s_compiled = new(() =>
        Compiler.Coefficients(s_traps.Select(t => t.Equation)));

    public static TheoryData<string> Names => [.. s_traps.Select(t => t.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_answer_is_right_despite(string name)
    {
        int index = Array.FindIndex(s_traps, t => t.Name == name);
        (_, RandomEquation equation, double epsilon, double from, double to) = s_traps[index];
        var problem = new RandomProblem(
            index, equation, s_compiled.Value[index], epsilon, from, to, 1, new(0, 1 / epsilon), null);
        WkbSolution solution = problem.Solve();
        double error = problem.ErrorOf(solution), limit = 1e-12 + (1e-15 * problem.Phase);

        Assert.InRange(error, 0, limit);
        Assert.InRange(solution.ErrorEstimate, error, 100 * limit);
        Assert.InRange(solution.Panels.Count, 1, 500);
    }

    /// <summary>There the terms of the series grow with their order, at one or two points of the panel alone.</summary>
    [Fact]
    public void The_estimate_holds_where_the_skirt_of_a_narrow_feature_reaches_an_end()
    {
        const double Width = 1e-3;
        Expression step = (X / Width).Call("tanh", Real.Tanh), bump = (X / Width).Call("sech", Real.Sech).Power(2);
        Expression peak = 1 / (1 + (X / Width).Power(2)).Power(4);
        RandomEquation[] equations =
        [
            Plain(X - 2 + (0.3 * step), 0, Width),
            Plain(X - 2 + (0.3 * bump), 0, Width),
            Plain(X + 2 + (0.3 * peak), 0, Width),
            new("", 2 + X, null, 3 * step, 0, Around(0, Width)),
        ];
        var random = new Random(1);
        Assert.All(equations.Zip(Compiler.Coefficients(equations))
            .SelectMany(pair => Enumerable.Repeat(pair, 60)), pair =>
        {
            double near = Width * (5 + (10 * random.NextDouble())), epsilon = Width * (3 + (10 * random.NextDouble()));
            double far = near + (12 * epsilon);
            (double from, double to) = random.Next(2) == 0 ? (near, far) : (far, near);
            var problem = new RandomProblem(
                0,
                pair.First,
                pair.Second,
                epsilon,
                from,
                to,
                1,
                new(0, 1 / epsilon),
                Math.Pow(10, -4 - (7 * random.NextDouble())));
            WkbSolution solution = problem.Solve();
            Assert.InRange(problem.ErrorOf(solution), 0, solution.ErrorEstimate);
        });
    }

    /// <summary>Rounding 6441.4 shifts the sine, which does not show at its peak and its trough.</summary>
    [Fact]
    public void The_estimate_holds_on_a_step_from_one_stationary_point_to_the_next()
    {
        RandomEquation equation = Plain(2 + Sin(3 * (X - 6441.4)));
        var problem = new RandomProblem(
            0, equation, Compiler.Coefficients([equation])[0], 3.5, 6441.9803, 6442.8996, 1, 0, null);
        WkbSolution solution = problem.Solve();
        Assert.InRange(problem.ErrorOf(solution), 0, solution.ErrorEstimate);
    }

    private static Expression Sin(Expression u) => u.Call("sin", Real.Sin);

    private static Expression Gauss(Expression u) => (0 - u.Power(2)).Call("exp", Real.Exp);

    private static double[] Around(double centre, double width) =>
        width == 0 ? [] : [.. Enumerable.Range(-12, 25).Select(n => centre + (n * width))];

    private static RandomEquation Plain(Expression a, double centre = 0, double width = 0) =>
        new("", a, null, null, 0, Around(centre, width));
}
