namespace Wkb.Sampled;

/// <summary>A real or a complex function as piecewise polynomials. Each part has its own breaks.</summary>
internal sealed class SampledFunction(PiecewisePolynomial real, PiecewisePolynomial? imaginary = null)
{
    public PiecewisePolynomial Real => real;

    /// <summary>Null if it vanishes everywhere, so that real values in a complex type have levels too.</summary>
    public PiecewisePolynomial? Imaginary { get; } = imaginary is { IsZero: false } ? imaginary : null;

    public bool IsConstantOnEachPiece => Real.IsConstantOnEachPiece && (Imaginary?.IsConstantOnEachPiece ?? true);

    /// <summary>The derivative on each piece.</summary>
    public SampledFunction Differentiate() => new(Real.Differentiate(), Imaginary?.Differentiate());

    /// <summary>Changes the sign in place.</summary>
    public SampledFunction Negate()
    {
        Real.Negate();
        Imaginary?.Negate();
        return this;
    }
}
