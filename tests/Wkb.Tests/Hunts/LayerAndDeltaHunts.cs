using Wkb.Tests.Data;
using Xunit.Abstractions;
using static Wkb.Tests.Data.Given;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

/// <summary>Random stacks from <see cref="WkbFunction.FromLayers"/>, with up to three deltas anywhere.</summary>
public partial class LayerAndDeltaHunts(ITestOutputHelper output)
{
    private const string Formula = "U(x) + a*delta(x - p) + b*delta(x - q) + 2*c*delta(2*(r - x))";

    private static readonly WkbModel s_plain = new(Formula), s_massive = new(Formula) { Mass = "m(x)" };

    [Fact]
    public void No_level_of_layers_and_deltas_is_missed_or_outside_its_estimate() => Hunt.Run(output, 0.3, draw =>
    {
        Drawn drawn = Draw(draw, isClosed: true, mayBeFar: true);
        (double from, double to) = draw.EitherWay(-Infinity, Infinity);
        var spectrum = new WkbSpectrum(drawn.Potential, drawn.Stack.Epsilon, from, to, options: draw.Options);
        long count = drawn.Stack.CountBelow(drawn.Stack.Threshold), found = spectrum.CountBelow(Infinity);
        draw.Limited("count", Math.Abs(found - count), 0, $"got {found}, right {count}");
        if (count > 0 && found == count)
        {
            int index = draw.Below((int)Math.Min(count, 1000));
            WkbBoundState state = spectrum.State(index);
            Real level = drawn.Stack.Level(index);
            draw.Absolute("level", state.Energy, level, state.ErrorEstimate);
            draw.Require(
                state.ErrorEstimate < 1e-9 * (Math.Abs(level.High) + drawn.Height),
                $"a useless estimate, {state.ErrorEstimate}, of {level}");
        }
    });

    [Fact]
    public void Transmission_through_layers_and_deltas_is_within_its_estimate() => Hunt.Run(output, 0.3, draw =>
    {
        Drawn drawn = Draw(draw, isClosed: false, mayBeFar: true);
        DeltaStack stack = drawn.Stack;
        (double from, double to) = draw.OneIn(2)
            ? draw.EitherWay(-Infinity, Infinity)
            : draw.EitherWay(stack.Edges[0].X.High - drawn.Length, stack.Edges[^1].X.High + drawn.Length);
        double floor = Math.Max(stack.Layers[0].Height, stack.Layers[^1].Height);
        double energy = floor + (drawn.Height * draw.Spread(1e-3, 3));
        draw.Describe($", from {from} to {to} at {energy}");
        WkbScatteringState state = drawn.Potential.Scatter(stack.Epsilon, from, to, energy, draw.Options);
        draw.Absolute("ln T", state.LogTransmission, stack.LogTransmission(energy), state.ErrorEstimate);
        if (draw.OneIn(4))
        {
            // So many energies are interpolated.
            double[] energies = Grid(energy, energy + (0.1 * drawn.Height), 600), results = new double[600];
            double worst = drawn.Potential.Transmission(stack.Epsilon, from, to, energies, results, draw.Options);
            int one = draw.Below(600);
            Real exact = stack.LogTransmission(energies[one]);
            if (exact > -600.0)
            {
                draw.Absolute("ln T in a sweep", Math.Log(results[one]), exact, worst + (4e-16 * (1 - exact.High)));
            }
        }
    });

    [Fact]
    public void Bands_of_layers_and_deltas_are_within_their_estimates() => Hunt.Run(output, 0.1, draw =>
    {
        Drawn drawn = Draw(draw, isClosed: true, mayBeFar: false);
        DeltaStack stack = drawn.Stack;
        double low = stack.Edges[0].X.High - (0.1 * drawn.Length), high = stack.Edges[^1].X.High + (0.2 * drawn.Length);
        var cell = stack with
        {
            Edges = [(low, 0.0), .. stack.Edges, (high, 0.0)],
            Layers = [stack.Layers[0], .. stack.Layers, stack.Layers[^1]],
        };
        (double from, double to) = draw.EitherWay(low, high);
        (int band, double phase) = (draw.Below(6), draw.Between(0.1, 3));
        draw.Describe($", band {band} at {phase} from {from} to {to}");
        WkbBlochState state = new WkbLattice(drawn.Potential, stack.Epsilon, from, to, draw.Options).State(band, phase);

        // The half-trace falls through the even bands, and rises through the odd ones.
        double Side(Real energy) => (cell.HalfTrace(energy) - Real.Cos(phase)).High * (band % 2 == 0 ? 1 : -1);
        bool holds = Side((Real)state.Energy - state.ErrorEstimate) > 0
            && Side((Real)state.Energy + state.ErrorEstimate) < 0;
        draw.Limited("band", holds ? 0 : 1, 0, $"{state.Energy} ± {state.ErrorEstimate} holds no root");
    });

