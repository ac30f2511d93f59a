using MathNet.Numerics.Integration;
using Xunit.Abstractions;

namespace Wkb.Tests.Hunts;

/// <summary>The closed forms that the hunts trust, checked without the solver.</summary>
public class ClosedFormTests(ITestOutputHelper output)
{
    internal static readonly Func<Attempt, Solvable>[] Families =
    [
        Confluent.Coulomb, Confluent.Radial, Confluent.Oscillator, Confluent.Spiked, Confluent.HardCore,
        Confluent.Morse,
        Confluent.LaguerreEquation, Confluent.BesselEquation, Hypergeometric.RosenMorse, Hypergeometric.Circular,
        Hypergeometric.HyperbolicWell, Hypergeometric.Hulthen, Hypergeometric.JacobiEquation,
    ];

    [Fact]
    public void Each_closed_form_solves_its_equation_and_starts_positive() => Hunt.Run(output, 0.086, draw =>
    {
        Solvable problem = draw.InTurn(Families)(draw);
        int index = draw.Below((int)Math.Min(problem.Count, 6));
        draw.Describe($"{problem.Member}, epsilon {problem.Epsilon}, index {index}");
        if (index > problem.HighestState)
        {
            return;
        }

        Equation equation = problem.Member.Equation(problem.Epsilon);
        ExactState state = problem.Level(index);
        (double low, double high) = problem.Bulk(index);
        double from = double.Lerp(low, high, draw.Between(0.3, 0.6));
        double to = from + (1e-3 * Math.Min(high - low, 30 / equation.Wavenumber(state.Energy, from, high - low)));
        if (!double.IsFinite(equation.Potential(to)[0].Size))
        {
            // A weakly bound state reaches to where the oracle's exponentials overflow.
            return;
        }

        State carried = new Shot(
            equation.Divide(from, to, [], state.Energy.High),
            state.Energy,
            upwards: true,
            state.At(equation, from)).End;
        draw.Limited(
            "closed form",
            (BoundaryProblem.Ratio(carried, state.At(equation, to)) - 1).Size,
            1e-20,
            $"from {from} to {to}");

        double first = double.IsFinite(problem.Low) ? low + (1e-9 * (high - low)) : low;
        draw.Require(state.At(equation, first).Value.Re.High > 0, $"negative at {first}");
        double Density(double x) => state.At(equation, x) is var s && Math.Abs(s.Exponent) < 400
            ? (s.Value * s.Value * equation.Weight(x)[0]).Scale(2 * s.Exponent).Size
            : 0;
        double a = Math.Max(problem.Low, low - 8 * (high - low)), b = Math.Min(problem.High, high + 8 * (high - low));

        // A narrow state in a wide bulk falls between the nodes of one rule, and the cuts crowd towards a pole at an
        // end. Two digits show a wrong factor.
        double[] inner = [.. Enumerable.Range(1, 15).Select(n => double.Lerp(low, high, n / 16.0))];
        IEnumerable<double> Towards(double end, double start) =>
            Enumerable.Range(1, 10).Select(n => end + ((start - end) * Math.Pow(8, -n)));
        double[] cuts = [a, .. Towards(a, inner[0]).Reverse(), .. inner, .. Towards(b, inner[^1]), b];
        double norm = cuts.Zip(cuts.Skip(1), (left, right) =>
            GaussLegendreRule.Integrate(Density, left, right, right == inner[0] || left == inner[^1] ? 512 : 64)).Sum();
        draw.Limited("norm", Math.Abs(norm - 1), 1e-2, "");
    });
}
