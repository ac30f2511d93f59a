using System.Numerics;
using Xunit.Abstractions;
using static System.FormattableString;

namespace Wkb.Tests.Hunts;

/// <summary>
/// Waves that have come through more e-folds than a double counts exactly. So deep a wall changes nothing, and the
/// answer is a closed form, or that of the same problem in a box of a few thousand e-folds.
/// </summary>
public class DeepWallHunts(ITestOutputHelper output)
{
    private const double Infinity = double.PositiveInfinity, Epsilon = 0.125, Shallow = 22;

    [Theory]
    [InlineData(1e30)]
    [InlineData(1e32)]
    [InlineData(1e35)]
    [InlineData(1e40)]
    public void Greens_function_between_flat_walls_is_that_of_a_box(double height)
    {
        IWkbPotential well = WkbFormula.Potential(Invariant($"0 < x < 3 ? 20 : {height:R}"));
        WkbGreenFunction green = new WkbSpectrum(well, 1, -1.3, 4.1).Green(4);
        double exact = -Math.Sinh(4) * Math.Sinh(4 * (3 - 2.25)) / (4 * Math.Sinh(4 * 3));
        Assert.InRange(((green.Value(1, 2.25) / exact) - 1).Magnitude, 0, green.ErrorEstimate + 1e-15);
        Assert.InRange(green.ErrorEstimate, 0, 1e-6);
        Assert.Equal(0, green.Value(-0.5, 1).Magnitude);
    }

    [Theory]
    [InlineData("x < 0 ? 1e40 : 0")]
    [InlineData("1e40")]
    public void It_is_refused_where_both_points_lie_in_such_a_wall(string formula)
    {
        var spectrum = new WkbSpectrum(WkbFormula.Potential(formula), 1, -1.3, 4.1);
        WkbException refusal = Assert.Throws<WkbException>(() => spectrum.Green(4).Value(-0.5, -0.5));
        Assert.Equal(WkbFailure.BeyondDoubles, refusal.Kind);
    }

    [Fact]
    public void A_charge_is_refused_in_the_face_of_such_a_wall_and_found_before_it()
    {
        IWkbPotential step = WkbFormula.Potential("x < 0 ? 400 : 0");
        WkbDensities Densities(double from, double x) => step.Densities(1, from, 3, _ => 1, 4, [x]);
        Assert.Equal(WkbFailure.BeyondDoubles, Assert.Throws<WkbException>(() => Densities(-1e17, -0.1)).Kind);
        (WkbDensities thin, WkbDensities thick) = (Densities(-3, 0.7), Densities(-1e17, 0.7));
        Assert.InRange(Math.Abs((thick.Charge[0] / thin.Charge[0]) - 1), 0, thin.ErrorEstimate + thick.ErrorEstimate);
    }

    [Fact]
    public void Greens_function_is_the_same_however_deep_the_walls_are() => Hunt.Run(output, 0.1, draw =>
    {
        double shift = draw.OneIn(2) ? 0 : Math.Round(draw.Sign() * draw.Between(40, 110));
        double Wall() => shift != 0 || draw.OneIn(5) ? Infinity : draw.Between(120, 175);
        (double from, double to) = draw.EitherWay(-Wall(), Wall());
        string? stiffness = draw.OneIn(3) && shift == 0 ? "2 + sin(x)*exp(-x^2)" : null;

        // Below the well, a half-line is followed only so far from its finite end, and refused beyond.
        bool isHalfLine = double.IsInfinity(from) != double.IsInfinity(to);
        var energy = new Complex(draw.Between(isHalfLine ? 2 : -6, 20), draw.Among(0, 0.5));
        (double x, double y) = (Math.Round(draw.Between(-6, 6) * 64) / 64, Math.Round(draw.Between(-6, 6) * 64) / 64);
        draw.Describe($"shift {shift}, from {from} to {to}, p = {stiffness}, E = {energy}, at {x} and {y}");
        WkbGreenFunction Green(double centre, double start, double end) => new WkbSpectrum(
            new WkbModel(Invariant($"cosh((x - ({centre}))/2)")) { Stiffness = stiffness }.Potential(),
            Epsilon,
            start,
            end,
            options: draw.Options).Green(energy);
        CompareGreens(draw, Green(0, -Shallow, Shallow), Green(shift, from, to), x, y, shift);
    });

