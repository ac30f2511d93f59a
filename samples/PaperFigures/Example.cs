using System.Globalization;
using Wkb;
using State = (Wkb.WkbComplex<Wkb.DoubleDouble> Value, Wkb.WkbComplex<Wkb.DoubleDouble> Derivative);

namespace PaperFigures;

[WkbCoefficient("x")]
internal static partial class Linear;

[WkbCoefficient("x^2")]
internal static partial class Quadratic;

[WkbCoefficient("exp(5*x)")]
internal static partial class Exponential;

[WkbCoefficient("(C1 + C2*x + C3*x^2)^-2")]
internal sealed partial record InverseSquare(double C1, double C2, double C3);

/// <summary>One of the paper's initial value problems.</summary>
/// <param name="Name">Its coefficient, for titles.</param>
/// <param name="Series">Its series, given the degree and the highest order.</param>
/// <param name="Start">y and y' at the start, given ε.</param>
/// <param name="Jet">The Taylor coefficients of a, for the reference solution.</param>
internal sealed record Example(
    string Name,
    Func<int, int, WkbSeries<DoubleDouble>> Series,
    Func<DoubleDouble, State> Start,
    TaylorReference.Jet Jet)
{
    private readonly Dictionary<double, WkbComplex<DoubleDouble>[]> _exact = [];

    public static Example Airy { get; } = new("a = x", (degree, order) =>
        Linear.Series<DoubleDouble>(1, 2, degree, order), AiryStart, LinearJet);

    public static Example Chirp { get; } =
        new("a = exp(5x)", (degree, order) =>
            Exponential.Series<DoubleDouble>(0, 1, degree, order), _ => (new(1, 0), new(0, 0)), ExponentialJet);

    /// <summary>The 101 equally spaced points at which errors are measured.</summary>
    public DoubleDouble[] Xs => field ??= Points(100);

    public static Example Convergent(double c1, double c2, double c3) => new(
        $"a = ({c1} + {c2}x + {c3}x²)⁻²".Replace(" 1x", " x", StringComparison.Ordinal),
        (degree, order) => new InverseSquare(c1, c2, c3).Series<DoubleDouble>(0, 1, degree, order),
        epsilon => (new(1, 0), new(1 / epsilon, 0)),
        (x, a) =>
        {
            // With p the quadratic, p·a' = −2p'·a.
            DoubleDouble p = c1 + (c2 * x) + (c3 * x * x), slope = c2 + (2 * c3 * x);
            a[0] = 1 / (p * p);
            for (int k = 1; k < a.Length; k++)
            {
                a[k] = -(((k + 1) * slope * a[k - 1]) + (k > 1 ? (k + 2) * c3 * a[k - 2] : 0)) / (k * p);
            }
        });

    /// <summary>S_0/i for a = x, integrated exactly.</summary>
    public static DoubleDouble AiryPhase(DoubleDouble x) => 2 * ((x * DoubleDouble.Sqrt(x)) - 1) / 3;

    public DoubleDouble[] Points(int steps)
    {
        WkbSeries<DoubleDouble> series = Series(8, 0);
        return [.. Enumerable.Range(0, steps + 1).Select(j => series.From + ((series.To - series.From) * j / steps))];
    }

    public WkbComplex<DoubleDouble>[] Exact(double epsilon, DoubleDouble[] xs) =>
        [.. TaylorReference.Solve(Jet, epsilon, Start(epsilon), xs).Select(state => state.Value)];

    /// <summary>The true solution at <see cref="Xs"/>.</summary>
    public WkbComplex<DoubleDouble>[] Exact(double epsilon) =>
        _exact.TryGetValue(epsilon, out var known) ? known : _exact[epsilon] = Exact(epsilon, Xs);

    /// <summary>φ_N for every order of a series.</summary>
    public WkbTruncation<DoubleDouble>[] Truncations(WkbSeries<DoubleDouble> series, double epsilon)
    {
        (WkbComplex<DoubleDouble> value, WkbComplex<DoubleDouble> derivative) = Start(epsilon);
        return [.. Enumerable.Range(0, series.MaxOrder + 1).Select(order =>
            series.Truncate(epsilon, value, derivative, order))];
    }

    /// <summary>
    /// Ai + i·Bi of −x/ε^(2/3) at x = 1, carried there from Ai(0) = Bi(0)/√3 and Ai'(0) = −Bi'(0)/√3.
    /// </summary>
    private static State AiryStart(DoubleDouble epsilon)
    {
        DoubleDouble ai = DoubleDouble.Parse("0.355028053887817239260063186004183176", CultureInfo.InvariantCulture);
        DoubleDouble root3 = DoubleDouble.Sqrt(3);
        DoubleDouble slope = 1 / (2 * DoubleDouble.Pi * root3 * ai * DoubleDouble.Cbrt(epsilon * epsilon));
        return TaylorReference.Solve(LinearJet, epsilon, (new(ai, root3 * ai), new(slope, -root3 * slope)), [0, 1])[1];
    }

    private static void LinearJet(DoubleDouble x, DoubleDouble[] a) => (a[0], a[1]) = (x, 1);

    private static void ExponentialJet(DoubleDouble x, DoubleDouble[] a)
    {
        a[0] = DoubleDouble.Exp(5 * x);
        for (int k = 1; k < a.Length; k++)
        {
            a[k] = 5 * a[k - 1] / k;
        }
    }
}
