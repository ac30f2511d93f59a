using System.Numerics;
using Wkb.Tests.Hunts;
using Xunit.Abstractions;

namespace Wkb.Tests.Invariance;

/// <summary>
/// No result may change, beyond its estimates, with the way in which its problem is stated. That needs no oracle, so
/// it reaches problems that have none.
/// </summary>
public partial class InvarianceTests(ITestOutputHelper output)
{
    /// <summary>A phase shift has no estimate.</summary>
    private const double PhaseLimit = 1e-8;

    private static readonly Setting[] s_all = Enum.GetValues<Setting>();
    private static readonly Setting[] s_open = [Setting.Box, Setting.Line, Setting.LongLine];

    private delegate IEnumerable<Reading> Results(Scene scene, View view, WkbOptions options);

    [Fact]
    public void A_level_its_state_and_a_matrix_element_are_invariant() => Hunt.Run(output, 0.2, draw =>
    {
        double x = Scene.Short(draw, 1.5, 2.5), edge = Scene.Short(draw, 1, 3);
        Compare(draw, s_all, mayEnd: true, (scene, view, options) =>
        {
            WkbBoundState state = view.Spectrum(scene, options).State(scene.Epsilon < 1 ? 1 : 0);
            double root = Math.Sqrt(Math.Abs(view.Length)), error = state.ValueErrorEstimate + view.Slack;
            double share = state.MatrixElement(state, at => (at - view.X(edge)) / view.Length > 0 ? 1 : 0);
            Complex value = root * view.Radius(x) * state.Value(view.X(x));
            Complex slope = root * view.Length * view.Radius(x) * state.Derivative(view.X(x));
            return
            [
                Level("level", view, state.Energy, state.ErrorEstimate),
                new("state", value, error * Envelope(scene, value, slope)),
                new("matrix element", share, 2 * error),
            ];
        });
    });

    [Fact]
    public void Lists_counts_and_thresholds_are_invariant() => Hunt.Run(output, 0.12, draw =>
    {
        double energy = Scene.Short(draw, -8, -0.5);
        Compare(draw, s_all, mayEnd: false, (scene, view, options) =>
        {
            // The last level of a long tail may be counted, and yet be within rounding of a raised threshold.
            draw.MayRefuse = scene.Setting == Setting.LongLine && view.Raise != 0 ? "than doubles resolve" : null;
            WkbSpectrum spectrum = view.Spectrum(scene, options);
            long all = spectrum.CountBelow(spectrum.Threshold);
            double[] levels = new double[Math.Min(all, 12)];
            double error = spectrum.Energies(0, levels);
            return
            [
                Level("threshold", view, spectrum.Threshold, 0),
                new("count", all, 0),
                new("count", spectrum.CountBelow(view.Energy(energy)), 0),
                .. levels.Select(level => Level("level in a list", view, level, error)),
            ];
        });
    });

    [Fact]
    public void A_phase_shift_is_invariant() => Hunt.Run(output, 0.08, draw =>
    {
        double k = Scene.Short(draw, 0.25, 8);
        Compare(draw, [Setting.Radial], mayEnd: false, Unmirrored, (scene, view, options) =>
        {
            double delta = view.Spectrum(scene, options).PhaseShift(view.Energy(Math.Pow(k * scene.Epsilon, 2)));
            delta += k * view.Shift / view.Length;
            return [new("phase shift", Complex.FromPolarCoordinates(1, 2 * delta), PhaseLimit)];
        });
    });

    [Fact]
    public void A_scattering_state_is_invariant() => Hunt.Run(output, 0.15, draw =>
    {
        double energy = Scene.Short(draw, 0.5, 30), x = Scene.Short(draw, -3, 3);
        Compare(draw, s_open, mayEnd: false, (scene, view, options) =>
        {
            WkbScatteringState state = view.Potential(scene)
                .Scatter(view.Epsilon(scene), view.X(scene.From), view.X(scene.To), view.Energy(energy), options);
            double error = state.ErrorEstimate + view.Slack;
            Complex value = state.Value(view.X(x)), slope = view.Length * state.Derivative(view.X(x));
            return
            [
                new("ln T", state.LogTransmission, error),
                new("√R", Math.Sqrt(state.Reflection), error),
                new(
                    "wave",
                    Unshifted(scene, view, energy, value, 1),
                    (error + ShiftError(view)) * Envelope(scene, value, slope)),
            ];
        });
    });

