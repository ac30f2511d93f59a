using System.Runtime.InteropServices;
using Wkb.CompilerServices;

namespace Wkb.Series;

/// <summary>The terms s_n at one point, to any order, from the Taylor coefficients of A there.</summary>
/// <remarks>
/// Run as it stands on Taylor coefficients, s_n = −(Σ s_j·s_(n−j) + s_(n−1)')/(2s_0) costs N⁴ operations. The same
/// terms come in N³ from w = 1/Σ ε²ᵏ·s_2k, the product of the two WKB solutions, because w obeys the linear equation
/// ε²w''' = 4Aw' + 2A'w. That gives each order of w from the one before, up to a constant, which the first integral
/// ε²(2ww'' − w'²) = 4Aw² − 4 fixes at the point. The even terms are then those of 1/w, and the odd ones of w'/2w.
/// </remarks>
internal static class TermRecurrence
{
    /// <summary>How many numbers of scratch space <see cref="Terms"/> needs.</summary>
    public static int WorkSize(int order) => (3 * (order + 3)) + (3 * ((order / 2) + 1));

    /// <summary>The terms up to an order. No root of A is taken, so A may be negative or complex.</summary>
    /// <param name="jet">
    /// The Taylor coefficients in t of A(x + unit·t). Zeros follow if it is shorter than order + 1.
    /// </param>
    /// <param name="scale">ε²/(A(x)·unit²).</param>
    /// <param name="order">The last n.</param>
    /// <param name="terms">Receives εⁿ·s_n/s_0 for even n, and unit·εⁿ⁻¹·s_n for odd n.</param>
    /// <param name="work"><see cref="WorkSize"/> numbers, in no particular state.</param>
    public static void Terms<T>(ReadOnlySpan<T> jet, T scale, int order, Span<T> terms, Span<T> work)
        where T : unmanaged, IKernelNumber<T>
    {
        int length = order + 3, levels = (order / 2) + 1, degree = Math.Min(jet.Length - 1, order);
        Span<T> shape = work[..(2 * length)], w = work.Slice((2 * length) + 1, length - 1);
        Span<T> values = work.Slice(3 * length, levels), slopes = work.Slice((3 * length) + levels, levels);
        Span<T> bends = work.Slice((3 * length) + (2 * levels), levels);

        // NextLevel reads q_1 even of a constant, and the place before w.
        shape[3] = work[2 * length] = default;

        // With q = A/A(x), shape holds −q_i and i·q_i side by side.
        T inverse = T.From(1) / jet[0];
        for (int i = 1; i <= degree; i++)
        {
            T q = jet[i] * inverse;
            shape[2 * i] = -q;
            shape[(2 * i) + 1] = q * T.From(i);
        }

        // Level k is the part of √A(x)·w that has scaleᵏ. Each level uses up two Taylor coefficients.
        for (int k = 0; k < levels; k++)
        {
            int last = order - (2 * k);
            values[k] = w[0] = k == 0 ? T.From(1) : NextValue<T>(values, slopes, bends, scale, k);
            NextLevel<T>(shape, degree, scale, k > 0, w, last);
            slopes[k] = last >= 1 ? w[1] : default;
            bends[k] = last >= 2 ? w[2] : default;
        }

        terms[0] = T.From(1);
        for (int n = 1; n <= order; n++)
        {
            // (1/w)·w = 1 gives an even term, and (1/w)·w'/2 an odd one.
            int k = n / 2;
            Span<T> factors = n % 2 == 0 ? values : slopes;
            T sum = default;
            for (int j = k; j > -(n % 2); j--)
            {
                sum = T.MultiplyAdd(factors[j], terms[2 * (k - j)], sum);
            }

            terms[n] = n % 2 == 0 ? -sum : sum * T.From(0.5);
        }
    }

    /// <summary>How many numbers of scratch space <see cref="EffectiveJet"/> needs for a jet of this length.</summary>
    public static int EffectiveJetWorkSize<TKernel>(ref TKernel kernel, int length)
        where TKernel : struct, IKernel =>
        kernel.IsDamped ? (kernel.JetWorkSize + 2) * (length + 2) : kernel.JetWorkSize * length;

    /// <summary>The Taylor coefficients in t of A = a − ε²(γ² + γ') at x + unit·t.</summary>
    /// <returns>How many were written. The rest are zero, and are left unwritten.</returns>
    public static int EffectiveJet<TKernel, T>(
        ref TKernel kernel, T x, T unit, T epsilonSquared, Span<T> jet, Span<T> work)
        where TKernel : struct, IKernel
        where T : unmanaged, IKernelNumber<T>
    {
        if (!kernel.IsDamped)
        {
            return kernel.CoefficientJet(x, unit, jet, work[..(kernel.JetWorkSize * jet.Length)]);
        }

        // γ' takes one coefficient more, and the last is of no use.
        int length = jet.Length + 2;
        Span<T> a = Jet.Slot(work, 0, length), damping = Jet.Slot(work, 1, length);
        (int count, int known) =
            kernel.DampedJets(x, unit, a, damping, work.Slice(2 * length, kernel.JetWorkSize * length));
        jet = jet[..Math.Min(jet.Length, Math.Max(count, (2 * known) - 1))];
        SubtractDamping(a[..count], damping[..known], T.From(1) / unit, epsilonSquared, jet);
        return jet.Length;
    }

