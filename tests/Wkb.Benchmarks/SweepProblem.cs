namespace Wkb.Benchmarks;

/// <summary>A device, and the range of energies at which its transmission is wanted.</summary>
internal sealed record SweepProblem(
    string Name, Func<IWkbPotential> Potential, double Epsilon, double From, double To, double Low, double High)
{
    public const int Count = 10_000;

    public static readonly WkbOptions OneThread = new() { MaxDegreeOfParallelism = 1 };

    public static readonly SweepProblem OfDiode = new("diode", () => new Diode(0.1), 0.7541, 0, 135, 0, 0.5);

    /// <summary>The last two were not tuned on.</summary>
    public static readonly SweepProblem[] Formulas =
    [
        OfDiode,
        new("sech", () => new SechBarrier(), 0.05, -20, 20, 0.5, 1.5),
        new("gaussian", () => new GaussianBarrier(), 0.001, -6, 6, 0.9, 1.1),
        new("rippled", () => new RippledBarrier(), 0.03, -10, 10, 0.2, 2),
        new("two-bumps", () => new TwoBumps(), 0.1, -8, 8, 0.35, 1.8),
    ];

    /// <summary>sech² as a table of 2,001 points with eight decimals. Its interpolation is timed too.</summary>
    public static readonly SweepProblem Table = OfTable([.. Enumerable.Range(0, 2001).Select(i => (i - 1000) / 100.0)]);

    public double[] Energies(int count = Count) =>
        [.. Enumerable.Range(0, count).Select(i => Low + ((High - Low) * (i + 0.5) / count))];

    /// <summary>Each energy from nothing.</summary>
    public double SolveEach(double[] energies, double[] results) =>
        Potential().Transmission(Epsilon, From, To, energies, results, OneThread);

    /// <summary>The charge at 136 points, and the current, of the diode of densities.json.</summary>
    public static WkbDensities DiodeDensities() => new Diode(0.1).Densities(
        0.7541,
        0,
        135,
        energy => Math.Log(1 + Math.Exp((0.0419 - energy) / 0.02585)),
        0.5,
        [.. Enumerable.Range(0, 136).Select(i => (double)i)],
        OneThread);

    private static SweepProblem OfTable(double[] xs)
    {
        double[] values = Array.ConvertAll(xs, x => Math.Round(Math.Pow(Math.Cosh(x), -2), 8));
        return new("table", () => SampledPotential.FromTable(xs, values), 0.05, -10, 10, 0.5, 1.5);
    }
}

[WkbPotential(
    "x < 50 ? -U : x < 60 ? U*(x-85)/35 : x < 65 ? 0.3 + U*(x-85)/35 : x < 70 ? U*(x-85)/35 : " +
    "x < 75 ? 0.3 + U*(x-85)/35 : x < 85 ? U*(x-85)/35 : 0")]
internal sealed partial record Diode(double U);

[WkbPotential("sech(x)^2")]
internal sealed partial class SechBarrier;

[WkbPotential("exp(-x^2)")]
internal sealed partial class GaussianBarrier;

[WkbPotential("(1 + sin(3*x)/2)/(1 + x^4)")]
internal sealed partial class RippledBarrier;

[WkbPotential("0.15*(1 + tanh(x)) + exp(-4*(x - 1)^2) + exp(-4*(x + 1)^2)")]
internal sealed partial class TwoBumps;
