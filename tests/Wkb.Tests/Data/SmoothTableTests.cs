using System.Globalization;
using static Wkb.Tests.Data.Given;

namespace Wkb.Tests.Data;

public class SmoothTableTests
{
    [Theory]
    [InlineData(400, "F6", 2e-6)]
    [InlineData(20_000, "F6", 2e-7)]
    [InlineData(20_000, "F2", 5e-3)]
    [InlineData(20_000, "E8", 2e-5)]
    [InlineData(20_000, "R", 3e-11)]
    [InlineData(300_000, "F5", 3e-6)]
    public void A_rounded_curve_takes_few_pieces_and_comes_nearer_than_its_rows(int rows, string format, double limit)
    {
        double[] xs = Grid(-2, 12, rows), values = Column(xs, x => Printed(Morse(x), format));
        WkbFunction fit = WkbFunction.FromSmoothTable(xs, values);
        Assert.InRange(fit.Pieces!.Count, 1, 30);
        Assert.All(Grid(-2, 12, 1237), x => Assert.Equal(Morse(x), fit.At(x), limit));
        Assert.Equal(1, fit.Deviation / xs.Zip(values).Max(row => Math.Abs(fit.At(row.First) - row.Second)), 0.7);
    }

    [Fact]
    public void The_noise_follows_data_through_many_decades()
    {
        double[] xs = Grid(40, 0, 3000);
        WkbFunction fit = WkbFunction.FromSmoothTable(xs, Column(xs, x => Printed(Math.Exp(-2 * x), "E7")));
        Assert.InRange(fit.Pieces!.Count, 1, 100);
        Assert.All(Grid(0, 40, 1237), x => Assert.Equal(1, fit.At(x) * Math.Exp(2 * x), 2e-7));
    }

    [Fact]
    public void Rows_at_any_spacing_leave_no_wiggle_in_a_gap()
    {
        double[] xs = [.. Grid(0, 1, 3000), .. Grid(1.3, 2, 5), .. Grid(2.001, 3, 3000)];
        WkbFunction fit = WkbFunction.FromSmoothTable(xs, Column(xs, x => Math.Round(Math.Sin(3 * x), 6)));
        Assert.All(Grid(0, 3, 1237), x => Assert.Equal(Math.Sin(3 * x), fit.At(x), x is > 1 and < 2 ? 2e-2 : 3e-6));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(5e-7)]
    public void A_kink_an_outlier_and_a_break_are_kept(double? noise)
    {
        double[] xs = [.. Grid(0, 2, 2001), .. Grid(2, 3, 1001)];
        double[] values = [.. xs.Select((x, row) => Math.Round(Math.Abs(Math.Cos(x)) + (row > 2000 ? 1 : 0), 6))];
        values[500] += 1e-4;
        WkbFunction fit = WkbFunction.FromSmoothTable(xs, values, noise);
        Assert.All(Enumerable.Range(0, xs.Length).Where(row => row != 2000), row =>
            Assert.Equal(values[row], fit.At(xs[row]), 3e-6));
        Assert.Equal(values[2000], fit.At(2 - 1e-12), 3e-6);
        Assert.InRange(fit.Pieces!.Count, 4, 80);
    }

    [Fact]
    public void Layers_in_a_table_are_not_taken_for_its_rounding()
    {
        double[] xs = Grid(0, 50, 5001), values = Column(xs, x => 3.5 + (0.1 * (Math.Floor(x) % 2)));
        Assert.InRange(WkbFunction.FromSmoothTable(xs, values).Deviation, 0, 1e-12);
    }

    [Fact]
    public void A_coarse_table_is_interpolated_and_not_smoothed()
    {
        double[] xs = Grid(-10, 10, 61);
        static double Bell(double x) => 1 / (Math.Cosh(x) * Math.Cosh(x));
        WkbFunction fit = WkbFunction.FromSmoothTable(xs, Column(xs, Bell));
        Assert.InRange(fit.Deviation, 0, 1e-14);
        Assert.All(Grid(-10, 10, 777), x => Assert.Equal(Bell(x), fit.At(x), 2e-3));
    }

    [Fact]
    public void Rows_that_are_rougher_than_the_given_noise_are_refused_with_the_place()
    {
        double[] xs = Grid(0, 10, 5001), values = Column(xs, x => Math.Round(Math.Sin(x), x < 6 ? 12 : 5));
        WkbException failure = Assert.Throws<WkbException>(() => WkbFunction.FromSmoothTable(xs, values, 1e-12));
        Assert.Equal(WkbFailure.NotSmooth, failure.Kind);
        Assert.Equal(6, failure.X, 0.05);
    }

    [Fact]
    public void Rows_that_are_all_noise_are_smoothed_only_when_that_is_asked_for()
    {
        var random = new Random(1);
        double[] xs = Grid(0, 1, 2000), values = Column(xs, _ => random.NextDouble() - 0.5);
        WkbException refusal = Assert.Throws<WkbException>(() => WkbFunction.FromSmoothTable(xs, values));
        Assert.Equal(WkbFailure.NotSmooth, refusal.Kind);
        Assert.Equal(0, WkbFunction.FromSmoothTable(xs, values, 0.5).At(0.5), 0.05);
    }

    [Fact]
    public void A_million_rows_take_a_few_times_their_own_memory()
    {
        double[] xs = Grid(-2, 12, 1_000_000), values = Column(xs, x => Math.Round(Morse(x), 6));
        long before = GC.GetAllocatedBytesForCurrentThread();
        WkbFunction fit = WkbFunction.FromSmoothTable(xs, values);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2 * 16 * xs.Length);
        Assert.Equal(189.75, Potential("U(x)", fit).BoundState(1, -2, 12, 5).Energy, 1e-7);
    }

    private static double Morse(double x) => 400 * Math.Pow(1 - Math.Exp(-x), 2);

    private static double Printed(double value, string format) =>
        double.Parse(value.ToString(format, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
