using Wkb.Tests.Hunts;

namespace Wkb.Tests.Invariance;

/// <summary>Layers, tables and deltas for a <see cref="Scene"/>.</summary>
internal static class DataTerms
{
    private static readonly double[] s_rows = [.. Enumerable.Range(-256, 513).Select(row => row / 256.0)];

    /// <summary>Each is 0, or soon falls to it, outside −1 to 1.</summary>
    public static readonly Dictionary<string, WkbFunction> Functions = new()
    {
        ["Sharp"] = WkbFunction.FromLayers([0.5, 1.25, 0.25], [0, 1, -0.5, 2, 0], start: -1),
        ["Rough"] = WkbFunction.FromLayers([0.5, 1.5], [0, 1, -0.5, 0], [0.125, 0, 0.0625], start: -1),
        ["Spline"] = WkbFunction.FromTable([-1, -0.5, -0.25, 0.25, 0.75, 1], [0, 0.5, 1, -0.25, 0.5, 0]),
        ["Smooth"] = WkbFunction.FromSmoothTable(
            s_rows, [.. s_rows.Select(u => Math.Round((1 - (u * u)) * Math.Exp(u), 9))]),
    };

    /// <summary>One of them, at a place on which no other break, end or probe lies.</summary>
    public static string Draw(Attempt draw, bool hasPole)
    {
        double centre = Scene.Short(draw, hasPole ? 0.75 : -3, 3) + (1.0 / 1024);
        string u = $"((# - {Scene.Number(centre)})/{Scene.Number(draw.Among(0.5, 0.25, 1.0 / 64))})";
        string shape = draw.Among(
            $"delta({u})",
            $"delta({u})",
            $"Sharp({u})",
            $"Rough({u})",
            $"Spline(min(max({u}, -1), 1))",
            $"(abs({u}) < 1 ? Smooth({u}) : 0)");
        return $"{Scene.Number(Scene.Short(draw, -4, 8))}*{shape}";
    }
}
