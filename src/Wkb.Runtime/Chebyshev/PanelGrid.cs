using System.Runtime.InteropServices;
using Wkb.Arithmetic;

namespace Wkb.Chebyshev;

/// <summary>
/// The 32 Chebyshev points of a panel, and the linear maps on them as matrices. Everything is folded, which halves
/// the work: values are stored as the 16 from the left end inwards and then the 16 from the right end inwards,
/// and coefficients as the 16 even ones and then the 16 odd ones. Each table is followed by its low halves.
/// </summary>
internal static unsafe class PanelGrid
{
    public const int Size = 32;
    public const int Half = Size / 2;

    /// <summary>How many points a cheaper look at a panel takes, whatever the vector width.</summary>
    public const int ProbeCount = 8;

    private const int MatrixSize = Half * Size;

    /// <summary>Each point's distance from its end, in widths: positive from the left, negative from the right.</summary>
    public static readonly double* Offsets = Allocate(2 * Size);

    /// <summary>The Clenshaw–Curtis weights, which sum to 1.</summary>
    public static readonly double* Weights = Allocate(2 * Size);

    /// <summary>The degree k of each coefficient.</summary>
    public static readonly double* Degrees = Allocate(Size);

    /// <summary>The mean of each T_k over the panel.</summary>
    public static readonly double* Means = Allocate(2 * Size);

    /// <summary>What the sums of mirrored values give to the last even coefficient, and their differences to the last odd one.</summary>
    public static readonly double* LastTwo = Allocate(Size);

    /// <summary>The probes, in widths from the left end, and then their quadrature weights.</summary>
    public static readonly double* Probes = Allocate(2 * ProbeCount);

    private static readonly double* s_transform = Allocate(2 * MatrixSize);
    private static readonly double* s_sameParity = Allocate(2 * MatrixSize);
    private static readonly double* s_otherParity = Allocate(2 * MatrixSize);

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
        for (int i = 0; i < Half; i += TLanes.Count)
        {
            TReal left = Planes<TReal, TLanes>.Load(ref values[i], Size) - middle, right = Planes<TReal, TLanes>.Load(ref values[Half + i], Size) - middle;
            Planes<TReal, TLanes>.Store(left + right, ref scratch[i], Size);
            Planes<TReal, TLanes>.Store(left - right, ref scratch[Half + i], Size);
        }

        Multiply<TReal, TLanes>(s_transform, scratch, scratch + Half, Half, coefficients, add: false);
        TLanes first = TLanes.IfLess(*(TLanes*)Degrees, TLanes.From(1), TLanes.From(1), default);
        TReal constant = TReal.MultiplyAdd(middle, Planes<TReal, TLanes>.Join(first, default), Planes<TReal, TLanes>.Load(ref *coefficients, Size));
        Planes<TReal, TLanes>.Store(constant, ref *coefficients, Size);
    }

    /// <summary>
    /// The series of the mean from the left end up to t: the Clenshaw–Curtis integral, divided by 1 + t. Times the
    /// distance from that end it gives the integral with an error relative to the integral so far.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static void RunningMean<TReal, TLanes>(double* coefficients, int length, double* mean)
        where TReal : unmanaged, IReal<TReal>
        where TLanes : unmanaged, ILanes<TLanes>
    {
        Multiply<TReal, TLanes>(s_otherParity, coefficients + Half, coefficients, (length + 1) / 2, mean, add: false);
        Multiply<TReal, TLanes>(s_sameParity, coefficients, coefficients + Half, (length + 1) / 2, mean, add: true);
    }

    /// <summary>Two products side by side: row j of the matrix is weighted by first[j] in its first half, and by second[j] in its second.</summary>
    [MethodImpl(NoInlining)]
    private static void Multiply<TReal, TLanes>(double* matrix, double* first, double* second, int rows, double* result, bool add)
        where TReal : unmanaged, IReal<TReal>
        where TLanes : unmanaged, ILanes<TLanes>
    {
        for (int i = 0; i < Half; i += 2 * TLanes.Count)
        {
            TReal a = default, b = default, c = default, d = default;
            double* row = matrix + ((rows - 1) * Size) + i, target = result + i;
            for (nint j = rows - 1; j >= 0; j--, row -= Size)
            {
                TReal left = Planes<TReal, TLanes>.Broadcast(ref first[j], Size), right = Planes<TReal, TLanes>.Broadcast(ref second[j], Size);
                a = TReal.MultiplyAdd(Planes<TReal, TLanes>.Load(ref *row, MatrixSize), left, a);
                b = TReal.MultiplyAdd(Planes<TReal, TLanes>.Load(ref row[TLanes.Count], MatrixSize), left, b);
                c = TReal.MultiplyAdd(Planes<TReal, TLanes>.Load(ref row[Half], MatrixSize), right, c);
                d = TReal.MultiplyAdd(Planes<TReal, TLanes>.Load(ref row[Half + TLanes.Count], MatrixSize), right, d);
            }

            Put<TReal, TLanes>(a, target, add);
            Put<TReal, TLanes>(b, target + TLanes.Count, add);
            Put<TReal, TLanes>(c, target + Half, add);
            Put<TReal, TLanes>(d, target + Half + TLanes.Count, add);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Put<TReal, TLanes>(TReal value, double* target, bool add)
        where TReal : unmanaged, IReal<TReal>
        where TLanes : unmanaged, ILanes<TLanes> =>
        Planes<TReal, TLanes>.Store(add ? value + Planes<TReal, TLanes>.Load(ref *target, Size) : value, ref *target, Size);

    private static double* Allocate(int count) => (double*)NativeMemory.AlignedAlloc((nuint)(count * sizeof(double)), 64);

    /// <summary>Applies the routines of <see cref="ChebyshevSeries"/> to unit vectors, in double-double.</summary>
    private static bool Fill()
    {
        Wide<Scalar>[] nodes = ChebyshevSeries.Nodes<Wide<Scalar>>(Size - 1), unit = new Wide<Scalar>[Size], integral = new Wide<Scalar>[Size + 1];
        Wide<Scalar> half = Wide<Scalar>.From(0.5);
        new Span<double>(Weights, Size).Clear();
        for (int k = 0; k < Size; k++)
        {
            Array.Clear(unit);
            unit[k] = Wide<Scalar>.From(1);
            ChebyshevSeries.Integrate<Wide<Scalar>>(unit, integral);
            ChebyshevSeries.DivideByOnePlusT<Wide<Scalar>>(integral, unit);
            for (int m = 0; m < Size; m++)
            {
                Set((k + m) % 2 == 0 ? s_sameParity : s_otherParity, (k / 2 * Size) + PlaceOfDegree(m), MatrixSize, unit[m]);
            }

            int place = PlaceOfDegree(k);
            Degrees[place] = k;
            Set(Means, place, Size, k % 2 == 0 ? Wide<Scalar>.From(1) / Wide<Scalar>.From(1 - (k * k)) : default);
            Set(Offsets, PlaceOfNode(k), Size, half * (nodes[k] + Wide<Scalar>.From(k < Half ? 1 : -1)));
            for (int j = 0; j < Half; j++)
            {
                Set(s_transform, (j * Size) + place, MatrixSize, ChebyshevSeries.InterpolationWeight<Wide<Scalar>>(nodes, k, j) / Wide<Scalar>.From(Size - 1));
                LastTwo[(k % 2 * Half) + j] = s_transform[(j * Size) + place];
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

    private static void Set(double* table, int index, int distance, Wide<Scalar> value) => Planes<Wide<Scalar>, Scalar>.Store(value, ref table[index], distance);
}
