using Wkb.Arithmetic;

namespace Wkb.Quantum;

/// <summary>(y, y'/unit) and the ellipse of its error, one energy in each lane.</summary>
internal struct LaneState<T, TLanes>
    where T : unmanaged, IField<T, TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    public Complex<TLanes> Value, Slope;
    public LaneEllipse<T, TLanes> Errors;

    /// <summary>Applies a matrix to both.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Map(T m11, T m12, T m21, T m22)
    {
        Errors.Map(m11, m12, m21, m22);
        Complex<TLanes> value = Value;
        Value = ComplexOps<T, TLanes>.Combine(m11, value, m12, Slope);
        Slope = ComplexOps<T, TLanes>.Combine(m21, value, m22, Slope);
    }
}
