// Example 2 of the paper, checked against its Bessel solution, and a level of a tabulated atom. The exit code tells
// whether they are right.
using Wkb;

// y(1) for ε = 0.001, from mpmath at 40 digits.
const double Exact = 0.23128142873820654;

WkbSolution y = Chirp.Solve(epsilon: 1e-3, from: 0, to: 1, value: 1, derivative: 0);
double error = (y.Value(1) - Exact).Magnitude;
Console.WriteLine($"y(1) = {y.Value(1).Real}, error {error:0.0e0}, estimate {y.ErrorEstimate:0.0e0}");

// With the charge 2 everywhere this is hydrogen, whose second level is −1/4 and has its node on the shell.
var atom = new Atom(WkbFunction.FromTable([0, 1, 5, 20], [2, 2, 2, 2]));
double level = atom.BoundState(epsilon: 1, from: 0, to: double.PositiveInfinity, index: 1).Energy;
Console.WriteLine($"E = {level}");
return error <= y.ErrorEstimate && y.ErrorEstimate < 1e-10 && Math.Abs(level + 0.25) < 1e-12 ? 0 : 1;

[WkbCoefficient("exp(5*x)")]
internal static partial class Chirp;

[WkbPotential("-Z(min(r, 20))/r + 0.1*delta(r - 2)", Variable = "r")]
internal sealed partial record Atom(WkbFunction Z);
