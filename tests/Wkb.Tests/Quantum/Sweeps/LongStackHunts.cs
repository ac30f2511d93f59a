using System.Numerics;
using Wkb.Tests.Data;
using Wkb.Tests.Hunts;
using Xunit.Abstractions;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Quantum;

/// <summary>
/// Stacks of up to 100,000 layers. In a periodic one every cell rounds alike, so the errors add up and do not cancel.
/// </summary>
public class LongStackHunts(ITestOutputHelper output)
{
    private static readonly WkbModel s_massive = new("U(x)") { Mass = "m(x)" };
    private static readonly WkbModel s_absorbing = new("U(x) - i*W(x)");

    [Fact]
    public void Transmission_is_within_its_estimate_in_bands_and_stop_bands() => Hunt.Run(output, 0.06, draw =>
    {
        (double[] widths, double[] heights, double epsilon) = Draw(draw, draw.InTurn(30, 300, 3000, 30, 300, 100_000));
        double contrast = draw.Among(0, draw.Between(0, 1));
        double[] masses = Array.ConvertAll(heights, height => 1 + (contrast * height));
        DeltaStack exact = Exact(widths, heights, masses, epsilon);
        double[] energies = Energies(draw, widths.Length), results = new double[energies.Length];
        double estimate = new WkbDevice(
            Potential(s_massive, widths, heights, "m", masses), epsilon, -1, widths.Sum() + 1, draw.Options)
            .Transmission(energies, results);
        for (int i = 0; i < (widths.Length > 3000 ? 2 : energies.Length < 10 ? energies.Length : 10); i++)
        {
            Compare(draw, results[i], exact.LogTransmission(energies[i]), estimate, energies[i]);
        }
    });

    [Fact]
    public void Amplitudes_are_within_their_estimate_under_any_absorption() => Hunt.Run(output, 0.06, draw =>
    {
        (double[] widths, double[] heights, double epsilon) = Draw(draw, draw.InTurn(5, 30, 300, 3000));
        double loss = draw.Spread(1e-9, 1e4);
        double[] losses = Array.ConvertAll(heights, height => loss * height);
        double[] energies = Energies(draw, widths.Length);
        (var through, var back) = (new Complex[energies.Length], new Complex[energies.Length]);
        double to = Math.Ceiling(widths.Sum()) + 1;
        draw.Describe($", loss {loss}");
        double estimate =
            new WkbDevice(Potential(s_absorbing, widths, heights, "W", losses), epsilon, 0, to, draw.Options)
            .Amplitudes(energies, through, back);
        for (int i = 0; i < Math.Min(energies.Length, 6); i++)
        {
            // The device begins at the first edge, so its far lead is the first layer.
            Number Rate(int region) =>
                Number.I * Number.Sqrt((Real)energies[i] - heights[region] + (Number.I * losses[region])) / epsilon;
            (State state, Real x) = (new(1, -Rate(1)), 0.0);
            for (int region = 1; region < heights.Length; region++)
            {
                Real width = region <= widths.Length ? widths[region - 1] : to - x;
                Number rate = Rate(region), rising = (state.Value + (state.Flux / rate)) / 2;
                Number falling = state.Value - rising;
                state = new State(rising, rising * rate, state.Exponent).TimesExp(rate * width)
                    + new State(falling, -falling * rate, state.Exponent).TimesExp(-rate * width);
                x += width;
            }

            Number incoming = (state.Value - (state.Flux / Rate(heights.Length - 1))) / 2;
            draw.Relative("r", (back[i] + 1 - (state.Value / incoming)).Size, estimate, $"at the energy {energies[i]}");
            if (state.Exponent < 900)
            {
                double error = ((through[i] * incoming).Scale(state.Exponent) - 1).Size;
                draw.Relative("t", error, estimate, $"at the energy {energies[i]}");
            }
        }
    });

    /// <summary>Beyond its outer edges the stack is flat, so its leads may as well reach to infinity.</summary>
    [Fact]
    public void A_mirror_on_an_absorbing_substrate_reflects_alike_from_infinite_leads() =>
        Hunt.Run(output, 0.05, draw =>
    {
        (double[] widths, double[] heights, double epsilon) = Draw(draw, draw.InTurn(4, 30));
        heights[0] = draw.Between(0, 1);
        (double loss, double substrate) = (draw.Spread(1e-6, 1), draw.Among(0, 1));
        double[] losses = [.. heights.Select((height, n) => loss * height * (n == 0 ? substrate : 1))];
        IWkbPotential mirror = Potential(s_absorbing, widths, heights, "W", losses);
        double[] energies = Energies(draw, widths.Length), transmissions = new double[energies.Length];
        (var through, var back) = (new Complex[energies.Length], new Complex[energies.Length]);
        var device = new WkbDevice(mirror, epsilon, double.NegativeInfinity, double.PositiveInfinity, draw.Options);
        (double estimate, double ofLog) =
            (device.Amplitudes(energies, through, back), device.Transmission(energies, transmissions));
        for (int i = 0; i < 4; i++)
        {
            WkbScatteringState finite = mirror.Scatter(epsilon, -1, widths.Sum() + 1, energies[i], draw.Options);
            double error = Math.Abs(back[i].Magnitude - Math.Sqrt(finite.Reflection));
            draw.Relative("√R", error, estimate + finite.ErrorEstimate, $"at the energy {energies[i]}");
            if (substrate > 0)
            {
                draw.Require(transmissions[i] == 0 && through[i] == 0, "a wave crosses an endless absorber");
            }
            else if (finite.Transmission > 0)
            {
                Compare(draw, transmissions[i], finite.LogTransmission, ofLog + finite.ErrorEstimate, energies[i]);
            }
        }
    });

