using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Wkb.Arithmetic;

/// <summary>The instructions of <see cref="Vector128{T}"/>.</summary>
internal readonly struct Lanes128 : ILanes<Lanes128>
{
    // Bit casts, not a constructor: they cost the inliner no local, and it stops inlining when it runs out of those.
#pragma warning disable CS0649
    private readonly Vector128<double> _v;
#pragma warning restore CS0649

    public static int Count => Vector128<double>.Count;

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator +(Lanes128 x, Lanes128 y) =>
        Unsafe.BitCast<Vector128<double>, Lanes128>(x._v + y._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator -(Lanes128 x, Lanes128 y) =>
        Unsafe.BitCast<Vector128<double>, Lanes128>(x._v - y._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator *(Lanes128 x, Lanes128 y) =>
        Unsafe.BitCast<Vector128<double>, Lanes128>(x._v * y._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator /(Lanes128 x, Lanes128 y) =>
        Unsafe.BitCast<Vector128<double>, Lanes128>(x._v / y._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator -(Lanes128 x) => Unsafe.BitCast<Vector128<double>, Lanes128>(-x._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 From(double value) => Unsafe.BitCast<Vector128<double>, Lanes128>(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 MultiplyAdd(Lanes128 x, Lanes128 y, Lanes128 z) =>
        Unsafe.BitCast<Vector128<double>, Lanes128>(Vector128.MultiplyAddEstimate(x._v, y._v, z._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 FusedMultiplyAdd(Lanes128 x, Lanes128 y, Lanes128 z) =>
        Unsafe.BitCast<Vector128<double>, Lanes128>(Vector128.FusedMultiplyAdd(x._v, y._v, z._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Sqrt(Lanes128 x) => Unsafe.BitCast<Vector128<double>, Lanes128>(Vector128.Sqrt(x._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Abs(Lanes128 x) => Unsafe.BitCast<Vector128<double>, Lanes128>(Vector128.Abs(x._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Round(Lanes128 x) =>
        Sse2.IsSupported && !Avx.IsSupported
            ? Lanes.RoundByAdding(x)
            : Unsafe.BitCast<Vector128<double>, Lanes128>(Vector128.Round(x._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 IfLess(Lanes128 x, Lanes128 y, Lanes128 then, Lanes128 otherwise) =>
        Unsafe.BitCast<Vector128<double>, Lanes128>(
            Vector128.ConditionalSelect(Vector128.LessThan(x._v, y._v), then._v, otherwise._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Max(Lanes128 x, Lanes128 y) => Sse2.IsSupported
        ? Unsafe.BitCast<Vector128<double>, Lanes128>(Sse2.Max(x._v, y._v))
        : IfLess(y, x, x, y);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Min(Lanes128 x, Lanes128 y) => Sse2.IsSupported
        ? Unsafe.BitCast<Vector128<double>, Lanes128>(Sse2.Min(x._v, y._v))
        : IfLess(x, y, x, y);

    [MethodImpl(AggressiveInlining)]
    public static double Sum(Lanes128 x) => Vector128.Sum(x._v);

    [MethodImpl(AggressiveInlining)]
    public static double Least(Lanes128 x) => double.MinNative(x._v[0], x._v[1]);

    [MethodImpl(AggressiveInlining)]
    public static uint LessMask(Lanes128 x, Lanes128 y) => Vector128.LessThan(x._v, y._v).ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static void Interleave(Lanes128 x, Lanes128 y, ref double target)
    {
        (Sse2.IsSupported ? Sse2.UnpackLow(x._v, y._v) : x._v.WithElement(1, y._v[0])).StoreUnsafe(ref target);
        (Sse2.IsSupported ? Sse2.UnpackHigh(x._v, y._v) : y._v.WithElement(0, x._v[1])).StoreUnsafe(
            ref target, (nuint)Count);
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 ShiftLeft(Lanes128 x, int count) =>
        Unsafe.BitCast<Vector128<ulong>, Lanes128>(x._v.AsUInt64() << count);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 FlipSign(Lanes128 x, Lanes128 sign) =>
        Unsafe.BitCast<Vector128<double>, Lanes128>(x._v ^ (sign._v & Vector128.Create(-0.0)));

    // Native AOT's default instruction set would test for SSE4.1 at each use.
    [MethodImpl(AggressiveInlining)]
    public static Lanes128 IfSigned(Lanes128 sign, Lanes128 then, Lanes128 otherwise) =>
        Unsafe.BitCast<Vector128<double>, Lanes128>(
        Avx.IsSupported
            ? Sse41.BlendVariable(otherwise._v, then._v, sign._v)
            : Vector128.ConditionalSelect(
                Vector128.Shuffle(sign._v.AsInt32() >> 31, Vector128.Create(1, 1, 3, 3)).AsDouble(),
                then._v,
                otherwise._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 ShiftOutOfExponent(Lanes128 x) =>
        Unsafe.BitCast<Vector128<ulong>, Lanes128>(
            (x._v.AsUInt64() >> 52) | Vector128.Create(Lanes.TwoTo52).AsUInt64());
}
