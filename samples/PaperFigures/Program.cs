// Redraws the numerical figures of Arnold, Klein, Körner and Melenk, "Optimally truncated WKB approximation for the
// 1D stationary Schrödinger equation in the highly oscillatory regime".
//
//     dotnet run -c Release --project samples/PaperFigures [output folder]
using System.Globalization;
using PaperFigures;
using Wkb;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
string folder = Directory.CreateDirectory(args.Length > 0 ? args[0] : ".").FullName;
Example airy = Example.Airy, chirp = Example.Chirp, convergent = Example.Convergent(1, 1, 1);

Save("differentiation-matrix", TermFigures.MatrixErrors());

Save("airy-terms", TermFigures.Solution(airy, 1.0 / 256), TermFigures.Growth(airy, degree: 25, withProvenBound: true));
Save(
    "airy-degree-8",
    ErrorFigures.AgainstEpsilon(airy, degree: 8),
    ErrorFigures.AgainstEpsilon(airy, degree: 8, Example.AiryPhase));
Save(
    "airy-degree-25",
    ErrorFigures.AgainstEpsilon(airy, degree: 25),
    ErrorFigures.AgainstOrder(airy, degree: 25, maxOrder: 60, withBound: true));
Save("airy-optimal", OptimalFigures.Draw(airy, smallestPower: 5));

Save("exp-terms", TermFigures.Solution(chirp, 0.01), TermFigures.Growth(chirp, degree: 30, withProvenBound: false));
Save("exp-errors", ErrorFigures.AgainstEpsilon(chirp, degree: 30));
Save("exp-optimal", OptimalFigures.Draw(chirp, smallestPower: 6));

Save("convergent-terms", TermFigures.Solution(convergent, 1.0 / 512), TermFigures.Decay());
Save(
    "convergent-errors",
    ErrorFigures.AgainstEpsilon(convergent, degree: 30),
    ErrorFigures.AgainstOrder(convergent, degree: 30, maxOrder: 40, withBound: false));
Save("convergent-class", TermFigures.ConvergentClass(), ErrorFigures.NearTheRadius());

Save("remainder", RemainderFigure.Draw());

WkbGrowth proven = airy.Series(25, 0).ProvenGrowth();
Console.WriteLine($"{airy.Name}: proven K2 = {proven.K2:F4} at delta = {proven.Delta:F4}");
Console.WriteLine($"The figures are in {folder}");

void Save(string name, params Chart[] charts) => Chart.Save(Path.Combine(folder, name + ".png"), charts);
