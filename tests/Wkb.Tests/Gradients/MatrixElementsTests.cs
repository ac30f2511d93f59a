using System.Numerics;
using static Wkb.WkbFormula;

namespace Wkb.Tests.Gradients;

public partial class MatrixElementsTests
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly WkbSpectrum s_oscillator = new(Potential("x^2"), 1, -Infinity, Infinity);

    [Theory]
    [InlineData("x < 0 ? 0 : 1", 0.5)]
    [InlineData("delta(x)", 0.5641895835477563)]
    [InlineData("exp(-1e12*x^2)", 1e-6)]
    [InlineData("exp(x)", 1.2840254166877414)]
    [InlineData("exp(0.75*x^2)", 2)]
    [InlineData("abs(x)^-0.5", 2.0455313442263373)]
    public void Breaks_deltas_and_narrow_peaks_of_f_are_found(string f, double exact) =>
        AssertElement(exact, s_oscillator.State(0), s_oscillator.State(0), Coefficient(f));

    [Theory]
    [InlineData("delta(x + 3)", WkbFailure.Unsupported)]
    [InlineData("delta(x)*sign(x)", WkbFailure.Unsupported)]
    [InlineData("delta(x - 1)*sqrt(-x)", WkbFailure.NotFinite)]
    public void A_delta_that_has_no_one_strength_is_refused(string f, WkbFailure kind)
    {
        WkbBoundState level = Potential("x^2").BoundState(1, -3, 3, 0);
        Refusal.Of(kind, () => WkbIntegrals.MatrixElements([level], [level], Coefficient(f), new Complex[1]));
    }

    [Fact]
    public void A_generated_or_a_sampled_f_serves_too()
    {
        AssertElement(1.5, s_oscillator.State(0), s_oscillator.State(0), new Square(3));
        var box = new WkbSpectrum(Potential("0"), 1, 0, 1);
        AssertElement(0.5, box.State(2), box.State(2), SampledCoefficient.FromFunction(x => x, 0, 1));
    }

    [Fact]
    public void A_pole_of_f_on_that_of_the_potential_converges_or_is_refused()
    {
        WkbBoundState ground = Potential("-2/x").BoundState(1, 0, Infinity, 0);
        AssertElement(2, ground, ground, Coefficient("1/x^2"));
        Refusal.Of(WkbFailure.NotSmooth, () => WkbIntegrals.MatrixElements(
            [ground], [ground], Coefficient("1/x^3"), new Complex[1]));
    }

    [Fact]
    public void States_on_different_intervals_meet_where_both_are()
    {
        WkbBoundState In(double from, double to) => Potential("0").BoundState(1, from, to, 0);
        Complex[] found = [1, 1];
        double error = WkbIntegrals.MatrixElements([In(0, 2)], [In(0, 1), In(3, 4)], Coefficient("1"), found);
        Assert.InRange((found[0] - (4 * Math.Sqrt(2) / (3 * Math.PI))).Magnitude, 0, error);
        Assert.Equal(0, found[1]);
    }

    [Fact]
    public void The_left_state_is_conjugated_and_two_waves_need_an_f_that_falls()
    {
        // A hard sphere has ψ = exp(−ik)·sin k(x − 1).
        var sphere = new WkbSpectrum(Potential("0"), 1, 1, Infinity);
        (WkbContinuumState first, WkbContinuumState second) = (sphere.ContinuumState(1), sphere.ContinuumState(4));
        AssertElement(Complex.Exp(-Complex.ImaginaryOne) * 0.2, first, second, Coefficient("exp(1 - x)"));

        // ∫sin²(kt)·exp(−at) is 2k²/(a·(a² + 4k²)), here over a hundred thousand radians.
        WkbContinuumState fast = sphere.ContinuumState(900);
        AssertElement(1800 / (0.01 * 3600.0001), fast, fast, Coefficient("exp(0.01*(1 - x))"));
        Assert.Throws<WkbException>(
            () => WkbIntegrals.MatrixElements([first], [second], Coefficient("1"), new Complex[1]));
    }

    [Fact]
    public void The_weight_is_that_of_the_left_state()
    {
        var hermite =
            new WkbSpectrum(Potential("0", stiffness: "exp(-x^2)", weight: "exp(-x^2)"), 1, -Infinity, Infinity);
        AssertElement(-1, hermite.State(1), hermite.State(2), Coefficient("x"));
    }

    [Fact]
    public void Bad_arguments_are_named()
    {
        IReadOnlyList<WkbBoundState> states = s_oscillator.States(0, 2);
        IWkbCoefficient one = Coefficient("1");
        Assert.Throws<ArgumentException>(
            "results", () => WkbIntegrals.MatrixElements(states, states, one, new Complex[3]));
        Assert.Throws<ArgumentException>(
            "right", () => WkbIntegrals.MatrixElements(states, [null!], one, new Complex[2]));
        Assert.Throws<ArgumentException>(
            "f", () => WkbIntegrals.MatrixElements(states, states, Coefficient("1", damping: "x"), new Complex[4]));
        Assert.Throws<ArgumentOutOfRangeException>("count", () => s_oscillator.States(0, -1));
        Assert.ThrowsAny<OperationCanceledException>(
            () => WkbIntegrals.MatrixElements(
                states, states, one, new Complex[4], new() { CancellationToken = new(true) }));
        Assert.Equal(0, WkbIntegrals.MatrixElements([], states, one, []));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(5)]
    [InlineData(11)]
    [InlineData(30)]
    public void Two_waves_have_an_element_of_an_f_that_is_cut_off(double c)
    {
        var free = new WkbSpectrum(Potential("0"), 1, 0, Infinity);
        (double a, double b) = (Math.Sqrt(0.5), Math.Sqrt(3));
        double exact = 0.5 * ((Math.Sin((a - b) * c) / (a - b)) - (Math.Sin((a + b) * c) / (a + b)));
        IWkbCoefficient f = Coefficient("x < c ? 1 : 0", new Dictionary<string, double> { ["c"] = c });
        AssertElement(exact, free.ContinuumState(0.5), free.ContinuumState(3), f);
    }

    private static void AssertElement(Complex exact, IWkbState left, IWkbState right, IWkbCoefficient f)
    {
        Complex[] found = [0];
        double error = WkbIntegrals.MatrixElements([left], [right], f, found);
        Assert.InRange((found[0] - exact).Magnitude, 0, error + (1e-12 * exact.Magnitude));
        Assert.InRange(error, 0, 1e-8 * exact.Magnitude);
    }

    [WkbCoefficient("c*x^2")]
    private sealed partial record Square(double c);
}
