namespace Wkb.CompilerServices;

// Each function w = f(u) solves a differential equation in t. Comparing coefficients there gives its recurrence.
public static partial class Jet
{
    /// <summary>w = eᵘ, from w' = w·u'.</summary>
    public static void Exp<T>(ReadOnlySpan<T> u, Span<T> w)
        where T : unmanaged, IKernelNumber<T> => Exp(T.Exp(u[0]), u, w);

    /// <summary>w = eᵘ, given its value.</summary>
    public static void Exp<T>(T value, ReadOnlySpan<T> u, Span<T> w)
        where T : unmanaged, IKernelNumber<T>
    {
        w[0] = value;
        if (u.Length == 3)
        {
            // A Gaussian needs only the last two coefficients.
            T slope = u[1], bend = u[2] + u[2], before = default;
            for (int k = 1; k < w.Length; k++)
            {
                T next = T.MultiplyAdd(slope, value, bend * before) * Reciprocal<T>(k);
                before = value;
                w[k] = value = next;
            }

            return;
        }

        for (int k = 1; k < w.Length; k++)
        {
            w[k] = value = Chain<T>(u, w, value, k);
        }
    }

    /// <summary>The w that starts at a value and has w' = slope·u', where the slope's jet is known.</summary>
    public static void Integral<T>(T value, ReadOnlySpan<T> u, ReadOnlySpan<T> slope, Span<T> w)
        where T : unmanaged, IKernelNumber<T>
    {
        w[0] = value;
        for (int k = 1; k < w.Length; k++)
        {
            w[k] = Chain(u, slope, slope[k - 1], k);
        }
    }

    /// <summary>sin u and cos u, of one length, from sin' = cos·u' and cos' = −sin·u'.</summary>
    public static void SinCos<T>(ReadOnlySpan<T> u, Span<T> sin, Span<T> cos)
        where T : unmanaged, IKernelNumber<T>
    {
        T.SinCos(u[0], out sin[0], out cos[0]);
        Rotation(u, circular: true, sin, cos);
    }

    /// <summary>sinh u and cosh u, of one length, from sinh' = cosh·u' and cosh' = sinh·u'.</summary>
    public static void SinhCosh<T>(ReadOnlySpan<T> u, Span<T> sinh, Span<T> cosh)
        where T : unmanaged, IKernelNumber<T>
    {
        T.SinhCosh(u[0], out sinh[0], out cosh[0]);
        Rotation(u, circular: false, sinh, cosh);
    }

    /// <summary>w = tan u, and its slope 1 + w², of one length.</summary>
    public static void Tan<T>(ReadOnlySpan<T> u, Span<T> w, Span<T> slope)
        where T : unmanaged, IKernelNumber<T>
    {
        w[0] = T.Tan(u[0]);
        slope[0] = T.MultiplyAdd(w[0], w[0], T.From(1));
        Riccati(u, w[0] + w[0], 1, w, slope);
    }

    /// <summary>w = tanh u, and its slope sech² u, of one length.</summary>
    public static void Tanh<T>(ReadOnlySpan<T> u, Span<T> w, Span<T> slope)
        where T : unmanaged, IKernelNumber<T>
    {
        T sech = T.Sech(u[0]);
        w[0] = T.Tanh(u[0]);
        slope[0] = sech * sech;
        Riccati(u, -(w[0] + w[0]), -1, w, slope);
    }

    /// <summary>w = 1/(1 + e⁻ᵘ), and its slope w·(1 − w), of one length.</summary>
    public static void Logistic<T>(ReadOnlySpan<T> u, Span<T> w, Span<T> slope)
        where T : unmanaged, IKernelNumber<T>
    {
        T rest = T.Logistic(-u[0]);
        w[0] = T.Logistic(u[0]);
        slope[0] = w[0] * rest;
        Riccati(u, rest - w[0], -1, w, slope);
    }

    /// <summary>w = sech u, given tanh u, and its slope. The last three jets have one length.</summary>
    public static void Sech<T>(ReadOnlySpan<T> u, ReadOnlySpan<T> tanh, Span<T> w, Span<T> slope)
        where T : unmanaged, IKernelNumber<T> => Growth(T.Sech(u[0]), u, T.From(-1), tanh, w, slope);

    /// <summary>
    /// w = f(u)ᵖ and its slope, given the value of f and the jet of f'/f, for an f that may underflow.
    /// </summary>
    public static void PowerOfBounded<T>(
        T value, ReadOnlySpan<T> u, T p, double known, ReadOnlySpan<T> rate, Span<T> w, Span<T> slope)
        where T : unmanaged, IKernelNumber<T> => Growth(Raise(value, p, known), u, p, rate, w, slope);

