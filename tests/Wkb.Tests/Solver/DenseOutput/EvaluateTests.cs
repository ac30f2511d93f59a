using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Solver;
using Wkb.Tests.Support;

namespace Wkb.Tests.Solver;

/// <summary>However points are split into runs, blocks and vectors, each gets what it would get alone.</summary>
public class EvaluateTests
{
    private static readonly Complex s_untouched = new(7, 7);

    [Theory]
    [InlineData("bremer-1e3")]
    [InlineData("airy-backward")]
    [InlineData("turning-twice")]
    [InlineData("zero")]
    [InlineData("constant")]
    public void Any_number_of_points_is_filled_in_at_every_width_and_nothing_beyond(string name)
    {
        var reference = InitialValueCase.Named(name);
        WkbSolution solution = reference.Solve().WithInitial(new(1, -2), new(30, 40));
        foreach (int count in Enumerable.Range(0, 35).Concat([255, 256, 257, 2047, 2049, 7001]))
        {
            double[] xs = [.. Enumerable.Range(0, count).Select(i =>
                reference.From + ((reference.To - reference.From) * i / count))];
            AssertEveryWidth(solution, xs);
            AssertEveryWidth(solution, [.. Enumerable.Reverse(xs)]);
        }
    }

    [Theory]
    [InlineData(-1, 1)]
    [InlineData(1, -1)]
    public void Points_on_and_beside_the_ends_of_panels_go_to_the_right_panel(double from, double to)
    {
        WkbSolution solution = InitialValueCase.Named("bremer-1e3").Compiled.Solve(1e-3, from, to, 1, 0);
        double[] xs = [.. solution.Panels.Select(p => p.To).Prepend(from).SelectMany(x =>
            new[] { Math.BitDecrement(x), x, x, Math.BitIncrement(x) }).Where(x => Math.Abs(x) <= 1).Order()];
        AssertEveryWidth(solution, xs);
        AssertEveryWidth(solution, [.. Enumerable.Reverse(xs)]);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(2.00000000000001)]
    [InlineData(0.99999999999999)]
    public void A_point_outside_is_refused_wherever_it_stands(double outside)
    {
        WkbSolution solution = InitialValueCase.Named("airy").Solve();
        for (int place = 0; place < 21; place++)
        {
            double[] xs = [.. Enumerable.Range(0, 21).Select(i => i == place ? outside : 1 + (i / 20.0))];
            Assert.Equal("xs", Assert.Throws<ArgumentOutOfRangeException>(() =>
                solution.Evaluate(xs, new Complex[xs.Length])).ParamName);
        }
    }

    [Fact]
    public void A_phase_too_large_for_double_still_gives_finite_values()
    {
        WkbSolution solution = InitialValueCase.Named("airy").Compiled.Solve(1e-60, 1, 2, 1, 0);
        double[] xs = [.. Enumerable.Range(0, 100).Select(i => 1 + (i / 100.0))];
        AssertEveryWidth(solution, xs);
        Assert.All(xs, x => Assert.InRange(solution.Value(x).Magnitude, 0, 1.001));
        Assert.InRange(solution.ErrorEstimate, 1, double.MaxValue);
    }

    private static void AssertEveryWidth(WkbSolution solution, double[] xs)
    {
        Complex[] values = [.. xs.Select(solution.Value), s_untouched];
        Complex[] derivatives = [.. xs.Select(solution.Derivative), s_untouched];
        Check<Lanes128>();
        Check<Lanes256>();
        Check<Lanes512>();

        void Check<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            Complex[] alone = Untouched(), both = Untouched(), slopes = Untouched();
            Evaluator.Fill<TLanes>(solution.Mesh, xs, alone, default);
            Evaluator.Fill<TLanes>(solution.Mesh, xs, both, slopes);
            Assert.Equal(values, alone);
            Assert.Equal(values, both);
            Assert.Equal(derivatives, slopes);
        }

        Complex[] Untouched() => [.. Enumerable.Repeat(s_untouched, xs.Length + 1)];
    }
}
