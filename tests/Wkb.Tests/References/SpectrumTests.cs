using System.Text.Json;
using Wkb.Tests.Hunts;
using Wkb.Tests.Support;

namespace Wkb.Tests.References;

/// <summary>spectra.json, through <see cref="WkbSpectrum"/>.</summary>
public class SpectrumTests
{
    public static TheoryData<string> Names => PotentialCase.Names(PotentialCase.Spectra);

    [Theory]
    [MemberData(nameof(Names))]
    public void Levels_thresholds_and_counts_are_right(string name) => Hunt.InTime(options =>
    {
        PotentialCase c = PotentialCase.Spectra.Single(c => c.Name == name);
        var reversed = c with { From = c.To, To = c.From, AtFrom = c.AtTo, AtTo = c.AtFrom };
        Assert.All([Spectrum(c, options), Spectrum(reversed, options)], spectrum =>
        {
            Assert.All(c.Levels, level =>
            {
                WkbBoundState state = spectrum.State(level.Index);
                PotentialCase.Check(level, state.Energy, state.ErrorEstimate);
                var energy = new double[1];
                double estimate = spectrum.Energies(level.Index, energy);
                PotentialCase.Check(level, energy[0], estimate);
            });
            Assert.True(
                c.Threshold is null || c.Threshold == spectrum.Threshold,
                $"The threshold is not {spectrum.Threshold}.");
            Assert.Equal(c.Count, c.Count is null ? null : spectrum.CountBelow(spectrum.Threshold));
        });
        return true;
    });

    [Fact]
    public void The_phase_shift_of_an_inverse_fourth_power_is_right()
    {
        var spectrum = new WkbSpectrum(Compiler.Potentials([new("1246.09/x^4")])[0], 1, 7, double.PositiveInfinity);
        Assert.Equal(0, Math.IEEERemainder(spectrum.PhaseShift(0.25) + 1.33614624706, Math.PI), 1e-11);
    }

    [Fact]
    public void The_dipole_between_two_high_levels_of_an_oscillator_is_right()
    {
        WkbSpectrum spectrum = Spectrum(PotentialCase.Spectra.Single(c => c.Name == "oscillator"), new());
        Assert.Equal(Math.Sqrt(100.5), Math.Abs(spectrum.State(200).MatrixElement(spectrum.State(201), x => x)), 1e-9);
    }

    internal static WkbSpectrum Spectrum(PotentialCase c, WkbOptions options) =>
        new(c.Compile(), c.Epsilon, c.From, c.To, End(c.AtFrom), End(c.AtTo), options);

    private static WkbEnd End(JsonElement end) => end.ValueKind == JsonValueKind.Array
        ? WkbEnd.Robin(end[0].GetDouble(), end[1].GetDouble())
        : end.GetString() switch { "neumann" => WkbEnd.Neumann, "outgoing" => WkbEnd.Outgoing, _ => WkbEnd.Natural };
}
