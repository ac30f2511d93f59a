using Xunit.Abstractions;
using Kind = Wkb.Tests.Hunts.Stacks.Kind;

namespace Wkb.Tests.Hunts;

public class ScatteringHunts(ITestOutputHelper output)
{
    [Fact]
    public void Scattering_by_stepped_barriers_is_within_its_estimate() =>
        Hunt.Run(output, 0.13, new(Void: 0.2), draw =>
            Scatter(
                draw,
                Stacks.Draw(draw, draw.Among(Kind.Plain, Kind.Plain, Kind.Plain, Kind.Tilted, Kind.Complex), 25)));

    [Fact]
    public void Scattering_by_smooth_barriers_is_within_its_estimate() =>
        Hunt.Run(output, 0.05, new(Void: 0.2), draw => Scatter(draw, Landscapes.Draw(draw, general: false)));

    [Fact]
    public void Scattering_with_a_mass_and_a_weight_is_within_its_estimate() =>
        Hunt.Run(output, 0.08, new(Void: 0.2), draw => Scatter(
            draw, draw.OneIn(5)
                ? Landscapes.Draw(draw, general: true)
                : Stacks.Draw(draw, draw.Among(Kind.General, Kind.General | Kind.Complex), 25)));

    /// <summary>
    /// An energy on a resonance, on its flank, at the height of a layer, just above a threshold, or anywhere.
    /// </summary>
    internal static double Aim(Attempt draw, Structure structure, double to)
    {
        Equation equation = structure.Equation;
        double Edge(double x) => (equation.Potential(x)[0] / equation.Weight(x)[0]).Re.High;
        double threshold = Edge(to), energy = draw.Below(8) switch
        {
            0 => threshold + (structure.Height * draw.Spread(1e-12, 1e-2)),
            1 => structure.Height * (1 + (draw.Among(0, 1, -1) * draw.Spread(1e-15, 1e-2))),
            2 => structure.Height * draw.Spread(0.01, 30),
            _ => Resonance(draw, structure) * (1 + (draw.Among(0, 1, -1) * draw.Spread(1e-15, 1e-3))),
        };
        return energy > threshold + (1e-13 * structure.Height)
            ? energy
            : threshold + (structure.Height * draw.Between(0.01, 1));
    }

    internal static void Compare(Attempt draw, WkbScatteringState found, Scattered exact, Sample[] samples)
    {
        bool closed = double.IsInfinity(exact.LogTransmission.High)
            && found.LogTransmission == exact.LogTransmission.High;
        if (!closed)
        {
            double error = Math.Abs((found.LogTransmission - exact.LogTransmission).High);
            draw.Relative(
                "ln T", error, found.ErrorEstimate, $"got {found.LogTransmission}, right {exact.LogTransmission}");
        }

        double miss = Math.Abs((DoubleDouble.Sqrt(found.Reflection) - exact.RootOfReflection).High);
        draw.Relative(
            "√R", miss, found.ErrorEstimate, $"got {Math.Sqrt(found.Reflection)}, right {exact.RootOfReflection}");
        draw.Function("scattered wave", samples, found.Value, found.Derivative, found.ErrorEstimate);
    }

    /// <summary>A level of the wells between walls, which lies within a few widths of a resonance.</summary>
    private static double Resonance(Attempt draw, Structure structure)
    {
        Equation whole = structure.Equation;
        Func<Taylor, Taylor> RealPart(Func<Taylor, Taylor> f) => x => f(x).RealPart;
        var real = new Equation(
            whole.Epsilon, RealPart(whole.Potential), RealPart(whole.Mass), RealPart(whole.Weight), whole.Damping);
        int index = draw.Below(structure.Wells * draw.Among(1, 2));
        Slice[] slices = real.Divide(
            structure.Inner.Low,
            structure.Inner.High,
            structure.Breaks.Select(x => (DoubleDouble)x),
            0.3 * structure.Height);
        if (!slices.All(slice => slice.IsConstant))
        {
            // The oracle would take long to find it, and the energy is only the question.
            return structure.Member.Potential.BoundState(
                structure.Epsilon, structure.Inner.Low, structure.Inner.High, index, draw.Options).Energy;
        }

        var problem = new BoundaryProblem(real, slices, BoundaryProblem.Wall, BoundaryProblem.Wall);
        return problem.Level(index, 0.37 * structure.Height, 1e-6 * structure.Height, double.MaxValue).Energy.High;
    }

    private static void Scatter(Attempt draw, Structure structure)
    {
        (double from, double to) = draw.EitherWay(structure.Low, structure.High);
        draw.Describe($"{structure}, Scatter from {from} to {to}");
        double energy = Aim(draw, structure, to);
        draw.Describe($", energy {energy}");
        WkbScatteringState found = structure.Member.Potential.Scatter(
            structure.Epsilon, from, to, energy, draw.Options);
        var exact = new Scattered(structure.Equation, structure.Slices(from, to, energy), energy, from < to);
        Compare(
            draw,
            found,
            exact,
            Sample.Of(structure.Equation, energy, Math.Abs(to - from), structure.Points(draw, from, to), exact.At));
    }
}
