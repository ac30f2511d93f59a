using System.Runtime.InteropServices;
using Wkb.CompilerServices;
using Wkb.Series;

namespace Wkb.Sampled;

/// <summary>
/// The equation with a = m·(E·w + c), and with a damping or else γ = −m'/2m, where each function is made of piecewise
/// polynomials and may be complex. The plain equation has <see cref="SampledKernel"/>, which pays for none of this.
/// </summary>
internal struct GeneralSampledKernel : IPotentialKernel, IKnownBreaks
{
    /// <summary>What each point keeps between terms: a, γ and the term of order 4.</summary>
    private const int KeptCoefficient = 0, KeptDamping = 1, KeptTerm = 2, Kept = 3;

    private const int JetLength = FirstTerms.Order + 1;

    private readonly double[] _breaks;
    private SelectedPiece _coefficient;
    private SelectedPiece _damping;
    private SelectedPiece _mass;
    private SelectedPiece _weight;

    /// <param name="coefficient">c: the coefficient a, or −V.</param>
    /// <param name="damping">γ, which excludes a mass.</param>
    /// <param name="mass">m = 1/p.</param>
    /// <param name="weight">w.</param>
    public GeneralSampledKernel(
        SampledFunction coefficient, SampledFunction? damping, SampledFunction? mass, SampledFunction? weight)
    {
        _coefficient = new(coefficient);
        _damping = new(damping, derivatives: 1);
        _mass = new(mass, derivatives: mass is { IsConstantOnEachPiece: false } ? 2 : 0);
        _weight = new(weight);
        IsComplex = _coefficient.IsComplex || _damping.IsComplex || _mass.IsComplex || _weight.IsComplex;
        _breaks = [];
        foreach (SampledFunction? function in (ReadOnlySpan<SampledFunction?>)[coefficient, damping, mass, weight])
        {
            _breaks = Union(Union(_breaks, function?.Real), function?.Imaginary);
        }
    }

    public double Energy { readonly get; set; }

    public bool IsComplex { get; }

    public readonly bool IsDamped => _damping.Exists || _mass.HasSlope;

    public readonly bool HasStiffness => _mass.Exists;

    public readonly bool HasWeight => _weight.Exists;

    public readonly int ExpandedOrder => FirstTerms.Order;

    public readonly bool Terminates => false;

    /// <summary>Behind what is kept lies room for the jet of A, and for what that needs.</summary>
    public readonly int TermWorkSize => Kept + JetLength + ((JetWorkSize + 2) * (JetLength + 2));

    public readonly int JetWorkSize => 1 + SelectedPiece.JetWorkSize;

    /// <summary>One switch, never active, stands for all the known breaks.</summary>
    public readonly int SwitchCount => Math.Min(_breaks.Length, 1);

    public readonly T Coefficient<T>(T x)
        where T : unmanaged, IKernelNumber<T> => _mass.Exists ? _mass.Value(x) * Excess(x) : Excess(x);

    public readonly T Damping<T>(T x)
        where T : unmanaged, IKernelNumber<T> =>
        _damping.Exists ? _damping.Value(x) : _mass.HasSlope ? DampingOf(_mass.Value(x), x) : T.From(0);

    [MethodImpl(NoInlining)]
    public readonly void DampedValues<T>(in T x, out T a, out T damping)
        where T : unmanaged, IKernelNumber<T>
    {
        if (_mass.HasSlope)
        {
            MassValues(x, out _, out a, out damping);
        }
        else
        {
            PlainValues(x, out a, out damping);
        }
    }

    public readonly T Potential<T>(T x)
        where T : unmanaged, IKernelNumber<T> => -_coefficient.Value(x);

    public readonly T Stiffness<T>(T x, out T exponent)
        where T : unmanaged, IKernelNumber<T>
    {
        exponent = T.From(0);
        return _mass.Exists ? T.From(1) / _mass.Value(x) : T.From(1);
    }

    public readonly T EnergyFactor<T>(T x)
        where T : unmanaged, IKernelNumber<T>
    {
        T weight = _weight.Exists ? _weight.Value(x) : T.From(1);
        return _mass.Exists ? _mass.Value(x) * weight : weight;
    }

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

    [MethodImpl(NoInlining)]
    public readonly int CoefficientJet<T>(T x, T unit, Span<T> jet, Span<T> work)
        where T : unmanaged, IKernelNumber<T> => TimesMass(x, unit, jet, ExcessJet(x, unit, jet, work), work, out _);

