using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>The matrix of a Taylor step in each lane, from the series of <see cref="TaylorSolutions{T, TLanes}"/>.</summary>
internal unsafe struct StepMatrix<T, TLanes>
    where T : unmanaged, IField<T, TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    public T M11, M12, M21, M22;

    /// <summary>Makes it the matrix from (y, y') at the left end to the weights of the two series.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Invert(T* series, int degree, in StepLayout<TLanes> steps, bool damped)
    {
        TLanes t = steps.Variable(steps.Left);
        TaylorSolutions<T, TLanes>.At(series, degree, t, out T l11, out T l12, out T l21, out T l22);

        // Without damping the Wronskian is 1, so the inverse needs no division.
        if (damped)
        {
            T perWronskian = T.From(1) / ((l11 * l22) - (l12 * l21));
            (l11, l12) = (l11 * perWronskian, l12 * perWronskian);
            (l21, l22) = (l21 * perWronskian, l22 * perWronskian);
        }

        (M11, M12) = (l22, T.Scale(-l12, steps.Half));
        (M21, M22) = (-l21, T.Scale(l11, steps.Half));
    }

    /// <summary>Goes on from those weights to (y, y') at the right end.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Complete(T* series, int degree, in StepLayout<TLanes> steps, TLanes perHalf)
    {
        TLanes t = steps.Variable(steps.Right);
        TaylorSolutions<T, TLanes>.At(series, degree, t, out T r11, out T r12, out T r21, out T r22);
        (T i11, T i12) = (M11, M12);
        (T i21, T i22) = (M21, M22);
        M11 = T.MultiplyAdd(r11, i11, r12 * i21);
        M12 = T.MultiplyAdd(r11, i12, r12 * i22);
        M21 = T.Scale(T.MultiplyAdd(r21, i11, r22 * i21), perHalf);
        M22 = T.Scale(T.MultiplyAdd(r21, i12, r22 * i22), perHalf);
    }
}
