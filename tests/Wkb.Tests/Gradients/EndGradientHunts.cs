using System.Numerics;
using Wkb.Tests.Hunts;
using Xunit.Abstractions;
using static Wkb.Tests.Gradients.ClosedFormGradientHunts;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Gradients;

/// <summary>Derivatives that change a horizon, the exponents at a pole, or a long tail, against closed forms.</summary>
public class EndGradientHunts(ITestOutputHelper output)
{
    private const double Infinity = double.PositiveInfinity;

    /// <summary>In t = atanh x this is A·sech²t, with g for ε².</summary>
    private static readonly WkbModel s_horizons =
        new("A") { Stiffness = "g*(1 - x^2)", Weight = "1/(1 - x^2)", Energy = "E" };

    [Fact]
    public void Amplitudes_between_two_horizons_have_their_derivatives() => Hunt.Run(output, 0.05, draw =>
    {
        double[] at = [draw.Sign() * draw.Spread(0.3, 300), draw.Spread(0.3, 3), draw.Spread(0.05, 400)];
        (double from, double to) = draw.EitherWay(-1, 1);
        draw.Describe($"A = {at[0]}, g = {at[1]}, E = {at[2]}, from {from}");

        // exp(ik|t|) is (s/2)^(−ik/2), at the distance s from a horizon.
        (Number Log, Number Back) Exact(int name, Real shift)
        {
            Real[] own = [.. at.Select((value, index) => index == name ? shift + value : value)];
            Number ik = Number.I * Real.Sqrt(own[2] / own[1]), order = Number.Sqrt(0.25 - (own[0] / own[1]));
            Number log = Number.LogGamma(0.5 - ik + order) + Number.LogGamma(0.5 - ik - order) - Number.LogGamma(-ik)
                + (ik * Real.Log(2.0));
            Number back = log + Number.LogGamma(ik) - Number.LogGamma(0.5 + order) - Number.LogGamma(0.5 - order);
            return (log - Number.LogGamma(1 - ik), Number.Exp(back));
        }

        (Complex[] through, Complex[] back) = (new Complex[3], new Complex[3]);
        double error = Bind(s_horizons, ("A", at[0]), ("g", at[1])).Scatter(1, from, to, at[2], draw.Options)
            .Gradient(["A", "g", "E"], through, back);
        foreach (int name in Enumerable.Range(0, 3))
        {
            draw.Absolute("ln t", through[name], Slope(shift => Exact(name, shift).Log), error);
            draw.Absolute("r", back[name], Slope(shift => Exact(name, shift).Back), error);
        }

        draw.Require(error < 1e-4, $"a useless estimate, {error}");
    });

    [Fact]
    public void A_mode_between_two_horizons_has_its_derivatives() => Hunt.Run(output, 0.02, draw =>
    {
        (double height, double g, int overtone) = (draw.Spread(4, 100), draw.Spread(0.5, 2), draw.Below(2));
        draw.Describe($"A = {height}, g = {g}, overtone {overtone}");
        Number Frequency(Real height, Real g) => new(Real.Sqrt(height - (g * 0.25)), Real.Sqrt(g) * (-0.5 - overtone));
        Number Energy(Real height, Real g) => Frequency(height, g) * Frequency(height, g);
        var centre = new Complex(Math.Sqrt(height - (g / 4)), -Math.Sqrt(g) * (0.5 + overtone));
        IWkbPotential barrier =
            Bind(new("A") { Stiffness = "g*(1 - x^2)", Weight = "1/(1 - x^2)" }, ("A", height), ("g", g));
        Complex[] found = [0, 0];
        double error = new WkbSpectrum(barrier, 1, -1, 1, WkbEnd.Outgoing, WkbEnd.Outgoing, draw.Options)
            .QuasinormalModes(centre - new Complex(0.2, 0.1), centre + new Complex(0.1, 0.2)).Single()
            .Gradient(["A", "g"], found);
        draw.Absolute("mode", found[0], Slope(shift => Energy(shift + height, g)), error);
        draw.Absolute("mode", found[1], Slope(shift => Energy(height, shift + g)), error);
    });

    [Fact]
    public void Jacobi_s_levels_have_their_derivatives_by_both_exponents() => Hunt.Run(output, 0.05, draw =>
    {
        double Exponent() => draw.OneIn(3) ? -draw.Spread(0.01, 0.95) : draw.Spread(1e-4, 3);
        (double a, double b, int index) = (Exponent(), Exponent(), draw.Below(draw.Among(3, 60)));
        draw.Describe($"a = {a}, b = {b}, index {index}");
        IWkbPotential jacobi = Bind(
            new("0") { Stiffness = "(1 - x)^(a + 1)*(1 + x)^(b + 1)", Weight = "(1 - x)^a*(1 + x)^b" },
            ("a", a),
            ("b", b));

        // E = n·(n + a + b + 1). Below 0 the polynomial is the solution without a flux, and not the smaller one.
        static WkbEnd EndOf(double exponent) => exponent < 0 ? WkbEnd.Neumann : WkbEnd.Natural;
        double[] found = [0, 0];
        double error = new WkbSpectrum(jacobi, 1, -1, 1, EndOf(b), EndOf(a), draw.Options).State(index)
            .Gradient(["a", "b"], found);
        draw.Absolute("level", found[0], index, error);
        draw.Absolute("level", found[1], index, error);
        draw.Require(error < 1e-4, $"a useless estimate, {error}");
    });

