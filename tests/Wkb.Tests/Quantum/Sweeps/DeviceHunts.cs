using System.Numerics;
using Wkb.Tests.Hunts;
using Xunit.Abstractions;
using Kind = Wkb.Tests.Hunts.Stacks.Kind;

namespace Wkb.Tests.Quantum;

public class DeviceHunts(ITestOutputHelper output)
{
    /// <summary>Enough for tables to pay.</summary>
    private const int Energies = 500;

    [Fact]
    public void Sweeps_of_stepped_barriers_are_within_their_estimates() => Hunt.Run(output, 0.05, draw =>
        Sweep(draw, Stacks.Draw(draw, draw.Among(Kind.Plain, Kind.Plain, Kind.Plain, Kind.Complex), draw.Among(4, 16)), 12));

    [Fact]
    public void Sweeps_with_a_mass_and_a_weight_are_within_their_estimates() => Hunt.Run(output, 0.05, draw =>
        Sweep(draw, Stacks.Draw(draw, draw.Among(Kind.General, Kind.General | Kind.Complex), draw.Among(4, 16)), 12));

    [Fact]
    public void Sweeps_of_smooth_barriers_are_within_their_estimates() =>
        Hunt.Run(output, 0.006, draw => Sweep(draw, Landscapes.Draw(draw, general: draw.OneIn(3)), 4));

    /// <summary>
    /// A window about a threshold, a barrier's top or a resonance, from a few doubles wide to wider than the structure
    /// is high. The first energies of the list, which are compared, close in on that point.
    /// </summary>
    private static void Sweep(Attempt draw, Structure structure, int compared)
    {
        (double from, double to) = draw.EitherWay(structure.Low, structure.High);
        double centre = ScatteringHunts.Aim(draw, structure, to);
        double reach = structure.Height * draw.Among(draw.Spread(1e-14, 1e-3), draw.Spread(1e-3, 3), 1);
        draw.Describe($"{structure}, WkbDevice from {from} to {to}, within {reach} of {centre}");
        double[] energies =
        [
            centre,
            .. Enumerable.Range(1, Energies - 1).Select(i => centre + (reach * draw.Between(-1, 1) * (i < compared / 2 ? draw.Spread(1e-13, 1) : 1))),
        ];
        var device = new WkbDevice(structure.Member.Potential, structure.Epsilon, from, to, draw.Options);
        (var results, var transmitted, var reflected) = (new double[Energies], new Complex[Energies], new Complex[Energies]);
        double estimate = device.Transmission(energies, results);
        double amplitudeEstimate = device.Amplitudes(energies, transmitted, reflected);
        double threshold = (structure.Equation.Potential(to)[0] / structure.Equation.Weight(to)[0]).Re.High;
        for (int i = 0; i < compared; i++)
        {
            if (energies[i] <= threshold)
            {
                draw.Require(results[i] == 0 && transmitted[i] == 0 && reflected[i] == 0, "a closed lead lets a wave in");
                continue;
            }

            var exact = new Scattered(structure.Equation, structure.Slices(from, to, energies[i]), energies[i], from < to);
            Compare(draw, exact, $"at the energy {energies[i]}", results[i], estimate);
            Number Plain(double x) => exact.At(x).Value.Scale(exact.At(x).Exponent);
            draw.Relative("t", (transmitted[i] / Plain(from) - 1).Size, amplitudeEstimate, $"at the energy {energies[i]}");
            draw.Relative("r", (reflected[i] + 1 - Plain(to)).Size, amplitudeEstimate, $"at the energy {energies[i]}");
        }
    }

    private static void Compare(Attempt draw, Scattered exact, string where, double transmission, double estimate)
    {
        if (double.IsInfinity(exact.LogTransmission.High))
        {
            draw.Require(transmission == 0, $"a closed lead lets a wave out {where}");
            return;
        }

        draw.Relative("ln T", Math.Abs((DoubleDouble.Log(transmission) - exact.LogTransmission).High), estimate, where);
    }
}
