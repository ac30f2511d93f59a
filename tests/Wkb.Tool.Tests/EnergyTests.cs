using static System.Math;

namespace Wkb.Tool.Tests;

/// <summary>Formulas that depend on the energy, in each command. With the mass 1 + E/2, k² is E(1 + E/2).</summary>
public sealed class EnergyTests : IDisposable
{
    private const string Kane = "--mass 1+E/2 --energy E";

    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Levels_have_the_wavenumbers_of_a_box() =>
        Outcome.Of($"levels 0 {Kane} --from 0 --to pi --count 2").AssertNear("energy", [Energy(1), Energy(2)]);

    [Fact]
    public void Modes_have_them_too() =>
        Outcome.Of($"modes 0 {Kane} --from 0 --to pi --within 0.1-i:3+i").AssertNear("energy", [Energy(1), Energy(2)]);

    [Fact]
    public void A_band_has_the_Bloch_phase_for_its_wavenumber() =>
        Outcome.Of($"bands 0 {Kane} --from 0 --to pi --first 1 --count 1 --points 3")
            .AssertNear("band_1", [Energy(2), Energy(1.5), Energy(1)]);

    [Fact]
    public void A_barrier_that_rises_with_the_energy_transmits_as_its_closed_form_says() =>
        Outcome.Of("transmission \"0 < x < 1 ? 2*E : 0\" --energy E --energies 1,4")
            .AssertNear("T", [1 / Pow(Cosh(1), 2), 1 / Pow(Cosh(2), 2)]);

    [Fact]
    public void A_T_that_underflows_is_found_though_the_far_lead_closes_above_it() =>
        Outcome.Of("transmission \"x < 0 ? E^2 : x < 1000 ? 9 : 0\" --energy E --energies 0.5,2,3")
            .AssertWarned("below the range of a double at 1 of the energies");

    [Fact]
    public void A_barrier_that_rises_with_the_energy_has_phase_shifts() =>
        Outcome.Of("phases \"x < 1 ? 2*E : 0\" --energy E --energies 1,4")
            .AssertNear("delta", [Atan(Tanh(1)) - 1, Atan(Tanh(2)) - 2]);

    [Fact]
    public void A_column_may_stand_beside_the_energy_and_be_drawn()
    {
        string table = _folder.Holding("x V g\n0 0 2\n1 0 2\n");
        Outcome.Of(
            $"levels V(x)-E^2/4 --weight 1+E/g(x)/2 --energy E --from 0.5 --table {table} --count 1 "
            + $"--plot \"{_folder["p.svg"]}\"").AssertNear("energy", [Energy(2 * PI)]);
        Assert.Contains("p.svg", _folder.Names);
    }

    [Theory]
    [InlineData("levels x^2 --mass 1+E/2", "if it is the energy, write --energy E")]
    [InlineData("levels x^2-E --energy E --set E=1", "E is a parameter too")]
    [InlineData("levels x^2 --energy x", "--energy: ")]
    [InlineData("levels abs(x-E) --energy E", "depends on the energy")]
    [InlineData("levels --table - --energy E", "--energy needs a formula")]
    [InlineData("solve E --from 0 --to 1 --energy E", "no option --energy")]
    public void A_mistake_with_the_energy_gets_one_message(string line, string words) =>
        Outcome.Of(line).AssertRefused(2, words);

    [Fact]
    public void An_energy_that_no_formula_uses_gets_a_warning() =>
        Outcome.Of("levels x^2 --energy E").AssertWarned("no formula uses E");

    private static double Energy(double wavenumber) => Sqrt(1 + (2 * wavenumber * wavenumber)) - 1;
}
