using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Generator.Expansion;
using Number = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>>;

namespace Wkb.Solver;

/// <summary>
/// The exponents at a pole are −B/2 ± √D, with D = B²/4 − Q. Where D is 0, a name that changes it in the first order
/// gives the larger one an infinite slope, and one that does so in the second order gives it a kink.
/// </summary>
internal static class EqualExponents
{
    /// <summary>The second order is read so many scales from the pole, if the formula reaches that far.</summary>
    private const double Near = 1e20;

    /// <summary>What keeps the second share of its size, that many times nearer still, has a limit.</summary>
    private const double Nearer = 16, Stays = 0.9;

    /// <summary>A sum below this share of its terms is their rounding.</summary>
    private const double Cancelled = 1e-14;

    /// <param name="way">The way to the pole, whose piece has been chosen.</param>
    /// <param name="formula">The terms.</param>
    /// <param name="column">The name.</param>
    /// <param name="b">B there.</param>
    /// <param name="change">∂B.</param>
    /// <param name="first">−∂D.</param>
    /// <exception cref="WkbException">The name parts the exponents.</exception>
    public static void RequireTogether(
        Approach way, FormulaDerivatives formula, int column, Complex b, Complex change, in ComplexTally first)
    {
        double ratio = Math.Min(Near, way.Horizon / Nearer);
        double Second(double at) => SecondOrder(way, formula, column, way.Offset(at), b, change);
        if (first.Value.Magnitude > Cancelled * first.Size || Second(Nearer * ratio) > Stays * Second(ratio))
        {
            throw GradientRefusals.NotSmooth(
                formula.Names[formula.Columns[column]],
                "the two solutions go as the same power, and it parts those powers, of which the larger counts. Move "
                + "it to one side.",
                way.X);
        }
    }

    /// <summary>|∂²D| at a point, or 0 if that is rounding.</summary>
    private static double SecondOrder(
        Approach way, FormulaDerivatives formula, int column, double offset, Complex b, Complex change)
    {
        (Number First, Number Second) At(int part, double share)
        {
            var terms = new Number[2 * formula.Columns.Length];
            formula.Precise(part, way.Origin + Wide<Scalar>.From(share * offset), terms);
            return (terms[2 * column], terms[(2 * column) + 1]);
        }

        (Number ofCoefficient, Number second) = At(DerivativeParts.Curvature, 1);
        Complex ofDamping = 2 * offset * second.Narrow();
        double size = ofCoefficient.Size();
        if (formula.HasStiffness)
        {
            // With c = ∂(pa)/p and l = ∂p/p, ∂a is c − al.
            (Number c, Number l) = At(DerivativeParts.Equation, 1);
            Number a = formula.Precise(way.Origin + Wide<Scalar>.From(offset));
            ofCoefficient -= ((c - (a * l)) * l) + (a * second);
            ofDamping =
                (second - At(DerivativeParts.Curvature, way.IsInfinite ? 2 : 0.5).Second).Narrow() / Math.Log(2);
        }

        double unit = Math.Pow(offset / formula.Epsilon, 2);
        Complex sum = (0.5 * ((change * change) + (b * ofDamping))) - (unit * ofCoefficient.Narrow());
        size = (size * unit) + (change * change).Magnitude + (b * ofDamping).Magnitude;
        return sum.Magnitude > Cancelled * size ? sum.Magnitude : 0;
    }
}
