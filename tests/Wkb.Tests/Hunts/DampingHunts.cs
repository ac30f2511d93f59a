using System.Numerics;
using Xunit.Abstractions;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

public class DampingHunts(ITestOutputHelper output)
{
    private static readonly Family s_steps = Family.Coefficient("x < c ? a_ : b_", "c a_ b_ g_ h_", "x < c ? g_ : h_");
    private static readonly Family s_realSteps = Family.Coefficient("x < c ? a : b", "c a b g h", "x < c ? g : h");
    private static readonly Family s_bessel = Family.Coefficient("A - m/x^2", "A m g", "g/x");
    private static readonly Family s_bounce = Family.Coefficient("A + B*x", "A B g d", "g*x/(x^2 + d)");
    private static readonly Family s_wavy = Family.Coefficient("A_ + sin(3*x)", "A_ g_ m", "g_*(m + cos(2*x))");

    /// <summary>y = exp(s·sin x) solves this, whatever the damping.</summary>
    private static readonly Family s_slow = Family.Coefficient(
        "s*sin(x) - (s*cos(x))^2 - 2*s*cos(x)*g*(2 + sin(k*x))", "s g k", "g*(2 + sin(k*x))");

    /// <summary>y = exp(−∫γ)·cos(mx) solves this. The damping is critical for m = 0.</summary>
    private static readonly Family s_critical = Family.Coefficient(
        "(g*(1 + s*sin(x)))^2 + g*s*cos(x) + m^2", "g s m", "g*(1 + s*sin(x))");

    [Fact]
    public void Damping_near_the_critical_value_is_within_the_estimate_at_a_cost_that_does_not_grow() =>
        Hunt.Run(output, 0.03, draw =>
        {
            double g = draw.Sign() * draw.Spread(300, 1e6), s = draw.Among(0, draw.Between(0, 0.5));
            double m = draw.Among(0, draw.Spread(0.1, 30));
            double to = draw.Sign() * draw.Between(0.5, 3);
            Family.Member member = s_critical.With(g, s, m);
            draw.Describe($"{member}, Solve from 0 to {to}");
            WkbSolution y = member.Coefficient.Solve(1, 0, to, 1, -g, draw.Options);
            draw.Require(y.Panels.Count < 3000, $"{y.Panels.Count} panels");

            // Away from the zeros of the cosine, the error of ln y is a few times the relative error of the state.
            foreach (double x in Enumerable.Range(0, 8).Select(_ => draw.Between(0, to))
                .Where(x => Math.Abs(Math.Cos(m * x)) > 0.1))
            {
                Real log = Real.Log(Real.Abs(Real.Cos((Real)m * x))) - (g * (x + (s * (1 - Real.Cos(x)))));
                double error = Math.Abs((double)(y.LogValue(x).Real - log)) - (4e-16 * Math.Abs(log.High));
                draw.Relative("critical damping", Math.Max(error, 0) / 2, y.ErrorEstimate, $"at {x}");
            }
        });

    [Fact]
    public void Stepped_damping_of_any_strength_is_within_the_estimate() => Hunt.Run(output, 0.05, draw =>
    {
        // The sign of γ is such that the fast solution decays. Else it is weak enough for y to stay within range.
        bool complex = draw.InTurn(false, true), decays = !draw.OneIn(4);
        double length = draw.Unit(), direction = draw.Sign();
        double strength = decays ? draw.Spread(1, 1e12) : -draw.Spread(1, 100);
        Complex Turn() => complex ? Complex.FromPolarCoordinates(1, draw.Between(-1.5, 1.5)) : 1;
        Complex Damping() => direction * strength * draw.Among(1, draw.Spread(1e-3, 1)) * Turn() / length;
        Complex Rate(Complex g) => draw.Among(
            draw.Spread(0.1, 100) * g / length * Turn(),
            draw.Spread(0.1, 100) / length / length,
            g.Magnitude * length < 300 ? g * g : 0);
        (Complex g, Complex h) = (Damping(), Damping());
        double edge = direction * length * draw.Between(0.1, 0.9);
        Family.Member member = (complex ? s_steps : s_realSteps).With(edge, Rate(g), Rate(h), g, h);
        InitialValues.Check(draw, "stepped damping", member, 1, (0, direction * length), [edge]);
    });

    [Fact]
    public void Damping_near_a_pole_is_within_the_estimate() => Hunt.Run(output, 0.02, draw =>
    {
        double level = draw.Spread(0.1, 100), strength = draw.Among(0.5, 1, draw.Between(-4, 4));
        if (draw.InTurn(true, false))
        {
            Family.Member bessel = s_bessel.With(level, draw.Among(0, 0, draw.Between(-2, 4)), strength);
            InitialValues.Check(
                draw,
                "damping near a pole",
                bessel,
                1,
                draw.EitherWay(draw.Spread(1e-16, 1e-2), draw.Between(1, 5)),
                []);
            return;
        }

        Family.Member bounce = s_bounce.With(level, draw.Between(-1, 1), strength, draw.Spread(1e-16, 1e-2));
        InitialValues.Check(draw, "damping near a pole", bounce, 1, draw.EitherWay(-1, draw.Among(1, 0.7)), [0.0]);
    });

    [Fact]
    public void Complex_damping_that_varies_is_within_the_estimate() => Hunt.Run(output, 0.015, draw =>
    {
        Complex level = new(draw.Between(-2, 3), draw.Among(0, draw.Between(-1, 1)));
        Complex strength = Complex.FromPolarCoordinates(
            draw.Spread(1, 40), draw.Among(0, Math.PI / 2, draw.Between(-3, 3)));
        Family.Member member = s_wavy.With(level, strength, draw.Among(0, 1, 1.5));
        InitialValues.Check(
            draw, "complex damping", member, draw.Spread(0.02, 1), draw.EitherWay(-draw.Between(0, 1), 1), []);
    });

    [Fact]
    public void The_slow_solution_under_strong_varying_damping_keeps_its_digits() => Hunt.Run(output, 0.03, draw =>
    {
        double to = draw.Sign() * draw.Between(0.5, 6), s = draw.Between(-5, 5);
        double strength = Math.Sign(to) * draw.Spread(10, 1e12);
        Family.Member member = s_slow.With(s, strength, draw.Between(0, 5));
        draw.Describe($"{member}, epsilon 1, from 0 to {to}, value 1, derivative {s}");
        WkbSolution y = member.Coefficient.Solve(1, 0, to, 1, s, draw.Options);
        State Exact(Real x) => new State(1, s * Real.Cos(x)).TimesExp(s * Real.Sin(x));
        Sample[] samples = Sample.Of(member.Equation(1), 0, Math.Abs(to), InitialValues.Points(draw, 0, to, []), Exact);
        draw.Function("slow solution", samples, y.Value, y.Derivative, y.ErrorEstimate);
        draw.Require(y.ErrorEstimate < 1e-9, $"a useless estimate, {y.ErrorEstimate}");
    });
}
