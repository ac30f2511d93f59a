namespace Wkb.Benchmarks;

[WkbPotential("x < 50 ? -U : x < 60 ? U*(x-85)/35 : x < 65 ? 0.3 + U*(x-85)/35 : x < 70 ? U*(x-85)/35 : x < 75 ? 0.3 + U*(x-85)/35 : x < 85 ? U*(x-85)/35 : 0")]
internal sealed partial record Diode(double U);

[WkbPotential("2*cos(2*x)")]
internal static partial class Mathieu;

[WkbPotential("400*sin(2*x)^2 - 40*cos(2*x)")]
internal static partial class CoffeyEvans;

[WkbPotential("x^2")]
internal static partial class Oscillator;

/// <summary>The time per energy of the diode of scattering.json, against constant slices that are just thin enough for 1e-8.</summary>
public class QuantumSweepBenchmarks
{
    private const double Epsilon = 0.7541, Length = 135, Top = 0.5, Target = 1e-8;
    private const int Energies = 20_000, SlicedEnergies = 200;

    private static readonly Diode s_diode = new(0.1);
    private static readonly WkbOptions s_oneThread = new() { MaxDegreeOfParallelism = 1 }, s_twoThreads = new() { MaxDegreeOfParallelism = 2 };

    private readonly double[] _energies = Grid(Energies), _slicedEnergies = Grid(SlicedEnergies), _results = new double[Energies];
    private ConstantSlices _slices = null!;

    /// <summary>The error falls as the square of the width, so one coarse run tells how thin is enough.</summary>
    [GlobalSetup(Target = nameof(TransferMatrices))]
    public void ChooseSlices()
    {
        const double Coarse = 0.01;
        _slices = Slices(Coarse * Math.Sqrt(0.99 * Target / LargestError(Slices(Coarse))));
        Console.WriteLine($"// {_slices.Count} slices give T to a relative error of {LargestError(_slices):G3}.");
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = SlicedEnergies)]
    public double TransferMatrices() => _slicedEnergies.Sum(_slices.Transmission);

    [Benchmark(OperationsPerInvoke = Energies)]
    public double OneThread() => s_diode.Transmission(Epsilon, 0, Length, _energies, _results, s_oneThread);

    [Benchmark(OperationsPerInvoke = Energies)]
    public double TwoThreads() => s_diode.Transmission(Epsilon, 0, Length, _energies, _results, s_twoThreads);

    private static double[] Grid(int count) => [.. Enumerable.Range(0, count).Select(i => Top * (i + 0.5) / count)];

    private static ConstantSlices Slices(double width) => new(s_diode.At, Epsilon, [0, 50, 60, 65, 70, 75, 85, Length], width);

    private double LargestError(ConstantSlices slices) =>
        _slicedEnergies.Max(energy => Math.Abs((slices.Transmission(energy) / s_diode.Scatter(Epsilon, 0, Length, energy).Transmission) - 1));
}

/// <summary>One level with its normalised state, from nothing but its index.</summary>
public class QuantumLevelBenchmarks
{
    [Benchmark]
    [Arguments(0)]
    [Arguments(9)]
    [Arguments(99)]
    [Arguments(10_000)]
    public double MathieuLevel(int index) => Mathieu.BoundState(1, 0, Math.PI, index).Energy;

    [Benchmark]
    [Arguments(2)]
    [Arguments(50)]
    [Arguments(1000)]
    public double CoffeyEvansLevel(int index) => CoffeyEvans.BoundState(1, -Math.PI / 2, Math.PI / 2, index).Energy;

    [Benchmark]
    [Arguments(10)]
    [Arguments(100_000)]
    public double OscillatorLevel(int index) => Oscillator.BoundState(1, -1000, 1000, index).Energy;
}