    [Fact]
    public void Sweeps_and_their_amplitudes_are_invariant() => Hunt.Run(output, 0.08, draw =>
    {
        double[] energies = [.. Enumerable.Range(0, draw.Among(3, 3, 200)).Select(_ => Scene.Short(draw, 0.5, 30))];
        Compare(draw, s_open, mayEnd: false, (scene, view, options) =>
        {
            var device = new WkbDevice(
                view.Potential(scene), view.Epsilon(scene), view.X(scene.From), view.X(scene.To), options);
            double[] seen = [.. energies.Select(view.Energy)], transmissions = new double[seen.Length];
            Complex[] through = new Complex[seen.Length], back = new Complex[seen.Length];
            double ofLog = device.Transmission(seen, transmissions) + view.Slack;
            double error = device.Amplitudes(seen, through, back) + view.Slack + ShiftError(view);
            return energies.SelectMany((energy, i) => new Reading[]
            {
                new("T of a sweep", transmissions[i], ofLog * transmissions[i]),
                new("amplitude", through[i], error * through[i].Magnitude),
                new("amplitude", Unshifted(scene, view, energy, back[i], 2), error),
            });
        });
    });

    [Fact]
    public void Densities_are_invariant() => Hunt.Run(output, 0.02, draw =>
    {
        double x = Scene.Short(draw, -3, 3);
        Compare(draw, s_open, mayEnd: false, (scene, view, options) =>
        {
            double Supply(double energy) => Math.Exp(view.Raise - (energy / view.Unit));
            (double from, double to) = (view.X(scene.From), view.X(scene.To));
            WkbDensities found = view.Potential(scene).Densities(
                view.Epsilon(scene), from, to, Supply, view.Energy(6), [view.X(x)], options);
            double error = found.ErrorEstimate + view.Slack, charge = found.Charge[0] / view.Unit;
            double current = Math.Sign(view.Length) * found.Current / view.Unit / view.Momentum;
            return [new("charge", charge, error * charge), new("current", current, error * Math.Abs(current))];
        });
    });

    [Fact]
    public void Modes_are_invariant() => Hunt.Run(output, 0.05, new(Refused: 0.05), draw =>
    {
        bool leaks = draw.OneIn(2);
        draw.MayRefuse = leaks ? "rounding hides" : null;
        (Complex low, Complex high) =
            leaks ? (new Complex(0.765625, -0.265625), new Complex(6.140625, 0.25)) : (new(-30, -1), new(-3.015625, 1));
        Setting[] settings = leaks ? [Setting.Box, Setting.Line, Setting.Radial] : s_all;
        Compare(draw, settings, mayEnd: false, (scene, view, options) =>
        {
            Complex Seen(Complex energy) => view.Unit * (energy + view.Raise);
            IReadOnlyList<WkbMode> modes =
                view.Spectrum(scene, options, leaks ? WkbEnd.Outgoing : default).Modes(Seen(low), Seen(high));
            return modes.Select(mode => Level("mode", view, mode.Energy, mode.ErrorEstimate))
                .Prepend(new("count", modes.Count, 0));
        });
    });

    [Fact]
    public void Bands_and_Bloch_states_are_invariant() => Hunt.Run(output, 0.08, draw =>
    {
        (int band, double phase, double x) = (draw.Below(8), draw.Between(0.1, 3), Scene.Short(draw, 1, 3));
        Compare(draw, [Setting.Box], mayEnd: false, (scene, view, options) =>
        {
            var lattice = new WkbLattice(
                view.Potential(scene), view.Epsilon(scene), view.X(scene.From), view.X(scene.To), options);
            WkbBlochState state = lattice.State(band, phase);
            double[] listed = [0];
            double error = lattice.Energies(band, [phase], listed), root = Math.Sqrt(Math.Abs(view.Length));
            Complex value = root * state.Value(view.X(x)), slope = root * view.Length * state.Derivative(view.X(x));
            return
            [
                Level("band", view, state.Energy, state.ErrorEstimate),
                Level("band", view, listed[0], error),
                new(
                    "Bloch state",
                    value.Magnitude,
                    (state.ValueErrorEstimate + view.Slack) * Envelope(scene, value, slope)),
            ];
        });
    });

    [Fact]
    public void Solutions_from_values_and_from_a_regular_start_are_invariant() => Hunt.Run(output, 0.14, draw =>
    {
        double energy = Scene.Short(draw, 9, 200), x = Scene.Short(draw, 1, 4);
        Compare(draw, [Setting.Box, Setting.Radial, Setting.Atom], mayEnd: false, (scene, view, options) =>
        {
            IWkbCoefficient a = view.Potential(scene).AtEnergy(view.Energy(energy));
            (double epsilon, double from, double to) = (view.Epsilon(scene), view.X(scene.From), view.X(Scene.Half));
            WkbSolution y = scene.HasPole
                ? a.Solve(epsilon, from, to, WkbStart.Regular, options)
                : a.Solve(epsilon, from, to, 1, Complex.ImaginaryOne / view.Length, options);

            // The regular solution goes as a whole power, which its value near the pole tells.
            const double Near = 1.0 / (1 << 16);
            double power =
                !scene.HasPole ? 0 : Math.Round(Math.Log2((y.Value(view.X(2 * Near)) / y.Value(view.X(Near))).Real));
            double factor = view.Radius(x) / Math.Pow(Math.Abs(view.Length), power);
            Complex value = factor * y.Value(view.X(x)), slope = factor * view.Length * y.Derivative(view.X(x));
            return [new("solution", value, (y.ErrorEstimate + view.Slack) * Envelope(scene, value, slope))];
        });
    });

