using System.Numerics;
using static System.Double;
using static Wkb.WkbFormula;

namespace Wkb.Tests.Solver;

/// <summary>Values beyond the panels, of every kind of result.</summary>
public class FarTailTests
{
    private static readonly double[] s_points = [.. Enumerable.Range(-300, 601).Select(i => Math.Sinh(0.03 * i))];

    public static TheoryData<string> Results => ["wave", "wall", "level", "damped level", "resonance", "complex level"];

    [Theory]
    [MemberData(nameof(Results))]
    public void Once_a_tail_has_been_reached_its_values_allocate_nothing(string result)
    {
        (Func<double, Complex> value, Action<Complex[]> evaluate) = Make(result);
        var values = new Complex[s_points.Length];
        evaluate(values);
        long before = GC.GetAllocatedBytesForCurrentThread();
        evaluate(values);
        foreach (double x in s_points)
        {
            value(0.99 * x);
        }

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [Theory]
    [MemberData(nameof(Results))]
    public void A_value_does_not_depend_on_the_points_asked_for_before_it_or_on_the_thread(string result)
    {
        var together = new Complex[s_points.Length];
        Make(result).Evaluate(together);
        Func<double, Complex> value = Make(result).Value;
        Assert.Equal(together, s_points.AsParallel().AsOrdered().Select(value));
        Assert.Equal(together[550], Make(result).Value(s_points[550]));
    }

    [Fact]
    public void A_Bloch_state_allocates_nothing_either()
    {
        WkbBlochState state = new WkbLattice(Potential("400*cos(x)"), 1, 0, Tau).State(0, 1);
        double[] xs = [.. Enumerable.Range(0, 1000).Select(i => i * 0.618 % 1 * Tau)];
        var values = new Complex[xs.Length];
        state.Evaluate(xs, values);
        long before = GC.GetAllocatedBytesForCurrentThread();
        state.Evaluate(xs, values);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [Fact]
    public void A_wave_keeps_its_phase_through_many_shells()
    {
        // The well reflects nothing: ψ = exp(−ix)·(i + tanh x)/(i + 1).
        WkbScatteringState state = Potential("-2*sech(x)^2").Scatter(1, NegativeInfinity, PositiveInfinity, 1);
        Assert.All([-1e9, -4321.5, -50, 50, 777.25, 1e9], x =>
        {
            Complex exact = Complex.FromPolarCoordinates(1, -x) * new Complex(Math.Tanh(x), 1) / new Complex(1, 1);
            Assert.InRange((state.Value(x) - exact).Magnitude, 0, 2 * state.ErrorEstimate);
        });
    }

    [Fact]
    public void A_state_that_grows_where_p_falls_is_followed_through_many_shells()
    {
        // Laguerre's L₂ = (x² − 4x + 2)/2.
        WkbBoundState state =
            Potential("0", stiffness: "x*exp(-x)", weight: "exp(-x)").BoundState(1, 0, PositiveInfinity, 2);
        Assert.All([900, 5e3, 1e5], x =>
            Assert.Equal(1, state.Value(x) / (0.5 * ((x * (x - 4)) + 2)), state.ValueErrorEstimate));
    }

    [Fact]
    public void A_point_is_served_although_the_formula_overflows_just_beyond_it()
    {
        WkbScatteringState state =
            Potential("-8*exp(2*x)/(1 + exp(4*x) + 2*exp(2*x))").Scatter(1, NegativeInfinity, PositiveInfinity, 1);
        Assert.InRange((state.Value(170) - Complex.FromPolarCoordinates(1, -170)).Magnitude, 0, 1e-10);
    }

    private static (Func<double, Complex> Value, Action<Complex[]> Evaluate) Make(string result)
    {
        const double Low = NegativeInfinity, High = PositiveInfinity;
        var slopes = new Complex[s_points.Length];
        if (result is "wave" or "wall")
        {
            WkbScatteringState wave =
                Potential(result == "wave" ? "1/(1 + x^2)" : "-3*tanh(x)").Scatter(1, Low, High, 2);
            return (wave.Value, values => wave.Evaluate(s_points, values, slopes));
        }

        if (result is "resonance" or "complex level")
        {
            WkbMode mode = result == "resonance"
                ? new WkbSpectrum(Potential("400*sech(x)^2"), 1, Low, High, WkbEnd.Outgoing, WkbEnd.Outgoing)
                    .Modes(new(390, -30), new(410, -10)).Single()
                : new WkbSpectrum(Potential("x^2 + i*x"), 1, Low, High).Modes(new(1, -1), new(2, 1)).Single();
            return (mode.Value, values => mode.Evaluate(s_points, values, slopes));
        }

        string? gaussian = result == "level" ? null : "exp(-x^2)";
        WkbBoundState state = Potential(gaussian is null ? "-2*sech(x)^2" : "0", stiffness: gaussian, weight: gaussian)
            .BoundState(1, Low, High, 0);
        var reals = new double[s_points.Length];
        void Evaluate(Complex[] values)
        {
            state.Evaluate(s_points, reals);
            for (int i = 0; i < reals.Length; i++)
            {
                values[i] = reals[i];
            }
        }

        return (x => state.Value(x), Evaluate);
    }
}
