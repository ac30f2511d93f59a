using System.Numerics;
using Row = Wkb.Benchmarks.Batches.Row;

namespace Wkb.Benchmarks;

/// <summary>The rows of <see cref="Batches"/> for radial scattering, Green's function and ringing.</summary>
internal static class WaveRows
{
    private const double Infinity = double.PositiveInfinity;
    private const int Count = 1000;

    private static readonly int[] s_momenta = [0, 20, 200], s_decades = [0, 4, 8];

    public static IEnumerable<Row> All =>
    [
        .. Single(),
        .. Lists("exponential", new ScreenedCore(2, 0), 1, l: 1, 0.125, 50),
        .. Lists("coulomb", new ScreenedCore(0, -2), 1, l: 0, 0.01, 20),
        .. Lists("optical", new OpticalWell(243), 4.5, l: 3, 1, 200),
        .. Lists("molecule", new LennardJonesWave(0.275), 0.05, l: 10, 0.01, 5),
        new("wave-low-energy", () => Radial(new ScreenedCore(0, 0), 1).LowEnergy()),
        new("wave-green", () => Radial(new ScreenedCore(2, 3), 1).Green(4)),
        new("wave-ringing", () =>
            new WkbSpectrum(new ReggeWheeler(), 1, 2, Infinity, WkbEnd.Outgoing, WkbEnd.Outgoing)
                .QuasinormalModes(new(0.25, -0.55), new(0.45, -0.01))),
    ];

    private static WkbSpectrum Radial(IWkbPotential potential, double epsilon) =>
        new(potential, epsilon, 0, Infinity, options: SweepProblem.OneThread);

    private static IEnumerable<Row> Single() =>
        from l in s_momenta
        from digits in s_decades
        let spectrum = Radial(new ScreenedCore(l * (l + 1), 3), 1)
        select new Row($"wave-l{l}-1e{digits}", () => spectrum.ContinuumState(Math.Pow(10, digits), l));

    /// <summary>Both rows have a spectrum whose ends are prepared.</summary>
    private static Row[] Lists(string name, IWkbPotential potential, double epsilon, int l, double low, double high)
    {
        WkbSpectrum spectrum = Radial(potential, epsilon);
        double[] energies = [.. Enumerable.Range(0, Count).Select(j => low + ((high - low) * j / (Count - 1)))];
        var results = new Complex[Count];
        return
        [
            new($"wave-list-{name}", () => spectrum.SMatrix(energies, results, l)),
            new($"wave-each-{name}", () => Array.ForEach(energies, energy => spectrum.ContinuumState(energy, l))),
        ];
    }
}

[WkbPotential("B/x^2 + Z/x - 9*exp(-x)")]
internal sealed partial record ScreenedCore(double B, double Z);

[WkbPotential("B/x^2 + (x < 6 ? 40*(3 - x^2/36)/12 : 40/x) - (40 + 10*i)/(1 + exp((x - 6)/0.65))")]
internal sealed partial record OpticalWell(double B);

[WkbPotential("B/x^2 + 4*(1/x^12 - 1/x^6)")]
internal sealed partial record LennardJonesWave(double B);

[WkbPotential("6/x^2 - 6/x^3", Stiffness = "1 - 2/x", Weight = "1/(1 - 2/x)")]
internal sealed partial class ReggeWheeler;
