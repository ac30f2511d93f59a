// A program that is built against the last release, and run on today's library. Its formulas reach each member that
// generated code implements or calls: terms, jets, damping, a mass, a weight, pieces, and complex numbers.
using System.Numerics;
using Wkb;

const double Infinity = double.PositiveInfinity;
int faults = 0;

Check("a chirp", Chirp.Solve(1e-3, 1, 2, 1, new Complex(1, 1e3)).Value(2), 2 * Complex.Exp(new Complex(0, 500)));
Check("its series", Chirp.Series(1.0, 2.0, 40, 2).Term(0, 2).Imaginary, 0.5);
Check("a damped wave", new Damped(3).Solve(1, 0, 1, 1, -3).Value(1), Math.Exp(-3) * Math.Cos(4));
Check("a well", new Well(4).BoundState(1, -Infinity, Infinity, 1).Energy, -9);
Check("a drum", new WkbSpectrum(new Drum(), 1, 0, 1).State(0).Energy, 5.783185962946784);
Check("a barrier", new Barrier(0.3).Scatter(1, -Infinity, Infinity, 1).Transmission, 1 / Math.Pow(Math.Cosh(0.3), 2));
Check("a thin one", new Barrier(1e-12).Scatter(1, -1, 2, 1).Transmission, 1);
Check("an absorber", new WkbSpectrum(new Absorber(), 1, 0, Math.PI).Modes(new(0, -2), new(2, 1))[0].Energy, new(1, -1));
Check("a text", WkbFormula.Potential("x^2").BoundState(1, -Infinity, Infinity, 2).Energy, 5);
Check("a table", SampledPotential.FromTable([0, 1], [0, 0]).BoundState(1, 0, 1, 0).Energy, Math.PI * Math.PI);
Check("a cast", (int)(DoubleDouble)7.5, 7);
Console.WriteLine(faults == 0 ? "A binary of the last release runs on this library." : $"{faults} results are wrong.");
return faults;

void Check(string name, Complex found, Complex exact)
{
    if (!((found - exact).Magnitude < 1e-10))
    {
        Console.WriteLine($"For {name} it gets {found}, and not {exact}.");
        faults++;
    }
}

[WkbCoefficient("1/x^4")]
static partial class Chirp;

[WkbCoefficient("16 + g^2", Damping = "g")]
partial record Damped(double g);

[WkbPotential("-n*(n + 1)*sech(x)^2")]
partial record Well(int n);

[WkbPotential("0", Stiffness = "x", Weight = "x")]
partial record Drum;

[WkbPotential("0.7 < x < 0.7 + width ? 2 : 0")]
partial record Barrier(double width);

[WkbPotential("-i")]
partial record Absorber;
