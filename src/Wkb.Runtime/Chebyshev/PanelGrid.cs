using System.Runtime.InteropServices;
using Wkb.Arithmetic;

namespace Wkb.Chebyshev;

/// <summary>
/// The 32 Chebyshev points of a panel, and the linear maps on them as matrices. Everything is folded, which halves
/// the work: values are stored as the 16 from the left end inwards and then the 16 from the right end inwards,
/// and coefficients as the 16 even ones and then the 16 odd ones. Each table is followed by its low halves.
/// </summary>
/// <remarks>
/// Read a table's address before a loop. Under Native AOT each read may call the initialiser, which drives the loop's
/// sums onto the stack.
/// </remarks>
internal static unsafe class PanelGrid
{
    public const int Size = 32;
    public const int Half = Size / 2;

    /// <summary>How many points a cheaper look at a panel takes, whatever the vector width.</summary>
    public const int ProbeCount = 8;

    private const int MatrixSize = Half * Size;

    /// <summary>
    /// Each point's distance from its end, in widths: positive from the left, negative from the right.
    /// </summary>
    public static readonly double* Offsets = Allocate(2 * Size);

    /// <summary>The Clenshaw–Curtis weights, which sum to 1.</summary>
    public static readonly double* Weights = Allocate(2 * Size);

    /// <summary>The degree k of each coefficient.</summary>
    public static readonly double* Degrees = Allocate(Size);

    /// <summary>The mean of each T_k over the panel.</summary>
    public static readonly double* Means = Allocate(2 * Size);

    /// <summary>
    /// The transform by rows of <see cref="Half"/>, for single coefficients: row k weighs the sums of mirrored values
    /// for an even k, and their differences for an odd k.
    /// </summary>
    public static readonly double* Rows = Allocate(MatrixSize);

    /// <summary>The probes, in widths from the left end, and then their quadrature weights.</summary>
    public static readonly double* Probes = Allocate(2 * ProbeCount);

    private static readonly double* s_transform = Allocate(2 * MatrixSize);

    // Last, since it writes to the tables above. A static constructor would cost a check at each use.
#pragma warning disable IDE0052, CA1823
    private static readonly bool s_filled = Fill();
#pragma warning restore IDE0052, CA1823

    /// <summary>Where the j-th point from the left is stored.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int PlaceOfNode(int j) => j < Half ? j : Size + Half - 1 - j;

    /// <summary>Where the coefficient of T_k is stored.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int PlaceOfDegree(int k) => (k >> 1) + ((k & 1) * Half);

    /// <summary>The j-th point from the left, in widths from the left end.</summary>
    public static double Position(int j) => j < Half ? Offsets[j] : 1 + Offsets[PlaceOfNode(j)];

    /// <summary>The coefficients of the series through the values. The scratch space is as large as either.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Transform<TReal, TLanes>(double* values, double* coefficients, double* scratch)
        where TReal : unmanaged, IReal<TReal>
        where TLanes : unmanaged, ILanes<TLanes>
    {
        // Taking a middle value out first makes rounding relative to the variation, and a constant exact.
        TReal middle = Planes<TReal, TLanes>.Broadcast(ref values[Half - 1], Size);
        for (nint i = 0; i < Half; i += TLanes.Count)
        {
            TReal left = Planes<TReal, TLanes>.Load(ref values[i], Size) - middle;
            TReal right = Planes<TReal, TLanes>.Load(ref values[Half + i], Size) - middle;
            Planes<TReal, TLanes>.Store(left + right, ref scratch[i], Size);
            Planes<TReal, TLanes>.Store(left - right, ref scratch[Half + i], Size);
        }

        Multiply<TReal, TLanes>(s_transform, scratch, coefficients);
        TLanes first = TLanes.IfLess(*(TLanes*)Degrees, TLanes.From(1), TLanes.From(1), default);
        TReal constant = TReal.MultiplyAdd(
            middle, Planes<TReal, TLanes>.Join(first, default), Planes<TReal, TLanes>.Load(ref *coefficients, Size));
        Planes<TReal, TLanes>.Store(constant, ref *coefficients, Size);
    }

    /// <summary>A table of zeros, aligned for any vector, that lasts as long as the process.</summary>
    public static double* Allocate(int count) =>
        (double*)Lanes.Align(NativeMemory.AllocZeroed((nuint)(count + Lanes.MaxCount), sizeof(double)));

