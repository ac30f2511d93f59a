using System.Numerics;
using Wkb.Tests.Hunts;
using Xunit.Abstractions;
using static Wkb.WkbFormula;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Quantum;

public class QuasinormalTests(ITestOutputHelper output)
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly Family s_barrier = new(new("T + A*sech((x - c)/L)^2"), "T A c L");
    private static readonly Family s_slab = new(new("0", Weight: "abs(x) < L ? n^2 : 1"), "n L");

    /// <summary>Pöschl and Teller's barrier rings at ω·L/ε = √(A·L²/ε² − ¼) − i(n + ½), in either coordinate.</summary>
    [Fact]
    public void No_overtone_of_a_barrier_is_missed() => Hunt.Run(output, 0.02, draw =>
    {
        bool hasHorizons = draw.InTurn(false, true);
        (double h, double length) = (draw.Unit(), hasHorizons ? 1 : draw.Unit());
        double unit = h / length, height = unit * unit * (0.25 + Math.Pow(draw.Spread(0.4, 20), 2));
        double threshold = hasHorizons ? 0 : draw.Among(0, height * draw.Between(-3, 3));
        Family.Member member = hasHorizons
            ? HorizonTests.Barrier.With(height)
            : s_barrier.With(threshold, height, length * draw.Among(0, draw.Between(-50, 50)), length);
        Real pitch = Real.Sqrt(((Real)height * length * length / h / h) - 0.25);
        Number[] all = [.. Enumerable.Range(0, 9).Select(n => new Number(pitch, -(n + 0.5)) * h / length)];
        var low = new Complex(pitch.High * draw.Between(0.6, 0.95), -draw.Between(1, 4.2));
        var high = new Complex(pitch.High * draw.Between(1.05, 2), draw.Between(-0.9, 0.3));
        Check(draw, member, h, hasHorizons ? 1 : Infinity, threshold, unit * low, unit * high, all);
    });

    /// <summary>A slab rings at 2nLω = πm − i·ln((n + 1)/(n − 1)), which is steep if n is near 1.</summary>
    [Fact]
    public void No_mode_of_a_slab_is_missed() => Hunt.Run(output, 0.03, draw =>
    {
        (double n, double length) = (1 + draw.Spread(1e-3, 3), draw.Unit());
        Real loss = Real.Log((n + (Real)1) / (n - (Real)1)), span = 2 * (Real)n * length;
        Number[] all = [.. Enumerable.Range(1, 40).Select(m => new Number(Real.Pi * m, -loss) / span)];
        var low = new Complex(draw.Spread(0.3, 10), -loss.High * draw.Between(1.05, 1.5));
        var high = new Complex(low.Real + draw.Between(4, 30), 0.1);
        double end = draw.Among(Infinity, 1.25 * length);
        Check(draw, s_slab.With(n, length), 1, end, 0, low / span.High, high / span.High, all);
    });

    /// <summary>Leaver's values for l = 2 and M = 1, to the digits that he and later tables agree on.</summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_black_hole_has_its_first_five_tones_whatever_is_said_of_its_horizon(bool isOutgoing)
    {
        Complex[] right =
        [
            new(0.207515, -0.946845), new(0.251505, -0.705148), new(0.301053, -0.478277), new(0.346711, -0.273915),
            new(0.373672, -0.088962),
        ];
        IWkbPotential hole = Potential("6/x^2 - 6/x^3", stiffness: "1 - 2/x", weight: "1/(1 - 2/x)");
        IReadOnlyList<WkbMode> modes =
            new WkbSpectrum(hole, 1, 2, Infinity, isOutgoing ? WkbEnd.Outgoing : default, WkbEnd.Outgoing)
                .QuasinormalModes(new(0.18, -1), new(0.45, -0.01));
        Assert.Equal(right.Length, modes.Count);
        Assert.All(modes.Zip(right), pair => Assert.InRange((pair.First.Frequency - pair.Second).Magnitude, 0, 1e-6));
    }

    /// <summary>The first overtone of ½·sech²x is tanh x·(cosh x)^(iω + 1).</summary>
    [Fact]
    public void An_overtone_has_its_state()
    {
        WkbMode mode = Open("sech(x)^2/2").QuasinormalModes(new(0.3, -1.9), new(0.9, -1.1)).Single();
        static Complex Shape(double x) => Math.Tanh(x) * Complex.Pow(Math.Cosh(x), new Complex(1.5, 0.5));
        Complex ratio = mode.Value(-3) / mode.Value(0.5) * Shape(0.5) / Shape(-3);
        Assert.InRange((ratio - 1).Magnitude, 0, 2 * mode.ValueErrorEstimate);
    }

    /// <summary>Hankel's function of l = 3 has the zeros of s³ + 6s² + 15s + 15, with s = −iω.</summary>
    [Fact]
    public void A_hard_sphere_rings_under_its_centrifugal_tail()
    {
        WkbMode mode = new WkbSpectrum(Potential("12/x^2"), 1, 1, Infinity, atTo: WkbEnd.Outgoing)
            .QuasinormalModes(new(0.2, -3), new(3, -0.1)).Single();
        Complex s = -Complex.ImaginaryOne * mode.Frequency;
        Assert.InRange(((s * ((s * (s + 6)) + 15)) + 15).Magnitude, 0, 1e-11);
    }

    [Fact]
    public void A_narrow_resonance_is_the_same_in_either_search()
    {
        var well = new WkbSpectrum(Potential("1 < x < 4 ? 51 : 1"), 1, 0, Infinity, atTo: WkbEnd.Outgoing);
        WkbMode inEnergy = well.Modes(new(5, -1), new(10, 1)).Single();
        WkbMode inFrequency = well.QuasinormalModes(new(2, -0.2), new(3, 0.2)).Single();
        Assert.Equal(1, inFrequency.Frequency.Imaginary / inEnergy.Frequency.Imaginary, 1e-9);
        Assert.Equal(inEnergy.Energy.Real, 1 + Math.Pow(inFrequency.Frequency.Real, 2), 1e-12);
    }

    [Fact]
    public void What_has_no_frequency_is_refused_with_its_cause()
    {
        (Complex low, Complex high) = (new(0.2, -1), new(1, -0.1));
        void Refuses(WkbSpectrum spectrum, string words) => Assert.Contains(
            words,
            Refusal.Of(WkbFailure.Unsupported, () => spectrum.QuasinormalModes(low, high)).Message,
            StringComparison.Ordinal);
        Refuses(Open("tanh(x)"), "unequal");
        Refuses(Open("-x^2"), "no threshold");
        Refuses(new(Potential("sech(x)"), 1, -Infinity, Infinity), "No wave leaves");
        Refuses(new(Potential("sech(x)"), 1, -Infinity, Infinity, atTo: WkbEnd.Outgoing), "not outgoing");
        Assert.Throws<ArgumentOutOfRangeException>("corner", () => Open("sech(x)").QuasinormalModes(new(0, -1), high));
        Assert.Throws<ArgumentOutOfRangeException>("oppositeCorner", () => Open("sech(x)").QuasinormalModes(low, -1));
        var step = new WkbSpectrum(Potential("0.2 - 0.2*tanh(x)"), 1, -Infinity, Infinity, atTo: WkbEnd.Outgoing);
        Assert.Throws<ArgumentException>("corner", () => step.QuasinormalModes(low, new(1, 0.1)));
    }

    private static WkbSpectrum Open(string formula) =>
        new(Potential(formula), 1, -Infinity, Infinity, WkbEnd.Outgoing, WkbEnd.Outgoing);

    private static void Check(
        Attempt draw, Family.Member member, double h, double end, double limit, Complex low, Complex high, Number[] all)
    {
        draw.Describe($"{member}, epsilon {h}, to {end}, QuasinormalModes({low}, {high})");
        IReadOnlyList<WkbMode> modes =
            new WkbSpectrum(member.Potential, h, -end, end, WkbEnd.Outgoing, WkbEnd.Outgoing, draw.Options)
                .QuasinormalModes(low, high);
        Number[] inside =
        [
            .. all.Where(z => z.Re > low.Real && z.Re < high.Real && z.Im > low.Imaginary && z.Im < high.Imaginary),
        ];
        draw.Limited("count", Math.Abs(modes.Count - inside.Length), 0, $"got {modes.Count}, right {inside.Length}");
        foreach (Number right in modes.Count == inside.Length ? inside : [])
        {
            WkbMode mode = modes.MinBy(found => (found.Frequency - right).Size)!;
            draw.Absolute("energy", mode.Energy, limit + (right * right), mode.ErrorEstimate);
            draw.Absolute("frequency", mode.Frequency, right, mode.ErrorEstimate / mode.Frequency.Magnitude);
        }
    }
}
