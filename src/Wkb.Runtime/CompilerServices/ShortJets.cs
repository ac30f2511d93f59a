using Wkb.Arithmetic;

namespace Wkb.CompilerServices;

/// <summary>Tells from a few Taylor coefficients that a formula is a polynomial on the chosen piece.</summary>
internal static class ShortJets<TKernel, T>
    where TKernel : struct, IKernel
    where T : unmanaged, IField<T, Scalar>
{
    /// <summary>
    /// Writes the jet of a, and returns how many coefficients it has; or 0 unless those are fewer than the span holds,
    /// and γ is 0. The spans are as for <see cref="IKernel.DampedJets"/>.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static int OfCoefficient(ref TKernel kernel, T x, T unit, Span<T> jet, Span<T> damping, Span<T> work)
    {
        (int count, int ofDamping) = kernel.IsDamped
            ? kernel.DampedJets(x, unit, jet, damping, work)
            : (kernel.CoefficientJet(x, unit, jet, work), 0);
        if (ofDamping > 0 && (T.Abs(damping[0]).Value != 0
            || (ofDamping > 1 && !(TKernel.MayHaveData && kernel.Damping(new Degree(1)).Value <= 0))))
        {
            return 0;
        }

        return count < jet.Length ? count
            : MayEnd(jet) && kernel.Coefficient(new Degree(1)).Value is var degree && degree < jet.Length - 1
                ? 1 + (int)Math.Max(degree, 0)
            : 0;
    }

    /// <summary>Whether a jet that was written in full may be that of a short piece of a table.</summary>
    [MethodImpl(AggressiveInlining)]
    public static bool MayEnd(ReadOnlySpan<T> jet) =>
        TKernel.MayHaveData && ComplexOps<T, Scalar>.Bound(jet[^1]).Value == 0;
}
