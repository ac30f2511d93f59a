using System.Numerics;
using Wkb.Tests.Hunts;
using Xunit.Abstractions;
using Kind = Wkb.Tests.Hunts.Stacks.Kind;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Quantum;

public class PropagateHunts(ITestOutputHelper output)
{
    private const string Slope = "(1 + b*sech(x)^2)";

    private static readonly Family s_burst = new(new("0", Weight: "1/(1 + x^2)^2"), "");
    private static readonly Family s_bent = new(new($"c*{Slope}", Mass: Slope, Weight: Slope), "c b");
    private static readonly Family s_deSitter = new(new("2/x^2"), "");

    [Fact]
    public void Stepped_barriers_are_crossed_within_the_estimate() => Hunt.Run(output, 0.1, new(Void: 0.08), draw =>
        Check(
            draw,
            Stacks.Draw(
                draw,
                draw.Among(Kind.Plain, Kind.Tilted, Kind.Complex, Kind.General, Kind.General | Kind.Complex),
                draw.Among(4, 16, 200)),
            8));

    [Fact]
    public void Smooth_barriers_are_crossed_within_the_estimate() =>
        Hunt.Run(output, 0.02, new(Void: 0.08), draw => Check(draw, Landscapes.Draw(draw, general: draw.OneIn(3)), 3));

    /// <summary>y = √(1 + x²)·exp(±i√(1 + E)·atan x), at up to ten million radians.</summary>
    [Fact]
    public void A_burst_at_many_frequencies_matches_its_closed_form() => Hunt.Run(output, 0.1, draw =>
    {
        (double from, double to) = draw.EitherWay(-draw.Spread(0.1, 1e3), draw.Spread(0.1, 1e3));
        Compare(draw, s_burst.With(), from, to, Frequencies(draw, 0), (energy, x) =>
        {
            Real square = 1.0 + (x * x), rate = Real.Sqrt((Real)energy + 1.0);
            Number value = Number.Exp(Number.I * (rate * Real.Atan(x))) * Real.Sqrt(square);
            return new(value, value * (((Number.I * rate) + x) / square));
        });
    });

    /// <summary>In z = x + b·tanh x the wave is plane. Its mass and its weight both vary.</summary>
    [Fact]
    public void A_plane_wave_in_a_bent_coordinate_matches_its_closed_form() => Hunt.Run(output, 0.1, draw =>
    {
        (double from, double to) = draw.EitherWay(-draw.Spread(0.1, 30), draw.Spread(0.1, 30));
        (double floor, double bend) = (draw.Among(0, draw.Sign() * draw.Spread(1, 1e6)), draw.Between(-0.5, 2));
        Compare(draw, s_bent.With(floor, bend), from, to, Frequencies(draw, floor), (energy, x) =>
        {
            Number rate = Number.I * Real.Sqrt((Real)energy - floor);
            Number value = Number.Exp(rate * (x + (bend * Real.Tanh(x))));
            return new(value, value * rate);
        });
    });

    /// <summary>The vacuum is (1 − i/kx)·exp(−ikx)/√(2k), turned so that it is real at the start.</summary>
    [Fact]
    public void The_vacuum_of_de_Sitter_space_matches_its_closed_form() => Hunt.Run(output, 0.1, draw =>
    {
        (double from, double to) = (-draw.Spread(50, 1e5), -draw.Spread(1e-6, 10));
        double[] energies = Frequencies(draw, 0);
        (var values, var slopes) = (new Complex[energies.Length], new Complex[energies.Length]);
        draw.Describe($"from {from} to {to}, {energies.Length} energies from {energies.Min()} to {energies.Max()}");
        double estimate = new WkbDevice(s_deSitter.With().Potential, 1, from, to, draw.Options)
            .Propagate(energies, WkbStart.Wave, values, slopes);
        Equation equation = s_deSitter.With().Equation(1);
        for (int i = 0; i < Math.Min(energies.Length, 16); i++)
        {
            Real k = Real.Sqrt(energies[i]);
            Number Mode(Real x) => (1 - (Number.I / (k * x))) * Number.Exp(-Number.I * (k * x));
            Number turn = Real.Sqrt(Mode(from).Norm / (2.0 * k)) / Mode(from);
            Number slope = (-Number.I * k * Mode(to)) + (Number.I / (k * to * to) * Number.Exp(-Number.I * (k * to)));
            double local = equation.Wavenumber(energies[i], to, to - from);
            double error = new State(Mode(to) * turn, slope * turn).ErrorOf(values[i], slopes[i], 1, local);
            draw.Relative("vacuum", error, estimate, $"at the energy {energies[i]}");
            draw.Limited("error per radian", error / (1000 + (k.High * (to - from))), 2e-15, $"at {energies[i]}");
        }
    });

