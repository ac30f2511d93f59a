using System.Numerics;
using static Wkb.WkbFormula;

namespace Wkb.Tests.Quantum;

public class RadialTests
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly double[] s_energies = [.. Enumerable.Range(1, 300).Select(j => j * j / 900.0)];

    [Theory]
    [InlineData("-9*exp(-x)", 0)]
    [InlineData("6/x^2 - 2/x - 3*exp(-x)", 2)]
    [InlineData("7.5*x^2*exp(-x)", 0)]
    [InlineData("400*(1/x^12 - 1/x^6) + 20/x^2", 4)]
    public void A_real_potential_has_a_unitary_S_and_a_real_phase(string formula, int l)
    {
        WkbSpectrum spectrum = Radial(formula);
        var results = new Complex[s_energies.Length];
        double estimate = spectrum.SMatrix(s_energies, results, l);
        Assert.All(results, s => Assert.Equal(1, s.Magnitude, 1e-14));
        WkbContinuumState state = spectrum.ContinuumState(s_energies[99], l);
        Assert.Equal(0, state.PhaseShift.Imaginary);
        Assert.InRange((state.SMatrix - results[99]).Magnitude, 0, estimate + state.ErrorEstimate);
    }

    [Theory]
    [InlineData("-(40 + 10*i)/(1 + exp((x - 6)/0.65))", 0)]
    [InlineData("12/x^2 + 4/x - 1e-3*i*exp(-x^2)", 3)]
    public void An_absorbing_potential_returns_less_than_came_in(string formula, int l)
    {
        var results = new Complex[s_energies.Length];
        double estimate = Radial(formula).SMatrix(s_energies, results, l);
        Assert.All(results, s => Assert.InRange(s.Magnitude, 0, 1 + estimate));
        WkbContinuumState state = Radial(formula).ContinuumState(50, l);
        Assert.InRange(state.PhaseShift.Imaginary, 1e-7, 100);
        Assert.InRange((Complex.Exp(new Complex(0, 2) * state.PhaseShift) - state.SMatrix).Magnitude, 0, 1e-15);
    }

    /// <summary>What is absorbed is ∫−Im V·|ψ|², and the incoming wave carries the flux ε²k/4.</summary>
    [Fact]
    public void The_state_absorbs_what_S_lacks()
    {
        WkbContinuumState state = Radial("2/x^2 + 1/x - (5 + 2*i)*exp(-x^2)").ContinuumState(4, l: 1);
        double absorbed = Enumerable.Range(1, 800).Select(j => j / 100.0)
            .Sum(x => 0.01 * 2 * Math.Exp(-x * x) * Math.Pow(state.Value(x).Magnitude, 2));
        Assert.Equal(1 - Math.Pow(state.SMatrix.Magnitude, 2), 2 * absorbed, 1e-8);
    }

    /// <summary>The well −g(g + 1)·sech²x has ⌈(g − 1)/2⌉ odd levels.</summary>
    [Theory]
    [InlineData(0.5, 0)]
    [InlineData(2, 1)]
    [InlineData(7.5, 4)]
    public void The_phase_falls_by_pi_for_each_level_as_Levinson_says(double g, int levels)
    {
        WkbSpectrum spectrum = Radial(InvariantText.Of($"-{g * (g + 1)}*sech(x)^2"));
        double[] energies = [.. Enumerable.Range(0, 2000).Select(j => Math.Pow(10, (j / 100.0) - 10))];
        var s = new Complex[energies.Length];
        spectrum.SMatrix(energies, s);
        double fall = Enumerable.Range(1, s.Length - 1).Sum(j => 0.5 * (s[j - 1] / s[j]).Phase);
        Assert.Equal(levels * Math.PI, fall, 1e-3);
        Assert.Equal(levels, spectrum.CountBelow(0));
    }

    /// <summary>These are Coulomb's or Bessel's functions, whose potentials have no length.</summary>
    [Theory]
    [InlineData("2/x^2 + 3/x + 1", 5, 1)]
    [InlineData("8556/x^2 + 2e-14/x", 1e-17, 92)]
    [InlineData("2/x^2", 2.6e16, 1)]
    public void A_tail_that_only_repels_keeps_its_digits(string formula, double energy, int l)
    {
        WkbContinuumState state = Radial(formula).ContinuumState(energy, l);
        Assert.InRange((state.SMatrix - 1).Magnitude, 0, state.ErrorEstimate);
        Assert.InRange(state.ErrorEstimate, 0, 1e-10);
    }

    [Fact]
    public void A_list_beside_a_horizon_is_that_of_single_solves()
    {
        IWkbPotential hole = Potential("6/x^2 - 6/x^3", stiffness: "1 - 2/x", weight: "1/(1 - 2/x)");
        double[] energies = [.. Enumerable.Range(1, 400).Select(j => j / 2500.0)];
        var results = new Complex[energies.Length];
        double estimate = new WkbSpectrum(hole, 1, 2, Infinity).SMatrix(energies, results, l: 2);
        WkbContinuumState state = new WkbSpectrum(hole, 1, 2, Infinity).ContinuumState(energies[299], l: 2);
        Assert.InRange((state.SMatrix - results[299]).Magnitude, 0, estimate + state.ErrorEstimate);
        Assert.Equal(-0.37132265466392, Math.Log(1 - Math.Pow(results[^1].Magnitude, 2)), 1e-9);
    }

    [Fact]
    public void A_hard_sphere_has_its_state_its_length_and_its_range()
    {
        var sphere = new WkbSpectrum(Potential("0"), 0.5, 2, Infinity);
        WkbContinuumState state = sphere.ContinuumState(1);
        Complex[] values = [0], slopes = [0];
        state.Evaluate([1000], values, slopes);
        Assert.InRange((values[0] - Complex.FromPolarCoordinates(Math.Sin(1996), -4)).Magnitude, 0, 1e-12);
        Assert.InRange((slopes[0] - Complex.FromPolarCoordinates(2 * Math.Cos(1996), -4)).Magnitude, 0, 1e-12);
        Assert.Equal(Math.PI - 4, state.PhaseShift.Real, 1e-13);
        Assert.Equal(2, sphere.LowEnergy().ScatteringLength.Real, 1e-14);
        Assert.Equal(4.0 / 3, sphere.LowEnergy().EffectiveRange.Real, 1e-14);
    }

    /// <summary>k·cot δ at k and 2k, extrapolated in k², is an independent way to a and r.</summary>
    [Theory]
    [InlineData("-5*exp(-x)", "1 + exp(-x^2)", null, 0)]
    [InlineData("x < 1 ? -3 : 0", "x < 1 ? 2 : 1", null, 0)]
    [InlineData("-2*exp(-x)", "3", "2 - sech(x)", 0)]
    [InlineData("-3*delta(x - 2) - exp(-x)/x", null, null, 0)]
    [InlineData("10.1*(1 - exp(3 - x))^2", null, null, 10.1)]
    [InlineData("-(4 + i)/(1 + exp(2*(x - 2)))", null, null, 0)]
    public void The_length_and_the_range_are_those_of_the_phase_shift(
        string formula, string? mass, string? weight, double threshold)
    {
        var spectrum = new WkbSpectrum(Potential(formula, mass: mass, weight: weight), 1, 0, Infinity);
        double factor = weight is null ? 1 : 6;
        const double K = 1.0 / 512;
        Complex Cotangent(double k) =>
            k / Complex.Tan(spectrum.ContinuumState(threshold + (k * k / factor)).PhaseShift);
        WkbLowEnergy limit = spectrum.LowEnergy();
        Complex a = -3 / ((4 * Cotangent(K)) - Cotangent(2 * K)), r = (Cotangent(2 * K) - Cotangent(K)) / (1.5 * K * K);
        Assert.InRange(((limit.ScatteringLength / a) - 1).Magnitude, 0, 1e-6);
        Assert.InRange(((limit.EffectiveRange / r) - 1).Magnitude, 0, 1e-3);
        Assert.InRange(limit.ErrorEstimate, 0, 1e-9);
    }

    /// <summary>Gao's r = (ā/3)·(Γ(¼)/Γ(¾))²·(1 − 2ā/a + 2ā²/a²) holds where the core is far inside the tail.</summary>
    [Fact]
    public void A_van_der_Waals_tail_has_its_universal_range()
    {
        const double GammaRatio = 2.9586751191886389;
        WkbLowEnergy limit = new WkbSpectrum(Potential("-1/x^6"), 1, 1.0 / 256, Infinity).LowEnergy();
        double mean = Math.Sqrt(2) / GammaRatio, share = mean / limit.ScatteringLength.Real;
        double range = mean / 3 * GammaRatio * GammaRatio * (1 - (2 * share) + (2 * share * share));
        Assert.Equal(1, limit.EffectiveRange.Real / range, 1e-7);
    }

    /// <summary>To first order about x·exp(−1/x), a term c/xⁿ adds c·Γ(n − 3)/2ⁿ⁻³ to a = 1.</summary>
    [Fact]
    public void A_slower_power_that_takes_over_far_out_counts_in_the_length()
    {
        Assert.Equal(1.000046464, Radial("1/x^4 + 3e-6/x^3.06").LowEnergy().ScatteringLength.Real, 1e-8);
        Assert.Equal(1, Radial("1 + 1/x^4").LowEnergy().ScatteringLength.Real, 1e-6);
    }

    [Theory]
    [InlineData("1 + 1/x^4 + 3e-6/x^3.06")]
    [InlineData("100 + 1/x^4 + 1e-8/x^3.06")]
    [InlineData("1 + 1/x^4 + 1e-8/x^3")]
    public void A_slower_power_that_the_threshold_hides_is_refused(string formula) =>
        Refusal.Of(WkbFailure.BeyondDoubles, () => Radial(formula).LowEnergy());

    /// <summary>Born's a is ∫x²V, which 1 − ψ/ψ' would lose.</summary>
    [Fact]
    public void A_faint_potential_keeps_the_digits_of_its_length() =>
        Assert.Equal(-2, 1e20 * Radial("-1e-20*exp(-x)").LowEnergy().ScatteringLength.Real, 1e-12);

    /// <summary>Outside the first well ψ = x − a, and a thin far one acts as a delta of its area.</summary>
    [Fact]
    public void A_narrow_well_far_out_counts_in_the_length()
    {
        const double Inner = 0.97413816544625, Far = 1e4;
        double pull = -1e-6 * Math.Sqrt(Math.PI) * (Far - Inner);
        double a = Radial("-5*exp(-x) - 1e-4*exp(-((x - 1e4)/0.01)^2)").LowEnergy().ScatteringLength.Real;
        Assert.Equal(Far - ((Far - Inner) / (1 + pull)), a, 1e-4);
    }

    [Theory]
    [InlineData("1/x", false)]
    [InlineData("2/x^2 - exp(-x)", false)]
    [InlineData("1 - 1/(1 + x)^3", false)]
    [InlineData("-1/(1 + x)^4", true)]
    [InlineData("3 + 1/(1 + x)^5", true)]
    public void What_a_long_tail_leaves_undefined_throws_when_it_is_read(string formula, bool hasLength)
    {
        WkbLowEnergy limit = Radial(formula).LowEnergy();
        Refusal.Of(WkbFailure.NoSolution, () => _ = limit.EffectiveRange);
        Assert.Contains("r = undefined", limit.ToString(), StringComparison.Ordinal);
        Assert.Equal(hasLength, limit.ErrorEstimate < 1e-8);
        Assert.Equal(hasLength, Record.Exception(() => limit.ScatteringLength) is null);
    }

    [Fact]
    public void A_list_has_the_same_bits_on_any_number_of_threads()
    {
        WkbSpectrum spectrum = Radial("2/x^2 + 1/x - (5 + i)*exp(-x)");
        Complex[] one = new Complex[s_energies.Length], all = new Complex[s_energies.Length];
        spectrum.WithOptions(new() { MaxDegreeOfParallelism = 1 }).SMatrix(s_energies, one, l: 1);
        spectrum.SMatrix(s_energies, all, l: 1);
        Assert.Equal(one, all);
        Assert.Equal(0, spectrum.SMatrix([], []));
    }

    [Fact]
    public void A_tolerance_is_met_or_refused_and_a_token_is_heeded()
    {
        WkbSpectrum spectrum = Radial("-9*exp(-x)");
        var results = new Complex[s_energies.Length];
        Assert.InRange(spectrum.WithOptions(new() { Tolerance = 1e-12 }).SMatrix(s_energies, results), 0, 1e-12);
        WkbSpectrum tight = spectrum.WithOptions(new() { Tolerance = 1e-17 });
        WkbSpectrum stopped = spectrum.WithOptions(new() { CancellationToken = new(canceled: true) });
        Action<WkbSpectrum>[] calls =
            [s => s.ContinuumState(1), s => s.SMatrix(s_energies, results), s => s.LowEnergy(), s => s.Green(1)];
        Assert.All(calls, call => Refusal.Of(WkbFailure.ToleranceOutOfReach, () => call(tight)));
        Assert.All(calls, call => Assert.ThrowsAny<OperationCanceledException>(() => call(stopped)));
    }

    [Fact]
    public void Bad_arguments_are_named()
    {
        WkbSpectrum spectrum = Radial("2 - exp(-x)");
        Assert.Throws<ArgumentOutOfRangeException>("l", () => spectrum.ContinuumState(3, l: -1));
        Assert.Throws<ArgumentOutOfRangeException>("l", () => spectrum.SMatrix([3], new Complex[1], l: -1));
        Assert.Throws<ArgumentOutOfRangeException>("energy", () => spectrum.ContinuumState(double.NaN));
        Assert.Throws<ArgumentException>("results", () => spectrum.SMatrix([3, 4], new Complex[1]));
        Assert.Throws<ArgumentOutOfRangeException>("energies", () => spectrum.SMatrix([3, 1], new Complex[2]));
        Assert.Contains(
            "threshold",
            Assert.Throws<ArgumentOutOfRangeException>("energy", () => spectrum.ContinuumState(2)).Message,
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("1/sqrt(1 + x)", 0, Infinity, WkbFailure.Unsupported, "more slowly than 1/x")]
    [InlineData("1e-6/x^1.01", 0, Infinity, WkbFailure.Unsupported, "hardly faster")]
    [InlineData("1e-4/x^1.001", 0, Infinity, WkbFailure.Unsupported, "hardly faster")]
    [InlineData("1e-8/x^1.00001", 0, Infinity, WkbFailure.Unsupported, "hardly faster")]
    [InlineData("1e-9/x^0.9", 0, Infinity, WkbFailure.Unsupported, "more slowly than 1/x")]
    [InlineData("1e-6/x^0.99", 0, Infinity, WkbFailure.Unsupported, "more slowly than 1/x")]
    [InlineData("-x", 0, Infinity, WkbFailure.Unsupported, "more slowly than 1/x")]
    [InlineData("x^2", 0, Infinity, WkbFailure.NoSolution, "no continuum")]
    [InlineData("exp(-x)", 0, 50, WkbFailure.Unsupported, "to = +∞")]
    [InlineData("sech(x)", -Infinity, Infinity, WkbFailure.Unsupported, "two solutions")]
    [InlineData("-i", 0, Infinity, WkbFailure.Unsupported, "stays complex")]
    public void A_problem_without_an_S_is_refused_with_its_cause(
        string formula, double from, double to, WkbFailure kind, string words)
    {
        var spectrum = new WkbSpectrum(Potential(formula), 1, from, to);
        Action[] calls = [() => spectrum.ContinuumState(2), () => spectrum.SMatrix(s_energies, new Complex[300])];
        Assert.All(calls, call => Assert.Contains(words, Refusal.Of(kind, call).Message, StringComparison.Ordinal));
    }

    /// <summary>
    /// The right value joins the double series in x² and x^0.12 to WKB's phase at x = 70, with ten digits.
    /// </summary>
    [Fact]
    public void A_power_that_hardly_has_a_scale_has_an_S()
    {
        WkbContinuumState state = Radial("2/x^1.88").ContinuumState(1);
        Assert.InRange(state.ErrorEstimate, 0, 1e-8);
        Assert.InRange(
            (state.SMatrix - new Complex(-0.9544111476, 0.2984951613)).Magnitude, 0, state.ErrorEstimate + 1e-10);
    }

    [Theory]
    [InlineData("log(x) - 0.2/x^2", 60)]
    [InlineData("x^0.1 - 0.2/x^2", 400)]
    public void A_wall_that_hardly_rises_holds_the_level_that_a_far_end_does(string formula, double end)
    {
        WkbBoundState found = Radial(formula).State(0), right = Potential(formula).BoundState(1, 0, end, 0);
        Assert.Equal(right.Energy, found.Energy, found.ErrorEstimate + right.ErrorEstimate);
    }

    private static WkbSpectrum Radial(string formula) => new(Potential(formula), 1, 0, Infinity);
}
