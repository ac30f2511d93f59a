using static Wkb.Tests.Arithmetic.Digits;

namespace Wkb.Tests.Series;

public class SeriesTests
{
    private static readonly Dictionary<string, Func<int, WkbSeries<double>>> Unsuitable = new()
    {
        ["turning point"] = degree => new Linear().Series(0.0, 1.0, degree, 4),
        ["negative"] = degree => new Linear().Series(-2.0, -1.0, degree, 4),
        ["nearly a turning point"] = degree => new Linear().Series(1e-9, 1.0, degree, 4),
        ["pole"] = degree => new Pole().Series(0.0, 1.0, degree, 4),
        ["double zero"] = degree => new DoubleZero().Series(0.0, 1.0, degree, 4),
        ["kink"] = degree => new Kink().Series(0.0, 1.0, degree, 4),
        ["thin step"] = degree => new ThinStep().Series(0.0, 1.0, degree, 4),
        ["narrow bump"] = degree => new Bump(0.5, 0.37, 1e-5).Series(0.0, 1.0, degree, 4),
        ["faint bump"] = degree => new Bump(1e-10, 0.37, 1e-5).Series(0.0, 1.0, degree, 4),
        ["bump on a node"] = degree => new Bump(0.5, 0.5, 1e-4).Series(0.0, 1.0, degree, 4),
        ["rough"] = degree => new Rough().Series(0.0, 1.0, degree, 4),
        ["NaN parameter"] = degree => new Ripple(double.NaN, 1).Series(0.0, 1.0, degree, 4),
        ["damped"] = degree => new Damped().Series(0.0, 1.0, degree, 4),
        ["complex"] = degree => new Absorbing().Series(0.0, 1.0, degree, 4),
    };

    [Theory]
    [InlineData("turning point", 0)]
    [InlineData("negative", -2)]
    [InlineData("nearly a turning point", 0)]
    [InlineData("pole", 0.37)]
    [InlineData("double zero", 0.37)]
    [InlineData("kink", 0.37)]
    [InlineData("thin step", 0.37)]
    [InlineData("narrow bump", 0.37)]
    [InlineData("faint bump", 0.37)]
    [InlineData("bump on a node", 0.5)]
    [InlineData("rough", 0)]
    [InlineData("NaN parameter", 0)]
    [InlineData("damped", 0)]
    [InlineData("complex", 0)]
    public void A_coefficient_that_is_not_smooth_and_positive_is_refused_with_the_place(string name, double x) =>
        Assert.All([8, 60], degree =>
        {
            WkbException refusal = Assert.Throws<WkbException>(() => Unsuitable[name](degree));
            Assert.Equal(x, refusal.X, 0.02);
            Assert.Contains("x = ", refusal.Message, StringComparison.Ordinal);
            Assert.Contains("Solve", refusal.Message, StringComparison.Ordinal);
        });

    [Fact]
    public void Any_degree_is_allowed_for_a_smooth_coefficient() =>
        Assert.All([1, 2, 3, 5, 8, 13, 40, 512], degree =>
        {
            WkbSeries<double> series = new Exponential().Series(0.0, 1.0, degree, 1);
            Assert.Equal(
                (Math.Exp(2.5) - 1) / 2.5, series.Term(0, 1).Imaginary, (1.001 * series.QuadratureError(0)) + 1e-14);
        });

    [Theory]
    [InlineData(0.37, 1)]
    [InlineData(0.37, -0.26)]
    public void One_piece_may_end_on_its_break(double from, double to) =>
        Assert.Equal(
            Math.Sign(to - from) * (Math.Pow(1.63, 1.5) - 1) / 1.5,
            new Kink().Series(from, to, 30, 2).Term(0, to).Imaginary,
            1e-15);

    [Fact]
    public void A_term_that_is_zero_on_every_node_is_not_zero_between_them()
    {
        WkbSeries<double> series = new Ripple(2, 1).Series(0, Math.PI, 1, 4);
        Assert.Equal(Math.Sin(1) / (4 * (2 + Math.Cos(1))), series.TermDerivative(1, 1).Real, 1e-15);
        Assert.NotEqual(0, series.TermDerivative(3, 1).Real);
    }

