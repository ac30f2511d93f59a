using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Chebyshev;

namespace Wkb.Solver;

/// <summary>
/// A real or complex Chebyshev series of a panel, in double or double-double. It is a view of scratch space, where
/// the real part comes first, and each part has its low halves behind it.
/// </summary>
internal readonly unsafe struct PanelSeries<T, TReal, TLanes>(double* coefficients)
    where T : unmanaged, IField<T, TLanes>
    where TReal : unmanaged, IReal<TReal>
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>From the real part to the imaginary part.</summary>
    public static int PartSize
    {
        [MethodImpl(AggressiveInlining)]
        get => Planes<TReal, TLanes>.IsWide ? 2 * PanelGrid.Size : PanelGrid.Size;
    }

    public static int Parts
    {
        [MethodImpl(AggressiveInlining)]
        get => T.IsComplex ? 2 : 1;
    }

    /// <summary>
    /// The size of the last coefficients. Four are looked at, as one or two can vanish by symmetry or by chance.
    /// </summary>
    public double Tail
    {
        [MethodImpl(AggressiveInlining)]
        get => SizeOf(PanelGrid.Size - 1) + SizeOf(PanelGrid.Size - 2)
            + (0.25 * (SizeOf(PanelGrid.Size - 3) + SizeOf(PanelGrid.Size - 4)));
    }

    /// <summary>Puts one vector of values where <see cref="Transform"/> expects it.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Put(double* values, int vector, TReal real, TReal imaginary)
    {
        Planes<TReal, TLanes>.Store(real, ref values[vector * TLanes.Count], PanelGrid.Size);
        if (T.IsComplex)
        {
            Planes<TReal, TLanes>.Store(imaginary, ref values[PartSize + (vector * TLanes.Count)], PanelGrid.Size);
        }
    }

    /// <summary>The entry at a place of values or coefficients, in double.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Complex<Scalar> Get(double* planes, int place) =>
        new(new(planes[place]), new(T.IsComplex ? planes[PartSize + place] : 0));

    /// <summary>Fills in the coefficients from the values at the points.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Transform(double* values, double* scratch)
    {
        for (int part = 0; part < Parts * PartSize; part += PartSize)
        {
            PanelGrid.Transform<TReal, TLanes>(values + part, coefficients + part, scratch);
        }
    }

    /// <summary>
    /// Zeroes the coefficients after the last that is above the threshold, and returns how many are left.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public int Chop(double threshold)
    {
        double* degrees = PanelGrid.Degrees;
        uint above = 1;
        for (int i = 0; i < PanelGrid.Size; i += TLanes.Count)
        {
            above |= TLanes.LessMask(TLanes.From(threshold), ComplexOps<T, TLanes>.Bound(Load(i))) << i;
        }

        int length = Math.Max(
            (2 * BitOperations.Log2(above & 0xFFFF)) + 1, 2 * (BitOperations.Log2((above >> 15) | 1)));
        for (nint i = 0; i < Parts * PartSize; i += TLanes.Count)
        {
            TLanes* vector = (TLanes*)(coefficients + i);
            *vector = TLanes.IfLess(
                *(TLanes*)(degrees + (i & (PanelGrid.Size - 1))), TLanes.From(length), *vector, default);
        }

        return length;
    }

    /// <summary>The derivative in t at −1 and at 1, from T_k'(±1) = (±1)^(k−1)·k².</summary>
    [MethodImpl(AggressiveInlining)]
    public void EndSlopes(out Complex<Scalar> start, out Complex<Scalar> end)
    {
        double* degrees = PanelGrid.Degrees;
        T even = default, odd = default;
        for (nint i = 0; i < PanelGrid.Half; i += TLanes.Count)
        {
            TLanes evenDegree = *(TLanes*)(degrees + i), oddDegree = *(TLanes*)(degrees + PanelGrid.Half + i);
            even += T.Scale(Load(i), evenDegree * evenDegree);
            odd += T.Scale(Load(PanelGrid.Half + i), oddDegree * oddDegree);
        }

        (start, end) = (Total(odd - even), Total(odd + even));
    }

    /// <summary>The integral from one end to the other, as a rounded value and the rest.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Integrate(double from, double to, out Complex<Scalar> high, out Complex<Scalar> low)
    {
        Wide<Scalar> real = Integrate(coefficients, from, to);
        Wide<Scalar> imaginary = T.IsComplex ? Integrate(coefficients + PartSize, from, to) : default;
        (high, low) = (new(real.High, imaginary.High), new(real.Low, imaginary.Low));
    }

    /// <summary>
    /// Appends each plane of the series, in order of degree, to a head of that size in the workspace. The length is
    /// even.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public ref double Keep(Workspace workspace, int head, int length, out int offset)
    {
        int planes = Parts * PartSize / PanelGrid.Size;
        ref double data = ref workspace.AddData(head + (planes * length), out offset);
        for (int plane = 0; plane < planes; plane++)
        {
            double* even = coefficients + (plane * PanelGrid.Size);
            for (nint i = 0; 2 * i < length; i += TLanes.Count)
            {
                TLanes.Interleave(
                    *(TLanes*)(even + i),
                    *(TLanes*)(even + PanelGrid.Half + i),
                    ref Unsafe.Add(ref data, head + (plane * length) + (2 * i)));
            }
        }

        return ref data;
    }

    [MethodImpl(AggressiveInlining)]
    private static Wide<Scalar> Integrate(double* part, double from, double to)
    {
        double* means = PanelGrid.Means;
        TReal mean = default;
        for (int i = PanelGrid.Half - TLanes.Count; i >= 0; i -= TLanes.Count)
        {
            mean = TReal.MultiplyAdd(
                Planes<TReal, TLanes>.Load(ref part[i], PanelGrid.Size),
                Planes<TReal, TLanes>.Load(ref means[i], PanelGrid.Size),
                mean);
        }

        return Planes<TReal, TLanes>.IsWide
            ? WideTotal(mean) * Wide<Scalar>.Sum(new(to), new(-from))
            : Wide<Scalar>.From(TLanes.Sum(Planes<TReal, TLanes>.High(mean)) * (to - from));
    }

    private static Wide<Scalar> WideTotal(TReal lanes)
    {
        Wide<Scalar> sum = default;
        for (int j = 0; j < TLanes.Count; j++)
        {
            sum += Planes<Wide<Scalar>, Scalar>.Load(ref Lanes.At(ref lanes, j), TLanes.Count);
        }

        return sum;
    }

    [MethodImpl(AggressiveInlining)]
    private static Complex<Scalar> Total(T lanes) =>
        new(new(TLanes.Sum(T.Real(lanes))), new(T.IsComplex ? TLanes.Sum(T.Imaginary(lanes)) : 0));

    [MethodImpl(AggressiveInlining)]
    private T Load(nint place) => T.FromParts(
        *(TLanes*)(coefficients + place), T.IsComplex ? *(TLanes*)(coefficients + PartSize + place) : default);

    [MethodImpl(AggressiveInlining)]
    private double SizeOf(int degree)
    {
        double* real = coefficients + PanelGrid.PlaceOfDegree(degree);
        return T.IsComplex ? Math.Abs(*real) + Math.Abs(real[PartSize]) : Math.Abs(*real);
    }
}
