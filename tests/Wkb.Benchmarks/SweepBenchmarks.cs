namespace Wkb.Benchmarks;

/// <summary>
/// The time per energy of the diode of scattering.json, against constant slices that are just thin enough for 1e-8.
/// </summary>
public class SweepBenchmarks
{
    private const double Epsilon = 0.7541, Length = 135, Top = 0.5, Target = 1e-8;
    private const int Energies = 20_000, SlicedEnergies = 200;

    private static readonly Diode s_diode = new(0.1);
    private static readonly WkbOptions s_oneThread = new() { MaxDegreeOfParallelism = 1 };
    private static readonly WkbOptions s_twoThreads = new() { MaxDegreeOfParallelism = 2 };

    private readonly double[] _energies = Grid(Energies), _slicedEnergies = Grid(SlicedEnergies);
    private readonly double[] _results = new double[Energies];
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

    [Benchmark(OperationsPerInvoke = Energies)]
    public double Device() => QuantumRows.Sweep(SweepProblem.OfDiode, _energies, _results);

    private static double[] Grid(int count) => [.. Enumerable.Range(0, count).Select(i => Top * (i + 0.5) / count)];

    private static ConstantSlices Slices(double width) =>
        new(s_diode.At, Epsilon, [0, 50, 60, 65, 70, 75, 85, Length], width);

    private double LargestError(ConstantSlices slices) =>
        _slicedEnergies.Max(energy =>
            Math.Abs((slices.Transmission(energy) / s_diode.Scatter(Epsilon, 0, Length, energy).Transmission) - 1));
}
