// Hydrogen's s states and the vibrations of H₂, each drawn at its level. No cut-off is given: hydrogen starts on its
// pole, and both reach to infinity. The argument, if any, is the picture's folder.
using ScottPlot;
using Wkb;

var figure = new Multiplot { Layout = new ScottPlot.MultiplotLayouts.Columns() };
figure.AddPlots(2);

// In Bohr radii and rydbergs.
var hydrogen = new WkbSpectrum(Coulomb.AsPotential(), epsilon: 1, from: 0, to: double.PositiveInfinity);
Console.WriteLine($"Hydrogen's 4s level is {hydrogen.State(3).Energy:F14} Ry. Exactly, it is −1/16.");
Plot left = Draw(0, hydrogen, Coulomb.AsPotential(), [0, 1, 2], new(0, 30, -1.1, 0.05), scale: 0.3);
left.Title("Hydrogen: s states");
left.XLabel("r (Bohr radii)");
left.YLabel("energy (Ry)");

// In ångströms and electronvolts. ε is ħ/√(2μ) for the reduced mass of two protons.
const double Epsilon = 0.06440;
var morse = new Morse(Depth: 4.747, Steepness: 1.9426, Bond: 0.7416);
var molecule = new WkbSpectrum(morse, Epsilon, double.NegativeInfinity, double.PositiveInfinity);
int count = (int)molecule.CountBelow(molecule.Threshold);
double exact = -Math.Pow(Math.Sqrt(morse.Depth) - (Epsilon * morse.Steepness * (count - 0.5)), 2);
Console.WriteLine(
    $"H₂ has {count} levels. The last is {molecule.State(count - 1).Energy:F12} eV, or exactly {exact:F12}.");
Plot right = Draw(1, molecule, morse, [0, 1, 2, 3, 5, 7, 10, 14], new(0.2, 3.6, -4.9, 0.5), scale: 0.095);
right.Title("H₂: v = 0 to 3, 5, 7, 10 and 14");
right.XLabel("r (Å)");
right.YLabel("energy (eV)");

string path = Path.Combine(Directory.CreateDirectory(args.FirstOrDefault() ?? ".").FullName, "bound-states.png");
figure.SavePng(path, 1000, 460);
Console.WriteLine($"Wrote {path}");

Plot Draw(int place, WkbSpectrum spectrum, IWkbPotential potential, int[] indices, AxisLimits view, double scale)
{
    Plot plot = figure.GetPlot(place);
    double[] rs = MathNet.Numerics.Generate.LinearSpaced(1500, view.Left + 1e-3, view.Right);
    plot.Add.ScatterLine(rs, Array.ConvertAll(rs, r => potential.At(r).Real), Colors.Black).LineWidth = 2;
    foreach (WkbBoundState state in indices.Select(spectrum.State))
    {
        plot.Add.ScatterLine(rs, Array.ConvertAll(rs, r => state.Energy + (scale * state.Value(r)))).LineWidth = 1.5f;
    }

    plot.HideGrid();
    plot.Axes.SetLimits(view);
    return plot;
}

[WkbPotential("-2/r", Variable = "r")]
internal static partial class Coulomb;

[WkbPotential("u = exp(-Steepness*(r - Bond)); Depth*u*(u - 2)", Variable = "r")]
internal sealed partial record Morse(double Depth, double Steepness, double Bond);
