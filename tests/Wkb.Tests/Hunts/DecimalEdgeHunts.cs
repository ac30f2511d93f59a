using Wkb.Tests.Data;
using Xunit.Abstractions;
using static Wkb.Tests.Data.Given;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

/// <summary>
/// Gratings as people write them, in tenths. Their edges then fall on the ends of the interval, and on the points at
/// which it is halved, but for a rounding.
/// </summary>
public class DecimalEdgeHunts(ITestOutputHelper output)
{
    /// <summary>Each is 1 where the whole part of # is even, and else 0.</summary>
    private static readonly string[] s_gratings =
    [
        "(sin(pi*#) > 0 ? 1 : 0)", "step(sin(pi*#))", "(cos(pi*(# - 0.5)) > 0 ? 1 : 0)", "(sin(pi*#)^3 > 0 ? 1 : 0)",
        "(mod(#, 2) < 1 ? 1 : 0)", "(1 - mod(floor(#), 2))", "(1 + floor(sin(pi*#)/2))", "U(sin(pi*#))",
        "W(0.25 + sin(pi*#))",
    ];

    private static readonly Dictionary<string, WkbFunction> s_steps = Named(
        ("U", WkbFunction.FromLayers([], [0, 1])), ("W", WkbFunction.FromLayers([0.25, 0.5], [0, 0, 1, 1])));

    [Fact]
    public void No_edge_is_lost_and_a_lead_is_the_layer_inside() => Hunt.Run(output, 0.6, draw =>
    {
        (int shift, int width) = (draw.Below(61) - 30, 2 + draw.Below(12));
        int low = draw.OneIn(2) ? shift + (width * (draw.Below(13) - 8)) : draw.Below(61) - 40;
        int high = low + (draw.OneIn(2) ? width * (1 + draw.Below(8)) : 1 + draw.Below(60));
        string grating = draw.InTurn(s_gratings)
            .Replace("#", FormattableString.Invariant($"((x - ({shift / 10.0}))/{width / 10.0})"));
        double heavier = draw.Among(0, 0.5);
        (double from, double to) = draw.EitherWay(low / 10.0, high / 10.0);
        draw.Describe($"{grating}, a mass of 1 + {heavier}·V, from {from} to {to}");

        int[] edges = [.. Enumerable.Range(low + 1, high - low - 1).Where(x => (x - shift) % width == 0)];
        (double, double) Layer(int start) =>
            double.IsEvenInteger(Math.Floor((start + 0.5 - shift) / width)) ? (1, 1 + heavier) : (0, 1);
        var stack = new DeltaStack(
            0.5, [.. edges.Select(x => ((Real)(double)x / 10.0, (Real)0.0))], [Layer(low), .. edges.Select(Layer)]);

        IWkbPotential potential = new WkbModel(grating) { Mass = heavier > 0 ? $"1 + {grating}/2" : null }
            .Potential(functions: s_steps);
        WkbScatteringState state = potential.Scatter(0.5, from, to, 1.5, draw.Options);
        Real exact = stack.LogTransmission(1.5);
        draw.Absolute("ln T", state.LogTransmission, exact, state.ErrorEstimate);
        draw.Absolute("R", state.Reflection, 1.0 - Real.Exp(exact), 2 * state.ErrorEstimate);
        draw.Require(state.ErrorEstimate < 1e-10, $"a useless estimate, {state.ErrorEstimate}");

        double[] swept = new double[40];
        double error = potential.Transmission(0.5, from, to, Grid(1.5, 2, swept.Length), swept, draw.Options);
        draw.Absolute("ln T in a sweep", Math.Log(swept[0]), exact, error + 1e-15);
    });

    [Fact]
    public void A_jump_of_the_mass_on_an_end_reflects_nothing_into_Green_s_function()
    {
        IWkbPotential medium = WkbFormula.Potential("0", mass: "x < 2.6 ? 1 : 1.4");
        foreach ((double from, double to) in new[] { (1.0, 2.6), (2.6, 1.0) })
        {
            WkbGreenFunction green = new WkbSpectrum(medium, 1, from, to, WkbEnd.Outgoing, WkbEnd.Outgoing).Green(4);
            Assert.InRange((green.Value(2, 2) - new System.Numerics.Complex(0, -0.25)).Magnitude, 0, 1e-13);
        }
    }
}
