using Wkb.Arithmetic;

namespace Wkb.Chebyshev;

/// <summary>
/// A panel's series as Σ (p_2j + t·p_(2j+1))·sʲ with s = 2t² − 1, for dense output: two independent chains of one
/// operation for each coefficient, where Clenshaw's sum takes two. Since T_2j(t) = T_j(s), the change of basis
/// magnifies the k-th coefficient by about 1.55ᵏ, and on an accepted panel they fall faster than 2⁻ᵏ.
/// </summary>
/// <remarks>Lengths are even. Any low halves lie <see cref="PanelGrid.Size"/> behind the high ones.</remarks>
internal static unsafe class FoldedPowers
{
    private const int Size = PanelGrid.Size, MatrixSize = Size * Size;

    /// <summary>
    /// Row k is T_k in this basis, and as far again behind the low halves, its running mean. Each ends at place k.
    /// </summary>
    private static readonly double* s_matrices = Tabulate();

    /// <summary>
    /// Converts a Chebyshev series, and its mean from −1 up to t: the Clenshaw–Curtis integral, divided by 1 + t. Times
    /// the distance from the start, that gives the integral with an error relative to the integral so far.
    /// </summary>
    /// <param name="coefficients">The series in order of degree, with any low halves right behind it.</param>
    /// <param name="length">Its length.</param>
    /// <param name="powers">Receives the series, in whole vectors.</param>
    /// <param name="mean">Receives its running mean, likewise.</param>
    [MethodImpl(NoInlining)]
    public static void Convert<TReal, TLanes>(ref double coefficients, int length, double* powers, double* mean)
        where TReal : unmanaged, IReal<TReal>
        where TLanes : unmanaged, ILanes<TLanes>
    {
        // Two vectors at once make eight chains, which narrow lanes need to keep two multipliers busy. As in
        // PanelGrid.Multiply, the test on types is spelt out for the JIT.
        bool two = TLanes.Count <= 4 && typeof(TReal) == typeof(TLanes);
        double* lastRows = s_matrices + ((length - 2) * Size);
        for (nint m = 0; m < length; m += two ? 2 * TLanes.Count : TLanes.Count)
        {
            TReal a = default, b = default, c = default, d = default, e = default, f = default, g = default;
            TReal h = default;
            double* row = lastRows + m;
            for (nint k = length - 2; k >= m; k -= 2, row -= 2 * Size)
            {
                TReal even = Planes<TReal, TLanes>.Broadcast(ref Unsafe.Add(ref coefficients, k), length);
                TReal odd = Planes<TReal, TLanes>.Broadcast(ref Unsafe.Add(ref coefficients, k + 1), length);
                Accumulate(ref a, even, ref b, odd, row, 0);
                Accumulate(ref c, even, ref d, odd, row, 2 * MatrixSize);
                if (typeof(TReal) == typeof(TLanes) && two)
                {
                    Accumulate(ref e, even, ref f, odd, row, TLanes.Count);
                    Accumulate(ref g, even, ref h, odd, row, (2 * MatrixSize) + TLanes.Count);
                }
            }

            Planes<TReal, TLanes>.Store(a + b, ref powers[m], Size);
            Planes<TReal, TLanes>.Store(c + d, ref mean[m], Size);
            if (typeof(TReal) == typeof(TLanes) && two)
            {
                Planes<TReal, TLanes>.Store(e + f, ref powers[m + TLanes.Count], Size);
                Planes<TReal, TLanes>.Store(g + h, ref mean[m + TLanes.Count], Size);
            }
        }

        [MethodImpl(AggressiveInlining)]
        static void Accumulate(ref TReal ofEven, TReal even, ref TReal ofOdd, TReal odd, double* row, int offset)
        {
            Planes<TReal, TLanes>.AddProduct(ref ofEven, even, row, offset, MatrixSize);
            Planes<TReal, TLanes>.AddProduct(ref ofOdd, odd, row, offset + Size, MatrixSize);
        }
    }

    /// <summary>Two series at t, which takes no longer than one.</summary>
    [MethodImpl(AggressiveInlining)]
    public static TReal Values<TReal, TLanes>(double* first, double* second, int length, TReal t, out TReal secondValue)
        where TReal : unmanaged, IReal<TReal>
        where TLanes : unmanaged, ILanes<TLanes>
    {
        TReal s = Fold(t), a = Read<TReal, TLanes>(first, length - 2), b = Read<TReal, TLanes>(first, length - 1);
        TReal c = Read<TReal, TLanes>(second, length - 2), d = Read<TReal, TLanes>(second, length - 1);
        for (nint k = length - 4; k >= 0; k -= 2)
        {
            a = TReal.MultiplyAdd(a, s, Read<TReal, TLanes>(first, k));
            b = TReal.MultiplyAdd(b, s, Read<TReal, TLanes>(first, k + 1));
            c = TReal.MultiplyAdd(c, s, Read<TReal, TLanes>(second, k));
            d = TReal.MultiplyAdd(d, s, Read<TReal, TLanes>(second, k + 1));
        }

        secondValue = TReal.MultiplyAdd(d, t, c);
        return TReal.MultiplyAdd(b, t, a);
    }

