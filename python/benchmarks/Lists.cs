#:project ../../src/Wkb.Runtime/Wkb.Runtime.csproj
#:property PublishAot=false

// The lists of times.py through WkbFormula, timed in the same way once the JIT has settled.
using Wkb;

double[] energies = [.. Enumerable.Range(0, 10000).Select(j => 0.5 + (j / 9999.0))];
double[] phases = [.. Enumerable.Range(0, 1000).Select(j => 3 * j / 999.0)];
double[] results = new double[energies.Length];
var one = new WkbOptions { MaxDegreeOfParallelism = 1 };
IWkbPotential barrier = WkbFormula.Potential("sech(x)^2"), well = WkbFormula.Potential("x^2 + x^4");
IWkbPotential cosine = WkbFormula.Potential("10*cos(2*x)");
const double Far = double.PositiveInfinity;

Time("transmission", () => new WkbDevice(barrier, 0.05, -20, 20, one).Transmission(energies, results));
Time("levels", () => new WkbSpectrum(well, 1, -Far, Far, options: one).Energies(0, results.AsSpan(0, 100)));
Time("band", () => new WkbLattice(cosine, 1, 0, Math.PI, one).Energies(2, phases, results));

static void Time(string name, Action call)
{
    double least = Enumerable.Range(0, 100).Min(_ => Batch(call));
    Console.WriteLine($"{name}: {least:F0} us");
}

static double Batch(Action call)
{
    TimeSpan start = Environment.CpuUsage.TotalTime, taken;
    int count = 0;
    do
    {
        call();
        count++;
        taken = Environment.CpuUsage.TotalTime - start;
    }
    while (taken.TotalMilliseconds < 20);
    return taken.TotalMicroseconds / count;
}
