namespace Wkb.References;

/// <summary>A <see cref="WkbModel"/> with each kind of function and a delta, against a closed form.</summary>
internal static class ModelCheck
{
    /// <summary>The well is x² + 5. Its first odd level is 8, and has its node on the delta.</summary>
    public static bool Holds()
    {
        double[] xs = [.. Enumerable.Range(-100, 201).Select(row => row / 8.0)];
        double[] squares = Array.ConvertAll(xs, x => x * x);
        Dictionary<string, WkbFunction> functions = new()
        {
            ["A"] = WkbFunction.FromTable(xs, squares),
            ["B"] = WkbFunction.FromSmoothTable(xs, squares),
            ["C"] = WkbFunction.FromFunction(x => x * x, -30, 30),
            ["L"] = WkbFunction.FromLayers([40], [0, 5, 0], [0.5, 0], start: -20),
        };
        IWkbPotential well = new WkbModel("(A(x) + B(x))/4 + C(2*x)/8 + L(x) + g*delta(x)")
            .Potential(new Dictionary<string, double> { ["g"] = 3 }, functions);
        return Math.Abs(well.BoundState(1, -12, 12, index: 1).Energy - 8) < 1e-11;
    }
}
