// Protons of 30 MeV on lead-208, from the optical potential to the angular distribution. Energies are in MeV and
// lengths in fm. The depths and radii are typical ones, without spin. The argument, if any, is the picture's folder.
using System.Numerics;
using ScottPlot;
using Wkb;
using static MathNet.Numerics.Generate;

const double Mass = 208, Charge = 82 * 1.43996, Energy = 30 * Mass / (Mass + 1);
const int PartialWaves = 30;

// ε² = ħ²/2μ, with ħc = 197.327 MeV·fm.
double epsilon = 197.327 / Math.Sqrt(2 * 938.272 * Mass / (Mass + 1));
double k = Math.Sqrt(Energy) / epsilon, eta = Charge / (2 * k * epsilon * epsilon);
var nucleus = new Nucleus(Barrier: 0, Charge, Size: Math.Cbrt(Mass));

WkbContinuumState[] waves = [.. Enumerable.Range(0, PartialWaves).Select(l =>
    new WkbSpectrum(nucleus with { Barrier = epsilon * epsilon * l * (l + 1) }, epsilon, 0, double.PositiveInfinity)
        .ContinuumState(Energy, l))];
double[] sizes = [.. waves.Select(wave => wave.SMatrix.Magnitude)];
double reaction = Math.PI / (k * k) * sizes.Select((size, l) => ((2 * l) + 1) * (1 - (size * size))).Sum();
Console.WriteLine($"k = {k:F4}/fm, η = {eta:F4}; every S is within {waves.Max(wave => wave.ErrorEstimate):G2}");
Console.WriteLine($"The reaction cross section is {10 * reaction:F1} mb.");
Console.WriteLine($"At 90° the cross section is {OverRutherford(90):F6} of Rutherford's.");

var figure = new Multiplot { Layout = new ScottPlot.MultiplotLayouts.Columns() };
figure.AddPlots(3);
double[] radii = LinearSpaced(281, 0.05, 14), angles = LinearSpaced(351, 5, 180);
Plot potential = Panel(0, "The optical potential", "r (fm)", "MeV");
Draw(potential, radii, r => nucleus.At(r).Real, "real, with Coulomb's");
Draw(potential, radii, r => nucleus.At(r).Imaginary, "imaginary");
Panel(1, "What returns", "l", "|S|").Add.Scatter(LinearSpaced(PartialWaves, 0, PartialWaves - 1), sizes);
Draw(Panel(2, "The angular distribution", "angle (°)", "log₁₀(σ/Rutherford's)"), angles, LogRatio, "");
string path = Path.Combine(Directory.CreateDirectory(args.FirstOrDefault() ?? ".").FullName, "optical-model.png");
figure.SavePng(path, 1200, 380);
Console.WriteLine($"Wrote {path}");

// f = f_C + Σ (2l + 1)·exp(2iσ_l)·(S_l − 1)·P_l/2ik. The phase exp(2iσ_0) is common to both, and is left out.
double OverRutherford(double degrees)
{
    double cosine = double.CosPi(degrees / 180), half = 0.5 * (1 - cosine);
    Complex coulomb = Complex.FromPolarCoordinates(-eta / (2 * k * half), -eta * Math.Log(half)), sum = coulomb;
    double sigma = 0, legendre = 1, before = 0;
    for (int l = 0; l < PartialWaves; l++)
    {
        Complex weight = Complex.FromPolarCoordinates(((2 * l) + 1) * legendre, 2 * sigma) / new Complex(0, 2 * k);
        sum += weight * (waves[l].SMatrix - 1);
        sigma += Math.Atan(eta / (l + 1));
        (before, legendre) = (legendre, ((((2 * l) + 1) * cosine * legendre) - (l * before)) / (l + 1));
    }

    return Math.Pow((sum / coulomb).Magnitude, 2);
}

double LogRatio(double degrees) => Math.Log10(OverRutherford(degrees));

Plot Panel(int index, string title, string across, string up)
{
    Plot plot = figure.GetPlot(index);
    plot.Title(title);
    plot.XLabel(across);
    plot.YLabel(up);
    return plot;
}

static void Draw(Plot plot, double[] xs, Func<double, double> function, string label)
{
    var curve = plot.Add.ScatterLine(xs, Array.ConvertAll(xs, x => function(x)));
    curve.LegendText = label;
    curve.LineWidth = 2;
}

/// <summary>The centrifugal term, a charged sphere, a Woods–Saxon well, and absorption in bulk and surface.</summary>
[WkbPotential(
    "Barrier/r^2 + (r < 1.25*Size ? Charge*(3 - (r/(1.25*Size))^2)/(2.5*Size) : Charge/r)"
    + " - 53/(1 + exp((r - 1.17*Size)/0.75))"
    + " - 4*i/(1 + exp((r - 1.32*Size)/0.66)) - 7*i*sech((r - 1.32*Size)/(2*0.66))^2",
    Variable = "r")]
internal sealed partial record Nucleus(double Barrier, double Charge, double Size);
