// Example 2 of the paper: ε²y'' + exp(5x)·y = 0 on [0, 1], with y(0) = 1 and y'(0) = 0.
using System.Diagnostics;
using System.Runtime.Intrinsics;
using Wkb;
using static MathNet.Numerics.SpecialFunctions;

int bits = Vector512.IsHardwareAccelerated ? 512
    : Vector256.IsHardwareAccelerated ? 256
    : Vector128.IsHardwareAccelerated ? 128
    : 0;
Console.WriteLine(bits > 0 ? $"Vector path: {bits} bits" : "No vector hardware");
Console.WriteLine($"{"epsilon",8} {"radians",9} {"error",9} {"estimate",9} {"order",6} {"panels",7} {"time",10}");

foreach (double epsilon in new[] { 1e-2, 1e-3, 1e-4, 1e-5, 1e-6 })
{
    WkbSolution y = Chirp.Solve(epsilon, from: 0, to: 1, value: 1, derivative: 0);
    double error = Enumerable.Range(0, 101).Select(i => i / 100.0).Max(x => (y.Value(x) - Exact(epsilon, x)).Magnitude);

    const int Repeats = 20_000;
    var clock = Stopwatch.StartNew();
    for (int i = 0; i < Repeats; i++)
    {
        Chirp.Solve(epsilon, 0, 1, 1, 0);
    }

    double radians = 0.4 * (Math.Exp(2.5) - 1) / epsilon, time = clock.Elapsed.TotalMicroseconds / Repeats;
    Console.WriteLine(
        $"{epsilon,8:0e0} {radians,9:0.0e0} {error,9:0.0e0} {y.ErrorEstimate,9:0.0e0} {y.Panels.Max(p => p.Order),6} "
        + $"{y.Panels.Count,7} {time,7:F2} µs");
}

// The Bessel solution, with its Wronskian −2/πz written out. In double, it too errs by about 1e-16 per radian.
static double Exact(double epsilon, double x)
{
    double z = 0.4 / epsilon, t = z * Math.Exp(2.5 * x);
    return -0.5 * Math.PI * z * ((BesselJ(0, t) * BesselY(1, z)) - (BesselY(0, t) * BesselJ(1, z)));
}

[WkbCoefficient("exp(5*x)")]
internal static partial class Chirp;