    /// <summary>
    /// The w that starts at a value and has w' = slope·u', with slope = p·rate·w: sech u for rate = tanh u and p = −1.
    /// It never divides by w, which may underflow. The last three jets have one length.
    /// </summary>
    private static void Growth<T>(T value, ReadOnlySpan<T> u, T p, ReadOnlySpan<T> rate, Span<T> w, Span<T> slope)
        where T : unmanaged, IKernelNumber<T>
    {
        T newest = default;
        for (int k = 0; k < w.Length; k++)
        {
            w[k] = value = k == 0 ? value : Chain<T>(u, slope, newest, k);
            slope[k] = newest = p * T.MultiplyAdd(value, rate[0], Convolve<T>(w, rate, k, 0, k - 1));
        }
    }

    /// <summary>
    /// The w that starts at a value and has v·w' = u': ln u for v = u, arctan u for v = 1 + u², and so on.
    /// </summary>
    public static void Inverse<T>(T value, ReadOnlySpan<T> u, ReadOnlySpan<T> v, Span<T> w)
        where T : unmanaged, IKernelNumber<T>
    {
        // w holds t·w' = t·u'/v until the last loop.
        for (int k = 0; k < w.Length; k++)
        {
            w[k] = k > 0 && k < u.Length ? T.From(k) * u[k] : default;
        }

        Divide<T>(w, v, w);
        w[0] = value;
        for (int k = 2; k < w.Length; k++)
        {
            w[k] *= Reciprocal<T>(k);
        }
    }

    /// <summary>
    /// Continues w' = slope·u', where slope is a quadratic in w: slope_0 + linear·(w − w_0) + quadratic·(w − w_0)².
    /// Centred so, it does not cancel where w saturates.
    /// </summary>
    [MethodImpl(NoInlining)]
    private static void Riccati<T>(ReadOnlySpan<T> u, in T linear, double quadratic, Span<T> w, Span<T> slope)
        where T : unmanaged, IKernelNumber<T>
    {
        T newest = slope[0], first = linear, second = T.From(quadratic), last = default;
        for (int k = 1; k < w.Length; k++)
        {
            T square = k > 2 ? T.MultiplyAdd(w[1] + w[1], last, ConvolveSelf<T>(w, k, 2)) : last * last;
            last = w[k] = Chain<T>(u, slope, newest, k);
            slope[k] = newest = T.MultiplyAdd(first, last, second * square);
        }
    }

    /// <summary>Continues odd' = even·u' and even' = ∓odd·u'.</summary>
    [MethodImpl(NoInlining)]
    private static void Rotation<T>(ReadOnlySpan<T> u, bool circular, Span<T> odd, Span<T> even)
        where T : unmanaged, IKernelNumber<T>
    {
        T lastOdd = odd[0], lastEven = even[0];
        for (int k = 1; k < odd.Length; k++)
        {
            T next = Chain<T>(u, odd, lastOdd, k);
            odd[k] = lastOdd = Chain<T>(u, even, lastEven, k);
            even[k] = lastEven = circular ? -next : next;
        }
    }

    /// <summary>The chain rule: w_k = Σ j·u_j·slope_(k−j)/k where w' = slope·u'. The newest is slope_(k−1).</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Chain<T>(ReadOnlySpan<T> u, ReadOnlySpan<T> slope, T newest, int k)
        where T : unmanaged, IKernelNumber<T>
    {
        if (u.Length <= 2)
        {
            return u.Length == 2 ? u[1] * Reciprocal<T>(k) * newest : default;
        }

        int last = Math.Min(k, u.Length - 1);
        T sum = default, degree = T.From(last);
        ref T factor = ref Unsafe.AsRef(in u[last]);
        ref T end = ref Unsafe.AsRef(in slope[k - 1]);
        for (nint j = last - 1; j > 0; j--, degree -= T.From(1), factor = ref Unsafe.Subtract(ref factor, 1))
        {
            sum = T.MultiplyAdd(degree * factor, Unsafe.Subtract(ref end, j), sum);
        }

        return T.MultiplyAdd(factor, newest, sum) * Reciprocal<T>(k);
    }

    /// <summary>1/k, to the full precision of T.</summary>
    [MethodImpl(AggressiveInlining)]
    internal static T Reciprocal<T>(int k)
        where T : unmanaged, IKernelNumber<T>
    {
        // Cut at 24 bits, both products are exact. There is no call, so a T without a low part pays for one division.
        double high = 1.0 / k, head = (float)high;
        return T.From(high, (1 - (head * k) - ((high - head) * k)) * high);
    }
}
