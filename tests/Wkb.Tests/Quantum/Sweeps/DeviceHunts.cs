using System.Numerics;
using Wkb.Tests.Hunts;
using Xunit.Abstractions;
using Kind = Wkb.Tests.Hunts.Stacks.Kind;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Quantum;

public class DeviceHunts(ITestOutputHelper output)
{
    /// <summary>Enough for tables to pay.</summary>
    private const int Energies = 500;

    private const string Slope = "(1 + b*sech(x)^2)";

    private static readonly Family s_eckart = new(new("A*sech(x)^2"), "A");
    private static readonly Family s_bentEckart = new(
        new($"A*sech(x + b*tanh(x))^2*{Slope}", Mass: Slope, Weight: Slope), "A b");

    [Fact]
    public void Sweeps_of_stepped_barriers_are_within_their_estimates() =>
        Hunt.Run(output, 0.05, new(Void: 0.08), draw =>
            Sweep(
                draw,
                Stacks.Draw(draw, draw.Among(Kind.Plain, Kind.Plain, Kind.Plain, Kind.Complex), draw.Among(4, 16)),
                12));

    [Fact]
    public void Sweeps_with_a_mass_and_a_weight_are_within_their_estimates() =>
        Hunt.Run(output, 0.05, new(Void: 0.08), draw =>
            Sweep(
                draw, Stacks.Draw(draw, draw.Among(Kind.General, Kind.General | Kind.Complex), draw.Among(4, 16)), 12));

    [Fact]
    public void Sweeps_of_smooth_barriers_are_within_their_estimates() =>
        Hunt.Run(output, 0.005, new(Void: 0.08), draw => Sweep(draw, Landscapes.Draw(draw, general: draw.OneIn(3)), 4));

    /// <summary>
    /// In z = x + b·tanh x the equation is −ε²ψ'' + A·sech²z·ψ = Eψ, for which T = S/(S + C), with S = sinh²(πk) and
    /// C = cosh²(π√(A/ε² − ¼)). Wells that reflect nothing, and barriers that let nothing through, are among them.
    /// </summary>
    [Fact]
    public void Sweeps_of_Eckarts_potential_match_its_closed_form() => Hunt.Run(output, 0.1, draw =>
    {
        double epsilon = draw.Spread(0.01, 1), bend = draw.Among(0, draw.Between(-0.5, 2));
        int order = 1 + draw.Below(20);
        double height = draw.Among(1, 1, -1, -order * (order + 1) * epsilon * epsilon);
        double low = draw.Among(draw.Spread(1e-3, 1), 1 - draw.Spread(1e-6, 0.5)), width = draw.Spread(1e-6, 5);
        Family.Member member = bend == 0 ? s_eckart.With(height) : s_bentEckart.With(height, bend);
        (double from, double to) = draw.EitherWay(-25, 26);
        draw.Describe($"{member}, epsilon {epsilon}, from {from} to {to}, energies within {width} above {low}");
        double[] energies = [low, low + width, .. Enumerable.Range(0, 2000).Select(_ => low + draw.Between(0, width))];
        var results = new double[energies.Length];
        double estimate = new WkbDevice(member.Potential, epsilon, from, to, draw.Options)
            .Transmission(energies, results);
        Real depth = ((Real)height / epsilon / epsilon) - 0.25, angle = Real.Pi * Real.Sqrt(Real.Abs(depth));
        Real cosh = depth > 0 ? Real.Cosh(angle) : Real.Cos(angle);
        for (int i = 0; i < 40; i++)
        {
            Real phase = Real.Pi * Real.Sqrt(energies[i]) / epsilon, decay = Real.Exp(-phase);
            Real ratio = 2 * cosh * decay / (1 - (decay * decay)), exact = -Real.Log(1 + (ratio * ratio));
            double error = Math.Abs((Real.Log(results[i]) - exact).High);
            draw.Relative("ln T", error, estimate, $"at the energy {energies[i]}");
            draw.Limited("relative error", error, 1e-10, $"at the energy {energies[i]}");
        }
    });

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
            .. Enumerable.Range(1, Energies - 1).Select(i =>
                centre + (reach * draw.Between(-1, 1) * (i < compared / 2 ? draw.Spread(1e-13, 1) : 1))),
        ];
        var device = new WkbDevice(structure.Member.Potential, structure.Epsilon, from, to, draw.Options);
        (var results, var transmitted, var reflected) =
            (new double[Energies], new Complex[Energies], new Complex[Energies]);
        double estimate = device.Transmission(energies, results);
        double amplitudeEstimate = device.Amplitudes(energies, transmitted, reflected);
        double threshold = (structure.Equation.Potential(to)[0] / structure.Equation.Weight(to)[0]).Re.High;
        for (int i = 0; i < compared; i++)
        {
            if (energies[i] <= threshold)
            {
                draw.Require(
                    results[i] == 0 && transmitted[i] == 0 && reflected[i] == 0, "a closed lead lets a wave in");
                continue;
            }

            var exact = new Scattered(
                structure.Equation, structure.Slices(from, to, energies[i]), energies[i], from < to);
            Compare(draw, exact, $"at the energy {energies[i]}", results[i], estimate);
            Number Plain(double x) => exact.At(x).Value.Scale(exact.At(x).Exponent);
            draw.Relative(
                "t", (transmitted[i] / Plain(from) - 1).Size, amplitudeEstimate, $"at the energy {energies[i]}");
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
