using MathNet.Numerics;
using MathNet.Numerics.Integration;
using MathNet.Numerics.RootFinding;

namespace Wkb.Tests.Quantum;

public class DensityTests
{
    private static readonly double[] s_points = [20, 62.5, 67.5, 110];

    [Theory]
    [InlineData(0, Diode.Length)]
    [InlineData(Diode.Length, 0)]
    public void With_barriers_twice_as_thick_the_densities_agree_with_a_grid_centred_on_the_resonances(
        double from, double to)
    {
        var diode = new Diode(0.1, 10);
        double[] centres = [Peak(diode, from, to, 0.03, 0.05), Peak(diode, from, to, 0.23, 0.27), 0, -0.1];
        double[] expected = OnGradedGrid(diode, Diode.Epsilon, from, to, Diode.Supply, 0.5, s_points, centres);
        WkbDensities found = diode.Densities(Diode.Epsilon, from, to, Diode.Supply, 0.5, s_points);
        Assert.InRange(found.ErrorEstimate, 0, 1e-8);
        AssertClose(expected, found, found.ErrorEstimate);
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(1e-8)]
    public void A_resonance_that_is_narrower_than_any_grid_holds_its_charge(double loss)
    {
        // The level has a width of about 1e-8.
        IWkbPotential trap = loss == 0 ? new Trap(0.8, 0.8) : new LossyTrap(loss);
        double[] expected = OnGradedGrid(
            trap, 0.1, -2, 2, _ => 1, 0.1, [0, 1.8], [Peak(trap, -2, 2, 0.05, 0.09, 0.1), 0]);
        WkbDensities found = trap.Densities(0.1, -2, 2, _ => 1, 0.1, [0, 1.8]);
        Assert.InRange(found.ErrorEstimate, 0, 1e-5);
        AssertClose(expected, found, found.ErrorEstimate);
    }

    [Theory]
    [InlineData(1.2, 1.2)]
    [InlineData(1.35, 1.3)]
    [InlineData(2, 2.1)]
    [InlineData(3, 1.6)]
    [InlineData(1.6, 3)]
    [InlineData(50, 50.05)]
    public void A_resonance_narrower_than_doubles_resolve_has_the_charge_and_current_of_its_level(
        double far, double near)
    {
        // The level of a square well, from 10·cos(k/2) = k. A barrier passes 16E(1 − E)·exp(−2κb) of the flux
        // ε²k·u(0)²/2 that hits it.
        double k = FindRoots.OfFunction(k => (10 * Math.Cos(0.5 * k)) - k, 2, 3, 1e-14), energy = 0.01 * k * k;
        double decay = Math.Sqrt(100 - (k * k)), peak = 1 / (0.5 + (1 / decay));
        double farWidth = 0.005 * k * peak * 16 * energy * (1 - energy) * Math.Exp(-2 * decay * far);
        double share = 1 / (1 + Math.Exp(2 * decay * (near - far)));
        WkbDensities found = new Trap(far, near).Densities(0.1, -1 - far, 1 + near, e => 1 + e, 0.1, [0, -0.75 - far]);
        double current = 2 * Math.PI * 0.1 * k * share * farWidth * (1 + energy);
        double charge = 4 * Math.PI * 0.01 * k * peak * share * (1 + energy);
        Assert.InRange(found.ErrorEstimate, 0, far < 1.5 ? 1e-5 : 1e-8);
        Assert.Equal(charge, found.Charge[0], found.ErrorEstimate * charge);
        Assert.Equal(-current, found.Current, found.ErrorEstimate * current);
        Assert.Equal(current / (0.1 * k), found.Charge[1], found.ErrorEstimate * current / (0.1 * k));
    }

    [Fact]
    public void The_charge_from_both_sides_does_not_depend_on_the_width_of_the_resonances()
    {
        // Both leads together fill each level of the well once: n = Σ 4π·ε²k·f·u(x)².
        const double Epsilon = 0.02;
        double[] xs = [0.1, 0.33, -0.52];
        WkbBoundState[] levels =
            [.. Enumerable.Range(0, 12).Select(n => new Layers(1, 0, 1).BoundState(2 * Epsilon, -4, 4, n))];
        double top = levels[^1].Energy + 0.01;
        var trap = new Trap(0.6, 0.63);
        WkbDensities right = trap.Densities(Epsilon, -2, 2, e => 1 / Math.Sqrt(e), top, xs);
        WkbDensities left = trap.Densities(Epsilon, 2, -2, e => 1 / Math.Sqrt(e), top, xs);
        Assert.InRange(right.ErrorEstimate + left.ErrorEstimate, 0, 2e-8);
        Assert.All(xs, (x, i) =>
            Assert.Equal(1, (right.Charge[i] + left.Charge[i])
                / levels.Sum(level => 8 * Math.PI * Epsilon * Math.Pow(level.Value(2 * x), 2)), 1e-8));
    }

