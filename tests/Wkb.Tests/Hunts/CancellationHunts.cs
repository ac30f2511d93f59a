using Xunit.Abstractions;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

/// <summary>
/// Formulas that are 0/0 at a point, and whose numerator rounds to 0 all around it. Each equals 1 for |u| ≤ 1, so the
/// solutions are sines.
/// </summary>
public class CancellationHunts(ITestOutputHelper output)
{
    private static readonly string[] s_ones =
    [
        .. new[]
        {
            "(1 - cos(2*u))/(2*sin(u)^2)", "(cosh(2*u) - 1)/(2*sinh(u)^2)", "(1 - sech(u)^2)/tanh(u)^2",
            "(sqrt(1 + u^2) - 1)*(sqrt(1 + u^2) + 1)/u^2", "(1 - 1/(1 + u^2))*(1 + u^2)/u^2",
            "(1 - cos(2*u^2))/(2*sin(u^2)^2)", "exp(1 - (1 - cos(2*u))/(2*sin(u)^2))", "sin(2*u)/(2*sin(u)*cos(u))",
        }.Select(one => $"({one.Replace("u", "(k*(x - c))", StringComparison.Ordinal)})"),
    ];

    private static readonly Family[] s_potentials = [.. s_ones.Select(one => new Family(new($"U*{one}"), "U k c"))];

    [Fact]
    public void A_solution_through_such_a_point_is_within_its_estimate() => Hunt.Run(output, 0.06, draw =>
    {
        var problem = Problem.Draw(draw);
        (double from, double to) =
            draw.EitherWay(problem.Centre - (draw.Among(0, 1, 0.37) * problem.Length), problem.Centre + problem.Length);
        double energy = problem.Height + draw.Spread(0.01, 10);
        draw.Describe($"energy {energy}, from {from} to {to}");
        WkbSolution found = problem.Potential.AtEnergy(energy).Solve(problem.Epsilon, from, to, 1, 0, draw.Options);
        Real phase = Real.Sqrt((Real)energy - problem.Height) * ((Real)to - from) / problem.Epsilon;
        double envelope = Math.Max(1, problem.Epsilon / Math.Abs(to - from) / Math.Sqrt(energy - problem.Height));
        draw.Absolute("value", found.Value(to), Real.Cos(phase), envelope * found.ErrorEstimate);
        draw.Require(found.ErrorEstimate < 1e-9, $"a useless estimate, {found.ErrorEstimate}");
    });

    [Fact]
    public void So_is_a_level_with_such_a_point_inside_or_at_an_end() => Hunt.Run(output, 0.04, draw =>
    {
        var problem = Problem.Draw(draw);
        (double from, double to) =
            draw.EitherWay(problem.Centre - (draw.Among(0, 0.37) * problem.Length), problem.Centre + problem.Length);

        // The search for a lower level would meet E = U, where a is rounding alone.
        int index = 2 + draw.Below(6);
        draw.Describe($"index {index}, from {from} to {to}");
        WkbBoundState found =
            new WkbSpectrum(problem.Potential, problem.Epsilon, from, to, WkbEnd.Neumann, WkbEnd.Neumann, draw.Options)
                .State(index);
        Real root = Real.Pi * index * problem.Epsilon / ((Real)to - from);
        draw.Absolute("level", found.Energy, problem.Height + (root * root), found.ErrorEstimate);
    });

    [Fact]
    public void A_lead_that_begins_at_such_a_point_reflects_nothing() => Hunt.Run(output, 0.04, draw =>
    {
        var problem = Problem.Draw(draw);
        (double from, double to) = draw.EitherWay(problem.Centre, problem.Centre + (draw.Sign() * problem.Length));
        double energy = problem.Height + draw.Spread(0.01, 10);
        draw.Describe($"energy {energy}, from {from} to {to}");
        draw.MayRefuse = "too much rounding";
        WkbScatteringState found = problem.Potential.Scatter(problem.Epsilon, from, to, energy, draw.Options);
        draw.Absolute("reflected wave", Math.Sqrt(found.Reflection), 0.0, found.ErrorEstimate);
    });

    [Fact]
    public void A_limit_that_cannot_be_found_is_refused_and_not_taken_for_a_wall()
    {
        IWkbPotential slow = WkbFormula.Potential("abs(x)^0.3*sin(x)/x");
        Assert.Contains("0/0", Assert.Throws<WkbException>(() => slow.Scatter(0.1, 0, 1, 3)).Message);
        Assert.Equal(1, WkbFormula.Potential("1e-9*sin(x)/x^2").Scatter(0.1, 0, 1, 3).Reflection, 1e-12);
    }

    [Theory]
    [InlineData("2", "D", "2", "x^2/2")]
    [InlineData("2 + D^2", null, "2 + x^4/4", "")]
    [InlineData("2 + cos(D)", null, "2 + cos(x^2/2)", "")]
    [InlineData("2 + cosh(D)", null, "2 + (exp(x^2/2) + exp(-x^2/2))/2", "")]
    [InlineData("2 + sech(D)", null, "2 + 2/(exp(x^2/2) + exp(-x^2/2))", "")]
    public void A_part_that_rounds_to_zero_everywhere_still_counts(string a, string? damping, string plain, string drag)
    {
        // D is x²/2 to 1e-17.
        const string Part = "D = 1e16*(1 - cos(x/1e8)); ";
        WkbSolution found = WkbFormula.Coefficient(Part + a, damping: damping is null ? null : Part + damping)
            .Solve(0.1, -0.8, 0.9, 1, 0);
        Equation equation = Family.Coefficient(plain, "", drag).With().Equation(0.1);
        State exact = new Shot(equation.Divide(-0.8, 0.9, [], 0), 0, true, new(1.0, 0.0)).End;
        double k = equation.Wavenumber(0, 0.9, 1.7);
        Assert.InRange(exact.ErrorOf(found.Value(0.9), found.Derivative(0.9), 1.0, k), 0, found.ErrorEstimate);
        Assert.InRange(found.ErrorEstimate, 0, 1e-4);
    }

    private sealed record Problem(IWkbPotential Potential, double Height, double Centre, double Length, double Epsilon)
    {
        public static Problem Draw(Attempt draw)
        {
            (double height, double k) = (draw.Sign() * draw.Spread(0.1, 20), draw.Among(1, draw.Spread(0.3, 10)));
            double centre = draw.Among(0, 0, 0.3, 300, draw.Between(-3, 3)), epsilon = draw.Spread(0.01, 1) / k;
            Family.Member member = draw.InTurn(s_potentials).With(height, k, centre);
            draw.Describe($"{member}, epsilon {epsilon}, ");
            return new(member.Potential, height, centre, draw.Between(0.3, 1) / k, epsilon);
        }
    }
}
