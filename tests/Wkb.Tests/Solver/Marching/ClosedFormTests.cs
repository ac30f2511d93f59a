using System.Numerics;
using Wkb.Tests.Support;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Solver;

/// <summary>Frequencies and ranges that no integrator reaches, against solutions in closed form.</summary>
public partial class ClosedFormTests
{
    [Theory]
    [InlineData(1e-3, 1e-20, 1e20, null)]
    [InlineData(0.3, 1e10, 1e-30, null)]
    [InlineData(1e-14, 1e-3, 1e5, 1e-12)]
    public void Eulers_equation_is_solved_over_many_decades(double epsilon, double from, double to, double? tolerance)
    {
        // y = (x/from)^(½ + iω) with ω² = 1/ε² − ¼.
        Real omega = Real.Sqrt((1 / ((Real)epsilon * epsilon)) - 0.25);
        var rate = new Complex(0.5, (double)omega);
        WkbSolution solution = new Euler().Solve(epsilon, from, to, 1, rate / from, new() { Tolerance = tolerance });
        Complex exact = Math.Sqrt(to / from) * Turn(omega * Real.Log((Real)to / from));
        double limit = tolerance ?? (1e-12 + (1e-15 * rate.Imaginary * Math.Abs(Math.Log(to / from))));
        double error = InitialValueCase.Distance(
            solution.Value(to), solution.Derivative(to), exact, exact * rate / to, 1 / (epsilon * to));
        Assert.InRange(error, 0, Math.Min(limit, solution.ErrorEstimate));
        Assert.InRange(solution.ErrorEstimate, 0, 100 * limit);
    }

    // From mpmath's Airy functions.
    [Theory]
    [InlineData(1e-15, -0.59030536571397008, -0.80124603524870668)]
    [InlineData(1e-16, 0.29408464856084204, -0.25678998311411924)]
    [InlineData(1e-18, -0.8702695935854813, 0.58924864073748748)]
    [InlineData(1e-20, 0.34136684751782866, -0.61535200917541365)]
    public void A_tolerance_is_met_with_more_turns_than_a_double_can_count(double epsilon, double inside, double end)
    {
        WkbSolution solution =
            InitialValueCase.Named("airy").Compiled.Solve(epsilon, 1, 2, 1, 0, new() { Tolerance = 1e-8 });
        var values = new Complex[3];
        solution.Evaluate([1, 1.7, 2], values);
        Assert.InRange(
            values.Zip([1, inside, end], (actual, exact) => (actual - exact).Magnitude).Max(),
            0,
            solution.ErrorEstimate);
        Assert.Equal([solution.Value(1), solution.Value(1.7), solution.Value(2)], values);
    }

