using System.Numerics;
using Wkb.Generator.Expansion;

namespace Wkb.Solver;

/// <summary>ε²·(v·∂(py') − ∂y·pv') at a start that is no pole, for each name. The piece has been chosen.</summary>
internal static class StartTerms
{
    /// <summary>y and y' are held, so only p changes the flux.</summary>
    public static ComplexTally[] OfValues(GreenDensities densities, in PairValue at, double x)
    {
        FormulaDerivatives formula = densities.Formula;
        var terms = new Complex[2 * formula.Columns.Length];
        var sums = new ComplexTally[formula.Columns.Length];
        if (!formula.HasStiffness)
        {
            return sums;
        }

        formula.At(DerivativeParts.Equation, new(x), terms);
        Complex flux = formula.Epsilon * formula.Epsilon * at.Weight * at.USlope;
        double size = flux.Magnitude
            * (at.V.Magnitude + (at.VSlope.Magnitude / densities.Pair.Panels.Segments[0].Wave.WavenumberNear(x)));
        for (int column = 0; column < sums.Length; column++)
        {
            sums[column] = new ComplexTally(flux * at.V, size, 0) * terms[(2 * column) + 1];
        }

        return sums;
    }

    /// <summary>
    /// y is |2q|^(−1/2), and y'/y is that of the falling wave. The slow solution f of Levin's equation is ε²/p times
    /// the change of py'/y, for each of the two waves.
    /// </summary>
    public static ComplexTally[] OfWave(GreenDensities densities, in PairValue at, double x)
    {
        FormulaDerivatives formula = densities.Formula;
        AdiabaticWave wave = formula.Wave(x);
        densities.Guide = wave.Root;
        double width = LevinRule.LeastPhase / wave.Rate.Magnitude;
        (ComplexTally[] Rising, ComplexTally[] Falling) ahead = densities.Respond(x, width, withFalling: true);
        (ComplexTally[] Rising, ComplexTally[] Falling) behind = densities.Respond(x, -width, withFalling: true);
        ComplexTally[] rising = Better(ahead.Rising, behind.Rising), falling = Better(ahead.Falling, behind.Falling);
        densities.Guide = null;
        var terms = new Complex[2 * formula.Columns.Length];
        formula.At(DerivativeParts.Equation, new(x), terms);
        double epsilonSquared = formula.Epsilon * formula.Epsilon, k = wave.Rate.Magnitude;
        Complex wronskian = at.Weight * ((at.V * at.USlope) - (at.U * at.VSlope));
        var sums = new ComplexTally[rising.Length];
        for (int column = 0; column < sums.Length; column++)
        {
            // ε²·∂ ln q, and so ε²·∂ ln y.
            Complex ofStiffness = formula.HasStiffness ? epsilonSquared * terms[(2 * column) + 1] : 0;
            Complex ofRate =
                ((rising[column].Value - falling[column].Value) / (new Complex(0, 2) * wave.Rate)) - ofStiffness;
            ComplexTally both = rising[column] + falling[column];
            sums[column] = new(
                (falling[column].Value * at.Weight * at.U * at.V) - (0.5 * ofRate.Real * wronskian),
                at.Envelope(k) * (both.Size + (k * ofStiffness.Magnitude)),
                at.Envelope(k) * both.Error);
        }

        return sums;
    }

    /// <summary>f at a point, from a cell on whichever side of it the series is better.</summary>
    private static ComplexTally[] Better(ComplexTally[] ahead, ComplexTally[] behind) =>
        [.. ahead.Zip(behind, (first, second) => first.Error <= second.Error ? first : second)];
}
