using System.Numerics;
using Wkb.Tests.Hunts;
using Xunit.Abstractions;
using static Wkb.WkbFormula;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Quantum;

public class ReflectionTests(ITestOutputHelper output)
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly Family s_absorber = new(new("A_*sech(x/L)^2"), "A_ L");

    /// <summary>
    /// A well that nearly reflects nothing has two turning points whose reflections cancel to up to eight digits.
    /// </summary>
    [Fact]
    public void Eckarts_barrier_matches_its_closed_form_however_faint_R_is() => Hunt.Run(output, 0.15, draw =>
    {
        (double length, double h) = (draw.Unit(), draw.Unit());
        double scale = Math.Pow(h / length, 2), c = length * draw.Among(0, draw.Between(-300, 300));
        bool cancels = draw.InTurn(false, false, true);
        double order = 1 + draw.Below(60) + (draw.Sign() * draw.Spread(1e-8, 0.1));
        double height = scale * (cancels ? -order * (order + 1) : draw.Among(0, draw.Sign() * draw.Spread(0.01, 1e8)));
        double step = cancels ? 0 : scale * draw.Sign() * draw.Spread(0.01, 1e6) * draw.Among(height == 0 ? 1 : 0, 1);
        double energy = Math.Abs(step) + (Math.Max(height, 0) * draw.Between(0.9, 3)) + (scale * draw.Spread(1, 1e7));
        (double from, double to) = draw.EitherWay(-Infinity, Infinity);
        Family.Member member = Hypergeometric.Barrier.With(height, step, c, length);

        Real unit = (Real)h * h / length / length;
        Real left = Real.Pi * Real.Sqrt((energy + (Real)step) / unit);
        Real right = Real.Pi * Real.Sqrt((energy - (Real)step) / unit);
        Number top = Real.Pi * Number.Sqrt((height / unit) - 0.25);
        Real LogShare(Real angle)
        {
            // sinh²(angle/2) + |cosh top|², with the larger exponent apart.
            Real half = Real.Abs(angle) / 2, most = Real.Max(half, top.Re);
            Real sinh = (Real.Exp(half - most) - Real.Exp(-half - most)) / 2;
            Number cosh = (Number.Exp(top - most) + Number.Exp(-top - most)) / 2;
            return (2 * most) + Real.Log((sinh * sinh) + cosh.Norm);
        }

        Real log = LogShare(left - right) - LogShare(left + right);
        Check(draw, member, h, from, to, energy, log, cancels ? 0.01 : 1e-6);
    });

    /// <summary>r = Γ(ik)·Γ(½ − ik + λ)·Γ(½ − ik − λ)/Γ(−ik)·Γ(½ + λ)·Γ(½ − λ), with λ² = ¼ − A.</summary>
    [Fact]
    public void Absorbing_barriers_and_those_between_horizons_match_a_closed_form() => Hunt.Run(output, 0.03, draw =>
    {
        bool hasHorizons = draw.InTurn(false, false, false, false, true);
        (double h, double length) = (draw.Unit(), hasHorizons ? 1 : draw.Unit());
        double scale = Math.Pow(h / length, 2), size = scale * draw.Spread(0.1, 1e4);
        Complex height = size * new Complex(draw.Sign(), hasHorizons ? 0 : -draw.Spread(1e-3, 1));
        double energy = (size * draw.Between(1.5, 9)) + (scale * draw.Spread(30, 1e4));
        Number ik = Number.I * Real.Sqrt(energy) * length / h;
        Number order = Number.Sqrt(0.25 - ((Number)height * length * length / h / h));
        Number log = Number.LogGamma(0.5 - ik + order) + Number.LogGamma(0.5 - ik - order)
            - Number.LogGamma(0.5 + order) - Number.LogGamma(0.5 - order);
        Family.Member member = hasHorizons ? HorizonTests.Barrier.With(height) : s_absorber.With(height, length);
        (double from, double to) = hasHorizons ? draw.EitherWay(-1, 1) : draw.EitherWay(-Infinity, Infinity);
        Check(draw, member, h, from, to, energy, 2 * log.Re, 1e-6);
    });

    /// <summary>The first four are from Taylor series in 50 digits. A parabola has R = 1/(1 + exp(πE/ε)).</summary>
    [Theory]
    [InlineData("erf(x)", 0.3, 9, -64.742747202104899434)]
    [InlineData("erf(x)", 1, 36, -49.50846406645440735)]
    [InlineData("cos(3*x)*exp(-x^2)", 0.3, 9, -24.676247870166539623)]
    [InlineData("(1 - 0.3*i)*exp(-x^2)", 0.2, 9, -73.519719401091980672)]
    [InlineData("-x^2", 0.0078125, 3, -384 * Math.PI)]
    public void Other_profiles_match_independent_values(string formula, double epsilon, double energy, double right)
    {
        (double log, double error) = LogReflection(Potential(formula), epsilon, energy);
        Assert.Equal(right, log, error);
        Assert.InRange(error, 0, 1e-9);
    }

    /// <summary>Across these energies R falls from 1 to about where <c>Scatter</c> has no digit left.</summary>
    [Theory]
    [InlineData("1/(1 + x^4)", null)]
    [InlineData("1/sqrt(1 + x^2)", null)]
    [InlineData("exp(-(x - 3)^2) + exp(-(x + 3)^2)", null)]
    [InlineData("(1 - 0.1*i)/(1 + x^2)", null)]
    [InlineData("sech(x)", "2 + tanh(x)")]
    [InlineData("abs(x) < 1 ? (1 - x^2)^4 : 0", null)]
    public void It_agrees_with_Scatter_wherever_that_has_digits(string formula, string? mass)
    {
        IWkbPotential potential = Potential(formula, mass: mass);
        double[] energies = [0.5, 1.1, 1.5, 2, 2.5], logs = [.. energies];
        double error = new WkbDevice(potential, 0.125, -Infinity, Infinity).LogReflection(logs, logs);
        Assert.InRange(error, 0, 1e-7);
        Assert.All(energies.Zip(logs), pair =>
        {
            WkbScatteringState state = potential.Scatter(0.125, -Infinity, Infinity, pair.First);
            double root = Math.Exp(0.5 * pair.Second);
            Assert.Equal(Math.Sqrt(state.Reflection), root, state.ErrorEstimate + (error * root));
        });
    }

    /// <summary>The barrier alone has ln R = −628, so the closed form of the thin bump alone holds.</summary>
    [Fact]
    public void A_faint_bump_far_away_is_not_missed()
    {
        (double log, double error) = LogReflection(Potential("sech(x)^2 + 1e-6*sech(4*(x - 1e4))^2"), 0.02, 9);
        double cosine = Math.Cos(Math.PI * Math.Sqrt(0.25 - (1e-6 / 0.0064)));
        Assert.Equal((2 * Math.Log(2 * cosine)) - (75 * Math.PI), log, error);
        Assert.InRange(error, 0, 1e-5);
    }

    [Theory]
    [InlineData("0", Infinity)]
    [InlineData("-2*sech(x)^2", Infinity)]
    [InlineData("sech(x)^2", 30)]
    public void An_R_that_cannot_be_told_from_0_claims_no_digit(string formula, double end)
    {
        var device = new WkbDevice(Potential(formula), 1, -end, end);
        double[] logs = [0];
        Assert.Equal(double.MaxValue, device.LogReflection([400], logs));
        Assert.InRange(logs[0], -Infinity, -50);
        WkbDevice demanding = device.WithOptions(new() { Tolerance = 0.1 });
        Refusal.Of(WkbFailure.ToleranceOutOfReach, () => demanding.LogReflection([400], logs));
    }

    [Fact]
    public void A_formula_that_names_the_energy_is_honoured() => Assert.Equal(
        -628.3342390739453,
        LogReflection(new WkbModel("E/9*sech(x)^2") { Energy = "E" }.Potential(), 0.02, 9).Log,
        1e-9);

    [Fact]
    public void Bad_arguments_are_named_and_a_token_is_heeded()
    {
        var device = new WkbDevice(Potential("tanh(x)"), 0.1, -Infinity, Infinity);
        Assert.Throws<ArgumentOutOfRangeException>("energies", () => device.LogReflection([2, 1], new double[2]));
        Assert.Throws<ArgumentOutOfRangeException>("energies", () => device.LogReflection([double.NaN], new double[1]));
        Assert.Throws<ArgumentException>("results", () => device.LogReflection([2, 3], new double[1]));
        Assert.ThrowsAny<OperationCanceledException>(() =>
            device.WithOptions(new() { CancellationToken = new(canceled: true) }).LogReflection([2], new double[1]));
    }

    private static (double Log, double Error) LogReflection(IWkbPotential potential, double epsilon, double energy)
    {
        double[] logs = [0];
        double error = new WkbDevice(potential, epsilon, -Infinity, Infinity).LogReflection([energy], logs);
        return (logs[0], error);
    }

    private static void Check(
        Attempt draw, Family.Member member, double h, double from, double to, double energy, Real right, double useful)
    {
        draw.Describe($"{member}, epsilon {h}, from {from}, LogReflection({energy})");
        double[] logs = [0];
        double error = new WkbDevice(member.Potential, h, from, to, draw.Options).LogReflection([energy], logs);
        draw.Absolute("ln R", logs[0], right, error);
        draw.Require(error < useful, $"a useless estimate, {error}, of {logs[0]} for {right}");
    }
}
