using Wkb.Arithmetic;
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

    /// <summary>A jet of eight or more needs room for all the powers, and a shorter one for none.</summary>
    public const int JetWorkSize = 4;

    public readonly double Origin = origin;
    public readonly double Scale = scale;

    /// <summary>m_0, m_1, …: at least one, and at most <see cref="MaxLength"/>.</summary>
    public readonly ReadOnlySpan<double> Powers = powers;

    /// <summary>t at x.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Local<T>(T x)
        where T : unmanaged, IKernelNumber<T> => (x - T.From(Origin)) * T.From(Scale);

    /// <summary>
    /// p(x) + shift. The shift meets m_0 first, so that E − V rounds relative to itself where V is flat.
    /// </summary>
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

    /// <summary>p(x) in double.</summary>
    [MethodImpl(AggressiveInlining)]
    public double At(double x) => Value(new Scalar(x), 0);

    /// <summary>p, p' and p''/2 at x. Their three sums run side by side, and take little longer than one.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Derivatives<T>(T x, out T value, out T slope, out T halfBend)
        where T : unmanaged, IKernelNumber<T>
    {
        T t = Local(x), sum = T.From(Powers[^1]), first = T.From(0), second = first;
        for (int k = Powers.Length - 2; k >= 0; k--)
        {
            second = T.MultiplyAdd(second, t, first);
            first = T.MultiplyAdd(first, t, sum);
            sum = T.MultiplyAdd(sum, t, T.From(Powers[k]));
        }

        value = sum;
        slope = first * T.From(Scale);
        halfBend = second * T.From(Scale) * T.From(Scale);
    }

    /// <summary>p', with its coefficients in the given room, which may be where those of p are.</summary>
    [MethodImpl(AggressiveInlining)]
    public Polynomial Differentiate(Span<double> room)
    {
        room[0] = 0;
        for (int k = 1; k < Powers.Length; k++)
        {
            room[k - 1] = k * Scale * Powers[k];
        }

        return new(Origin, Scale, room[..Math.Max(Powers.Length - 1, 1)]);
    }

    /// <summary>The first Taylor coefficients in t of p + shift at x. They never leave the registers.</summary>
    [MethodImpl(AggressiveInlining)]
    public JetHead<T> Head<T>(T x, double shift)
        where T : unmanaged, IKernelNumber<T>
    {
        T t = Local(x);
        JetHead<T> head = default;
        for (int k = Powers.Length - 1; k > 0; k--)
        {
            head.Step(t, T.From(Powers[k]));
        }

        head.Step(t, T.From(Powers[0]) + T.From(shift));
        return head;
    }

    /// <summary>The Taylor coefficients in s of p(x + unit·s) + shift.</summary>
    /// <param name="x">The centre.</param>
    /// <param name="unit">The length of one unit of s.</param>
    /// <param name="shift">Added to the value.</param>
    /// <param name="jet">Receives as many coefficients as it holds.</param>
    /// <param name="work">
    /// As many numbers as there are powers, or <see cref="JetWorkSize"/> times the jet's length.
    /// </param>
    /// <returns>How many were written. The rest are zero.</returns>
    [MethodImpl(NoInlining)]
    public int Jet<T>(in T x, in T unit, double shift, Span<T> jet, Span<T> work)
        where T : unmanaged, IKernelNumber<T>
    {
        const int Round = JetHead<T>.Count;
        int count = Math.Min(jet.Length, Powers.Length);
        jet = jet[..count];
        if (count <= Round)
        {
            Head(x, shift).CopyTo(jet);
        }
        else
        {
            // Each round leaves its last quotient in place of the dividend, for the next.
            work = work[..Powers.Length];
            T t = Local(x);
            JetHead<T> remainders = default;
            for (int k = work.Length - 1; k > 0; k--)
            {
                work[k] = remainders.Sixth;
                remainders.Step(t, T.From(Powers[k]));
            }

            work[0] = remainders.Sixth;
            remainders.Step(t, T.From(Powers[0]) + T.From(shift));
            remainders.CopyTo(jet);
            for (int done = Round; done < count; done += Round)
            {
                remainders = default;
                for (int k = work.Length - done - 1; k >= 0; k--)
                {
                    T dividend = work[k];
                    work[k] = remainders.Sixth;
                    remainders.Step(t, dividend);
                }

                remainders.CopyTo(jet[done..]);
            }
        }

        T step = unit * T.From(Scale), factor = step;
        for (int k = 1; k < jet.Length; k++, factor *= step)
        {
            jet[k] *= factor;
        }

        return count;
    }
}
