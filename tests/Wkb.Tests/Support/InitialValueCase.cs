using System.Globalization;
using System.Numerics;
using System.Text.Json;

namespace Wkb.Tests.Support;

internal sealed record ReferencePoint(double X, string[] Value, string[] Derivative, double K);

/// <summary>One record of initial-value.json.</summary>
internal sealed record InitialValueCase(
    string Name,
    string Group,
    string Coefficient,
    string? Damping,
    Dictionary<string, double> Parameters,
    double Epsilon,
    double From,
    double To,
    string[] Value,
    string[] Derivative,
    double? Tolerance,
    double Limit,
    ReferencePoint[] Points)
{
    public static readonly InitialValueCase[] All = JsonSerializer.Deserialize<InitialValueCase[]>(
        File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "reference", "initial-value.json")),
        JsonSerializerOptions.Web)!;

    private static readonly Lazy<IWkbCoefficient[]> s_compiled =
        new(() =>
            Compiler.Coefficients(
                [.. All.Select(c => (c.Coefficient, c.Damping, (IReadOnlyDictionary<string, double>?)c.Parameters))]));

    public IWkbCoefficient Compiled => s_compiled.Value[Array.FindIndex(All, c => c.Name == Name)];

    public static InitialValueCase Named(string name) => All.Single(c => c.Name == name);

    public static Complex Parse(string[] parts) =>
        new(double.Parse(parts[0], CultureInfo.InvariantCulture), double.Parse(parts[1], CultureInfo.InvariantCulture));

    /// <summary>hypot(|Δy|, |Δy'|/k) / hypot(|y|, |y'|/k).</summary>
    public static double Distance(
        Complex value, Complex derivative, Complex trueValue, Complex trueDerivative, double k) =>
        double.Hypot((value - trueValue).Magnitude, (derivative - trueDerivative).Magnitude / k)
            / double.Hypot(trueValue.Magnitude, trueDerivative.Magnitude / k);

    public WkbSolution Solve(IWkbCoefficient? coefficient = null) =>
        (coefficient ?? Compiled)
            .Solve(Epsilon, From, To, Parse(Value), Parse(Derivative), new() { Tolerance = Tolerance });

    /// <summary>The largest error over the case's points.</summary>
    public double ErrorOf(WkbSolution solution) =>
        Points.Max(p =>
            Distance(solution.Value(p.X), solution.Derivative(p.X), Parse(p.Value), Parse(p.Derivative), p.K));
}
