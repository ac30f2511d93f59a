using System.Numerics;
using System.Reflection;

namespace Wkb.Benchmarks;

/// <summary>
/// A solve through <see cref="WkbFormula"/> beside the same through the attribute, and reading the text.
/// </summary>
public class FormulaSolveBenchmarks
{
    private Problem _read = null!;

    public static IEnumerable<Problem> Problems => Problem.Standard.Concat(Problem.Untuned);

    [ParamsSource(nameof(Problems))]
    public Problem Problem { get; set; } = null!;

    [GlobalSetup]
    public void ReadOnce() => _read = Problem with { Coefficient = Read() };

    [Benchmark(Baseline = true)]
    public Complex Attribute() => Problem.SolveAndEvaluate();

    [Benchmark]
    public Complex Formula() => _read.SolveAndEvaluate();

    [Benchmark]
    public IWkbCoefficient Read() => WkbFormula.Coefficient(
        Problem.Coefficient.GetType().GetCustomAttribute<WkbCoefficientAttribute>()!.Formula,
        Problem.Coefficient.GetType().GetProperties().Where(member => member.PropertyType == typeof(double))
            .ToDictionary(member => member.Name, member => (double)member.GetValue(Problem.Coefficient)!));
}

/// <summary>The same for a sweep on one thread, energy by energy and through a new <see cref="WkbDevice"/>.</summary>
public class FormulaSweepBenchmarks
{
    private const int Energies = 2000;

    private static readonly WkbOptions s_oneThread = new() { MaxDegreeOfParallelism = 1 };

    private readonly double[] _results = new double[Energies];
    private double[] _energies = [];
    private IWkbPotential _read = null!;

    public static IEnumerable<Sweep> Sweeps =>
    [
        new("diode", new Diode(0.1), 0.7541, 0, 135, 0, 0.5),
        new("sech", new SechBarrier(), 0.1, -20, 20, 0.5, 1.5),
        new("gaussians", new TwoGaussians(), 0.7541, -30, 30, 0.01, 0.5),
    ];

    [ParamsSource(nameof(Sweeps))]
    public Sweep Case { get; set; } = null!;

    [ParamsAllValues]
    public bool ByDevice { get; set; }

    [GlobalSetup]
    public void ReadOnce()
    {
        string formula = Case.Potential.GetType().GetCustomAttribute<WkbPotentialAttribute>()!.Formula;
        _read = WkbFormula.Potential(formula, new Dictionary<string, double> { ["U"] = 0.1 });
        _energies =
            [.. Enumerable.Range(0, Energies).Select(i => double.Lerp(Case.Low, Case.High, (i + 0.5) / Energies))];
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Energies)]
    public double Attribute() => Run(Case.Potential);

    [Benchmark(OperationsPerInvoke = Energies)]
    public double Formula() => Run(_read);

    private double Run(IWkbPotential potential) => ByDevice
        ? new WkbDevice(potential, Case.Epsilon, Case.From, Case.To, s_oneThread).Transmission(_energies, _results)
        : potential.Transmission(Case.Epsilon, Case.From, Case.To, _energies, _results, s_oneThread);

    /// <summary>A potential, its interval, and the lowest and the highest energy.</summary>
    public sealed record Sweep(
        string Name, IWkbPotential Potential, double Epsilon, double From, double To, double Low, double High)
    {
        public override string ToString() => Name;
    }
}

[WkbPotential("0.3*exp(-(x - 5)^2/4) + 0.3*exp(-(x + 5)^2/4)")]
internal sealed partial class TwoGaussians;