    [Fact]
    public void A_list_of_levels_is_within_its_estimate_and_misses_none() => Hunt.Run(output, 0.1, draw =>
    {
        (double[] widths, double[] heights, double epsilon) = Draw(draw, draw.InTurn(3, 10, 40));
        heights[0] = heights[^1] = draw.Spread(1, 30);
        double contrast = draw.Among(0, draw.Between(0, 1));
        double[] masses = Array.ConvertAll(heights, height => 1 + (contrast * height));
        DeltaStack exact = Exact(widths, heights, masses, epsilon);
        long all = exact.CountBelow(exact.Threshold * (1 - 1e-9));
        int count = (int)Math.Min(all, draw.Among(2, 5, 30, 100));
        int first = draw.Among(0, (int)(all - count), draw.Below((int)(all - count + 1)));
        draw.Describe($", outside {heights[0]}, contrast {contrast}, {count} levels from {first}");
        var levels = new double[count];
        double estimate = new WkbSpectrum(
                Potential(s_massive, widths, heights, "m", masses),
                epsilon,
                double.NegativeInfinity,
                double.PositiveInfinity,
                options: draw.Options)
            .Energies(first, levels);
        for (int i = 0; i < count; i++)
        {
            double error = Math.Max(estimate, 1e-25);
            bool holds = exact.CountBelow((Real)levels[i] - error) <= first + i
                && exact.CountBelow((Real)levels[i] + error) > first + i;
            draw.Limited(
                "misplaced level", holds ? 0 : 1, 0, $"level {first + i} is not within {estimate} of {levels[i]}");
        }

        if (count > 0)
        {
            draw.Absolute("level", levels[^1], exact.Level(first + count - 1), estimate);
        }
    });

    /// <summary>Two kinds of layer in turn, with or without disorder; thin, about a wave long, or thick.</summary>
    private static (double[] Widths, double[] Heights, double Epsilon) Draw(Attempt draw, int count)
    {
        double radians = draw.Among(draw.Spread(1e-3, 1), draw.Between(1, 5), draw.Spread(5, count > 40 ? 50 : 3000));
        (double other, double disorder) = (draw.Between(0.3, 2), draw.Among(0, 0, draw.Spread(1e-12, 0.5)));
        double height = draw.Among(1, draw.Spread(1e-4, 1));
        double Vary(double x) => x * (1 + (disorder * draw.Between(-1, 1)));
        draw.Describe($"{count} layers of 1 and {other}, height {height}, disorder {disorder}, {radians} radians");
        return (
            [.. Enumerable.Range(0, count).Select(n => Vary(n % 2 == 0 ? 1 : other))],
            [0, .. Enumerable.Range(0, count).Select(n => n % 2 == 0 ? 0 : Vary(height)), 0],
            1 / radians);
    }

    private static double[] Energies(Attempt draw, int layers)
    {
        double low = draw.Among(draw.Spread(1e-8, 1), draw.Between(0.5, 3)), high = low + draw.Spread(1e-6, 3);
        int count = draw.Among(4, 40, layers > 3000 ? 100 : 600);
        draw.Describe($", {count} energies from {low} to {high}");
        return [low, .. Enumerable.Range(1, count - 1).Select(_ => draw.Between(low, high))];
    }

    private static IWkbPotential Potential(
        WkbModel model, double[] widths, double[] heights, string name, double[] others) =>
        model.Potential(functions: new Dictionary<string, WkbFunction>
        {
            ["U"] = WkbFunction.FromLayers(widths, heights),
            [name] = WkbFunction.FromLayers(widths, others),
        });

    private static DeltaStack Exact(double[] widths, double[] heights, double[] masses, double epsilon)
    {
        var edges = new (Real X, Real Strength)[widths.Length + 1];
        for (int i = 0; i < widths.Length; i++)
        {
            edges[i + 1].X = edges[i].X + widths[i];
        }

        return new(epsilon, edges, [.. heights.Zip(masses)]);
    }

    private static void Compare(Attempt draw, double found, Real exact, double estimate, double energy)
    {
        if (exact < -700.0)
        {
            draw.Limited("T that underflows", found, 1e-300, $"at the energy {energy}");
            return;
        }

        draw.Relative("ln T", Math.Abs((Real.Log(found) - exact).High), estimate, $"at the energy {energy}");
    }
}
