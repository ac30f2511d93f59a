using System.Globalization;
using System.Text.RegularExpressions;
using static System.Math;
using static Wkb.Tests.Sampled.Samples;

namespace Wkb.Tests.Sampled;

public class RemovablePointTests
{
    /// <summary>Each function as people write it, and in a form that does not cancel.</summary>
    private static readonly Dictionary<string,
    (Func<double, double> Written, Func<double, double> Exact)> s_functions = new()
    {
        ["Bernoulli"] = (x => x / (Exp(x) - 1), Bernoulli),
        ["Planck"] = (x => x * x * x / (Exp(x) - 1), x => x * x * Bernoulli(x)),
        ["sinc"] = (x => Sin(x) / x, Sinc),
        ["sinc squared"] = (x => Sin(x) * Sin(x) / (x * x), x => Sinc(x) * Sinc(x)),
        ["versine"] = (x => (1 - Cos(x)) / (x * x), x => 0.5 * Sinc(x / 2) * Sinc(x / 2)),
        ["second remainder"] = (x => (Exp(x) - 1 - x) / (x * x), x => Remainder(2, x)),
        ["Langevin"] = (x => (1 / Tanh(x)) - (1 / x), x => x * (Even(2, x) - Even(3, x)) / Even(1, x)),
        ["difference of poles"] = (
            x => (1 / (x * x)) - (1 / (Sinh(x) * Sinh(x))),
            x => Even(3, x) * (Even(1, x) + 1) / (Even(1, x) * Even(1, x))),
    };

