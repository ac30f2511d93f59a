using System.Numerics;
using Wkb.Tests.References;
using Wkb.Tests.Support;

namespace Wkb.Tests.Quantum;

public partial class LatticeTests
{
    private static readonly BandCase[] s_cases = ReferenceFile.Load<BandCase>("bands");

    public static TheoryData<string> Names => [.. s_cases.Select(c => c.Name)];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(8, 4)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Reference_bands_are_within_their_limit_and_their_estimate(string name)
    {
        BandCase c = s_cases.Single(c => c.Name == name);
        var lattice = new WkbLattice(Compiler.Potentials([new(c.Potential, c.Mass)])[0], c.Epsilon, c.From, c.To);
        Assert.All(c.Bands, row => Assert.All(row.Energies, (text, band) =>
        {
            WkbBlochState state = lattice.State(band, row.Phase);
            double[] list = [.. Enumerable.Repeat(row.Phase, 20)];
            double worst = lattice.Energies(band, list, list);
            foreach ((double energy, double estimate) in
                new[] { (state.Energy, state.ErrorEstimate), (list[0], worst) })
            {
                Assert.InRange(Math.Abs((energy - ReferenceFile.Parse(text)).High), 0, estimate);
                Assert.InRange(estimate, 0, 1e-11 * Math.Max(1, Math.Abs(energy)));
            }
        }));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Bands_are_ordered_and_even_in_the_phase(int seed)
    {
        WkbLattice lattice = Draw(seed, cells: 1);
        double[] phases = [.. Enumerable.Range(-10, 21).Select(i => i * Math.PI / 10)], energies = new double[21];
        double below = double.NegativeInfinity;
        for (int band = 0; band < 12; band++)
        {
            double estimate = lattice.Energies(band, phases, energies);
            Assert.Equal(energies, energies.Reverse());
            foreach (double energy in band % 2 == 0 ? energies[10..] : energies[..11])
            {
                Assert.True(energy + estimate >= below);
                below = energy - estimate;
            }
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_doubled_cell_gives_the_folded_bands(int seed)
    {
        (WkbLattice single, WkbLattice doubled) = (Draw(seed, cells: 1), Draw(seed, cells: 2));
        foreach (double phase in new[] { 0, 0.7, Math.PI })
        {
            IEnumerable<WkbBlochState> folded = Enumerable.Range(0, 5)
                .SelectMany(band => new[] { single.State(band, phase / 2), single.State(band, Math.PI - (phase / 2)) });
            Assert.All(folded.OrderBy(state => state.Energy), (expected, band) =>
            {
                WkbBlochState state = doubled.State(band, phase);
                Assert.Equal(expected.Energy, state.Energy, expected.ErrorEstimate + state.ErrorEstimate);
                Assert.InRange(state.ErrorEstimate, 0, 1e-11 * Math.Max(1, Math.Abs(state.Energy)));
            });
        }
    }

    [Theory]
    [InlineData(0, 5)]
    [InlineData(23, 5)]
    [InlineData(34, 1)]
    [InlineData(57, 2)]
    [InlineData(81, 2)]
    public void A_closed_gap_between_narrow_bands_loses_no_digits(int seed, int band)
    {
        WkbBlochState expected = Draw(seed, cells: 1).State(band / 2, Math.PI / 2);
        WkbBlochState state = Draw(seed, cells: 2).State(band, Math.PI);
        Assert.Equal(expected.Energy, state.Energy, expected.ErrorEstimate + state.ErrorEstimate);
        Assert.InRange(state.ErrorEstimate, 0, 1e-11 * Math.Abs(state.Energy));
    }

    [Theory]
    [InlineData(0, 1, 0)]
    [InlineData(0, 1, Math.PI)]
    [InlineData(0, 1, 1e-13)]
    [InlineData(10, 1, 0)]
    [InlineData(10, 1, 1.3)]
    [InlineData(1, 1, Math.PI)]
    [InlineData(10, 2, Math.PI)]
    [InlineData(3000, 1, 2)]
    public void States_are_orthonormal_at_closed_gaps_too(double depth, int cells, double phase)
    {
        const int Points = 600;
        var lattice = new WkbLattice(new Cosine(depth), 1, 0.3, 0.3 + (cells * Math.PI));
        double[] xs = [.. Enumerable.Range(0, Points).Select(i => 0.3 + (cells * Math.PI * i / Points))];
        Complex[][] states = [.. Enumerable.Range(0, 22).Select(band => Values(lattice.State(band, phase), xs))];
        for (int m = 0; m < states.Length; m++)
        {
            for (int n = 0; n <= m; n++)
            {
                // The product is periodic, so the trapezoid rule is exact.
                Complex sum = states[m].Zip(states[n]).Aggregate(Complex.Zero, (s, p) =>
                    s + (p.First * Complex.Conjugate(p.Second)));
                double miss = Complex.Abs((sum * cells * Math.PI / Points) - (m == n ? 1 : 0));
                Assert.True(miss < (m == n ? 1e-11 : 1e-8), $"Bands {m} and {n} miss by {miss}.");
            }
        }
    }

    [Theory]
    [InlineData(0, 8)]
    [InlineData(8, 0)]
    [InlineData(2, 10)]
    [InlineData(3, 7.5)]
    public void The_state_and_its_flux_return_with_the_phase(double from, double to)
    {
        var lattice = new WkbLattice(new Superlattice(), 0.195192, from, to);
        double Mass(double x) => x is > 2 and < 7 ? 0.067 : 0.092;
        (double first, double last) = (Mass(double.Lerp(from, to, 1e-9)), Mass(double.Lerp(to, from, 1e-9)));
        Assert.All([(0, 1.0), (1, -2.0), (2, Math.PI), (3, 0.0), (40, 7.0)], point =>
        {
            WkbBlochState state = lattice.State(point.Item1, point.Item2);
            var factor = Complex.FromPolarCoordinates(1, state.Phase);
            Assert.InRange(Complex.Abs(state.Value(to) - (factor * state.Value(from))), 0, 1e-11);
            Assert.InRange(
                Complex.Abs((state.Derivative(to) / last) - (factor * state.Derivative(from) / first)), 0, 1e-9);
            Assert.Equal(state.Phase is 0 or Math.PI, state.Value(4).Imaginary == 0);
        });
    }

    [Theory]
    [InlineData(1e-2, 0)]
    [InlineData(1e-2, 7)]
    [InlineData(1e-4, 300)]
    public void A_band_too_narrow_for_doubles_is_a_level_of_one_well(double epsilon, int band)
    {
        WkbBoundState level = new Cosine(1).BoundState(epsilon, 0, Math.PI, band);
        WkbBlochState state = new WkbLattice(new Cosine(1), epsilon, 0, Math.PI).State(band, 1);
        Assert.Equal(level.Energy, state.Energy, level.ErrorEstimate + state.ErrorEstimate);
        Assert.InRange(state.ValueErrorEstimate, 0, 1e-6);
        Assert.All([0, 1, 1.5, 1.55, 1.6, Math.PI], x =>
            Assert.Equal(Math.Abs(level.Value(x)), state.Value(x).Magnitude, 1e-8));
    }

    [Fact]
    public void A_band_of_high_index_is_nearly_a_free_wave()
    {
        // E = k² + A²/8k² + …, with k = band + phase/π.
        WkbBlochState state = new WkbLattice(new Cosine(10), 1, 0, Math.PI).State(1_000_000, Math.PI / 2);
        Assert.Equal(1_000_000.5 * 1_000_000.5, state.Energy, state.ErrorEstimate);
        Assert.InRange(state.ErrorEstimate, 0, 0.1);
        Assert.Equal(1 / Math.Sqrt(Math.PI), state.Value(1).Magnitude, 1e-9);
    }

    [Fact]
    public void A_list_has_the_same_bits_on_any_number_of_threads_and_reports_its_progress()
    {
        double[] phases = [.. Enumerable.Range(0, 2000).Select(i => 0.01 * i)], one = new double[2000];
        double[] many = new double[2000];
        List<double> reports = [];
        new WkbLattice(new Cosine(10), 1, 0, Math.PI, new() { MaxDegreeOfParallelism = 1 }).Energies(3, phases, one);
        new WkbLattice(new Cosine(10), 1, 0, Math.PI, new() { Progress = new Listener(reports.Add) })
            .Energies(3, phases, many);
        Assert.Equal(one, many);
        Assert.Equal(reports.Order(), reports);
        Assert.Equal(1, reports[^1]);
    }

    [Fact]
    public void A_tolerance_is_met_or_refused()
    {
        WkbLattice With(double tolerance) => new(new Cosine(10), 1, 0, Math.PI, new() { Tolerance = tolerance });
        double[] list = [.. Enumerable.Range(0, 20).Select(i => 0.1 * i)];
        Assert.InRange(With(1e-14).Energies(1000, list, list), 0, 1e-14 * list.Min());
        Refusal.Of(WkbFailure.ToleranceOutOfReach, () => With(1e-18).State(3, 1));
    }

    [Theory]
    [InlineData("cos(x) + 0.1*i", null, null, WkbFailure.Unsupported, "complex")]
    [InlineData("0", "cos(x) + 0.5", null, WkbFailure.WrongSign, "positive")]
    [InlineData("0", "x < 3 ? 1 : -1", null, WkbFailure.WrongSign, "positive")]
    [InlineData("0", null, "cos(x)", WkbFailure.WrongSign, "negative")]
    [InlineData("cos(x)", null, "0*x", WkbFailure.WrongSign, "weight")]
    [InlineData("1/(x - 2)^2", null, null, WkbFailure.NotFinite, "x = 2")]
    public void A_cell_without_bands_is_refused_with_the_reason(
        string potential, string? stiffness, string? weight, WkbFailure kind, string reason)
    {
        IWkbPotential compiled = Compiler.Potentials([new(potential, Stiffness: stiffness, Weight: weight)])[0];
        WkbException refusal = Refusal.Of(kind, () => new WkbLattice(compiled, 1, 0, Math.Tau).State(0, 1));
        Assert.Contains(reason, refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_bad_argument_is_named()
    {
        var cosine = new Cosine(1);
        var lattice = new WkbLattice(cosine, 1, 0, Math.PI);
        static string? Named(Func<object> call) => Assert.ThrowsAny<ArgumentException>(call).ParamName;
        Assert.Equal("potential", Named(() => new WkbLattice(null!, 1, 0, 1)));
        Assert.Equal("epsilon", Named(() => new WkbLattice(cosine, 0, 0, 1)));
        Assert.Equal("to", Named(() => new WkbLattice(cosine, 1, 1, 1)));
        Assert.Equal("to", Named(() => new WkbLattice(cosine, 1, 0, double.PositiveInfinity)));
        Assert.Equal("band", Named(() => lattice.State(-1, 0)));
        Assert.Equal("phase", Named(() => lattice.State(0, double.NaN)));
        Assert.Equal("phases", Named(() => lattice.Energies(0, [0, double.NaN], new double[2])));
        Assert.Equal("results", Named(() => lattice.Energies(0, [0, 1], new double[1])));
        Assert.Equal("x", Named(() => lattice.State(0, 1).Value(4)));
        Assert.Equal(0, lattice.Energies(0, [], []));
    }

    [Fact]
    public void A_cancelled_lattice_stops()
    {
        using var source = new CancellationTokenSource();
        var lattice = new WkbLattice(new Cosine(1), 1, 0, Math.PI, new() { CancellationToken = source.Token });
        source.Cancel();
        Assert.Throws<OperationCanceledException>(() => lattice.State(0, 1));
        Assert.Throws<OperationCanceledException>(() => lattice.Energies(0, new double[100], new double[100]));
    }

    private static Complex[] Values(WkbBlochState state, double[] xs)
    {
        var values = new Complex[xs.Length];
        state.Evaluate(xs, values);
        return values;
    }

    /// <summary>A random cell of period 2, from shallow to deep, which starts anywhere.</summary>
    private static WkbLattice Draw(int seed, int cells)
    {
        var random = new Random(7919 * (seed + 1));
        var graded = new Graded(
            Math.Pow(10, (4 * random.NextDouble()) - 1), random.NextDouble(), 0.8 * random.NextDouble());
        double from = random.Next(16) / 8.0;
        return new(graded, 1, from, from + (2 * cells));
    }

    [WkbPotential("A*cos(2*x)")]
    internal sealed partial record Cosine(double A);

    [WkbPotential("A*(cos(pi*x) + B*sin(2*pi*x))", Mass = "1 + C*sin(pi*x)", Weight = "1 + C*cos(pi*x)^2")]
    internal sealed partial record Graded(double A, double B, double C);

    [WkbPotential("x < 2 ? 0.24 : x < 7 ? 0 : 0.24", Mass = "x < 2 ? 0.092 : x < 7 ? 0.067 : 0.092")]
    internal sealed partial class Superlattice;

    private sealed record BandRow(double Phase, string[] Energies);

    private sealed record BandCase(
        string Name, string Potential, string? Mass, double Epsilon, double From, double To, BandRow[] Bands);
}
