using System.Numerics;

namespace Wkb.Tests.Quantum;

public class InfiniteLeadTests
{
    private const double Infinity = double.PositiveInfinity;

    [Theory]
    [InlineData(-2)]
    [InlineData(0.5)]
    public void An_inverted_parabola_transmits_as_Kemble_found(double energy)
    {
        WkbScatteringState state = WkbFormula.Potential("-x^2").Scatter(1, -Infinity, Infinity, energy);
        Assert.InRange(
            state.ErrorEstimate, Math.Abs(state.LogTransmission + Math.Log(1 + Math.Exp(-Math.PI * energy))), 1e-10);
    }

    [Fact]
    public void A_barrier_far_from_the_origin_is_found()
    {
        // With V₀ = 1 and k = 1, T = sinh²π/(sinh²π + cosh²(π√3/2)).
        double open = Math.Pow(Math.Sinh(Math.PI), 2);
        double exact = open / (open + Math.Pow(Math.Cosh(Math.PI * Math.Sqrt(3) / 2), 2));
        WkbScatteringState state = WkbFormula.Potential("sech(x - 5000)^2").Scatter(1, -Infinity, Infinity, 1);
        Assert.InRange(state.ErrorEstimate, Math.Abs(state.LogTransmission - Math.Log(exact)), 1e-9);
    }

    [Fact]
    public void The_incoming_wave_has_its_phase_from_the_origin()
    {
        // A reflectionless well: ψ = exp(−ikx)·(k − i·tanh x)/(k − i).
        const double K = 1.5;
        WkbScatteringState state = WkbFormula.Potential("-2*sech(x)^2").Scatter(1, -Infinity, Infinity, K * K);
        double[] xs = [-1e6, -3, 0.2, 40, 1e6];
        var values = new Complex[xs.Length];
        state.Evaluate(xs, values);
        Assert.All(xs.Zip(values), at =>
        {
            Complex exact = Complex.FromPolarCoordinates(1, -K * at.First) * new Complex(K, -Math.Tanh(at.First))
                / new Complex(K, -1);
            Assert.InRange((at.Second - exact).Magnitude, 0, 2 * state.ErrorEstimate);
        });
        Assert.InRange(state.ErrorEstimate, 0, 1e-10);
        Assert.Throws<ArgumentOutOfRangeException>(() => state.Value(Infinity));
    }

    [Fact]
    public void A_pole_reflects_everything()
    {
        // The regular solution is sin x/x − cos x, which holds exp(−ix) with the factor −½.
        WkbScatteringState state = WkbFormula.Potential("2/x^2").Scatter(1, 0, Infinity, 1);
        Assert.Equal((0, 1), (state.Transmission, state.Reflection));
        Assert.InRange((state.Value(2) + (2 * ((Math.Sin(2) / 2) - Math.Cos(2)))).Magnitude, 0, 1e-11);
    }

    [Fact]
    public void A_removable_point_at_an_end_is_a_lead_and_no_wall()
    {
        WkbScatteringState state = WkbFormula.Potential("sin(x)/x").Scatter(1, 0, 20, 2);
        WkbScatteringState series = WkbFormula.Potential("x < 1e-3 ? 1 - x^2/6 + x^4/120 : sin(x)/x")
            .Scatter(1, 0, 20, 2);
        Assert.Equal(series.Transmission, state.Transmission, 1e-12);
    }

    [Theory]
    [InlineData("0.3*exp(-(abs(x) - 5)^2/4)", 40)]
    [InlineData("0.3/(1 + x^4)", 1e4)]
    public void Densities_on_the_whole_line_are_those_between_distant_leads(string formula, double reach)
    {
        WkbDensities Between(double end) =>
            WkbFormula.Potential(formula).Densities(0.7541, -end, end, energy => Math.Exp(-energy / 0.03), 0.5, [0, 9]);
        (WkbDensities whole, WkbDensities cut) = (Between(Infinity), Between(reach));
        Assert.Equal(1, whole.Current / cut.Current, 2e-8);
        Assert.All(whole.Charge.Zip(cut.Charge), pair => Assert.Equal(1, pair.First / pair.Second, 2e-8));
    }
}
