using System.Globalization;
using System.Text.Json;
using Wkb.Tests.Support;

namespace Wkb.Tests.Sampled;

public class ReferenceTests
{
    private const double Bias = 0.1;

    private static readonly double[] s_diodeXs = [0, 50, 50, 60, 60, 65, 65, 70, 70, 75, 75, 85, 85, 135];

    public static TheoryData<string> Cases =>
    [
        .. InitialValueCase.All
            .Where(c => c.Group is "oscillatory" or "piecewise" or "mixed"
                || c.Name is "steep-step" or "parametric-resonance")
            .Select(c => c.Name),
    ];

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_fitted_function_is_within_ten_times_the_limit_of_its_formula(string name)
    {
        InitialValueCase c = InitialValueCase.Named(name);
        IWkbCoefficient formula = c.Compiled;
        WkbSolution solution = c.Solve(SampledCoefficient.FromFunction(x => formula.At(x).Real, c.From, c.To));
        Assert.InRange(c.ErrorOf(solution), 0, 10 * c.Limit);
        Assert.InRange(solution.ErrorEstimate, 0, 100 * c.Limit);
    }

    [Fact]
    public void Damping_is_fitted_with_the_coefficient()
    {
        InitialValueCase bessel = InitialValueCase.Named("bessel"), drag = InitialValueCase.Named("drag");
        Assert.InRange(
            bessel.ErrorOf(
                bessel.Solve(SampledCoefficient.FromFunction(x => 1 - (2500 / (x * x)), 40, 2000, x => 1 / (2 * x)))),
            0,
            10 * bessel.Limit);
        Assert.InRange(
            drag.ErrorOf(drag.Solve(SampledCoefficient.FromFunction(x => 1 + x, 0, 2, x => 3 + Math.Sin(x)))),
            0,
            10 * drag.Limit);
    }

    [Fact]
    public void Damping_can_be_a_column_of_the_table()
    {
        InitialValueCase drag = InitialValueCase.Named("drag");
        double[] xs = Samples.Grid(2, 0, 1001);
        Assert.InRange(
            drag.ErrorOf(drag.Solve(SampledCoefficient.FromTable(xs, xs.Of(x => 1 + x), xs.Of(x => 3 + Math.Sin(x))))),
            0,
            1e-11);
    }

    [Fact]
    public void A_narrow_bump_is_found_at_a_known_break()
    {
        InitialValueCase c = InitialValueCase.Named("narrow-bump");
        SampledCoefficient a = SampledCoefficient.FromFunction(
            x => 1 + Math.Exp(-Math.Pow((x - 0.3137) / 0.0001, 2)), 0, 1, breaks: [0.3137]);
        Assert.InRange(c.ErrorOf(c.Solve(a)), 0, 10 * c.Limit);
    }

    [Fact]
    public void A_tolerance_is_met_in_double_double_where_the_table_is_exact()
    {
        InitialValueCase c = InitialValueCase.Named("turning-1e-9-exact");
        Assert.InRange(c.ErrorOf(c.Solve(SampledCoefficient.FromTable([0, 1], [0, 1]))), 0, c.Limit);
    }

    [Theory]
    [InlineData(-1, 1)]
    [InlineData(1, -1)]
    public void A_table_of_4001_points_solves_Bremers_problem(double first, double last)
    {
        InitialValueCase c = InitialValueCase.Named("bremer-1e2");
        double[] xs = Samples.Grid(first, last, 4001);
        Assert.InRange(c.ErrorOf(c.Solve(SampledCoefficient.FromTable(xs, xs.Of(Samples.Bremer)))), 0, 1e-11);
    }

    [Theory]
    [InlineData(WkbInterpolation.Spline)]
    [InlineData(WkbInterpolation.Linear)]
    public void The_diode_as_a_table_scatters_as_the_reference_says(WkbInterpolation interpolation) =>
        AssertScatters("diode", DiodeTable(interpolation), 1);

    [Fact]
    public void Fitted_potentials_scatter_as_the_reference_says()
    {
        AssertScatters("diode", SampledPotential.FromFunction(Diode, 0, 135), 1);
        AssertScatters("sech", SampledPotential.FromFunction(x => Math.Pow(Math.Cosh(x), -2), -20, 20), 10);
        AssertScatters("box", SampledPotential.FromFunction(x => x < 0 ? 0 : x < 1 ? 2 : 0, -1, 2), 1);
        AssertScatters("smooth-step", SampledPotential.FromFunction(x => -0.5 * (1 + Math.Tanh(x / 2)), -40, 40), 1);
    }

