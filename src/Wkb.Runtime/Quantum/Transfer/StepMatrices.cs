using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The matrix of a shared step, one energy in each lane. Real numbers are inlined into the caller's loop. Complex ones
/// are too many for that, and get methods of their own.
/// </summary>
internal static unsafe class StepMatrices<T, TLanes>
    where T : unmanaged, IField<T, TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>See <see cref="StepChain.Coefficients"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void OfPolynomials(
        double* lowest, int count, nint stride, bool isComplex, in T t, out LaneMatrix<T> m)
    {
        if (typeof(T) == typeof(TLanes))
        {
            Horner(lowest, count, stride, Unsafe.BitCast<T, TLanes>(t), out m);
        }
        else
        {
            ComplexHorner(lowest, count, stride, isComplex ? stride / 2 : 0, t, out m);
        }
    }

    /// <summary>The matrix of a constant layer, from its series for a short part and by doubling that.</summary>
    /// <param name="step">The step.</param>
    /// <param name="energies">E.</param>
    /// <param name="m">The matrix, over a power of two.</param>
    /// <param name="size">A bound on |z|.</param>
    /// <param name="twos">That power is added to this.</param>
    [MethodImpl(AggressiveInlining)]
    public static void OfFlat(SharedStep* step, in T energies, out LaneMatrix<T> m, out TLanes size, ref TLanes twos)
    {
        T z = T.MultiplyAdd(
            energies - T.From(step->Origin),
            ComplexOps<T, TLanes>.From(step->Factor),
            ComplexOps<T, TLanes>.From(step->Base));
        if (typeof(T) == typeof(TLanes))
        {
            Hyperbolic(z, out T c, out T s);
            Double(step, z, c, s, out m, out size, ref twos);
        }
        else
        {
            HyperbolicApart(z, out T c, out T s);
            DoubleApart(step, z, c, s, out m, out size, ref twos);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Horner(double* lowest, int count, nint stride, TLanes t, out LaneMatrix<T> m)
    {
        double* c = lowest + (4 * stride * (count - 1));
        TLanes m11 = TLanes.From(*c), m12 = TLanes.From(c[stride]);
        TLanes m21 = TLanes.From(c[2 * stride]), m22 = TLanes.From(c[3 * stride]);
        while (c > lowest)
        {
            c -= 4 * stride;
            m11 = TLanes.MultiplyAdd(m11, t, TLanes.From(*c));
            m12 = TLanes.MultiplyAdd(m12, t, TLanes.From(c[stride]));
            m21 = TLanes.MultiplyAdd(m21, t, TLanes.From(c[2 * stride]));
            m22 = TLanes.MultiplyAdd(m22, t, TLanes.From(c[3 * stride]));
        }

        m.M11 = Unsafe.BitCast<TLanes, T>(m11);
        m.M12 = Unsafe.BitCast<TLanes, T>(m12);
        m.M21 = Unsafe.BitCast<TLanes, T>(m21);
        m.M22 = Unsafe.BitCast<TLanes, T>(m22);
    }

    /// <summary>A real chain has no imaginary parts, and is crossed here at complex energies.</summary>
    [MethodImpl(NoInlining)]
    private static void ComplexHorner(
        double* lowest, int count, nint stride, nint imaginary, in T t, out LaneMatrix<T> m)
    {
        Complex<TLanes> at = Unsafe.BitCast<T, Complex<TLanes>>(t);
        Complex<TLanes> m11 = default, m12 = default, m21 = default, m22 = default;
        double share = imaginary == 0 ? 0 : 1;
        for (double* c = lowest + (4 * stride * (count - 1)); c >= lowest; c -= 4 * stride)
        {
            double* other = c + imaginary;
            m11 = Complex<TLanes>.MultiplyAdd(m11, at, Complex<TLanes>.FromComplex(*c, share * *other));
            m12 = Complex<TLanes>.MultiplyAdd(m12, at, Complex<TLanes>.FromComplex(c[stride], share * other[stride]));
            m21 = Complex<TLanes>.MultiplyAdd(
                m21, at, Complex<TLanes>.FromComplex(c[2 * stride], share * other[2 * stride]));
            m22 = Complex<TLanes>.MultiplyAdd(
                m22, at, Complex<TLanes>.FromComplex(c[3 * stride], share * other[3 * stride]));
        }

        m.M11 = Unsafe.BitCast<Complex<TLanes>, T>(m11);
        m.M12 = Unsafe.BitCast<Complex<TLanes>, T>(m12);
        m.M21 = Unsafe.BitCast<Complex<TLanes>, T>(m21);
        m.M22 = Unsafe.BitCast<Complex<TLanes>, T>(m22);
    }

    /// <summary>cosh √z and sinh √z/√z, for |z| ≤ 1. The first term that is left out is below 1e-17.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Hyperbolic(T z, out T cosh, out T sinh)
    {
        T c = T.MultiplyAdd(T.From(1.0 / 6402373705728000), z, T.From(1.0 / 20922789888000));
        T s = T.MultiplyAdd(T.From(1.0 / 355687428096000), z, T.From(1.0 / 1307674368000));
        c = T.MultiplyAdd(c, z, T.From(1.0 / 87178291200));
        s = T.MultiplyAdd(s, z, T.From(1.0 / 6227020800));
        c = T.MultiplyAdd(c, z, T.From(1.0 / 479001600));
        s = T.MultiplyAdd(s, z, T.From(1.0 / 39916800));
        c = T.MultiplyAdd(c, z, T.From(1.0 / 3628800));
        s = T.MultiplyAdd(s, z, T.From(1.0 / 362880));
        c = T.MultiplyAdd(c, z, T.From(1.0 / 40320));
        s = T.MultiplyAdd(s, z, T.From(1.0 / 5040));
        c = T.MultiplyAdd(c, z, T.From(1.0 / 720));
        s = T.MultiplyAdd(s, z, T.From(1.0 / 120));
        c = T.MultiplyAdd(c, z, T.From(1.0 / 24));
        s = T.MultiplyAdd(s, z, T.From(1.0 / 6));
        c = T.MultiplyAdd(c, z, T.From(0.5));
        sinh = T.MultiplyAdd(s, z, T.From(1));
        cosh = T.MultiplyAdd(c, z, T.From(1));
    }

    [MethodImpl(NoInlining)]
    private static void HyperbolicApart(in T z, out T cosh, out T sinh) => Hyperbolic(z, out cosh, out sinh);

    /// <summary>cosh 2θ = cosh²θ + sinh²θ, which squares exp θ and so only doubles its error.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Double(SharedStep* step, T z, T c, T s, out LaneMatrix<T> m, out TLanes size, ref TLanes twos)
    {
        TLanes taken = default;
        for (int doubling = 0, count = step->Count; doubling < count; doubling++)
        {
            T doubled = T.MultiplyAdd(z * s, s, c * c);
            s *= c;
            c = doubled;
            z = T.Scale(z, TLanes.From(4));
            if (doubling >= SharedStep.MostPlainDoublings)
            {
                TLanes square = TLanes.Max(TLanes.From(1), ComplexOps<T, TLanes>.Norm(c));
                TLanes more = TLanes.Round(TLanes.From(0.5) * Lanes.Exponent(square)), factor = Lanes.PowerOfTwo(-more);
                c = T.Scale(c, factor);
                s = T.Scale(s, factor);

                // What was taken out before has been squared too.
                twos += taken + more;
                taken += taken + more;
            }
        }

        m.M11 = m.M22 = c;
        m.M12 = T.Scale(s, TLanes.From(step->Width));
        m.M21 = T.Scale(z * s, TLanes.From(step->PerWidth));
        size = ComplexOps<T, TLanes>.Bound(z);
    }

    [MethodImpl(NoInlining)]
    private static void DoubleApart(
        SharedStep* step, in T z, in T c, in T s, out LaneMatrix<T> m, out TLanes size, ref TLanes twos) =>
        Double(step, z, c, s, out m, out size, ref twos);
}
