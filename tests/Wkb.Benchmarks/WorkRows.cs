using System.Numerics;
using Row = Wkb.Benchmarks.Batches.Row;

namespace Wkb.Benchmarks;

/// <summary>
/// Stacks of layers, short lists, families of initial value problems, and jobs that once had a cliff.
/// </summary>
internal static partial class WorkRows
{
    private const double Inf = double.PositiveInfinity;

    private static readonly WkbOptions s_one = SweepProblem.OneThread;

    public static IEnumerable<Row> All =>
        [.. Layers(), .. Lists(), .. Cliffs().Select(row => row with { IsSlow = true })];

    public static double[] Grid(double low, double high, int count) =>
        [.. Enumerable.Range(0, count).Select(i => low + ((high - low) * (i + 0.5) / count))];

    /// <summary>A new device and its transmission, for each energy.</summary>
    public static Row Sweep(
        string name, Func<IWkbPotential> create, double epsilon, double from, double to, double[] energies)
    {
        var results = new double[energies.Length];
        return new(
            name,
            () => new WkbDevice(create(), epsilon, from, to, s_one).Transmission(energies, results),
            energies.Length);
    }

    /// <summary>A new spectrum and its lowest levels, for each level.</summary>
    public static Row Levels(string name, Func<IWkbPotential> create, double epsilon, double from, double to, int count)
    {
        var results = new double[count];
        return new(
            name, () => new WkbSpectrum(create(), epsilon, from, to, options: s_one).Energies(0, results), count);
    }

    private static IEnumerable<Row> Layers()
    {
        static Row Of(string name, Stack stack, int count, double highest = 1) =>
            Sweep(
                $"stack-{name}",
                stack.Potential,
                Stack.Epsilon,
                0,
                stack.Length,
                Grid(highest < 1 ? 0 : 0.2, highest, count));
        Stack hundred = Stack.Random(100);
        IWkbPotential built = hundred.Potential();
        yield return Of("100x1000", hundred, 1000);
        yield return Of("1000x1000", Stack.Random(1000), 1000);
        yield return Of("100x100", hundred, 100);
        yield return new("stack-100-scatter", () => built.Scatter(Stack.Epsilon, 0, hundred.Length, 0.6));
        yield return Of("100-absorbing", Stack.Random(100) with { Absorption = 0.002 }, 1000);
        yield return Of("1000-tilted", Stack.Random(1000) with { Drop = 0.15 }, 1000);
        yield return Of("twenty", Stack.Twenty, 200, 0.5);
    }

    private static IEnumerable<Row> Lists()
    {
        double[] xs = [.. Enumerable.Range(0, 1000).Select(i => -10 + (20.0 * i / 999))];
        double[] well = Array.ConvertAll(xs, x => (x * x / 2) + (4 * Math.Exp(-x * x)) + (0.3 * x));
        yield return Sweep("work-eckart", () => new Eckart(), 0.056, -6, 6, Grid(0.05, 1, 50));
        yield return Levels("work-spline", () => SampledPotential.FromTable(xs, well), 0.7, -10, 10, 10);
        yield return Levels("work-twenty", Stack.Twenty.Potential, Stack.Epsilon, 0, Stack.Twenty.Length, 20);
        yield return Levels("work-lennard-jones", () => new LennardJones(), 0.01, 0.7, 6, 20);
        yield return Levels("work-woods-saxon", () => new WoodsSaxon(), 4.55, 0, 25, 4);
        yield return Levels("work-coffey-evans", () => new CoffeyEvans(), 1, -Math.PI / 2, Math.PI / 2, 100);

        (var values, var slopes) = (new Complex[2000], new Complex[2000]);
        double[] squares = Array.ConvertAll(Grid(0.2, 20, values.Length), k => k * k);
        yield return new(
            "work-inflation",
            () => new WkbDevice(new Feature(), 1, -500, -0.01, s_one).Propagate(squares, WkbStart.Wave, values, slopes),
            values.Length);
        double[] inverse = Array.ConvertAll(Grid(4, 10, values.Length), power => Math.Pow(10, power));
        yield return new("work-frequencies", () =>
        {
            values.AsSpan().Fill(1);
            slopes.AsSpan().Clear();
            new WkbDevice(new Frequencies(), 1, -1, 1, s_one).Propagate(inverse, values, slopes);
        }, values.Length);
    }

    /// <summary>Each is the whole job.</summary>
    private static IEnumerable<Row> Cliffs()
    {
        string edges = string.Concat(Enumerable.Range(1, 20).Select(n =>
            $" {(n % 2 == 1 ? '+' : '-')} (55.9 - 4.54*i)*erfc(({(69 * (n / 2)) + (41 * (n % 2))} - x)/4.243)"));
        var mirror =
            new Lazy<IWkbPotential>(() => WkbFormula.Potential($"4e-6*pi*((20.1 - 0.46*i)*erfc(-x/4.243){edges})/2"));
        Row bilayers = Sweep("cliff-bilayers", () => mirror.Value, 1, 720, -30, Grid(1e-4, 0.09, 400));
        yield return bilayers with { Operations = 1 };
        yield return new("cliff-substrate", () => new Substrate().Scatter(1, Inf, -Inf, 0.0025));
        yield return Levels("cliff-calcium", () => new Calcium(), 0.9185, 2, Inf, 30) with { Operations = 1 };
        yield return new("cliff-far-wells", () =>
            new WkbSpectrum(new FarWells(), 1, -Inf, Inf, options: s_one).Modes(new(-12, -0.5), new(-0.5, 1.2)));
    }

    [WkbPotential("u = exp(4*x); -0.1*u/(1 + u) + 1.9*u/(1 + u)^2")]
    private sealed partial class Eckart;

    [WkbPotential("x^-12 - 2*x^-6")]
    private sealed partial class LennardJones;

    [WkbPotential("-44/(1 + exp((x - 7.5)/0.67))")]
    private sealed partial class WoodsSaxon;

    [WkbPotential("2/x^2 - 3*exp(-(x + 5)^2)")]
    private sealed partial class Feature;

    [WkbPotential("0", Weight = "1 - x^2*cos(3*x)")]
    private sealed partial class Frequencies;

    [WkbPotential("(8e-5 - 1e-7*i)*erfc(-x/4)/2")]
    private sealed partial class Substrate;

    [WkbPotential(
        "re = 4.277; De = 1102.076; u = 1.046e7/x^6 + 3.06e8/x^8 + 8.3e9/x^10;"
        + "ue = 1.046e7/re^6 + 3.06e8/re^8 + 8.3e9/re^10;"
        + "yp = (x^5 - re^5)/(x^5 + re^5); q = (x^5 - 5.55^5)/(x^5 + 5.55^5); y = (x^3 - 5.55^3)/(x^3 + 5.55^3);"
        + "b = log(2*De/ue)*q + (1 - q)*(-1.19 - 0.2*y - 0.5*y^2 + 0.1*y^3); De*(1 - u/ue*exp(-b*yp))^2 - De")]
    private sealed partial class Calcium;

    [WkbPotential("-12*sech(x)^2 - 3.75*sech(x - 1000)^2")]
    private sealed partial class FarWells;
}