    /// <summary>
    /// Two products side by side: the sums of mirrored values give the even coefficients, and their differences the odd
    /// ones.
    /// </summary>
    [MethodImpl(NoInlining)]
    private static void Multiply<TReal, TLanes>(double* matrix, double* folded, double* result)
        where TReal : unmanaged, IReal<TReal>
        where TLanes : unmanaged, ILanes<TLanes>
    {
        // Eight chains keep two multipliers busy, where there are that many vectors and the registers to hold them.
        // The test on types is spelt out, so that the JIT drops the other four before it spends its allowance on them.
        bool eight = TLanes.Count <= 4 && typeof(TReal) == typeof(TLanes);
        for (nint i = 0, n = TLanes.Count; i < Half; i += eight ? 4 * n : 2 * n)
        {
            TReal a = default, b = default, c = default, d = default, e = default, f = default, g = default;
            TReal h = default;
            double* row = matrix + ((Half - 1) * Size) + i;
            for (nint j = Half - 1; j >= 0; j--, row -= Size)
            {
                TReal sum = Planes<TReal, TLanes>.Broadcast(ref folded[j], Size);
                TReal difference = Planes<TReal, TLanes>.Broadcast(ref folded[Half + j], Size);
                Accumulate(ref a, ref b, row, 0, sum);
                Accumulate(ref c, ref d, row, Half, difference);
                if (typeof(TReal) == typeof(TLanes) && eight)
                {
                    Accumulate(ref e, ref f, row, 2 * TLanes.Count, sum);
                    Accumulate(ref g, ref h, row, Half + (2 * TLanes.Count), difference);
                }
            }

            Store(a, b, result + i);
            Store(c, d, result + i + Half);
            if (typeof(TReal) == typeof(TLanes) && eight)
            {
                Store(e, f, result + i + (2 * n));
                Store(g, h, result + i + Half + (2 * n));
            }
        }

        [MethodImpl(AggressiveInlining)]
        static void Accumulate(ref TReal first, ref TReal second, double* row, int offset, TReal factor)
        {
            Planes<TReal, TLanes>.AddProduct(ref first, factor, row, offset, MatrixSize);
            Planes<TReal, TLanes>.AddProduct(ref second, factor, row, offset + TLanes.Count, MatrixSize);
        }

        [MethodImpl(AggressiveInlining)]
        static void Store(TReal first, TReal second, double* target)
        {
            Planes<TReal, TLanes>.Store(first, ref *target, Size);
            Planes<TReal, TLanes>.Store(second, ref target[TLanes.Count], Size);
        }
    }

    /// <summary>Takes the points and the transform from <see cref="ChebyshevSeries"/>, in double-double.</summary>
    private static bool Fill()
    {
        Wide<Scalar>[] nodes = ChebyshevSeries.Nodes<Wide<Scalar>>(Size - 1);
        Wide<Scalar> half = Wide<Scalar>.From(0.5);
        for (int k = 0; k < Size; k++)
        {
            int place = PlaceOfDegree(k);
            Degrees[place] = k;
            Set(Means, place, Size, k % 2 == 0 ? Wide<Scalar>.From(1) / Wide<Scalar>.From(1 - (k * k)) : default);
            Set(Offsets, PlaceOfNode(k), Size, half * (nodes[k] + Wide<Scalar>.From(k < Half ? 1 : -1)));
            for (int j = 0; j < Half; j++)
            {
                Set(
                    s_transform,
                    (j * Size) + place,
                    MatrixSize,
                    ChebyshevSeries.InterpolationWeight<Wide<Scalar>>(nodes, k, j) / Wide<Scalar>.From(Size - 1));
                Rows[(k * Half) + j] = s_transform[(j * Size) + place];
                Weights[j] = Weights[Half + j] += s_transform[(j * Size) + place] * Means[place];
            }
        }

        for (int j = 0; j < ProbeCount; j++)
        {
            (double sin, double cos) = Math.SinCos(Math.PI * (j + 0.5) / ProbeCount);
            (Probes[j], Probes[ProbeCount + j]) = (0.5 * (1 - cos), sin * Math.PI / (2 * ProbeCount));
        }

        return true;
    }

    private static void Set(double* table, int index, int distance, Wide<Scalar> value) =>
        Planes<Wide<Scalar>, Scalar>.Store(value, ref table[index], distance);
}
