namespace Wkb.Tool.Problems;

/// <summary>Tells whether a radial potential has a centrifugal term. It serves only for a warning.</summary>
internal static class Centrifugal
{
    /// <summary>Distances from 1e-18 to 1e18 are tried, which covers metres and atomic units.</summary>
    private const int Decades = 18;

    /// <summary>A term that is the same to this share over three decades is a term in 1/x².</summary>
    private const double Steady = 0.01;

    public static bool IsIn(Problem<IWkbPotential> problem)
    {
        // With a p or a w, what counts is a(x) = (Ew − V)/p.
        IWkbCoefficient a = problem.Equation.AtEnergy(0);
        double Height(double x) => -Problem.Tried(a.At, x).Real;

        // Of c₀ + c₁/x + c₂/x², this leaves c₂.
        double Term(double x) => 8.0 / 3 * x * x * (Height(x) - (3 * Height(2 * x)) + (2 * Height(4 * x)));
        double[] terms = [.. Enumerable.Range(-Decades, 2 * Decades).Select(decade => Term(Math.Pow(10, decade)))];

        // The least term that a whole l gives is 2ε². Rounding alone gives far less, or nothing steady.
        double least = Steady * problem.Epsilon * problem.Epsilon;
        return Enumerable.Range(1, terms.Length - 2).Any(i => terms[i] > least
            && Math.Abs(terms[i - 1] - terms[i]) < Steady * terms[i]
            && Math.Abs(terms[i + 1] - terms[i]) < Steady * terms[i]);
    }
}