    private static Drawn Draw(Attempt draw, bool isClosed, bool mayBeFar)
    {
        double length = draw.Unit(), height = draw.Unit() * draw.Spread(0.1, 100);
        double epsilon = length * Math.Sqrt(height) / draw.Spread(0.5, 12);
        int count = draw.Among(0, 1, 2, 3, 5, 12);
        double start = draw.Among(0, length, length * draw.Between(-30, 30));
        double[] widths =
            [.. Enumerable.Range(0, count).Select(_ => draw.OneIn(8) ? 0 : length * draw.Spread(0.02, 2))];
        double lead = draw.Among(0, height);
        double[] heights =
        [
            lead, .. widths.Select(_ => lead + (height * draw.Between(isClosed ? -1 : -0.5, 0.5))),
            draw.OneIn(2) ? lead : lead + (height * draw.Between(-0.2, 0.2)),
        ];
        bool isMassive = draw.OneIn(3);
        double[] masses = [.. heights.Select(_ => isMassive ? draw.Spread(0.3, 3) : 1)];
        List<(Real X, Real Strength)> edges = [(start, 0.0)];
        Array.ForEach(widths, width => edges.Add((edges[^1].X + width, 0.0)));
        List<(double, double)> layers = [.. heights.Zip(masses)];

        double Place() => draw.Below(mayBeFar ? 5 : 3) switch
        {
            0 when !isMassive => edges[draw.Below(edges.Count)].X.High,
            3 => draw.Sign() * length * draw.Spread(10, 1e7),
            4 when !isMassive => draw.Sign() * Math.ScaleB(1, Math.ILogB(length) + draw.Below(8) - 3),
            _ => start + (draw.Between(-0.5, 1.5) * (widths.Sum() + length)),
        };
        var deltas = new (double X, double Strength)[3];
        for (int i = 0; i < deltas.Length; i++)
        {
            double size = 2 * epsilon * Math.Sqrt(height) * draw.Spread(0.01, 3);
            (double x, double strength) = deltas[i] = (Place(), draw.OneIn(4) ? 0 : size * draw.Among(-1, -1, 1));
            int after = edges.Count(edge => edge.X <= x);
            edges.Insert(after, (x, strength));
            layers.Insert(after, layers[after]);
        }

        WkbFunction u = WkbFunction.FromLayers(widths, heights, start: start);
        var ((p, a), (q, b), (r, c)) = (deltas[0], deltas[1], deltas[2]);
        IWkbPotential potential = !isMassive && draw.OneIn(2)
            ? new Compiled(u, a, p, b, q, c, r)
            : (isMassive ? s_massive : s_plain).Potential(
                Named(("a", a), ("p", p), ("b", b), ("q", q), ("c", c), ("r", r)),
                Named(("U", u), ("m", WkbFunction.FromLayers(widths, masses, start: start))));
        draw.Describe($"ε = {epsilon}, from {start} layers {string.Join(' ', widths)} of {string.Join(' ', heights)}");
        draw.Describe($" and masses {string.Join(' ', masses)}, deltas {string.Join(' ', deltas)}");
        return new(potential, new(epsilon, [.. edges], [.. layers]), length, height);
    }

    private sealed record Drawn(IWkbPotential Potential, DeltaStack Stack, double Length, double Height);

    [WkbPotential(Formula)]
    private sealed partial record Compiled(WkbFunction U, double a, double p, double b, double q, double c, double r);
}
