using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using Wkb.Arithmetic;

namespace Wkb.Sampled;

/// <summary>
/// Horner's rule with a running bound on its rounding. Each T here is a <see cref="Rounded{T, TLanes}"/> of real lanes.
/// </summary>
internal static class PolynomialRounding<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>
    /// Each partial sum rounds once, or twice where products are not fused; an error in t counts |dp/dt| times.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static T Value<T>(Polynomial p, T x, double shift)
        where T : unmanaged
    {
        Rounded<TLanes, TLanes> t = p.Local(Unsafe.BitCast<T, Rounded<TLanes, TLanes>>(x));
        TLanes reach = TLanes.Abs(t.Value), sum = default, slope = default, error = default;
        for (int k = p.Powers.Length - 1; k >= 0; k--)
        {
            slope = TLanes.MultiplyAdd(slope, t.Value, sum);
            TLanes rounding = Step(ref sum, t.Value, TLanes.From(k > 0 ? p.Powers[k] : p.Powers[0] + shift));
            error = TLanes.MultiplyAdd(error, reach, rounding);
        }

        error = TLanes.MultiplyAdd(
            TLanes.Abs(slope), t.Error, error + TLanes.From(shift == 0 ? 0 : Math.Abs(p.Powers[0] + shift)));
        return Unsafe.BitCast<Rounded<TLanes, TLanes>, T>(new(sum, error));
    }

    /// <summary>
    /// The same for three sums, each of which takes the partial sums of the one before, and their errors, for its
    /// coefficients. A fourth is for the error in t.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static void Derivatives<T>(Polynomial p, in T x, out T value, out T slope, out T halfBend)
        where T : unmanaged
    {
        Rounded<TLanes, TLanes> point = p.Local(Unsafe.BitCast<T, Rounded<TLanes, TLanes>>(x));
        TLanes t = point.Value, reach = TLanes.Abs(t), sum = TLanes.From(p.Powers[^1]);
        TLanes first = default, second = default, third = default;
        TLanes error = default, firstError = default, secondError = default;
        for (int k = p.Powers.Length - 2; k >= 0; k--)
        {
            third = TLanes.MultiplyAdd(third, t, second);
            TLanes rounding = Step(ref second, t, first);
            secondError = TLanes.MultiplyAdd(secondError, reach, rounding + firstError);
            rounding = Step(ref first, t, sum);
            firstError = TLanes.MultiplyAdd(firstError, reach, rounding + error);
            rounding = Step(ref sum, t, TLanes.From(p.Powers[k]));
            error = TLanes.MultiplyAdd(error, reach, rounding);
        }

        TLanes scale = TLanes.From(p.Scale), shift = point.Error;
        error = TLanes.MultiplyAdd(TLanes.Abs(first), shift, error);
        firstError = TLanes.MultiplyAdd(TLanes.Abs(second), shift + shift, firstError) + TLanes.Abs(first);
        secondError = TLanes.MultiplyAdd(TLanes.Abs(third), TLanes.From(3) * shift, secondError)
            + TLanes.Abs(second + second);
        value = Unsafe.BitCast<Rounded<TLanes, TLanes>, T>(new(sum, error));
        slope = Unsafe.BitCast<Rounded<TLanes, TLanes>, T>(new(first * scale, firstError * scale));
        halfBend = Unsafe.BitCast<Rounded<TLanes, TLanes>, T>(new(second * scale * scale, secondError * scale * scale));
    }

    /// <summary>One step of Horner's rule. It returns the step's rounding.</summary>
    [MethodImpl(AggressiveInlining)]
    private static TLanes Step(ref TLanes sum, TLanes t, TLanes coefficient)
    {
        TLanes before = sum;
        sum = TLanes.MultiplyAdd(before, t, coefficient);
        return Fma.IsSupported || AdvSimd.Arm64.IsSupported
            ? TLanes.Abs(sum)
            : TLanes.Abs(sum) + TLanes.Abs(before * t);
    }
}