    [Theory]
    [InlineData(1e-17)]
    [InlineData(1e-20)]
    public void So_many_turns_of_a_complex_wave_are_followed_too(double epsilon)
    {
        // y = exp(ikx) with k = √(1 + 2iε)/ε, which is 1/ε + i to far below the tolerance.
        WkbSolution solution = new Absorbing(2 * epsilon)
            .Solve(epsilon, 0, 1, 1, new(-1, 1 / epsilon), new() { Tolerance = 1e-8 });
        Assert.All([0.3, 1], x =>
            Assert.InRange(((solution.Value(x) * Math.Exp(x)) - Turn((Real)x / epsilon)).Magnitude, 0, 1e-8));
    }

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1e-9)]
    public void Growth_past_the_range_of_double_is_reported_by_LogValue(double epsilon)
    {
        // y = cosh(x/ε).
        WkbSolution solution = new Constant(-1, 0).Solve(epsilon, 0, 2, 1, 0);
        Assert.Equal((2 / epsilon) - Math.Log(2), solution.LogValue(2).Real, 2e-15 / epsilon);
        Assert.Equal(new Complex(double.PositiveInfinity, 0), solution.Value(2));
        Assert.Equal(1, solution.Value(700 * epsilon).Real / Math.Cosh(700), 1e-12);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(8)]
    [InlineData(14)]
    public void The_estimate_follows_a_decaying_solution_as_it_is_swamped(double length)
    {
        // The start is exp(−x/ε) but for the rounding of 1/ε, which seeds the growing solution.
        const double Epsilon = 0.7;
        WkbSolution solution = new Constant(-1, 0).Solve(Epsilon, 0, length, 1, -1 / Epsilon);
        Real seed = (1 - ((Real)(1 / Epsilon) * Epsilon)) * 0.5, growth = Real.Exp((Real)length / Epsilon);
        double exact = (double)((seed * growth) + ((1 - seed) / growth));
        double amplification = Math.Exp(2 * length / Epsilon);
        Assert.InRange(
            solution.ErrorEstimate,
            Math.Abs((solution.Value(length).Real / exact) - 1),
            amplification < 1e13 ? 1e-12 + (1e-13 * amplification) : double.MaxValue);
    }

    [Theory]
    [InlineData(999_999)]
    [InlineData(1_000_000)]
    [InlineData(1_000_001)]
    [InlineData(1e9)]
    public void Heavy_damping_costs_few_panels_at_and_around_the_critical_value(double gamma)
    {
        // From (1, 0), y = exp(−γx)·(cosh κx + γ·sinh(κx)/κ) with κ² = γ² − 10¹².
        WkbSolution solution = new Constant(1e12, gamma).Solve(1, 0, 1e-2, 1, 0);
        Real square = ((Real)gamma * gamma) - 1e12, kappa = Real.Sqrt(Real.Abs(square)), x = 1e-2;
        Real log = square > 0
            ? ((kappa - gamma) * x)
                + Real.Log((1 + (gamma / kappa) + ((1 - (gamma / kappa)) * Real.Exp(-2 * kappa * x))) * 0.5)
            : Real.Log(square == 0
                ? 1 + (gamma * x)
                : Real.Abs(Real.Cos(kappa * x) + (gamma * Real.Sin(kappa * x) / kappa))) - (gamma * x);
        Assert.InRange(Math.Abs(solution.LogValue(1e-2).Real - (double)log), 0, solution.ErrorEstimate);
        Assert.InRange(solution.ErrorEstimate, 0, 1e-4);
        Assert.InRange(solution.Panels.Count, 1, 20);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 0)]
    public void A_jump_between_two_doubles_is_placed_exactly(double from, double to)
    {
        const double Epsilon = 1e-12;
        WkbSolution solution = new Jump().Solve(Epsilon, from, to, 1, 0, new() { Tolerance = 1e-13 });
        Real seam = (Real)3 / 10;
        (double first, double second) = from < to ? (1, 2) : (2, 1);
        Complex before = Turn((seam - from) * first / Epsilon), after = Turn((to - seam) * second / Epsilon);
        Assert.Equal(
            (before.Real * after.Real) - (first / second * before.Imaginary * after.Imaginary),
            solution.Value(to).Real,
            1e-13);
    }

    [Fact]
    public void The_cost_at_a_turning_point_grows_only_as_the_logarithm_of_the_frequency()
    {
        int Panels(double epsilon) =>
            InitialValueCase.Named("turning-double").Compiled.Solve(epsilon, -1, 1, 1, 0).Panels.Count;
        Assert.InRange(Panels(1e-12), Panels(1e-3), 3 * Panels(1e-3));
    }

    [Fact]
    public void Physical_units_change_nothing()
    {
        // Example 2 with lengths of nanometres, energies of zeptojoules and ε to match. Powers of two keep it exact.
        var reference = InitialValueCase.Named("exp-1e-2");
        double length = Math.ScaleB(1, -30), energy = Math.ScaleB(1, -70);
        WkbSolution solution = new ScaledChirp(energy, length)
            .Solve(reference.Epsilon * length * Math.Sqrt(energy), 0, length, 1, 0);
        Assert.InRange(
            (solution.Value(length) - InitialValueCase.Parse(reference.Points[^1].Value)).Magnitude,
            0,
            reference.Limit);
        Assert.Equal(reference.Solve().Panels.Count, solution.Panels.Count);
    }

    private static Complex Turn(Real angle) => new((double)Real.Cos(angle), (double)Real.Sin(angle));

    [WkbCoefficient("1/x^2")]
    private sealed partial class Euler;

    [WkbCoefficient("A", Damping = "Gamma")]
    private sealed partial record Constant(double A, double Gamma);

    [WkbCoefficient("1 + i*Loss")]
    private sealed partial record Absorbing(double Loss);

    [WkbCoefficient("x < 0.3 ? 1 : 4")]
    private sealed partial class Jump;

    [WkbCoefficient("Energy*exp(5*x/Length)")]
    private sealed partial record ScaledChirp(double Energy, double Length);
}