    /// <summary>All that lies between the two rough starts may then be one panel.</summary>
    [Fact]
    public void Greens_function_far_below_a_well_has_forgotten_its_starts() => Hunt.Run(output, 0.1, draw =>
    {
        string trap = draw.InTurn("cosh(x/2)", "x^2/4", "sqrt(9 + x^2)", "(1 + 0.3*i)*x^2", "tanh(x)", "-sech(x)^2/2");
        (double energy, double x, double y) = (-draw.Spread(2, 300), draw.Between(-2, 2), draw.Between(-2, 2));
        draw.Describe($"{trap}, E = {energy}, at {x} and {y}");
        WkbGreenFunction Green(double end) =>
            new WkbSpectrum(WkbFormula.Potential(trap), Epsilon, -end, end, options: draw.Options).Green(energy);
        CompareGreens(draw, Green(Shallow), Green(Infinity), x, y, 0);
    });

    [Fact]
    public void A_continuum_state_behind_a_deep_wall_has_its_tail() => Hunt.Run(output, 0.05, draw =>
    {
        string formula = draw.Among("g*exp(-x/2)", "(g - 0.01*i)*exp(-x/2)");
        IWkbPotential wall = new WkbModel(formula).Potential(new Dictionary<string, double> { ["g"] = 1 });
        (double depth, double energy, double x) = (draw.Between(125, 165), draw.Between(1, 5), draw.Between(-9, -4));
        draw.Describe($"{formula}, from {-depth}, E = {energy}, at {x}");
        WkbContinuumState State(double from) =>
            new WkbSpectrum(wall, Epsilon, from, Infinity, options: draw.Options).ContinuumState(energy);
        (WkbContinuumState shallow, WkbContinuumState deep) = (State(-Shallow), State(-depth));
        draw.Require(deep.ValueErrorEstimate < 1e-6, $"a useless estimate, {deep.ValueErrorEstimate}");

        // In the wall there is no node, and the envelope is √2 times the value.
        double estimate = 2 * (shallow.ValueErrorEstimate + deep.ValueErrorEstimate);
        draw.Relative("state", ((deep.Value(x) / shallow.Value(x)) - 1).Magnitude, estimate, "");

        Complex[] slopes = new Complex[2];
        double error = shallow.Gradient(["g"], slopes) + deep.Gradient(["g"], slopes.AsSpan(1));
        draw.Relative("∂S", (slopes[0] - slopes[1]).Magnitude / slopes[0].Magnitude, error / slopes[0].Magnitude, "");
    });

    [Theory]
    [InlineData(70)]
    [InlineData(-97)]
    public void A_mode_of_a_well_far_from_0_has_its_state(int shift)
    {
        static IWkbPotential Well(int centre) => WkbFormula.Potential($"(1 - 0.01*i)*cosh((x - ({centre}))/2)");
        static WkbMode Mode(int centre) =>
            new WkbSpectrum(Well(centre), Epsilon, -Infinity, Infinity).Modes(new(1, -0.1), new(1.08, 0.1)).Single();
        (WkbMode plain, WkbMode moved) = (Mode(0), Mode(shift));
        Assert.InRange((moved.Energy - plain.Energy).Magnitude, 0, plain.ErrorEstimate + moved.ErrorEstimate);
        Assert.InRange((Complex.Pow(moved.Value(shift) / plain.Value(0), 2) - 1).Magnitude, 0, 1e-10);
    }

    private static void CompareGreens(
        Attempt draw, WkbGreenFunction right, WkbGreenFunction found, double x, double y, double shift)
    {
        Complex value = right.Value(x, y);
        double Envelope(Complex slope) => (2 * value.Magnitude) + (Epsilon * slope.Magnitude);
        double crest = Envelope(right.Derivative(x, y)) / value.Magnitude * Envelope(right.Derivative(y, x));
        draw.Require(found.ErrorEstimate < 1e-4, $"a useless estimate, {found.ErrorEstimate}");
        draw.Relative(
            "G",
            (found.Value(x + shift, y + shift) - value).Magnitude / crest,
            right.ErrorEstimate + found.ErrorEstimate,
            $"right {value}");
    }
}
