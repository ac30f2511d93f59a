using Wkb.Sampled;
using static Wkb.Tests.Sampled.Samples;

namespace Wkb.Tests.Sampled;

public class OvershootTests
{
    [Theory]
    [InlineData(WkbInterpolation.Spline)]
    [InlineData(WkbInterpolation.Monotone)]
    public void A_well_with_steep_sides_has_the_level_of_a_square_well(WkbInterpolation interpolation)
    {
        SampledPotential v =
            SampledPotential.FromTable([-20, -5.001, -5, 5, 5.001, 20], [.3, .3, 0, 0, .3, .3], interpolation);
        double wave = MathNet.Numerics.RootFinding.Brent.FindRoot(
            k => (k * Math.Tan(5.0005 * k)) - Math.Sqrt((0.3 / (0.7541 * 0.7541)) - (k * k)), 0.1, 0.3, 1e-14);
        Assert.Equal(Math.Pow(0.7541 * wave, 2), v.BoundState(0.7541, -20, 20, 0).Energy, 1e-8);
    }

    [Fact]
    public void A_steep_step_does_not_ring_in_the_smooth_table_around_it()
    {
        static double F(double x) => Math.Sin(x / 5) + (x > 10 ? 1 : 0);
        double[] xs = [.. Grid(0, 10, 21), .. Grid(10.0001, 20, 21)];
        SampledCoefficient a = SampledCoefficient.FromTable(xs, xs.Of(F));
        Assert.InRange(LargestError(a.At, F, 0, 9), 0, 2e-3);
        Assert.InRange(LargestError(a.At, F, 11, 20), 0, 2e-3);
        Assert.InRange(LargestError(a.At, F, 0, 2), 0, 1e-5);
    }

    [Theory]
    [InlineData(WkbInterpolation.Spline, 1)]
    [InlineData(WkbInterpolation.Monotone, 0)]
    public void No_piece_leaves_its_values_by_more_than_is_promised(WkbInterpolation interpolation, double ranges)
    {
        for (int seed = 0; seed < 300; seed++)
        {
            (double[] xs, double[] values) = Ragged(seed);
            SampledCoefficient a = SampledCoefficient.FromTable(xs, values, interpolation: interpolation);
            double slack = (ranges * (values.Max() - values.Min())) + 1e-13;
            for (int i = 1; i < xs.Length; i++)
            {
                double[] found = Grid(xs[i - 1], xs[i], 20).Of(a.At);
                Assert.Equal(values[i], found[^1], 1e-12);
                Assert.InRange(found.Min(), Math.Min(values[i - 1], values[i]) - slack, 1);
                Assert.InRange(found.Max(), 0, Math.Max(values[i - 1], values[i]) + slack);
            }
        }
    }

    [Fact]
    public void Monotone_pieces_err_as_the_cube_of_the_spacing()
    {
        static double Error(double[] xs) =>
            LargestError(
                SampledCoefficient.FromTable(xs, xs.Of(Math.Exp), interpolation: WkbInterpolation.Monotone).At,
                Math.Exp,
                0,
                1);
        Assert.InRange(Error(Grid(1, 0, 41)) / Error(Grid(1, 0, 81)), 7, 9);
    }

    [Fact]
    public void A_mass_stays_positive_and_a_weight_is_never_negative()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            (double[] xs, double[] values) = Ragged(seed);
            var table = new TableInterpolation(xs, WkbInterpolation.Spline);
            Assert.InRange(Least(table.Column(values, SignRule.MayTouchZero).Real), 0, 2);
            Assert.InRange(Least(table.Column(values.Of(v => v + 1e-3), SignRule.StaysClearOfZero).Real), 4.99e-4, 2);
        }
    }

    [Theory]
    [InlineData(200)]
    [InlineData(201)]
    public void A_weight_keeps_the_accuracy_of_the_spline_at_a_double_zero(int count)
    {
        static double F(double x) => Math.Pow(Math.Sin(x), 2) * Math.Exp(x);
        double[] xs = Grid(-1, 1, count);
        PiecewisePolynomial weight =
            new TableInterpolation(xs, WkbInterpolation.Spline).Column(xs.Of(F), SignRule.MayTouchZero).Real;
        Assert.InRange(Least(weight), 0, 1e-6);
        Assert.InRange(LargestError(x => weight[weight.Locate(x)].At(x), F, -0.5, 0.5), 0, 2e-9);
    }

    [Fact]
    public void A_fitted_weight_is_not_negative_by_rounding()
    {
        Func<double, double>[] weights =
            [x => Math.Pow(x - 0.3, 2), x => Math.Pow(Math.Sin(3 * x), 4), x => Math.Max(x - 0.1, 0), x => 1 - (x * x)];
        Assert.All(weights, w => Assert.InRange(
            Least(new FitRequest(-1, 1, [], 0, null).Fit(new UserFunction(w, "w", KeepsSign: true))[0]!.Real), 0,
            1e-3));
    }

    private static double Least(PiecewisePolynomial pieces) =>
        Enumerable.Range(0, pieces.Count)
            .Min(i => Grid(pieces.Bounds[i], pieces.Bounds[i + 1], 101).Min(x => pieces[i].At(x)));

    /// <summary>A table with spacings over four decades, and values from 0 to 1 of which many are 0.</summary>
    private static (double[] Xs, double[] Values) Ragged(int seed)
    {
        var random = new Random(seed);
        double x = 0, direction = seed % 2 == 0 ? 1 : -1;
        double[] xs =
        [
            .. Enumerable.Range(0, random.Next(2, 15))
            .Select(_ => x += direction * Math.Pow(10, -4 * random.NextDouble())),
        ];
        return (xs, xs.Of(_ => Math.Max((1.5 * random.NextDouble()) - 0.5, 0)));
    }
}
