using System.Numerics;

namespace Wkb.Solver;

/// <summary>Checks of what a <c>Gradient</c> is given, and the reasons why there may be none.</summary>
internal static class GradientRefusals
{
    /// <summary>A state with a larger relative error is an unknown mixture.</summary>
    private const double Mixed = 0.5;

    /// <summary>The derivatives of a formula, set to some names.</summary>
    /// <param name="formula">The derivatives, or null if the kernel has none.</param>
    /// <param name="names">The names.</param>
    /// <param name="energy">The name of the energy, if it has one but is no parameter of this result.</param>
    /// <exception cref="InvalidOperationException">The type is not differentiable.</exception>
    /// <exception cref="ArgumentException">A name is unknown.</exception>
    public static FormulaDerivatives Want(
        FormulaDerivatives? formula, ReadOnlySpan<string> names, string? energy = null)
    {
        if (formula is null)
        {
            throw Arguments.NotDifferentiable();
        }

        int[] columns = new int[names.Length];
        for (int i = 0; i < names.Length; i++)
        {
            columns[i] = names[i] == energy ? -1 : Array.IndexOf(formula.Names, names[i]);
            if (columns[i] < 0)
            {
                throw formula.IsDifferentiable
                    ? Unknown(formula, names[i], energy, nameof(names))
                    : Arguments.NotDifferentiable();
            }
        }

        formula.Want(columns);
        return formula;
    }

    /// <exception cref="WkbException">Rounding cannot tell the state from another.</exception>
    public static void RequireSingle(double estimate, double energy)
    {
        if (!(estimate < Mixed))
        {
            throw Degenerate(energy);
        }
    }

    public static WkbException Degenerate(double energy) => WkbException.AtEnergy(
        WkbFailure.BeyondDoubles,
        $"The state of the eigenvalue {energy:G10} has no sure digit, and so its derivatives have none. It is "
        + $"degenerate to rounding, or as near to a threshold, or the equation settles too slowly at an end. If it is "
        + $"one of a pair, break the symmetry, or solve on half of the interval.",
        energy);

    /// <summary>Copies the values, and returns the largest error.</summary>
    /// <exception cref="WkbException">A value is not finite.</exception>
    public static double Deliver(ComplexTally[] sums, Span<Complex> results)
    {
        double worst = 0;
        for (int i = 0; i < sums.Length; i++)
        {
            results[i] = Complex.IsFinite(sums[i].Value) ? sums[i].Value : throw new WkbException(
                WkbFailure.BeyondDoubles,
                $"A derivative overflows. Scale the initial values down, or choose other units for the parameter.",
                double.NaN);
            worst = Math.Max(worst, double.MinNumber(sums[i].Error, double.MaxValue));
        }

        return worst;
    }

    public static WkbException NotSmooth(string name, string reason, double x) => new(
        WkbFailure.NotSmooth,
        $"The result does not depend smoothly on '{name}' at this value: near x = {x:G10} {reason}",
        x);

    public static WkbException Diverges(double x) => new(
        WkbFailure.NotSmooth,
        $"The integral for the derivatives does not converge near x = {x:G10}, so the result does not depend smoothly "
        + $"on one of the names: it moves a singularity, or changes how the equation behaves at an end, or its term "
        + $"grows as fast as the state falls.",
        x);

    private static ArgumentException Unknown(FormulaDerivatives formula, string? name, string? energy, string argument)
    {
        string[] known = [.. formula.Names.Where(other => other != energy)];
        string fault = name is not null && name == energy
            ? $"'{name}' is the eigenvalue here, and no parameter."
            : $"'{name}' is no real parameter of the formulas.";
        return new(
            $"{fault} " + (known.Length == 0 ? "They have none." : $"Those are: {string.Join(", ", known)}."),
            argument);
    }
}
