using System.Numerics;
using Wkb.Tests.Hunts;
using Xunit.Abstractions;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Gradients;

/// <summary>Derivatives and integrals with singular and infinite ends, against closed forms and identities.</summary>
public class ClosedFormGradientHunts(ITestOutputHelper output)
{
    private const double Infinity = double.PositiveInfinity;

    [Fact]
    public void Coulomb_levels_have_their_derivatives_by_the_charge_and_the_exponent() => Hunt.Run(output, 0.1, draw =>
    {
        (double z, double l, int index) =
            (draw.Spread(0.1, 30), draw.Between(-0.4, 6), draw.Below(draw.Among(3, 100, 10_000)));
        draw.Describe($"Z = {z}, L = {l}, index {index}");
        double[] found = [0, 0];
        double error = Bind(new("L*(L + 1)/x^2 - 2*Z/x"), ("Z", z), ("L", l))
            .BoundState(1, 0, Infinity, index, draw.Options).Gradient(["Z", "L"], found);
        Real n = (Real)l + (index + 1.0);
        draw.Absolute("by the charge", found[0], (Real)(-2 * z) / (n * n), error);
        draw.Absolute("by the exponent", found[1], (Real)z * (2 * z) / (n * n * n), error);
    });

    [Fact]
    public void A_shift_of_the_whole_potential_has_the_derivative_0_and_the_virial_theorem_holds() =>
        Hunt.Run(output, 0.1, draw =>
    {
        int power = draw.Among(1, 2, 4, 6), index = draw.Below(draw.Among(3, 100, 1_000_000));
        (double c, double s) = (draw.Spread(1e-3, 1e3), draw.Between(-2, 2));
        draw.Describe($"power {power}, c = {c}, s = {s}, index {index}");
        WkbBoundState level = Bind(new($"c*abs(x - s)^{power}"), ("c", c), ("s", s))
            .BoundState(1, -Infinity, Infinity, index, draw.Options);
        double[] found = [0, 0];
        double error = level.Gradient(["s", "c"], found);
        draw.Absolute("shift", found[0], 0, error);
        draw.Absolute(
            "virial", found[1], (Real)level.Energy * 2.0 / (power + 2.0) / c, error + (level.ErrorEstimate / c));
    });

    [Fact]
    public void A_shift_of_breaks_deltas_and_tables_has_the_derivative_0() => Hunt.Run(output, 0.1, draw =>
    {
        var scene =
            Invariance.Scene.Draw(draw, Invariance.Setting.Trap, Invariance.Setting.Line, Invariance.Setting.LongLine);
        draw.Describe($"{scene}");
        string? Text(string? formula) => formula?.Replace("#", "(x - s)", StringComparison.Ordinal);
        IWkbPotential potential =
            new WkbModel(Text(scene.Potential)!) { Mass = Text(scene.Mass), Weight = Text(scene.Weight) }
            .Potential(new Dictionary<string, double> { ["s"] = draw.Between(-1, 1) }, Invariance.DataTerms.Functions);
        double[] found = [0];
        double error = potential.BoundState(scene.Epsilon, -Infinity, Infinity, 0, draw.Options).Gradient(["s"], found);
        draw.Absolute("level", found[0], 0, error);
        draw.Require(error < 1e-4, $"a useless estimate, {error}");
        if (scene.Setting != Invariance.Setting.Trap)
        {
            Complex[] through = [0];
            error = potential.Scatter(scene.Epsilon, -Infinity, Infinity, draw.Spread(1, 30), draw.Options)
                .Gradient(["s"], through, default);
            draw.Absolute("transmitted wave", through[0], 0, error);
        }
    });