    [Fact]
    public void Literals_and_constants_keep_thirty_digits()
    {
        DoubleDouble root = new Literals().Series<DoubleDouble>(0, 1, 8, 0).TermDerivative(0, 0.75).Imaginary;
        AssertClose(Parse("0.885398163397448309615660845819875721"), root * root, 1e-31);
    }

    [Fact]
    public void The_interval_may_run_backwards_in_double()
    {
        var paper = PaperCase.Find("x", 0.03125);
        WkbComplex<DoubleDouble> slope = paper.Truncate(40).Derivative(2);
        WkbTruncation<double> back = new Linear().Series(2.0, 1.0, 40, 16)
            .Truncate(paper.Epsilon, Narrow(paper.Exact[^1]), Narrow(slope), 16);
        Assert.InRange((back.Value(1.5) - Narrow(paper.Exact[50])).Magnitude, 0, 1e-14);
        Assert.InRange((back.Derivative(1) - Narrow(paper.Derivative)).Magnitude, 0, 1e-12);

        static WkbComplex<double> Narrow(WkbComplex<DoubleDouble> z) => new(z.Real.High, z.Imaginary.High);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e4)]
    public void High_orders_have_their_closed_form_on_any_scale(double scale)
    {
        // The recurrence for c_n in S_n' = i^(1−n)·c_n·x^((1−3n)/2), with the power at x = 2·scale folded in.
        DoubleDouble x = 2 * scale, step = DoubleDouble.Pow(x, -1.5);
        List<DoubleDouble> c = [1];
        for (int n = 1; n <= 160; n++)
        {
            c.Add(-Enumerable.Range(1, n - 1)
                .Aggregate((4 - (3 * n)) / 2.0 * step * c[n - 1], (sum, j) => sum + (c[j] * c[n - j])) / 2);
        }

        int order = scale == 1 ? 160 : 40;
        AssertClose(
            c[order] * DoubleDouble.Sqrt(x),
            new Linear().Series<DoubleDouble>(scale, x, 8, 160).TermDerivative(order, x).Imaginary,
            1e-28);
    }

    [Fact]
    public void Overflow_is_reported()
    {
        WkbException term = Assert.Throws<WkbException>(() => new Linear().Series(0.01, 0.02, 20, 100));
        Assert.Contains("overflows", term.Message, StringComparison.Ordinal);
        Assert.Equal(0.01, term.X);

        WkbTruncation<double> diverged = new Linear().Series(1.0, 2.0, 30, 41).Truncate(1, 1, 0, 39);
        Assert.Equal(2, Assert.Throws<WkbException>(() => diverged.Value(2)).X);
        Assert.Equal(double.PositiveInfinity, diverged.Error([2], [0]));
    }

    [Fact]
    public void A_bad_argument_is_refused_by_name()
    {
        WkbSeries<double> series = new Linear().Series(1.0, 2.0, 8, 4);
        Refused("degree", () => new Linear().Series(1.0, 2.0, 0, 4));
        Refused("degree", () => new Linear().Series(1.0, 2.0, int.MaxValue, 4));
        Refused("maxOrder", () => new Linear().Series(1.0, 2.0, 8, -1));
        Refused("maxOrder", () => new Linear().Series(1.0, 2.0, 8, 161));
        Refused("from", () => new Linear().Series(double.NaN, 2.0, 8, 4));
        Refused("from", () => new Linear().Series<float>(1, 2, 8, 4));
        Refused("to", () => new Linear().Series(1.0, 1.0, 8, 4));
        Refused("differentiation", () => new Linear().Series(1.0, 2.0, 8, 4, (WkbDifferentiation)7));
        Refused("n", () => series.Term(5, 1));
        Refused("x", () => series.TermDerivative(0, 2.1));
        Refused("x", () => series.Truncate(0.1, 1, 0, 2).Value(double.NaN));
        Refused("epsilon", () => series.SmallestTermOrder(0));
        Refused("order", () => series.Truncate(0.1, 1, 0, 5));
        Refused("derivative", () => series.Truncate(0.1, 1, new(0, double.PositiveInfinity), 2));
        Refused("exact", () => series.OptimalOrder(0.1, 1, 0, [1, 2], [1]));
        Refused("k2", () => new WkbGrowth(-1, 1));

        static void Refused(string name, Func<object> call) =>
            Assert.Equal(name, Assert.ThrowsAny<ArgumentException>(call).ParamName);
    }
}
