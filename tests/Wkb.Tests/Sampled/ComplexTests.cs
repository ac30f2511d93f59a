using System.Numerics;
using static System.Math;
using static Wkb.Tests.Sampled.Samples;

namespace Wkb.Tests.Sampled;

public class ComplexTests
{
    [Fact]
    public void A_rough_absorbing_interface_has_the_reference_reflection()
    {
        IWkbPotential v = SampledPotential.FromComplexFunction(
            x => new Complex(1.7e-3, -1.2e-4) * (1 - MathNet.Numerics.SpecialFunctions.Erf(x / (100 * Sqrt(2)))) / 2,
            -1200, 1200);
        Assert.Equal(0.78652532557591755, v.Scatter(1, -1200, 1200, 2.3e-4).Reflection, 1e-13);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(30)]
    [InlineData(1e4)]
    public void A_coefficient_and_a_damping_may_be_complex(double frequency)
    {
        // y = exp(S) solves the equation for a = −(S'' + S'² + 2γS').
        Complex k = new(0.3, frequency);
        Complex Slope(double x) => k * (2 + Sin(x));
        static Complex Gamma(double x) => new(0.2 * x, -Cos(x));
        Complex A(double x) => -((k * Cos(x)) + (Slope(x) * (Slope(x) + (2 * Gamma(x)))));
        Complex expected = Complex.Exp(k * (5 - Cos(2)));
        WkbSolution y = SampledCoefficient.FromComplexFunction(A, 0, 2, Gamma).Solve(1, 0, 2, 1, Slope(0));
        Assert.InRange(((y.Value(2) / expected) - 1).Magnitude, 0, 1e-12 + (1e-14 * frequency));

        double[] xs = Grid(0, 2, 2001);
        y = SampledCoefficient.FromComplexTable(xs, [.. xs.Select(A)], [.. xs.Select(Gamma)])
            .Solve(1, 0, 2, 1, Slope(0));
        Assert.InRange(((y.Value(2) / expected) - 1).Magnitude, 0, 1e-11 + (1e-13 * frequency));
    }

    [Fact]
    public void Each_part_may_have_jumps_of_its_own()
    {
        static Complex F(double x) => new(x < 0.3 ? 4 : 9, x < 0.6 ? 0 : x);
        IWkbCoefficient a = SampledCoefficient.FromComplexFunction(F, 0, 1);
        Assert.InRange(Grid(0, 1, 101).Max(x => (a.At(x) - F(x)).Magnitude), 0, 1e-14);
    }

    [Fact]
    public void A_part_that_is_only_rounding_is_no_noise()
    {
        IWkbPotential v = SampledPotential.FromComplexFunction(
            x => (1 + (x * x)) * Complex.Exp(new(0, x)) * Complex.Exp(new(0, -x)), -8, 8);
        Assert.InRange(Grid(-8, 8, 101).Max(x => (v.At(x) - 1 - (x * x)).Magnitude), 0, 1e-13);
    }

    [Fact]
    public void Real_values_in_a_complex_table_have_levels() =>
        Assert.Equal(
            2 + (PI * PI), SampledPotential.FromComplexTable([0, 1], [2, 2]).BoundState(1, 0, 1, 0).Energy, 1e-12);

    [Fact]
    public void A_fault_in_the_imaginary_part_is_named()
    {
        ArgumentException entry = Assert.Throws<ArgumentException>(
            "weight", () => SampledPotential.FromComplexTable([0, 1], [1, 1], weight: [1, new(1, double.NaN)]));
        Assert.Contains("index 1", entry.Message);
        WkbException pole =
            Refusal.Of(WkbFailure.NotFinite, () =>
                SampledCoefficient.FromComplexFunction(x => new(1, 1 / (x - 0.3)), 0, 1));
        Assert.Equal(0.3, pole.X, 1e-10);
        Assert.Throws<ArgumentOutOfRangeException>(
            "to", () => SampledPotential.FromComplexTable([0, 1], [0, new(0, -1)]).Scatter(1, 0, 2, 1));
    }
}
