using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>The P of an <see cref="ErrorEllipse{T}"/> in each lane. Its owner keeps the total.</summary>
internal struct LaneEllipse<T, TLanes>
    where T : unmanaged, IField<T, TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>Widens the ellipse at each step by more than its own rounding could narrow it.</summary>
    private const double Guard = 1 + (8 * Lanes.Roundoff);

    public TLanes P11, P22;
    private T _p12;

    /// <summary>See <see cref="ErrorEllipse{T}.Add"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Add(TLanes size, TLanes value, TLanes slope)
    {
        P11 = TLanes.MultiplyAdd(size, value, P11);
        P22 = TLanes.MultiplyAdd(size, slope, P22);
    }

    /// <summary>P ← M·P·M*.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Map(T m11, T m12, T m21, T m22)
    {
        MapRow(m11, m12, out T a, out T b);
        MapRow(m21, m22, out T c, out T d);
        P11 = T.Real(Dot(a, b, m11, m12));
        _p12 = Dot(a, b, m21, m22);
        P22 = T.Real(Dot(c, d, m21, m22));
    }

    /// <summary>What <see cref="P11"/> would be after a matrix with this first row.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly TLanes Along(in T m11, in T m12)
    {
        MapRow(m11, m12, out T a, out T b);
        return TLanes.Abs(T.Real(Dot(a, b, m11, m12)));
    }

    /// <summary>Divides a state by the power of two that is nearest to its size, and returns the exponent.</summary>
    [MethodImpl(AggressiveInlining)]
    public TLanes Rescale(ref Complex<TLanes> value, ref Complex<TLanes> slope)
    {
        TLanes size = TabulatedWave<T, TLanes>.Norm(value) + TabulatedWave<T, TLanes>.Norm(slope);
        TLanes twos = TLanes.Round(TLanes.From(0.5) * Lanes.Exponent(size));
        TLanes factor = Lanes.PowerOfTwo(-twos), square = factor * factor;
        value = Complex<TLanes>.Scale(value, factor);
        slope = Complex<TLanes>.Scale(slope, factor);
        P11 *= square;
        P22 *= square;
        _p12 = T.Scale(_p12, square);
        return twos;
    }

    [MethodImpl(AggressiveInlining)]
    private static T Dot(T a, T b, T c, T d) =>
        T.MultiplyAdd(a, ComplexOps<T, TLanes>.Conjugate(c), b * ComplexOps<T, TLanes>.Conjugate(d));

    /// <summary>A row of M·P.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly void MapRow(T first, T second, out T left, out T right)
    {
        TLanes p11 = TLanes.From(Guard) * TLanes.Abs(P11), p22 = TLanes.From(Guard) * TLanes.Abs(P22);
        left = T.MultiplyAdd(second, ComplexOps<T, TLanes>.Conjugate(_p12), T.Scale(first, p11));
        right = T.MultiplyAdd(first, _p12, T.Scale(second, p22));
    }
}
