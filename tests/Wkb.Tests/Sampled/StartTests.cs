using System.Numerics;
using static System.Math;

namespace Wkb.Tests.Sampled;

public class StartTests
{
    [Fact]
    public void A_wave_starts_at_the_edge_of_the_sampled_range()
    {
        // For a = 1/x⁴ the first order is exact: q = 1/(εx²).
        WkbSolution y = SampledCoefficient.FromFunction(x => Pow(x, -4), 1, 2).Solve(0.01, 1, 2, WkbStart.Wave);
        Assert.InRange((y.Value(2) - Complex.FromPolarCoordinates(2 / Sqrt(200), -50)).Magnitude, 0, 1e-12);
    }

    [Fact]
    public void The_regular_solution_of_a_table_starts_with_slope_one() =>
        Assert.Equal(
            Sin(3) / 3,
            SampledCoefficient.FromTable([0, 1], [9, 9]).Solve(1, 0, 1, WkbStart.Regular).Value(1).Real,
            1e-13);

    [Fact]
    public void A_start_outside_the_range_is_refused() => Assert.Throws<ArgumentOutOfRangeException>(
        "from", () => SampledCoefficient.FromComplexTable([0, 1], [9, new(9, 1)]).Solve(1, -1, 1, WkbStart.Wave));
}