    [Fact]
    public void A_shift_of_layers_with_masses_has_the_derivative_0() => Hunt.Run(output, 0.2, draw =>
    {
        // The decimal in a condition and the double in a table differ by many doubles where the edge is near 0.
        double start = Math.Round(draw.Between(-20, 20), 1);
        double scale = draw.Among(1, Math.Round(draw.Between(0.7, 1.7), 2));
        double c = Math.Round(draw.OneIn(2) ? draw.Between(-15, 15) : draw.Between(-0.1, 0.1) - start, 2);
        string at = draw.Among("(x*s - c)", "(-c - x*s)", "((x - c)/s)");
        string mass = draw.OneIn(2)
            ? $"m{at}"
            : FormattableString.Invariant($"0 < {at} - ({start}) < 5 ? 0.067 : 0.092");
        draw.Describe($"U{at} from {start}, with the mass {mass}, c = {c}, s = {scale}");
        IWkbPotential layers = new WkbModel($"U{at}") { Mass = mass }.Potential(
            new Dictionary<string, double> { ["c"] = c, ["s"] = scale },
            new Dictionary<string, WkbFunction>
            {
                ["U"] = WkbFunction.FromLayers([5, 3, 7], [0.3, 0, 0.3, 0.05, 0.3], start: start),
                ["m"] = WkbFunction.FromLayers([5, 3, 7], [0.092, 0.067, 0.092, 0.071, 0.092], start: start),
            });
        (double[] found, Complex[] through) = ([0], [0]);
        double error = layers.BoundState(0.195192, -Infinity, Infinity, 0, draw.Options).Gradient(["c"], found);
        draw.Absolute("level", found[0], 0, error);
        error += layers.Scatter(0.195192, -Infinity, Infinity, 0.4, draw.Options).Gradient(["c"], through, default);
        draw.Absolute("transmitted wave", through[0], 0, error);
        draw.Require(error < 1e-8, $"a useless estimate, {error}");
    });

    [Fact]
    public void A_jump_within_its_rounding_of_another_break_is_moved_or_refused() =>
        Hunt.Run(output, 0.1, new(Refused: 0.75), draw =>
    {
        // The step is at 0, but for the rounding of c. It moves the level by −ψ(0)².
        double c = Math.Round(draw.Between(-3, 3), 1);
        string other = draw.InTurn("abs(x)", "x^2 - delta(x)", "x^2 + (x < 0 ? 0 : x^3)", "x^2");
        string formula = FormattableString.Invariant($"(x - c > {-c} ? 1 : 0) + {other}");
        draw.Describe($"{formula}");
        draw.MayRefuse = other == "x^2" ? null : "two breaks that coincide";
        WkbBoundState level = Bind(new(formula), ("c", c)).BoundState(1, -Infinity, Infinity, 0, draw.Options);
        double[] found = [0];
        double error = level.Gradient(["c"], found);
        draw.Absolute("level", found[0], -Math.Pow(level.Value(0), 2), error);
    });

    [Fact]
    public void Poeschl_and_Teller_s_amplitudes_and_overtones_have_their_derivatives() => Hunt.Run(output, 0.05, draw =>
    {
        (double h, double energy, int overtone) = (draw.Spread(8, 2000), draw.Spread(0.5, 4000), draw.Below(3));
        draw.Describe($"h = {h}, E = {energy}, overtone {overtone}");
        IWkbPotential barrier = Bind(new("h*sech(x)^2") { Energy = "E" }, ("h", h));

        // t = Γ(½ − ik + iν)·Γ(½ − ik − iν)/(Γ(−ik)·Γ(1 − ik)), with ν² = h − ¼.
        static Number Log(Real h, Real energy)
        {
            (Number k, Number nu) = (Number.I * Real.Sqrt(energy), Number.I * Real.Sqrt(h - 0.25));
            return Number.LogGamma(0.5 - k + nu)
                + Number.LogGamma(0.5 - k - nu) - Number.LogGamma(-k) - Number.LogGamma(1 - k);
        }

        Complex[] found = [0, 0];
        double error =
            barrier.Scatter(1, -Infinity, Infinity, energy, draw.Options).Gradient(["h", "E"], found, default);
        draw.Absolute("ln t", found[0], Slope(shift => Log(shift + h, energy)), error);
        draw.Absolute("ln t", found[1], Slope(shift => Log(h, shift + energy)), error);

        var frequency = new Complex(Math.Sqrt(h - 0.25), -0.5 - overtone);
        WkbMode mode = new WkbSpectrum(barrier, 1, -Infinity, Infinity, WkbEnd.Outgoing, WkbEnd.Outgoing, draw.Options)
            .QuasinormalModes(frequency - new Complex(0.4, 0.3), frequency + new Complex(0.3, 0.4)).Single();
        error = mode.Gradient(["h"], found);
        draw.Absolute("overtone", found[0], frequency / frequency.Real, error + 1e-15);
    });

