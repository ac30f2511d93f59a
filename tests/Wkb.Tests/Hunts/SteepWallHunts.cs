using Xunit.Abstractions;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

/// <summary>
/// States that fall by more e-folds than a double can count, under a p that varies. With S = b·cosh x and
/// V = p·(S'² − S'' − S'·p'/p) + w, the ground state is exp(−S), at E = 1.
/// </summary>
public class SteepWallHunts(ITestOutputHelper output)
{
    /// <summary>The step of the trapezoidal rule, which then has the norm to far below rounding.</summary>
    private const double Step = 1.0 / 64;

    /// <summary>Where S is above this, exp(−S) is far below the least double.</summary>
    private const double Nil = 1000;

    private static readonly Medium[] s_media =
    [
        new("1 + g*sin(x)", "g*cos(x)", (x, g) => 1.0 + (g * Real.Sin(x)), IsWeight: false),
        new("1 + g*sin(x)", "g*cos(x)", (x, g) => 1.0 + (g * Real.Sin(x)), IsWeight: true),
        new("1 + g*tanh(x)", "g*sech(x)^2", (x, g) => 1.0 + (g * Real.Tanh(x)), IsWeight: false),
        new("exp(g*x)", "g*exp(g*x)", (x, g) => Real.Exp(g * x), IsWeight: true),
        new("(1 + x^2)^g", "2*g*x*(1 + x^2)^(g - 1)", (x, g) => Real.Exp(g * Real.LogP1(x * x)), IsWeight: true),
    ];

    [Fact]
    public void States_keep_their_digits_however_far_out_the_walls_are() => Hunt.Run(output, 0.1, draw =>
    {
        Medium medium = draw.InTurn(s_media);
        (double b, double g) = (draw.Spread(0.1, 30), draw.Sign() * draw.Between(0.01, 0.9));
        double edge = Math.Acosh(Nil / b);
        double Wall() => draw.OneIn(5) ? double.PositiveInfinity : edge + draw.Spread(0.1, 60);
        (double from, double to) = draw.EitherWay(-Wall(), Wall());
        Family.Member member = medium.Family.With(b, g);
        draw.Describe($"{member}, from {from} to {to}");
        WkbBoundState found = member.Potential.BoundState(1, from, to, 0, draw.Options);
        draw.Absolute("level", found.Energy, (Real)1.0, found.ErrorEstimate);
        draw.Require(found.ValueErrorEstimate < 1e-8, $"a useless estimate, {found.ValueErrorEstimate}");

        Real norm = 0.0;
        for (double x = -Math.Ceiling(edge); x < edge; x += Step)
        {
            norm += Step * (medium.IsWeight ? medium.Value(x, g) : 1.0) * Real.Exp(-2 * b * Real.Cosh(x));
        }

        State Exact(Real x) =>
            new State((Real)1.0, -b * Real.Sinh(x) * medium.Value(x, g))
                .TimesExp((-b * Real.Cosh(x)) - (0.5 * Real.Log(norm)));
        IEnumerable<double> xs = Enumerable.Range(0, 24).Select(_ => draw.Between(-edge, edge));
        Sample[] samples = Sample.Of(member.Equation(1), (Real)1.0, 2 * edge, xs, Exact);
        draw.Function("state", samples, x => found.Value(x), x => found.Derivative(x), found.ValueErrorEstimate);

        double[] outside = [.. new[] { from, to }.SelectMany(end => Enumerable.Range(0, 8).Select(j =>
            Math.CopySign(double.Lerp(edge, Math.Min(Math.Abs(end), 40), j * j / 64.0), end)))];
        double[] values = new double[outside.Length];
        found.Evaluate(outside, values);
        draw.Require(values.All(value => value == 0), $"in the walls it is {string.Join(", ", values)}");
    });

