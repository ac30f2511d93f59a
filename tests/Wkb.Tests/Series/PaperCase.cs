using System.Collections.Concurrent;
using System.Text.Json;
using Wkb.Tests.Arithmetic;

namespace Wkb.Tests.Series;

/// <summary>One record of paper.json: Example 1 or 2 at one ε.</summary>
internal sealed class PaperCase(JsonElement json)
{
    private static readonly ConcurrentDictionary<string, WkbSeries<DoubleDouble>> Built = new();

    public static PaperCase[] All { get; } =
        [.. JsonElement.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "reference", "paper.json")))
            .EnumerateArray().Select(json => new PaperCase(json))];

    public string Coefficient => json.GetProperty("coefficient").GetString()!;

    public double Epsilon => json.GetProperty("epsilon").GetDouble();

    public WkbComplex<DoubleDouble> Value => Complex(json.GetProperty("value"));

    public WkbComplex<DoubleDouble> Derivative => Complex(json.GetProperty("derivative"));

    public int OptimalOrder => json.GetProperty("optimalOrder").GetInt32();

    public int SmallestTermOrder => json.GetProperty("smallestTermOrder").GetInt32();

    public double[] ErrorByOrder =>
        [.. json.GetProperty("errorByOrder").EnumerateArray().Select(error => error.GetDouble())];

    public DoubleDouble[] Constants =>
        [.. json.GetProperty("constants").EnumerateArray().Select(text => (text.GetString() + "/1").Split('/'))
            .Select(parts => Digits.Parse(parts[0]) / Digits.Parse(parts[1]))];

    public DoubleDouble[] Xs => [.. Enumerable.Range(0, 101).Select(j => Series.From + ((DoubleDouble)j / 100))];

    public WkbComplex<DoubleDouble>[] Exact => [.. json.GetProperty("exact").EnumerateArray().Select(Complex)];

    public WkbSeries<DoubleDouble> Series => Built.GetOrAdd(Coefficient, text =>
        text == "x"
            ? new Linear().Series<DoubleDouble>(1, 2, 60, 64)
            : new Exponential().Series<DoubleDouble>(0, 1, 60, 64));

    public static PaperCase Find(string coefficient, double epsilon) =>
        All.Single(c => c.Coefficient == coefficient && c.Epsilon == epsilon);

    public WkbTruncation<DoubleDouble> Truncate(int order) => Series.Truncate(Epsilon, Value, Derivative, order);

    private static WkbComplex<DoubleDouble> Complex(JsonElement pair) =>
        new(Digits.Parse(pair[0].GetString()!), Digits.Parse(pair[1].GetString()!));
}
