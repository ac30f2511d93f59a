using System.Numerics;

namespace Wkb.Solver;

/// <summary>θ²y + B·θy + Q·y = 0 at one energy, between a point and its end.</summary>
/// <param name="B">The coefficients of B in τ, which is 1 at that point.</param>
/// <param name="Q">Those of Q, as many.</param>
/// <param name="Root">τ is that root of s.</param>
/// <param name="Exponent">The exponent that is meant.</param>
/// <param name="Gap">That less the other.</param>
internal sealed record PowerEquation(Complex[] B, Complex[] Q, int Root, Complex Exponent, Complex Gap)
{
    /// <summary>The error of the exponent.</summary>
    public double ExponentError { get; init; }

    /// <summary>The same equation, where the other exponent is meant.</summary>
    public PowerEquation Other => this with { Exponent = Exponent - Gap, Gap = -Gap };

    public PowerSeries Solution => PowerSeries.Solve(Exponent, Gap, B, Q, Root);
}