    /// <summary>From a few to thousands, evenly or in decades, of which the first two are the extremes.</summary>
    private static double[] Frequencies(Attempt draw, double floor)
    {
        double low = draw.Spread(1, 1e4), high = low * (1 + draw.Spread(1e-9, 1e3));
        bool isEven = draw.OneIn(2);
        IEnumerable<double> others = Enumerable.Range(0, draw.Among(2, 30, 300, 3000))
            .Select(_ => isEven ? draw.Between(low, high) : draw.Spread(low, high));
        return [.. new[] { low, high }.Concat(others).Select(k => floor + (k * k))];
    }

    /// <summary>Starts from y = 1 and y' = 0, which is a sum of a complex solution and its conjugate.</summary>
    private static void Compare(
        Attempt draw, Family.Member member, double from, double to, double[] energies, Func<double, Real, State> exact)
    {
        draw.Describe($"{member}, from {from} to {to}, {energies.Length} energies from {energies[0]} to {energies[1]}");
        Equation equation = member.Equation(1);
        (var values, var slopes) = (new Complex[energies.Length], new Complex[energies.Length]);
        int compared = Math.Min(energies.Length, 16);
        Array.Fill(values, 1);
        double estimate =
            new WkbDevice(member.Potential, 1, from, to, draw.Options).Propagate(energies, values, slopes);
        for (int i = 0; i < compared; i++)
        {
            double k = equation.Wavenumber(energies[i], to, Math.Abs(to - from));
            (State first, State last) = (exact(energies[i], from), exact(energies[i], to));
            Number Mirrored(Number z) => z.Re - (Number.I * z.Im);
            Number share = Mirrored(first.Flux) / (first.Value * Mirrored(first.Flux)).Im;
            double error = new State((share * last.Value).Im, (share * last.Flux).Im)
                .ErrorOf(values[i], slopes[i], equation.Stiffness(to), k);
            draw.Relative("y", error, estimate, $"at the energy {energies[i]}");
        }
    }

    /// <summary>A window about a threshold, a barrier's top or a resonance, and starts of any kind and size.</summary>
    private static void Check(Attempt draw, Structure structure, int compared)
    {
        (double from, double to) = draw.EitherWay(structure.Low, structure.High);
        double centre = ScatteringHunts.Aim(draw, structure, to), length = Math.Abs(to - from);
        double reach = structure.Height * draw.Among(draw.Spread(1e-14, 1e-3), draw.Spread(1e-3, 3), 1);
        double[] energies =
        [
            .. Enumerable.Range(0, draw.Among(compared, 40, 500)).Select(i =>
                centre + (reach * draw.Between(-1, 1) * (i < compared / 2 ? draw.Spread(1e-13, 1) : 1))),
        ];
        Equation equation = structure.Equation;
        Complex Any() => new(draw.Between(-1, 1), draw.Between(-1, 1));
        double k = equation.Wavenumber(centre, from, length), size = draw.Among(1, draw.Spread(1e-100, 1e100));
        (Complex value, Complex slope) =
            draw.Among<(Complex, Complex)>((size, 0), (0, k * size), (size * Any(), k * size * Any()));
        draw.Describe(
            $"{structure}, from {from} to {to}, {energies.Length} within {reach} of {centre}, start {value}, {slope}");
        Complex[] values = [.. energies.Select(_ => value)], slopes = [.. energies.Select(_ => slope)];
        double estimate = new WkbDevice(structure.Member.Potential, structure.Epsilon, from, to, draw.Options)
            .Propagate(energies, values, slopes);
        Real hair = (Real)(to - from) * 1e-29;
        for (int i = 0; i < compared; i++)
        {
            var start = new State(value, equation.Stiffness(from + hair) * slope);
            State exact = new Shot(structure.Slices(from, to, energies[i]), energies[i], from < to, start).End;
            if (Math.Abs(exact.Exponent) > 1100)
            {
                draw.Limited(
                    "overflow", Complex.IsFinite(values[i]) && Complex.IsFinite(slopes[i]) ? 1 : 0, 0, "is finite");
            }
            else if (Math.Abs(exact.Exponent) < 900)
            {
                double local = equation.Wavenumber(energies[i], to, length);
                double error = exact.ErrorOf(values[i], slopes[i], equation.Stiffness(to - hair), local);
                draw.Relative("y", error, estimate, $"at the energy {energies[i]}");
            }
        }
    }
}
