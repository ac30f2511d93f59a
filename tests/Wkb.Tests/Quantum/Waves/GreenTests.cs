using System.Numerics;
using Wkb.Tests.Hunts;
using Xunit.Abstractions;
using static Wkb.WkbFormula;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Quantum;

public class GreenTests(ITestOutputHelper output)
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly Family s_soliton = new(new("-2*(h/L)^2*sech((x - c)/L)^2"), "h L c");
    private static readonly Family s_pWave = new(new("2*h^2/x^2"), "h");
    private static readonly Family s_box = new(new("V_", Mass: "m"), "V_ m");

    /// <summary>Each has elementary solutions, on the sheet that its ends select.</summary>
    [Fact]
    public void G_matches_its_closed_forms() => Hunt.Run(output, 0.2, draw =>
    {
        (double h, double length) = (draw.Unit(), draw.Unit());
        int kind = draw.InTurn(0, 1, 2);
        bool leaves = kind < 2 && draw.OneIn(3);

        // 1/x² has no length, so a wave that grows is taken along the axis for a unit of it, whatever its own is.
        length = leaves && kind == 1 ? draw.Between(1, 3) : length;
        double size = Math.Pow(h / length * draw.Spread(0.05, 30), 2);
        double angle = draw.Between(leaves ? -0.3 : -3, 3);
        Complex energy = draw.Among(size, -size, Complex.FromPolarCoordinates(size, angle));
        Number k = Number.Sqrt(energy) / h;
        k = k.Im < 0 && !leaves ? -k : k;
        double c = kind == 0 ? length * draw.Among(0, draw.Between(-100, 100)) : 0;
        Complex floor = size * new Complex(draw.Between(-1, 1), draw.Between(-1, 1));
        Family.Member member = kind switch
        {
            0 => s_soliton.With(h, length, c),
            1 => s_pWave.With(h),
            _ => s_box.With(floor, 2),
        };
        (double low, double high) = (kind == 0 ? -Infinity : 0, kind == 2 ? length : Infinity);
        double Point() => kind == 2 ? length * draw.Between(0, 1) : c + (length * draw.Spread(0.01, 4) * Side());
        double Side() => kind == 0 ? draw.Sign() : 1;
        (double x, double y) = (Point(), Point());
        (double from, double to) = draw.EitherWay(low, high);
        WkbEnd EndAt(double at) => leaves && double.IsInfinity(at) ? WkbEnd.Outgoing : default;
        draw.Describe($"{member}, epsilon {h}, from {from} to {to}, outgoing {leaves}, Green({energy}) at {x}, {y}");
        WkbGreenFunction green =
            new WkbSpectrum(member.Potential, h, from, to, EndAt(from), EndAt(to), draw.Options).Green(energy);

        k = kind == 2 ? Number.Sqrt(2 * ((Number)energy - floor)) / h : k;
        Number Wave(Number q, Real at) => Number.Exp(Number.I * q * at);
        Number Soliton(Number q, Real at) => Wave(q, at - c) * (Real.Tanh((at - c) / length) - (Number.I * q * length));
        Number Hankel(Number q, Real at) => Wave(q, at) * (1 + (Number.I / (q * at)));
        Number Sine(Real at) => Wave(k, at) - Wave(-k, at);
        Number Lower(Real at) => kind == 0 ? Soliton(-k, at) : kind == 1 ? Hankel(k, at) + Hankel(-k, at) : Sine(at);
        Number Upper(Real at) => kind == 0 ? Soliton(k, at) : kind == 1 ? Hankel(k, at) : Sine(length - at);
        Number wronskian =
            2 * Number.I * k * (kind == 0 ? 1 + (k * k * length * length) : kind == 1 ? 1 : -Sine(length) / 2);

        // The crests beside a point, within a radian or the distance to the nearest end.
        double Crest(Func<Real, Number> wave, double at)
        {
            double reach = Math.Min(1 / k.Size, kind == 1 ? at : length), step = 1e-6 * reach;
            return wave(at).Size + (reach * (wave(at + (Real)step) - wave(at)).Size / step);
        }

        (double first, double last) = (Math.Min(x, y), Math.Max(x, y));
        Number right = Lower(first) * Upper(last) / (wronskian * h * h);
        double crest = Crest(Lower, first) * Crest(Upper, last) / (wronskian * h * h).Size;
        Complex found = green.Value(x, y);
        draw.Relative("G", (found - right).Size / crest, green.ErrorEstimate, $"got {found}, right {right}");
        draw.Require(green.ErrorEstimate < 1e-7, $"a useless estimate, {green.ErrorEstimate}");
    });

    [Theory]
    [InlineData("x^4 - 3*x^2 + x", null, null, -Infinity, Infinity)]
    [InlineData("-2/x", null, null, 0, Infinity)]
    [InlineData("x < 1 ? -9 : 0", "x < 1 ? 2 : 1", "1 + x/4", 5, 0)]
    public void G_is_symmetric_and_its_residue_at_a_level_is_the_state(
        string formula, string? mass, string? weight, double from, double to)
    {
        var spectrum = new WkbSpectrum(Potential(formula, mass: mass, weight: weight), 0.8, from, to);
        WkbBoundState state = spectrum.State(1);
        Complex residue = 0;
        for (int j = 0; j < 8; j++)
        {
            Complex offset = Complex.FromPolarCoordinates(0.005, Math.Tau * (j + 0.5) / 8);
            WkbGreenFunction green = spectrum.Green(state.Energy + offset);
            Assert.InRange(((green.Value(0.4, 1.7) / green.Value(1.7, 0.4)) - 1).Magnitude, 0, 1e-15);
            residue += offset * green.Value(0.4, 1.7) / 8;
        }

        Assert.InRange((residue - (state.Value(0.4) * state.Value(1.7))).Magnitude, 0, 1e-11);
        Refusal.Of(WkbFailure.NoSolution, () => spectrum.Green(state.Energy));
    }

    [Fact]
    public void A_level_with_a_long_phase_is_refused_too()
    {
        var spectrum = new WkbSpectrum(Potential("x^2"), 1e-6, -Infinity, Infinity);
        Refusal.Of(WkbFailure.NoSolution, () => spectrum.Green(1.000001));
        Assert.InRange(spectrum.Green(1).ErrorEstimate, 0, 1e-8);
    }

    [Theory]
    [InlineData(0, 3)]
    [InlineData(3, 0)]
    public void The_slope_jumps_at_the_source_by_the_inverse_stiffness(double from, double to)
    {
        WkbGreenFunction green = new WkbSpectrum(Potential("x", mass: "1 + x"), 0.5, from, to).Green(new(2, 1));
        Complex[] values = new Complex[3], slopes = new Complex[3];
        green.Evaluate([Math.BitDecrement(1), 1, Math.BitIncrement(1)], 1, values, slopes);
        Assert.InRange((slopes[2] - slopes[0] - 8).Magnitude, 0, 1e-12);
        Assert.InRange((green.Derivative(1, 1) - slopes[to > from ? 2 : 0]).Magnitude, 0, 1e-12);
        Assert.Equal(green.Value(1, 1), values[1]);
    }

    /// <summary>Deep in a wall G(x, x) is −1/2ε√(V − E), though each of its factors is far out of range.</summary>
    [Fact]
    public void G_keeps_its_value_deep_in_a_wall()
    {
        WkbGreenFunction green = new WkbSpectrum(Potential("x^2"), 0.01, -Infinity, Infinity).Green(0.5);
        Assert.Equal(-1, green.Value(40, 40).Real * 0.02 * Math.Sqrt(1599.5), 1e-9);
        Assert.Equal(0, green.Value(-40, 40));
        Assert.Equal(0, green.Value(0, Infinity));
        Refusal.Of(WkbFailure.BeyondDoubles, () => green.Value(Infinity, Infinity));
    }

    /// <summary>In a uniform field the density of states is Ai², and in t = atanh x there is no potential.</summary>
    [Fact]
    public void A_slope_and_a_horizon_have_the_limit_from_above()
    {
        WkbGreenFunction field = new WkbSpectrum(Potential("-x"), 1, -Infinity, Infinity).Green(0);
        Assert.Equal(Math.Pow(0.3550280538878172, 2), -field.Value(0, 0).Imaginary / Math.PI, 1e-13);
        IWkbPotential flat = Potential("0", stiffness: "1 - x^2", weight: "1/(1 - x^2)");
        Complex right = Complex.Exp(new(0, 2 * Math.Atanh(0.999))) / new Complex(0, 4);
        Assert.InRange((new WkbSpectrum(flat, 1, -1, 1).Green(4).Value(0, 0.999) - right).Magnitude, 0, 1e-12);
    }

    [Fact]
    public void Bad_arguments_are_named()
    {
        var spectrum = new WkbSpectrum(Potential("1 - exp(-x)"), 1, 0, Infinity);
        Assert.Throws<ArgumentOutOfRangeException>("energy", () => spectrum.Green(1));
        Assert.Throws<ArgumentOutOfRangeException>("energy", () => spectrum.Green(new(2, double.NaN)));
        Assert.Throws<ArgumentOutOfRangeException>("y", () => spectrum.Green(2).Value(1, -1));
        Assert.Throws<ArgumentException>("values", () => spectrum.Green(2).Evaluate([1, 2], 1, new Complex[1]));
    }

    [Fact]
    public void The_logarithmic_derivative_is_finite_where_the_solution_overflows()
    {
        WkbSolution y = Coefficient("-4").Solve(1, 0, 1000, 0, 1);
        Assert.Equal(Infinity, y.Value(1000).Real);
        Assert.Equal(2, y.LogDerivative(1000).Real, 1e-13);
        Assert.Equal(2 / Math.Tanh(1), y.LogDerivative(0.5).Real, 1e-13);
        Assert.Equal(Infinity, y.LogDerivative(0).Real);
        Assert.Equal(2e200, Coefficient("-2/x^2").Solve(1, 0, 1, WkbStart.Regular).LogDerivative(1e-200).Real, 1e187);
        Refusal.Of(WkbFailure.NoSolution, () => y.WithInitial(0, 0).LogDerivative(1));
    }
}
