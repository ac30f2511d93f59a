using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>How the matrix of a <see cref="SharedStep"/> depends on the energy.</summary>
internal enum StepKind : byte
{
    /// <summary>A constant layer of any width h, with z = −a·(h/ε)². Its matrix holds cosh √z and sinh √z/√z.</summary>
    Flat,

    /// <summary>A step of at most three radians, whose entries are polynomials in the t of the window.</summary>
    Polynomial,

    /// <summary>The way across a delta or a jump of p, which does not depend on the energy.</summary>
    Jump,
}

/// <summary>One step of a <see cref="StepChain"/>, for the state (y, y'/unit).</summary>
internal struct SharedStep
{
    /// <summary>A flat step that is doubled more often than this may outgrow the range of doubles.</summary>
    public const int MostPlainDoublings = 5;

    public StepKind Kind;

    /// <summary>Whether the state may have grown so much that it must be rescaled after this step.</summary>
    public bool Rescales;

    /// <summary>How many coefficients each polynomial has, or how often a flat step is doubled.</summary>
    public short Count;

    /// <summary>Where the first coefficient of the first entry is.</summary>
    public int Offset;

    /// <summary>The relative error δ.</summary>
    public double Error;

    /// <summary>
    /// The error of y is δ·hypot(|y|, √Reach·|y'/unit|), and that of y'/unit is δ·hypot(|y'/unit|, √Pull·|y|). On a
    /// flat step they depend on z, and Pull is the square of the error of z over δ.
    /// </summary>
    public double Reach, Pull;

    /// <summary>
    /// On a flat step, z/4^Count = Base + Factor·(E − Origin). Across a jump, the new y'/unit is Base·y plus Factor
    /// times the old one.
    /// </summary>
    public Complex<Scalar> Base, Factor;

    /// <summary>The energy of the window at which |z| is least, so that z never cancels.</summary>
    public double Origin;

    /// <summary>h·unit of a flat step, and 1 over that.</summary>
    public double Width, PerWidth;
}
