using System.Numerics;
using static Wkb.Benchmarks.Batches;

namespace Wkb.Benchmarks;

/// <summary>Derivatives beside central differences, and tables of matrix elements beside single ones.</summary>
internal static partial class GradientRows
{
    private const double Infinity = double.PositiveInfinity, Epsilon = 0.0644, Step = 1e-5;
    private const int Level = 5, Count = 30;

    private static readonly string[] s_names = ["D", "Re", "B0", "B1", "B2", "L"];
    private static readonly double[] s_values = [4.747, 0.7416, 1.94, 0.2, 0.1, 0.02];

    public static IEnumerable<Row> All =>
    [
        new("gradient-level", () => State(s_values)),
        new("gradient-exact", () => State(s_values).Gradient(s_names, stackalloc double[6])),
        new("gradient-differences", Differences),
        new("gradient-index-1e1", () => OfOscillator(10)),
        new("gradient-index-1e3", () => OfOscillator(1000)),
        new("gradient-index-1e6", () => OfOscillator(1_000_000)),
        new("overlaps-table", () => WkbIntegrals.MatrixElements(
            States(0), States(4), new One(), new Complex[Count * Count])),
        new("overlaps-single", Singly) { IsSlow = true },
        new("energy-level", () => new Kane().BoundState(0.195192, -Infinity, Infinity, 1)),
    ];

    private static WkbBoundState State(double[] p) =>
        new Molecule(p[0], p[1], p[2], p[3], p[4], p[5]).BoundState(Epsilon, 0.1, 8, Level);

    private static void Differences()
    {
        State(s_values);
        for (int n = 0; n < 2 * s_values.Length; n++)
        {
            double[] moved = [.. s_values];
            moved[n / 2] += n % 2 == 0 ? Step : -Step;
            State(moved);
        }
    }

    private static void OfOscillator(int index) =>
        new Oscillator(0, 1).BoundState(1, -Infinity, Infinity, index).Gradient(["C"], stackalloc double[1]);

    private static IReadOnlyList<WkbBoundState> States(double centre) =>
        new WkbSpectrum(
            new Oscillator(centre, 1), 1, -Infinity, Infinity, options: new() { MaxDegreeOfParallelism = 1 })
            .States(0, Count);

    private static void Singly()
    {
        IReadOnlyList<WkbBoundState> upper = States(4);
        foreach (WkbBoundState state in States(0))
        {
            _ = upper.Sum(other => state.MatrixElement(other, _ => 1));
        }
    }

    [WkbPotential(
        "y = (r - Re)/(r + Re); D*(1 - exp(-(B0 + B1*y + B2*y^2)*(r - Re)))^2 + L/r^2", Variable = "r",
        Differentiable = true)]
    private sealed partial record Molecule(double D, double Re, double B0, double B1, double B2, double L);

    [WkbPotential("C*(x - S)^2", Differentiable = true)]
    private sealed partial record Oscillator(double S, double C);

    [WkbPotential(
        "abs(x) < 5 ? 0 : 0.25", Mass = "abs(x) < 5 ? 0.067*(1 + E/1.424) : 0.092*(1 + (E - 0.25)/1.8)", Energy = "E")]
    private sealed partial record Kane;

    [WkbCoefficient("1")]
    private sealed partial record One;
}
