using System.Numerics;
using Wkb.Tests.References;

namespace Wkb.Tests.Quantum;

public class DeviceTests
{
    private static readonly Diode s_diode = new(0.1, 5);

    public static TheoryData<string> Leads => PotentialCase.Names(PotentialCase.Leads);

    [Theory]
    [InlineData(10, 20)]
    [InlineData(3000, 20)]
    [InlineData(3000, double.PositiveInfinity)]
    public void A_sweep_of_a_sech_squared_barrier_has_the_closed_form(int count, double end)
    {
        double[] energies = Grid(0.5, 1.5, count), results = new double[count];
        double estimate = new WkbDevice(new PoschlTeller(1, 1), 0.05, -end, end).Transmission(energies, results);
        Assert.InRange(estimate, 0, 1e-10);
        Assert.All(energies, (energy, i) =>
            Assert.InRange(Math.Abs(Math.Log(results[i] / SechSquared(energy, 0.05))), 0, estimate));
    }

    [Theory]
    [MemberData(nameof(Leads))]
    public void A_reference_energy_among_many_is_within_the_estimate(string name)
    {
        PotentialCase c = PotentialCase.Leads.Single(c => c.Name == name);
        double[] numbers = [c.Energy, .. Grid(0.99 * c.Energy, 1.01 * c.Energy, 300)];
        double estimate = new WkbDevice(c.Compile(), c.Epsilon, c.From, c.To).Transmission(numbers, numbers);
        double error = Math.Abs((Math.Log(numbers[0]) - ReferenceFile.Parse(c.LogTransmission)).High);
        Assert.InRange(error, 0, Math.Min(estimate, c.Limit));
    }

    [Theory]
    [InlineData(0, 135)]
    [InlineData(135, 0)]
    public void Amplitudes_are_the_ends_of_the_scattered_wave(double from, double to) =>
        CompareWithScatter(s_diode, Diode.Epsilon, from, to, Grid(0.01, 0.5, 1000));

    [Fact]
    public void Amplitudes_between_infinite_leads_are_those_of_single_solves()
    {
        (double[] energies, var transmitted, var reflected) =
            (Grid(0.5, 1.5, 1000), new Complex[1000], new Complex[1000]);
        var device = new WkbDevice(new PoschlTeller(1, 1), 0.3, double.NegativeInfinity, double.PositiveInfinity);
        double estimate = device.Amplitudes(energies, transmitted, reflected);
        for (int i = 0; i < energies.Length; i += 97)
        {
            (Complex t, Complex r) = (0, 0);
            double own = device.Amplitudes([energies[i]], new(ref t), new(ref r));
            Assert.InRange(
                Complex.Abs((transmitted[i] / t) - 1) + Complex.Abs(reflected[i] - r), 0, 2 * (estimate + own));
            Assert.Equal(SechSquared(energies[i], 0.3), t.Magnitude * t.Magnitude, 1e-11);
        }
    }

    [Fact]
    public void A_table_a_function_and_a_lossy_formula_are_swept_like_any_other()
    {
        double[] xs = Grid(-4, 4, 101), energies = Grid(0.2, 2, 500);
        double[] values = Array.ConvertAll(xs, x => Math.Round(Math.Exp(-x * x), 6));
        double[] masses = Array.ConvertAll(xs, x => 2 + Math.Round(Math.Tanh(x), 6));
        CompareWithScatter(SampledPotential.FromTable(xs, values, mass: masses), 0.2, xs[0], xs[^1], energies);
        CompareWithScatter(
            SampledPotential.FromFunction(x => x > 1 ? 0 : Math.Exp(-x * x), -4, 4), 0.2, -4, 4, energies);
        CompareWithScatter(new LossyTrap(0.05), 0.2, -2, 2, energies);
    }

    [Fact]
    public void Results_have_the_same_bits_on_any_number_of_threads()
    {
        double[] energies = Grid(-0.1, 0.5, 20_000), one = new double[energies.Length];
        double[] many = new double[energies.Length];
        new Random(1).Shuffle(energies);
        double estimate = Device(new() { MaxDegreeOfParallelism = 1 }).Transmission(energies, one);
        Assert.Equal(estimate, Device(new()).Transmission(energies, many));
        Assert.Equal(one, many);
        Assert.All(energies, (energy, i) => Assert.Equal(energy <= 0, one[i] == 0));
    }