    [MethodImpl(NoInlining)]
    public readonly (int, int) DampedJets<T>(T x, T unit, Span<T> jet, Span<T> damping, Span<T> work)
        where T : unmanaged, IKernelNumber<T>
    {
        int count = TimesMass(x, unit, jet, ExcessJet(x, unit, jet, work), work, out ReadOnlySpan<T> mass);
        if (mass.Length <= 1)
        {
            damping[0] = T.From(0);
            return (count, _damping.Exists ? _damping.Jet(x, unit, 0, damping, work) : 1);
        }

        Span<T> slope = damping[..(mass.Length - 1)];
        Jet.Differentiate(T.From(-0.5) / unit, mass, slope);
        Jet.Divide(slope, mass, damping);
        return (count, damping.Length);
    }

    [MethodImpl(NoInlining)]
    public readonly int EnergyFactorJet<T>(T x, T unit, Span<T> jet, Span<T> work)
        where T : unmanaged, IKernelNumber<T>
    {
        jet[0] = T.From(1);
        int count = _weight.Exists ? _weight.Jet(x, unit, 0, jet, work) : 1;
        return TimesMass(x, unit, jet, count, work, out _);
    }

    public bool SelectPiece(double x) =>
        _coefficient.Select(x) | _damping.Select(x) | _mass.Select(x) | _weight.Select(x);

    public readonly bool IsSwitchActive(int index) => false;

    public readonly T Switch<T>(int index, T x, out T slope)
        where T : unmanaged, IKernelNumber<T>
    {
        slope = T.From(0);
        return T.From(1);
    }

    public readonly void AppendBreaks(double low, double high, List<Break> breaks)
    {
        int found = Array.BinarySearch(_breaks, low);
        for (int i = found >= 0 ? found + 1 : ~found; i < _breaks.Length && _breaks[i] < high; i++)
        {
            breaks.Add(new(_breaks[i]));
        }
    }

    private static double[] Union(double[] breaks, PiecewisePolynomial? part)
    {
        if (part is null)
        {
            return breaks;
        }

        List<double> union = [];
        for (var both = new RisingUnion(breaks, part.Bounds[1..^1]); both.MoveNext();)
        {
            union.Add(both.Current);
        }

        return [.. union];
    }

    /// <summary>A function's jet, in the first slot of the work space.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Span<T> JetInWork<T>(
        scoped in SelectedPiece function, scoped in T x, scoped in T unit, int length, Span<T> work)
        where T : unmanaged, IKernelNumber<T> => work[..function.Jet(x, unit, 0, work[..length], work[length..])];

    /// <summary>E·w + c.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly T Excess<T>(in T x)
        where T : unmanaged, IKernelNumber<T> => _weight.Exists ? Weighted(x) : _coefficient.Value(x, Energy);

    [MethodImpl(NoInlining)]
    private readonly T Weighted<T>(in T x)
        where T : unmanaged, IKernelNumber<T> => T.MultiplyAdd(T.From(Energy), _weight.Value(x), _coefficient.Value(x));

    [MethodImpl(AggressiveInlining)]
    private readonly T DampingOf<T>(in T mass, in T x)
        where T : unmanaged, IKernelNumber<T> => T.From(-0.5) * (_mass.Slope(x) / mass);

    /// <summary>a and γ under a mass that varies.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly void MassValues<T>(in T x, out T mass, out T a, out T damping)
        where T : unmanaged, IKernelNumber<T>
    {
        mass = _mass.Value(x);
        damping = DampingOf(mass, x);
        a = mass * Excess(x);
    }

    [MethodImpl(NoInlining)]
    private readonly void PlainValues<T>(in T x, out T a, out T damping)
        where T : unmanaged, IKernelNumber<T> => (a, damping) = (Coefficient(x), Damping(x));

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

    [MethodImpl(AggressiveInlining)]
    private readonly int ExcessJet<T>(in T x, in T unit, Span<T> jet, Span<T> work)
        where T : unmanaged, IKernelNumber<T>
    {
        int count = _coefficient.Jet(x, unit, _weight.Exists ? 0 : Energy, jet, work);
        if (_weight.Exists)
        {
            ReadOnlySpan<T> weight = JetInWork(_weight, x, unit, jet.Length, work);
            int longer = Math.Max(count, weight.Length);
            jet[count..longer].Clear();
            Jet.AddScaled(T.From(Energy), weight, jet);
            count = longer;
        }

        return count;
    }

    /// <summary>
    /// Multiplies the first so many coefficients of a jet by the mass, and returns how many it then has. The jet of the
    /// mass stays in the work space.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private readonly int TimesMass<T>(
        scoped in T x, scoped in T unit, Span<T> jet, int count, Span<T> work, out ReadOnlySpan<T> mass)
        where T : unmanaged, IKernelNumber<T>
    {
        mass = default;
        if (!_mass.Exists)
        {
            return count;
        }

        mass = JetInWork(_mass, x, unit, jet.Length, work);
        int length = Math.Min(jet.Length, count + mass.Length - 1);
        Jet.Multiply(jet[..count], mass, jet[..length]);
        return length;
    }
}
