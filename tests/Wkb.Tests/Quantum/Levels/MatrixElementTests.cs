using Wkb.Tests.Hunts;
using Xunit.Abstractions;
using static System.Double;
using static Wkb.WkbFormula;

namespace Wkb.Tests.Quantum;

public class MatrixElementTests(ITestOutputHelper output)
{
    private static readonly WkbBoundState s_hydrogen = Potential("-2/x").BoundState(1, 0, PositiveInfinity, 0);

    private static readonly WkbBoundState s_oscillator =
        Potential("x^2").BoundState(1, NegativeInfinity, PositiveInfinity, 0);

    private static readonly WkbBoundState s_box = Potential("0").BoundState(1, 0, 100, 0);

    [Fact]
    public void A_step_a_layer_and_a_nucleus_have_their_closed_forms()
    {
        Assert.Equal(0.06692820668244594883804, Mean(s_oscillator, x => x > 1.06 ? 1 : 0), 1e-14);
        Assert.Equal(0.01687336888792939220023, Mean(s_box, x => x is > 21.5 and < 23.5 ? 1 : 0), 1e-14);
        Assert.Equal(1.313492448240674407069e-6, Mean(s_hydrogen, x => x < 0.01 ? 1 : 0), 1e-18);
    }

    [Fact]
    public void The_monolayers_of_a_well_hold_the_whole_state()
    {
        const double Monolayer = 0.283;
        WkbBoundState state = Potential("abs(x) < 5 ? 0 : 0.25").BoundState(0.75, -60, 60, 0);
        double sum = Enumerable.Range(-213, 426).Sum(n => Mean(state, x => Math.Floor(x / Monolayer) == n ? 1 : 0));
        Assert.Equal(1, sum, 1e-12);
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e-40)]
    public void A_nucleus_of_any_size_holds_its_share(double radius)
    {
        // ∫4r²·exp(−2r) = (4/3)·R³·(1 − 3R/2 + …).
        double share = 4.0 / 3 * Math.Pow(radius, 3) * (1 - (1.5 * radius));
        Assert.Equal(1, Mean(s_hydrogen, r => r < radius ? 1 : 0) / share, 1e-12);
        Assert.Equal(2, Mean(s_hydrogen, r => r < radius ? 1 + (1 / share) : 1), 1e-12);
    }

    [Fact]
    public void A_pole_of_f_that_is_cut_off_is_not_taken_to_go_on()
    {
        // ∫4r^(−0.9)·exp(−2r) from R is 4·Γ(0.1)/2^0.1 − 40·R^0.1.
        double whole = 4 * 9.513507698668731836 / Math.Pow(2, 0.1);
        Assert.Equal(whole, Mean(s_hydrogen, r => Math.Pow(r, -2.9)), 1e-10);
        Assert.Equal(whole - 0.04, Mean(s_hydrogen, r => r > 1e-30 ? Math.Pow(r, -2.9) : 0), 1e-10);
    }

    [Fact]
    public void A_function_that_lives_far_out_in_the_tail_of_a_weak_level_is_found()
    {
        // Outside the well ψ² = ψ(a)²·exp(−2κ(x − a)), with κ² = −E.
        WkbBoundState state = Potential("abs(x) < 1 ? -1e-6 : 0").BoundState(1, NegativeInfinity, PositiveInfinity, 0);
        double kappa = Math.Sqrt(-state.Energy), far = 200 / kappa;
        double right = Math.Pow(state.Value(1), 2) * Math.Exp(-2 * kappa * (far - 1)) / (2 * kappa);
        Assert.Equal(1, Mean(state, x => x > far ? 1 : 0) / right, 1e-9);
    }

    [Fact]
    public void A_function_may_be_singular_on_a_wall_or_undefined_at_one_point()
    {
        // ψ = 1 between two Neumann ends.
        WkbBoundState flat = new WkbSpectrum(Potential("0"), 1, 0, 1, WkbEnd.Neumann, WkbEnd.Neumann).State(0);
        Assert.Equal(-1, Mean(flat, Math.Log), 1e-12);
        Assert.Equal(2, Mean(flat, x => 1 / Math.Sqrt(1 - x)), 1e-9);

        // √π·erf(1/2).
        Assert.Equal(0.92256201282558489751, Mean(s_oscillator, x => Math.Sin(x) / x), 1e-13);
    }

    [Fact]
    public void A_staircase_has_all_of_its_steps_and_a_function_in_single_precision_its_digits()
    {
        // Σ P(r > n/3), with P(r > R) = (1 + 2R + 2R²)·exp(−2R).
        double steps =
            Enumerable.Range(1, 100).Select(n => n / 3.0).Sum(r => (1 + (2 * r * (1 + r))) * Math.Exp(-2 * r));
        Assert.Equal(steps, Mean(s_hydrogen, r => Math.Floor(3 * r)), 1e-12);
        Assert.Equal(50, Mean(s_box, x => (float)x), 1e-7);
    }

    [Fact]
    public void A_function_that_has_no_integral_is_refused()
    {
        var random = new Random(1);
        Refusal.Of(WkbFailure.NotSmooth, () => Mean(s_box, x => 1 / Math.Abs(x - 37.1 - 1e-15)));
        Refusal.Of(WkbFailure.NotSmooth, () => Mean(s_box, x => Math.Pow(100 - x, -3)));
        Refusal.Of(WkbFailure.NotSmooth, () => Mean(s_box, _ => random.NextDouble()));
        Refusal.Of(WkbFailure.NotFinite, () => Mean(s_box, x => x is > 40 and < 40.02 ? NaN : 1));
    }

    [Fact]
    public void Layers_kinks_and_peaks_as_thin_as_promised_are_found_in_a_box() => Hunt.Run(output, 0.3, draw =>
    {
        double length = draw.Unit() * draw.Spread(0.1, 100), start = draw.OneIn(2) ? 0 : length * draw.Between(-3, 3);
        (int m, int n) = (1 + draw.Below(draw.OneIn(4) ? 300 : 4), 1 + draw.Below(4));
        (double from, double to) = draw.EitherWay(start, start + length);
        var spectrum = new WkbSpectrum(Potential("0"), length, from, to, options: draw.Options);
        (WkbBoundState left, WkbBoundState right) = (spectrum.State(m - 1), spectrum.State(n - 1));

        // With t from 0 at `from` to 1 at `to`, ψ·φ·dx = (cos (m − n)πt − cos (m + n)πt)·dt.
        double width = draw.Spread(1e-4, 0.02), centre = draw.Between(0.2, 0.8), floor = draw.Among(0, 1.0);
        int shape = draw.InTurn(0, 1, 2);
        double Shape(double u) => shape switch
        {
            0 => Math.Abs(u) < 0.5 ? 1 : 0,
            1 => Math.Max(1 - (2 * Math.Abs(u)), 0),
            _ => Math.Exp(-16 * u * u),
        };
        double Transform(double k) => shape switch
        {
            0 => Sinc(0.5 * k),
            1 => 0.5 * Math.Pow(Sinc(0.25 * k), 2),
            _ => 0.25 * Math.Sqrt(Math.PI) * Math.Exp(-k * k / 64),
        };
        double Term(int turns) => width * CosPi(turns * centre) * Transform(Math.PI * turns * width);
        draw.Describe($"box {from} to {to}, levels {m} and {n}, shape {shape} of width {width} at {centre}");
        double found = left.MatrixElement(right, x => floor + Shape((((x - from) / (to - from)) - centre) / width));
        double exact = Term(m - n) - Term(m + n) + (m == n ? floor : 0);
        double limit = 1e-14 + (2 * (left.ValueErrorEstimate + right.ValueErrorEstimate) * (floor + width));
        draw.Limited("element", Math.Abs(found - exact), limit, $"got {found}, right {exact}");
    });

    [Fact]
    public void Shells_as_thin_as_promised_are_found_at_any_distance_from_a_nucleus() => Hunt.Run(output, 0.3, draw =>
    {
        double bohr = draw.Unit(), side = draw.Sign();
        WkbBoundState state = Potential(InvariantText.Of($"-2*{bohr}/abs(x)"))
            .BoundState(bohr, 0, side * PositiveInfinity, 0, draw.Options);
        double inner = draw.OneIn(2) ? draw.Spread(1e-30, 1) : draw.Spread(1, 250);
        double outer = inner * (1 + draw.Spread(1.0 / 200, 3));
        draw.Describe($"radius {bohr}, side {side}, shell from {inner} to {outer}");

        // ψ²/r² = 4·exp(−2r).
        double found = Mean(state, x => side * x / bohr is var r && r > inner && r < outer ? 1 / (r * r) : 0);
        double thickness = Math.Min(outer - inner, 50);
        double exact = 4 * Math.Exp(-(2 * inner) - thickness) * Math.Sinh(thickness);
        draw.Limited("shell", Math.Abs((found / exact) - 1), 1e-12 + (2 * state.ValueErrorEstimate), $"got {found}");
    });

    private static double Mean(WkbBoundState state, Func<double, double> f) => state.MatrixElement(state, f);

    private static double Sinc(double x) => x == 0 ? 1 : Math.Sin(x) / x;
}