    [Fact]
    public void Coulomb_s_S_has_its_derivatives() => Hunt.Run(output, 0.05, draw =>
    {
        (double z, double big, double energy, int l) =
            (draw.Between(-3, 3), draw.Between(0, 3), draw.Spread(0.2, 30), draw.Below(3));
        draw.Describe($"Z = {z}, L = {big}, E = {energy}, l = {l}");

        // δ = σ_L − σ_l − (L − l)·π/2.
        Number Exact(Real z, Real big, Real energy)
        {
            Real Sigma(Real momentum) => Number.LogGamma(new(momentum + 1.0, z / Real.Sqrt(energy))).Im;
            return Number.Exp(Number.I * (((Sigma(big) - Sigma((double)l)) * 2.0) - ((big - (double)l) * Real.Pi)));
        }

        IWkbPotential potential = Bind(new("L*(L + 1)/x^2 + 2*Z/x") { Energy = "E" }, ("Z", z), ("L", big));
        var found = new Complex[3];
        double error = new WkbSpectrum(potential, 1, 0, Infinity, options: draw.Options)
            .ContinuumState(energy, l).Gradient(["Z", "L", "E"], found);
        draw.Absolute("S", found[0], Slope(shift => Exact(shift + z, big, energy)), error);
        draw.Absolute("S", found[1], Slope(shift => Exact(z, shift + big, energy)), error);
        draw.Absolute("S", found[2], Slope(shift => Exact(z, big, shift + energy)), error);
        draw.Require(error < 1e-6, $"a useless estimate, {error}");
    });

    [Fact]
    public void Regular_solutions_have_their_derivatives_by_the_exponent() => Hunt.Run(output, 0.05, draw =>
    {
        (double nu, double gamma, double x) = (draw.Spread(0.1, 12), draw.Between(0, 1.5), draw.Spread(0.01, 8));
        draw.Describe($"ν = {nu}, g = {gamma}, x = {x}");

        // y = x^(½ − g + ν)·Σ (−x²/4)ⁿ/(n!·(ν + 1)ₙ).
        Number Exact(Real nu, Real gamma)
        {
            (Real term, Real sum) = (1.0, 1.0);
            for (double n = 1; n < 60; n++)
            {
                term *= (Real)x * x / (-4 * n) / (nu + n);
                sum += term;
            }

            return sum * Real.Exp((nu - gamma + 0.5) * Real.Log(x));
        }

        Complex[] found = [0, 0];
        double error = new WkbModel("1 + ((g - 1/2)^2 - nu^2)/x^2") { Damping = "g/x" }
            .Coefficient(new Dictionary<string, double> { ["nu"] = nu, ["g"] = gamma })
            .Solve(1, 0, 8, WkbStart.Regular, draw.Options).Gradient(x, ["nu", "g"], found);
        draw.Absolute("y", found[0], Slope(shift => Exact(shift + nu, gamma)), error);
        draw.Absolute("y", found[1], Slope(shift => Exact(nu, shift + gamma)), error);
        draw.Require(error < 1e-4 * Math.Pow(x, nu - gamma + 0.5), $"a useless estimate, {error}");
    });

