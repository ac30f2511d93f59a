using System.Numerics;
using Wkb.Tests.Hunts;
using Xunit.Abstractions;
using Kind = Wkb.Tests.Hunts.Stacks.Kind;

namespace Wkb.Tests.Quantum;

public class BandHunts(ITestOutputHelper output)
{
    /// <summary>The error is known to this many binary digits of the estimate.</summary>
    private const int Halvings = 9;

    [Fact]
    public void Bands_of_layers_are_within_their_estimates() =>
        Hunt.Run(output, 0.3, draw =>
            Check(draw, Stacks.Draw(draw, Kind.Plain, draw.Among(2, 8, 45), draw.Among(1, 2, 6))));

    [Fact]
    public void Bands_of_layers_with_a_mass_and_a_weight_are_within_their_estimates() =>
        Hunt.Run(output, 0.15, draw =>
            Check(draw, Stacks.Draw(draw, Kind.General, draw.Among(2, 8, 45), draw.Among(1, 2, 6))));

    [Fact]
    public void Bands_of_smooth_cells_are_within_their_estimates() =>
        Hunt.Run(output, 0.006, draw => Check(draw, Landscapes.Draw(draw, general: draw.OneIn(3))));

    /// <summary>Equal wells with as many barriers make a repeated cell, every other gap of which is closed.</summary>
    private static (double Low, double High) Cell(Attempt draw, Structure structure) =>
        structure.Breaks.Length > 5 || draw.OneIn(2)
            ? draw.Among(
                (structure.Low, structure.High), structure.Inner, Repeated(structure, 0), Repeated(structure, 1))
            : structure.Inner;

    private static (double Low, double High) Repeated(Structure structure, int first) =>
        structure.Breaks.Length < 4
            ? (structure.Low, structure.High)
            : (structure.Breaks[first], structure.Breaks[^(2 - first)]);

    private static double Phase(Attempt draw) => draw.Sign() * draw.Among(
        0,
        Math.PI,
        draw.Spread(1e-15, 0.1),
        Math.PI - draw.Spread(1e-15, 0.1),
        draw.Between(0, Math.PI),
        draw.Between(0, 20));

    private static void Check(Attempt draw, Structure structure)
    {
        (double low, double high) = Cell(draw, structure);
        (double from, double to) = draw.EitherWay(low, high);
        bool isLayered = structure.Slices(from, to, 0).All(slice => slice.IsConstant);
        int band = isLayered && draw.OneIn(6)
            ? (int)draw.Spread(10, 1e7)
            : draw.Below(structure.Wells * draw.Among(1, 3, 8));
        double phase = Phase(draw);
        draw.Describe($"{structure}, cell from {from} to {to}, band {band}, phase {phase}");
        var lattice = new WkbLattice(structure.Member.Potential, structure.Epsilon, from, to, draw.Options);
        WkbBlochState state = lattice.State(band, phase);
        Slice[] slices = structure.Slices(from, to, state.Energy);
        var oracle = new FloquetOracle(structure.Equation, slices, band, from < to ? phase : -phase);
        DoubleDouble exact = oracle.Energy(state.Energy, state.ErrorEstimate, Halvings);
        double scale = Math.Max(Math.Abs(state.Energy), structure.Height);
        draw.Absolute("energy", state.Energy, exact, state.ErrorEstimate);
        draw.Limited("estimate", state.ErrorEstimate / scale, 1e-11, "relative to the energy");
        if (state.ValueErrorEstimate < 1e-3 && oracle.State(exact, state.ErrorEstimate) is { } wave)
        {
            CompareStates(draw, state, wave, structure.Points(draw, from, to));
        }

        if (draw.OneIn(3))
        {
            double[] phases = [.. Enumerable.Range(0, 12).Select(_ => Phase(draw))], energies = new double[12];
            double estimate = lattice.Energies(band, phases, energies);
            draw.Limited("estimate of a list", estimate / scale, 1e-11, "relative to the energy");
            foreach (int i in Enumerable.Range(0, isLayered ? 4 : 1))
            {
                exact = new FloquetOracle(structure.Equation, slices, band, phases[i])
                    .Energy(energies[i], estimate, Halvings);
                draw.Absolute("energy in a list", energies[i], exact, estimate);
            }
        }
    }

    private static void CompareStates(Attempt draw, WkbBlochState state, Func<DoubleDouble, Number> wave, double[] xs)
    {
        (Complex Found, Complex Exact)[] pairs = [.. xs.Select(x => (state.Value(x), wave(x).Rounded))];
        Complex overlap = pairs.Aggregate(Complex.Zero, (sum, pair) =>
            sum + (pair.Found * Complex.Conjugate(pair.Exact)));
        double error = pairs.Max(pair => Complex.Abs(pair.Found - (pair.Exact * overlap / overlap.Magnitude)));
        double largest = pairs.Max(pair => pair.Exact.Magnitude);
        draw.Relative("state", error / largest, state.ValueErrorEstimate, $"where |ψ| reaches {largest}");
    }
}
