using System.Numerics;

namespace Wkb.Tests.Quantum;

public class ScatteringTests
{
    [Fact]
    public void Flux_is_conserved_and_transmission_is_the_same_from_both_sides()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 300; trial++)
        {
            Landscape potential = Landscape.Draw(random);
            double epsilon = Math.Pow(10, random.Between(-3, 0));
            double energy = Math.Max(potential.At(-3), potential.At(3)) + random.Between(0.001, 3);
            WkbScatteringState right = potential.Scatter(epsilon, -3, 3, energy);
            WkbScatteringState left = potential.Scatter(epsilon, 3, -3, energy);
            Assert.Equal(1, right.Transmission + right.Reflection, 2 * right.ErrorEstimate);
            Assert.Equal(1, left.Transmission + left.Reflection, 2 * left.ErrorEstimate);
            Assert.Equal(left.LogTransmission, right.LogTransmission, left.ErrorEstimate + right.ErrorEstimate);
            Assert.InRange(right.ErrorEstimate, 0, 1e-6);
        }
    }

    [Theory]
    [InlineData(null)]
    [InlineData(1e-5)]
    [InlineData(1e-11)]
    public void A_sech_barrier_has_its_closed_form_below_at_and_above_the_top(double? tolerance)
    {
        var random = new Random(2);
        for (int trial = 0; trial < 60; trial++)
        {
            double width = random.Between(0.5, 2), epsilon = random.Between(0.02, 0.5);
            double energy = trial % 6 == 0 ? 1 : random.Between(0.05, 2);
            double ratio = Math.Cosh(Math.PI * Math.Sqrt(Math.Pow(width / epsilon, 2) - 0.25))
                / Math.Sinh(Math.PI * Math.Sqrt(energy) * width / epsilon);
            WkbScatteringState state = new PoschlTeller(1, width)
                .Scatter(epsilon, -22 * width, 22 * width, energy, new() { Tolerance = tolerance });
            Assert.Equal(-Math.Log(1 + (ratio * ratio)), state.LogTransmission, state.ErrorEstimate);
            Assert.Equal(ratio / double.Hypot(1, ratio), Math.Sqrt(state.Reflection), state.ErrorEstimate);
            Assert.InRange(state.ErrorEstimate, 0, tolerance ?? 1e-10);
        }
    }

    [Theory]
    [InlineData(3.0, 1)]
    [InlineData(3.0, -1)]
    [InlineData(0.5, 1)]
    [InlineData(0.5, -1)]
    public void The_wave_at_a_step_is_an_incoming_a_reflected_and_a_transmitted_one(double energy, int side)
    {
        const double Epsilon = 0.01;
        WkbScatteringState state = (side > 0 ? new Layers(1, 0, 0) : new Layers(0, 0, 1))
            .Scatter(Epsilon, -2 * side, 2 * side, energy);
        Complex i = Complex.ImaginaryOne, k = Math.Sqrt(energy) / Epsilon, far = Complex.Sqrt(energy - 1) / Epsilon;
        Complex arriving = Complex.Exp(3 * i * k), r = (k - far) / (k + far);
        for (double x = -2; x <= 2; x += 0.125)
        {
            Complex incoming = arriving * Complex.Exp(-i * k * (x + 1));
            Complex returning = arriving * r * Complex.Exp(i * k * (x + 1));
            Complex value = x < -1 ? arriving * (1 + r) * Complex.Exp(-i * far * (x + 1)) : incoming + returning;
            Complex slope = x < -1 ? -i * far * value : i * k * (returning - incoming);
            double allowed = 2 * state.ErrorEstimate * (x < -1 ? value.Magnitude : 2);
            Assert.InRange((state.Value(side * x) - value).Magnitude, 0, allowed);
            Assert.InRange((state.Derivative(side * x) - (side * slope)).Magnitude, 0, allowed * k.Real);
        }
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1.0)]
    public void A_closed_far_lead_reflects_everything(double energy)
    {
        WkbScatteringState state = new Layers(1, -2, 0).Scatter(0.1, -2, 2, energy);
        Assert.Equal((0, double.NegativeInfinity, 1), (state.Transmission, state.LogTransmission, state.Reflection));
        Assert.Equal(1, (state.Value(2) - 1).Magnitude, 1e-12);
    }

    [Fact]
    public void The_logarithm_stays_accurate_where_the_transmission_underflows()
    {
        // T = 16·E·(V − E)/V²·exp(−2κd), with κ = 1e6 and d = 2.
        WkbScatteringState state = new Layers(0, 2, 0).Scatter(1e-6, -2, 2, 1);
        Assert.Equal(0, state.Transmission);
        Assert.Equal(Math.Log(4) - 4e6, state.LogTransmission, Math.Min(state.ErrorEstimate, 1e-8));
        Assert.Equal(Complex.Zero, state.Value(-1.5));
    }

    [Fact]
    public void A_lead_has_the_potential_just_inside_the_interval()
    {
        Assert.Equal(1, new Layers(5, 0, 5).Scatter(0.1, -1, 1, 1).Transmission, 1e-13);
        Assert.Equal(1, new Layers(5, 0, 5).Scatter(0.1, 1, -1, 1).Transmission, 1e-13);
    }

    [Fact]
    public void An_empty_interval_transmits_everything() =>
        Assert.Equal(1, new Ramp(1).Scatter(0.1, 0.5, 0.5, 1).Transmission, 1e-15);

    [Fact]
    public void A_triple_barrier_agrees_with_its_exact_matrices()
    {
        double[] energies = [.. Enumerable.Range(1, 500).Select(i => 0.0041 * i)], found = new double[500];
        double estimate = new TripleBarrier().Transmission(0.3, -4, 4, energies, found);
        Assert.InRange(estimate, 1e-15, 1e-9);
        Assert.All(energies.Zip(found), pair =>
            Assert.Equal(
                1,
                pair.Second / Slabs.Scatter(0.3, pair.First, (1, 1), (0, 1), (1, 1), (0, 1), (1, 1)).Transmission,
                estimate));
    }

    [Theory]
    [InlineData(0.5, -0.01)]
    [InlineData(0.5, -3)]
    [InlineData(2, -0.2)]
    [InlineData(0.5, 0.02)]
    public void A_complex_slab_absorbs_or_amplifies_as_its_exact_matrix_does(double real, double imaginary)
    {
        var height = new Complex(real, imaginary);
        WkbScatteringState state = new ComplexSlab(height).Scatter(0.05, -2, 2, 1);
        (double transmission, double reflection) = Slabs.Scatter(0.05, 1, (height, 2));
        Assert.Equal(Math.Log(transmission), state.LogTransmission, state.ErrorEstimate);
        Assert.Equal(Math.Sqrt(reflection), Math.Sqrt(state.Reflection), state.ErrorEstimate);
        Assert.Equal(imaginary < 0, state.Transmission + state.Reflection < 1);
        Assert.InRange(state.ErrorEstimate, 0, 1e-10);
    }

    [Fact]
    public void A_uniform_absorber_reflects_nothing()
    {
        WkbScatteringState state = new ComplexSlab(new(0, -0.1)).Scatter(0.05, -0.5, 0.5, 1);
        Assert.Equal(-2 * Complex.Sqrt(new(1, 0.1)).Imaginary / 0.05, state.LogTransmission, 1e-12);
        Assert.Equal(0, state.Reflection, 1e-24);
    }

    [Fact]
    public void At_is_the_potential_and_AtEnergy_its_coefficient()
    {
        IWkbCoefficient coefficient = new Oscillator().AtEnergy(1);
        Assert.Equal(9, new Oscillator().At(3));
        Assert.Equal(-8, coefficient.At(3));
        Assert.Equal(Math.Exp(-0.5), coefficient.Solve(1, 0, 1, 1, 0).Value(1).Real, 1e-13);
        Assert.Equal(0.8, coefficient.Series(0, 0.7, 20, 2).TermDerivative(0, 0.6).Imaginary, 1e-9);
    }
}