    [Fact]
    public void Franck_and_Condon_s_factors_and_form_factors_of_oscillators_are_within_their_estimate() =>
        Hunt.Run(output, 0.04, draw =>
    {
        (double shift, double k, int count) =
            (draw.Between(-8, 8), draw.OneIn(2) ? 0 : draw.Spread(0.1, 30), 1 + draw.Below(25));
        draw.Describe($"shift {shift}, k = {k}, {count} states");
        WkbSpectrum Well(double at) =>
            new(Bind(new("(x - s)^2"), ("s", at)), 1, -Infinity, Infinity, options: draw.Options);
        IWkbCoefficient f = new WkbModel("exp(i*k*x)").Coefficient(new Dictionary<string, double> { ["k"] = k });
        var found = new Complex[2 * count];
        double error =
            WkbIntegrals.MatrixElements(Well(0).States(0, 2), Well(shift).States(0, count), f, found, draw.Options);

        // A displaced ground state is a coherent state.
        Real mean = (((Real)shift * shift) + ((Real)k * k)) * 0.5, square = Real.Exp(-mean);
        for (int n = 0; n < count; square *= mean / (double)++n)
        {
            draw.Absolute("element", found[n].Magnitude, Real.Sqrt(square), error);
        }
    });

    [Fact]
    public void States_under_a_mass_or_a_weight_that_names_the_energy_are_orthonormal() =>
        Hunt.Run(output, 0.04, new(Void: 0.5), draw =>
    {
        Tunable tunable = Tunable.Draw(draw, Tunable.Wells, dispersive: true);
        int first = draw.Below(draw.Among(1, 20));
        IReadOnlyList<WkbBoundState> states =
            new WkbSpectrum(
                tunable.Library, tunable.Epsilon, -Tunable.End, Tunable.End, options: draw.Options).States(first, 3);
        var found = new Complex[9];
        double error = WkbIntegrals.MatrixElements(states, states, WkbFormula.Coefficient("1"), found, draw.Options);
        double worst = found.Select((value, index) => (value - (index % 4 == 0 ? 1 : 0)).Magnitude).Max();
        draw.Relative("table", worst, error, $"from level {first}");
        draw.Relative("element", Math.Abs(states[0].MatrixElement(states[2], _ => 1)), error, $"from level {first}");
    });

    [Fact]
    public void So_are_those_that_end_on_a_pole() => Hunt.Run(output, 0.04, draw =>
    {
        string potential = draw.InTurn("-40*c/x", "-c/x^2 + x^2", "c/x^2 + x^2", "-20*c/sqrt(x)", "x - 5*c/x^1.5");
        (double c, double b) = (draw.Between(0.05, 0.22), draw.Spread(1e-4, 0.005));
        draw.Describe($"{potential}, c = {c}, b = {b}");
        IWkbPotential atom = Bind(new(potential) { Mass = "1 + b*E", Energy = "E" }, ("c", c), ("b", b));
        IReadOnlyList<WkbBoundState> states = new WkbSpectrum(atom, 1, 0, Infinity, options: draw.Options).States(0, 2);
        var found = new Complex[4];
        double error = WkbIntegrals.MatrixElements(states, states, WkbFormula.Coefficient("1"), found, draw.Options);
        double worst = found.Select((value, index) => (value - (index % 3 == 0 ? 1 : 0)).Magnitude).Max();
        draw.Relative("table", worst, error, "");
        draw.Require(error < 1e-6, $"a useless estimate, {error}");
    });

    internal static IWkbPotential Bind(WkbModel model, params (string Name, double Value)[] values) =>
        model.Potential(values.ToDictionary(entry => entry.Name, entry => entry.Value));

    /// <summary>A longer step than the oracle's, since the gamma function has only 27 digits.</summary>
    internal static Number Slope(Func<Real, Number> result) => (result(1e-9) - result(-1e-9)) / 2e-9;
}
