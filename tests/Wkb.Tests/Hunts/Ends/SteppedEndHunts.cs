using Xunit.Abstractions;
using Kind = Wkb.Tests.Hunts.Stacks.Kind;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

/// <summary>Infinite, Neumann and Robin ends on rows of wells, against the oracle.</summary>
public class SteppedEndHunts(ITestOutputHelper output)
{
    [Fact]
    public void Levels_states_and_counts_are_right_with_any_two_ends() =>
        Hunt.Run(output, 0.07, new(Void: 0.15), draw =>
        {
            Structure structure = Stacks.Draw(draw, Kind.Closed | draw.Among(Kind.Plain, Kind.General));
            Equation equation = structure.Equation;
            Boundary End(double x, int outwards) =>
                draw.OneIn(2)
                    ? Boundary.Infinite(structure, x, outwards)
                    : Boundary.Finite(draw, structure, x, outwards);
            (Boundary low, Boundary high) = (End(structure.Low, -1), End(structure.High, 1));
            (Boundary from, Boundary to) = draw.OneIn(2) ? (low, high) : (high, low);
            draw.Describe($"{structure}, from {from.X} ({from.End}) to {to.X} ({to.End})");
            var spectrum = new WkbSpectrum(
                structure.Member.Potential, structure.Epsilon, from.X, to.X, from.End, to.End, draw.Options);
            var problem = new BoundaryProblem(
                equation, structure.Slices(structure.Low, structure.High, 0), low.Direction, high.Direction);

            Real Edge(Boundary end, double x) =>
                double.IsFinite(end.X) ? double.MaxValue : (equation.Potential(x)[0] / equation.Weight(x)[0]).Re;
            double threshold = Real.Min(Edge(low, structure.Low), Edge(high, structure.High)).High;
            double top =
                threshold == double.MaxValue ? 2 * structure.Height : threshold - (1e-15 * Math.Abs(threshold));
            double asked = threshold == double.MaxValue ? top : spectrum.Threshold;
            draw.Require(threshold == double.MaxValue
                ? double.IsPositiveInfinity(spectrum.Threshold)
                : Math.Abs((asked / threshold) - 1) < 1e-15, $"threshold {spectrum.Threshold}");
            long count = problem.CountBelow(top), counted = spectrum.CountBelow(asked);
            draw.Limited(
                "count", Math.Abs(count - counted), 0, $"there are {count} levels below {asked}, not {counted}");
            if (count == 0)
            {
                return;
            }

            int index = draw.Among(0, (int)count - 1, draw.Below((int)count), draw.Below((int)count));
            draw.Describe($", index {index}");
            Func<Real, State, Number> Tail(Number energy) => (x, state) =>
                double.IsFinite(x == structure.Low ? low.X : high.X)
                    ? 0
                    : (state.Value * state.Value).Scale(2 * state.Exponent) * equation.Weight(x)[0]
                        * equation.Stiffness(
                        x)
                        / (2 * Boundary.Decay(equation, energy, x));
            LevelHunts.Compare(
                draw,
                spectrum.State(index),
                index,
                structure,
                problem,
                new(from == low, threshold == double.MaxValue ? threshold : top, Tail));

            var energies = new double[Math.Min(count - index, 4)];
            double estimate = spectrum.Energies(index, energies);
            double reach = 1e-14 * (Math.Abs(energies[^1]) + structure.Height);
            Real last = problem.Level(
                index + energies.Length - 1, energies[^1], reach, threshold == double.MaxValue ? threshold : top)
                    .Energy;
            draw.Absolute("level of a run", energies[^1], last, estimate);
        });
}
