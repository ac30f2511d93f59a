using System.Runtime.InteropServices;
using Wkb.Chebyshev;
using Wkb.CompilerServices;

namespace Wkb.Sampled;

/// <summary>p(x) = Σ m_k·tᵏ with t = (x − origin)·scale, in any number type.</summary>
/// <remarks>
/// Powers, and not Chebyshev polynomials, because Horner's rule gives jets at one operation a coefficient, and bounds
/// that do not grow with the degree. They are as accurate as long as Σ|m_k| is near max|p|, which a fit sees to.
/// </remarks>
internal readonly ref struct Polynomial(double origin, double scale, ReadOnlySpan<double> powers)
{
    public const int MaxLength = PanelGrid.Size;

    /// <summary>How many divisions by t − t₀ run side by side, to hide their latency.</summary>
    private const int Chains = 5;

    public readonly double Origin = origin;
    public readonly double Scale = scale;

    /// <summary>m_0, m_1, …: at least one, and at most <see cref="MaxLength"/>.</summary>
    public readonly ReadOnlySpan<double> Powers = powers;

    /// <summary>t at x.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Local<T>(T x)
        where T : unmanaged, IKernelNumber<T> => (x - T.From(Origin)) * T.From(Scale);

    /// <summary>p(x) + shift. The shift meets m_0 first, so that E − V rounds relative to itself where V is flat.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Value<T>(T x, double shift)
        where T : unmanaged, IKernelNumber<T>
    {
        T t = Local(x), sum = T.From(0);
        for (int k = Powers.Length - 1; k > 0; k--)
        {
            sum = T.MultiplyAdd(sum, t, T.From(Powers[k]));
        }

        return T.MultiplyAdd(sum, t, T.From(Powers[0]) + T.From(shift));
    }

    /// <summary>p'(x).</summary>
    public T Slope<T>(T x)
        where T : unmanaged, IKernelNumber<T>
    {
        T t = Local(x), sum = T.From(0), slope = sum;
        for (int k = Powers.Length - 1; k > 0; k--)
        {
            sum = T.MultiplyAdd(sum, t, T.From(Powers[k]));
            slope = T.MultiplyAdd(slope, t, sum);
        }

        return slope * T.From(Scale);
    }

    /// <summary>The Taylor coefficients in s of p(x + unit·s) + shift: the remainders of repeated division by t − t₀.</summary>
    /// <returns>How many were written. The rest are zero.</returns>
    public int Jet<T>(T x, T unit, double shift, Span<T> jet)
        where T : unmanaged, IKernelNumber<T>
    {
        Unsafe.SkipInit(out Row<T> row);
        ref T b = ref row[0];
        int length = Powers.Length, count = Math.Min(jet.Length, length);
        ref double powers = ref MemoryMarshal.GetReference(Powers);
        for (nint k = 1; k < length; k++)
        {
            Unsafe.Add(ref b, k) = T.From(Unsafe.Add(ref powers, k));
        }

        b = T.From(powers) + T.From(shift);
        T t = Local(x), step = unit * T.From(Scale), factor = step;
        for (nint done = 0; done < count; done += Chains)
        {
            // Each chain divides the quotient of the one before. The last quotient replaces the dividend.
            T first = default, second = default, third = default, fourth = default, fifth = default;
            for (nint k = length - 1; k >= done; k--)
            {
                fifth = T.MultiplyAdd(fifth, t, fourth);
                fourth = T.MultiplyAdd(fourth, t, third);
                third = T.MultiplyAdd(third, t, second);
                second = T.MultiplyAdd(second, t, first);
                first = T.MultiplyAdd(first, t, Unsafe.Add(ref b, k));
                Unsafe.Add(ref b, k + 4) = fifth;
            }

            Unsafe.Add(ref b, done) = first;
            Unsafe.Add(ref b, done + 1) = second;
            Unsafe.Add(ref b, done + 2) = third;
            Unsafe.Add(ref b, done + 3) = fourth;
        }

        jet[0] = b;
        for (int k = 1; k < count; k++, factor *= step)
        {
            jet[k] = Unsafe.Add(ref b, k) * factor;
        }

        return count;
    }

    [InlineArray(MaxLength + Chains)]
    private struct Row<T>
    {
        private T _first;
    }
}
