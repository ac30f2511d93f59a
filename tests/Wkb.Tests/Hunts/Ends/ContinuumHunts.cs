using Xunit.Abstractions;
using Kind = Wkb.Tests.Hunts.Stacks.Kind;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

/// <summary>Phase shifts, and scattering with infinite leads.</summary>
public class ContinuumHunts(ITestOutputHelper output)
{
    private const double Infinity = double.PositiveInfinity;

    /// <summary>A phase shift has no estimate.</summary>
    private const double PhaseLimit = 1e-9;

    private static readonly Family s_centrifugal = new(new("h^2*l*(l + 1)/(x - c)^2"), "h l c");

    [Fact]
    public void Phase_shifts_match_their_closed_forms() => Hunt.Run(output, 0.03, draw =>
    {
        double length = draw.Unit(), h = draw.Unit(), l = Confluent.AngularMomentum(draw), g = draw.Between(0, 12);
        double energy = Math.Pow(h / length * draw.Spread(1e-3, 300), 2), c = Confluent.Origin(draw, length);
        Real k = Real.Sqrt(energy) / h;

        // An attraction that only rounding parts from the critical one is taken to be that.
        l = l < -0.5 + 1e-7 ? -0.5 : l;
        if (draw.InTurn(false, false, true))
        {
            CheckPhase(draw, s_centrifugal.With(h, l, c), h, c, energy, -(k * c) - (Real.Pi * l / 2));
            return;
        }

        Number ik = Number.I * (k * length);
        Number log = Number.LogGamma(ik) - (ik * Real.Log(2.0))
            - Number.LogGamma((ik + l + g + 2) / 2) - Number.LogGamma((ik + l - g + 1) / 2);
        CheckPhase(draw, Hypergeometric.Hyperbolic.With(h, length, l, g), h, 0, energy, log.Im + (Real.Pi / 2));
    });

    [Fact]
    public void Phase_shifts_of_stepped_wells_match_the_oracle() => Hunt.Run(output, 0.01, draw =>
    {
        Structure structure = Stacks.Draw(draw, draw.Among(Kind.Plain, Kind.General), thickest: 5);
        double energy = structure.Height * draw.Spread(0.01, 10), x = structure.High;
        State end = new Shot(structure.Slices(structure.Low, x, energy), energy, upwards: true, new(0, 1)).End;
        Number impedance = structure.Equation.Impedance(energy, x), k = impedance / structure.Equation.Stiffness(x);
        Real phase = Number.Log((end.Flux / impedance) + (Number.I * end.Value)).Im - (k.Re * x);
        CheckPhase(draw, structure.Member, structure.Epsilon, structure.Low, energy, phase);
    });

    [Fact]
    public void Scattering_on_the_whole_line_matches_Eckarts_closed_form() => Hunt.Run(output, 0.03, draw =>
    {
        double length = draw.Unit(), h = draw.Unit(), scale = Math.Pow(h / length, 2);
        double c = length * draw.Among(0, draw.Between(-3000, 3000));
        double height = scale * draw.Among(0, draw.Spread(0.01, 3000), -draw.Spread(0.01, 3000));
        double step = scale * draw.Among(0, draw.Sign() * draw.Spread(0.01, 100));
        double energy = Math.Abs(step) + (scale * draw.Spread(1e-6, 4000));
        (double from, double to) = draw.EitherWay(-Infinity, Infinity);
        Family.Member member = Hypergeometric.Barrier.With(height, step, c, length);
        draw.Describe($"{member}, epsilon {h}, Scatter from {from} to {to}, energy {energy}");
        WkbScatteringState found = member.Potential.Scatter(h, from, to, energy, draw.Options);

        Real unit = (Real)h * h / length / length;
        Real left = Real.Pi * Real.Sqrt((energy + (Real)step) / unit);
        Real right = Real.Pi * Real.Sqrt((energy - (Real)step) / unit);
        Number top = Real.Pi * Number.Sqrt((height / unit) - 0.25), cosh = (Number.Exp(top) + Number.Exp(-top)) / 2;
        Real Share(Real angle) => (Real.Sinh(angle / 2) * Real.Sinh(angle / 2)) + cosh.Norm;
        Real log = Real.Log(Real.Sinh(left) * Real.Sinh(right) / Share(left + right));
        Real root = Real.Sqrt(Share(left - right) / Share(left + right));
        draw.Relative(
            "ln T",
            Math.Abs((found.LogTransmission - log).High),
            found.ErrorEstimate,
            $"got {found.LogTransmission}, right {log}");
        draw.Relative(
            "√R",
            Math.Abs((Real.Sqrt(found.Reflection) - root).High),
            found.ErrorEstimate,
            $"got {Math.Sqrt(found.Reflection)}, right {root}");

        // V = 0 has no length of its own, so it is solved on a unit of length, however many radians that holds.
        double radians = height == 0 && step == 0 ? Math.Sqrt(energy) / h : 0;
        draw.Require(found.ErrorEstimate < 1e-6 + (1e-14 * radians), $"a useless estimate, {found.ErrorEstimate}");
    });

    private static void CheckPhase(
        Attempt draw, Family.Member member, double epsilon, double from, double energy, Real right)
    {
        draw.Describe($"{member}, epsilon {epsilon}, from {from}, PhaseShift({energy})");
        double found = new WkbSpectrum(member.Potential, epsilon, from, Infinity, options: draw.Options)
            .PhaseShift(energy);
        draw.Limited(
            "phase shift", Math.Abs(Real.Sin(found - right).High), PhaseLimit, $"got {found}, right {right % Real.Pi}");
    }
}