    /// <summary>
    /// Hermite's equation has the constant π^(−1/4) for its ground state, although √p·ψ falls by 1,800 e-folds.
    /// </summary>
    [Theory]
    [InlineData(-60, 60)]
    [InlineData(60, -60)]
    public void A_state_is_not_cut_off_where_p_alone_falls(double from, double to)
    {
        IWkbPotential hermite = WkbFormula.Potential("0", stiffness: "exp(-x^2)", weight: "exp(-x^2)");
        WkbBoundState state = hermite.BoundState(1, from, to, 0);
        Assert.InRange(state.ValueErrorEstimate, 0, 1e-6);
        Assert.All(
            [-58.0, -45, 0, 30, 58],
            x => Assert.Equal(1, state.Value(x) * Math.Pow(Math.PI, 0.25), state.ValueErrorEstimate));
    }

    /// <summary>
    /// Each end binds a state that falls as exp(−κx). The lower level is their sum, however far apart they lie.
    /// </summary>
    [Theory]
    [InlineData(100, null)]
    [InlineData(2000, null)]
    [InlineData(1e6, null)]
    [InlineData(2000, "1 + (x*(1 - x))^12")]
    public void Nor_where_the_far_end_binds_a_state_of_the_same_energy(double rate, string? mass)
    {
        IWkbPotential flat = WkbFormula.Potential("0", mass: mass);
        WkbBoundState state = new WkbSpectrum(flat, 1, 0, 1, WkbEnd.Robin(rate, 1), WkbEnd.Robin(-rate, 1)).State(0);
        Assert.All([0, 1], x => Assert.Equal(1, state.Value(x) / Math.Sqrt(rate), 1e-9));
    }

    /// <summary>With p = w and no V, the ground state is a constant. Each peak of p holds half of it.</summary>
    [Theory]
    [InlineData(100)]
    [InlineData(6000)]
    public void Nor_where_a_kink_in_p_does(double rate)
    {
        const string Peaks = "exp(-k*abs(abs(x) - 1))";
        IWkbPotential twins = WkbFormula.Potential(
            "0", new Dictionary<string, double> { ["k"] = rate }, stiffness: Peaks, weight: Peaks);
        WkbBoundState state = twins.BoundState(1, -1.5, 1.5, 0);
        Assert.All([-1, 1], x => Assert.Equal(1, state.Value(x) / Math.Sqrt(0.25 * rate), 1e-9));
    }

    /// <summary>
    /// The rates differ by far more than the ends' coupling, so each state lies wholly at one of them.
    /// </summary>
    [Fact]
    public void States_at_ends_that_are_nearly_alike_are_within_their_estimates() =>
        Hunt.Run(output, 0.1, new(Void: 0.4), draw =>
        {
            double lesser = draw.Spread(100, 1e7);
            double greater = Math.Max(lesser * (1 + draw.Spread(1e-17, 10)), Math.BitIncrement(lesser));
            (double first, double last) = draw.EitherWay(lesser, greater);
            int index = draw.Below(2);
            draw.Describe($"rates {first} and {last}, index {index}");
            WkbBoundState found = new WkbSpectrum(
                WkbFormula.Potential("0"), 1, 0, 1, WkbEnd.Robin(first, 1), WkbEnd.Robin(-last, 1), draw.Options)
                .State(index);
            double rate = index == 0 ? greater : lesser, home = rate == first ? 0 : 1;

            // A state is positive next to the first end, so one that has a node is negative at the last.
            double exact = (index == 1 && home == 1 ? -1 : 1) * Math.Sqrt(2 * rate);
            double error = Math.Abs((found.Value(home) / exact) - 1) + Math.Abs(found.Value(1 - home) / exact);
            draw.Relative(
                "state at an end", error, found.ValueErrorEstimate, $"got {found.Value(0)}, {found.Value(1)}");
        });

    private sealed record Medium(string Formula, string Slope, Func<Real, double, Real> Value, bool IsWeight)
    {
        public Family Family { get; } = Of(Formula, Slope, IsWeight ? Formula : null);

        private static Family Of(string p, string slope, string? w)
        {
            string Potential(string sinh, string cosh) =>
                $"({p})*b*(b*{sinh}^2 - {cosh}) - ({slope})*b*{sinh} + {w ?? "1"}";
            return new(new(Potential("sinh(x)", "cosh(x)"), Stiffness: p, Weight: w), "b g")
            {
                Rewritten = Potential("((exp(x) - exp(-x))/2)", "((exp(x) + exp(-x))/2)"),
            };
        }
    }
}
