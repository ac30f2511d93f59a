using Wkb.Arithmetic;

namespace Wkb.Quantum;

/// <summary>A matrix in each lane.</summary>
internal struct LaneMatrix<T>
    where T : unmanaged
{
    public T M11, M12, M21, M22;
}

/// <summary>(y, y'/unit) and the ellipse of its error, one energy in each lane.</summary>
internal struct LaneState<T, TLanes>
    where T : unmanaged, IField<T, TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    public Complex<TLanes> Value, Slope;
    public LaneEllipse<T, TLanes> Errors;

    /// <summary>
    /// Applies a matrix to both. A real one stays in registers; a complex one is more than the JIT inlines at once.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public void Map(in LaneMatrix<T> m)
    {
        if (typeof(T) == typeof(TLanes))
        {
            Errors.Map(m.M11, m.M12, m.M21, m.M22);
            MapSolution(m);
        }
        else
        {
            MapErrorsApart(m);
            MapSolutionApart(m);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void MapSolution(in LaneMatrix<T> m)
    {
        Complex<TLanes> value = Value;
        Value = ComplexOps<T, TLanes>.Combine(m.M11, value, m.M12, Slope);
        Slope = ComplexOps<T, TLanes>.Combine(m.M21, value, m.M22, Slope);
    }

    [MethodImpl(NoInlining)]
    private void MapErrorsApart(in LaneMatrix<T> m) => Errors.Map(m.M11, m.M12, m.M21, m.M22);

    [MethodImpl(NoInlining)]
    private void MapSolutionApart(in LaneMatrix<T> m) => MapSolution(m);
}
