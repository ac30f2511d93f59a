// The reflectance of glass under a graded, absorbing coating, for s and p light at 60°. Lengths are in nm.
// With ε = λ/2π and E = 1, both polarisations are −ε²(pψ')' + Vψ = Ewψ. The argument, if any, is the picture's folder.
using System.Numerics;
using ScottPlot;
using Wkb;

const double Thickness = 600, Glass = 1.52, Angle = 60 * Math.PI / 180;
double[] wavelengths = MathNet.Numerics.Generate.LinearSpaced(676, 300, 1650);

using var plot = new Plot();
Draw("s", new SLight(Math.Sin(Angle), Thickness, Glass, Inner: new(2.4, 0.12), Outer: 1.3));
Draw("p", new PLight(Math.Sin(Angle), Thickness, Glass, Inner: new(2.4, 0.12), Outer: 1.3));
plot.Title($"{Thickness} nm graded from n = 1.3 to 2.4 + 0.12i, on glass, at 60°");
plot.XLabel("wavelength (nm)");
plot.YLabel("reflectance");
plot.Axes.Margins(horizontal: 0);
plot.ShowLegend(Alignment.UpperLeft);
string path = Path.Combine(Directory.CreateDirectory(args.FirstOrDefault() ?? ".").FullName, "optics.png");
plot.SavePng(path, 720, 440);
Console.WriteLine($"Wrote {path}");

void Draw(string name, IWkbPotential light)
{
    // The light enters at `to`, in the air, and leaves at `from`, in the glass.
    WkbScatteringState At(double wavelength) => light.Scatter(wavelength / Math.Tau, -1, Thickness + 1, energy: 1);

    double[] reflectance = [.. wavelengths.Select(wavelength => At(wavelength).Reflection)];
    var curve = plot.Add.ScatterLine(wavelengths, reflectance);
    curve.LegendText = name;
    curve.LineWidth = 2;
    (double r, double t) = (At(550).Reflection, At(550).Transmission);
    Console.WriteLine($"{name} light at 550 nm: R = {r:F10}, T = {t:F10}, absorbed {1 - r - t:F10}");
}

internal static class Coating
{
    public const string Index = "(x < 0 ? Glass : x < D ? Inner + (Outer - Inner)*x/D : 1)";
}

/// <summary>ψ is the electric field: V = sin²θ and w = n².</summary>
[WkbPotential("Sine^2", Weight = $"{Coating.Index}^2")]
internal sealed partial record SLight(double Sine, double D, double Glass, Complex Inner, double Outer);

/// <summary>ψ is the magnetic field: V = sin²θ/n² and p = 1/n².</summary>
[WkbPotential($"Sine^2/{Coating.Index}^2", Mass = $"{Coating.Index}^2")]
internal sealed partial record PLight(double Sine, double D, double Glass, Complex Inner, double Outer);