    [MethodImpl(NoInlining)]
    private static void SubtractDamping<T>(
        ReadOnlySpan<T> a, ReadOnlySpan<T> damping, in T perUnit, in T epsilonSquared, Span<T> jet)
        where T : unmanaged, IKernelNumber<T>
    {
        Jet.Square(damping, jet);
        for (int m = 0; m < jet.Length; m++)
        {
            T sum = m + 1 < damping.Length ? T.MultiplyAdd(damping[m + 1], T.From(m + 1) * perUnit, jet[m]) : jet[m];
            jet[m] = T.MultiplyAdd(-epsilonSquared, sum, m < a.Length ? a[m] : default);
        }
    }

    /// <summary>
    /// Level k at t = 0, from the first integral: 8w_k = scale·Σ (2w_i·w_j'' − w_i'·w_j') − 4·Σ w_i·w_(k−i), with i + j
    /// = k − 1.
    /// </summary>
    private static T NextValue<T>(ReadOnlySpan<T> values, ReadOnlySpan<T> slopes, ReadOnlySpan<T> bends, T scale, int k)
        where T : unmanaged, IKernelNumber<T>
    {
        T curved = values[0] * bends[k - 1], sloped = slopes[0] * slopes[k - 1], square = default;
        for (int i = 1; i < k; i++)
        {
            curved = T.MultiplyAdd(values[i], bends[k - 1 - i], curved);
            sloped = T.MultiplyAdd(slopes[i], slopes[k - 1 - i], sloped);
            square = T.MultiplyAdd(values[i], values[k - i], square);
        }

        return T.MultiplyAdd(scale, T.MultiplyAdd(sloped, T.From(-0.25), curved), -square) * T.From(0.5);
    }

    /// <summary>
    /// Overwrites the level before, v, with the next, from the linear equation:
    /// w[m] = scale·(m + 1)(m + 2)/4·v[m + 2] − Σ (1 − i/2m)·q_i·w[m − i].
    /// </summary>
    /// <remarks>
    /// Two coefficients are summed side by side, which hides the latency. For an odd last, the one after it is of no
    /// use.
    /// </remarks>
    [MethodImpl(NoInlining)]
    private static void NextLevel<T>(ReadOnlySpan<T> shape, int degree, in T scale, bool driven, Span<T> w, int last)
        where T : unmanaged, IKernelNumber<T>
    {
        ref T q = ref MemoryMarshal.GetReference(shape);
        for (int m = 1; m <= last; m += 2)
        {
            T plain = driven ? w[m + 2] * (scale * T.From(0.25 * ((m + 1) * (m + 2)))) : default, weighted = default;
            T nextPlain = driven ? w[m + 3] * (scale * T.From(0.25 * ((m + 2) * (m + 3)))) : default;
            T nextWeighted = default;
            ref T next = ref w[m + 1];
            int top = Math.Min(m + 1, degree);
            ref T factor = ref Unsafe.Add(ref q, 2 * top);
            for (ref T later = ref Unsafe.Subtract(ref next, top); top > 1; top--, later =
                ref Unsafe.Add(ref later, 1), factor = ref Unsafe.Subtract(ref factor, 2))
            {
                T earlier = Unsafe.Subtract(ref later, 1), value = later, minus = factor;
                T times = Unsafe.Add(ref factor, 1);
                plain = T.MultiplyAdd(minus, earlier, plain);
                weighted = T.MultiplyAdd(times, earlier, weighted);
                nextPlain = T.MultiplyAdd(minus, value, nextPlain);
                nextWeighted = T.MultiplyAdd(times, value, nextWeighted);
            }

            // The newest coefficient comes last, and is one operation from the result.
            T half = Jet.Reciprocal<T>(2 * m), nextHalf = Jet.Reciprocal<T>((2 * m) + 2), first = Unsafe.Add(ref q, 3);
            T current = T.MultiplyAdd(
                T.MultiplyAdd(first, half, -first), Unsafe.Subtract(ref next, 2), T.MultiplyAdd(weighted, half, plain));
            Unsafe.Subtract(ref next, 1) = current;
            next = T.MultiplyAdd(
                T.MultiplyAdd(first, nextHalf, -first), current, T.MultiplyAdd(nextWeighted, nextHalf, nextPlain));
        }
    }
}
