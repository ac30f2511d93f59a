using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Sampled;
using Wkb.Solver;
using Wkb.Tests.Sampled;
using Disc = Wkb.Arithmetic.Ball<Wkb.Arithmetic.Complex<Wkb.Arithmetic.Scalar>>;
using Points = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Lanes128>;

namespace Wkb.Tests.Quantum;

/// <summary>With V = −x³ and m = 2 + x, a = (2 + x)(E + x³) and γ = −1/(4 + 2x).</summary>
public class ComplexEnergyTests
{
    private static readonly Complex s_energy = new(3, -0.5);

    private ComplexEnergyKernel<GeneralSampledKernel> _kernel = new(
        new(new(Samples.Fit(x => x * x * x, -1, 1)), null, new(Samples.Fit(x => 2 + x, -1, 1)), null),
        s_energy,
        isOnAxis: true);

    [Fact]
    public void The_jets_of_a_real_potential_are_joined_from_real_ones()
    {
        const int Length = 7;
        Points[] a = new Points[Length], damping = new Points[Length], work = new Points[Length * _kernel.JetWorkSize];
        (int count, _) = _kernel.DampedJets<Points>(Points.From(0), Points.From(1), a, damping, work);
        Assert.Equal([2 * s_energy, s_energy, 0, 2, 1], a[..count].Select(First), IsClose);
        Assert.Equal(
            Enumerable.Range(0, Length - 1).Select(k => (Complex)(-0.25 * Math.Pow(-0.5, k))),
            damping[..^1].Select(First),
            IsClose);
        _kernel.DampedValues(Points.From(0.5), out Points value, out Points gamma);
        Assert.Equal([Exact(0.5), -0.2], [First(value), First(gamma)], IsClose);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.6)]
    public void A_disc_holds_the_values_on_the_axis_and_off_it(double height)
    {
        Disc ball = _kernel.Coefficient(Disc.FromComplex(0.3, height) + Disc.Around(0, 0.05));
        Assert.All(Enumerable.Range(0, 12), turn =>
        {
            Complex z = new Complex(0.3, height) + Complex.FromPolarCoordinates(0.05, turn);
            Assert.InRange((Exact(z) - ball.Centre.ToComplex()).Magnitude, 0, ball.Radius);
        });
    }

    private static Complex Exact(Complex x) => (2 + x) * (s_energy + (x * x * x));

    private static Complex First(Points z) => new(Lanes128.Least(z.Re), Lanes128.Least(z.Im));

    private static bool IsClose(Complex x, Complex y) => (x - y).Magnitude < 1e-13;
}
