using Xunit.Abstractions;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

public class StartHunts(ITestOutputHelper output)
{
    private static readonly Family s_bessel = Family.Coefficient("K - h^2*m/(x - c)^2", "K h m c g", "g/(x - c)");
    private static readonly Family s_deSitter = Family.Coefficient("K - 2*h^2/x^2", "K h");

    [Fact]
    public void The_regular_solution_of_Bessels_equation_is_within_its_estimate() => Hunt.Run(output, 0.03, draw =>
    {
        double length = draw.Unit(), h = draw.Unit(), c = Confluent.Origin(draw, length), side = draw.Sign();
        double level = Math.Pow(h / length, 2);
        double g = draw.Among(0, 0.5, 1, draw.Between(-1, 3));
        double m = draw.Among(0, 2, g == 0 ? -0.25 : 0, draw.Spread(1e-3, 100));
        double to = c + (side * length * draw.Between(1, 25));
        Family.Member member = s_bessel.With(level, h, m, c, g);
        draw.Describe($"{member}, epsilon {h}, Regular from {c} to {to}");
        WkbSolution y = member.Coefficient.Solve(h, c, to, WkbStart.Regular, draw.Options);

        Real half = 0.5 - (Real)g, order = Real.Sqrt((half * half) + m), rate = level / ((Real)h * h) / 4;
        State Exact(Real x)
        {
            (Real value, Real next) = Polynomials.Bessel(order, rate * (x - c) * (x - c));
            Real slope = ((half + order) * value / (x - c)) - (2 * rate * (x - c) * next / (order + 1));
            return new State(value, slope).TimesExp((half + order) * Real.Log(side * (x - c)));
        }

        Sample[] samples = Sample.Of(
            member.Equation(h), 0, Math.Abs(to - c), InitialValues.Points(draw, c, to, []), Exact);
        draw.Function("regular solution", samples, y.Value, y.Derivative, y.ErrorEstimate);
        draw.Require(y.ErrorEstimate < 1e-8, $"a useless estimate, {y.ErrorEstimate}");
    });

    [Fact]
    public void The_pure_wave_in_de_Sitter_space_is_within_its_estimate_or_refused() =>
        Hunt.Run(output, 0.02, new(Refused: 0.25), draw =>
        {
            double length = draw.Unit(), radians = draw.Spread(3, 1e5), from = -radians * length;
            double to = -length * draw.Spread(1e-8, 1), level = 1 / (length * length);
            Family.Member member = s_deSitter.With(level, 1);
            draw.Describe($"{member}, epsilon 1, Wave from {from} to {to}");
            draw.MayRefuse = radians < 40 ? "" : null;
            WkbSolution y = member.Coefficient.Solve(1, from, to, WkbStart.Wave, draw.Options);

            Real k = Real.Sqrt(level);
            Number Factor(Real x) => 1 - (Number.I / (k * x));
            Number turn = Real.Sqrt(Factor(from).Norm / (2 * k)) / Factor(from);
            State Exact(Real x) =>
                new State(Factor(x), Number.I * ((1 / (k * x * x)) - (k * Factor(x)))).TimesExp(
                    Number.I * (k * (from - x)))
                    * turn;
            Sample[] samples =
                Sample.Of(member.Equation(1), 0, to - from, InitialValues.Points(draw, from, to, []), Exact);
            draw.Function("pure wave", samples, y.Value, y.Derivative, y.ErrorEstimate);
        });
}
