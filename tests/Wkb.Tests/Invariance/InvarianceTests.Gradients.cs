using System.Numerics;
using Wkb.Tests.Hunts;

namespace Wkb.Tests.Invariance;

// Derivatives by the factor g of V, tables of matrix elements, and a mass that names the energy.
public partial class InvarianceTests
{
    [Fact]
    public void The_derivative_of_a_level_and_a_table_of_elements_are_invariant() => Hunt.Run(output, 0.08, draw =>
    {
        double edge = Scene.Short(draw, 1, 3);
        Compare(draw, s_all, mayEnd: false, AsFormula, (scene, view, options) =>
        {
            WkbBoundState state = view.Spectrum(Tuned(scene), options).State(0);
            (double[] slope, Complex[] share) = ([0], [0]);
            double error = state.Gradient(["g"], slope);
            IWkbCoefficient step =
                WkbFormula.Coefficient($"(x - {Scene.Number(view.X(edge))})/{Scene.Number(view.Length)} > 0 ? 1 : 0");
            double ofShare = WkbIntegrals.MatrixElements([state], [state], step, share, options);
            return [new("∂E", slope[0] / view.Unit, error / view.Unit), new("element of a table", share[0], ofShare)];
        });
    });

    [Fact]
    public void The_derivatives_of_scattering_and_of_a_band_are_invariant() => Hunt.Run(output, 0.06, draw =>
    {
        double energy = Scene.Short(draw, 0.5, 30), phase = draw.Between(0.1, 3);
        Compare(draw, s_open, mayEnd: false, AsFormula, (scene, view, options) =>
        {
            IWkbPotential potential = view.Potential(Tuned(scene));
            (double epsilon, double from, double to) = (view.Epsilon(scene), view.X(scene.From), view.X(scene.To));
            (Complex[] through, Complex[] back, double[] band) = ([0], [0], [0]);
            double error =
                potential.Scatter(epsilon, from, to, view.Energy(energy), options).Gradient(["g"], through, back);
            double ofBand = scene.Setting != Setting.Box
                ? 0
                : new WkbLattice(potential, epsilon, from, to, options).State(5, phase).Gradient(["g"], band);
            return
            [
                new("∂ ln t", through[0], error),
                new("∂r", back[0].Magnitude, error),
                new("∂E of a band", band[0] / view.Unit, ofBand / view.Unit),
            ];
        });
    });

    [Fact]
    public void A_level_under_a_mass_that_names_the_energy_is_invariant() => Hunt.Run(output, 0.05, draw =>
        Compare(draw, [Setting.Box, Setting.Trap, Setting.Line], mayEnd: false, AsFormula, (scene, view, options) =>
        {
            string mass = $"{scene.Mass ?? "1"}*(1 + (E/{Scene.Number(view.Unit)} - {Scene.Number(view.Raise)})/1024)";
            WkbBoundState state = view.Spectrum(scene with { Mass = mass }, options).State(0);
            double x = view.X(2), root = Math.Sqrt(Math.Abs(view.Length));
            (double value, double slope) = (root * state.Value(x), root * view.Length * state.Derivative(x));
            return
            [
                Level("level", view, state.Energy, state.ErrorEstimate),
                new("state", value, state.ValueErrorEstimate * Envelope(scene, value, slope)),
            ];
        }));

    /// <summary>A fit of a formula has neither its parameters nor its energy.</summary>
    private static View AsFormula(View view) => view with { IsFunction = false, IsCalled = false };

    private static Scene Tuned(Scene scene) => scene with { Potential = $"(g*{scene.Potential})" };
}
