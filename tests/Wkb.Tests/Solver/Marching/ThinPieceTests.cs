using System.Globalization;
using Wkb.Tests.Support;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Solver;

public class ThinPieceTests
{
    /// <summary>Each has the area 3, so that T = 4/13 at E = 1.</summary>
    private static readonly (string Formula, bool MayRefuse)[] s_boxes =
    [
        ("100 < x < 100 + 1e-14 ? 3e14 : 0", false),
        ("100 - 1e-14 < x < 100 ? 3e14 : 0", false),
        ("100 < x < 100 + 2e-14 ? 1.5e14 : 0", false),
        ("100 < x < 100 + 1e-13 ? 3e13 : 0", false),
        ("1 < x < 1 + 1e-17 ? 3e17 : 0", false),
        ("100.1 < x < 100.1 + 1e-15 ? 3e15 : 0", true),
        ("abs(x - 100.1) < 5e-15 ? 3e14 : 0", true),
        ("(x - 100.1)^2 < 1e-30 ? 1.5e15 : 0", true),
    ];

    private static readonly Lazy<IWkbPotential[]> s_compiled =
        new(() => Compiler.Potentials([.. s_boxes.Select(box => new PotentialFormulas(box.Formula))]));

    public static TheoryData<int> Boxes => [.. Enumerable.Range(0, s_boxes.Length)];

    [Theory]
    [MemberData(nameof(Boxes))]
    public void A_layer_thinner_than_the_spacing_of_doubles_is_right_or_refused(int index)
    {
        (string formula, bool mayRefuse) = s_boxes[index];
        foreach (IWkbPotential box in new[] { s_compiled.Value[index], WkbFormula.Potential(formula) })
        {
            foreach ((double from, double to) in new[] { (0, 200), (200, 0), (double.NegativeInfinity, 1 / 0.0) })
            {
                try
                {
                    WkbScatteringState state = box.Scatter(1, from, to, 1);
                    Assert.Equal(Math.Log(4.0 / 13), state.LogTransmission, state.ErrorEstimate + 1e-13);
                    Assert.InRange(state.ErrorEstimate, 0, 1e-11);
                }
                catch (WkbException refusal) when (mayRefuse)
                {
                    Assert.Equal(WkbFailure.BeyondDoubles, refusal.Kind);
                }
            }
        }
    }

    [Fact]
    public void Such_a_well_far_from_everything_holds_its_level()
    {
        IWkbPotential well = Data.Given.Potential("U(x)", WkbFunction.FromLayers([1e-14], [0, -3e14, 0], start: 1000));
        Assert.Equal(-2.25, well.BoundState(1, double.NegativeInfinity, double.PositiveInfinity, 0).Energy, 1e-12);
    }

    [Fact]
    public void Breaks_that_rounding_alone_keeps_apart_cost_no_digit()
    {
        var sums = Data.Given.Named(("a", 0.1), ("b", 0.2), ("c", 0.3));
        WkbSolution y = WkbFormula.Coefficient("(x < a + b ? 1 : 0) + (x > 0.3 ? 1 : 0) + (c < x < 0.3 ? 5 : 0)", sums)
            .Solve(1e-2, 0, 1, 1, 0);
        Assert.Equal(Math.Cos(100), y.Value(1).Real, 1e-13);
        Assert.InRange(y.ErrorEstimate, 0, 1e-12);
    }

    [Theory]
    [InlineData("sin(pi*x) > 0", "1", 2)]
    [InlineData("sin(pi*x) > 0 && x < 1.5", "1", 1.5)]
    [InlineData("(x - 0.7)^3 < 0", "0.7", 2)]
    [InlineData("cbrt(x - 0.7) < 0", "0.7", 2)]
    [InlineData("1/(x - 0.7) < 0", "0.7", 2)]
    [InlineData("exp(x) < exp(1)", "1", 2)]
    public void A_break_is_placed_to_the_digits_of_double_double(string condition, string place, double to)
    {
        const double Epsilon = 1.0 / (1 << 30);
        Real edge = Real.Parse(place, CultureInfo.InvariantCulture);
        Real first = 2.0 * edge / Epsilon, second = (to - edge) / Epsilon;
        Real exact = (Real.Cos(first) * Real.Cos(second)) - (2.0 * Real.Sin(first) * Real.Sin(second));
        WkbSolution y = WkbFormula.Coefficient($"{condition} ? 4 : 1")
            .Solve(Epsilon, 0, to, 1, 0, new() { Tolerance = 1e-12 });
        Assert.Equal(exact.High, y.Value(to).Real, 3e-12);
    }

    [Fact]
    public void The_search_for_breaks_heeds_the_token()
    {
        // Left alone it would find a billion, and run out of memory.
        using var source = new CancellationTokenSource(TimeSpan.FromMilliseconds(50));
        var options = new WkbOptions { MaxPanels = int.MaxValue / 2, CancellationToken = source.Token };
        IWkbCoefficient steps = WkbFormula.Coefficient("1 + floor(x)");
        Assert.ThrowsAny<OperationCanceledException>(() => steps.Solve(1, 0, 1e9, 1, 0, options));
    }

    [Theory]
    [InlineData("erfc(x/s)")]
    [InlineData("tanh((x - 9)/s)")]
    [InlineData("exp(-(x/s)^2)")]
    public void A_width_of_zero_is_blamed_on_the_division(string formula)
    {
        IWkbPotential step = WkbFormula.Potential(formula, Data.Given.Named(("s", 0.0)));
        WkbException failure = Assert.Throws<WkbException>(() => step.Scatter(1, -5, 5, 3));
        Assert.Equal(WkbFailure.NotFinite, failure.Kind);
        Assert.Contains("divides by zero", failure.Message, StringComparison.Ordinal);
    }
}
