using System.Numerics;
using Wkb.Generator.Expansion;

namespace Wkb.Solver;

/// <summary>ε²·(v·∂(py') − ∂y·pv') at each kind of start, for each name. The piece has been chosen.</summary>
internal static class StartTerms
{
    /// <summary>
    /// A term that keeps the second share of its size, that many times nearer to a pole, changes its exponent.
    /// </summary>
    private const double Nearer = 16, Stays = 0.9;

    /// <summary>Exponents nearer than this to each other are one, and go as the root of any change.</summary>
    private const double Critical = 1e-7;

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
        ComplexTally[] rising = Respond(densities, x, wave, 1), falling = Respond(densities, x, wave, -1);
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

    /// <summary>Next to a pole y is dˢ, so ∂y is ∂s·ln d·y. The indicial equation gives ∂s.</summary>
    public static ComplexTally[] AtPole(GreenDensities densities, in PairValue at, double x, double pole)
    {
        FormulaDerivatives formula = densities.Formula;
        double offset = x - pole, epsilonSquared = formula.Epsilon * formula.Epsilon;
        Complex exponent = offset * at.USlope / at.U, gap = (2 * exponent) - 1 + (2 * offset * formula.Damping(x));
        Complex product = epsilonSquared * at.Weight * at.U * at.V / offset;
        Complex wronskian = epsilonSquared * at.Weight * ((at.V * at.USlope) - (at.U * at.VSlope));
        double log = Math.Log(Math.Abs(offset));
        double envelope = epsilonSquared * at.Envelope(1 / Math.Abs(offset)) / Math.Abs(offset);
        (Complex Drive, Complex OfStiffness)[] here = Drives(formula, pole, x, exponent);
        (Complex Drive, Complex OfStiffness)[] nearer = Drives(formula, pole, pole + (offset / Nearer), exponent);
        var sums = new ComplexTally[here.Length];
        for (int column = 0; column < sums.Length; column++)
        {
            (Complex drive, Complex ofStiffness) = here[column];
            bool stays = nearer[column].Drive.Magnitude > Stays * drive.Magnitude;
            Complex change = !stays
                ? 0
                : gap.Magnitude > Critical ? -drive / gap : throw GradientRefusals.Diverges(pole);
            double size = change.Magnitude * (1 + Math.Abs(log)) * (stays ? 1 + (exponent / gap).Magnitude : 0);
            sums[column] = new(
                (change * ((log * wronskian) + product)) + (ofStiffness * exponent * product),
                envelope * (size + (ofStiffness * exponent).Magnitude),
                0);
        }

        return sums;
    }

    /// <summary>For each name, what it adds to s(s − 1) + 2γd·s + ad²/ε² at a point, and ∂p/p there.</summary>
    private static (Complex, Complex)[] Drives(FormulaDerivatives formula, double pole, double x, Complex exponent)
    {
        double offset = x - pole, half = pole + (0.5 * offset);
        Complex[] terms = new Complex[2 * formula.Columns.Length], inner = new Complex[terms.Length];
        formula.At(DerivativeParts.Equation, new(x), terms);
        formula.At(DerivativeParts.Equation, new(half), inner);
        var drives = new (Complex, Complex)[formula.Columns.Length];
        for (int column = 0; column < drives.Length; column++)
        {
            (Complex first, Complex second) = (terms[2 * column], terms[(2 * column) + 1]);
            Complex ofStiffness = formula.HasStiffness ? second : 0;
            Complex ofDamping = formula.HasStiffness
                ? (second - inner[(2 * column) + 1]) / Math.Log(offset / (half - pole))
                : 2 * offset * second;
            Complex ofCoefficient =
                (first - (ofStiffness * formula.Coefficient(x))) * Math.Pow(offset / formula.Epsilon, 2);
            drives[column] = ((ofDamping * exponent) + ofCoefficient, ofStiffness);
        }

        return drives;
    }

    /// <summary>f at a point, from a cell on whichever side of it the series is better.</summary>
    private static ComplexTally[] Respond(GreenDensities densities, double x, in AdiabaticWave wave, int sign)
    {
        int count = densities.Formula.Columns.Length;
        double width = LevinRule.LeastPhase / wave.Rate.Magnitude;
        ComplexTally[] ahead = new ComplexTally[count], behind = new ComplexTally[count];
        densities.Respond(x, width, sign, ahead);
        densities.Respond(x, -width, sign, behind);
        return [.. ahead.Zip(behind, (first, second) => first.Error <= second.Error ? first : second)];
    }
}
