// The reflectance of glass under a graded, absorbing coating, for s and p light at 60°. Lengths are in nm. With ε = 1
// and E = (2π/λ)², both polarisations are −ε²(pψ')' + Vψ = Ewψ, and the indices depend on E. The argument, if any, is
// the picture's folder.
using System.Numerics;
using ScottPlot;
using Wkb;

const double Thickness = 600, Angle = 60 * Math.PI / 180;
double[] wavelengths = MathNet.Numerics.Generate.LinearSpaced(676, 300, 1650);

using var plot = new Plot();
Draw("s", new SLight(Math.Sin(Angle), Thickness, Inner: new(2.4, 0.12), Outer: 1.3));
Draw("p", new PLight(Math.Sin(Angle), Thickness, Inner: new(2.4, 0.12), Outer: 1.3));
plot.Title($"{Thickness} nm graded from n = 1.3 to 2.4 + 0.12i, on dispersive glass, at 60°");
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
    double[] energies = [.. wavelengths.Select(wavelength => Math.Pow(Math.Tau / wavelength, 2))];
    Complex[] transmitted = new Complex[energies.Length], reflected = new Complex[energies.Length];
    new WkbDevice(light, 1, -1, Thickness + 1).Amplitudes(energies, transmitted, reflected);
    double[] reflectance = [.. reflected.Select(amplitude => Math.Pow(amplitude.Magnitude, 2))];
    var curve = plot.Add.ScatterLine(wavelengths, reflectance);
    curve.LegendText = name;
    curve.LineWidth = 2;

    // The derivative of the phase by 2π/λ is the group delay, as a length.
    const double Green = Math.Tau / 550;
    WkbScatteringState state = light.Scatter(1, -1, Thickness + 1, Green * Green);
    Complex[] slope = [0];
    state.Gradient(["E"], slope, default);
    (double r, double t, double delay) = (state.Reflection, state.Transmission, 2 * Green * slope[0].Imaginary);
    Console.WriteLine($"{name} light at 550 nm: R = {r:F8}, T = {t:F8}, absorbed {1 - r - t:F8}, delay {delay:F2} nm");
}

internal static class Coating
{
    /// <summary>
    /// n². The glass has one term of Sellmeier's, with its pole at 100 nm, and the coating one of Cauchy's.
    /// </summary>
    public const string Permittivity =
        "(x < 0 ? 1 + 1.26/(1 - 253*E) : x < D ? (Outer + (Inner + 500*E - Outer)*(1 - x/D))^2 : 1)";
}

/// <summary>ψ is the electric field: V = E·sin²θ and w = n².</summary>
[WkbPotential("E*Sine^2", Weight = Coating.Permittivity, Energy = "E")]
internal sealed partial record SLight(double Sine, double D, Complex Inner, double Outer);

/// <summary>ψ is the magnetic field: V = E·sin²θ/n² and p = 1/n².</summary>
[WkbPotential($"E*Sine^2/{Coating.Permittivity}", Mass = Coating.Permittivity, Energy = "E")]
internal sealed partial record PLight(double Sine, double D, Complex Inner, double Outer);