    [Fact]
    public void Steps_make_a_box() =>
        AssertScatters("box", SampledPotential.FromTable([-1, 0, 1, 2], [0, 2, 0, 0], WkbInterpolation.Steps), 1);

    [Fact]
    public void The_diode_as_a_table_has_the_reference_densities()
    {
        JsonElement row = Rows("densities", "diode").Single();
        double[] xs = row.GetProperty("x").Deserialize<double[]>()!;
        double[] charge = row.GetProperty("density").Deserialize<double[]>()!;
        WkbDensities found = DiodeTable(WkbInterpolation.Spline).Densities(
            Number(row, "epsilon"), 0, 135, e => Math.Log(1 + Math.Exp((0.0419 - e) / 0.02585)),
            Number(row, "maxEnergy"), xs);
        Assert.Equal(1, found.Current / Number(row, "current"), Number(row, "limit"));
        Assert.All(charge.Zip(found.Charge), pair => Assert.Equal(1, pair.Second / pair.First, Number(row, "limit")));
    }

    [Fact]
    public void Fitted_potentials_have_the_reference_levels()
    {
        AssertLevels("morse", x => (9 * Math.Exp(-2 * x)) - (18 * Math.Exp(-x)));
        AssertLevels("coffey-evans", x => (400 * Math.Pow(Math.Sin(2 * x), 2)) - (40 * Math.Cos(2 * x)));
        AssertLevels("square-well", x => Math.Abs(x) < 1 ? 0 : 10);
        AssertLevels("quartic", x => (x * x) + Math.Pow(x, 4));
    }

    private static double Diode(double x) =>
        (Bias * (Math.Clamp(x, 50, 85) - 85) / 35) + (x is (>= 60 and < 65) or (>= 70 and < 75) ? 0.3 : 0);

    /// <summary>Each layer's first x has the value above it, and its last the value below.</summary>
    private static SampledPotential DiodeTable(WkbInterpolation interpolation) =>
        SampledPotential.FromTable(
            s_diodeXs, [.. s_diodeXs.Select((x, i) => Diode(i % 2 == 0 ? x : Math.BitDecrement(x)))], interpolation);

    private static void AssertScatters(string prefix, SampledPotential potential, double limits) =>
        Assert.All(Rows("scattering", prefix), row =>
    {
        (double epsilon, double from, double to, double energy) =
            (Number(row, "epsilon"), Number(row, "from"), Number(row, "to"), Number(row, "energy"));
        double limit = limits * Number(row, "limit");
        WkbScatteringState state = potential.Scatter(epsilon, from, to, energy);
        Assert.Equal(Number(row, "logTransmission"), state.LogTransmission, limit);
        Assert.Equal(Math.Sqrt(Number(row, "reflection")), Math.Sqrt(state.Reflection), limit);

        double[] swept = new double[1];
        potential.Transmission(epsilon, from, to, [energy], swept);
        Assert.Equal(Math.Exp(Number(row, "logTransmission")), swept[0], limit);
    });

    private static void AssertLevels(string prefix, Func<double, double> potential) =>
        Assert.All(Rows("levels", prefix), row =>
    {
        (double from, double to) = (Number(row, "from"), Number(row, "to"));
        WkbBoundState state = SampledPotential.FromFunction(potential, from, to)
            .BoundState(Number(row, "epsilon"), from, to, (int)Number(row, "index"));
        Assert.Equal(Number(row, "energy"), state.Energy, Number(row, "limit"));
    });

    private static JsonElement[] Rows(string file, string prefix)
    {
        JsonElement[] all = JsonSerializer.Deserialize<JsonElement[]>(
            File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "reference", $"{file}.json")))!;
        JsonElement[] rows =
            [.. all.Where(row => row.GetProperty("name").GetString()!.StartsWith(prefix, StringComparison.Ordinal))];
        Assert.NotEmpty(rows);
        return rows;
    }

    private static double Number(JsonElement row, string name) =>
        double.Parse(row.GetProperty(name).ToString(), CultureInfo.InvariantCulture);
}
