using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Generator.Expansion;

namespace Wkb.Solver;

/// <summary>
/// A switch u that has no simple root at a break: it has a pole there, its domain ends, or its root is multiple. The
/// speed of the break is then the limit of −∂u/u', which is that of the levels of u beside it.
/// </summary>
/// <param name="IsMultiple">Whether u' tends to 0. The limit is then the mean speed of roots that may part.</param>
/// <param name="Speeds">For each name, the speed. It is infinite if there is no limit.</param>
/// <param name="Errors">Their errors.</param>
internal sealed record SingularSwitch(bool IsMultiple, double[] Speeds, double[] Errors)
{
    /// <summary>
    /// The first point lies this share of the piece from the break, and each later one that much nearer.
    /// </summary>
    private const double First = 1e-7, Nearer = 16;

    /// <summary>At so many points the last is still far above the rounding of the break's place.</summary>
    private const int Points = 10;

    /// <summary>What changes by less than this factor from one point to the next has a limit.</summary>
    private const double Steady = 1.1;

    /// <summary>What one switch of the chosen piece does at a break, or null if it is regular there.</summary>
    /// <param name="formula">The formula.</param>
    /// <param name="index">The switch.</param>
    /// <param name="at">The break.</param>
    /// <param name="piece">A point of the piece.</param>
    public static SingularSwitch? Of(FormulaDerivatives formula, int index, Break at, double piece)
    {
        var terms = new Complex<Wide<Scalar>>[2 * formula.Columns.Length];
        (double Value, double Slope, double[] Speeds) Sample(double offset)
        {
            Wide<Scalar> x = at.Place + Wide<Scalar>.From(offset);
            (double value, double slope) = formula.Switch(index, x);
            formula.Precise(DerivativeParts.FirstSwitch + index, x, terms);
            double[] speeds = [.. terms.Where((_, row) => row % 2 == 0).Select(term => -term.Re.High / slope)];
            return (Math.Abs(value), Math.Abs(slope), speeds);
        }

        double offset = First * (piece - at.X);
        (double Value, double Slope, double[] Speeds) far = Sample(offset);
        SingularSwitch? found = null;
        for (int point = 1; point < Points; point++)
        {
            (double Value, double Slope, double[] Speeds) near = Sample(offset /= Nearer);
            bool isMultiple = Steady * near.Slope < far.Slope && Steady * near.Value < far.Value;
            if (!(isMultiple || near.Slope > Steady * far.Slope))
            {
                break;
            }

            // What is left falls at least as the fourth root of the distance, which halves it.
            double[] errors = [.. near.Speeds.Zip(far.Speeds, (own, other) => 2 * Math.Abs(own - other))];
            double[] speeds = [.. near.Speeds.Zip(far.Speeds, (own, other) =>
                Math.Abs(own) > Steady * Math.Abs(other) ? double.PositiveInfinity : own)];
            (found, far) = (new(isMultiple, speeds, errors), near);
        }

        return found;
    }
}
