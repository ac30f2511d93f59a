using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// A panel on which one wave outgrows the other, as the two waves. Its matrix is nearly of rank 1: where the product
/// with a state cancels, the rounding of the entries is larger than the result, and points anywhere. Here only the
/// split at the start cancels, and what that rounds goes into the first wave, as any error at the start would.
/// </summary>
/// <param name="First0">y'/y of the first wave at the start.</param>
/// <param name="First1">The same at the end.</param>
/// <param name="Second0">y'/y of the second wave at the start.</param>
/// <param name="Second1">The same at the end.</param>
/// <param name="FirstGain">The factor by which the first wave grows, apart from a common scale.</param>
/// <param name="SecondGain">That of the second.</param>
internal readonly record struct TwoWaves<T>(T First0, T First1, T Second0, T Second1, T FirstGain, T SecondGain)
    where T : unmanaged, IField<T, Scalar>
{
    /// <summary>
    /// The waves of u = q^(−1/2)·exp(±∫r), the rising one first, over exp(<see cref="Panel.Growth"/>).
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static TwoWaves<T> Of(in WkbEnds ends)
    {
        T r0 = Rate(ends.Q0, ends.RisingSign);
        T r1 = Rate(ends.Q1, ends.RisingSign);
        return new(
            r0 - From(ends.Z0),
            r1 - From(ends.Z1),
            -r0 - From(ends.Z0),
            -r1 - From(ends.Z1),
            From(ends.Rising),
            From(ends.Falling));
    }

    /// <summary>
    /// The waves of y on an overdamped panel, the slow one first, over exp(∫ slow rate + <paramref name="growth"/>).
    /// </summary>
    public static TwoWaves<T> Overdamped(in Panel panel, in WkbEnds ends, in DampedEnds damping, out double growth)
    {
        T slow0 = From(damping.Slow0);
        T slow1 = From(damping.Slow1);
        T fast0 = slow0 - Rate(ends.Q0, 2 * damping.SlowSign);
        T fast1 = slow1 - Rate(ends.Q1, 2 * damping.SlowSign);

        // The fast wave over the slow one is exp(∓2θ). Rising and Falling also hold the amplitude √(q₀/q₁).
        T perAmplitude = From(ends.Q1) / From(ends.Q0);
        if (damping.SlowSign == ends.RisingSign)
        {
            growth = 0;
            return new(slow0, slow1, fast0, fast1, T.From(1), From(ends.Falling) / From(ends.Rising));
        }

        growth = 2 * panel.Growth;
        T rising = From(ends.Rising) * perAmplitude;
        return new(slow0, slow1, fast0, fast1, From(ends.Falling) * rising, From(ends.Rising) * rising);
    }

    /// <summary>±q on a real growing panel, and ±iq on a complex one.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Rate(Complex<Scalar> q, double factor) =>
        From((T.IsComplex ? Complex<Scalar>.TimesI(q) : q).Times(factor));

    /// <summary>The way back. The determinant, with the common scale, is 1.</summary>
    public TwoWaves<T> Reversed()
    {
        T stretch = (First1 - Second1) / (First0 - Second0);
        return new(First1, First0, Second1, Second0, SecondGain * stretch, FirstGain * stretch);
    }

    /// <summary>The values of the two waves at the end, in a solution with this start.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Split(
        Complex<Scalar> value, Complex<Scalar> derivative, out Complex<Scalar> first, out Complex<Scalar> second)
    {
        T perGap = T.From(1) / (First0 - Second0);
        first = Times(FirstGain * perGap, derivative - Times(Second0, value));
        second = Times(SecondGain * perGap, Times(First0, value) - derivative);
    }

    /// <summary>Takes a value and its derivative across.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Apply(ref Complex<Scalar> value, ref Complex<Scalar> derivative)
    {
        Split(value, derivative, out Complex<Scalar> first, out Complex<Scalar> second);
        value = first + second;
        derivative = ComplexOps<T, Scalar>.Combine(First1, first, Second1, second);
    }

    [MethodImpl(AggressiveInlining)]
    private static T From(Complex<Scalar> z) => ComplexOps<T, Scalar>.From(z);

    [MethodImpl(AggressiveInlining)]
    private static Complex<Scalar> Times(T x, Complex<Scalar> z) => ComplexOps<T, Scalar>.Times(x, z);
}
