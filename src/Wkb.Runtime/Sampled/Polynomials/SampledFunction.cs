using Wkb.Arithmetic;

namespace Wkb.Sampled;

/// <summary>A real or a complex function as piecewise polynomials. Each part has its own breaks.</summary>
internal sealed class SampledFunction(PiecewisePolynomial real, PiecewisePolynomial? imaginary = null)
{
    public PiecewisePolynomial Real => real;

    /// <summary>Null if it vanishes everywhere, so that real values in a complex type have levels too.</summary>
    public PiecewisePolynomial? Imaginary { get; } = imaginary is { IsZero: false } ? imaginary : null;

    public bool IsConstantOnEachPiece => Real.IsConstantOnEachPiece && (Imaginary?.IsConstantOnEachPiece ?? true);

    /// <summary>|Δf/f| across each of some rising points. It is not finite where f is zero.</summary>
    public double[] RelativeJumps(ReadOnlySpan<double> points) =>
        Imaginary is null ? RelativeJumps<Wide<Scalar>>(points) : RelativeJumps<Complex<Wide<Scalar>>>(points);

    /// <summary>Changes the sign in place.</summary>
    public SampledFunction Negate()
    {
        Real.Negate();
        Imaginary?.Negate();
        return this;
    }

    private double[] RelativeJumps<T>(ReadOnlySpan<double> points)
        where T : unmanaged, IField<T, Wide<Scalar>>
    {
        static double Size(T z) => Complex<Scalar>.Abs(new(T.Real(z).High, T.Imaginary(z).High));
        double[] jumps = new double[points.Length];
        var piece = new SelectedPiece(this);
        for (int i = 0; i < points.Length; i++)
        {
            T x = T.From(points[i]), before = piece.Value(x);
            jumps[i] = Size(piece.Select(points[i]) ? piece.Value(x) - before : default) / Size(before);
        }

        return jumps;
    }
}
