using System.Numerics;
using static System.Math;

namespace Wkb.Tool.Tests;

/// <summary>The options that print more than the usual columns, against closed forms.</summary>
public class StateTests
{
    [Fact]
    public void States_span_a_finite_interval()
    {
        Outcome run = Outcome.Of("levels 0 --from 0 --to pi --first 1 --count 2 --states 9");
        Assert.Equal("x,psi_1,psi_2", run.Lines[0]);
        run.AssertNear("x", Enumerable.Range(0, 9).Select(i => PI * i / 8));
        run.AssertNear("psi_2", run["x"].Select(x => Sqrt(2 / PI) * Sin(3 * x)));
        Assert.Contains("the states are at 4, 9.", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(5000)]
    public void States_on_the_whole_line_are_printed_where_their_norm_is(int centre)
    {
        Outcome run = Outcome.Of($"levels (x-{centre})^2 --count 3 --states 101");
        double[] xs = run["x"];
        run.AssertNear("psi_0", xs.Select(x => Pow(PI, -0.25) * Exp(-Pow(x - centre, 2) / 2)));
        Assert.Equal(1, run["psi_2"].Sum(psi => psi * psi) * (xs[1] - xs[0]), 1e-8);
    }

    [Fact]
    public void States_are_printed_at_the_points_given() =>
        Outcome.Of("levels -2/x --from 0 --count 1 --states 0:2:3,7")
            .AssertNear("psi_0", new double[] { 0, 1, 2, 7 }.Select(r => 2 * r * Exp(-r)));

    [Fact]
    public void A_mode_has_a_real_and_an_imaginary_column()
    {
        // The oscillator with x → x + i. Its square integrates to 1, which leaves a sign open.
        Outcome run = Outcome.Of("modes (x+i)^2 --within 0.5-i:1.5+i --states 41");
        Assert.Equal("x,psi_0,psi_0_im", run.Lines[0]);
        Complex[] exact =
            [.. run["x"].Select(x => new Complex(x, 1)).Select(z => Pow(PI, -0.25) * Complex.Exp(-z * z / 2))];
        double sign = Sign(run["psi_0"][20]);
        run.AssertNear("psi_0", exact.Select(psi => sign * psi.Real));
        run.AssertNear("psi_0_im", exact.Select(psi => sign * psi.Imaginary));
        Assert.InRange(exact[0].Magnitude, 1e-7, 1e-4);
    }

    [Fact]
    public void An_outgoing_mode_is_printed_across_its_potential()
    {
        // The lowest mode of this barrier is cosh(x)^(iω), with ω = 2 − i/2.
        Outcome run = Outcome.Of("modes 4.25*sech(x)^2 --frequency --within 1-1i:3-0.1i --states 21");
        double[] sizes = [.. run["psi_0"].Zip(run["psi_0_im"], double.Hypot)];
        Assert.InRange(run["x"][^1], 3, 10);
        Assert.All(run["x"].Zip(sizes), row => Assert.Equal(Sqrt(Cosh(row.First)), row.Second / sizes[10], 1e-8));
    }

    [Theory]
    [InlineData("-12*sech(x)^2", -9, -4, -1)]
    [InlineData("-12*sech(x)^2 --first 2", -1)]
    [InlineData("sech(x)^2")]
    public void All_levels_are_those_below_the_threshold(string arguments, params int[] levels) =>
        Outcome.Of($"levels {arguments} --count all").AssertNear("energy", levels.Select(level => (double)level));

    [Fact]
    public void Amplitudes_follow_the_usual_columns()
    {
        // A step from k = 2 down to k = 1, at the end where the wave enters.
        Outcome run = Outcome.Of("transmission 3*step(-x) --from -1 --to 1 --energies 4 --amplitudes");
        Complex t = 4.0 / 3 * Complex.Exp(new(0, 3)), r = Complex.Exp(new(0, 4)) / 3;
        Assert.Equal("energy,T,R,ln_T,ln_R,t,t_im,r,r_im", run.Lines[0]);
        double[] exact = [4, 8.0 / 9, 1.0 / 9, Log(8.0 / 9), -Log(9), t.Real, t.Imaginary, r.Real, r.Imaginary];
        Assert.All(run.Lines[0].Split(',').Zip(exact), column => run.AssertNear(column.First, [column.Second]));
    }

    [Fact]
    public void A_T_that_underflows_gets_a_warning_and_has_a_logarithm()
    {
        // T = 16E(V − E)/V²·exp(−2κd) behind a thick barrier. At the first energy the far lead is closed.
        const string Line = "transmission \"x < 0 ? 0.5 : x < 1000 ? 2 : 0\" --energies 0.25,1,3 --quiet";
        Outcome.Of(Line).AssertWarned("below the range of a double at 1 of the energies");
        Outcome.Of(Line).AssertWarned("--amplitudes");
        string[] rows = Outcome.Of($"{Line} --amplitudes").Lines;
        Assert.Equal("-inf", rows[1].Split(',')[3]);
        double logarithm = double.Parse(rows[2].Split(',')[3], CultureInfo.InvariantCulture);
        Assert.Equal(Log(16 * Sqrt(0.5) / (2 * 1.5)) - 2000, logarithm, 1e-9);
    }

    [Fact]
    public void An_R_far_below_rounding_has_a_logarithm()
    {
        // R/T = cosh²(π√(1/ε² − ¼))/sinh²(π√E/ε).
        Outcome run = Outcome.Of("transmission sech(x)^2 --epsilon 0.02 --energies 1.1,9 --amplitudes --quiet");
        IEnumerable<double> odds = run["energy"].Select(energy => 2 * PI * (Sqrt(2499.75) - (50 * Sqrt(energy))));
        run.AssertNear("ln_R", odds.Select(logarithm => logarithm - Log(1 + Exp(logarithm))), 1e-9);
        Assert.Equal("", run.Error);
    }

    [Fact]
    public void An_R_that_may_be_0_gets_a_warning() =>
        Outcome.Of("transmission -2*sech(x)^2 --energies 1 --amplitudes").AssertWarned("no digit is sure");

    [Fact]
    public void A_T_that_is_0_at_a_closed_lead_gets_no_warning() =>
        Assert.Equal("", Outcome.Of("transmission step(-x) --energies 0.5,2 --quiet").Error);

    [Theory]
    [InlineData("\"2000^2 - 2000*2001/sinh(x)^2\" --start regular --from 0 --to 1", "at 200 of the points")]
    [InlineData("-1 --from 0 --to 1 --value 1e-315", "from x = 0 to x = 1")]
    [InlineData("-1 --from 0 --to 1000", "y is past the range")]
    [InlineData("-1e20 --from 0 --to 7e-8", "y' is past the range")]
    public void A_y_outside_the_range_of_doubles_gets_a_warning_and_no_bound(string arguments, string words)
    {
        Outcome run = Outcome.Of($"solve {arguments}");
        run.AssertWarned(words);
        run.AssertWarned("--log");
        Assert.DoesNotContain("wkb: the relative error", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("1 --value 0 --derivative 1")]
    [InlineData("1 --value 0")]
    [InlineData("3/16/x^2 --start regular")]
    public void A_true_zero_or_a_true_pole_of_the_slope_gets_no_warning(string arguments)
    {
        Outcome run = Outcome.Of($"solve {arguments} --from 0 --to 1 --quiet");
        Assert.Equal((0, ""), (run.Code, run.Error));
    }

    [Fact]
    public void Logarithms_show_a_y_that_underflows()
    {
        // y(1) = −1.97e-381.
        string[] last = Outcome.Of("solve 2000^2-2000*2001/sinh(x)^2 --start regular --from 0 --to 1 --log")
            .Lines[^1].Split(',');
        Assert.Equal(Log(1.97) - (381 * Log(10)), double.Parse(last[1], CultureInfo.InvariantCulture), 3e-3);
        Assert.Equal(PI, double.Parse(last[2], CultureInfo.InvariantCulture));
    }

    [Fact]
    public void Logarithms_of_a_complex_solution_have_one_more_column()
    {
        // y = exp((1000 + i)x).
        Outcome run = Outcome.Of("solve -(1000+i)^2 --derivative 1000+i --from 0 --to 2 --points 3 --log --quiet");
        Assert.Equal(("x,ln_y,arg_y,dy_over_y,dy_over_y_im", ""), (run.Lines[0], run.Error));
        run.AssertNear("ln_y", [0, 1000, 2000]);
        run.AssertNear("arg_y", [0, 1, 2]);
        run.AssertNear("dy_over_y", [1000, 1000, 1000]);
        run.AssertNear("dy_over_y_im", [1, 1, 1]);
    }

    [Theory]
    [InlineData("")]
    [InlineData("--ends outgoing")]
    public void Frequencies_include_the_overtones_behind_the_cut(string ends)
    {
        // ω = √(V₀ − ¼) − i(n + ½), above a threshold of 3.
        Outcome run = Outcome.Of($"modes 3+4.25*sech(x)^2 --frequency --within 1-3i:3-0.1i {ends}");
        Assert.Equal("frequency,frequency_im,error", run.Lines[0]);
        Assert.Equal([-2.5, -1.5, -0.5], run["frequency_im"].Select(part => Round(part, 6)).Order());
        Assert.All(
            run["frequency"].Zip(run["frequency_im"], run["error"]),
            row => Assert.InRange(row.Third, double.Hypot(row.First - 2, row.Second - Round(row.Second, 6)), 1e-9));
    }
}
