using Wkb.Tests.Support;

namespace Wkb.Tests.Hunts;

public class BadEndTests
{
    private const double Infinity = double.PositiveInfinity;

    [Theory]
    [InlineData("-x^2", -Infinity, Infinity, "lowest")]
    [InlineData("x", -Infinity, Infinity, "lowest")]
    [InlineData("sin(x)", 0, Infinity, "limit")]
    [InlineData("x*sin(x)", 0, Infinity, "limit")]
    [InlineData("-1/x^2", 0, 1, "nodes")]
    [InlineData("-0.2501/(x - 1)^2", 1, Infinity, "nodes")]
    [InlineData("-1/x^3", 0, Infinity, "nodes")]
    public void A_problem_without_a_first_level_is_refused_with_the_cause(
        string formula, double from, double to, string cause)
    {
        IWkbPotential potential = Compiler.Potentials([new(formula)])[0];
        WkbException refusal = Assert.Throws<WkbException>(() =>
            Hunt.InTime(o => new WkbSpectrum(potential, 1, from, to, options: o).State(0)));
        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("x^2", null, Infinity)]
    [InlineData("-2/(1 - x)", null, 1)]
    [InlineData("2/(1 - x)^2", null, 1)]
    [InlineData("0", "1 - x^2", 1)]
    public void A_Neumann_or_Robin_condition_where_it_has_no_meaning_is_a_bad_argument(
        string formula, string? stiffness, double to)
    {
        IWkbPotential potential = Compiler.Potentials([new(formula, Stiffness: stiffness)])[0];
        Assert.All([WkbEnd.Neumann, WkbEnd.Robin(1, 2)], end => Assert.ThrowsAny<ArgumentException>(
            () => Hunt.InTime(options => new WkbSpectrum(potential, 1, 0, to, atTo: end, options: options).State(0))));
    }

    [Fact]
    public void A_Robin_condition_needs_finite_numbers_that_are_not_both_zero() => Assert.All(
        [(0, 0), (double.NaN, 1), (1, Infinity)],
        ((double A, double B) pair) => Assert.ThrowsAny<ArgumentException>(() => WkbEnd.Robin(pair.A, pair.B)));

    [Fact]
    public void An_outgoing_end_has_no_real_levels()
    {
        IWkbPotential well = Hypergeometric.Barrier.With(-6, 0, 0, 1).Potential;
        Exception refusal = Assert.ThrowsAny<Exception>(() =>
            new WkbSpectrum(well, 1, -9, 9, atTo: WkbEnd.Outgoing).State(0));
        Assert.Contains("Modes", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_Coulomb_tail_has_no_phase_shift()
    {
        IWkbPotential hydrogen = Compiler.Potentials([new("-2/x")])[0];
        Assert.Throws<WkbException>(() =>
            Hunt.InTime(options => new WkbSpectrum(hydrogen, 1, 0, Infinity, options: options).PhaseShift(1)));
    }
}
