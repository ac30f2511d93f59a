using System.Numerics;

namespace Wkb.Tests.Hunts;

/// <summary>An error beside the library's estimate, or beside a fixed limit where a result has no estimate.</summary>
/// <param name="Kind">What was computed.</param>
/// <param name="Error">Its distance from the right answer.</param>
/// <param name="Bound">The estimate or the limit.</param>
/// <param name="IsEstimate">Which of the two.</param>
/// <param name="IsVoid">Whether the estimate says that no digit is known.</param>
internal readonly record struct Comparison(string Kind, double Error, double Bound, bool IsEstimate, bool IsVoid)
{
    public bool Fails => !IsVoid && !(Error <= Bound);
}

/// <summary>One problem of a hunt: its random numbers, and what came of it.</summary>
internal sealed class Attempt(int seed)
{
    /// <summary>
    /// Points at which a solution is below 2 to the minus this, or above its inverse, are not compared.
    /// </summary>
    private const int MostExponent = 800;

    // Random's first numbers are nearly linear in its seed, so the seed is scrambled.
    private readonly Random _random =
        new((int)BitOperations.Crc32C(0x9e3779b9, (uint)seed * 2654435761) & int.MaxValue);

    public int Seed => seed;

    public WkbOptions Options { get; set; } = new();

    public string Description { get; private set; } = "";

    /// <summary>Words of a refusal that would be right for this problem. Any other refusal is a fault.</summary>
    public string? MayRefuse { get; set; }

    public bool Refused { get; private set; }

    public bool Hung { get; set; }

    public List<Comparison> Comparisons { get; } = [];

    public List<string> Faults { get; } = [];

    public double Between(double low, double high) => low + ((high - low) * _random.NextDouble());

    /// <summary>A number whose logarithm is uniform.</summary>
    public double Spread(double low, double high) => low * Math.Pow(high / low, _random.NextDouble());

    public int Below(int count) => _random.Next(count);

    public bool OneIn(int count) => Below(count) == 0;

    public double Sign() => OneIn(2) ? -1 : 1;

    public T Among<T>(params T[] choices) => choices[Below(choices.Length)];

    /// <summary>The choices in turn, so that a short hunt meets each.</summary>
    public T InTurn<T>(params T[] choices) => choices[seed % choices.Length];

    /// <summary>Mostly 1, and else a unit from 1e-10 to 1e10.</summary>
    public double Unit() => OneIn(4) ? Spread(1e-10, 1e10) : 1;

    public (double From, double To) EitherWay(double low, double high) => OneIn(2) ? (low, high) : (high, low);

    public void Describe(InvariantText words) => Description += InvariantText.Of(words);

    public void Refuse(WkbException refusal)
    {
        Refused = true;
        Require(
            MayRefuse is not null && refusal.Message.Contains(MayRefuse, StringComparison.Ordinal),
            $"refused: {refusal.Message}");
    }

    public void Require(bool fact, string otherwise) => Faults.AddRange(fact ? [] : [otherwise]);

    public void Absolute(string kind, Number found, Number exact, double estimate) =>
        Add(
            new(kind, (found - exact).Size, estimate, IsEstimate: true, IsVoid: false),
            $"got {found.Rounded}, right {exact}");

    /// <summary>For an estimate that claims no digit from 1 up.</summary>
    public void Relative(string kind, double error, double estimate, string details) =>
        Add(new(kind, error, estimate, IsEstimate: true, IsVoid: estimate >= 1), details);

    public void Limited(string kind, double error, double limit, string details) =>
        Add(new(kind, error, limit, IsEstimate: false, IsVoid: false), details);

    /// <summary>Compares a solution at the worst of these points.</summary>
    public void Function(
        string kind, Sample[] samples, Func<double, Complex> value, Func<double, Complex> derivative, double estimate)
    {
        (Sample Sample, double Error)[] errors =
        [
            .. samples.Where(s =>
                Math.Abs(s.Exact.Exponent) < MostExponent
                    && Math.Abs(s.Exact.LogSize(s.Wavenumber * s.Stiffness.Size)) < MostExponent)
                .Where(s => Math.Abs(Math.Log2(s.Stiffness.Size)) < MostExponent / 4)
                .Select(s => (s, s.Exact.ErrorOf(value(s.X), derivative(s.X), s.Stiffness, s.Wavenumber))),
        ];
        if (errors.Length > 0)
        {
            (Sample worst, double error) =
                errors.MaxBy(pair => double.IsNaN(pair.Error) ? double.PositiveInfinity : pair.Error);
            Relative(
                kind,
                error,
                estimate,
                $"at {worst.X} got y = {value(worst.X)}, y' = {derivative(worst.X)}, right {worst.Exact}");
        }
    }

    public void Add(Comparison comparison, string details)
    {
        Comparisons.Add(comparison);
        string bound = comparison.IsEstimate ? "estimate" : "limit";
        Require(
            !comparison.Fails,
            $"{comparison.Kind}: error {comparison.Error:G3}, {bound} {comparison.Bound:G3}, {details}");
    }
}

/// <summary>The exact solution at a point, with what the measure of its error needs.</summary>
internal readonly record struct Sample(double X, State Exact, Number Stiffness, double Wavenumber)
{
    public static Sample[] Of(
        Equation equation, Number energy, double length, IEnumerable<double> xs, Func<DoubleDouble, State> exact) =>
        [.. xs.Select(x => new Sample(x, exact(x), equation.Stiffness(x), equation.Wavenumber(energy, x, length)))];
}
