// A modulation-doped GaAs quantum well at 77 K. The donors lie in a barrier, and their electrons fall into the well and
// bend its bands. Schrödinger's and Poisson's equations are solved in turn until they agree. Lengths are in nm, and
// energies in eV. The argument, if any, is the picture's folder.
using MathNet.Numerics.RootFinding;
using ScottPlot;
using Wkb;
using static MathNet.Numerics.Generate;

// ħ/√(2m) for a free electron, kT, the states of a subband for each eV and nm², and e²/ε₀εᵣ in GaAs.
const double Epsilon = 0.195192, Thermal = 0.006635, SubbandDensity = 0.2799, Coulomb = 18.0951 / 12.9;

// 6e11 donors for each cm², in a layer that a spacer keeps away from the well.
const double Donors = 0.006, DopedFrom = -16, DopedTo = -8, Width = 20;
const double From = -40, To = 50, Mixing = 0.6, Agreement = 1e-10;
const int Subbands = 4, MostRounds = 200;

WkbFunction edge = WkbFunction.FromLayers([Width], [0.25, 0, 0.25]);
WkbFunction mass = WkbFunction.FromLayers([Width], [0.092, 0.067, 0.092]);
double[] xs = LinearSpaced(361, From, To), hartree = new double[xs.Length];

for (int round = 1; round <= MostRounds; round++)
{
    var well = new Well(edge, mass, WkbFunction.FromTable(xs, hartree));
    var spectrum = new WkbSpectrum(well, Epsilon, From, To);
    WkbBoundState[] states = [.. Enumerable.Range(0, Subbands).Select(spectrum.State)];

    // The well holds as many electrons as the donors have given.
    double fermi = Brent.FindRoot(level => states.Sum(state => Sheet(state, level)) - Donors, -1, 1, 1e-14);
    double[] electrons = [.. xs.Select(x => states.Sum(state => Sheet(state, fermi) * Math.Pow(state.Value(x), 2)))];
    double[] next = Poisson(electrons);
    double change = next.Zip(hartree).Max(pair => Math.Abs(pair.First - pair.Second));
    if (change < Agreement)
    {
        Console.WriteLine($"After {round} rounds the potentials agree to {change:0.0e0} eV.");
        foreach (WkbBoundState state in states[..3])
        {
            Console.WriteLine(
                $"A subband {1e3 * (state.Energy - fermi),8:F3} meV above the Fermi level holds "
                + $"{Sheet(state, fermi) / Donors:P2} of the electrons.");
        }

        Draw(well, states[..3], fermi, electrons);
        return 0;
    }

    hartree = [.. hartree.Zip(next, (old, found) => double.Lerp(old, found, Mixing))];
}

Console.WriteLine($"The potentials do not agree after {MostRounds} rounds.");
return 1;

// The electrons in a subband, for each nm².
static double Sheet(WkbBoundState state, double fermi) =>
    SubbandDensity * Thermal * Math.Log(1 + Math.Exp((fermi - state.Energy) / Thermal));

// H'' = (e²/ε₀εᵣ)·(donors − electrons), with no field at the left end, and H = 0 at the right one.
double[] Poisson(double[] electrons)
{
    double[] energy = new double[xs.Length];
    double step = xs[1] - xs[0], slope = 0;
    for (int i = 1; i + 1 < xs.Length; i++)
    {
        double doped = Math.Max(Math.Min(xs[i] + (0.5 * step), DopedTo) - Math.Max(xs[i] - (0.5 * step), DopedFrom), 0);
        slope += Coulomb * ((Donors * doped / (DopedTo - DopedFrom)) - (electrons[i] * step));
        energy[i + 1] = energy[i] + (slope * step);
    }

    return [.. energy.Select(value => value - energy[^1])];
}

void Draw(Well well, WkbBoundState[] states, double fermi, double[] electrons)
{
    var figure = new Multiplot { Layout = new ScottPlot.MultiplotLayouts.Columns() };
    figure.AddPlots(2);
    (Plot left, Plot right) = (figure.GetPlot(0), figure.GetPlot(1));

    double[] fine = LinearSpaced(1801, From, To), inner = LinearSpaced(301, -5, Width + 5);
    left.Add.ScatterLine(fine, Array.ConvertAll(fine, x => 1e3 * (well.At(x) - fermi)), Colors.Black).LineWidth = 2;
    left.Add.HorizontalLine(0, 1, Colors.Gray, LinePattern.Dashed).LegendText = "Fermi level";
    foreach (WkbBoundState state in states)
    {
        double[] heights = Array.ConvertAll(inner, x => (1e3 * (state.Energy - fermi)) + (60 * state.Value(x)));
        left.Add.ScatterLine(inner, heights).LineWidth = 2;
    }

    left.Title("Band edge and subbands");
    left.YLabel("energy (meV)");
    left.ShowLegend(Alignment.LowerRight);

    // 1/nm³ is 1e21/cm³.
    double height = 1e4 * Donors / (DopedTo - DopedFrom);
    double[] corners = [From, DopedFrom, DopedFrom, DopedTo, DopedTo, To], donors = [0, 0, height, height, 0, 0];
    right.Add.ScatterLine(corners, donors, Colors.C3).LegendText = "donors";
    double[] scaled = Array.ConvertAll(electrons, density => 1e4 * density);
    right.Add.ScatterLine(xs, scaled, Colors.C0).LegendText = "electrons";
    right.Title("Charges");
    right.YLabel("density (1e17/cm³)");
    right.ShowLegend(Alignment.UpperRight);
    Array.ForEach([left, right], plot => plot.XLabel("x (nm)"));

    string path = Path.Combine(Directory.CreateDirectory(args.FirstOrDefault() ?? ".").FullName, "doped-well.png");
    figure.SavePng(path, 900, 440);
    Console.WriteLine($"Wrote {path}");
}

/// <summary>The edge of the conduction band, from the layers, plus the Hartree potential, from a table.</summary>
[WkbPotential("Edge(x) + Hartree(x)", Mass = "Mass(x)")]
internal sealed partial record Well(WkbFunction Edge, WkbFunction Mass, WkbFunction Hartree);
