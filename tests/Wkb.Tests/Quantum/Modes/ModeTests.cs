using System.Numerics;
using Wkb.Tests.Hunts;
using Wkb.Tests.References;
using Xunit.Abstractions;
using Kind = Wkb.Tests.Hunts.Stacks.Kind;

namespace Wkb.Tests.Quantum;

public class ModeTests(ITestOutputHelper output)
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly WkbEnd s_open = WkbEnd.Outgoing;

    public static TheoryData<string> Names => PotentialCase.Names(PotentialCase.Modes);

    [Theory]
    [MemberData(nameof(Names))]
    public void Exactly_the_reference_modes_are_found(string name) => Hunt.InTime(options =>
    {
        PotentialCase c = PotentialCase.Modes.Single(c => c.Name == name);
        var reversed = c with { From = c.To, To = c.From, AtFrom = c.AtTo, AtTo = c.AtFrom };
        Complex[] corners = [.. c.Corners.Select(corner => new Complex(corner[0], corner[1]))];
        Assert.All([c, reversed], problem =>
        {
            IReadOnlyList<WkbMode> modes = References.SpectrumTests.Spectrum(problem, options)
                .Modes(corners[0], corners[1]);
            Assert.Equal(c.Energies.Length, modes.Count);
            Assert.All(c.Energies.Zip(modes), pair =>
            {
                // A reference with only the digits of a double has that rounding too.
                Number exact = ReferenceFile.Parse(pair.First);
                double error = (pair.Second.Energy - exact).Size, rounding = pair.First[0].Length < 20 ? 1e-16 : 0;
                Assert.InRange(error, 0, Math.Min(c.Limit * exact.Size, pair.Second.ErrorEstimate + rounding));
            });
        });
        return true;
    });

    [Fact]
    public void The_modes_of_a_rectangle_are_those_of_its_two_halves() => Hunt.Run(output, 0.01, draw =>
    {
        Structure structure = Stacks.Draw(draw, draw.Among(Kind.Plain, Kind.Complex), thickest: 5, mostWells: 3);
        WkbSpectrum spectrum = Open(structure.Member.Potential, structure.Epsilon, structure.Low, structure.High);
        (Complex low, Complex high) =
            (structure.Height * new Complex(0.11, -0.2), structure.Height * new Complex(1.2, 0.1));
        Complex cut = low + (draw.Between(0.1, 0.9) * (high - low));
        Rectangle[] halves = draw.OneIn(2)
            ? [new(low, new(cut.Real, high.Imaginary)), new(new(cut.Real, low.Imaginary), high)]
            : [new(low, new(high.Real, cut.Imaginary)), new(new(low.Real, cut.Imaginary), high)];
        draw.Describe($"{structure}, {halves[0]} and {halves[1]}");
        IReadOnlyList<WkbMode> whole = spectrum.Modes(high, low);
        WkbMode[] parts = [.. halves.SelectMany(half => half.ModesOf(spectrum)).OrderBy(mode => mode.Energy.Real)];
        draw.Limited("modes missed or added", Math.Abs(whole.Count - parts.Length), 0, "");
        foreach ((WkbMode first, WkbMode second) in whole.Zip(parts))
        {
            draw.Absolute("mode", first.Energy, second.Energy, first.ErrorEstimate + second.ErrorEstimate);
        }
    });

    [Fact]
    public void Between_walls_a_real_potential_has_its_levels_as_modes() => Hunt.Run(output, 0.01, draw =>
    {
        Structure structure = Stacks.Draw(draw, draw.Among(Kind.Plain, Kind.Tilted, Kind.General), 8, mostWells: 3);
        var spectrum = new WkbSpectrum(structure.Member.Potential, structure.Epsilon, structure.Low, structure.High);
        Complex corner = structure.Height * new Complex(draw.Between(0.2, 0.8), 0.1);
        draw.Describe($"{structure}, from {structure.Low} to {structure.High}, up to {corner}");
        IReadOnlyList<WkbMode> modes = spectrum.Modes(-structure.Height * new Complex(1, 0.1), corner);
        draw.Limited("modes missed or added", Math.Abs(modes.Count - spectrum.CountBelow(corner.Real)), 0, "");
        foreach ((int index, WkbMode mode) in modes.Index())
        {
            WkbBoundState level = spectrum.State(index);
            draw.Absolute("mode", mode.Energy, level.Energy, mode.ErrorEstimate + level.ErrorEstimate);
            draw.Require(mode.Energy.Imaginary == 0, $"{mode} is not real");
        }
    });

    [Theory]
    [InlineData(4, 0.5)]
    [InlineData(8, 0.7)]
    [InlineData(9, 1)]
    [InlineData(17, 1)]
    public void The_modes_of_a_narrow_miniband_are_its_levels_with_their_states(int wells, double epsilon)
    {
        var spectrum = new WkbSpectrum(WkbFormula.Potential("mod(x, 2) < 1 ? 100 : 0"), epsilon, 0, (2 * wells) + 1);
        double lowest = spectrum.State(0).Energy;
        IReadOnlyList<WkbMode> modes = spectrum.Modes(new(0.5 * lowest, -0.5), new(1.5 * lowest, 0.4));
        Assert.Equal(wells, modes.Count);
        Assert.All(modes, (mode, index) =>
        {
            WkbBoundState level = spectrum.State(index);
            Assert.Equal(level.Energy, mode.Energy.Real, level.ErrorEstimate + mode.ErrorEstimate);
            Assert.Equal(1, mode.Value(1.5).Magnitude / Math.Abs(level.Value(1.5)), 1e-4);
        });
    }

    [Theory]
    [InlineData(-4221.5, 20714.2, -2.248)]
    [InlineData(1e4, 1e3, 100)]
    [InlineData(3e6, -2e6, 57.3)]
    public void A_narrow_complex_well_is_found_far_from_the_origin(double real, double imaginary, double centre)
    {
        var root = Complex.Sqrt(new(real, imaginary));
        IWkbPotential well = WkbFormula.Potential(InvariantText.Of($"({real} + ({imaginary})*i)*(x - ({centre}))^2"));
        IReadOnlyList<WkbMode> modes =
            new WkbSpectrum(well, 1, double.PositiveInfinity, double.NegativeInfinity).Modes(0.3 * root, 6 * root);
        Assert.Equal(3, modes.Count);
        Assert.All(modes, (mode, n) => Assert.InRange(
            (mode.Energy - (((2 * n) + 1) * root)).Magnitude, 0, mode.ErrorEstimate + (1e-15 * mode.Energy.Magnitude)));
    }

    [Fact]
    public void A_width_far_below_the_rounding_of_the_energy_keeps_its_digits()
    {
        // A well with a wall behind it leaks through a barrier of κ·b = 30.
        const double Height = 400, Thickness = 1.5;
        var spectrum = new WkbSpectrum(
            WkbFormula.Potential("x > 1 && x < 2.5 ? 400 : 0"), 1, 0, 3, WkbEnd.Natural, s_open);
        WkbMode mode = Assert.Single(spectrum.Modes(new(5, -1), new(15, 1)));

        // Gamow's formula: the flux that leaves, over the norm. Its relative error is exp(−2κb).
        (double k, double kappa) = (Math.Sqrt(mode.Energy.Real), Math.Sqrt(Height - mode.Energy.Real));
        double edge = Math.Pow(Math.Sin(k), 2), norm = 0.5 - (Math.Sin(2 * k) / (4 * k)) + (edge / (2 * kappa));
        double flux = k * edge * Math.Exp(-2 * kappa * Thickness) * 4 * kappa * kappa / Height;
        Assert.Equal(1, -mode.Energy.Imaginary / (flux / norm), 1e-11);
        Assert.InRange(mode.ImaginaryErrorEstimate, 0, 1e-9 * flux / norm);
    }

    [Fact]
    public void The_state_of_a_rotated_oscillator_is_a_Gaussian()
    {
        var spectrum = new WkbSpectrum(WkbFormula.Potential("i*x^2"), 1, -Infinity, Infinity);
        WkbMode mode = Assert.Single(spectrum.Modes(0, new(1, 1)));
        Complex root = Complex.Sqrt(Complex.ImaginaryOne), scale = Complex.Pow(root / Math.PI, 0.25);
        double[] xs = [3, -0.5, 0, 12, -20];
        (var values, var slopes) = (new Complex[xs.Length], new Complex[xs.Length]);
        mode.Evaluate(xs, values, slopes);
        scale *= Math.Sign((values[2] / scale).Real);
        Assert.All(xs.Index(), point =>
        {
            Complex exact = scale * Complex.Exp(-root * point.Item * point.Item / 2);
            Assert.InRange((values[point.Index] / exact - 1).Magnitude, 0, 1e-10);
            Assert.InRange((slopes[point.Index] / exact + (root * point.Item)).Magnitude, 0, 1e-9);
            Assert.Equal(values[point.Index], mode.Value(point.Item));
        });
        Assert.StartsWith("mode: E = 0.70710678118654", mode.ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1, 0, 2, 0, "empty")]
    [InlineData(-1, -1, 1, 1, "cut")]
    [InlineData(1, double.NaN, 2, 1, "finite")]
    public void A_bad_rectangle_is_a_bad_argument(double left, double low, double right, double high, string cause)
    {
        WkbSpectrum spectrum = Open(WkbFormula.Potential("abs(x) < 1 ? 5 : 0"), 1, -2, 2);
        var e = Assert.ThrowsAny<ArgumentException>(() => spectrum.Modes(new(left, low), new(right, high)));
        Assert.Contains(cause, e.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("x^2", 0.5, 0, 2, 1, WkbFailure.BeyondDoubles, "on the edge", 1)]
    [InlineData("x^2", 0.5, -1, 3, 1, WkbFailure.BeyondDoubles, "on the edge", 3)]
    [InlineData("(abs(x) - 9)^2", 0.5, -1, 2, 1, WkbFailure.BeyondDoubles, "cannot be separated", 1)]
    [InlineData("x^2", 0, -1, 1e6, 1, WkbFailure.TooMuchWork, "the limit is 10000", 5e5)]
    public void A_refusal_says_why_and_where(
        string potential,
        double left,
        double low,
        double right,
        double high,
        WkbFailure kind,
        string cause,
        double energy)
    {
        WkbException e = Refusal.Of(kind, () => Hunt.InTime(options =>
            new WkbSpectrum(WkbFormula.Potential(potential), 1, -Infinity, Infinity, options: options)
                .Modes(new(left, low), new(right, high))));
        Assert.Contains(cause, e.Message, StringComparison.Ordinal);
        Assert.Equal(energy, e.X, 1e-6);
        Assert.Equal(e.X, e.Energy);
    }

    [Fact]
    public void A_search_heeds_its_token()
    {
        using var source = new CancellationTokenSource();
        var options = new WkbOptions { CancellationToken = source.Token };
        var spectrum = new WkbSpectrum(WkbFormula.Potential("i*x^3"), 1, -8, 8, options: options);
        source.Cancel();
        Assert.ThrowsAny<OperationCanceledException>(() => spectrum.Modes(new(0, -1), new(9, 1)));
    }

    [Fact]
    public void Levels_of_a_complex_or_open_problem_point_to_Modes() => Assert.All(
        [
            () => WkbFormula.Potential("i*x^2").BoundState(1, -8, 8, 0),
            () => Open(WkbFormula.Potential("x^2"), 1, -8, 8).State(0),
        ],
        (Func<WkbBoundState> call) =>
            Assert.Contains("Modes", Assert.ThrowsAny<Exception>(call).Message, StringComparison.Ordinal));

    private static WkbSpectrum Open(IWkbPotential potential, double epsilon, double from, double to) =>
        new(potential, epsilon, from, to, s_open, s_open);
}