    /// <summary>Most of the weight lies within the series at the pole.</summary>
    [Theory]
    [InlineData(0.34832168858687623, -0.9396664932851863)]
    [InlineData(0.3, -0.9)]
    [InlineData(0.7, -0.94)]
    public void The_rounding_of_a_level_at_0_is_counted_at_a_pole_of_the_weight(double a, double b)
    {
        IWkbPotential jacobi = Bind(
            new("0") { Stiffness = "(1 - x)^(a + 1)*(1 + x)^(b + 1)", Weight = "(1 - x)^a*(1 + x)^b" },
            ("a", a),
            ("b", b));
        double[] found = [0];
        double error = new WkbSpectrum(jacobi, 1, -1, 1, WkbEnd.Neumann).State(0).Gradient(["b"], found);
        Assert.InRange(error, Math.Abs(found[0]), 1e-13);
    }

    [Fact]
    public void Levels_beside_a_critical_pole_have_their_derivatives() => Hunt.Run(output, 0.05, draw =>
    {
        (double m, int index) = (draw.Sign() * draw.Spread(1e-6, 3), draw.Below(draw.Among(2, 50)));
        WkbModel model = draw.OneIn(2)
            ? new("(m^2 - 1/4)/x^2 + c*x^2")
            : new("m^2/x + c*x^3") { Stiffness = "x", Weight = "x" };
        draw.Describe($"{model.Stiffness}, m = {m}, index {index}");

        // E = 2·√c·(2n + 1 + |m|).
        double[] found = [0, 0];
        double error = Bind(model, ("m", m), ("c", 1)).BoundState(1, 0, Infinity, index, draw.Options)
            .Gradient(["m", "c"], found);
        draw.Absolute("by the exponent", found[0], 2 * Math.Sign(m), error);
        draw.Absolute("by the strength", found[1], (Real)Math.Abs(m) + ((2 * index) + 1.0), error);
    });

    [Fact]
    public void A_screened_Coulomb_potential_has_the_derivatives_of_its_S() => Hunt.Run(output, 0.04, draw =>
    {
        double[] at = [draw.Between(-3, 3), draw.Spread(1e-5, 1), draw.Spread(0.1, 30)];
        int name = draw.Below(3);
        draw.Describe($"Z = {at[0]}, m = {at[1]}, E = {at[2]}, by name {name}");

        // Hulthén's Jost function is Γ(1 + 2a)/(Γ(1 + a − q)·Γ(1 + a + q)), with a = −ik/m and q² = a² + Z/m.
        Number Exact(Real share)
        {
            Real[] own = [.. at.Select((value, index) => index == name ? (share + 1.0) * value : value)];
            Number a = -Number.I * Real.Sqrt(own[2]) / own[1], q = Number.Sqrt((a * a) + (own[0] / own[1]));
            Real phase = (Number.LogGamma(1 + a + a) - Number.LogGamma(1 + a - q) - Number.LogGamma(1 + a + q)).Im;
            return Number.Exp(Number.I * (phase * -2.0));
        }

        IWkbPotential hulthen = Bind(new("Z*m*exp(-m*x)/expm1(-m*x)") { Energy = "E" }, ("Z", at[0]), ("m", at[1]));
        Complex[] found = [0];
        double error = new WkbSpectrum(hulthen, 1, 0, Infinity, options: draw.Options).ContinuumState(at[2])
            .Gradient([((string[])["Z", "m", "E"])[name]], found) * Math.Abs(at[name]);

        // The gamma functions are as large as 1/m, and lose so many of their digits.
        draw.Absolute("S", found[0] * at[name], Slope(Exact), error + (1e-17 / at[1]));
        draw.Require(error < 1e-6 / at[1], $"a useless estimate, {error}");
    });

    [Fact]
    public void A_fractional_tail_has_Born_s_derivative_and_its_law_of_scaling() => Hunt.Run(output, 0.04, draw =>
    {
        (double power, double energy, double c) = (draw.Between(1.1, 1.9), draw.Spread(0.1, 30), draw.Between(-2, 2));
        draw.Describe($"power {power}, E = {energy}, c = {c}");
        Complex[] found = [0, 0];
        double Gradient(double strength) => new WkbSpectrum(
            Bind(new("c/x^n") { Energy = "E" }, ("c", strength), ("n", power)), 1, 0, Infinity, options: draw.Options)
            .ContinuumState(energy).Gradient(["c", "E"], found);

        // ∂S = −2i·∫sin²(kx)/xⁿ dx/k.
        double error = Gradient(0);
        Real born = Real.Pi * Real.Exp((Real.Log(4 * energy) * (0.5 * (power - 2))) - Number.LogGamma(power).Re)
            / Real.Sin(Real.Pi * (0.5 * (power - 1)));
        draw.Absolute("Born", found[0], -Number.I * born, error);
        draw.Require(error < 1e-6, $"a useless estimate, {error}");

        // S depends on c·E^(n/2 − 1) alone.
        error = Gradient(c);
        draw.Absolute("scaling", found[1] * energy, found[0] * c * ((power / 2) - 1), error * (energy + Math.Abs(c)));
    });
}