    [Fact]
    public void Solutions_at_many_energies_are_invariant() => Hunt.Run(output, 0.05, draw =>
    {
        double highest = draw.Among(30, 3e3, 3e6);
        double[] energies = [.. Enumerable.Range(0, draw.Among(4, 200)).Select(_ => Scene.Short(draw, 9, highest))];
        Compare(draw, [Setting.Box], mayEnd: false, (scene, view, options) =>
        {
            Complex[] values = [.. energies.Select(_ => Complex.One)];
            Complex[] slopes = [.. energies.Select(_ => Complex.ImaginaryOne / view.Length)];
            double error = view.Slack + new WkbDevice(
                    view.Potential(scene), view.Epsilon(scene), view.X(scene.From), view.X(scene.To), options)
                .Propagate([.. energies.Select(view.Energy)], values, slopes);
            return values.Select((value, i) => new Reading(
                "solution in a list",
                value,
                error * Envelope(scene, value, view.Length * slopes[i] / Math.Sqrt(energies[i]))));
        });
    });

    [Fact]
    public void A_pure_wave_is_invariant() => Hunt.Run(output, 0.05, draw =>
    {
        double k = Scene.Short(draw, 5000, 50_000);
        Compare(draw, [Setting.Box], mayEnd: false, Unmirrored, (scene, view, options) =>
        {
            WkbSolution y =
                view.Potential(scene).AtEnergy(view.Energy(Math.Round(k * k) * scene.Epsilon * scene.Epsilon))
                .Solve(view.Epsilon(scene), view.X(scene.From), view.X(scene.To), WkbStart.Wave, options);
            Complex value = y.Value(view.X(scene.To)) / Math.Sqrt(view.Length);
            return [new("pure wave", value, 1.5 * (y.ErrorEstimate + view.Slack) * value.Magnitude)];
        });
    });

    /// <summary>A phase shift needs to = +∞, and a pure wave travels towards smaller x.</summary>
    private static View Unmirrored(View view) => view with { Length = Math.Abs(view.Length) };

    private static void Compare(Attempt draw, Setting[] settings, bool mayEnd, Results results) =>
        Compare(draw, settings, mayEnd, view => view, results);

    private static void Compare(
        Attempt draw, Setting[] settings, bool mayEnd, Func<View, View> restrict, Results results)
    {
        var scene = Scene.Draw(draw, settings);
        View view = restrict(View.Draw(draw, scene, mayEnd));
        draw.Describe($"{view}, {scene}");

        // In the radial form V·r²/r² rounds, and in a huge box that is all there is of E − V near its limit.
        draw.MayRefuse = view is { IsRadial: true, Box: > 1e7, Raise: not 0 } ? "panels" : draw.MayRefuse;
        Reading[] plain = [.. results(scene, View.Plain, draw.Options)], seen = [.. results(scene, view, draw.Options)];
        foreach ((Reading first, Reading second) in plain.Zip(seen))
        {
            double change = first.Value == second.Value ? 0 : (first.Value - second.Value).Magnitude;
            double size = double.IsFinite(first.Value.Real) ? Math.Max(first.Value.Magnitude, 1) : 1;
            draw.Add(
                new(
                    first.Kind,
                    change,
                    first.Error + second.Error,
                    IsEstimate: true,
                    first.Error + second.Error > 1e-4 * size),
                $"{first.Value} became {second.Value}");
        }
    }

    /// <summary>An energy in the scene's own units. Taking it there rounds.</summary>
    private static Reading Level(string kind, View view, Complex energy, double error)
    {
        Complex own = new(energy.Real / view.Unit, energy.Imaginary / view.Unit);
        double rounding = double.IsFinite(own.Real) ? 2.3e-16 * own.Magnitude : 0;
        return new(kind, own - view.Raise, (error / view.Unit) + rounding + view.Slack);
    }

    /// <summary>What relative estimates refer to, for any local wavenumber from that of a long interval up.</summary>
    private static double Envelope(Scene scene, Complex value, Complex slope) =>
        (2 * value.Magnitude) + (scene.Epsilon * slope.Magnitude);

    /// <summary>Waves at infinity have their phase from x = 0, so a shift turns each that enters or returns.</summary>
    private static Complex Unshifted(Scene scene, View view, double energy, Complex amplitude, int waves)
    {
        double turn = waves * Math.Sqrt(energy) / scene.Epsilon * view.Shift / view.Length;
        return scene.Setting == Setting.Box ? amplitude : amplitude * Complex.FromPolarCoordinates(1, turn);
    }

    /// <summary>The rounding of that turn, at up to 44 radians in a unit of length.</summary>
    private static double ShiftError(View view) => 3e-14 * Math.Abs(view.Shift / view.Length);

    /// <summary>A result in the scene's own units, and its absolute estimate.</summary>
    private readonly record struct Reading(string Kind, Complex Value, double Error);
}
