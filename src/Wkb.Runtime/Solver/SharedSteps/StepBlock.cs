using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// Steps side by side, one in each lane, with y'' = (b(s) + t·f(s))·y + g(s)·y' for s from −1 to 1, where t is the
/// variable of the window. It finds their matrices as polynomials in t.
/// </summary>
/// <remarks>
/// With y = Σ tʲ·y_j, each y_j'' = b·y_j + g·y_j' + f·y_(j−1) is a recurrence on Taylor coefficients about the centre,
/// and y_j begins with s²ʲ. So the polynomials fall as those of cosh √(t·f) do.
/// </remarks>
internal unsafe struct StepBlock<T, TLanes>
    where T : unmanaged, IField<T, TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>Enough powers of t for twice <see cref="TaylorLimits.LargestSize"/>.</summary>
    public const int MostPowers = 18;

    /// <summary>Enough powers of s for a step whose b is all in its first few coefficients.</summary>
    private const int MostDegree = 40;

    /// <summary>A term below this, beside the size of b if that is less than 1, is left out and counted.</summary>
    private const double Negligible = Lanes.Roundoff / 8;

    public Jet B, F, G;

    /// <summary>
    /// The jets are in a variable that is Offset + (1 + Stretch)·s, since the true centre and the true ends of a step
    /// need not be doubles.
    /// </summary>
    public TLanes Offset, Stretch;

    /// <summary>The half-width times the unit.</summary>
    public TLanes Half;

    /// <summary>After <see cref="Expand"/>: Σ|b_n| + Σ|f_n|, Σ|g_n|, and what the series left out.</summary>
    public TLanes Size, Drag, Truncation;

    public int CountOfB, CountOfF, CountOfG;

    /// <summary>Both solutions at both ends, for each power of t.</summary>
    private Ends _ends;

    /// <summary>The coefficients of both solutions, for this power of t and for the one before.</summary>
    private Rows _rows;

    /// <summary>Writes the four entries for each power of t, and returns how many powers there are.</summary>
    public int Expand(T* matrices)
    {
        Recentre(out TLanes ofFactor);
        double factor = -TLanes.Least(-ofFactor);
        int degree = Degree();
        int powers = Math.Min(Powers(factor), (degree / 2) + 1);
        fixed (T* rows = &_rows[0], ends = &_ends[0], b = &B[0], f = &F[0], g = &G[0])
        {
            for (int j = 0; j < powers; j++)
            {
                T* row = rows + ((j & 1) * 2 * (MostDegree + 2)), before = rows + ((~j & 1) * 2 * (MostDegree + 2));
                Recur(b, f, g, row, before, j, degree);
                Sum(row, 2 * j, degree, ends + (8 * j));
            }

            int count = Math.Min(Powers(4 * factor), (2 * powers) - 1);
            Multiply(ends, powers, matrices, count);
            return count;
        }
    }

    /// <summary>
    /// How many powers of t matter where the leading one is that of cosh √(t·f). What b adds, and the derivative, are
    /// within the factor 16·j.
    /// </summary>
    private static int Powers(double factor)
    {
        int count = 2;
        for (double term = factor / 24; 16 * count * term > Negligible && count < MostPowers; count++)
        {
            term *= factor / (((2 * count) + 1) * ((2 * count) + 2));
        }

        return count;
    }

    /// <summary>Moves a jet to the true centre and width, to first order, and returns its size.</summary>
    [MethodImpl(NoInlining)]
    private readonly void Recentre(ref Jet jet, int count, double power, out TLanes size)
    {
        TLanes sum = default;
        for (int n = 0; n < count; n++)
        {
            T change = T.Scale(jet[n], Stretch * TLanes.From(n + power));
            if (n + 1 < count)
            {
                change += T.Scale(jet[n + 1], Offset * TLanes.From(n + 1));
            }

            jet[n] += change;
            sum += T.IsComplex ? TLanes.Sqrt(ComplexOps<T, TLanes>.Norm(jet[n])) : T.Abs(jet[n]);
        }

        size = sum;
    }

    [MethodImpl(NoInlining)]
    private void Recentre(out TLanes ofFactor)
    {
        Recentre(ref B, CountOfB, 2, out Size);
        Recentre(ref F, CountOfF, 2, out ofFactor);
        Recentre(ref G, CountOfG, 1, out Drag);
        Size += ofFactor;
        int longest = Math.Max(Math.Max(CountOfB, CountOfF), CountOfG) + 1;
        TLanes moved = (TLanes.Abs(Offset) + TLanes.Abs(Stretch)) * TLanes.From(longest);
        Truncation = moved * moved * (Size + Drag);
    }

    /// <summary>
    /// The last power of s that matters, by the same recurrence on the sizes of the coefficients. That bounds both
    /// solutions at every t, and ends when as many terms in a row are negligible as the next one depends on.
    /// </summary>
    [MethodImpl(NoInlining)]
    private int Degree()
    {
        const int Longest = MostDegree + TaylorLimits.JetLength + 2;
        int length = Math.Max(CountOfB, CountOfF), reach = Math.Max(length, CountOfG) + 1, degree = 3;
        fixed (T* rows = &_rows[0])
        {
            TLanes* terms = (TLanes*)rows, sizes = terms + Longest + 1, drags = sizes + TaylorLimits.JetLength;
            for (int k = 0; k < length; k++)
            {
                sizes[k] = (k < CountOfB ? Bound(B[k]) : default) + (k < CountOfF ? Bound(F[k]) : default);
            }

            for (int k = 0; k < CountOfG; k++)
            {
                drags[k] = Bound(G[k]);
            }

            TLanes least = TLanes.From(Negligible) * TLanes.Min(TLanes.From(1), Size + Drag), left = default;
            terms[0] = terms[1] = TLanes.From(1);
            for (int n = 0; n + 2 <= degree + reach && n + 2 <= Longest; n++)
            {
                TLanes sum = default;
                for (int k = Math.Min(length - 1, n); k >= 0; k--)
                {
                    sum = TLanes.MultiplyAdd(sizes[k], terms[n - k], sum);
                }

                for (int k = Math.Min(CountOfG - 1, n); k >= 0; k--)
                {
                    sum = TLanes.MultiplyAdd(drags[k] * TLanes.From(n - k + 1), terms[n - k + 1], sum);
                }

                TLanes ofSlope = sum * TLanes.From(1.0 / (n + 1));
                terms[n + 2] = sum * TLanes.From(1.0 / ((n + 1) * (n + 2)));
                left += ofSlope;
                if (n + 2 <= degree || (n + 2 <= MostDegree && TLanes.LessMask(least, ofSlope) != 0))
                {
                    degree = Math.Max(degree, n + 2);
                    left = default;
                }
            }

            // Each of the two ends misses that much, and the polynomials in t less than one such term.
            Truncation += TLanes.MultiplyAdd(left, TLanes.From(4), least);
        }

        return degree;
    }

    [MethodImpl(AggressiveInlining)]
    private static TLanes Bound(T x) => ComplexOps<T, TLanes>.Bound(x);

    /// <summary>The coefficients of tʲ in the solutions that start as 1 and as s, which alternate in the row.</summary>
    [MethodImpl(NoInlining)]
    private readonly void Recur(T* b, T* f, T* g, T* row, T* before, int j, int degree)
    {
        int lowest = 2 * j;
        if (j == 0)
        {
            row[0] = row[3] = T.From(1);
            row[1] = row[2] = default;
        }

        for (int n = Math.Max(lowest - 2, 0); n + 2 <= degree; n++)
        {
            T first = default, second = default;
            for (int k = j == 0 ? -1 : Math.Min(CountOfF - 1, n - lowest + 2); k >= 0; k--)
            {
                first = T.MultiplyAdd(f[k], before[2 * (n - k)], first);
                second = T.MultiplyAdd(f[k], before[(2 * (n - k)) + 1], second);
            }

            for (int k = Math.Min(CountOfB - 1, n - lowest); k >= 0; k--)
            {
                first = T.MultiplyAdd(b[k], row[2 * (n - k)], first);
                second = T.MultiplyAdd(b[k], row[(2 * (n - k)) + 1], second);
            }

            for (int k = Math.Min(CountOfG - 1, Math.Min(n, n + 1 - lowest)); k >= 0; k--)
            {
                T drag = T.Scale(g[k], TLanes.From(n - k + 1));
                first = T.MultiplyAdd(drag, row[2 * (n - k + 1)], first);
                second = T.MultiplyAdd(drag, row[(2 * (n - k + 1)) + 1], second);
            }

            TLanes share = TLanes.From(1.0 / ((n + 1) * (n + 2)));
            row[2 * (n + 2)] = T.Scale(first, share);
            row[(2 * (n + 2)) + 1] = T.Scale(second, share);
        }
    }

    /// <summary>For each solution its value and slope at s = 1, and then at s = −1.</summary>
    [MethodImpl(NoInlining)]
    private static void Sum(T* row, int lowest, int degree, T* ends)
    {
        if (degree % 2 == 0)
        {
            degree++;
            row[2 * degree] = row[(2 * degree) + 1] = default;
        }

        for (int solution = 0; solution < 2; solution++, ends += 4)
        {
            T even = default, odd = default, ofEven = default, ofOdd = default;
            for (int n = degree - 1; n >= lowest; n -= 2)
            {
                T evenTerm = row[(2 * n) + solution], oddTerm = row[(2 * n) + 2 + solution];
                even += evenTerm;
                odd += oddTerm;
                ofEven += T.Scale(evenTerm, TLanes.From(n));
                ofOdd += T.Scale(oddTerm, TLanes.From(n + 1));
            }

            ends[0] = even + odd;
            ends[1] = ofOdd + ofEven;
            ends[2] = even - odd;
            ends[3] = ofOdd - ofEven;
        }
    }

    /// <summary>Φ(1)·Φ(−1)⁻¹. The determinant of Φ is exp(∫g), which does not depend on t.</summary>
    [MethodImpl(NoInlining)]
    private readonly void Multiply(T* ends, int powers, T* matrices, int count)
    {
        T scale = CountOfG == 0 ? T.From(1) : T.From(1) / ((ends[2] * ends[7]) - (ends[6] * ends[3]));
        T up = T.Scale(scale, Half), down = T.Scale(scale, TLanes.From(1) / Half);
        for (int j = 0; j < count; j++, matrices += 4)
        {
            T m11 = default, m12 = default, m21 = default, m22 = default;
            for (int i = Math.Max(0, j - powers + 1); i <= Math.Min(j, powers - 1); i++)
            {
                T* right = ends + (8 * i), left = ends + (8 * (j - i));
                m11 += T.MultiplyAdd(right[0], left[7], -(right[4] * left[3]));
                m12 += T.MultiplyAdd(right[4], left[2], -(right[0] * left[6]));
                m21 += T.MultiplyAdd(right[1], left[7], -(right[5] * left[3]));
                m22 += T.MultiplyAdd(right[5], left[2], -(right[1] * left[6]));
            }

            matrices[0] = m11 * scale;
            matrices[1] = m12 * up;
            matrices[2] = m21 * down;
            matrices[3] = m22 * scale;
        }
    }

    [InlineArray(TaylorLimits.JetLength)]
    internal struct Jet
    {
        private T _first;
    }

    [InlineArray(8 * MostPowers)]
    private struct Ends
    {
        private T _first;
    }

    [InlineArray(4 * (MostDegree + 2))]
    private struct Rows
    {
        private T _first;
    }
}
