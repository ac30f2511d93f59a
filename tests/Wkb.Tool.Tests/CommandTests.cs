using static System.Math;

namespace Wkb.Tool.Tests;

/// <summary>The five commands against closed forms and published values.</summary>
public class CommandTests
{
    [Theory]
    [InlineData("\"-2/x\" --from 0 --to inf --count 3", -1, -0.25, -1.0 / 9)]
    [InlineData("x^2 --first 10 --count 2 --epsilon 1/2", 10.5, 11.5)]
    [InlineData("-h*sech(r)^2 --set h=6 --variable r --from -inf", -4, -1)]
    [InlineData("k*x^2-c --set \"a=2, k=a^2\" --set c=-1 --count 1", 3)]
    [InlineData("0 --from -pi --to 0 --ends neumann --count 3", 0, 1, 4)]
    [InlineData("0 --from 0 --to pi --at-to neumann --count 2", 0.25, 2.25)]
    [InlineData("0 --from 0 --at-from robin(3,1) --count 1", -9)]
    [InlineData("0 --stiffness 1-x^2 --from -1 --to 1 --count 4", 0, 2, 6, 12)]
    [InlineData("0 --mass 2 --weight 4 --from 0 --to pi --count 2 --tolerance 1e-11", 0.125, 0.5)]
    public void Levels_are_within_their_errors(string arguments, params object[] levels)
    {
        double[] expected = [.. levels.Select(level => Convert.ToDouble(level, CultureInfo.InvariantCulture))];
        Outcome run = Outcome.Of($"levels {arguments}");
        Assert.Equal("index,energy,error", run.Lines.FirstOrDefault() ?? run.Error);
        run.AssertNear("energy", expected);
        Assert.All(
            expected.Zip(run["energy"], run["error"]),
            row => Assert.InRange(row.Third, Abs(row.First - row.Second) - 2e-17, 1e-9));
    }

    [Fact]
    public void Levels_are_indexed_from_the_first() =>
        Assert.Equal([7, 8], Outcome.Of("levels x^2 --first 7 --count 2")["index"]);

    [Fact]
    public void A_solution_starts_from_one_with_no_slope()
    {
        Outcome run = Outcome.Of("solve 9 --epsilon 0.01 --from 0 --to 1 --points 11");
        double[] xs = [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1];
        Assert.Equal("x,y,dy", run.Lines[0]);
        Assert.Equal(xs, run["x"]);
        run.AssertNear("y", xs.Select(x => Cos(300 * x)));
        run.AssertNear("dy", xs.Select(x => -300 * Sin(300 * x)));
        Assert.Contains("error of y is at most", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--value 1/2 --derivative -i")]
    [InlineData("--start wave")]
    public void A_complex_solution_has_two_more_columns(string start)
    {
        Outcome run = Outcome.Of($"solve 4 --from 0 --to -1 --points 2 {start}");
        Assert.Equal("x,y,dy,y_im,dy_im", run.Lines[0]);
        run.AssertNear("y_im", [0, Sin(2) / 2]);
        run.AssertNear("dy_im", [-1, -Cos(2)]);
    }

    [Fact]
    public void A_regular_start_with_damping_gives_a_spherical_wave() =>
        Outcome.Of("solve 1 --damping 1/x --from 0 --to 4 --start regular --points 3")
            .AssertNear("y", [1, Sin(2) / 2, Sin(4) / 4]);

    [Theory]
    [InlineData("solve -1 --from 0 --to 1000 --points 3", "past the range of a double at x = 1000")]
    [InlineData("solve 1-x^2 --from 0 --to 10", "no digit is sure")]
    [InlineData("transmission step(x) --energies 0.5,2", "no wave can enter at --to at 1 of the energies")]
    [InlineData("levels -e/x --from 0 --count 1", "Euler")]
    public void A_doubtful_result_gets_a_warning_even_if_quiet(string line, string words)
    {
        Outcome run = Outcome.Of($"{line} --quiet");
        Assert.Equal(0, run.Code);
        Assert.Contains(words, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_sech_barrier_transmits_as_its_closed_form_says()
    {
        Outcome run = Outcome.Of("transmission \"V0*sech(x)^2\" --set V0=1 --energies 0.5:1.5:1000,40");
        double[] odds = [.. run["energy"].Select(energy => Pow(Sinh(PI * Sqrt(energy)) / Cosh(PI * Sqrt(0.75)), 2))];
        Assert.Equal(("energy,T,R", 1001), (run.Lines[0], odds.Length));
        run.AssertNear("T", odds.Select(ratio => ratio / (1 + ratio)));
        run.AssertNear("R", odds.Select(ratio => 1 / (1 + ratio)));
        Assert.Equal(1, run["R"][^1] * odds[^1], 1e-4);
    }

    [Fact]
    public void The_edges_of_the_bands_are_Mathieu_values()
    {
        // a₀, b₁, a₁, b₂ for q = 5, from Abramowitz and Stegun's table 20.1.
        Outcome run = Outcome.Of("bands \"10*cos(2*x)\" --from 0 --to pi --count 2 --points 2");
        Assert.Equal("phase,band_0,band_1", run.Lines[0]);
        run.AssertNear("phase", [0, PI], 0);
        run.AssertNear("band_0", [-5.80004602, -5.79008060], 1e-8);
        run.AssertNear("band_1", [2.09946045, 1.85818754], 1e-8);
    }

    [Fact]
    public void Free_bands_are_parabolas()
    {
        Outcome run = Outcome.Of("bands 0 --from 0 --to 1 --first 2 --count 1 --mass 2");
        run.AssertNear("band_2", run["phase"].Select(phase => Pow((2 * PI) + phase, 2) / 2));
    }

    [Fact]
    public void The_imaginary_cubic_has_real_modes()
    {
        // Bender and Boettcher's levels.
        Outcome run = Outcome.Of("modes \"i*x^3\" --within 0.1-1i:9+1i");
        Assert.Equal("energy,energy_im,error", run.Lines[0]);
        run.AssertNear("energy", [1.156267072, 4.109228753, 7.562273855], 1e-9);
        run.AssertNear("energy_im", [0, 0, 0]);
    }

    [Fact]
    public void A_sech_barrier_rings_as_its_closed_form_says()
    {
        // k = √(V₀ − ¼) − i/2.
        Outcome run = Outcome.Of("modes 4.25*sech(x)^2 --ends outgoing --within 3-3i:5-1i");
        run.AssertNear("energy", [3.75]);
        run.AssertNear("energy_im", [-2]);
    }

    [Fact]
    public void An_empty_rectangle_gives_the_header_alone() =>
        Assert.Equal("energy,energy_im,error\n", Outcome.Of("modes x^2 --within 1.5-i:2.5+i").Out);
}
