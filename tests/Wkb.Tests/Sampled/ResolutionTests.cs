using static System.Math;

namespace Wkb.Tests.Sampled;

public class ResolutionTests
{
    [Fact]
    public void A_double_barrier_in_a_wide_range_is_seen()
    {
        SampledPotential fitted = SampledPotential.FromFunction(x => Abs(x) is > 2.5 and < 5 ? 0.3 : 0, -100, 100);
        SampledPotential layers = SampledPotential.FromTable(
            [-100, -5, -2.5, 2.5, 5, 100], [0, 0.3, 0, 0.3, 0, 0], WkbInterpolation.Steps);
        double expected = layers.Scatter(0.7541, -100, 100, 0.15).Transmission;
        Assert.InRange(expected, 0.001, 0.5);
        Assert.Equal(expected, fitted.Scatter(0.7541, -100, 100, 0.15).Transmission, 1e-13);
    }

    [Theory]
    [InlineData(null, 0.1)]
    [InlineData(0.002, 0.002)]
    public void Every_layer_and_bump_as_wide_as_the_resolution_is_found(double? resolution, double width)
    {
        var random = new Random(4);
        for (int i = 0; i < (resolution is null ? 200 : 10); i++)
        {
            double place = (199 * random.NextDouble()) - 99.5, height = Pow(10, -9 * random.NextDouble());
            double Layer(double x) => Abs(x - place) < width / 2 ? height : 0;
            double Bump(double x) => height * Exp(-Pow(2 * (x - place) / width, 2));
            Func<double, double> feature = i % 2 == 0 ? Layer : Bump;
            double F(double x) => (i % 3 * (2 + Sin(x / 40))) + feature(x);
            SampledCoefficient a = SampledCoefficient.FromFunction(F, -100, 100, resolution: resolution);
            Assert.InRange(Samples.LargestError(a.At, F, place - width, place + width), 0, 1e-10 * height + 1e-12);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    [InlineData(1e-9)]
    [InlineData(double.NaN)]
    public void A_resolution_that_would_never_end_is_refused(double resolution) =>
        Assert.Throws<ArgumentOutOfRangeException>(
            nameof(resolution), () => SampledPotential.FromFunction(Exp, 0, 1, resolution: resolution));

    [Fact]
    public void A_point_a_few_doubles_outside_the_range_is_its_end()
    {
        double beyond = BitIncrement(BitIncrement(0.7)), before = BitDecrement(0.1);
        SampledPotential v = SampledPotential.FromFunction(Exp, 0.1, 0.7, breaks: [beyond]);
        Assert.Equal((v.At(0.1), v.At(0.7)), (v.At(before), v.At(beyond)));
        Assert.Equal(v.Scatter(0.1, 0.1, 0.7, 3).Transmission, v.Scatter(0.1, before, beyond, 3).Transmission);
        Assert.Equal(v.BoundState(0.1, 0.1, 0.7, 1).Energy, v.BoundState(0.1, before, beyond, 1).Energy);
        IWkbCoefficient a = v.AtEnergy(3);
        Assert.Equal(a.Solve(0.1, 0.1, 0.7, 1, 0).Value(0.7), a.Solve(0.1, before, beyond, 1, 0).Value(0.7));
    }

    [Fact]
    public void The_released_signatures_are_still_there()
    {
        Func<Func<double, double>, double, double, Func<double, double>?, ReadOnlySpan<double>, double,
        SampledCoefficient> a =
            SampledCoefficient.FromFunction;
        Func<Func<double, double>, double, double, ReadOnlySpan<double>, double,
        SampledPotential> v = SampledPotential.FromFunction;
        Func<ReadOnlySpan<double>, ReadOnlySpan<double>, WkbInterpolation,
        SampledPotential> table = SampledPotential.FromTable;
        Assert.Equal(E, a(Exp, 0, 2, null, [], 0).At(1), 1e-14);
        Assert.Equal(E, v(Exp, 0, 2, [], 0).At(1), 1e-14);
        Assert.Equal(2, table([0, 2], [1, 3], default).At(1));
        Assert.IsType<SampledCoefficient>(v(Exp, 0, 2, [], 0).AtEnergy(1));
    }
}
