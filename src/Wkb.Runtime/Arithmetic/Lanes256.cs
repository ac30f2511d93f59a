using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Wkb.Arithmetic;

/// <summary>The instructions of <see cref="Vector256{T}"/>.</summary>
internal readonly struct Lanes256 : ILanes<Lanes256>
{
    // Bit casts, not a constructor: they cost the inliner no local, and it stops inlining when it runs out of those.
#pragma warning disable CS0649
    private readonly Vector256<double> _v;
#pragma warning restore CS0649

    public static int Count => Vector256<double>.Count;

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator +(Lanes256 x, Lanes256 y) =>
        Unsafe.BitCast<Vector256<double>, Lanes256>(x._v + y._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator -(Lanes256 x, Lanes256 y) =>
        Unsafe.BitCast<Vector256<double>, Lanes256>(x._v - y._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator *(Lanes256 x, Lanes256 y) =>
        Unsafe.BitCast<Vector256<double>, Lanes256>(x._v * y._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator /(Lanes256 x, Lanes256 y) =>
        Unsafe.BitCast<Vector256<double>, Lanes256>(x._v / y._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator -(Lanes256 x) => Unsafe.BitCast<Vector256<double>, Lanes256>(-x._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 From(double value) => Unsafe.BitCast<Vector256<double>, Lanes256>(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 MultiplyAdd(Lanes256 x, Lanes256 y, Lanes256 z) =>
        Unsafe.BitCast<Vector256<double>, Lanes256>(Vector256.MultiplyAddEstimate(x._v, y._v, z._v));

    [MethodImpl(AggressiveInlining)]
    public static unsafe void AddProduct(ref Lanes256 sum, Lanes256 factor, double* source, nint offset) =>
        Unsafe.AsRef(in sum._v) = Vector256.MultiplyAddEstimate(factor._v, Vector256.Load(source + offset), sum._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 FusedMultiplyAdd(Lanes256 x, Lanes256 y, Lanes256 z) =>
        Unsafe.BitCast<Vector256<double>, Lanes256>(Vector256.FusedMultiplyAdd(x._v, y._v, z._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Sqrt(Lanes256 x) => Unsafe.BitCast<Vector256<double>, Lanes256>(Vector256.Sqrt(x._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Abs(Lanes256 x) => Unsafe.BitCast<Vector256<double>, Lanes256>(Vector256.Abs(x._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Round(Lanes256 x) => Unsafe.BitCast<Vector256<double>, Lanes256>(Vector256.Round(x._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 IfLess(Lanes256 x, Lanes256 y, Lanes256 then, Lanes256 otherwise) =>
        Unsafe.BitCast<Vector256<double>, Lanes256>(
            Vector256.ConditionalSelect(Vector256.LessThan(x._v, y._v), then._v, otherwise._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Max(Lanes256 x, Lanes256 y) => Avx.IsSupported
        ? Unsafe.BitCast<Vector256<double>, Lanes256>(Avx.Max(x._v, y._v))
        : IfLess(y, x, x, y);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Min(Lanes256 x, Lanes256 y) => Avx.IsSupported
        ? Unsafe.BitCast<Vector256<double>, Lanes256>(Avx.Min(x._v, y._v))
        : IfLess(x, y, x, y);

    [MethodImpl(AggressiveInlining)]
    public static double Sum(Lanes256 x) =>
        Lanes128.Sum(Unsafe.BitCast<Vector128<double>, Lanes128>(x._v.GetLower() + x._v.GetUpper()));

    [MethodImpl(AggressiveInlining)]
    public static double Least(Lanes256 x) =>
        Lanes128.Least(
            Unsafe.BitCast<Vector128<double>, Lanes128>(Vector128.MinNative(x._v.GetLower(), x._v.GetUpper())));

    [MethodImpl(AggressiveInlining)]
    public static uint LessMask(Lanes256 x, Lanes256 y) => Vector256.LessThan(x._v, y._v).ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static void Interleave(Lanes256 x, Lanes256 y, ref double target)
    {
        Vector256<double> even = Pairs(x._v, y._v, odd: false), odd = Pairs(x._v, y._v, odd: true);
        even.GetLower().StoreUnsafe(ref target);
        odd.GetLower().StoreUnsafe(ref target, 2);
        even.GetUpper().StoreUnsafe(ref target, 4);
        odd.GetUpper().StoreUnsafe(ref target, 6);
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 ShiftLeft(Lanes256 x, int count) =>
        Unsafe.BitCast<Vector256<ulong>, Lanes256>(x._v.AsUInt64() << count);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 FlipSign(Lanes256 x, Lanes256 sign) =>
        Unsafe.BitCast<Vector256<double>, Lanes256>(x._v ^ (sign._v & Vector256.Create(-0.0)));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 IfSigned(Lanes256 sign, Lanes256 then, Lanes256 otherwise) =>
        Unsafe.BitCast<Vector256<double>, Lanes256>(
        Avx.IsSupported
            ? Avx.BlendVariable(otherwise._v, then._v, sign._v)
            : Vector256.ConditionalSelect(Vector256.IsNegative(sign._v), then._v, otherwise._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 ShiftOutOfExponent(Lanes256 x) =>
        Unsafe.BitCast<Vector256<ulong>, Lanes256>(
            (x._v.AsUInt64() >> 52) | Vector256.Create(Lanes.TwoTo52).AsUInt64());

    [MethodImpl(AggressiveInlining)]
    private static Vector256<double> Pairs(Vector256<double> x, Vector256<double> y, bool odd) => Avx.IsSupported
        ? odd ? Avx.UnpackHigh(x, y) : Avx.UnpackLow(x, y)
        : odd ? Vector256.Create(x[1], y[1], x[3], y[3]) : Vector256.Create(x[0], y[0], x[2], y[2]);
}
