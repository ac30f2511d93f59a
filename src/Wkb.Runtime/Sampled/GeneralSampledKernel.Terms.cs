using Wkb.CompilerServices;

namespace Wkb.Sampled;

// The first terms of the WKB series.
internal partial struct GeneralSampledKernel
{
    /// <summary>What each point keeps between terms: a, γ and the term of order 4.</summary>
    private const int KeptCoefficient = 0, KeptDamping = 1, KeptTerm = 2, Kept = 3;

    public readonly int ExpandedOrder => FirstTerms.Order;

    public readonly bool Terminates => false;

    public readonly int TermWorkSize => Kept;

    [MethodImpl(AggressiveInlining)]
    public readonly void Term<T>(int n, scoped in Points<T> at)
        where T : unmanaged, IKernelNumber<T>
    {
        if (n == 0 && _massVaries)
        {
            EffectiveUnderMass(at);
        }
        else if (n == 0)
        {
            Effective(at);
        }
        else if (n == 2)
        {
            SecondTerm(at);
        }
        else
        {
            for (int j = 0; j < at.Count; j++)
            {
                at.Term(j) = at.Work(j, Kept)[KeptTerm];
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

    /// <summary>A = a − ε²(γ² + γ').</summary>
    [MethodImpl(NoInlining)]
    private readonly void Effective<T>(scoped in Points<T> at)
        where T : unmanaged, IKernelNumber<T>
    {
        for (int j = 0; j < at.Count; j++)
        {
            Slots<T> work = at.Work(j, Kept);
            T a = Coefficient(at.X(j)), gamma = T.From(0);
            work[KeptCoefficient] = a;
            if (_damping.Exists)
            {
                _damping.Derivatives(at.X(j), withBend: false, out gamma, out T slope, out _);
                a -= at.EpsilonSquared * T.MultiplyAdd(gamma, gamma, slope);
            }

            work[KeptDamping] = gamma;
            at.Term(j) = a;
        }
    }

    /// <summary>The same where γ² + γ' = 3γ² − m''/2m.</summary>
    [MethodImpl(NoInlining)]
    private readonly void EffectiveUnderMass<T>(scoped in Points<T> at)
        where T : unmanaged, IKernelNumber<T>
    {
        for (int j = 0; j < at.Count; j++)
        {
            Slots<T> work = at.Work(j, Kept);
            T x = at.X(j);
            _mass.Derivatives(x, withBend: true, out T mass, out T slope, out T halfBend);
            T gamma = DampingOf(mass, slope), shift = T.MultiplyAdd(T.From(3) * gamma, gamma, -(halfBend / mass));
            work[KeptDamping] = gamma;
            T a = mass * Excess(x);
            work[KeptCoefficient] = a;
            at.Term(j) = a - (at.EpsilonSquared * shift);
        }
    }

    /// <summary>The jets are in units of the narrowest piece, which keeps them in range.</summary>
    [MethodImpl(NoInlining)]
    private readonly void SecondTerm<T>(scoped in Points<T> at)
        where T : unmanaged, IKernelNumber<T>
    {
        double unit =
            1 / Math.Max(Math.Max(_coefficient.Scale, _weight.Scale), Math.Max(_mass.Scale, _damping.Scale));
        T epsilonSquared = at.EpsilonSquared / (T.From(unit) * T.From(unit));
        for (int j = 0; j < at.Count; j++)
        {
            T x = at.X(j);
            _coefficient.Head(x, unit, _weight.Exists ? 0 : Energy, out JetHead<T> a);
            if (_weight.Exists)
            {
                _weight.Head(x, unit, 0, out JetHead<T> weight);
                a.Add(T.From(Energy), weight);
            }

            if (_mass.Exists)
            {
                _mass.Head(x, unit, 0, out JetHead<T> mass);
                mass.Damping(out JetHead<T> damping);
                a.Multiply(mass);
                a.SubtractDamping(epsilonSquared, damping);
            }
            else if (_damping.Exists)
            {
                // In these units the damping is γ·unit.
                _damping.Head(x, unit, 0, out JetHead<T> gamma);
                gamma.Scale(T.From(unit), T.From(1), out JetHead<T> damping);
                a.SubtractDamping(epsilonSquared, damping);
            }

            FirstTerms.Of(a, epsilonSquared, out at.Term(j), out at.Work(j, Kept)[KeptTerm]);
        }
    }
}
