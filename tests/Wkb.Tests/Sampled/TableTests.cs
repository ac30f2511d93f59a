using MathNet.Numerics.LinearAlgebra;
using Wkb.Sampled;
using static Wkb.Tests.Sampled.Samples;

namespace Wkb.Tests.Sampled;

public class TableTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(50)]
    public void A_spline_reproduces_the_polynomial_that_its_points_fix_up_to_a_cubic(int count)
    {
        double F(double x) => 2 - x + (count > 2 ? 3 * x * x : 0) + (count > 3 ? x * x * x : 0);
        double[] xs = Uneven(count, count), falling = [.. Enumerable.Reverse(xs)];
        Assert.InRange(LargestError(SampledCoefficient.FromTable(xs, xs.Of(F)).At, F, xs[0], xs[^1]), 0, 1e-13);
        Assert.InRange(
            LargestError(SampledCoefficient.FromTable(falling, falling.Of(F)).At, F, xs[0], xs[^1]), 0, 1e-13);
    }

    [Fact]
    public void The_spline_is_the_sum_of_truncated_cubes_without_the_second_and_last_but_one_knots()
    {
        var random = new Random(3);
        double[] xs = Uneven(9, 3), values = xs.Of(_ => random.NextDouble());
        double Basis(int k, double x) => k < 4 ? Math.Pow(x - xs[4], k) : Math.Pow(Math.Max(x - xs[k - 2], 0), 3);
        Vector<double> weights =
            Matrix<double>.Build.Dense(9, 9, (i, k) => Basis(k, xs[i])).Solve(Vector<double>.Build.Dense(values));
        Assert.InRange(
            LargestError(
                SampledCoefficient.FromTable(xs, values).At,
                x => weights.Select((w, k) => w * Basis(k, x)).Sum(),
                xs[0],
                xs[^1]),
            0,
            1e-10);
    }

    [Fact]
    public void The_error_falls_as_the_fourth_power_of_the_spacing_up_to_the_ends()
    {
        static double Error(int count) => LargestError(
            SampledCoefficient.FromTable(Grid(0, 1, count), Grid(0, 1, count).Of(Math.Exp)).At, Math.Exp, 0.95, 1);
        Assert.InRange(Error(41) / Error(81), 15, 17);
    }

    [Fact]
    public void The_spline_restarts_at_a_repeated_x()
    {
        SampledCoefficient a =
            SampledCoefficient.FromTable([0, 1, 2, 2, 3, 3, 4, 5, 6], [0, 1, 4, 4, 2, 27, 64, 125, 216]);
        Assert.InRange(LargestError(a.At, x => x < 2 ? x * x : x < 3 ? 8 - (2 * x) : x * x * x, 0, 6), 0, 1e-13);
        Assert.Equal(27, a.At(3));
    }

    [Fact]
    public void Lines_join_the_points() =>
        Assert.Equal(
            [1, 2, 3, 1.5, 0],
            Grid(0, 2, 5).Of(SampledPotential.FromTable([2, 1, 0], [0, 3, 1], WkbInterpolation.Linear).At));

    [Fact]
    public void A_step_holds_until_the_next_x_in_the_table()
    {
        Assert.Equal(
            [5, 5, 6, 6, 6],
            Grid(0, 2, 5).Of(SampledPotential.FromTable([0, 1, 2], [5, 6, 7], WkbInterpolation.Steps).At));
        Assert.Equal(
            [6, 6, 5, 5, 5],
            Grid(0, 2, 5).Of(SampledPotential.FromTable([2, 1, 0], [5, 6, 7], WkbInterpolation.Steps).At));
    }

    [Fact]
    public void The_table_is_copied()
    {
        double[] xs = [0, 1], values = [4, 4], damping = [0, 0];
        SampledCoefficient a = SampledCoefficient.FromTable(xs, values, damping);
        xs[1] = values[0] = damping[0] = double.NaN;
        Assert.Equal(Math.Cos(20), a.Solve(0.1, 0, 1, 1, 0).Value(1).Real, 1e-13);
    }

    [Fact]
    public void At_high_frequency_each_piece_is_one_panel()
    {
        double[] xs = Grid(-1, 1, 101);
        WkbSolution solution = SampledCoefficient.FromTable(xs, xs.Of(Bremer)).Solve(1e-6, 1, -1, 1, 0);
        Assert.Equal(Enumerable.Reverse(xs).Skip(1), solution.Panels.Select(panel => panel.To));
        Assert.All(solution.Panels, panel => Assert.Equal(WkbMethod.Wkb, panel.Method));
    }

    [Fact]
    public void A_solve_takes_only_the_pieces_of_its_interval()
    {
        SampledCoefficient a =
            SampledCoefficient.FromTable([0, 1, 2, 3, 4], [1, 4, 9, 16, 0], interpolation: WkbInterpolation.Steps);
        Assert.Equal(Math.Cos(200), a.Solve(0.01, 1, 2, 1, 0).Value(2).Real, 1e-12);
        Assert.Equal([3, 2, 1.5], a.Solve(0.01, 4, 1.5, 1, 0).Panels.Select(panel => panel.To));
        Assert.Equal(1, a.Solve(0.01, 2, 2, 1, 0).Value(2));
    }

    [Fact]
    public void Pieces_do_not_count_against_the_default_limit_on_panels()
    {
        // Layers of a = 1 and 4, crossed by their exact matrices.
        double[] xs = Grid(0, 100, 120_001), values = [.. xs.Select((_, i) => i % 2 == 0 ? 1.0 : 4)];
        (double y, double slope) = (1, 0);
        for (int i = 0; i + 1 < xs.Length; i++)
        {
            double k = Math.Sqrt(values[i]);
            (double sin, double cos) = Math.SinCos(k * (xs[i + 1] - xs[i]));
            (y, slope) = ((cos * y) + (sin * slope / k), (cos * slope) - (k * sin * y));
        }

        SampledCoefficient a = SampledCoefficient.FromTable(xs, values, interpolation: WkbInterpolation.Steps);
        Assert.Equal(y, a.Solve(1, 0, 100, 1, 0).Value(100).Real, 1e-10);
        Refusal.Of(WkbFailure.TooMuchWork, () => a.Solve(1, 0, 100, 1, 0, new() { MaxPanels = 1000 }));
    }

    [Fact]
    public void A_million_smooth_points_need_few_pieces_and_lose_nothing()
    {
        double[] xs = Grid(-1, 1, 1_000_000), values = xs.Of(Bremer);
        const int Spike = 654_321;
        values[Spike] += 1e-13;
        SampledCoefficient a = SampledCoefficient.FromTable(xs, values);
        Assert.InRange(
            Enumerable.Range(0, xs.Length).Max(i => Math.Abs((a.At(xs[i]) / values[i]) - 1)), 0, 10 * Roundoff);
        Assert.InRange(a.Solve(0.01, -1, 1, 0, 100).Panels.Count, 1, 20_000);
    }

    [Fact]
    public void Flat_layers_are_joined_exactly()
    {
        double[] xs = Grid(0, 1, 10_001);
        PiecewisePolynomial pieces =
            new TableInterpolation(xs, WkbInterpolation.Steps).Column(xs.Of(x => x < 0.3 ? 0.1 : 0.7)).Real;
        Assert.InRange(pieces.Count, 2, 30);
        Assert.Contains(0.3, pieces.Bounds.ToArray());
        Assert.All(
            Enumerable.Range(0, pieces.Count),
            i => Assert.Equal([pieces.Bounds[i] < 0.3 ? 0.1 : 0.7], pieces[i].Powers.ToArray()));
    }

    [Theory]
    [InlineData(new[] { 0, 1.0, 2 }, new[] { 1.0, 1 }, "values", 2)]
    [InlineData(new[] { 0, 1.0, 2 }, new[] { 1, double.NaN, 1 }, "values", 1)]
    [InlineData(new[] { 0, 1, double.PositiveInfinity }, new[] { 1.0, 1, 1 }, "xs", 2)]
    [InlineData(new[] { 0, 1.0, 3, 2 }, new[] { 1.0, 1, 1, 1 }, "xs", 3)]
    [InlineData(new[] { 3, 2.0, 4, 1 }, new[] { 1.0, 1, 1, 1 }, "xs", 2)]
    [InlineData(new[] { 0, 1.0, 1, 1, 2 }, new[] { 1.0, 1, 2, 3, 3 }, "xs", 3)]
    [InlineData(new[] { 0, 1e-320 }, new[] { 1.0, 2 }, "values", 0)]
    public void A_bad_table_is_refused_with_the_index(double[] xs, double[] values, string name, int index)
    {
        Assert.Contains(
            $"index {index}",
            Assert.Throws<ArgumentException>(name, () => SampledCoefficient.FromTable(xs, values)).Message);
        Assert.Contains(
            $"index {index}",
            Assert.Throws<ArgumentException>(name, () => SampledPotential.FromTable(xs, values)).Message);
    }

    [Fact]
    public void Other_bad_arguments_are_named()
    {
        Assert.Throws<ArgumentException>("xs", () => SampledCoefficient.FromTable([], []));
        Assert.Throws<ArgumentException>("xs", () => SampledCoefficient.FromTable([1], [1]));
        Assert.Throws<ArgumentException>("xs", () => SampledCoefficient.FromTable([1, 1], [1, 2]));
        Assert.Throws<ArgumentException>("damping", () => SampledCoefficient.FromTable([0, 1], [1, 1], [1]));
        Assert.Throws<ArgumentOutOfRangeException>(
            "interpolation", () => SampledPotential.FromTable([0, 1], [1, 1], (WkbInterpolation)9));
    }

    [Fact]
    public void A_jump_at_the_very_end_matters_only_to_a_lead()
    {
        Assert.Equal(2, SampledCoefficient.FromTable([0, 0, 1, 1], [0, 2, 2, 0]).At(0));
        Assert.Contains(
            "index 1",
            Assert.Throws<ArgumentException>(
                "xs", () => SampledPotential.FromTable([0, 0, 1, 1], [0, 2, 2, 0])).Message);
    }

    [Fact]
    public void Nothing_is_extrapolated()
    {
        SampledPotential v = SampledPotential.FromTable([0, 1], [0, 1]);
        foreach (IWkbCoefficient a in new[] { SampledCoefficient.FromFunction(Math.Exp, 0, 1), v.AtEnergy(2) })
        {
            Assert.Throws<ArgumentOutOfRangeException>("x", () => a.At(1 + 1e-14));
            Assert.Throws<ArgumentOutOfRangeException>("from", () => a.Solve(1, -0.1, 1, 1, 0));
            Assert.Throws<ArgumentOutOfRangeException>("to", () => a.Solve(1, 0, double.NaN, 1, 0));
            Assert.Throws<ArgumentOutOfRangeException>("to", () => a.Series<DoubleDouble>(0, 2, 20, 4));
        }

        Assert.Throws<ArgumentOutOfRangeException>("x", () => v.At(-1));
        Assert.Throws<ArgumentOutOfRangeException>("to", () => v.Scatter(1, 0, 2, 3));
        Assert.Throws<ArgumentOutOfRangeException>("to", () => v.Transmission(1, 0, 2, [3], new double[1]));
        Assert.Throws<ArgumentOutOfRangeException>("from", () => v.Densities(1, -1, 1, _ => 1, 3, []));
        Assert.Throws<ArgumentOutOfRangeException>("from", () => v.BoundState(1, -1, 1, 0));
    }

    [Fact]
    public void An_energy_turns_a_potential_into_a_coefficient() =>
        Assert.Equal(1.75, SampledPotential.FromTable([0, 1], [0, 1]).AtEnergy(2).At(0.25));

    [Fact]
    public void A_series_is_that_of_one_piece()
    {
        // For a = x, S_1' = −1/4x.
        SampledCoefficient a =
            SampledCoefficient.FromTable([1, 2, 3], [1, 2, 5], interpolation: WkbInterpolation.Linear);
        Assert.Equal(-1 / 6.0, a.Series(1.0, 2.0, 30, 4).TermDerivative(1, 1.5).Real, 1e-14);
        Assert.Equal(2, Assert.Throws<WkbException>(() => a.Series(1.0, 3.0, 30, 4)).X);
    }
}
