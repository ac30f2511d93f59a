using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Wkb.Arithmetic;

/// <summary>Memory access and exact operations for lanes of any width.</summary>
internal static class Lanes
{
    public const int MaxCount = 8;

    public const double TwoTo52 = 4503599627370496;

    /// <summary>2⁻⁵³, the largest relative error of one rounding.</summary>
    public const double Roundoff = 0.5 / TwoTo52;

    [MethodImpl(AggressiveInlining)]
    public static T Load<T>(ref readonly double source, int offset = 0)
        where T : unmanaged => Unsafe.As<double, T>(ref Unsafe.Add(ref Unsafe.AsRef(in source), offset));

    [MethodImpl(AggressiveInlining)]
    public static void Store<T>(T value, ref double target, int offset = 0)
        where T : unmanaged => Unsafe.As<double, T>(ref Unsafe.Add(ref target, offset)) = value;

    /// <summary>The next address that suits any vector, less than <see cref="MaxCount"/> doubles on.</summary>
    [MethodImpl(AggressiveInlining)]
    public static unsafe void* Align(void* address) =>
        (void*)(((nint)address + (MaxCount * sizeof(double)) - 1) & -(MaxCount * sizeof(double)));

    /// <summary>One lane of a vector in memory.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ref double At<T>(ref T lanes, int index)
        where T : unmanaged => ref Unsafe.Add(ref Unsafe.As<T, double>(ref lanes), index);

    /// <summary>0, 1, 2 and so on.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Indices<T>()
        where T : unmanaged
    {
        ReadOnlySpan<double> indices = [0, 1, 2, 3, 4, 5, 6, 7];
        return Load<T>(in indices[0]);
    }

    /// <summary>Whether every lane has x &lt; y.</summary>
    [MethodImpl(AggressiveInlining)]
    public static bool AllLess<T>(T x, T y)
        where T : unmanaged, ILanes<T> => T.LessMask(x, y) == (1u << T.Count) - 1;

    /// <summary>2ⁿ, for an integer n from −1022 to 1023.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T PowerOfTwo<T>(T n)
        where T : unmanaged, ILanes<T> => T.ShiftLeft(n + T.From(TwoTo52 + 1023), 52);

    /// <summary>x·2ⁿ, for an integer n up to twice as large, with overflow and gradual underflow.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T ScaleByPowerOfTwo<T>(T x, T n)
        where T : unmanaged, ILanes<T>
    {
        if (typeof(T) == typeof(Lanes512) && Avx512F.IsSupported)
        {
            return Unsafe.BitCast<Vector512<double>, T>(
                Avx512F.Scale(Unsafe.BitCast<T, Vector512<double>>(x), Unsafe.BitCast<T, Vector512<double>>(n)));
        }

        T half = T.Round(n * T.From(0.5));
        return x * PowerOfTwo(half) * PowerOfTwo(n - half);
    }

    /// <summary>⌊log₂ x⌋ for a positive normal x.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Exponent<T>(T x)
        where T : unmanaged, ILanes<T> => T.ShiftOutOfExponent(x) - T.From(TwoTo52 + 1023);

    /// <summary>x + y − sum exactly, where sum is x + y rounded (Knuth).</summary>
    [MethodImpl(AggressiveInlining)]
    public static T SumError<T>(T x, T y, T sum)
        where T : unmanaged, ILanes<T>
    {
        T share = sum - x;
        return (x - (sum - share)) + (y - share);
    }

    /// <summary>The nearest integer, by adding 2⁵². Native AOT's default instruction set has nothing faster.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T RoundByAdding<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        T large = T.From(TwoTo52), shift = T.IfLess(T.Abs(x), large, T.IfLess(x, default, -large, large), default);
        return x + shift - shift;
    }

    /// <summary>x·y − product exactly, where product is x·y rounded.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T ProductError<T>(T x, T y, T product)
        where T : unmanaged, ILanes<T> =>
        Fma.IsSupported || AdvSimd.Arm64.IsSupported
            ? T.FusedMultiplyAdd(x, y, -product)
            : SplitProductError(x, y, product);

    /// <summary>
    /// x − n·period, exactly, for a whole n below 1e290 that leaves little of x. It needs no call on any processor.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static T Remainder<T>(T x, T n, double period)
        where T : unmanaged, ILanes<T>
    {
        if (Fma.IsSupported || AdvSimd.Arm64.IsSupported)
        {
            return T.FusedMultiplyAdd(n, T.From(-period), x);
        }

        T step = T.From(period), product = n * step;
        return x - product - Dekker(n, HighHalf(n), step, HighHalf(step), product);
    }

    /// <summary><see cref="ProductError"/> without a fused multiply-add.</summary>
    public static T SplitProductError<T>(T x, T y, T product)
        where T : unmanaged, ILanes<T> => Dekker(x, HighHalfOfAny(x), y, HighHalfOfAny(y), product);

    /// <summary>Halves of 26 bits multiply exactly.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Dekker<T>(T x, T xHigh, T y, T yHigh, T product)
        where T : unmanaged, ILanes<T>
    {
        T xLow = x - xHigh, yLow = y - yHigh;
        return (xHigh * yHigh) - product + (xHigh * yLow) + (xLow * yHigh) + (xLow * yLow);
    }

    /// <summary>Veltkamp's splitting.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T HighHalf<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        T spread = x * T.From((1 << 27) + 1);
        return spread - (spread - x);
    }

    /// <summary>The splitting multiplies by 2²⁷ + 1, so a huge x is scaled down first.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T HighHalfOfAny<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        const double Shift = 1 << 28;
        T size = T.Abs(x), huge = T.From(1e290);
        return HighHalf(x * T.IfLess(size, huge, T.From(1), T.From(1 / Shift)))
            * T.IfLess(size, huge, T.From(1), T.From(Shift));
    }
}
