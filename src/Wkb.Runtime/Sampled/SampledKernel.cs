using Wkb.CompilerServices;

namespace Wkb.Sampled;

/// <summary>The equation whose a − E and γ are piecewise polynomials on the same range, each with its own breaks.</summary>
internal struct SampledKernel(PiecewisePolynomial coefficient, PiecewisePolynomial? damping) : IPotentialKernel, IKnownBreaks
{
    private int _piece;
    private int _dampingPiece;

    public double Energy { readonly get; set; }

    public readonly bool IsComplex => false;

    public readonly bool IsDamped => damping is not null;

    public readonly int ExpandedOrder => 0;

    public readonly bool Terminates => false;

    public readonly int TermWorkSize => 0;

    public readonly int JetWorkSize => 0;

    /// <summary>One switch, never active, stands for all the known breaks.</summary>
    public readonly int SwitchCount => coefficient.Count > 1 || damping?.Count > 1 ? 1 : 0;

    /// <inheritdoc cref="PiecewisePolynomial.Require"/>
    public readonly void Require(double x, [CallerArgumentExpression(nameof(x))] string name = "") => coefficient.Require(x, name);

    /// <summary>This kernel, for a call on an interval.</summary>
    /// <exception cref="ArgumentOutOfRangeException">An end is outside the sampled range.</exception>
    public readonly SampledKernel On(double from, double to)
    {
        Require(from);
        Require(to);
        return this;
    }

    [MethodImpl(AggressiveInlining)]
    public readonly T Coefficient<T>(T x)
        where T : unmanaged, IKernelNumber<T> => Enclosures.Value(coefficient[_piece], x, Energy);

    public readonly T Damping<T>(T x)
        where T : unmanaged, IKernelNumber<T> => damping is null ? T.From(0) : Enclosures.Value(damping[_dampingPiece], x, 0);

    [MethodImpl(AggressiveInlining)]
    public readonly T Term<T>(int n, T x, T epsilonSquared, ref T work)
        where T : unmanaged, IKernelNumber<T> => damping is null ? Coefficient(x) : Effective(damping[_dampingPiece], x, epsilonSquared);

    public readonly int CoefficientJet<T>(T x, T unit, Span<T> jet, Span<T> work)
        where T : unmanaged, IKernelNumber<T> => coefficient[_piece].Jet(x, unit, Energy, jet);

    public readonly int DampingJet<T>(T x, T unit, Span<T> jet, Span<T> work)
        where T : unmanaged, IKernelNumber<T> => (damping is null ? new Polynomial(0, 0, [0]) : damping[_dampingPiece]).Jet(x, unit, 0, jet);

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
        ReadOnlySpan<double> first = coefficient.BreaksBetween(low, high), second = damping is null ? [] : damping.BreaksBetween(low, high);
        breaks.EnsureCapacity(breaks.Count + Math.Max(first.Length, second.Length));
        while (!first.IsEmpty || !second.IsEmpty)
        {
            double x = second.IsEmpty || (!first.IsEmpty && first[0] < second[0]) ? first[0] : second[0];
            breaks.Add(new(x));
            first = first.StartsWith(x) ? first[1..] : first;
            second = second.StartsWith(x) ? second[1..] : second;
        }
    }

    /// <summary>A = a − ε²(γ² + γ').</summary>
    private readonly T Effective<T>(Polynomial gamma, T x, T epsilonSquared)
        where T : unmanaged, IKernelNumber<T>
    {
        T value = Damping(x);
        return Coefficient(x) - (epsilonSquared * T.MultiplyAdd(value, value, gamma.Slope(x)));
    }
}
