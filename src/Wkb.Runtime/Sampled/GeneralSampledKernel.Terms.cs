using System.Runtime.InteropServices;
using Wkb.CompilerServices;
using Wkb.Series;

namespace Wkb.Sampled;

// The first terms of the WKB series.
internal partial struct GeneralSampledKernel
{
    /// <summary>What each point keeps between terms: a, γ and the term of order 4.</summary>
    private const int KeptCoefficient = 0, KeptDamping = 1, KeptTerm = 2, Kept = 3;

    private const int JetLength = FirstTerms.Order + 1;

    public readonly int ExpandedOrder => FirstTerms.Order;

    public readonly bool Terminates => false;

    /// <summary>Behind what is kept lies room for the jet of A, and for what that needs.</summary>
    public readonly int TermWorkSize => Kept + JetLength + ((JetWorkSize + 2) * (JetLength + 2));

    [MethodImpl(NoInlining)]
    public readonly void Term<T>(int n, scoped in Points<T> at)
        where T : unmanaged, IKernelNumber<T>
    {
        for (int j = 0; j < at.Count; j++)
        {
            if (n == 0)
            {
                Effective(at, j);
            }
            else if (n == 2)
            {
                SecondTerm(at, j);
            }
            else
            {
                at.Term(j) = at.Work(j, TermWorkSize)[KeptTerm];
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    public readonly void KeptValues<T>(T x, Slots<T> work, out T a, out T damping)
        where T : unmanaged, IKernelNumber<T>
    {
        a = work[KeptCoefficient];
        damping = work[KeptDamping];
    }

    /// <summary>A = a − ε²(γ² + γ'), where a mass has γ² + γ' = 3γ² − m''/2m.</summary>
    [MethodImpl(NoInlining)]
    private readonly void Effective<T>(scoped in Points<T> at, int j)
        where T : unmanaged, IKernelNumber<T>
    {
        Slots<T> work = at.Work(j, TermWorkSize);
        ref T a = ref work[KeptCoefficient], gamma = ref work[KeptDamping];
        T x = at.X(j), shift;
        if (_mass.HasSlope)
        {
            MassValues(x, out T mass, out a, out gamma);
            shift = T.MultiplyAdd(T.From(3) * gamma, gamma, T.From(-0.5) * (_mass.Bend(x) / mass));
        }
        else
        {
            PlainValues(x, out a, out gamma);
            shift = _damping.Exists ? T.MultiplyAdd(gamma, gamma, _damping.Slope(x)) : default;
        }

        at.Term(j) = IsDamped ? a - (at.EpsilonSquared * shift) : a;
    }

    /// <summary>The jet is in units of the narrowest piece, which keeps it in range.</summary>
    [MethodImpl(NoInlining)]
    private readonly void SecondTerm<T>(scoped in Points<T> at, int j)
        where T : unmanaged, IKernelNumber<T>
    {
        GeneralSampledKernel self = this;
        double scale = Math.Max(Math.Max(_coefficient.Scale, _weight.Scale), Math.Max(_mass.Scale, _damping.Scale));
        Span<T> work = MemoryMarshal.CreateSpan(ref at.Work(0, TermWorkSize)[Kept], TermWorkSize - Kept);
        Span<T> jet = work[..JetLength];
        T unit = T.From(1 / scale);
        jet[TermRecurrence.EffectiveJet(ref self, at.X(j), unit, at.EpsilonSquared, jet, work[JetLength..])..].Clear();
        SyntheticDivision<T> head =
            new() { Value = jet[0], First = jet[1], Second = jet[2], Third = jet[3], Fourth = jet[4] };
        FirstTerms.Of(head, at.EpsilonSquared / (unit * unit), out at.Term(j), out at.Work(j, TermWorkSize)[KeptTerm]);
    }
}