    [Theory]
    [InlineData(-0.05)]
    [InlineData(-0.7)]
    [InlineData(-1.0)]
    public void A_narrow_resonance_shares_its_charge_with_a_closed_lead(double from)
    {
        // Between walls of 1 and 4, ψ = sin(kx + δ) with sin δ = √E. Its tails add 1/2κ each to the norm.
        const double Epsilon = 0.15, X = 0.4;
        static double Shifts(double e) => Math.Asin(Math.Sqrt(e)) + Math.Asin(Math.Sqrt(e / 4));
        double Charge(int n)
        {
            double e = Brent.FindRoot(e => (Math.Sqrt(e) / Epsilon) + Shifts(e) - (n * Math.PI), 0, 1, 1e-14);
            double norm = 0.5 * (1 + (Epsilon / Math.Sqrt(1 - e)) + (Epsilon / Math.Sqrt(4 - e)));
            double value = Math.Sin((Math.Sqrt(e) * X / Epsilon) + Math.Asin(Math.Sqrt(e)));
            return 4 * Math.PI * Epsilon * Math.Sqrt(e) * value * value / norm;
        }

        WkbDensities found = WkbFormula.Potential("x < 0 ? 1 : x < 1 ? 0 : x < 3 ? 4 : 0")
            .Densities(Epsilon, from, 4, _ => 1, 0.8, [X]);
        Assert.InRange(found.ErrorEstimate, 0, 1e-8);
        Assert.Equal(1, found.Charge[0] / (Charge(1) + Charge(2)), found.ErrorEstimate + 1e-13);
    }

    [Fact]
    public void A_step_in_the_distribution_is_the_same_as_a_lower_maximum()
    {
        var diode = new Diode(0.1, 5);
        WkbDensities cut = diode.Densities(Diode.Epsilon, 0, Diode.Length, _ => 1, 0.05, s_points);
        WkbDensities stepped = diode.Densities(Diode.Epsilon, 0, Diode.Length, e => e < 0.05 ? 1 : 0, 0.5, s_points);
        AssertClose([.. cut.Charge, cut.Current], stepped, cut.ErrorEstimate + stepped.ErrorEstimate);
    }

    [Theory]
    [InlineData(0.0, -2, 2)]
    [InlineData(0.3, 2, -2)]
    public void A_free_wave_carries_the_integral_of_a_distribution_with_a_pole_at_the_threshold(
        double level, double from, double to)
    {
        WkbDensities found = new Layers(level, level, level)
            .Densities(0.1, from, to, e => 1 / Math.Sqrt(e - level), level + 4, [0.3]);
        AssertClose([4, 4 * Math.Sign(from - to)], found, 1e-8);
    }

    [Fact]
    public void A_step_carries_its_closed_form_current_past_the_far_threshold()
    {
        // ∫√E·T dE from 1 to 2, with T = 4√E·√(E − 1)·(√E − √(E − 1))², taken in w = √(E − 1).
        double expected = GaussLegendreRule.Integrate(w =>
            8 * (1 + (w * w)) * w * w * Math.Pow(double.Hypot(1, w) - w, 2), 0, 1, 64);
        AssertClose(
            [-expected], new Layers(1, 0, 0).Densities(0.1, -2, 2, _ => 1, 2, [], new() { Tolerance = 1e-11 }), 1e-11);
    }

