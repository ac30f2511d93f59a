using Xunit.Abstractions;

namespace Wkb.Tests.Hunts;

/// <summary>Infinite and singular ends, against closed forms.</summary>
public class SolvableHunts(ITestOutputHelper output)
{
    /// <summary>For results without an estimate, unless the states' own estimates are larger.</summary>
    private const double Limit = 1e-9;

    public static TheoryData<string> Families => [.. ClosedFormTests.Families.Select(family => family.Method.Name)];

    [Theory]
    [MemberData(nameof(Families))]
    public void Levels_states_and_counts_match_the_closed_form(string family) => Hunt.Run(output, 0.02, draw =>
    {
        Solvable problem = ClosedFormTests.Families.Single(f => f.Method.Name == family)(draw);
        (double from, double to) = draw.EitherWay(problem.Low, problem.High);
        WkbEnd End(double x) =>
            (x == problem.Low ? problem.NeumannLow : problem.NeumannHigh) ? WkbEnd.Neumann : WkbEnd.Natural;
        int highest = (int)Math.Min(problem.Count - 1, problem.HighestLevel);
        int index = Math.Min(highest, draw.Among(0, draw.Below(5), draw.Below(40), (int)draw.Spread(10, 1e5)));
        draw.Describe(
            $"{problem.Member}, epsilon {problem.Epsilon}, from {from} ({End(from)}) to {to} ({End(to)}), index "
            + $"{index}");
        var spectrum = new WkbSpectrum(
            problem.Member.Potential, problem.Epsilon, from, to, End(from), End(to), draw.Options);

        WkbBoundState found = spectrum.State(index);
        ExactState exact = problem.Level(index);
        draw.Absolute("level", found.Energy, exact.Energy, found.ErrorEstimate);
        if (index < highest)
        {
            double gap = (problem.Level(index + 1).Energy - exact.Energy).High;
            draw.Require(
                found.ErrorEstimate < 1e-4 * gap, $"a useless estimate, {found.ErrorEstimate}, beside a gap of {gap}");
            long count = spectrum.CountBelow((exact.Energy + (gap * draw.Among(1e-3, 0.5, 0.999))).High);
            draw.Require(count == index + 1, $"{count} levels are counted below the next");
        }

        CheckThreshold(draw, problem, spectrum);
        if (index <= problem.HighestState)
        {
            CheckState(draw, problem, found, index, from < to || index % 2 == 0 ? 1 : -1);
            CheckElements(draw, problem, spectrum, found, index, highest);
        }
    });

    private static void CheckThreshold(Attempt draw, Solvable problem, WkbSpectrum spectrum)
    {
        double threshold = problem.Threshold.High, depth = threshold - problem.Level(0).Energy.High;
        bool same = spectrum.Threshold == threshold
            || Math.Abs(spectrum.Threshold - threshold) < 1e-14 * Math.Min(Math.Abs(threshold) + depth, 1e300);
        draw.Require(same, $"the threshold is {threshold}, not {spectrum.Threshold}");
        long count = spectrum.CountBelow(spectrum.Threshold);
        draw.Limited("count", count == problem.Count ? 0 : 1, 0, $"there are {problem.Count} levels, not {count}");
        if (count == problem.Count && count < int.MaxValue)
        {
            string refusal = Assert.Throws<ArgumentOutOfRangeException>(() => spectrum.State((int)count)).Message;
            draw.Require(count < 2 || refusal.Contains($"{count}", StringComparison.Ordinal), refusal);
        }
    }

    /// <summary>In the bulk, far into the tails, and as near a finite end as doubles come.</summary>
    private static void CheckState(Attempt draw, Solvable problem, WkbBoundState found, int index, int sign)
    {
        (double low, double high) = problem.Bulk(index);
        double Towards(double end, double edge, double outwards) => double.IsFinite(end)
            ? end - (outwards * (high - low) * draw.Spread(end == 0 && draw.OneIn(2) ? 1e-100 : 1e-13, 0.1))
            : edge + (outwards * (high - low) * draw.Spread(0.01, 30));
        IEnumerable<double> xs = Enumerable.Range(0, 6)
            .SelectMany(_ =>
                new[] { draw.Between(low, high), Towards(problem.Low, low, -1), Towards(problem.High, high, 1) })
            .Where(x => problem.Low < x && x < problem.High);
        Equation equation = problem.Member.Equation(problem.Epsilon);
        ExactState exact = problem.Level(index);
        Sample[] samples = Sample.Of(equation, exact.Energy, high - low, xs, x => exact.At(equation, x) * sign);
        draw.Function("state", samples, x => found.Value(x), x => found.Derivative(x), found.ValueErrorEstimate);
    }

    private static void CheckElements(
        Attempt draw, Solvable problem, WkbSpectrum spectrum, WkbBoundState found, int index, int highest)
    {
        WkbBoundState next = index < highest ? spectrum.State(index + 1) : found;
        double limit = Math.Max(Limit, 2 * (found.ValueErrorEstimate + next.ValueErrorEstimate));
        double norm = found.MatrixElement(found, _ => 1);
        double overlap = index < highest ? found.MatrixElement(next, _ => 1) : 0;
        draw.Limited(
            "overlap", Math.Max(Math.Abs(norm - 1), Math.Abs(overlap)), limit, $"norm {norm}, overlap {overlap}");
        if (problem.Dipole is var (step, value))
        {
            (double low, double high) = problem.Bulk(index);
            double dipole = Math.Abs(found.MatrixElement(step == 0 ? found : next, x => x));
            double right = Math.Abs(value(index).High);
            draw.Limited(
                "dipole", Math.Abs(dipole - right) / Math.Max(-low, high), limit, $"got {dipole}, right {right}");
        }
    }
}
