using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using Wkb.Sampled;
using static System.Math;
using static Wkb.Tests.Sampled.Samples;

namespace Wkb.Tests.Sampled;

public class FunctionTests
{
    private static readonly Dictionary<string, (Func<double, double> F, double From, double To)> s_awkward = new()
    {
        ["smooth"] = (Bremer, -1, 1),
        ["fourfold zero"] = (x => Pow(x - 0.3, 4), -1, 1),
        ["root at 0"] = (Sqrt, 0, 1),
        ["roots at both ends"] = (x => Sqrt((1 - x) * (1 + x)), -1, 1),
        ["cusp"] = (x => 1 + Sqrt(Abs(x - 0.3)), 0, 1),
        ["logarithm"] = (x => 1 - Log(x), 0, 1),
        ["jump in the second derivative"] = (x => 1 + ((x - 0.3) * Abs(x - 0.3)), 0, 1),
        ["tiny jump"] = (x => Exp(x) + (x < 0.3 ? 0 : 1e-10), 0, 1),
        ["tiny ripple"] = (x => 1 + (1e-11 * Cos(500 * x)), 0, 1),
        ["cancelling tails"] = (x => 1 - Pow(Tanh(x), 2), -5, 60),
        ["narrow peak at 0"] = (x => 1 + Exp(-x * x), -1000, 3000),
        ["far from 0"] = (x => 2 + Sin(x - 1e9), 1e9, 1e9 + 10),
        ["five doubles wide"] = (x => x, 1, 1 + 1e-15),
    };

    private static readonly Dictionary<string, (Func<double, double> F, double Pole)> s_poles = new()
    {
        ["at a double"] = (x => 1 / (x - 0.3), 0.3),
        ["between doubles"] = (Tan, PI / 2),
        ["at the start"] = (x => 1 / x, 0),
        ["at the end"] = (x => 1 / (2 - x), 2),
        ["weak"] = (x => 1 + (1e-6 / ((x * x) - 2)), Sqrt(2)),
        ["integrable"] = (x => 1 / Sqrt(Abs((x * x) - 2)), Sqrt(2)),
    };

    public static TheoryData<string> Awkward => [.. s_awkward.Keys];

    public static TheoryData<string> Poles => [.. s_poles.Keys];

    [Theory]
    [MemberData(nameof(Awkward))]
    public void A_fit_is_good_to_rounding_and_never_looks_outside_its_range(string name)
    {
        (Func<double, double> f, double from, double to) = s_awkward[name];
        SampledCoefficient a = SampledCoefficient.FromFunction(
            x => x >= from && x <= to ? f(x) : throw new InvalidOperationException($"Called at {x}."), to, from);
        Assert.InRange(LargestError(a.At, f, from, to, x => Max(1, Abs(f(x)))), 0, 50 * Roundoff);
        Assert.InRange(a.Solve(0.01, from, to, 1, 0).ErrorEstimate, 0, 1e-8);
    }

    [Theory]
    [InlineData(double.PositiveInfinity, 0)]
    [InlineData(0.125, 17)]
    [InlineData(null, 2001)]
    public void A_smooth_function_is_sampled_forty_times_and_once_for_each_resolution(double? resolution, int cells)
    {
        int calls = 0;
        SampledCoefficient.FromFunction(x => Bremer(x + (0 * calls++)), -1, 1, resolution: resolution);
        Assert.InRange(calls - cells, 32, 40);
    }

    [Fact]
    public void Noise_far_below_the_largest_value_needs_no_leave()
    {
        // In the tail the values are a staircase, since 1102 cancels.
        static double LennardJones(double x) => (1102 * Math.Pow(1 - Math.Pow(4 / x, 6), 2)) - 1102;
        SampledPotential fit = SampledPotential.FromFunction(LennardJones, 2.5, 1000);
        Assert.All([2.5, 4, 30, 400, 999], x => Assert.Equal(LennardJones(x), fit.At(x), 1e-9));
    }

    [Fact]
    public void A_function_over_many_decades_keeps_its_relative_accuracy()
    {
        static double Wall(double x) => Exp(2 * x) + 2 + Sin(10 * x);
        Assert.InRange(LargestError(SampledCoefficient.FromFunction(Wall, -20, 40).At, Wall, -20, 40, Wall), 0, 1e-13);
        Assert.InRange(LargestError(SampledCoefficient.FromFunction(Exp, -500, 500).At, Exp, -500, 500, Exp), 0, 1e-13);
        SampledCoefficient inverse = SampledCoefficient.FromFunction(x => 1 / x, 1e-40, 1);
        Assert.InRange(LargestError(u => inverse.At(Exp(u)) * Exp(u), _ => 1, -92, 0), 0, 1e-14);
    }

