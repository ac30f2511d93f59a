// Curvature perturbations in power-law inflation, where the scale factor grows as t^p. In conformal time η < 0, each
// mode v = z·R obeys the Mukhanov–Sasaki equation v'' + (k² − z''/z)v = 0, with z ∝ (−η)^(½ − ν) and
// ν = 3/2 + 1/(p − 1). The argument, if any, is the folder for the picture.
using System.Diagnostics;
using System.Numerics;
using MathNet.Numerics;
using Wkb;

const double P = 60, Nu = 1.5 + (1 / (P - 1));

// The modes of a decade start together, when the longest is this many times inside the horizon. Even the shortest of
// all ends a million times outside it.
const double Inside = 100, End = -1e-8;
const int Decades = 6, PerDecade = 700;
double[] ks = Generate.LogSpaced(Decades * PerDecade, -4, 2), squares = [.. ks.Select(k => k * k)];
Complex[] v = new Complex[ks.Length], slopes = new Complex[ks.Length];
double worst = 0;

var clock = Stopwatch.StartNew();
for (int first = 0; first < ks.Length; first += PerDecade)
{
    // The energy is k². The Bunch–Davies vacuum is the pure wave, of which exp(−ikη)/√(2k) is only the first term.
    var background = new WkbDevice(new Pump(Nu), epsilon: 1, -Inside / ks[first], End);
    Range decade = first..(first + PerDecade);
    worst = Math.Max(
        worst, background.Propagate(squares.AsSpan(decade), WkbStart.Wave, v.AsSpan(decade), slopes.AsSpan(decade)));
}

double z = Math.Pow(-End, 0.5 - Nu);
double[] power = [.. ks.Zip(v, (k, mode) => k * k * k / (2 * Math.PI * Math.PI) * Math.Pow(mode.Magnitude / z, 2))];
Console.WriteLine($"{ks.Length} modes in {clock.ElapsedMilliseconds} ms. The largest error estimate is {worst:0.0e0}.");

double[] logKs = [.. ks.Select(Math.Log10)], logPower = [.. power.Select(Math.Log10)];
Console.WriteLine($"Spectral index: fitted {1 + Fit.Line(logKs, logPower).B:F10}, exact {4 - (2 * Nu):F10}");

// Outside the horizon, the Hankel function's limit gives the spectrum in closed form.
double amplitude = Math.Pow(Math.Pow(2, Nu - 1) * SpecialFunctions.Gamma(Nu), 2) / (2 * Math.Pow(Math.PI, 3));
double Exact(double k) => amplitude * Math.Pow(k, 3 - (2 * Nu));
double error = ks.Zip(power, (k, found) => Math.Abs((found / Exact(k)) - 1)).Max();
Console.WriteLine($"Largest relative error of the spectrum: {error:0.0e0}");

using var plot = new ScottPlot.Plot();
plot.Add.ScatterLine(logKs, logPower).LegendText = "Wkb";
double[] marks = Generate.LinearSpaced(13, -4, 2);
double[] exact = [.. marks.Select(logK => Math.Log10(Exact(Math.Pow(10, logK))))];
plot.Add.ScatterPoints(marks, exact).LegendText = "exact";
plot.Title($"Power-law inflation, p = {P}");
plot.XLabel("log10 k");
plot.YLabel("log10 of the power spectrum");
plot.ShowLegend(ScottPlot.Alignment.UpperRight);
string path = Path.Combine(Directory.CreateDirectory(args.FirstOrDefault() ?? ".").FullName, "inflation.png");
plot.SavePng(path, 720, 440);
Console.WriteLine($"Wrote {path}");

[WkbPotential("(Nu^2 - 1/4)/η^2", Variable = "η")]
internal sealed partial record Pump(double Nu);
