using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Number = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>>;

namespace Wkb.Solver;

// The energy inside the formulas, and derivatives.
internal abstract partial class Equation
{
    /// <summary>
    /// Whether a = Base + E·Factor, as all other members assume. It is not where V, p or w names the energy. Nothing is
    /// solved on such an equation, and no <see cref="Domain"/> is made of it: <c>At</c> gives a linear one.
    /// </summary>
    public bool IsLinearInEnergy { get; protected init; } = true;

    /// <summary>The equation from which <c>At</c> has made this one, which then holds only at that energy.</summary>
    public Equation? Source { get; protected init; }

    /// <summary>The name that the eigenvalue has, if any.</summary>
    public abstract string? EnergyName { get; }

    /// <inheritdoc cref="IPotentialKernel.HasPiecesInEnergy"/>
    public abstract bool HasPiecesInEnergy { get; }

    /// <summary>Whether <see cref="Derivatives"/> has any.</summary>
    public abstract bool HasDerivatives { get; }

    /// <summary>The linear equation whose formulas have that energy in them. A linear equation gives itself.</summary>
    /// <param name="energy">E.</param>
    /// <param name="radius">How far the energy may be from that, in intervals and in complex balls.</param>
    public abstract Equation At(Complex energy, double radius = 0);

    /// <summary>The same, checked for use between two ends.</summary>
    /// <exception cref="WkbException">A delta lies on an end, or a function's range ends before infinity.</exception>
    public abstract Equation At(Complex energy, double from, double to, WkbOptions options);

    /// <summary>Whether each function that is called with the energy has a value there.</summary>
    public abstract bool IsInTables(double energy);

    /// <summary>Whether the argument of such a function passes a knot, in the range that <c>At</c> was given.</summary>
    public abstract bool HasKnotInEnergy(double piece);

    /// <summary>The derivatives by the energy alone, which has a name.</summary>
    public FormulaDerivatives ByEnergy(Complex energy)
    {
        FormulaDerivatives formula = Derivatives(energy)!;
        formula.Want([formula.Names.Length - 1]);
        return formula;
    }

    /// <summary>The derivatives at an eigenvalue, along the real axis or a ray, for one call.</summary>
    public abstract FormulaDerivatives? Derivatives(Complex energy, Ray? ray = null);

    /// <summary>
    /// a on a disc in x and one in the eigenvalue. It is not holomorphic unless γ, p and 1/p are too. The disc in the
    /// energy of the formulas is the one that <c>At</c> was given.
    /// </summary>
    public abstract Ball<Complex<Scalar>> Around(
        double x, double width, Complex energy, double radius, double? piece = null);

    /// <summary>The sum of the strengths of the deltas, on that disc in the energy of the formulas.</summary>
    public abstract Ball<Complex<Scalar>> DeltasAround();

    /// <summary>The strength of the <see cref="Deltas"/> at a point, in double-double.</summary>
    public abstract Number DeltaStrength(double x);
}
