using System.Numerics;

namespace Wkb.Benchmarks;

/// <summary>An initial value problem to time.</summary>
public sealed record Problem(
    string Name,
    IWkbCoefficient Coefficient,
    double Epsilon,
    double From,
    double To,
    double Value = 1,
    double Derivative = 0,
    WkbOptions? Options = null)
{
    /// <summary>The problems on which the peers are timed, from the reference files.</summary>
    public static readonly Problem[] Standard =
    [
        new("airy", new Airy(), 1.0 / 256, 1, 2),
        new("exp-1e-2", new Chirp(), 1e-2, 0, 1),
        new("exp-1e-4", new Chirp(), 1e-4, 0, 1),
        new("convergent", new Convergent(), 1.0 / 512, 0, 1, 1, 512),
        OfBremer(1), OfBremer(2), OfBremer(3), OfBremer(5), OfBremer(7),
        new("airy-long", new Airy(), 1, 1, 1e6),
        new("burst", new Burst(1e4), 1, -2e4, 2e4),
        new("legendre", new Legendre(1024), 1, 0, 0.999),
        new("horizon-crossing", new Horizon(10), 1, -100, -1e-4),
    ];

    /// <summary>Formulas that the solver was not tuned on.</summary>
    public static readonly Problem[] Untuned =
    [
        new("tanh", new Tanh(), 1e-4, -1, 1),
        new("rational", new Rational(), 1e-3, 0.5, 2),
        new("gaussian", new Gaussian(), 1e-3, -1, 1),
        new("logarithm", new Logarithmic(), 1e-4, 1, 3),
        new("dozen", new Dozen(), 1e-4, 0, 1),
        new("nested", new Nested(), 1e-3, 0, 3),
        new("barrier-top", new BarrierTop(), 1e-2, -20, 20),
    ];

    /// <summary>
    /// Problems whose phase is too large for twelve digits in double, each without and with a tolerance of 1e-13.
    /// </summary>
    public static readonly Problem[] Extended =
    [
        .. new Problem[]
        {
            OfBremer(7),
            OfBremer(12),
            new("exp-1e-10", new RaisedChirp(), 1e-10, 0, 1),
            new("turning-1e-9", new Airy(), 1e-9, 0, 1),
        }
            .SelectMany(p =>
                new[]
                {
                    p with { Name = $"{p.Name}-plain" },
                    p with { Name = $"{p.Name}-exact", Options = new() { Tolerance = 1e-13 } },
                }),
    ];

    /// <summary>A parametric resonance, which takes Taylor steps throughout, on three lengths.</summary>
    public static readonly Problem[] ManyPanels =
    [
        .. new[] { 1, 10, 100 }.Select(length =>
            new Problem(
                $"resonance-{length}", new Resonance(), 1e-3, 0, length, Options: new() { MaxPanels = 1_000_000 })),
    ];

    public static Problem OfBremer(int digits) =>
        new($"bremer-1e{digits}", new Bremer(), Math.Pow(10, -digits), -1, 1, 0, Math.Pow(10, digits));

    public WkbSolution Solve() => Coefficient.Solve(Epsilon, From, To, Value, Derivative, Options);

    /// <summary>What is timed: a solve, and one value.</summary>
    public Complex SolveAndEvaluate() => Solve().Value(To);

    /// <summary>Equally spaced points, in order.</summary>
    public double[] Grid(int count) => [.. Enumerable.Range(0, count).Select(i => From + ((To - From) * i / count))];

    public override string ToString() => Name;
}

[WkbCoefficient("x")]
internal sealed partial class Airy;

[WkbCoefficient("exp(5*x)")]
internal sealed partial class Chirp;

[WkbCoefficient("0.1 + exp(5*x)")]
internal sealed partial class RaisedChirp;

[WkbCoefficient("(1 + x + x^2)^-2")]
internal sealed partial class Convergent;

[WkbCoefficient("1 - x^2*cos(3*x)")]
internal sealed partial class Bremer;

[WkbCoefficient("(N^2 - 1)/(1 + x^2)^2")]
internal sealed partial record Burst(double N);

[WkbCoefficient("N*(N + 1)/(1 - x^2) + 1/(1 - x^2)^2")]
internal sealed partial record Legendre(double N);

[WkbCoefficient("K^2 - 2/x^2")]
internal sealed partial record Horizon(double K);

[WkbCoefficient("2 + sin(3*cos(2*x))")]
internal sealed partial class Nested;

[WkbCoefficient("1.05 - sech(x)^2")]
internal sealed partial class BarrierTop;

[WkbCoefficient("2 + tanh(x)")]
internal sealed partial class Tanh;

[WkbCoefficient("1/(1 + x^2) + x")]
internal sealed partial class Rational;

[WkbCoefficient("2 - exp(-x^2)")]
internal sealed partial class Gaussian;

[WkbCoefficient("sqrt(x) + log(1 + x)")]
internal sealed partial class Logarithmic;

[WkbCoefficient("(3 + x*sin(2*x) + exp(-x/2)*(1 + x^2))/(2 + x^3)")]
internal sealed partial class Dozen;

[WkbCoefficient("1 + 1e-10*cos(2000*x)")]
internal sealed partial class Resonance;