    [Fact]
    public void Memory_does_not_grow_with_the_list()
    {
        long Allocated(int count)
        {
            double[] numbers = Grid(0, 0.5, count);
            long before = GC.GetAllocatedBytesForCurrentThread();
            Device(new() { MaxDegreeOfParallelism = 1 }).Transmission(numbers, numbers);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.InRange(Allocated(20_000), 0, 1_000_000);
        Assert.InRange(Allocated(300_000), 0, 300_000);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e-11)]
    [InlineData(1e-13)]
    public void A_tolerance_is_met(double tolerance)
    {
        double[] numbers = Grid(0.5, 1.5, 400);
        var device = new WkbDevice(new PoschlTeller(1, 1), 1, -3, 3, new() { Tolerance = tolerance });
        Assert.InRange(device.Transmission(numbers, numbers), 0, tolerance);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Progress_rises_to_one_and_can_cancel_the_sweep(int threads)
    {
        double[] energies = Grid(0, 0.5, 20_000), results = new double[energies.Length];
        List<double> reports = [];
        Device(new() { MaxDegreeOfParallelism = threads, Progress = new Listener(reports.Add) })
            .Transmission(energies, results);
        Assert.Equal(reports.Distinct().Order(), reports);
        Assert.InRange(reports.Count, 3, 201);
        Assert.Equal(1, reports[^1]);

        using var source = new CancellationTokenSource();
        var listener = new Listener(_ => source.Cancel());
        WkbDevice device =
            Device(new() { MaxDegreeOfParallelism = threads, Progress = listener, CancellationToken = source.Token });
        Assert.Throws<OperationCanceledException>(() => device.Transmission(energies, results));
    }

    [Fact]
    public void A_pole_is_refused_in_a_long_list_as_in_a_short_one() => Assert.All([1, 1000], count =>
    {
        double[] numbers = Grid(5, 6, count);
        Assert.Equal(
            0,
            Refusal.Of(WkbFailure.NotFinite, () =>
                new WkbDevice(new Coulomb(1), 1, -1, 2).Transmission(numbers, numbers)).X,
            1e-6);
    });

    [Fact]
    public void A_bad_argument_is_named()
    {
        WkbDevice device = Device(new());
        (var numbers, var amplitudes) = (new double[3], new Complex[2]);
        static string? Named(Func<object> call) => Assert.ThrowsAny<ArgumentException>(call).ParamName;
        Assert.Equal("potential", Named(() => new WkbDevice(null!, 1, 0, 1)));
        Assert.Equal("epsilon", Named(() => new WkbDevice(s_diode, -1, 0, 1)));
        Assert.Equal("from", Named(() => new WkbDevice(s_diode, 1, double.NaN, 1)));
        Assert.Equal("energies", Named(() => device.Transmission([1, double.NaN], numbers)));
        Assert.Equal("results", Named(() => device.Transmission(new double[4], numbers)));
        Assert.Equal("results", Named(() => device.Transmission(numbers.AsSpan(1), numbers)));
        Assert.Equal("transmitted", Named(() => device.Amplitudes(numbers, amplitudes, new Complex[3])));
        Assert.Equal("reflected", Named(() => device.Amplitudes([1, 2], amplitudes, amplitudes)));
        Assert.Equal(0, device.Transmission([], []));
    }

    private static void CompareWithScatter(
        IWkbPotential potential, double epsilon, double from, double to, double[] energies)
    {
        (var transmitted, var reflected) = (new Complex[energies.Length], new Complex[energies.Length]);
        double estimate = new WkbDevice(potential, epsilon, from, to).Amplitudes(energies, transmitted, reflected);
        Assert.InRange(estimate, 0, 1e-8);
        for (int i = 0; i < energies.Length; i += 37)
        {
            WkbScatteringState state = potential.Scatter(epsilon, from, to, energies[i]);
            Assert.InRange(Complex.Abs((transmitted[i] / state.Value(from)) - 1), 0, estimate + state.ErrorEstimate);
            Assert.InRange(Complex.Abs(reflected[i] + 1 - state.Value(to)), 0, estimate + state.ErrorEstimate);
        }
    }

    private static double SechSquared(double energy, double epsilon)
    {
        double ratio = Math.Cosh(Math.PI * Math.Sqrt((1 / (epsilon * epsilon)) - 0.25))
            / Math.Sinh(Math.PI * Math.Sqrt(energy) / epsilon);
        return 1 / (1 + (ratio * ratio));
    }

    private static WkbDevice Device(WkbOptions options) => new(s_diode, Diode.Epsilon, 0, Diode.Length, options);

    private static double[] Grid(double low, double high, int count) =>
        [.. Enumerable.Range(0, count).Select(i => low + ((high - low) * (i + 0.5) / count))];
}
