using Wkb.CompilerServices;

namespace Wkb.Sampled;

/// <summary>
/// The equation whose a − E and γ are piecewise polynomials on the same range, each with its own breaks.
/// </summary>
internal struct SampledKernel(PiecewisePolynomial coefficient, PiecewisePolynomial? damping)
    : IPotentialKernel, IKnownBreaks
{
    private int _piece;
    private int _dampingPiece;

    public double Energy { readonly get; set; }

    public readonly bool IsComplex => false;

    public readonly bool IsDamped => damping is not null;

    public readonly bool HasStiffness => false;

    public readonly bool HasWeight => false;

    public readonly int ExpandedOrder => damping is null ? FirstTerms.Order : 0;

    public readonly bool Terminates => false;

    public readonly int TermWorkSize => 1;

    public readonly int JetWorkSize => Polynomial.JetWorkSize;

    /// <summary>One switch, never active, stands for all the known breaks.</summary>
    public readonly int SwitchCount => coefficient.Count > 1 || damping?.Count > 1 ? 1 : 0;

    [MethodImpl(AggressiveInlining)]
    public readonly T Coefficient<T>(T x)
        where T : unmanaged, IKernelNumber<T> => PolynomialBounds.Value(coefficient[_piece], x, Energy);

    public readonly T Damping<T>(T x)
        where T : unmanaged, IKernelNumber<T> =>
        damping is null ? T.From(0) : PolynomialBounds.Value(damping[_dampingPiece], x, 0);

    public readonly void DampedValues<T>(in T x, out T a, out T gamma)
        where T : unmanaged, IKernelNumber<T> => (a, gamma) = (Coefficient(x), Damping(x));

    public readonly T Potential<T>(T x)
        where T : unmanaged, IKernelNumber<T> => -PolynomialBounds.Value(coefficient[_piece], x, 0);

    public readonly T Stiffness<T>(T x, out T exponent)
        where T : unmanaged, IKernelNumber<T>
    {
        exponent = T.From(0);
        return T.From(1);
    }

    public readonly T EnergyFactor<T>(T x)
        where T : unmanaged, IKernelNumber<T> => T.From(1);

    public readonly int EnergyFactorJet<T>(T x, T unit, Span<T> jet, Span<T> work)
        where T : unmanaged, IKernelNumber<T>
    {
        jet[0] = T.From(1);
        return 1;
    }

    [MethodImpl(NoInlining)]
    public readonly void Term<T>(int n, scoped in Points<T> at)
        where T : unmanaged, IKernelNumber<T>
    {
        for (int j = 0; j < at.Count; j++)
        {
            if (damping is not null)
            {
                at.Term(j) = Effective(damping[_dampingPiece], at.X(j), at.EpsilonSquared);
            }
            else if (n == 0)
            {
                at.Term(j) = Coefficient(at.X(j));
            }
            else if (n == 2)
            {
                SecondTerm(at, j);
            }
            else
            {
                at.Term(j) = at.Work(j, TermWorkSize)[0];
            }
        }
    }

    public readonly void KeptValues<T>(T x, Slots<T> work, out T a, out T gamma)
        where T : unmanaged, IKernelNumber<T> => DampedValues(x, out a, out gamma);

    public readonly int CoefficientJet<T>(T x, T unit, Span<T> jet, Span<T> work)
        where T : unmanaged, IKernelNumber<T> => coefficient[_piece].Jet(x, unit, Energy, jet, work);

    public readonly (int, int) DampedJets<T>(T x, T unit, Span<T> jet, Span<T> gamma, Span<T> work)
        where T : unmanaged, IKernelNumber<T> => (
        CoefficientJet(x, unit, jet, work),
        (damping is null ? new Polynomial(0, 0, [0]) : damping[_dampingPiece]).Jet(x, unit, 0, gamma, work));

    public bool SelectPiece(double x)
    {
        (int, int) before = (_piece, _dampingPiece);
        (_piece, _dampingPiece) = (coefficient.Locate(x, _piece), damping?.Locate(x, _dampingPiece) ?? 0);
        return (_piece, _dampingPiece) != before;
    }

    public readonly bool IsSwitchActive(int index) => false;

    public readonly T Switch<T>(int index, T x, out T slope)
        where T : unmanaged, IKernelNumber<T>
    {
        slope = T.From(0);
        return T.From(1);
    }

    public readonly void AppendBreaks(double low, double high, List<Break> breaks)
    {
        ReadOnlySpan<double> first = coefficient.BreaksBetween(low, high);
        ReadOnlySpan<double> second = damping is null ? [] : damping.BreaksBetween(low, high);
        breaks.EnsureCapacity(breaks.Count + Math.Max(first.Length, second.Length));
        for (var both = new RisingUnion(first, second); both.MoveNext();)
        {
            breaks.Add(new(both.Current));
        }
    }

    /// <summary>The term of order 4 is kept for the next call.</summary>
    [MethodImpl(NoInlining)]
    private readonly void SecondTerm<T>(scoped in Points<T> at, int j)
        where T : unmanaged, IKernelNumber<T>
    {
        Polynomial piece = coefficient[_piece];
        T scale = T.From(piece.Scale), epsilonSquared = at.EpsilonSquared * scale * scale;
        FirstTerms.Of(piece.Head(at.X(j), Energy), epsilonSquared, out at.Term(j), out at.Work(j, TermWorkSize)[0]);
    }

    /// <summary>A = a − ε²(γ² + γ').</summary>
    private readonly T Effective<T>(Polynomial gamma, T x, T epsilonSquared)
        where T : unmanaged, IKernelNumber<T>
    {
        T value = Damping(x);
        return Coefficient(x) - (epsilonSquared * T.MultiplyAdd(value, value, gamma.Slope(x)));
    }
}
