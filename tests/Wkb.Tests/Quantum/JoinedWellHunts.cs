using Wkb.Tests.Hunts;
using Xunit.Abstractions;

namespace Wkb.Tests.Quantum;

/// <summary>
/// Two like wells joined by <c>min</c>, against the same with the break written out. Between them and beyond them their
/// formulas agree to rounding, or underflow.
/// </summary>
public class JoinedWellHunts(ITestOutputHelper output)
{
    private const double Infinity = double.PositiveInfinity;

    /// <summary>Each rises with the distance from its centre, to 1.</summary>
    private static readonly string[] s_wells =
    [
        "1 - 6*exp(-#^2)", "1 - 6*exp(-#^4)", "1 - 4*sech(#)^2", "4*tanh(#)^2 - 3", "4*erf(#)^2 - 3",
        "1 - 2*(tanh(3*(# + 1)) - tanh(3*(# - 1)))", "1 - 2*(erf(# + 1) - erf(# - 1))", "1 - 5*exp(-abs(#))",
        "1 - 5/(1 + #^4)",
    ];

    [Fact]
    public void Neither_well_is_lost() => Hunt.Run(output, 0.15, draw =>
    {
        string well = draw.InTurn(s_wells), floor = draw.Among("", " - 1");
        double a = Math.Round(draw.Between(-50, 50), draw.Below(2)), b = a + Math.Round(draw.Spread(2, 80), 1);
        double end = draw.Among(160, 1000, Infinity), threshold = floor.Length > 0 ? 0 : 1;
        (double from, double to) = draw.EitherWay(-end, end);
        string At(string centre) =>
            (floor.Length > 0 && well.StartsWith("1 ", StringComparison.Ordinal) ? well[2..] : well + floor)
            .Replace("#", $"(x - {centre})", StringComparison.Ordinal);
        draw.Describe($"{At("a")} at {a} and {b}, from {from} to {to}");
        Dictionary<string, double> values = new() { ["a"] = a, ["b"] = b };
        IWkbPotential joined = WkbFormula.Potential($"min({At("a")}, {At("b")})", values);
        IWkbPotential split = WkbFormula.Potential($"x < (a + b)/2 ? {At("a")} : {At("b")}", values);

        WkbBoundState level = joined.BoundState(1, from, to, 1, draw.Options);
        WkbBoundState right = split.BoundState(1, from, to, 1, draw.Options);
        draw.Absolute("level", level.Energy, right.Energy, level.ErrorEstimate + right.ErrorEstimate);

        WkbScatteringState wave = joined.Scatter(1, from, to, threshold + 0.5, draw.Options);
        WkbScatteringState other = split.Scatter(1, from, to, threshold + 0.5, draw.Options);
        double error = wave.ErrorEstimate + other.ErrorEstimate;
        draw.Absolute("T", wave.Transmission, other.Transmission, error);
        draw.Require(error < 1e-6, $"a useless estimate, {error}");
    });
}
