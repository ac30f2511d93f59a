using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>
/// λ = y'/y of the slow wave under strong damping, where −γ − z + q would cancel. It solves λ' + λ² + 2γλ + a/ε² = 0 by
/// the paper's recurrence, λ_n = −(λ_(n−1)' + Σ λ_j·λ_(n−j))/2D with D = γ·√(1 − a/ε²γ²). The first term is the product
/// of the two rates over the fast one, λ_0 = −(a/ε²)/(γ + D), so every term is in proportion to a.
/// </summary>
internal static class SlowRate
{
    /// <summary>Past this order, Taylor steps are cheaper.</summary>
    public const int MaxOrder = 24;

    /// <summary>How many numbers of scratch space <see cref="At"/> needs.</summary>
    public static int WorkSize<TKernel>(ref TKernel kernel)
        where TKernel : struct, IKernel => (MaxOrder + 2) * (MaxOrder + 6 + kernel.JetWorkSize);

    /// <summary>The sum up to an order.</summary>
    /// <param name="kernel">The equation.</param>
    /// <param name="x">The point.</param>
    /// <param name="unit">A length on which the formulas vary little.</param>
    /// <param name="epsilon">ε.</param>
    /// <param name="order">The last n, at least 1.</param>
    /// <param name="work">Scratch space.</param>
    /// <param name="last">The last two terms' sizes. One alone may vanish by symmetry.</param>
    [MethodImpl(NoInlining)]
    public static T At<TKernel, T, TLanes>(
        ref TKernel kernel, T x, double unit, double epsilon, int order, Span<T> work, out TLanes last)
        where TKernel : struct, IKernel
        where T : unmanaged, IField<T, TLanes>
        where TLanes : unmanaged, ILanes<TLanes>
    {
        int length = order + 1;
        Span<T> gamma = Jet.Slot(work, length, length);
        Span<T> root = Jet.Slot(work, length + 1, length);
        Span<T> product = Jet.Slot(work, length + 2, length);
        Span<T> first = Jet.Slot(work, 0, length);
        Span<T> own = work[((length + 3) * length)..];
        Span<T> a = Jet.Slot(own, 0, length + 1), damping = Jet.Slot(own, 1, length + 1);
        (int count, int dampingCount) = kernel.DampedJets(x, T.From(unit), a, damping, own[(2 * a.Length)..]);
        Jet.Copy<T>(a[..count], first);
        Jet.Copy<T>(damping[..dampingCount], gamma);

        // With f = −a/(ε²γ) and R = √(1 + f/γ), λ_0 = f/(1 + R) and 2D = 2γR.
        Jet.Divide<T>(first, gamma, first);
        Jet.Scale<T>(T.From(-1 / epsilon / epsilon), first, first);
        Jet.Divide<T>(first, gamma, root);
        root[0] += T.From(1);
        Jet.Sqrt<T>(root, root);
        Jet.Multiply<T>(gamma, root, gamma);
        Jet.Scale<T>(T.From(-2), gamma, gamma);
        root[0] += T.From(1);
        Jet.Divide<T>(first, root, first);

        T corrections = default;
        for (int n = 1; n <= order; n++)
        {
            // Each order uses up one Taylor coefficient.
            Span<T> term = Jet.Slot(work, n, length, length - n);
            for (int k = 0; k < term.Length; k++)
            {
                term[k] = work[((n - 1) * length) + k + 1] * T.From((k + 1) / unit);
            }

            for (int j = 1; 2 * j <= n; j++)
            {
                Jet.Multiply<T>(
                    Jet.Slot(work, j, length, term.Length),
                    Jet.Slot(work, n - j, length, term.Length),
                    product[..term.Length]);
                Jet.AddScaled<T>(T.From(2 * j == n ? 1 : 2), product[..term.Length], term);
            }

            Jet.Divide<T>(term, gamma[..term.Length], term);
            corrections += term[0];
        }

        last = T.Abs(work[order * length]) + T.Abs(work[(order - 1) * length]);
        return first[0] + corrections;
    }
}
