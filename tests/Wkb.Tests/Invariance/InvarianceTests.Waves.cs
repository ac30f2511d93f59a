using System.Numerics;
using Wkb.Tests.Hunts;

namespace Wkb.Tests.Invariance;

// The results about the continuum.
public partial class InvarianceTests
{
    [Fact]
    public void S_and_its_state_are_invariant() => Hunt.Run(output, 0.1, draw =>
    {
        double[] ks = [.. Enumerable.Range(0, draw.Among(1, 1, 200)).Select(_ => Scene.Short(draw, 0.25, 8))];
        (int l, double x) = (draw.Below(4), Scene.Short(draw, 0.5, 6));
        Compare(draw, [Setting.Radial, Setting.Atom], mayEnd: false, Unmirrored, (scene, view, options) =>
        {
            WkbSpectrum spectrum = view.Spectrum(scene, options);
            double[] energies = [.. ks.Select(k => view.Energy(Math.Pow(k * scene.Epsilon, 2)))];
            var listed = new Complex[ks.Length];
            double ofList = spectrum.SMatrix(energies, listed, l) + ShiftError(view);
            WkbContinuumState state = spectrum.ContinuumState(energies[0], l);
            Complex Turn(double k, int waves) => Complex.FromPolarCoordinates(1, waves * k * view.Shift / view.Length);
            Complex factor = view.Radius(x) * Turn(ks[0], 1);
            Complex value = factor * state.Value(view.X(x));
            Complex slope = factor * view.Length * state.Derivative(view.X(x));
            double ofValue = state.ValueErrorEstimate + ShiftError(view);
            return
            [
                new("S", state.SMatrix * Turn(ks[0], 2), state.ErrorEstimate + ShiftError(view)),
                new("partial wave", value, ofValue * Envelope(scene, value, slope)),
                .. ks.Select((k, i) => new Reading("S in a list", listed[i] * Turn(k, 2), ofList)),
            ];
        });
    });

    /// <summary>r is counted from x = 0, so these views are not shifted.</summary>
    [Fact]
    public void The_limit_of_low_energy_is_invariant() => Hunt.Run(output, 0.08, draw =>
        Compare(draw, [Setting.Radial], mayEnd: false, Unshifted, (scene, view, options) =>
        {
            // The first term is the centrifugal one.
            string potential = "(" + scene.Potential[scene.Potential.IndexOf(" - ", StringComparison.Ordinal)..];
            WkbLowEnergy limit = view.Spectrum(scene with { Potential = potential }, options).LowEnergy();
            (Complex a, Complex r) = (limit.ScatteringLength / view.Length, limit.EffectiveRange / view.Length);
            return [new("a", a, limit.ErrorEstimate * a.Magnitude), new("r", r, limit.ErrorEstimate * r.Magnitude)];
        }));

    [Fact]
    public void Greens_function_is_invariant() => Hunt.Run(output, 0.15, draw =>
    {
        var energy = new Complex(Scene.Short(draw, -12, 30) + (1.0 / 128), draw.Among(0, Scene.Short(draw, -2, 2)));
        (double x, double y) = (Scene.Short(draw, 0.25, 2), Scene.Short(draw, 2.125, 3.75));
        Compare(draw, s_all, mayEnd: false, (scene, view, options) =>
        {
            WkbGreenFunction green = view.Spectrum(scene, options).Green(view.Unit * (energy + view.Raise));
            double factor = view.Unit * Math.Abs(view.Length) * view.Radius(x) * view.Radius(y);
            Complex value = factor * green.Value(view.X(x), view.X(y));
            Complex alongX = factor * view.Length * green.Derivative(view.X(x), view.X(y));
            Complex alongY = factor * view.Length * green.Derivative(view.X(y), view.X(x));
            double crest = Envelope(scene, value, alongX) * Envelope(scene, value, alongY) / value.Magnitude;
            return [new("G", value, (green.ErrorEstimate + view.Slack) * crest)];
        });
    });

    [Fact]
    public void Quasinormal_modes_are_invariant() => Hunt.Run(output, 0.03, new(Refused: 0.1), draw =>
    {
        draw.MayRefuse = "rounding hides";
        Compare(draw, [Setting.Line, Setting.Radial], mayEnd: false, (scene, view, options) =>
        {
            IReadOnlyList<WkbMode> modes = view.Spectrum(scene, options, WkbEnd.Outgoing)
                .QuasinormalModes(view.Momentum * new Complex(0.875, -0.125), view.Momentum * new Complex(2.5, 0.125));
            return modes.Select(mode => Level("quasinormal mode", view, mode.Energy, mode.ErrorEstimate))
                .Prepend(new("count", modes.Count, 0));
        });
    });

    [Fact]
    public void A_logarithmic_derivative_is_invariant() => Hunt.Run(output, 0.03, draw =>
    {
        double energy = -Scene.Short(draw, 1e5, 1e6);
        Compare(draw, [Setting.Box], mayEnd: false, (scene, view, options) =>
        {
            WkbSolution y = view.Potential(scene).AtEnergy(view.Energy(energy))
                .Solve(view.Epsilon(scene), view.X(scene.From), view.X(scene.To), 1, 0, options);
            Complex slope = view.Length * y.LogDerivative(view.X(scene.To));
            return [new("y'/y", slope, 4 * (y.ErrorEstimate + view.Slack) * slope.Magnitude)];
        });
    });

    /// <summary>Scenes with a break have only the digits of R itself, so these have one smooth shape each.</summary>
    [Fact]
    public void A_faint_reflection_is_invariant() => Hunt.Run(output, 0.04, draw =>
    {
        double energy = Scene.Short(draw, 100, 3000);
        string shape = draw.Among("-9*exp(-(# - 2)^2)", "5/(1 + #^2)", "3*tanh(#) + sech(# - 1)", "2/sqrt(1 + #^2)");
        Compare(draw, [Setting.Line], mayEnd: false, view => view with { Break = null }, (scene, view, options) =>
        {
            IWkbPotential potential = view.Potential(scene with { Potential = $"({shape})", Mass = null });
            double[] logs = [0];
            double error = new WkbDevice(potential, view.Epsilon(scene), view.X(scene.From), view.X(scene.To), options)
                .LogReflection([view.Energy(energy)], logs);
            return [new("ln R", logs[0], error)];
        });
    });

    private static View Unshifted(View view) => Unmirrored(view) with { Shift = 0 };
}
