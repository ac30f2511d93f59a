using Wkb.Tests.Hunts;
using Xunit.Abstractions;
using static Wkb.Tests.Data.Given;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Gradients;

/// <summary>The energy as a frequency, in any units: c is the speed of light, and L a length.</summary>
public class FrequencyHunts(ITestOutputHelper output)
{
    /// <summary>Each has # for the frequency in units of c/L, and @ for x/L.</summary>
    private static readonly string[] s_squaredIndices =
    [
        "2 + @^2/(300 - #^2)", "1 + 2.25*max(0, 1 - abs(@)/1.9)", "1.9 < @ < 2.3 ? 2 + 0.01*#^2 : 1",
        "(2 + sech(@)^2)*(1 + #^2)", "(abs(@) < 1 ? 4 : 2) - 0.3/#^2", "abs(@) < 1 ? 4 : 1 - 90/#^2",
        "(1 + 0.7/(1 - (#/10)^2) + 0.9/(1 - (3*#)^2))*(1 + @^2)", "#*(1 + @^2)", "#^2*(4 + @)",
    ];

    [Fact]
    public void Levels_and_bands_do_not_depend_on_the_units() => Hunt.Run(output, 0.15, draw =>
    {
        string index = draw.InTurn(s_squaredIndices).Replace("#", "(E*L/c)").Replace("@", "(x/L)");
        (double c, double length, int level) = (draw.Spread(1e-8, 1e12), draw.Spread(1e-14, 1e10), draw.Below(6));
        (bool isLattice, double phase) = (draw.OneIn(3), draw.Between(0.3, 3));
        draw.Describe($"{index}, c = {c}, L = {length}, index {level}, {(isLattice ? phase : double.NaN)}");
        var model = new WkbModel("0") { Weight = $"E*({index})", Energy = "E" };
        (double Energy, double Error) Solve(double speed, double unit)
        {
            IWkbPotential medium = model.Potential(Named(("c", speed), ("L", unit)));
            if (isLattice)
            {
                WkbBlochState wave = new WkbLattice(medium, speed, 0, 3 * unit, draw.Options).State(level, phase);
                return (wave.Energy * unit / speed, wave.ErrorEstimate * unit / speed);
            }

            var cavity = new WkbSpectrum(medium, speed, 0, 3 * unit, options: draw.Options);
            WkbBoundState mode = cavity.State(level);
            draw.Require(cavity.CountBelow(mode.Energy * (1 + 1e-9)) == level + 1, "another count");
            return (mode.Energy * unit / speed, mode.ErrorEstimate * unit / speed);
        }

        ((double found, double error), (double plain, double plainError)) = (Solve(c, length), Solve(1, 1));
        draw.Absolute("frequency", found, plain, error + plainError);
        draw.Require(error < 1e-9, $"a useless estimate, {error}");
    });

    [Fact]
    public void A_level_is_on_the_branch_below_the_first_resonance() => Hunt.Run(output, 0.1, draw =>
    {
        (double resonance, double k, int level) = (draw.Spread(1e-12, 1e15), draw.Spread(0.01, 10), draw.Below(4));
        double length = Math.PI / (k * resonance);
        draw.Describe($"resonance {resonance}, length {length}, index {level}");
        WkbBoundState mode = new WkbModel("0") { Weight = "E*(1 + r^2/(r^2 - E^2))", Energy = "E" }
            .Potential(Named(("r", resonance))).BoundState(1, 0, length, level, draw.Options);

        // With u = (E/r)², u·(2 − u) = q·(1 − u).
        Real wavenumber = Real.Pi * (level + 1.0) / length / resonance, q = wavenumber * wavenumber;
        Real u = 2.0 * q / (2.0 + q + Real.Sqrt(4.0 + (q * q)));
        draw.Absolute("frequency", mode.Energy, Real.Sqrt(u) * resonance, mode.ErrorEstimate);
        draw.Require(mode.ErrorEstimate < 1e-9 * mode.Energy, $"a useless estimate, {mode.ErrorEstimate}");
    });

    [Fact]
    public void The_rounding_of_a_threshold_is_not_taken_for_a_shallow_well()
    {
        // In units of L, q·tan q = κ, with q² = 2.25·E² − k² and κ² = k² − 2.1·E².
        const double C = 0.015508075659843482, Length = 0.00019532286975735676, K = 0.5697495620882582;
        double e = new WkbModel("(k*c/L)^2") { Weight = "E*(abs(x) < L ? 2.25 : 2.1)", Energy = "E" }
            .Potential(Named(("c", C), ("L", Length), ("k", K))).BoundState(C, -Infinity, Infinity, 0).Energy;
        double square = Math.Pow(e * Length / C, 2), q = Math.Sqrt((2.25 * square) - (K * K));
        Assert.Equal(Math.Sqrt((K * K) - (2.1 * square)), q * Math.Tan(q), 1e-12);
    }

    [Fact]
    public void A_guided_mode_has_the_root_of_the_level_in_the_squared_frequency() => Hunt.Run(output, 0.1, draw =>
    {
        (double c, double length, double k) = (draw.Spread(1e-8, 1e12), draw.Spread(1e-9, 1e6), draw.Spread(0.5, 300));
        string index = draw.InTurn("2 + sech(x/L)^2", "abs(x) < L ? 2.25 : 2.1", "(2 + exp(-(x/L)^2))*(1 + #/(# + 9))");
        draw.Describe($"{index}, c = {c}, L = {length}, k = {k}");
        WkbBoundState Mode(string weight, string square) =>
            new WkbModel("(k*c/L)^2") { Weight = weight.Replace("#", $"({square}*(L/c)^2)"), Energy = "E" }
                .Potential(Named(("c", c), ("L", length), ("k", k)))
                .BoundState(c, -Infinity, Infinity, 0, draw.Options);
        (WkbBoundState mode, WkbBoundState squared) = (Mode($"E*({index})", "E^2"), Mode(index, "E"));
        double error = mode.ErrorEstimate + (squared.ErrorEstimate / mode.Energy);
        draw.Absolute("frequency", mode.Energy, Real.Sqrt(squared.Energy), error);
        draw.Require(error < 1e-9 * mode.Energy, $"a useless estimate, {error}");
    });
}
