using System.ComponentModel;

namespace Wkb.CompilerServices;

/// <summary>
/// Arithmetic on jets: the first Taylor coefficients of a function. An operand may be shorter than the result, and
/// then its other coefficients are zero, so a polynomial costs only its degree. No span is empty, every coefficient
/// of a result is written, and a result shares no memory with an operand unless its method says so.
/// </summary>
/// <remarks>
/// A recurrence takes its newest coefficient last, and from a local: read back from memory, it would be waited for.
/// </remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class Jet
{
    /// <summary>
    /// One of the jets of a given length that lie end to end in a span, cut to at most so many coefficients.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static Span<T> Slot<T>(Span<T> work, int index, int length, int most = int.MaxValue) =>
        work.Slice(index * length, Math.Min(length, most));

    /// <summary>w_k = value, if w is that long.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Set<T>(Span<T> w, int k, T value)
    {
        if ((uint)k < (uint)w.Length)
        {
            w[k] = value;
        }
    }

    /// <summary>w = u.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Copy<T>(ReadOnlySpan<T> u, Span<T> w)
        where T : unmanaged, IKernelNumber<T>
    {
        for (int k = 0; k < w.Length; k++)
        {
            w[k] = k < u.Length ? u[k] : default;
        }
    }

    /// <summary>w = c·u. They may start at the same place.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Scale<T>(T c, ReadOnlySpan<T> u, Span<T> w)
        where T : unmanaged, IKernelNumber<T>
    {
        for (int k = 0; k < w.Length; k++)
        {
            w[k] = k < u.Length ? c * u[k] : default;
        }
    }

    /// <summary>w = c·du/dt. The last coefficient would need one more of u, and is 0.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Differentiate<T>(T c, ReadOnlySpan<T> u, Span<T> w)
        where T : unmanaged, IKernelNumber<T>
    {
        for (int k = 1; k <= w.Length; k++)
        {
            w[k - 1] = k < u.Length ? c * T.From(k) * u[k] : default;
        }
    }

    /// <summary>w += c·u, where u is no longer than w.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void AddScaled<T>(T c, ReadOnlySpan<T> u, Span<T> w)
        where T : unmanaged, IKernelNumber<T>
    {
        for (int k = 0; k < u.Length; k++)
        {
            w[k] = T.MultiplyAdd(c, u[k], w[k]);
        }
    }

    /// <summary>w = u·v: w_k = Σ u_j·v_(k−j). The result may start at the same place as either operand.</summary>
    public static void Multiply<T>(ReadOnlySpan<T> u, ReadOnlySpan<T> v, Span<T> w)
        where T : unmanaged, IKernelNumber<T>
    {
        int k = w.Length - 1;
        for (; k > 0; k -= 2)
        {
            // Each of the two sums may have one term that the other lacks.
            int first = k - v.Length + 1, last = Math.Min(k, u.Length) - 1;
            T upper = default;
            T lower = first > 0 && first <= u.Length ? u[first - 1] * v[^1] : default;
            ConvolvePair(u, v, k, Math.Max(first, 0), last, ref upper, ref lower);
            w[k] = k < u.Length ? T.MultiplyAdd(u[k], v[0], upper) : upper;
            w[k - 1] = lower;
        }

        if (k == 0)
        {
            w[0] = u[0] * v[0];
        }
    }

    /// <summary>w = u², in half the operations of a product. They may start at the same place.</summary>
    public static void Square<T>(ReadOnlySpan<T> u, Span<T> w)
        where T : unmanaged, IKernelNumber<T>
    {
        for (int k = w.Length - 1; k >= 0; k--)
        {
            w[k] = ConvolveSelf(u, k, Math.Max(0, k - u.Length + 1));
        }
    }

    /// <summary>w = u/v: v_0·w_k = u_k − Σ_(j≠k) w_j·v_(k−j). The result may start at the same place as u.</summary>
    public static void Divide<T>(ReadOnlySpan<T> u, ReadOnlySpan<T> v, Span<T> w)
        where T : unmanaged, IKernelNumber<T>
    {
        T reciprocal = T.From(1) / v[0];
        T newest = w[0] = u[0] / v[0];
        T near = v.Length > 1 ? -v[1] : default, next = v.Length > 2 ? -v[2] : default;
        for (int k = 1; k < w.Length; k += 2)
        {
            // The sums for k and k + 1 run side by side, as far as neither needs the newest coefficient.
            int first = k - v.Length + 2;
            T upper = default, lower = first > 0 && first < k ? w[first - 1] * v[^1] : default;
            ConvolvePair<T>(w, v, k + 1, Math.Max(first, 0), k - 2, ref upper, ref lower);
            upper = T.MultiplyAdd(next, newest, (k + 1 < u.Length ? u[k + 1] : default) - upper);
            w[k] = newest = T.MultiplyAdd(near, newest, (k < u.Length ? u[k] : default) - lower) * reciprocal;
            Set(w, k + 1, newest = T.MultiplyAdd(near, newest, upper) * reciprocal);
        }
    }

    /// <summary>w = √u: 2w_0·w_k = u_k − Σ_(j≠0,k) w_j·w_(k−j). They may start at the same place.</summary>
    public static void Sqrt<T>(ReadOnlySpan<T> u, Span<T> w)
        where T : unmanaged, IKernelNumber<T>
    {
        w[0] = T.Sqrt(u[0]);
        T reciprocal = T.From(0.5) / w[0];
        for (int k = 1; k < w.Length; k++)
        {
            w[k] = ((k < u.Length ? u[k] : default) - ConvolveSelf<T>(w, k, 1)) * reciprocal;
        }
    }

    /// <summary>Σ u_j·v_(k−j) for j from first to last.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Convolve<T>(ReadOnlySpan<T> u, ReadOnlySpan<T> v, int k, int first, int last)
        where T : unmanaged, IKernelNumber<T>
    {
        T sum = default;
        if (first <= last)
        {
            // Only the highest index of each is checked.
            ref T rising = ref Unsafe.Subtract(ref Unsafe.AsRef(in u[last]), last - first);
            ref T falling = ref Unsafe.AsRef(in v[k - first]);
            for (int left = last - first; left > 0; left--, rising = ref Unsafe.Add(ref rising, 1), falling =
                ref Unsafe.Subtract(ref falling, 1))
            {
                sum = T.MultiplyAdd(rising, falling, sum);
            }

            sum = T.MultiplyAdd(rising, falling, sum);
        }

        return sum;
    }

    /// <summary>Adds Σ u_j·v_(k−j) and Σ u_j·v_(k−1−j), for j from first to last &lt; k.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void ConvolvePair<T>(
        ReadOnlySpan<T> u, ReadOnlySpan<T> v, int k, int first, int last, ref T upper, ref T lower)
        where T : unmanaged, IKernelNumber<T>
    {
        if (first <= last)
        {
            ref T rising = ref Unsafe.Subtract(ref Unsafe.AsRef(in u[last]), last - first);
            ref T falling = ref Unsafe.AsRef(in v[k - first]);
            T before = falling;
            for (int left = last - first; left >= 0; left--, rising = ref Unsafe.Add(ref rising, 1))
            {
                T factor = rising;
                upper = T.MultiplyAdd(factor, before, upper);
                falling = ref Unsafe.Subtract(ref falling, 1);
                before = falling;
                lower = T.MultiplyAdd(factor, before, lower);
            }
        }
    }

    /// <summary>Σ u_j·u_(k−j) for j from first to k − first, taking each pair once.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T ConvolveSelf<T>(ReadOnlySpan<T> u, int k, int first)
        where T : unmanaged, IKernelNumber<T>
    {
        // From the middle outwards: a recurrence's newest coefficient is then the last one waited for.
        int middle = k >> 1;
        T sum = Convolve(u, u, k, middle + 1, k - first);
        return (k & 1) == 0 && middle >= first ? T.MultiplyAdd(u[middle], u[middle], sum + sum) : sum + sum;
    }
}
