using static System.Math;

namespace Wkb.Tool.Tests;

public class SweepTests
{
    [Fact]
    public void The_parameter_is_the_first_column()
    {
        Outcome run = Outcome.Of("levels k^2*x^2 --sweep k=1:3:3 --count 2");
        Assert.Equal("k,index,energy,error", run.Lines[0]);
        Assert.Equal([1, 1, 2, 2, 3, 3], run["k"]);
        run.AssertNear("energy", [1, 3, 2, 6, 3, 9]);
    }

    [Theory]
    [InlineData("c*x^2 --set c=k^2 --sweep k=1,2", 1, 2)]
    [InlineData("x^2 --epsilon h --set top=4 --sweep h=2,top", 2, 4)]
    [InlineData("0 --from 0 --to pi/n --sweep n=1,3", 1, 9)]
    public void The_parameter_may_stand_in_any_number(string arguments, double first, double second)
    {
        Outcome run = Outcome.Of($"levels {arguments} --count 1");
        run.AssertNear("energy", [first, second]);
        Assert.Equal("", run.Error);
    }

    [Fact]
    public void A_job_may_have_no_rows() =>
        Outcome.Of("levels -n*(n+1)*sech(x)^2 --sweep n=0:2:3").AssertNear("energy", [-1, -4, -1]);

    [Fact]
    public void A_real_job_has_0_in_the_imaginary_columns_of_a_complex_one()
    {
        Outcome run = Outcome.Of("solve 1 --derivative g*i --from 0 --to 1 --points 2 --sweep g=0,1");
        run.AssertNear("y_im", [0, 0, 0, Sin(1)]);
        Assert.Single(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries));
    }

    [Fact]
    public void A_state_that_a_job_lacks_is_not_a_number() => Assert.Equal(
        "nan", Outcome.Of("levels -n*(n+1)*sech(x)^2 --sweep n=1,2 --states 2").Lines[1].Split(',')[3]);

    [Fact]
    public void A_warning_names_its_job_and_is_given_once()
    {
        Outcome run = Outcome.Of("solve -k^2 --from 0 --to 1 --points 2 --sweep k=1,1000,2000,3000 --quiet");
        Assert.Matches(@"\Awkb: warning: at k = 1000: y is past .* at 2 more of the values\.\n\z", run.Error);
    }

    [Fact]
    public void The_estimate_is_the_worst_of_all_jobs() =>
        Outcome.Of("solve 1-x^2 --from 0 --to end --sweep end=1,10,2").AssertWarned("at end = 10: no digit is sure");

    [LinuxFact]
    public void Standard_input_serves_every_job()
    {
        using var folder = new Folder();
        Shell.Run(folder, "printf 'x U\\n0 1\\n1 1\\n' | wkb levels 'g*U(x)' --table - --count 1 --sweep g=0,5")
            .AssertNear("energy", [PI * PI, (PI * PI) + 5]);
    }

    [Theory]
    [InlineData("levels g*x^2 --sweep g=1,-1", 1, "at g = -1: There is no lowest level")]
    [InlineData("levels x^2 --epsilon h --sweep h=1,0", 2, "at h = 0: --epsilon")]
    [InlineData("levels x^2 --sweep g=1,2", 2, "no formula uses g")]
    [InlineData("levels x^2 --sweep epsilon=1,2", 2, "add --epsilon epsilon")]
    [InlineData("levels x^2 --sweep x=1,2", 2, "x is the variable")]
    [InlineData("levels x^2 --sweep 1:2:3", 2, "NAME=FIRST:LAST:COUNT")]
    [InlineData("levels g*x^2 --sweep g=1,2 --set g=3", 2, "g is swept")]
    [InlineData("transmission sech(x/R) --energies 1 --sweep R=1,2", 2, "has a column R too")]
    public void A_sweep_that_fails_says_why_and_prints_nothing(string line, int code, string words) =>
        Outcome.Of(line).AssertRefused(code, words);
}
