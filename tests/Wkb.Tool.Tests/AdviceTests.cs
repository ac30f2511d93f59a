namespace Wkb.Tool.Tests;

/// <summary>Messages speak of the command line, and give only advice that has not been taken.</summary>
public class AdviceTests
{
    [Theory]
    [InlineData("levels cos(x)", "use wkb bands if V is periodic")]
    [InlineData("levels 1/(x-1) --from 0 --to 2", "V(x) is not finite near x = 1")]
    [InlineData("levels sqrt(r) --variable r --from -1 --to 2", "V(r) is NaN near r = ")]
    [InlineData("levels 0 --weight 1/(x-1)^2 --from 0 --to 2", "V, p or w is not finite")]
    [InlineData("solve 1/(x-1) --from 0 --to 2", "a(x) is not finite")]
    [InlineData("bands i*cos(x) --from 0 --to 2*pi", "with wkb transmission")]
    [InlineData("levels sech(x) --ends outgoing", "is outgoing")]
    [InlineData("levels erf(i*x)", "as a --table")]
    [InlineData("levels 3!*x^2", "factorial's value")]
    [InlineData("levels x^2 --count all", "the levels never end")]
    [InlineData("levels -2/x --from 0 --count all", "the levels never end")]
    [InlineData("levels 0 --from 0 --to 1 --states 0:2:3", "outside the interval")]
    [InlineData("levels x^2 --skip 1", "only with --table")]
    [InlineData("phases 0 --energies 1 --from -inf", "Use wkb transmission, or make that end outgoing")]
    [InlineData("phases 0 --energies -1", "--energies: No wave travels")]
    [InlineData("phases 0 --energies 1 --to 5", "needs --to inf")]
    [InlineData("modes 0 --from 0 --to 1 --frequency --within 1-i:2", "or search in the energy, without --frequency")]
    [InlineData("modes sech(x)^2 --ends outgoing --within -9-9i:1-1i", "are found with --frequency")]
    [InlineData("transmission 0 --energies 0.5:0.01:1.5", "write 0.5:1.5:101")]
    public void A_refusal_has_no_word_of_the_library(string line, string words)
    {
        Outcome run = Outcome.Of(line);
        run.AssertRefused(run.Code == 1 ? 1 : 2, words);
        Assert.DoesNotMatch(@"Wkb|[a-z][A-Z][a-z]|[a-z,] (Outgoing|Modes|Scatter)|member", run.Error);
    }

    [Theory]
    [InlineData("modes x^2 --within 1.5-i:2.5+i", true)]
    [InlineData("modes sech(x)^2 --ends outgoing --within 5-0.1i:6+i", false)]
    [InlineData("modes sech(x)^2 --from 0 --at-to outgoing --within 5-0.1i:6+i", false)]
    [InlineData("modes sech(x)^2 --frequency --within 5-0.1i:6+i", false)]
    public void Outgoing_ends_are_advised_only_if_there_is_none(string line, bool isAdvised)
    {
        string error = Outcome.Of(line).Error;
        Assert.Contains("there is no mode", error, StringComparison.Ordinal);
        Assert.Equal(isAdvised, error.Contains("--ends outgoing", StringComparison.Ordinal));
        Assert.DoesNotContain("--frequency", error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("modes 4.25*sech(x)^2 --ends outgoing --within -9-12i:-1-1i", "--frequency")]
    [InlineData("modes 20+4.25*sech(x)^2 --ends outgoing --within 11-12i:19-1i", "--frequency")]
    [InlineData("transmission sech(x) --energies 0:0.1:2", "For steps of 0.1 up to 2, write 0:2:21.")]
    [InlineData("transmission sech(x) --energies 1:0.5:100", "write 1:100:199.")]
    [InlineData("transmission sech(x) --energies 1:1:5", "write 1:5:5.")]
    [InlineData("levels g+x^2 --sweep g=0:0.3:1", "write 0:0.9:4.")]
    [InlineData("levels x^2 --set g=1", "no formula uses g")]
    [InlineData("levels V0*x^2 --set V0=1,V=2", "no formula uses V.")]
    [InlineData("levels x^2 --set mass=2", "add --mass mass")]
    public void A_likely_slip_gets_a_warning(string line, string words) =>
        Outcome.Of($"{line} --quiet").AssertWarned(words);

    [Theory]
    [InlineData("transmission sech(x) --energies 0.1:1:10")]
    [InlineData("transmission sech(x) --energies 0.001:0.5:500")]
    [InlineData("levels 1e0k*x^2 --set k=1")]
    [InlineData("levels V₀*x^2 --set V0=1")]
    [InlineData("levels x^2 --set a=1,b=2*a --epsilon b")]
    [InlineData("levels x^2 --set m=1 --mass m")]
    public void What_is_meant_gets_no_warning(string line)
    {
        Outcome run = Outcome.Of($"{line} --quiet");
        Assert.Equal((0, ""), (run.Code, run.Error));
    }
}
