using static System.Double;
using static Wkb.WkbFormula;

namespace Wkb.Tests.Quantum;

public class WithOptionsTests
{
    private static readonly Dictionary<string, Func<WkbOptions, Prepared>> s_objects = new()
    {
        ["level"] = options => Of(Oscillator(options), spectrum => spectrum.State(2).Energy, exact: 5),
        ["mode"] = options =>
            Of(Oscillator(options), spectrum => spectrum.Modes(new(2, -1), new(4, 1))[0].Energy.Real, exact: 3),
        ["plain device"] = options => Of(new WkbDevice(Potential("-2*sech(x)^2"), 1, -30, 30, options)),
        ["open device"] = options =>
            Of(new WkbDevice(Potential("-2*sech(x)^2"), 1, NegativeInfinity, PositiveInfinity, options)),
        ["lattice"] = options => Of(new WkbLattice(Potential("2*cos(2*x)"), 1, 0, Math.PI, options)),
    };

    public static TheoryData<string> Objects => [.. s_objects.Keys];

    [Theory]
    [MemberData(nameof(Objects))]
    public void An_object_outlives_its_cancellation_whether_or_not_it_was_used_before(string name) =>
        Assert.All([false, true], used =>
        {
            using var source = new CancellationTokenSource();
            Prepared original = s_objects[name](new() { CancellationToken = source.Token });
            if (used)
            {
                original.Check();
            }

            source.Cancel();
            Assert.ThrowsAny<OperationCanceledException>(original.Check);
            original.With(null).Check();
            Assert.ThrowsAny<OperationCanceledException>(original.Check);
        });

    [Theory]
    [MemberData(nameof(Objects))]
    public void New_options_hold_for_the_copy_alone(string name)
    {
        Prepared original = s_objects[name](new());
        Assert.ThrowsAny<OperationCanceledException>(original.With(new() { CancellationToken = new(true) }).Check);
        Refusal.Of(WkbFailure.ToleranceOutOfReach, original.With(new() { Tolerance = 1e-19 }).Check);
        Refusal.Of(WkbFailure.TooMuchWork, original.With(new() { MaxPanels = 1 }).Check);
        original.Check();
    }

    [Fact]
    public void A_copy_of_a_spectrum_does_not_fit_its_pole_again()
    {
        var hydrogen = new WkbSpectrum(Potential("-2/x"), 1, 0, PositiveInfinity);
        Assert.Equal(0, hydrogen.Threshold);

        // The preparation looks at the token, so only one that is shared can get past this one.
        Assert.Equal(0, hydrogen.WithOptions(new() { CancellationToken = new(true) }).Threshold);
        var fresh = new WkbSpectrum(Potential("-2/x"), 1, 0, PositiveInfinity);
        Assert.ThrowsAny<OperationCanceledException>(
            () => fresh.WithOptions(new() { CancellationToken = new(true) }).Threshold);
    }

    [Fact]
    public void A_copy_still_parts_the_even_and_odd_states_of_a_double_well()
    {
        var wells = new WkbSpectrum(Potential("(abs(x) - 9)^2"), 1, NegativeInfinity, PositiveInfinity);
        Assert.Equal(PositiveInfinity, wells.Threshold);
        WkbBoundState odd = wells.WithOptions(new()).State(1);
        Assert.Equal(Math.Pow(4 * Math.PI, -0.25), odd.Value(-9), 1e-10);
        Assert.Equal(-odd.Value(-9), odd.Value(9), 1e-10);
    }

    private static WkbSpectrum Oscillator(WkbOptions options) =>
        new(Potential("x^2"), 1, NegativeInfinity, PositiveInfinity, options: options);

    private static Prepared Of(WkbSpectrum spectrum, Func<WkbSpectrum, double> call, double exact) => new(
        () => Assert.Equal(exact, call(spectrum), 1e-11),
        options => Of(spectrum.WithOptions(options), call, exact));

    /// <summary>The well reflects nothing. The list is long enough for tables.</summary>
    private static Prepared Of(WkbDevice device) => new(
        () =>
        {
            double[] numbers = [.. Enumerable.Range(1, 400).Select(i => 0.01 * i)];
            device.Transmission(numbers, numbers);
            Assert.All(numbers, transmission => Assert.Equal(1, transmission, 1e-9));
        },
        options => Of(device.WithOptions(options)));

    /// <summary>Mathieu's a₀(1).</summary>
    private static Prepared Of(WkbLattice lattice) => new(
        () => Assert.Equal(-0.4551386041, lattice.State(0, 0).Energy, 1e-10),
        options => Of(lattice.WithOptions(options)));

    private sealed record Prepared(Action Check, Func<WkbOptions?, Prepared> With);
}
