using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Wkb.Arithmetic;

/// <summary>The instructions of <see cref="Vector512{T}"/>.</summary>
internal readonly struct Lanes512 : ILanes<Lanes512>
{
    // Bit casts, not a constructor: they cost the inliner no local, and it stops inlining when it runs out of those.
#pragma warning disable CS0649
    private readonly Vector512<double> _v;
#pragma warning restore CS0649

    public static int Count => Vector512<double>.Count;

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator +(Lanes512 x, Lanes512 y) =>
        Unsafe.BitCast<Vector512<double>, Lanes512>(x._v + y._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator -(Lanes512 x, Lanes512 y) =>
        Unsafe.BitCast<Vector512<double>, Lanes512>(x._v - y._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator *(Lanes512 x, Lanes512 y) =>
        Unsafe.BitCast<Vector512<double>, Lanes512>(x._v * y._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator /(Lanes512 x, Lanes512 y) =>
        Unsafe.BitCast<Vector512<double>, Lanes512>(x._v / y._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator -(Lanes512 x) => Unsafe.BitCast<Vector512<double>, Lanes512>(-x._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 From(double value) => Unsafe.BitCast<Vector512<double>, Lanes512>(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 MultiplyAdd(Lanes512 x, Lanes512 y, Lanes512 z) =>
        Unsafe.BitCast<Vector512<double>, Lanes512>(Vector512.MultiplyAddEstimate(x._v, y._v, z._v));

    [MethodImpl(AggressiveInlining)]
    public static unsafe void AddProduct(ref Lanes512 sum, Lanes512 factor, double* source, nint offset) =>
        Unsafe.AsRef(in sum._v) = Vector512.MultiplyAddEstimate(factor._v, Vector512.Load(source + offset), sum._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 FusedMultiplyAdd(Lanes512 x, Lanes512 y, Lanes512 z) =>
        Unsafe.BitCast<Vector512<double>, Lanes512>(Vector512.FusedMultiplyAdd(x._v, y._v, z._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Sqrt(Lanes512 x) => Unsafe.BitCast<Vector512<double>, Lanes512>(Vector512.Sqrt(x._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Abs(Lanes512 x) => Unsafe.BitCast<Vector512<double>, Lanes512>(Vector512.Abs(x._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Round(Lanes512 x) => Unsafe.BitCast<Vector512<double>, Lanes512>(Vector512.Round(x._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 IfLess(Lanes512 x, Lanes512 y, Lanes512 then, Lanes512 otherwise) =>
        Unsafe.BitCast<Vector512<double>, Lanes512>(
            Vector512.ConditionalSelect(Vector512.LessThan(x._v, y._v), then._v, otherwise._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Max(Lanes512 x, Lanes512 y) => Avx512F.IsSupported
        ? Unsafe.BitCast<Vector512<double>, Lanes512>(Avx512F.Max(x._v, y._v))
        : IfLess(y, x, x, y);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Min(Lanes512 x, Lanes512 y) => Avx512F.IsSupported
        ? Unsafe.BitCast<Vector512<double>, Lanes512>(Avx512F.Min(x._v, y._v))
        : IfLess(x, y, x, y);

    [MethodImpl(AggressiveInlining)]
    public static double Sum(Lanes512 x) =>
        Lanes256.Sum(Unsafe.BitCast<Vector256<double>, Lanes256>(x._v.GetLower() + x._v.GetUpper()));

    [MethodImpl(AggressiveInlining)]
    public static double Least(Lanes512 x) =>
        Lanes256.Least(
            Unsafe.BitCast<Vector256<double>, Lanes256>(Vector256.MinNative(x._v.GetLower(), x._v.GetUpper())));

    [MethodImpl(AggressiveInlining)]
    public static uint LessMask(Lanes512 x, Lanes512 y) =>
        (uint)Vector512.LessThan(x._v, y._v).ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static void Interleave(Lanes512 x, Lanes512 y, ref double target)
    {
        Alternate(x._v, y._v, Vector512.Create(0L, 0, 1, 1, 2, 2, 3, 3)).StoreUnsafe(ref target);
        Alternate(x._v, y._v, Vector512.Create(4L, 4, 5, 5, 6, 6, 7, 7)).StoreUnsafe(ref target, (nuint)Count);
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 ShiftLeft(Lanes512 x, int count) =>
        Unsafe.BitCast<Vector512<ulong>, Lanes512>(x._v.AsUInt64() << count);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 FlipSign(Lanes512 x, Lanes512 sign) =>
        Unsafe.BitCast<Vector512<double>, Lanes512>(x._v ^ (sign._v & Vector512.Create(-0.0)));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 IfSigned(Lanes512 sign, Lanes512 then, Lanes512 otherwise) =>
        Unsafe.BitCast<Vector512<double>, Lanes512>(
        Vector512.ConditionalSelect(Vector512.IsNegative(sign._v), then._v, otherwise._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 ShiftOutOfExponent(Lanes512 x) =>
        Unsafe.BitCast<Vector512<ulong>, Lanes512>(
            (x._v.AsUInt64() >> 52) | Vector512.Create(Lanes.TwoTo52).AsUInt64());

    [MethodImpl(AggressiveInlining)]
    private static Vector512<double> Alternate(Vector512<double> x, Vector512<double> y, Vector512<long> lanes) =>
        Vector512.ConditionalSelect(
            Vector512.Create(0L, -1, 0, -1, 0, -1, 0, -1).AsDouble(),
            Vector512.ShuffleNative(y, lanes),
            Vector512.ShuffleNative(x, lanes));
}
