// Fits an expanded Morse potential to the rotational and vibrational levels of a molecule like HCl, by least squares on
// exact derivatives. Lengths are in Å, and energies in 1/cm. The argument, if any, is the picture's folder.
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using ScottPlot;
using Wkb;

// ε² = ħ²/2μ. The states of all these levels have died away long before the two ends.
const double EpsilonSquared = 17.2087, From = 0.5, To = 5;
string[] names = ["D", "Re", "B0", "B1", "B2", "B3"];
(int V, int J)[] labels = [.. Enumerable.Range(0, 10).SelectMany(v => Enumerable.Range(0, 5).Select(j => (v, 6 * j)))];

// The data are made up: the levels of another kind of potential, rounded to 0.01.
double[] measured = [.. labels.Select(label => Math.Round(Level(new Rydberg(Spin(label.J)), label.V).Energy, 2))];

int passes = 0;
(Vector<double> Parameters, WkbBoundState[] States)? last = null;
Vector<double> start = CreateVector.Dense([33_000, 1.2, 2.1, 0, 0, 0]);
IObjectiveModel objective = ObjectiveFunction.NonlinearModel(
    (parameters, _) => Energies(parameters),
    (parameters, _) => CreateMatrix.DenseOfRowArrays(States(parameters).Select(Gradient)),
    CreateVector.Dense<double>(labels.Length),
    CreateVector.Dense(measured));
NonlinearMinimizationResult fit = new LevenbergMarquardtMinimizer(stepTolerance: 1e-10, maximumIterations: 200)
    .FindMinimum(objective, start, scales: CreateVector.Dense([1e4, 1, 1, 1, 1, 1]));

Vector<double> best = fit.MinimizingPoint, residuals = CreateVector.Dense(measured) - Energies(best);
Console.WriteLine(string.Join(", ", names.Select((name, i) => $"{name} = {best[i]:G7} ± {fit.StandardErrors[i]:G2}")));
Console.WriteLine(
    $"{labels.Length} levels are met to {residuals.L2Norm() / Math.Sqrt(labels.Length):F3} rms, after {passes} "
    + $"passes.");

var figure = new Multiplot { Layout = new ScottPlot.MultiplotLayouts.Columns() };
figure.AddPlots(2);
DrawPotentials(figure.GetPlot(0));
DrawResiduals(figure.GetPlot(1));
string path = Path.Combine(Directory.CreateDirectory(args.FirstOrDefault() ?? ".").FullName, "molecule-fit.png");
figure.SavePng(path, 1000, 440);
Console.WriteLine($"Wrote {path}");

static double Spin(int j) => EpsilonSquared * j * (j + 1);

static Morse Model(Vector<double> p, int j) => new(p[0], p[1], p[2], p[3], p[4], p[5], Spin(j));

static WkbBoundState Level(IWkbPotential potential, int v) =>
    potential.BoundState(Math.Sqrt(EpsilonSquared), From, To, v);

// The minimiser asks for the values and for the derivatives at the same point, so the states are kept.
WkbBoundState[] States(Vector<double> parameters)
{
    if (last?.Parameters.Equals(parameters) != true)
    {
        last = (parameters.Clone(), [.. labels.Select(label => Level(Model(parameters, label.J), label.V))]);
        passes++;
    }

    return last.Value.States;
}

Vector<double> Energies(Vector<double> parameters) =>
    CreateVector.DenseOfEnumerable(States(parameters).Select(state => state.Energy));

double[] Gradient(WkbBoundState state)
{
    double[] row = new double[names.Length];
    state.Gradient(names, row);
    return row;
}

void DrawPotentials(Plot plot)
{
    double[] rs = MathNet.Numerics.Generate.LinearSpaced(400, 0.7, 3.5);
    (string Name, Func<double, double> At, LinePattern Pattern, float Width)[] curves =
    [
        ("first guess", Model(start, 0).At, LinePattern.Dotted, 2),
        ("behind the data", new Rydberg(0).At, LinePattern.Solid, 5),
        ("fitted", Model(best, 0).At, LinePattern.Solid, 2),
    ];
    foreach ((string name, Func<double, double> at, LinePattern pattern, float width) in curves)
    {
        var curve = plot.Add.ScatterLine(rs, rs.Select(at).ToArray());
        (curve.LegendText, curve.LinePattern, curve.LineWidth) = (name, pattern, width);
    }

    plot.Title("The potential");
    plot.XLabel("r (Å)");
    plot.YLabel("V (1/cm)");
    plot.Axes.SetLimits(0.7, 3.5, -1000, 42_000);
    plot.ShowLegend(Alignment.LowerRight);
}

void DrawResiduals(Plot plot)
{
    foreach (IGrouping<int, int> rows in Enumerable.Range(0, labels.Length).GroupBy(row => labels[row].J))
    {
        double[] vs = [.. rows.Select(row => (double)labels[row].V)], misses = [.. rows.Select(row => residuals[row])];
        plot.Add.Scatter(vs, misses).LegendText = $"J = {rows.Key}";
    }

    plot.Title("Data less fit");
    plot.XLabel("v");
    plot.YLabel("energy (1/cm)");
    plot.ShowLegend(Edge.Right);
}

/// <summary>Morse's potential with an exponent that varies, and the centrifugal term.</summary>
[WkbPotential(
    "y = (r - Re)/(r + Re); b = B0 + y*(B1 + y*(B2 + y*B3)); D*(1 - exp(-b*(r - Re)))^2 + L/r^2",
    Variable = "r",
    Differentiable = true)]
internal sealed partial record Morse(double D, double Re, double B0, double B1, double B2, double B3, double L);

[WkbPotential("u = r - 1.2746; 37240*(1 - (1 + 3.7*u + 3.35*u^2 + 2*u^3)*exp(-3.7*u)) + L/r^2", Variable = "r")]
internal sealed partial record Rydberg(double L);
