using System.Numerics;
using static System.Math;
using static Wkb.Tests.Sampled.Samples;

namespace Wkb.Tests.Sampled;

public class MassAndWeightTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(500)]
    public void Eulers_equation_has_its_levels_as_functions_and_as_columns(int index)
    {
        // −(x²ψ')' + 3w·ψ = E·w·ψ with w = 2 on [1, e] has ψ = sin(nπ ln x)/√x.
        double n = index + 1, expected = 3 + (((n * n * PI * PI) + 0.25) / 2);
        WkbBoundState state = SampledPotential.FromFunction(_ => 6, 1, E, mass: x => 1 / (x * x), weight: _ => 2)
            .BoundState(1, 1, E, index);
        Assert.Equal(1, state.Energy / expected, 1e-13);
        Assert.Equal(Sin(n * PI * Log(2)) / Sqrt(2), state.Value(2), 1e-10);

        double[] xs = Grid(1, E, 1001);
        var table = SampledPotential.FromTable(xs, xs.Of(_ => 6), mass: xs.Of(x => 1 / (x * x)), weight: xs.Of(_ => 2));
        Assert.Equal(1, table.BoundState(1, 1, E, index).Energy / expected, 1e-11);
    }

    [Fact]
    public void A_weight_that_varies_gives_the_tones_of_a_tapered_string()
    {
        // −ψ'' = E·ψ/x⁴ on [1, 2] has ψ = x·sin(√E·(1 − 1/x)).
        var taper = SampledPotential.FromFunction(_ => 0, 1, 2, weight: x => Pow(x, -4));
        Assert.Equal(36 * PI * PI, taper.BoundState(1, 1, 2, 2).Energy, 1e-10);
    }

    [Fact]
    public void A_barrier_with_its_own_mass_transmits_as_BenDaniel_and_Duke_say()
    {
        double kappa = Sqrt(1.4), ratio = kappa / 1.4;
        double expected = 1 / (1 + Pow((ratio + (1 / ratio)) * Sinh(kappa) / 2, 2));
        IWkbPotential[] barriers =
        [
            SampledPotential.FromTable([-1, 0, 0, 1, 1, 2], [0, 0, 2, 2, 0, 0], mass: [1, 1, 1.4, 1.4, 1, 1]),
            SampledPotential.FromFunction(x => x is > 0 and < 1 ? 2 : 0, -1, 2, mass: x => x is > 0 and < 1 ? 1.4 : 1),
        ];
        Assert.All(barriers, barrier =>
        {
            double[] swept = new double[500];
            new WkbDevice(barrier, 1, -1, 2).Transmission(Grid(1, 3, swept.Length), swept);
            Assert.Equal(expected, barrier.Scatter(1, -1, 2, 1).Transmission, 1e-13);
            Assert.Equal(expected, swept[0], 1e-11);
        });
    }

    [Fact]
    public void A_complex_mass_gives_Fresnels_reflection_of_p_light()
    {
        // H obeys −(H'/n²)' + (sin²θ/n²)·H = H, with lengths in λ/2π.
        Complex metal = new(-8, 1.5);
        double sine = Sin(1), cosine = Cos(1);
        Complex Permittivity(double x) => x < 0 ? metal : 1;
        Complex inside = Complex.Sqrt(metal - (sine * sine)) / metal;
        IWkbPotential v =
            SampledPotential.FromComplexFunction(x => sine * sine / Permittivity(x), -1, 1, mass: Permittivity);
        Assert.Equal(
            Pow(((cosine - inside) / (cosine + inside)).Magnitude, 2), v.Scatter(1, -1, 1, 1).Reflection, 1e-13);
    }

    [Fact]
    public void A_negative_weight_is_refused_with_its_place()
    {
        var v = SampledPotential.FromFunction(_ => 0, 0, 1, weight: x => 0.7 - x);
        Assert.InRange(Refusal.Of(WkbFailure.WrongSign, () => v.BoundState(1, 0, 1, 0)).X, 0.69, 1);
    }
}
