using System.Numerics;

namespace Wkb.Solver;

/// <summary>
/// One end of an interval with its condition, as far as they do not depend on the energy. It is immutable.
/// </summary>
/// <param name="equation">The equation.</param>
/// <param name="x">The end, as the caller gave it.</param>
/// <param name="inward">The sign of the way into the interval.</param>
internal abstract class End(Equation equation, double x, double inward)
{
    /// <summary>A solution that starts roughly is right to rounding after this many e-folds: e⁻⁴⁴ is 1e-19.</summary>
    public const double RoundingDepth = 22;

    /// <summary>
    /// The e-folds within which a state underflows, with room to spare. The smallest double is e⁻⁷⁴⁵.
    /// </summary>
    public const double UnderflowDepth = 900;

    public Equation Equation { get; } = equation;

    public double X { get; } = x;

    public double Inward { get; } = inward;

    /// <summary>The energy above which solutions oscillate without end here.</summary>
    public virtual double Threshold => double.PositiveInfinity;

    /// <summary>Whether the launch may move with the energy.</summary>
    public virtual bool Moves => true;

    /// <summary>Starts the solution, or returns null if at this energy that is beyond the range of doubles.</summary>
    /// <param name="energy">E, below the threshold if it is real.</param>
    /// <param name="depth">The e-folds by which a solution that starts roughly is to have grown.</param>
    /// <param name="cover">A point from which on the solver's own panels must be right, or NaN.</param>
    public abstract Launch? Start(Complex energy, double depth = RoundingDepth, double cover = double.NaN);

    /// <summary>
    /// Half the difference of the two exponents in x at the threshold: ½ if V settles fast, and NaN if solutions
    /// oscillate there, so that the levels never end.
    /// </summary>
    public virtual double ExponentAtThreshold() => 0.5;

    /// <summary>By how much the power of the distance, as which the solution goes, changes with the energy.</summary>
    public virtual double ExponentSlope(Complex energy) => 0;

    /// <summary>As <see cref="Start"/>, where the start cannot be done without.</summary>
    public Launch Require(Complex energy, double depth = RoundingDepth, double cover = double.NaN) =>
        Start(energy, depth, cover) ?? throw new WkbException(
            WkbFailure.BeyondDoubles,
            $"At the energy {energy.Real:G10} the solution does not die away towards x = {X:G10} within the range of "
            + $"doubles.",
            X)
        { Energy = energy.Real };
}
