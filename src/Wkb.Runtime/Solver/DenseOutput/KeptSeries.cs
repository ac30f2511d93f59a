using System.Runtime.Intrinsics;
using Wkb.Arithmetic;
using Wkb.Chebyshev;

namespace Wkb.Solver;

/// <summary>
/// A series of a WKB panel, as <see cref="PanelSeries{T, TReal, TLanes}.Keep"/> left it, and its integral from the
/// start of the panel. Both are converted to <see cref="FoldedPowers"/> only here, since most panels are never asked
/// for a value.
/// </summary>
internal readonly unsafe struct KeptSeries<T, TLanes>
    where T : unmanaged, IField<T, TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>How many doubles of scratch space that takes, in any alignment.</summary>
    public const int ScratchSize = (4 * Room) + Lanes.MaxCount;

    /// <summary>The room for one converted series, with its low halves.</summary>
    private const int Room = 2 * PanelGrid.Size;

    private readonly double* _real;
    private readonly int _length;

    [MethodImpl(AggressiveInlining)]
    public KeptSeries(ref double series, int length, bool extended, double* scratch)
    {
        _real = (double*)Lanes.Align(scratch);
        _length = length;
        Convert(ref series, length, extended, _real);
        if (T.IsComplex)
        {
            Convert(ref Unsafe.Add(ref series, extended ? 2 * length : length), length, extended, Imaginary);
        }
    }

    private double* Imaginary => _real + (2 * Room);

    /// <summary>
    /// The sum at a distance from the start of the panel, and its mean up to there. The scale is 2 over the panel's
    /// width.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public T Sum(TLanes distance, TLanes scale, out T mean)
    {
        TLanes t = Variable(distance, scale);
        TLanes real = FoldedPowers.Values<TLanes, TLanes>(_real, _real + Room, _length, t, out TLanes realMean);
        TLanes imaginary = default, imaginaryMean = default;
        if (T.IsComplex)
        {
            imaginary = FoldedPowers.Values<TLanes, TLanes>(Imaginary, Imaginary + Room, _length, t, out imaginaryMean);
        }

        mean = T.FromParts(realMean, imaginaryMean);
        return T.FromParts(real, imaginary);
    }

    /// <summary>The same of a real series at two vectors, in little more time.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Sums(
        TLanes distance,
        TLanes next,
        TLanes scale,
        out TLanes sum,
        out TLanes mean,
        out TLanes nextSum,
        out TLanes nextMean) =>
        FoldedPowers.Values(
            _real,
            _real + Room,
            _length,
            Variable(distance, scale),
            Variable(next, scale),
            out sum,
            out mean,
            out nextSum,
            out nextMean);

    /// <summary>The derivative in the panel's variable t, which runs from −1 to 1.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Slope(TLanes distance, TLanes scale)
    {
        TLanes t = Variable(distance, scale);
        return T.FromParts(
            FoldedPowers.Slope(_real, _length, t), T.IsComplex ? FoldedPowers.Slope(Imaginary, _length, t) : default);
    }

    /// <summary>The integral up to x of an extended series, as a rounded value and the rest.</summary>
    [MethodImpl(NoInlining)]
    public void Integrate(in Panel panel, in TLanes x, out T high, out T low)
    {
        TLanes minusFrom = TLanes.From(-panel.From);
        Wide<TLanes> distance = Wide<TLanes>.Sum(x, minusFrom);
        Wide<TLanes> t = ((distance + distance) / Wide<TLanes>.Sum(TLanes.From(panel.To), minusFrom))
            - Wide<TLanes>.From(1);
        Wide<TLanes> real = WideMeans(t, out Wide<TLanes> imaginary) * distance;
        imaginary = T.IsComplex ? imaginary * distance : default;
        (high, low) = (T.FromParts(real.High, imaginary.High), T.FromParts(real.Low, imaginary.Low));
    }

    [MethodImpl(AggressiveInlining)]
    private static TLanes Variable(TLanes distance, TLanes scale) =>
        TLanes.MultiplyAdd(distance, scale, TLanes.From(-1));

    /// <summary>In the widest lanes, even for a single point. The bits are the same in any.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Convert(ref double series, int length, bool extended, double* target)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Convert<Lanes512>(ref series, length, extended, target);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            Convert<Lanes256>(ref series, length, extended, target);
        }
        else
        {
            Convert<Lanes128>(ref series, length, extended, target);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Convert<TWidest>(ref double series, int length, bool extended, double* target)
        where TWidest : unmanaged, ILanes<TWidest>
    {
        if (extended)
        {
            FoldedPowers.Convert<Wide<TWidest>, TWidest>(ref series, length, target, target + Room);
        }
        else
        {
            FoldedPowers.Convert<TWidest, TWidest>(ref series, length, target, target + Room);
        }
    }

    [MethodImpl(NoInlining)]
    private Wide<TLanes> WideMeans(in Wide<TLanes> t, out Wide<TLanes> imaginary) =>
        FoldedPowers.Values<Wide<TLanes>, TLanes>(
            _real + Room, (T.IsComplex ? Imaginary : _real) + Room, _length, t, out imaginary);
}
