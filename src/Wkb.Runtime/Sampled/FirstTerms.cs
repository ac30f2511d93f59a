using Wkb.CompilerServices;

namespace Wkb.Sampled;

/// <summary>
/// The terms of orders 2 and 4 in closed form. They are faster than the general recurrence, and are all that a high
/// frequency needs.
/// </summary>
internal static class FirstTerms
{
    public const int Order = 4;

    /// <summary>
    /// With A = A₀·(1 + Σ q_k·tᵏ) and e = ε²/A₀ in units of t, ε²·s_2/s_0 = e·(q_2/4 − 5q_1²/32) and
    /// ε⁴·s_4/s_0 = e²·(3q_4/4 − 21q_1·q_3/16 − 19q_2²/32 + 221q_1²·q_2/128 − 1105q_1⁴/2048).
    /// </summary>
    /// <param name="jet">The Taylor coefficients of A in t. Those past <see cref="Order"/> are not read.</param>
    /// <param name="epsilonSquared">ε², in units of t.</param>
    /// <param name="second">The first of those terms.</param>
    /// <param name="fourth">The other.</param>
    [MethodImpl(AggressiveInlining)]
    public static void Of<T>(in JetHead<T> jet, T epsilonSquared, out T second, out T fourth)
        where T : unmanaged, IKernelNumber<T>
    {
        T inverse = T.From(1) / jet.Value, e = epsilonSquared * inverse;
        T q1 = jet.First * inverse;
        T q2 = jet.Second * inverse;
        T q3 = jet.Third * inverse;
        T q4 = jet.Fourth * inverse;
        T square = q1 * q1;
        T high =
            T.MultiplyAdd(T.From(0.75), q4, T.MultiplyAdd(T.From(-21.0 / 16) * q1, q3, T.From(-19.0 / 32) * q2 * q2));
        fourth = e * e * T.MultiplyAdd(
            square, T.MultiplyAdd(T.From(221.0 / 128), q2, T.From(-1105.0 / 2048) * square), high);
        second = e * T.MultiplyAdd(T.From(0.25), q2, T.From(-5.0 / 32) * square);
    }
}
