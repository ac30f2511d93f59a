using System.Numerics;
using Wkb.Tests.Support;

namespace Wkb.Tests.Solver;

public class SolutionTests
{
    public static TheoryData<string> OneOfEachKind =>
    [
        "bremer-1e3", "airy-backward", "turning-twice", "negative",
        "bessel", "jump", "collisional-cutoff", "turning-1e-9-exact",
    ];

    [Theory]
    [MemberData(nameof(OneOfEachKind))]
    public void Evaluate_gives_the_bits_of_Value_and_Derivative_in_any_order(string name)
    {
        var reference = InitialValueCase.Named(name);
        WkbSolution solution = reference.Solve();
        double[] xs =
        [
            .. Enumerable.Range(0, 703).Select(i => reference.From + ((reference.To - reference.From) * i / 703)),
            .. solution.Panels.Select(p => p.To),
        ];
        Complex[] values = new Complex[xs.Length], derivatives = new Complex[xs.Length], alone = new Complex[xs.Length];
        for (int round = 0; round < 2; round++, new Random(1).Shuffle(xs))
        {
            solution.Evaluate(xs, values, derivatives);
            solution.Evaluate(xs, alone);
            Assert.Equal(xs.Select(solution.Value), values);
            Assert.Equal(xs.Select(solution.Derivative), derivatives);
            Assert.Equal(values, alone);
        }
    }

    [Theory]
    [MemberData(nameof(OneOfEachKind))]
    public void Panels_tile_the_interval_and_the_solution_starts_from_its_initial_values(string name)
    {
        var reference = InitialValueCase.Named(name);
        WkbSolution solution = reference.Solve();
        Assert.Equal(
            [reference.From, .. solution.Panels.Select(p => p.To)],
            [.. solution.Panels.Select(p => p.From), reference.To]);
        double error = InitialValueCase.Distance(
            solution.Value(reference.From),
            solution.Derivative(reference.From),
            InitialValueCase.Parse(reference.Value),
            InitialValueCase.Parse(reference.Derivative),
            reference.Points[0].K);
        Assert.InRange(error, 0, 1e-14);
    }

    [Theory]
    [MemberData(nameof(OneOfEachKind))]
    public void WithInitial_reaches_the_reference_from_another_solution(string name)
    {
        var reference = InitialValueCase.Named(name);
        WkbSolution other = (reference with { Value = ["2", "1"], Derivative = ["0", "-3"] }).Solve();
        Complex before = other.Value(reference.To);
        WkbSolution solution = other.WithInitial(
            InitialValueCase.Parse(reference.Value), InitialValueCase.Parse(reference.Derivative));
        Assert.InRange(reference.ErrorOf(solution), 0, Math.Min(reference.Limit, solution.ErrorEstimate));
        Assert.Equal(before, other.Value(reference.To));
    }

    [Fact]
    public void Many_threads_at_once_get_identical_bits()
    {
        InitialValueCase[] cases = [.. OneOfEachKind.Cast<string>().Select(InitialValueCase.Named)];
        (Complex, double) Fingerprint(int i) =>
            cases[i % cases.Length].Solve() is var y ? (y.Value(cases[i % cases.Length].To), y.ErrorEstimate) : default;
        (Complex, double)[] alone = [.. Enumerable.Range(0, cases.Length).Select(Fingerprint)];
        Assert.Equal(
            Enumerable.Range(0, 2000).Select(i => alone[i % cases.Length]),
            Enumerable.Range(0, 2000).AsParallel().AsOrdered().WithDegreeOfParallelism(8).Select(Fingerprint));
    }

    [Fact]
    public void An_empty_interval_returns_the_initial_values()
    {
        WkbSolution solution = InitialValueCase.Named("airy").Compiled.Solve(1e-3, 1.5, 1.5, new(1, 2), new(3, 4));
        Assert.Equal((new Complex(1, 2), new Complex(3, 4)), (solution.Value(1.5), solution.Derivative(1.5)));
        Assert.InRange(solution.ErrorEstimate, 0, 1e-15);
    }

    [Fact]
    public void Zero_initial_values_give_zero_exactly()
    {
        WkbSolution solution = InitialValueCase.Named("airy").Compiled.Solve(1e-6, 1, -1, 0, 0);
        Assert.Equal(
            (Complex.Zero, Complex.Zero, 0.0), (solution.Value(-1), solution.Derivative(0.3), solution.ErrorEstimate));
    }

    [Theory]
    [InlineData(1e-300)]
    [InlineData(1e300)]
    public void The_size_of_the_initial_values_does_not_matter(double size)
    {
        WkbSolution unit = InitialValueCase.Named("turning").Solve(), scaled = unit.WithInitial(size, 0);
        Assert.Equal(unit.LogValue(1).Real + Math.Log(size), scaled.LogValue(1).Real, 1e-12);
        Assert.InRange(scaled.ErrorEstimate, 0.5 * unit.ErrorEstimate, 2 * unit.ErrorEstimate);
    }

    [Fact]
    public void A_looser_tolerance_needs_fewer_terms_and_is_still_met()
    {
        var tight = InitialValueCase.Named("bremer-1e2");
        WkbSolution loose = (tight with { Tolerance = 1e-5 }).Solve();
        Assert.InRange(loose.Panels.Sum(p => p.Order), 1, tight.Solve().Panels.Sum(p => p.Order) / 2);
        Assert.InRange(loose.ErrorEstimate, tight.ErrorOf(loose), 1e-5);
    }
}
