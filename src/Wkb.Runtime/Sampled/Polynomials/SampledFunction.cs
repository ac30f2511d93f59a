using Number = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>>;

namespace Wkb.Sampled;

/// <summary>A real or a complex function as piecewise polynomials. Each part has its own breaks.</summary>
internal sealed class SampledFunction(PiecewisePolynomial real, PiecewisePolynomial? imaginary = null)
{
    public PiecewisePolynomial Real => real;

    /// <summary>Null if it vanishes everywhere, so that real values in a complex type have levels too.</summary>
    public PiecewisePolynomial? Imaginary { get; } = imaginary is { IsZero: false } ? imaginary : null;

    public bool IsConstantOnEachPiece => Real.IsConstantOnEachPiece && (Imaginary?.IsConstantOnEachPiece ?? true);

    /// <summary>|Δf/f| across each of some rising points. It is not finite where f is zero.</summary>
    public double[] RelativeJumps(ReadOnlySpan<double> points)
    {
        double[] jumps = new double[points.Length];
        var piece = new SelectedPiece(this);
        piece.Select(Real.From);
        for (int i = 0; i < points.Length; i++)
        {
            Number x = Number.From(points[i]), before = piece.Value(x);
            Number change = piece.Select(points[i]) ? piece.Value(x) - before : default;
            jumps[i] = Size(change) / Size(before);
        }

        return jumps;

        static double Size(Number z) => double.Hypot(z.Re.High, z.Im.High);
    }

    /// <summary>Changes the sign in place.</summary>
    public SampledFunction Negate()
    {
        Real.Negate();
        Imaginary?.Negate();
        return this;
    }
}
