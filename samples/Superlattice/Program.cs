// The minibands of a GaAs/AlGaAs superlattice, beside the transmission of a stack of six of its barriers. The stack has
// five resonances in each miniband, one for each well. Lengths are in nm, and energies in eV. The argument, if any, is
// the picture's folder.
using ScottPlot;
using Wkb;
using static MathNet.Numerics.Generate;

// ħ/√(2m) in GaAs.
const double Epsilon = 0.7541, Top = 0.42;
var stack = new Layers(Period: 8, Barrier: 2, Barriers: 6);
double length = stack.Period * stack.Barriers;

var figure = new Multiplot { Layout = new ScottPlot.MultiplotLayouts.Columns() };
figure.AddPlots(2);
(Plot left, Plot right) = (figure.GetPlot(0), figure.GetPlot(1));

var lattice = new WkbLattice(stack, Epsilon, from: 0, to: stack.Period);
double[] phases = LinearSpaced(101, -Math.PI, Math.PI);
for (int band = 0; band < 2; band++)
{
    double[] energies = new double[phases.Length];
    lattice.Energies(band, phases, energies);
    Console.WriteLine($"Miniband {band} reaches from {energies.Min():F6} to {energies.Max():F6} eV.");
    left.Add.ScatterLine(phases, energies, Colors.C0).LineWidth = 2;
    left.Add.VerticalSpan(energies.Min(), energies.Max(), Colors.C0.WithAlpha(0.12)).LineWidth = 0;
    right.Add.VerticalSpan(energies.Min(), energies.Max(), Colors.C0.WithAlpha(0.12)).LineWidth = 0;
}

double[] sweep = LinearSpaced(20_000, 0.001, Top), transmission = new double[sweep.Length];
new WkbDevice(stack, Epsilon, from: -1, to: length).Transmission(sweep, transmission);
right.Add.ScatterLine(Array.ConvertAll(transmission, Math.Log10), sweep, Colors.C0).LineWidth = 1.5f;

// A resonance is a mode whose waves only leave. Its width is −2·Im E.
var open = new WkbSpectrum(stack, Epsilon, from: -1, to: length, WkbEnd.Outgoing, WkbEnd.Outgoing);
foreach (WkbMode mode in open.Modes(new(0.01, -0.02), new(Top, 0.01)))
{
    Console.WriteLine($"Resonance at {mode.Energy.Real:F6} eV, {-2e3 * mode.Energy.Imaginary:F4} meV wide");
    right.Add.Marker(0.4, mode.Energy.Real, MarkerShape.FilledCircle, 6, Colors.C3);
}

left.Title("Minibands");
left.XLabel("Bloch phase");
left.YLabel("energy (eV)");
left.Axes.SetLimits(-Math.PI, Math.PI, 0, Top);
right.Title($"{stack.Barriers} barriers, and their resonances");
right.XLabel("log10 T");
right.Axes.SetLimits(-8, 0.8, 0, Top);
string path = Path.Combine(Directory.CreateDirectory(args.FirstOrDefault() ?? ".").FullName, "superlattice.png");
figure.SavePng(path, 900, 480);
Console.WriteLine($"Wrote {path}");

/// <summary>Each period begins with a barrier of 0.3 eV, in which the mass is 0.092 where GaAs has 0.067.</summary>
[WkbPotential($"{InBarrier} ? 0.3 : 0", Mass = $"{InBarrier} ? 0.092/0.067 : 1")]
internal sealed partial record Layers(double Period, double Barrier, int Barriers)
{
    private const string InBarrier = "0 <= x < (Barriers - 1)*Period + Barrier && mod(x, Period) < Barrier";
}
