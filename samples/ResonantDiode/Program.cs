// A resonant tunnelling diode: its transmission, its electron density, and its current against the bias.
// The picture goes to the folder given as the argument, or else to the current one.
using ResonantDiode;
using ScottPlot;
using Wkb;

string folder = Directory.CreateDirectory(args.Length > 0 ? args[0] : ".").FullName;
var diode = new Diode(U: 0.1);

double[] energies = Grid(0.0005, 0.5, 100_000), transmission = new double[energies.Length];
var options = new WkbOptions { Progress = new ProgressBar("Transmission") };
new WkbDevice(diode, Diode.Epsilon, from: 0, to: Diode.Length, options).Transmission(energies, transmission);

double[] xs = Grid(0, Diode.Length, 541);
(double[] density, _) = diode.Electrons(xs);

double[] biases = Grid(0, 0.4, 161), currents = new double[biases.Length];
var bar = new ProgressBar("Current");
for (int i = 0; i < biases.Length; i++)
{
    (_, currents[i]) = new Diode(biases[i]).Electrons([]);
    bar.Report((i + 1.0) / biases.Length);
}

int resonance = FirstPeak(transmission);
int peak = FirstPeak(currents);
int valley = Enumerable.Range(peak, biases.Length - peak).MinBy(i => currents[i]);
Console.WriteLine(
    $"At {diode.U} V the first resonance is at {energies[resonance]:F5} eV, with T = {transmission[resonance]:F3}.");
Console.WriteLine(
    $"The current falls from {currents[peak] / 1000:F1} kA/cm² at {biases[peak]:F3} V "
    + $"to {currents[valley] / 1000:F1} kA/cm² at {biases[valley]:F3} V.");

var figure = new Multiplot { Layout = new ScottPlot.MultiplotLayouts.Grid(rows: 2, columns: 2) };
figure.AddPlots(4);
Draw(0, $"Band edge at {diode.U} V", "x (nm)", "V (eV)", xs, [.. xs.Select(diode.At)]);
Draw(1, $"Transmission at {diode.U} V", "E (eV)", "log10 T", energies, [.. transmission.Select(Math.Log10)]);
Draw(2, $"Electrons at {diode.U} V", "x (nm)", "n (1e18/cm³)", xs, [.. density.Select(n => n / 1e18)]);
Draw(
    3, "Negative differential resistance", "bias (V)", "current (kA/cm²)", biases, [.. currents.Select(j => j / 1000)]);
string path = Path.Combine(folder, "resonant-diode.png");
figure.SavePng(path, 900, 620);
Console.WriteLine($"Wrote {path}");

static double[] Grid(double first, double last, int count) =>
    [.. Enumerable.Range(0, count).Select(i => double.Lerp(first, last, i / (count - 1.0)))];

static int FirstPeak(double[] values) =>
    Enumerable.Range(1, values.Length - 2).First(i => values[i] > values[i - 1] && values[i] > values[i + 1]);

void Draw(int place, string title, string across, string up, double[] x, double[] y)
{
    Plot plot = figure.GetPlot(place);
    plot.Add.ScatterLine(x, y).LineWidth = 2;
    plot.Title(title);
    plot.XLabel(across);
    plot.YLabel(up);
}