    /// <summary>The same at two vectors, t and u. It takes eight chains to keep two multipliers busy.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Values<TLanes>(
        double* first,
        double* second,
        int length,
        TLanes t,
        TLanes u,
        out TLanes firstAtT,
        out TLanes secondAtT,
        out TLanes firstAtU,
        out TLanes secondAtU)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        TLanes s = Fold(t), a = TLanes.From(first[length - 2]), b = TLanes.From(first[length - 1]);
        TLanes c = TLanes.From(second[length - 2]), d = TLanes.From(second[length - 1]);
        TLanes r = Fold(u), e = a, f = b, g = c, h = d;
        for (nint k = length - 4; k >= 0; k -= 2)
        {
            Step(ref a, s, ref e, r, TLanes.From(first[k]));
            Step(ref b, s, ref f, r, TLanes.From(first[k + 1]));
            Step(ref c, s, ref g, r, TLanes.From(second[k]));
            Step(ref d, s, ref h, r, TLanes.From(second[k + 1]));
        }

        secondAtT = TLanes.MultiplyAdd(d, t, c);
        secondAtU = TLanes.MultiplyAdd(h, u, g);
        firstAtT = TLanes.MultiplyAdd(b, t, a);
        firstAtU = TLanes.MultiplyAdd(f, u, e);

        [MethodImpl(AggressiveInlining)]
        static void Step(ref TLanes atS, TLanes s, ref TLanes atR, TLanes r, TLanes coefficient)
        {
            atS = TLanes.MultiplyAdd(atS, s, coefficient);
            atR = TLanes.MultiplyAdd(atR, r, coefficient);
        }
    }

    /// <summary>The derivative in t.</summary>
    [MethodImpl(AggressiveInlining)]
    public static TLanes Slope<TLanes>(double* powers, int length, TLanes t)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        TLanes s = Fold(t), even = default, odd = default, evenSlope = default, oddSlope = default;
        for (nint k = length - 2; k >= 0; k -= 2)
        {
            evenSlope = TLanes.MultiplyAdd(evenSlope, s, even);
            oddSlope = TLanes.MultiplyAdd(oddSlope, s, odd);
            even = TLanes.MultiplyAdd(even, s, TLanes.From(powers[k]));
            odd = TLanes.MultiplyAdd(odd, s, TLanes.From(powers[k + 1]));
        }

        return TLanes.MultiplyAdd(TLanes.From(4) * t, TLanes.MultiplyAdd(oddSlope, t, evenSlope), odd);
    }

    [MethodImpl(AggressiveInlining)]
    private static TReal Fold<TReal>(TReal t)
        where TReal : unmanaged, IReal<TReal> => TReal.MultiplyAdd(t + t, t, TReal.From(-1));

    [MethodImpl(AggressiveInlining)]
    private static TReal Read<TReal, TLanes>(double* powers, nint k)
        where TReal : unmanaged, IReal<TReal>
        where TLanes : unmanaged, ILanes<TLanes> => Planes<TReal, TLanes>.Broadcast(ref powers[k], Size);

    /// <summary>
    /// T_k = 2s·T_(k−2) − T_|k−4| gives whole numbers, and <see cref="ChebyshevSeries"/> the means, in double-double.
    /// </summary>
    private static double* Tabulate()
    {
        double* table = PanelGrid.Allocate(4 * MatrixSize);
        Wide<Scalar>[] unit = new Wide<Scalar>[Size], integral = new Wide<Scalar>[Size + 1];
        for (int k = 0; k < Size; k++)
        {
            double* row = table + (k * Size);
            for (int m = 0; m <= k; m++)
            {
                row[m] = k < 3
                    ? (m == k ? 1 : 0)
                    : (m < 2 ? 0 : 2 * row[m - 2 - (2 * Size)]) - table[(Math.Abs(k - 4) * Size) + m];
            }

            Array.Clear(unit);
            unit[k] = Wide<Scalar>.From(1);
            ChebyshevSeries.Integrate<Wide<Scalar>>(unit, integral);
            ChebyshevSeries.DivideByOnePlusT<Wide<Scalar>>(integral, unit);
            for (int m = 0; m <= k; m++)
            {
                Wide<Scalar> sum = default;
                for (int degree = m; degree <= k; degree += 2)
                {
                    sum += unit[degree] * Wide<Scalar>.From(table[(degree * Size) + m]);
                }

                Planes<Wide<Scalar>, Scalar>.Store(sum, ref row[(2 * MatrixSize) + m], MatrixSize);
            }
        }

        return table;
    }
}
