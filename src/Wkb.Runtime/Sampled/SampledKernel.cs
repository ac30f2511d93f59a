using Wkb.CompilerServices;

namespace Wkb.Sampled;

/// <summary>The undamped equation whose a − E is a real piecewise polynomial.</summary>
internal struct SampledKernel(PiecewisePolynomial coefficient) : IPotentialKernel, IKnownBreaks
{
    private int _piece;

    public double Energy { readonly get; set; }

    public readonly bool IsComplex => false;

    public readonly bool IsDamped => false;

    public readonly bool HasStiffness => false;

    public readonly bool HasWeight => false;

    public readonly int ExpandedOrder => FirstTerms.Order;

    public readonly bool Terminates => false;

    public readonly int TermWorkSize => 1;

    public readonly int JetWorkSize => Polynomial.JetWorkSize;

    /// <summary>One switch, never active, stands for all the known breaks.</summary>
    public readonly int SwitchCount => coefficient.Count > 1 ? 1 : 0;

    [MethodImpl(AggressiveInlining)]
    public readonly T Coefficient<T>(T x)
        where T : unmanaged, IKernelNumber<T> => PolynomialBounds.Value(coefficient[_piece], x, Energy);

    public readonly T Damping<T>(T x)
        where T : unmanaged, IKernelNumber<T> => T.From(0);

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
            if (n == 0)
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
        where T : unmanaged, IKernelNumber<T>
    {
        gamma[0] = T.From(0);
        return (CoefficientJet(x, unit, jet, work), 1);
    }

    public bool SelectPiece(double x)
    {
        int before = _piece;
        _piece = coefficient.Locate(x, _piece);
        return _piece != before;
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
        ReadOnlySpan<double> between = coefficient.BreaksBetween(low, high);
        breaks.EnsureCapacity(breaks.Count + between.Length);
        foreach (double x in between)
        {
            breaks.Add(new(x));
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
}
