using Xunit.Abstractions;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

public class LevelHunts(ITestOutputHelper output)
{
    [Fact]
    public void Levels_and_states_of_stepped_wells_are_within_their_estimates() =>
        Hunt.Run(output, 0.13, new(Void: 0.22), draw =>
            BetweenWalls(draw, Stacks.Draw(draw, draw.OneIn(5) ? Stacks.Kind.Tilted : Stacks.Kind.Plain)));

    [Fact]
    public void Levels_and_states_of_smooth_wells_are_within_their_estimates() =>
        Hunt.Run(output, 0.05, new(Void: 0.22), draw => BetweenWalls(draw, Landscapes.Draw(draw, general: false)));

    [Fact]
    public void Levels_and_states_with_a_mass_and_a_weight_are_within_their_estimates() =>
        Hunt.Run(output, 0.08, new(Void: 0.22), draw =>
            BetweenWalls(
                draw, draw.OneIn(5) ? Landscapes.Draw(draw, general: true) : Stacks.Draw(draw, Stacks.Kind.General)));

    /// <summary>Compares a level and its state with the oracle's.</summary>
    internal static void Compare(
        Attempt draw, WkbBoundState found, int index, Structure structure, BoundaryProblem problem, Ends ends)
    {
        double scale = Math.Abs(found.Energy) + (1e-3 * structure.Height);
        (Real energy, bool isolated) = problem.Level(index, found.Energy, 1e-14 * scale, ends.Threshold);
        draw.Absolute("level", found.Energy, energy, found.ErrorEstimate);
        draw.Require(
            found.ErrorEstimate < 1e-9 * (scale + structure.Height),
            $"a useless estimate, {found.ErrorEstimate}, of {energy}");
        if (!isolated)
        {
            draw.Relative("state", 1, found.ValueErrorEstimate, "another level is equal to 22 digits");
            return;
        }

        // The state is positive next to `from`, and changes its sign at each node.
        Func<Real, State> exact = problem.Eigenfunction(energy, ends.Tail?.Invoke(energy));
        (double low, double high) = (problem.Slices[0].Low.High, problem.Slices[^1].High.High);
        State first = problem.Low(energy), start = exact(low);
        double sign = Math.Sign(first.Value.Size == 0 ? start.Flux.Re.High : start.Value.Re.High)
            * (ends.Upwards || index % 2 == 0 ? 1 : -1);
        Sample[] samples = Sample.Of(
            problem.Equation, energy, high - low, structure.Points(draw, low, high), x => exact(x) * sign);
        draw.Function("state", samples, x => found.Value(x), x => found.Derivative(x), found.ValueErrorEstimate);
    }

    private static void BetweenWalls(Attempt draw, Structure structure)
    {
        (double from, double to) = draw.OneIn(4)
            ? draw.EitherWay(structure.Low, structure.High)
            : draw.EitherWay(structure.Inner.Low, structure.Inner.High);
        int index = draw.Below(structure.Wells * draw.Among(1, 1, 3, 8));
        draw.Describe($"{structure}, BoundState from {from} to {to}, index {index}");
        WkbBoundState found = structure.Member.Potential.BoundState(structure.Epsilon, from, to, index, draw.Options);
        var problem = new BoundaryProblem(
            structure.Equation, structure.Slices(from, to, found.Energy), BoundaryProblem.Wall, BoundaryProblem.Wall);
        Compare(draw, found, index, structure, problem, new(from < to));
    }

    /// <param name="Upwards">Whether <c>from</c> is the lower end.</param>
    /// <param name="Threshold">Where the continuum begins.</param>
    /// <param name="Tail">For an energy, ∫wψ² beyond an end of the slices.</param>
    internal sealed record Ends(
        bool Upwards, double Threshold = double.MaxValue, Func<Number, Func<Real, State, Number>>? Tail = null);
}
