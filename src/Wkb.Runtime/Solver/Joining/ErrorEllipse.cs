using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// Holds the sum of all errors made so far, each as the matrices since have carried it. An error of size δ along v
/// adds δ·vv* to P and δ to D; by Cauchy–Schwarz the sum then lies in the ellipse D·P. Unlike a product of norms,
/// this neither swells when errors merely turn, nor misses one that outgrows the solution.
/// </summary>
internal struct ErrorEllipse<T>
    where T : unmanaged, IField<T, Scalar>
{
    private double _p11;
    private double _p22;

    /// <summary>With real matrices, only the real part ever reaches the diagonal.</summary>
    private T _p12;

    /// <summary>D, the error that there would be if none were amplified.</summary>
    public double Total { get; private set; }

    /// <summary>An error in any direction, of at most size·√value in u and size·√derivative in u'.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Add(double size, double value, double derivative)
    {
        // The factor keeps P positive against its own rounding.
        const double Guard = 1 + (8 * Lanes.Roundoff);
        _p11 = (Guard * Math.Abs(_p11)) + (size * value);
        _p22 = (Guard * Math.Abs(_p22)) + (size * derivative);
        Total += size;
    }

    /// <summary>An error of at most size·(value, derivative).</summary>
    [MethodImpl(AggressiveInlining)]
    public void AddAlong(double size, Complex<Scalar> value, Complex<Scalar> derivative)
    {
        Add(size, value.Norm(), derivative.Norm());
        _p12 += ComplexOps<T, Scalar>.From((value * new Complex<Scalar>(derivative.Re, -derivative.Im)).Times(size));
    }

    /// <summary>P ← M·P·M*.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Map(T m11, T m12, T m21, T m22)
    {
        T p21 = ComplexOps<T, Scalar>.Conjugate(_p12);
        T a = T.MultiplyAdd(m12, p21, T.Scale(m11, new(_p11))), b = T.MultiplyAdd(m11, _p12, T.Scale(m12, new(_p22)));
        T c = T.MultiplyAdd(m22, p21, T.Scale(m21, new(_p11))), d = T.MultiplyAdd(m21, _p12, T.Scale(m22, new(_p22)));
        _p11 = T.Real(Dot(a, b, m11, m12)).Value;
        _p12 = Dot(a, b, m21, m22);
        _p22 = T.Real(Dot(c, d, m21, m22)).Value;
    }

    /// <summary>The square of the largest error relative to a state, in the norm hypot(|u|, |u'|/k).</summary>
    /// <param name="value">|u|².</param>
    /// <param name="derivative">|u'|².</param>
    /// <param name="wavenumber">k².</param>
    [MethodImpl(AggressiveInlining)]
    public readonly double RelativeSquared(double value, double derivative, double wavenumber) =>
        Total * ((Math.Abs(_p11) * wavenumber) + Math.Abs(_p22)) / ((value * wavenumber) + derivative);

    [MethodImpl(AggressiveInlining)]
    private static T Dot(T a, T b, T c, T d) =>
        T.MultiplyAdd(a, ComplexOps<T, Scalar>.Conjugate(c), b * ComplexOps<T, Scalar>.Conjugate(d));
}