    [Fact]
    public void Random_devices_agree_from_both_sides_and_with_a_tighter_tolerance()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 8; trial++)
        {
            Landscape potential = Landscape.Draw(random);
            double epsilon = random.Between(0.25, 0.6);
            WkbDensities loose = potential.Densities(
                epsilon, -3, 3, e => Math.Exp(-e), 4, [-1, 2], new() { Tolerance = 1e-4 });
            WkbDensities right = potential.Densities(epsilon, -3, 3, e => Math.Exp(-e), 4, [-1, 2]);
            WkbDensities left = potential.Densities(epsilon, 3, -3, e => Math.Exp(-e), 4, []);
            AssertClose([.. right.Charge, right.Current], loose, loose.ErrorEstimate + right.ErrorEstimate);

            // In equilibrium no current flows, once each lead's states are counted by their own density, 1/√(E − V).
            double Flow(double from, double to) => potential.Densities(epsilon, from, to, e =>
                Math.Exp(-e) / Math.Sqrt(e - potential.At(to) + 1e-15), 4, []).Current;
            Assert.Equal(-1, Flow(-3, 3) / Flow(3, -3), 2e-8);
            Assert.True(left.Current > 0 && right.Current < 0);
        }
    }

    [Fact]
    public void The_bits_do_not_depend_on_the_threads_and_the_distribution_is_called_on_one()
    {
        HashSet<int> callers = [];
        double Supply(double energy)
        {
            callers.Add(Environment.CurrentManagedThreadId);
            return Diode.Supply(energy);
        }

        WkbDensities On(int threads) => new Diode(0.1, 5).Densities(
            Diode.Epsilon, 0, Diode.Length, Supply, 0.5, s_points, new() { MaxDegreeOfParallelism = threads });
        WkbDensities one = On(1), two = On(2);
        Assert.Equal(one.Charge.Append(one.Current), two.Charge.Append(two.Current));
        Assert.Equal(Environment.CurrentManagedThreadId, Assert.Single(callers));
    }

    [Fact]
    public void Below_the_threshold_nothing_is_injected()
    {
        WkbDensities found = new Layers(0, 0, 1).Densities(0.1, -2, 2, _ => 1, 1, [0]);
        Assert.Equal((0, 0, 0), (found.Charge[0], found.Current, found.ErrorEstimate));
    }

    private static void AssertClose(double[] expected, WkbDensities found, double tolerance)
    {
        Assert.Equal(expected.Length, found.Charge.Count + 1);
        Assert.All(expected.Zip([.. found.Charge, found.Current]), pair =>
            Assert.Equal(1, pair.Second / pair.First, tolerance));
    }

    /// <summary>The one maximum of T between two energies, by thirds.</summary>
    private static double Peak(
        IWkbPotential potential, double from, double to, double low, double high, double epsilon = Diode.Epsilon)
    {
        while (high - low > 1e-15)
        {
            double first = low + ((high - low) / 3), second = high - ((high - low) / 3);
            (low, high) =
                potential.Scatter(epsilon, from, to, first).LogTransmission
                    < potential.Scatter(epsilon, from, to, second).LogTransmission ? (first, high) : (low, second);
        }

        return low;
    }

    /// <summary>The charges and the current by Gauss panels that halve towards each centre.</summary>
    private static double[] OnGradedGrid(
        IWkbPotential potential,
        double epsilon,
        double from,
        double to,
        Func<double, double> f,
        double top,
        double[] xs,
        double[] centres)
    {
        double bottom = potential.At(to).Real;
        IEnumerable<double> graded = centres.SelectMany(centre =>
            Enumerable.Range(4, 38).SelectMany(n =>
                new[] { centre - Math.ScaleB(1, -n), centre + Math.ScaleB(1, -n) }));
        double[] edges = [.. graded.Concat(Enumerable.Range(1, 99).Select(i => bottom + ((top - bottom) * i / 100)))
            .Where(e => e > bottom && e < top).Append(bottom).Append(top).Order()];
        var sums = new double[xs.Length + 1];
        foreach (GaussLegendreRule rule in edges.Zip(edges.Skip(1), (low, high) =>
            new GaussLegendreRule(low, high, 10)))
        {
            foreach ((double energy, double weight) in rule.Abscissas.Zip(rule.Weights))
            {
                WkbScatteringState state = potential.Scatter(epsilon, from, to, energy);
                sums[^1] += weight * f(energy) * epsilon
                    * (System.Numerics.Complex.Conjugate(state.Value(from)) * state.Derivative(from)).Imaginary;
                for (int i = 0; i < xs.Length; i++)
                {
                    sums[i] += weight * f(energy) * Math.Pow(state.Value(xs[i]).Magnitude, 2);
                }
            }
        }

        return sums;
    }
}
