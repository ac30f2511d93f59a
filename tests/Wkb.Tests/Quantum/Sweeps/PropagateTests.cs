using System.Numerics;
using static Wkb.WkbFormula;

namespace Wkb.Tests.Quantum;

public class PropagateTests
{
    private static readonly IWkbPotential s_free = Potential("0");

    private static double[] Squares(int count, double low, double high) =>
        [.. Enumerable.Range(0, count).Select(i => Math.Pow(double.Lerp(low, high, (i + 0.5) / count), 2))];

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(300)]
    public void Each_energy_keeps_its_own_start_in_either_direction(int count)
    {
        double[] energies = Squares(count, 1, 20);
        Complex[] values = [.. energies.Select((_, i) => new Complex(i, 1))];
        Complex[] slopes = [.. energies.Select(e => (Complex)e)];
        double estimate = new WkbDevice(Potential("x < 0 ? 0 : 0*x"), 1, 2, -1).Propagate(energies, values, slopes);

        Assert.InRange(estimate, 1e-16, 1e-11);
        for (int i = 0; i < count; i++)
        {
            double k = Math.Sqrt(energies[i]);
            Complex exact = (new Complex(i, 1) * Math.Cos(3 * k)) - (k * Math.Sin(3 * k));
            Assert.InRange((values[i] - exact).Magnitude, 0, 1e-13 * (i + k));
        }
    }

    [Theory]
    [InlineData("0", 0, 1)]
    [InlineData("0", 1, 0)]
    [InlineData("2/x^2", 0, 1)]
    public void The_regular_start_is_that_of_a_solve(string potential, double from, double to)
    {
        double[] energies = Squares(50, 1, 30);
        (var values, var slopes) = (new Complex[50], new Complex[50]);
        new WkbDevice(Potential(potential), 1, from, to).Propagate(energies, WkbStart.Regular, values, slopes);

        for (int i = 0; i < 50; i++)
        {
            double k = Math.Sqrt(energies[i]);
            double exact = potential == "0" ? Math.Sin(k) / k : 3 * ((Math.Sin(k) / k) - Math.Cos(k)) / (k * k);
            Assert.Equal(exact, values[i].Real, 1e-12);
        }
    }

    [Fact]
    public void A_solution_that_overflows_has_infinite_parts_and_a_start_of_zero_stays_zero()
    {
        double[] energies = [-1e6, -4e6, -100, -200, -300];
        Complex[] values = [1, -1, 1e-300, 0, 1], slopes = new Complex[5];
        double estimate = new WkbDevice(Potential("x < 1 ? 0 : 1"), 1, 0, 2).Propagate(energies, values, slopes);

        Assert.Equal(
            [double.PositiveInfinity, double.NegativeInfinity, 0, 0], [values[0], values[1], values[3], slopes[3]]);
        double rate = Math.Sqrt(101);
        double growth = (Math.Cosh(10) * Math.Cosh(rate)) + (10 / rate * Math.Sinh(10) * Math.Sinh(rate));
        Assert.Equal(1, values[2].Real / 1e-300 / growth, 1e-12);
        Assert.InRange(estimate, 0, 1e-10);
    }

    [Fact]
    public void The_results_have_the_same_bits_on_any_number_of_threads()
    {
        Complex[] On(int threads)
        {
            (var values, var slopes) = (new Complex[3000], new Complex[3000]);
            new WkbDevice(Potential("2/x^2"), 1, -500, -0.01, new() { MaxDegreeOfParallelism = threads })
                .Propagate(Squares(3000, 0.2, 20), WkbStart.Wave, values, slopes);
            return [.. values, .. slopes];
        }

        Assert.Equal(On(1), On(4));
    }

    /// <summary>The pieces of a spline each have a vacuum of their own, and that is in the estimate.</summary>
    [Fact]
    public void A_vacuum_on_a_table_is_within_its_estimate_of_that_on_the_curve()
    {
        double[] xs = [.. Enumerable.Range(0, 801).Select(i => -200 + (0.24 * i))], energies = Squares(40, 1, 3);
        var table = SampledPotential.FromTable(xs, Array.ConvertAll(xs, x => 2 / (x * x)));
        (var values, var slopes) = (new Complex[40], new Complex[40]);
        double estimate = new WkbDevice(table, 1, -200, -100).Propagate(energies, WkbStart.Wave, values, slopes);

        Assert.InRange(estimate, 0, 1e-6);
        for (int i = 0; i < 40; i++)
        {
            double exact = Math.Sqrt((1 + (1e-4 / energies[i])) / (2 * Math.Sqrt(energies[i])));
            Assert.InRange(Math.Abs((values[i].Magnitude / exact) - 1), 0, estimate + 1e-12);
        }
    }

    [Fact]
    public void A_tolerance_is_met_or_refused()
    {
        double[] energies = Squares(100, 1e6, 2e6);
        Complex[] values = [.. energies.Select(_ => Complex.One)], slopes = new Complex[100];
        var device = new WkbDevice(s_free, 1, 0, 1, new() { Tolerance = 1e-11 });

        Assert.InRange(device.Propagate(energies, values, slopes), 0, 1e-11);
        Assert.Equal(DoubleDouble.Cos(DoubleDouble.Sqrt(energies[7])).High, values[7].Real, 1e-11);
    }

    [Fact]
    public void An_energy_without_a_vacuum_is_refused_with_the_reason()
    {
        var device = new WkbDevice(Potential("2/x^2"), 1, -500, -0.01);
        double[] energies = [.. Squares(100, 1, 2), 1e-5];
        WkbException refusal = Assert.Throws<WkbException>(
            () => device.Propagate(energies, WkbStart.Wave, new Complex[101], new Complex[101]));

        Assert.Equal((WkbFailure.NoSolution, -500), (refusal.Kind, refusal.X));
    }

    [Fact]
    public void A_bad_argument_is_named_before_anything_is_written()
    {
        var device = new WkbDevice(s_free, 1, 0, 1);
        Complex[] two = [1, 2], other = [3, 4];
        static string? NameOf(Action call) => Assert.ThrowsAny<ArgumentException>(call).ParamName;

        Assert.Equal("energies", NameOf(() => device.Propagate([1, double.NaN], two, other)));
        Assert.Equal("values", NameOf(() => device.Propagate([1, 2, 3], two, new Complex[3])));
        Assert.Equal("derivatives", NameOf(() => device.Propagate([1, 2], two, two)));
        Assert.Equal("derivatives", NameOf(() => device.Propagate([1, 2], two, new Complex[] { 0, double.NaN })));
        Assert.Equal("start", NameOf(() => device.Propagate([1, 2], 0, two, other)));
        Assert.Equal(
            "to", NameOf(() => new WkbDevice(s_free, 1, 0, double.PositiveInfinity).Propagate([1, 2], two, other)));
        Assert.Equal([1, 2, 3, 4], [.. two, .. other]);
    }
}
