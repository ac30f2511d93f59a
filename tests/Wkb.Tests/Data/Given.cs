namespace Wkb.Tests.Data;

/// <summary>Short ways to write tables and dictionaries.</summary>
internal static class Given
{
    public const double Infinity = double.PositiveInfinity;

    public static double[] Grid(double from, double to, int rows) =>
        [.. Enumerable.Range(0, rows).Select(j => j == rows - 1 ? to : from + ((to - from) * j / (rows - 1)))];

    public static double[] Column(double[] xs, Func<double, double> function) => [.. xs.Select(function)];

    public static Dictionary<string, T> Named<T>(params (string Name, T Value)[] entries) => entries.ToDictionary();

    /// <summary>A potential whose formula calls one function, U.</summary>
    public static IWkbPotential Potential(string formula, WkbFunction u) =>
        new WkbModel(formula).Potential(functions: Named(("U", u)));

    public static void AssertWithin(double expected, double found, double estimate, double limit)
    {
        Assert.InRange(Math.Abs(found - expected), 0, estimate);
        Assert.InRange(estimate, 0, limit);
    }
}
