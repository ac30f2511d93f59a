using Wkb.CompilerServices;

namespace Wkb.Arithmetic;

/// <summary>
/// Doubles side by side in one register. The implementations only name the instructions of their width.
/// </summary>
/// <remarks>
/// Hot methods that are not inlined take lanes by reference. By value, the JIT copies them to the stack in small
/// parts, and the wide load that follows stalls.
/// </remarks>
internal interface ILanes<T> : IReal<T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    /// <summary>
    /// Adds the factor times the vector at an address. The JIT makes one instruction of this, and three of the same in
    /// parts.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    static virtual unsafe void AddProduct(ref T sum, T factor, double* source, nint offset) =>
        sum = T.MultiplyAdd(factor, *(T*)(source + offset), sum);

    /// <summary>x·y + z with one rounding. It is slow where the hardware cannot fuse.</summary>
    static abstract T FusedMultiplyAdd(T x, T y, T z);

    /// <summary>The sum over the lanes.</summary>
    static abstract double Sum(T x);

    /// <summary>The smallest lane, if none is NaN.</summary>
    static abstract double Least(T x);

    /// <summary>Bit j is set where lane j has x &lt; y.</summary>
    static abstract uint LessMask(T x, T y);

    /// <summary>Stores x₀, y₀, x₁, y₁ and so on.</summary>
    static abstract void Interleave(T x, T y, ref double target);

    /// <summary>The bits of each lane, moved left: an integer's low bits become an exponent field, or a sign.</summary>
    static abstract T ShiftLeft(T x, int count);

    /// <summary>Lane by lane, −x where the sign bit of <paramref name="sign"/> is set, and otherwise x.</summary>
    static abstract T FlipSign(T x, T sign);

    /// <summary>Lane by lane, <paramref name="then"/> where the sign bit of <paramref name="sign"/> is set.</summary>
    static abstract T IfSigned(T sign, T then, T otherwise);

    /// <summary>The bits of each lane, moved right by 52 and added to those of 2⁵².</summary>
    static abstract T ShiftOutOfExponent(T x);

    [MethodImpl(AggressiveInlining)]
    static T IKernelNumber<T>.From(double high, double low) => T.From(high);

    [MethodImpl(AggressiveInlining)]
    static T IKernelNumber<T>.Exp(T x) => Exponential.Exp(x, default);

    [MethodImpl(AggressiveInlining)]
    static T IKernelNumber<T>.ExpMinusOne(T x) => Exponential.ExpMinusOne(x);

    [MethodImpl(AggressiveInlining)]
    static T IKernelNumber<T>.Tanh(T x) => Exponential.Tanh(x);

    [MethodImpl(AggressiveInlining)]
    static T IKernelNumber<T>.Log(T x) => Logarithm.Log(x, out _);

    [MethodImpl(AggressiveInlining)]
    static T IReal<T>.PositivePow(T x, T y) => Logarithm.Pow(x, y);

    [MethodImpl(AggressiveInlining)]
    static void IKernelNumber<T>.SinCos(T x, out T sin, out T cos) => Circular.SinCos(x, out sin, out cos);

    [MethodImpl(AggressiveInlining)]
    static T IKernelNumber<T>.Atan(T x) => Circular.Atan(x);
}
