using MathNet.Numerics.Integration;

namespace Wkb.Tests.Quantum;

public class BoundStateTests
{
    [Fact]
    public void State_n_has_n_nodes_and_states_are_orthonormal()
    {
        var random = new Random(4);
        for (int trial = 0; trial < 40; trial++)
        {
            Landscape potential = Landscape.Draw(random);
            double epsilon = Math.Pow(10, random.Between(-1.5, 0)), side = trial % 2 == 0 ? 1 : -1;
            int first = trial % 4 < 2 ? 0 : random.Next(100);
            WkbBoundState[] states =
                [.. Enumerable.Range(first, 4).Select(n => potential.BoundState(epsilon, -3 * side, 3 * side, n))];
            Assert.All(states, state => Assert.InRange(state.ValueErrorEstimate, 0, 1e-6));
            AssertNodesAndOverlaps(
                states,
                first,
                [-3, potential.c, 3],
                Math.Max(1e-13, 2 * states.Max(state => state.ValueErrorEstimate)));
        }
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.05)]
    [InlineData(0.01)]
    public void A_symmetric_double_well_has_even_and_odd_states_however_small_the_splitting(double epsilon)
    {
        WkbBoundState[] states =
            [.. Enumerable.Range(0, 4).Select(n => new DoubleWell().BoundState(epsilon, -2.5, 2.5, n))];
        AssertNodesAndOverlaps(states, 0, [-2.5, 2.5], 1e-8);
        Assert.All(states, (state, n) =>
            Assert.Equal(n % 2 == 0 ? 1 : -1, state.Value(0.95) / state.Value(-0.95), 1e-7));
        Assert.All(states, (state, n) =>
            Assert.Equal(n % 2 == 0 ? -1 : 1, state.Derivative(0.95) / state.Derivative(-0.95), 1e-7));
    }

    [Fact]
    public void A_tight_doublet_is_split_as_the_instanton_says()
    {
        // ΔE = 16√(2ε/π)·exp(−4/3ε)·(1 − 71ε/96 + O(ε²)).
        const double Epsilon = 0.05;
        double splitting = new DoubleWell().BoundState(Epsilon, -3, 3, 1).Energy
            - new DoubleWell().BoundState(Epsilon, -3, 3, 0).Energy;
        Assert.Equal(
            1 - (71 * Epsilon / 96),
            splitting / (16 * Math.Sqrt(2 * Epsilon / Math.PI) * Math.Exp(-4 / (3 * Epsilon))),
            2e-3);
    }

    [Fact]
    public void A_state_that_rounding_cannot_tell_from_its_partner_says_so()
    {
        WkbBoundState state = new DoubleWell().BoundState(0.01, -2.5, 3, 0);
        Assert.InRange(state.ErrorEstimate, 0, 1e-14);
        Assert.True(state.ValueErrorEstimate >= 1);
    }

    [Fact]
    public void The_least_tilt_puts_each_state_of_a_deep_double_well_on_one_side()
    {
        WkbBoundState lower = new DoubleWell(1e-11).BoundState(0.01, -3, 3, 0);
        WkbBoundState upper = new DoubleWell(1e-11).BoundState(0.01, -3, 3, 1);
        Assert.Equal(0, lower.Value(1) / lower.Value(-1), 1e-30);
        Assert.Equal(0, upper.Value(-1) / upper.Value(1), 1e-30);
    }

    [Theory]
    [InlineData(0, -1000, 1000)]
    [InlineData(7, 40, -25)]
    [InlineData(60, -30, 1e5)]
    [InlineData(300, -50, 50)]
    public void An_oscillator_has_Hermite_functions_far_into_both_tails(int n, double from, double to)
    {
        WkbBoundState state = new Oscillator().BoundState(1, from, to, n);
        Assert.Equal((2 * n) + 1, state.Energy, state.ErrorEstimate);
        Assert.InRange(state.ValueErrorEstimate, 0, 1e-9);
        double sign = from < to && n % 2 == 1 ? -1 : 1, reach = Math.Sqrt(2 * n) + (n < 100 ? 17 : 10);
        for (double x = -reach; x < reach; x += 0.173)
        {
            (double value, double below) = (Math.Pow(Math.PI, -0.25) * Math.Exp(-0.5 * x * x), 0);
            for (int m = 1; m <= n; m++)
            {
                (value, below) = ((Math.Sqrt(2.0 / m) * x * value) - (Math.Sqrt((m - 1.0) / m) * below), value);
            }

            double slope = (Math.Sqrt(2 * n) * below) - (x * value), k = Math.Sqrt(1 + Math.Abs((2 * n) + 1 - (x * x)));
            double error = double.Hypot((sign * state.Value(x)) - value, ((sign * state.Derivative(x)) - slope) / k)
                / double.Hypot(value, slope / k);
            Assert.InRange(error, 0, state.ValueErrorEstimate);
        }

        Assert.Equal((0, 0), (state.Value(from), state.Value(to)));
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(100_000)]
    [InlineData(int.MaxValue - 1)]
    public void A_high_state_is_normalised(int n)
    {
        // ψ(0)² = C(n, n/2)/2ⁿ/√π, by Stirling's series.
        WkbBoundState state = new Oscillator().BoundState(1, -1e5, 1e5, n);
        double expected = Math.Sqrt(2.0 / n) / Math.PI * Math.Exp((-0.25 / n) + (1 / (24.0 * n * n * n)));
        Assert.Equal((2.0 * n) + 1, state.Energy, state.ErrorEstimate);

        // At the turning points E − x² is about E^(1/3), and rounds as E does. The amplitude inherits that.
        Assert.Equal(
            1, state.Value(0) * state.Value(0) / expected, 1e-13 + (1.1e-16 * Math.Pow(state.Energy, 2.0 / 3)));
    }

    [Fact]
    public void Levels_with_closed_forms_lie_within_their_estimates()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 25; trial++)
        {
            // Depths with few bits, so that the parameters are exact.
            double depth = random.Next(24, 400) / 8.0, omega = random.Next(1, 64) / 8.0, centre = random.Between(-5, 5);
            int n = random.Next((int)depth - 1), l = random.Next(1, 4);
            AssertLevel(
                -(depth - n) * (depth - n), new PoschlTeller(-depth * (depth + 1), 1).BoundState(1, -30, 35, n));
            AssertLevel(-(depth - n - 0.5) * (depth - n - 0.5), new Morse(depth * depth).BoundState(1, -40, 60, n));
            AssertLevel(omega * ((2 * n) + 1) / 64, new Oscillator(omega, centre).BoundState(1.0 / 64, 100, -100, n));
            AssertLevel(-1.0 / ((n + l + 1) * (n + l + 1)), new Coulomb(l).BoundState(1, 1e-9, 2e4, n));
        }
    }

    [Theory]
    [InlineData(0, 2.338107410459767)]
    [InlineData(1, 4.087949444130971)]
    [InlineData(9, 12.828776752865757)]
    public void A_ramp_has_the_zeros_of_the_Airy_function(int n, double zero) =>
        AssertLevel(zero, new Ramp(1).BoundState(1, 0, 60, n));

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    public void Enormous_walls_act_as_hard_ones(int n)
    {
        WkbBoundState state = new Layers(1e40, 0, 1e35).BoundState(1, -2, 3, n);
        AssertLevel(Math.Pow(0.5 * Math.PI * (n + 1), 2), state);
        Assert.Equal(Math.Sin(0.65 * Math.PI * (n + 1)), state.Value(0.3), 1e-13);
        Assert.Equal((0, 0), (state.Value(-1.0001), state.Value(1.0001)));
    }

    [Fact]
    public void Units_do_not_matter() =>
        AssertLevel(7.8e-21 * 7, new Oscillator(0.1).BoundState(7.8e-20, -1e-7, 1e-7, 3));

    private static void AssertLevel(double expected, WkbBoundState state)
    {
        Assert.Equal(expected, state.Energy, state.ErrorEstimate);
        Assert.InRange(state.ErrorEstimate, 0, 1e-11 * Math.Abs(expected));
    }

    private static void AssertNodesAndOverlaps(WkbBoundState[] states, int first, double[] edges, double tolerance)
    {
        const int Parts = 120;
        GaussLegendreRule[] rules = [.. edges.Zip(edges.Skip(1))
            .SelectMany(piece => Enumerable.Range(0, Parts).Select(i =>
            new GaussLegendreRule(
                double.Lerp(piece.First, piece.Second, (double)i / Parts),
                double.Lerp(piece.First, piece.Second, (i + 1.0) / Parts),
                16)))];
        (double X, double Weight)[] grid =
            [.. rules.SelectMany(rule => rule.Abscissas.Zip(rule.Weights)).OrderBy(node => node.First)];
        double[][] values = [.. states.Select(state => grid.Select(node => state.Value(node.X)).ToArray())];
        for (int m = 0; m < states.Length; m++)
        {
            int[] signs = [.. values[m].Select(value => Math.Sign(value)).Where(sign => sign != 0)];
            Assert.Equal(first + m, signs.Zip(signs.Skip(1)).Count(pair => pair.First != pair.Second));
            for (int n = 0; n <= m; n++)
            {
                Assert.Equal(
                    m == n ? 1 : 0,
                    grid.Select((node, j) => node.Weight * values[m][j] * values[n][j]).Sum(),
                    tolerance);
            }
        }
    }
}
