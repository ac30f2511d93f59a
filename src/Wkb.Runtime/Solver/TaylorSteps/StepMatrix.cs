using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// The matrix of a Taylor step in each lane, from the series of <see cref="TaylorSolutions{T, TLanes}"/>.
/// </summary>
internal unsafe struct StepMatrix<T, TLanes>
    where T : unmanaged, IField<T, TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>From (y, y') at the left end to (y, y') at the right.</summary>
    public T M11, M12, M21, M22;

    /// <summary>From (y, y') at the left end to the weights of the two series.</summary>
    public T I11, I12, I21, I22;

    /// <summary>Sums both series and their slopes at both ends together, which makes eight chains.</summary>
    [MethodImpl(NoInlining)]
    public void Set(T* series, int degree, in StepLayout<TLanes> steps, bool damped)
    {
        T left = T.FromParts(steps.Variable(steps.Left), default);
        T right = T.FromParts(steps.Variable(steps.Right), default);
        T l11 = default, l12 = default, l21 = default, l22 = default;
        T r11 = default, r12 = default, r21 = default, r22 = default;
        for (T* pair = series + (2 * degree); pair >= series; pair -= 2)
        {
            T first = pair[0], second = pair[1];
            l21 = T.MultiplyAdd(l21, left, l11);
            l22 = T.MultiplyAdd(l22, left, l12);
            r21 = T.MultiplyAdd(r21, right, r11);
            r22 = T.MultiplyAdd(r22, right, r12);
            l11 = T.MultiplyAdd(l11, left, first);
            l12 = T.MultiplyAdd(l12, left, second);
            r11 = T.MultiplyAdd(r11, right, first);
            r12 = T.MultiplyAdd(r12, right, second);
        }

        // Without damping the Wronskian is 1, so the inverse at the left end needs no division.
        if (damped)
        {
            T perWronskian = T.From(1) / ((l11 * l22) - (l12 * l21));
            l11 *= perWronskian;
            l12 *= perWronskian;
            l21 *= perWronskian;
            l22 *= perWronskian;
        }

        T i11 = I11 = l22, i12 = I12 = T.Scale(-l12, steps.Half);
        T i21 = I21 = -l21, i22 = I22 = T.Scale(l11, steps.Half);
        TLanes perHalf = TLanes.From(1) / steps.Half;
        M11 = T.MultiplyAdd(r11, i11, r12 * i21);
        M12 = T.MultiplyAdd(r11, i12, r12 * i22);
        M21 = T.Scale(T.MultiplyAdd(r21, i11, r22 * i21), perHalf);
        M22 = T.Scale(T.MultiplyAdd(r21, i12, r22 * i22), perHalf);
    }
}
