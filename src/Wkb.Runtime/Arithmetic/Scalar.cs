using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Wkb.Arithmetic;

/// <summary>One lane: a double that generic code can use, with the same bits as a vector gives.</summary>
internal readonly struct Scalar(double value) : ILanes<Scalar>
{
    public readonly double Value = value;

    public static int Count => 1;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator double(Scalar x) => x.Value;

    [MethodImpl(AggressiveInlining)]
    public static Scalar operator +(Scalar x, Scalar y) => Unsafe.BitCast<double, Scalar>(x.Value + y.Value);

    [MethodImpl(AggressiveInlining)]
    public static Scalar operator -(Scalar x, Scalar y) => Unsafe.BitCast<double, Scalar>(x.Value - y.Value);

    [MethodImpl(AggressiveInlining)]
    public static Scalar operator *(Scalar x, Scalar y) => Unsafe.BitCast<double, Scalar>(x.Value * y.Value);

    [MethodImpl(AggressiveInlining)]
    public static Scalar operator /(Scalar x, Scalar y) => Unsafe.BitCast<double, Scalar>(x.Value / y.Value);

    [MethodImpl(AggressiveInlining)]
    public static Scalar operator -(Scalar x) => Unsafe.BitCast<double, Scalar>(-x.Value);

    [MethodImpl(AggressiveInlining)]
    public static Scalar From(double value) => Unsafe.BitCast<double, Scalar>(value);

    [MethodImpl(AggressiveInlining)]
    public static Scalar MultiplyAdd(Scalar x, Scalar y, Scalar z) =>
        Unsafe.BitCast<double, Scalar>(double.MultiplyAddEstimate(x.Value, y.Value, z.Value));

    [MethodImpl(AggressiveInlining)]
    public static Scalar FusedMultiplyAdd(Scalar x, Scalar y, Scalar z) =>
        Unsafe.BitCast<double, Scalar>(Math.FusedMultiplyAdd(x.Value, y.Value, z.Value));

    [MethodImpl(AggressiveInlining)]
    public static Scalar Sqrt(Scalar x) => Unsafe.BitCast<double, Scalar>(Math.Sqrt(x.Value));

    [MethodImpl(AggressiveInlining)]
    public static Scalar Abs(Scalar x) => Unsafe.BitCast<double, Scalar>(Math.Abs(x.Value));

    [MethodImpl(AggressiveInlining)]
    public static Scalar Round(Scalar x) =>
        Sse2.IsSupported && !Avx.IsSupported
            ? Lanes.RoundByAdding(x)
            : Unsafe.BitCast<double, Scalar>(Math.Round(x.Value));

    [MethodImpl(AggressiveInlining)]
    public static Scalar IfLess(Scalar x, Scalar y, Scalar then, Scalar otherwise) =>
        x.Value < y.Value ? then : otherwise;

    [MethodImpl(AggressiveInlining)]
    public static double Sum(Scalar x) => x.Value;

    [MethodImpl(AggressiveInlining)]
    public static double Least(Scalar x) => x.Value;

    [MethodImpl(AggressiveInlining)]
    public static uint LessMask(Scalar x, Scalar y) => x.Value < y.Value ? 1u : 0u;

    [MethodImpl(AggressiveInlining)]
    public static void Interleave(Scalar x, Scalar y, ref double target) =>
        (target, Unsafe.Add(ref target, 1)) = (x.Value, y.Value);

    [MethodImpl(AggressiveInlining)]
    public static Scalar ShiftLeft(Scalar x, int count) => First(Lanes128.ShiftLeft(Widen(x), count));

    [MethodImpl(AggressiveInlining)]
    public static Scalar FlipSign(Scalar x, Scalar sign) => First(Lanes128.FlipSign(Widen(x), Widen(sign)));

    [MethodImpl(AggressiveInlining)]
    public static Scalar IfSigned(Scalar sign, Scalar then, Scalar otherwise) =>
        First(Lanes128.IfSigned(Widen(sign), Widen(then), Widen(otherwise)));

    [MethodImpl(AggressiveInlining)]
    public static Scalar ShiftOutOfExponent(Scalar x) =>
        From(Lanes.TwoTo52 + (BitConverter.DoubleToInt64Bits(x.Value) >>> 52));

    /// <summary>Bits are handled in a vector register, where the double already is, and with no branch.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Lanes128 Widen(Scalar x) =>
        Unsafe.BitCast<Vector128<double>, Lanes128>(Vector128.CreateScalarUnsafe(x.Value));

    [MethodImpl(AggressiveInlining)]
    private static Scalar First(Lanes128 x) => From(Unsafe.BitCast<Lanes128, Vector128<double>>(x).ToScalar());
}