    public static TheoryData<string> Names => [.. s_functions.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_removable_point_is_fitted_wherever_it_lies(string name)
    {
        (Func<double, double> written, Func<double, double> exact) = s_functions[name];
        foreach (
            (double from, double to) in new[] { (-3, 4), (-2, 2), (-1, 3), (0, 5), (-4, 0), (1e-9, 3), (-0.003, 4.0) })
        {
            AssertFits(written, exact, 0, from, to);
        }
    }

    [Fact]
    public void Random_removable_points_are_fitted()
    {
        int count =
            int.Parse(Environment.GetEnvironmentVariable("WKB_SAMPLED_CASES") ?? "100", CultureInfo.InvariantCulture);
        Assert.All(Enumerable.Range(0, count), seed =>
        {
            var random = new Random(seed);
            (Func<double, double> written, Func<double, double> exact) =
                s_functions.Values.ElementAt(seed % s_functions.Count);
            double width = Pow(10, (6 * random.NextDouble()) - 3), centre = width * random.Next(-2, 3);
            double from = centre - (width * random.Next(0, 9));
            double to = centre + (width * (0.5 + (8 * random.NextDouble())));
            AssertFits(x => written((x - centre) / width), x => exact((x - centre) / width), centre, from, to);
        });
    }

    [Fact]
    public void The_noise_of_the_point_does_not_reach_the_solution()
    {
        double Solve(Func<double, double> a) =>
            SampledCoefficient.FromFunction(a, -3, 4).Solve(0.05, -3, 4, 1, 0).Value(4).Real;
        Assert.Equal(Solve(Bernoulli), Solve(x => x / (Exp(x) - 1)), 1e-12);
    }

    [Fact]
    public void A_known_break_may_lie_on_the_point()
    {
        SampledCoefficient a = SampledCoefficient.FromFunction(x => x / (Exp(x) - 1), -3, 4, breaks: [0]);
        Assert.Equal(1, a.At(0), 1e-12);
    }

    [Fact]
    public void Many_points_are_patched() =>
        AssertFits(x => Sin(5 * x) / Sin(x), x => 1 + (2 * Cos(2 * x)) + (2 * Cos(4 * x)), PI, 0, 10 * PI);

    [Fact]
    public void A_jump_or_a_kink_may_be_undefined_at_its_point()
    {
        AssertFits(x => x / Abs(x), x => x < 0 ? -1 : 1, 0, -1, 2);
        AssertFits(x => (x - 1) * Log(Abs(x - 1)), x => x == 1 ? 0 : (x - 1) * Log(Abs(x - 1)), 1, 0, 3);
        AssertFits(x => Abs(x) / (Exp(Abs(x)) - 1), x => Bernoulli(Abs(x)), 0, -3, 4);
    }

    [Theory]
    [InlineData(1, 0.01)]
    [InlineData(-0.5, 0.02)]
    public void A_layer_beside_the_point_is_kept(double place, double width)
    {
        double Layer(double x) => Abs(x - place) < width / 2 ? 1 : 0;
        SampledCoefficient a = SampledCoefficient.FromFunction(x => (x / (Exp(x) - 1)) + Layer(x), -3, 4);
        Assert.Equal(1, a.At(0), 1e-13);
        Assert.Equal(Bernoulli(place) + 1, a.At(place), 1e-13);
    }

    [Fact]
    public void A_pole_or_a_gap_under_the_noise_is_not_patched()
    {
        Func<double, double>[] functions =
        [
            x => (x / (Exp(x) - 1)) + (1e-15 / x / x),
            x => Sin(x) * Sin(x) / (x * x * x),
            x => Abs(x - 0.5) < 1e-2 ? double.NaN : 1,
            x => Abs(x) < 1e-6 ? double.PositiveInfinity : 1,
        ];
        Assert.All(functions, f => Assert.Throws<WkbException>(() => SampledCoefficient.FromFunction(f, -3, 4)));
    }

    [Fact]
    public void A_crowd_of_true_steps_is_not_taken_for_noise()
    {
        static double Stack(double x) => x is > 0 and < 3e-10 && Floor(x * 1e12) % 2 == 0 ? 2 : 1;
        SampledCoefficient a = SampledCoefficient.FromFunction(Stack, -1, 1, breaks: [0.5e-12, 1.0005e-10, 2.0005e-10]);
        Assert.Equal((2, 1), (a.At(0.6e-12), a.At(1.5e-12)));
    }

    [Fact]
    public void The_noise_that_is_advised_is_accepted()
    {
        var random = new Random(2);
        Func<double, double>[] functions =
        [
            x => 2 + Sin(x) + (1e-10 * Exp(8 * x) * random.NextDouble()),
            x => (Exp(x) - 1 - x - (x * x / 2) - (x * x * x / 6)) / (x * x * x * x),
        ];
        Assert.All(functions, f =>
        {
            string message = Assert.Throws<WkbException>(() => SampledCoefficient.FromFunction(f, 0, 1)).Message;
            double noise =
                double.Parse(Regex.Match(message, @"Pass noise: (\S+)").Groups[1].Value, CultureInfo.InvariantCulture);
            Assert.Equal(1, SampledCoefficient.FromFunction(f, 0, 1, noise: noise).At(0.5) / f(0.5), 5 * noise);
        });
    }

    /// <summary>Checks the whole range, and distances from the point down to none.</summary>
    private static void AssertFits(
        Func<double, double> written, Func<double, double> exact, double point, double from, double to)
    {
        SampledCoefficient a = SampledCoefficient.FromFunction(
            x => x >= from && x <= to ? written(x) : throw new InvalidOperationException($"Called at {x}."), from, to);
        double size = Grid(from, to, 50).Max(x => Abs(exact(x)));
        double[] near = [.. Enumerable.Range(-40, 81).Select(n => point + (Sign(n) * (to - from) * Pow(2, -Abs(n))))];
        Assert.InRange(near.Where(x => x >= from && x <= to).Max(x => Abs(a.At(x) - exact(x))) / size, 0, 1e-10);
        Assert.InRange(Grid(from, to, 1001).Average(x => Abs(a.At(x) - exact(x))) / size, 0, 1e-12);
    }

    private static double Sinc(double x) => x == 0 ? 1 : Sin(x) / x;

    private static double Bernoulli(double x) => Exp(-x / 2) / Even(1, x / 2);

    /// <summary>Σ xᵏ/(n + k)!.</summary>
    private static double Remainder(int n, double x) => Even(n, x) + (x * Even(n + 1, x));

    /// <summary>Σ x²ᵏ/(n + 2k)!, whose terms are all positive.</summary>
    private static double Even(int n, double x)
    {
        double term = 1 / MathNet.Numerics.SpecialFunctions.Factorial(n), sum = 0;
        for (int k = n; k < 80; k += 2)
        {
            sum += term;
            term *= x * x / ((k + 1) * (k + 2));
        }

        return sum;
    }
}
