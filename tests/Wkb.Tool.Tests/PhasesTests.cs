using System.Numerics;
using static System.Math;

namespace Wkb.Tool.Tests;

public class PhasesTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void A_square_well_has_its_closed_form_within_the_error(int absorption)
    {
        Outcome run = Outcome.Of($"phases \"x < 1 ? -10 - {absorption}*i : 0\" --energies 0.01:30:500");
        Assert.Equal(("energy,delta,delta_im,error", ""), (run.Lines[0], run.Error));
        double[] energies = run["energy"], real = run["delta"], imaginary = run["delta_im"], errors = run["error"];
        Assert.Equal(500, energies.Length);
        Assert.All(energies.Index(), row =>
        {
            double k = Sqrt(row.Item);
            Complex inside = Complex.Sqrt(new(row.Item + 10, absorption));
            Complex exact = Complex.Atan(k / inside * Complex.Tan(inside)) - k;
            Complex miss = exact - new Complex(real[row.Index], imaginary[row.Index]);
            Assert.InRange(errors[row.Index], double.Hypot(IEEERemainder(miss.Real, PI), miss.Imaginary) - 1e-14, 1e-9);
            Assert.Equal(absorption > 0, imaginary[row.Index] != 0);
        });
    }

    [Theory]
    [InlineData("2/x^2 --l 1")]
    [InlineData("l*(l+1)/x^2 --sweep l=1,1 --l l")]
    [InlineData("l*(l+1)/r^2 --l 1 --variable r")]
    public void A_hard_sphere_shifts_the_p_wave(string arguments)
    {
        Outcome run = Outcome.Of($"phases {arguments} --from 1 --energies 1");
        run.AssertNear("delta", run["energy"].Select(_ => (PI / 4) - 1));
        Assert.Equal("", run.Error);
    }

    [Fact]
    public void A_pure_Coulomb_wave_has_no_shift() =>
        Outcome.Of("phases 6/x^2-2/x --l 2 --energies 0.3,4").AssertNear("delta", [0, 0]);

    [Theory]
    [InlineData("-exp(-x) --l 1", "--l adds nothing to V")]
    [InlineData("2/x --l 1", "--l adds nothing to V")]
    [InlineData("2/x^2-exp(-x)", "Give --l")]
    public void A_wave_that_does_not_suit_the_potential_gets_a_warning(string arguments, string words) =>
        Outcome.Of($"phases {arguments} --energies 1 --quiet").AssertWarned(words);
}
