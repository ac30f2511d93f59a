using Wkb.Sampled;

namespace Wkb.Tests.Sampled;

internal static class Samples
{
    public const double Roundoff = 1.1102230246251565e-16;

    public static double Bremer(double x) => 1 - (x * x * Math.Cos(3 * x));

    public static PiecewisePolynomial Fit(
        Func<double, double> f, double from, double to, double[]? breaks = null, double? resolution = null) =>
        new FitRequest(from, to, breaks, 0, resolution).Fit(new UserFunction(f, "a(x)"))[0]!.Real;

    /// <summary>Equally spaced points, with both ends exact.</summary>
    public static double[] Grid(double from, double to, int count) =>
        [.. Enumerable.Range(0, count).Select(i => i == count - 1 ? to : from + ((to - from) * i / (count - 1)))];

    /// <summary>Rising points whose spacing varies twentyfold at random.</summary>
    public static double[] Uneven(int count, int seed)
    {
        var random = new Random(seed);
        double x = -1;
        return [.. Enumerable.Range(0, count).Select(_ => x += (0.05 + random.NextDouble()) / count)];
    }

    public static double[] Of(this double[] xs, Func<double, double> function) =>
        Array.ConvertAll(xs, x => function(x));

    /// <summary>The largest difference on points that no fit has sampled, over a weight.</summary>
    public static double LargestError(
        Func<double, double> found,
        Func<double, double> expected,
        double from,
        double to,
        Func<double, double>? weight = null)
    {
        var random = new Random(7);
        return Enumerable.Range(0, 2000).Select(_ => from + ((to - from) * random.NextDouble()))
            .Max(x => Math.Abs(found(x) - expected(x)) / (weight?.Invoke(x) ?? 1));
    }
}
