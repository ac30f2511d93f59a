using Row = Wkb.Benchmarks.Batches.Row;

namespace Wkb.Benchmarks;

/// <summary>The rows of <see cref="Batches"/> that show what a smooth mass adds to a job.</summary>
internal static class MassRows
{
    public static IEnumerable<Row> All => Potentials().SelectMany(entry => Jobs(entry.Name, entry.Well, entry.Barrier));

    private static (string Name, IWkbPotential Well, IWkbPotential Barrier)[] Potentials() =>
    [
        ("none", new Quartic(), new GaussianBarrier()),
        ("polynomial", new PolynomialWell(), new PolynomialBarrier()),
        ("sine", new SineWell(), new SineBarrier()),
        ("bell", new BellWell(), new BellBarrier()),
        ("tanh", new TanhWell(), new TanhBarrier()),
        ("tanh-as-weight", new WeightedWell(), new WeightedBarrier()),
        ("ripple-in-potential", new CorrugatedWell(), new CorrugatedBarrier()),
        ("sampled-none", Sampled(Well, null), Sampled(Barrier, null)),
        ("sampled-tanh", Sampled(Well, Step), Sampled(Barrier, Step)),
        ("table-none", Table(Well, null), Table(Barrier, null)),
        ("table-tanh", Table(Well, Step), Table(Barrier, Step)),
    ];

    private static double Well(double x) => x * x * (1 + (x * x));

    private static double Barrier(double x) => Math.Exp(-x * x);

    private static double Step(double x) => 1 + (0.2 * Math.Tanh(x));

    private static SampledPotential Sampled(Func<double, double> potential, Func<double, double>? mass) =>
        SampledPotential.FromFunction(potential, -7, 7, mass: mass);

    private static SampledPotential Table(Func<double, double> potential, Func<double, double>? mass)
    {
        double[] xs = [.. Enumerable.Range(-200, 401).Select(i => 7.0 * i / 200)];
        double[] masses = mass is null ? [] : [.. xs.Select(mass)];
        return SampledPotential.FromTable(xs, [.. xs.Select(potential)], mass: masses);
    }

    private static IEnumerable<Row> Jobs(string name, IWkbPotential well, IWkbPotential barrier)
    {
        WkbOptions oneThread = SweepProblem.OneThread;
        double[] energies = [.. Enumerable.Range(0, 10_000).Select(i => 0.5 + (1e-4 * i))];
        double[] results = new double[energies.Length], levels = new double[100];
        return
        [
            new($"mass-low-{name}", () => well.BoundState(1, -7, 7, 10)),
            new($"mass-high-{name}", () => well.BoundState(0.01, -3, 3, 1000)),
            new($"mass-list-{name}", () => new WkbSpectrum(well, 1, -7, 7, options: oneThread).Energies(0, levels)),
            new($"mass-tunnel-{name}", () => barrier.Scatter(0.01, -6, 6, 0.5)),
            new($"mass-above-{name}", () => barrier.Scatter(0.001, -6, 6, 2)),
            new($"mass-sweep-{name}", () =>
                new WkbDevice(barrier, 0.05, -6, 6, oneThread).Transmission(energies, results)),
        ];
    }
}

[WkbPotential("x^2 + x^4", Mass = "1 + x^2/100")]
internal sealed partial class PolynomialWell;

[WkbPotential("exp(-x^2)", Mass = "1 + x^2/100")]
internal sealed partial class PolynomialBarrier;

[WkbPotential("x^2 + x^4", Mass = "1 + sin(x)/10")]
internal sealed partial class SineWell;

[WkbPotential("exp(-x^2)", Mass = "1 + sin(x)/10")]
internal sealed partial class SineBarrier;

[WkbPotential("x^2 + x^4", Mass = "1 + exp(-x^2)/3")]
internal sealed partial class BellWell;

[WkbPotential("exp(-x^2)", Mass = "1 + exp(-x^2)/3")]
internal sealed partial class BellBarrier;

[WkbPotential("x^2 + x^4", Mass = "1 + 0.2*tanh(x)")]
internal sealed partial class TanhWell;

[WkbPotential("exp(-x^2)", Mass = "1 + 0.2*tanh(x)")]
internal sealed partial class TanhBarrier;

// The rest have no mass, and show what a mass's function costs with no damping.
[WkbPotential("x^2 + x^4", Weight = "1 + 0.2*tanh(x)")]
internal sealed partial class WeightedWell;

[WkbPotential("exp(-x^2)", Weight = "1 + 0.2*tanh(x)")]
internal sealed partial class WeightedBarrier;

[WkbPotential("x^2 + x^4 + sin(10*x)/100")]
internal sealed partial class CorrugatedWell;

[WkbPotential("exp(-x^2) + sin(10*x)/100")]
internal sealed partial class CorrugatedBarrier;
