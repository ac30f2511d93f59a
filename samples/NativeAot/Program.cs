// Example 2 of the paper, checked against its Bessel solution. The exit code tells whether it is right.
using Wkb;

// y(1) for ε = 0.001, from mpmath at 40 digits.
const double Exact = 0.23128142873820654;

WkbSolution y = Chirp.Solve(epsilon: 1e-3, from: 0, to: 1, value: 1, derivative: 0);
double error = (y.Value(1) - Exact).Magnitude;
Console.WriteLine($"y(1) = {y.Value(1).Real}, error {error:0.0e0}, estimate {y.ErrorEstimate:0.0e0}");
return error <= y.ErrorEstimate && y.ErrorEstimate < 1e-10 ? 0 : 1;

[WkbCoefficient("exp(5*x)")]
internal static partial class Chirp;
