using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// The matrix that takes (u, u') across a WKB panel, from q and z = q'/2q at its ends and from θ = ∫q.
/// </summary>
internal struct WkbMatrix<T>
    where T : unmanaged, IField<T, Scalar>
{
    public T Q0, Q1, Z0, Z1;

    /// <summary>cos θ and sin θ, or cosh θ and sinh θ, over exp(<see cref="Growth"/>).</summary>
    public T Even, Odd;

    public double Growth;

    private T _theta;

    /// <summary>
    /// Whether the waves part by more than e², so that the matrix would lose what the estimate allows for.
    /// </summary>
    public readonly bool Parts(bool growing) => growing || (T.IsComplex && Math.Abs(T.Imaginary(_theta).Value) > 1);

    [MethodImpl(AggressiveInlining)]
    public static T Narrow(Complex<Scalar> z) => T.FromParts(z.Re, z.Im);

    [MethodImpl(AggressiveInlining)]
    public static Complex<Scalar> Widen(T z) => new(T.Real(z), T.Imaginary(z));

    /// <summary>Takes the functions of θ + low.</summary>
    [MethodImpl(NoInlining)]
    public void SetPhase(T theta, T low, bool growing, bool extended)
    {
        if (extended)
        {
            Waves<T, Scalar>.Unwind(ref theta, ref low, growing);
        }

        _theta = theta;
        Growth = Waves<T, Scalar>.Of(theta, low, growing, out Even, out Odd).Value;
    }

    /// <summary>
    /// u = √(q₀/q)·(α·C + β·S) and u' = −z·u + √(q₀·q)·(α·C' + β·S'), with α = u₀ and β = (u₀' + z₀·u₀)/q₀.
    /// </summary>
    [MethodImpl(NoInlining)]
    public readonly void Store(ref Panel panel, ref WkbEnds ends)
    {
        T amplitude = T.Sqrt(Q0 / Q1);
        T even = Even * amplitude;
        T odd = Odd * amplitude;
        T inverse = T.From(1) / Q0;
        T m12 = odd * inverse;
        T m11 = T.MultiplyAdd(m12, Z0, even);
        T turned = even * (Q1 * inverse);
        T m21 = T.MultiplyAdd(turned, Z0, (panel.Is(PanelTraits.Growing) ? odd : -odd) * Q1);
        panel.M11 = Widen(m11);
        panel.M12 = Widen(m12);
        panel.M21 = Widen(m21 - (Z1 * m11));
        panel.M22 = Widen(turned - (Z1 * m12));
        panel.Growth = Growth;
        (ends.Q0, ends.Q1) = (Widen(Q0), Widen(Q1));
        (ends.Z0, ends.Z1) = (Widen(Z0), Widen(Z1));
        (ends.Rising, ends.Falling, ends.RisingSign) = (default, default, 0);
        if (panel.Is(PanelTraits.Parting))
        {
            StoreWaves(ref ends, amplitude);
        }
    }

    /// <summary>
    /// exp(±θ) on a real panel, and exp(±iθ) on a complex one. The falling wave is not taken as a difference.
    /// </summary>
    [MethodImpl(NoInlining)]
    private readonly void StoreWaves(ref WkbEnds ends, T amplitude)
    {
        double exponent = T.IsComplex ? -T.Imaginary(_theta).Value : T.Real(_theta).Value;
        ends.RisingSign = exponent < 0 ? -1 : 1;
        T rising = Even + TwoWaves<T>.Rate(Widen(Odd), ends.RisingSign);
        ends.Rising = Widen(amplitude * rising);
        ends.Falling = Widen(T.Scale(amplitude / rising, new(Math.Exp(-2 * Growth))));
    }
}