    [Fact]
    public void Zero_gives_a_straight_line() =>
        Assert.Equal(7, SampledCoefficient.FromFunction(_ => 0, 0, 3).Solve(1, 0, 3, 1, 2).Value(3).Real, 1e-14);

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.5)]
    [InlineData(0)]
    [InlineData(-1e-9)]
    [InlineData(1.999999999)]
    public void A_jump_is_found_between_adjacent_doubles(double jump)
    {
        Assert.Equal([-1, jump, 2], Fit(x => x < jump ? 1 : 4 + x, -1, 2).Bounds.ToArray());
        Assert.Equal(
            [-1, jump == 0 ? 0 : BitIncrement(jump), 2], Fit(x => x <= jump ? 1 : 4 + x, -1, 2).Bounds.ToArray());
    }

    [Fact]
    public void A_value_at_the_jump_itself_is_ignored() =>
        Assert.Equal([-1, 0, 1], Fit(x => 2 + Sign(x), -1, 1).Bounds.ToArray());

    [Fact]
    public void Each_kink_costs_one_piece()
    {
        double[] bounds = Fit(x => 1 + Abs(Sin(3 * x)), 0.5, 3).Bounds.ToArray();
        Assert.Equal([0.5, PI / 3, 2 * PI / 3, 3], bounds, (x, y) => Abs(x - y) < 5e-15);
    }

    [Fact]
    public void Random_pieces_are_all_found()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            (double At, double Size, int Order)[] edges =
            [
                .. Enumerable.Range(0, 5)
                .Select(_ => (random.NextDouble(), Pow(10, -8 * random.NextDouble()), random.Next(3))),
            ];
            double F(double x) =>
                2 + Sin(4 * x) + edges.Sum(edge => x < edge.At ? 0 : edge.Size * Pow(x - edge.At, edge.Order));
            Assert.InRange(LargestError(SampledCoefficient.FromFunction(F, 0, 1).At, F, 0, 1, F), 0, 200 * Roundoff);
            Assert.InRange(Fit(F, 0, 1).Count, 2, 80);
        }
    }

    [Fact]
    public void Known_breaks_come_in_any_order_and_need_no_search()
    {
        int calls = 0;
        PiecewisePolynomial fit = Fit(x => Floor(x) + (0 * calls++), 0, 3, [2, 1, 3, 2, 0], double.PositiveInfinity);
        Assert.Equal([0, 1, 2, 3], fit.Bounds.ToArray());
        Assert.InRange(calls, 3 * 32, 3 * 40);
    }

    [Fact]
    public void A_grid_that_is_fooled_is_caught_off_the_grid()
    {
        // T_62 is 1 at all 32 points.
        static double Aliased(double x) => 2 + Cos(62 * Acos(x));
        Assert.InRange(LargestError(SampledCoefficient.FromFunction(Aliased, -1, 1).At, Aliased, -1, 1), 0, 1e-12);
    }

    [Fact]
    public void A_bump_that_any_sample_has_hit_is_kept()
    {
        double node = Cos(10 * PI / 31);
        double Bump(double x) => 2 + Sin(20 * x) + (1e-4 * Exp(-Pow((x - node) / 1e-6, 2)));
        Assert.InRange(
            LargestError(SampledCoefficient.FromFunction(Bump, -1, 1).At, Bump, node - 1e-5, node + 1e-5), 0, 1e-12);
    }

    [Fact]
    public void Damping_has_breaks_of_its_own()
    {
        // y'' + 2γy' + ay = 0 with constants on three stretches.
        static (Complex Y, Complex Slope) Cross((Complex Y, Complex Slope) start, double a, double gamma, double length)
        {
            double k = Sqrt(a - (gamma * gamma)), decay = Exp(-gamma * length);
            Complex sine = (start.Slope + (gamma * start.Y)) / k;
            Complex y = decay * ((start.Y * Cos(k * length)) + (sine * Sin(k * length)));
            return (y, (decay * k * ((sine * Cos(k * length)) - (start.Y * Sin(k * length)))) - (gamma * y));
        }

        (Complex y, Complex slope) = Cross(Cross(Cross((1, 0), 1e4, 0, 0.25), 1e4, 2, 0.5), 9e4, 2, 0.25);
        SampledCoefficient a = SampledCoefficient.FromFunction(x => x < 0.75 ? 1e4 : 9e4, 0, 1, x => x < 0.25 ? 0 : 2);
        Assert.InRange((a.Solve(1, 0, 1, 1, 0).Value(1) - y).Magnitude, 0, 1e-13);
        Assert.InRange((a.Solve(1, 1, 0, y, slope).Value(0) - 1).Magnitude, 0, 1e-12);
    }

    [Theory]
    [MemberData(nameof(Poles))]
    public void A_pole_is_refused_with_its_place(string name)
    {
        WkbException failure =
            Refusal.Of(WkbFailure.NotFinite, () => SampledPotential.FromFunction(s_poles[name].F, 0, 2));
        Assert.Equal(s_poles[name].Pole, failure.X, 1e-10);
        Assert.StartsWith("V(x) is not finite", failure.Message);
    }

    [Fact]
    public void A_NaN_is_refused_with_its_place()
    {
        WkbException failure =
            Refusal.Of(WkbFailure.NotFinite, () => SampledCoefficient.FromFunction(_ => 1, 0, 1, x => Sqrt(0.5 - x)));
        Assert.StartsWith("The damping is NaN", failure.Message);
        Assert.InRange(failure.X, 0.5, 1);
    }

    [Theory]
    [InlineData(1e-10)]
    [InlineData(1e-6)]
    [InlineData(1e-2)]
    public void Noise_is_refused_with_its_level_and_accepted_at_the_level_named(double size)
    {
        var random = new Random(1);
        double Noisy(double x) => Bremer(x) + (x < 0.3 ? 0 : 1) + (size * ((2 * random.NextDouble()) - 1));
        AssertAcceptedAsAdvised(Noisy, x => Bremer(x) + (x < 0.3 ? 0 : 1), size);
    }

    [Fact]
    public void Single_precision_is_noise_too() => AssertAcceptedAsAdvised(x => (float)Bremer(x), Bremer, 6e-8);

    [Fact]
    public void Noise_of_a_few_hundred_roundings_needs_no_option()
    {
        var random = new Random(1);
        Assert.InRange(
            LargestError(
                SampledCoefficient.FromFunction(x => Bremer(x) + (1e-13 * (random.NextDouble() - 0.5)), -1, 1).At,
                Bremer,
                -1,
                1),
            0,
            3e-13);
    }

    [Fact]
    public void Pure_noise_is_refused()
    {
        var random = new Random(1);
        Refusal.Of(WkbFailure.NotSmooth, () => SampledCoefficient.FromFunction(_ => random.NextDouble(), 0, 1));
    }

    [Fact]
    public void A_bad_argument_is_named()
    {
        Assert.Throws<ArgumentNullException>("a", () => SampledCoefficient.FromFunction(null!, 0, 1));
        Assert.Throws<ArgumentNullException>("potential", () => SampledPotential.FromFunction(null!, 0, 1));
        Assert.Throws<ArgumentOutOfRangeException>("from", () => SampledCoefficient.FromFunction(Exp, double.NaN, 1));
        Assert.Throws<ArgumentOutOfRangeException>(
            "to", () => SampledCoefficient.FromFunction(Exp, 0, double.PositiveInfinity));
        Assert.Throws<ArgumentException>("to", () => SampledCoefficient.FromFunction(Exp, 1, 1));
        Assert.Throws<ArgumentOutOfRangeException>(
            "noise", () => SampledCoefficient.FromFunction(Exp, 0, 1, noise: -1));
        Assert.Contains(
            "index 1",
            Assert.Throws<ArgumentOutOfRangeException>(
                "breaks", () => SampledCoefficient.FromFunction(Exp, 0, 1, breaks: [0.5, 2])).Message);
    }

    private static void AssertAcceptedAsAdvised(Func<double, double> noisy, Func<double, double> clean, double size)
    {
        string message = Assert.Throws<WkbException>(() => SampledCoefficient.FromFunction(noisy, -1, 1)).Message;
        double After(string words) => double.Parse(
            Regex.Match(message, $"{words} ([0-9.]+e-[0-9]+)").Groups[1].Value, CultureInfo.InvariantCulture);
        Assert.InRange(After("noise is about"), size / 4, size * 4);
        Assert.InRange(
            LargestError(SampledCoefficient.FromFunction(noisy, -1, 1, noise: After("Pass noise:")).At, clean, -1, 1),
            0,
            5 * size);
    }
}
