using Wkb.CompilerServices;

namespace Wkb.Sampled;

/// <summary>
/// The equation with a = m·(E·w + c), and with a damping or else γ = −m'/2m, where each function is made of piecewise
/// polynomials and may be complex. The plain equation has <see cref="SampledKernel"/>, which pays for none of this.
/// </summary>
internal struct GeneralSampledKernel : IPotentialKernel, IKnownBreaks
{
    private readonly double[] _breaks;
    private SelectedPiece _coefficient;
    private SelectedPiece _damping;
    private SelectedPiece _mass;
    private SelectedPiece _massSlope;
    private SelectedPiece _weight;

    /// <param name="coefficient">c: the coefficient a, or −V.</param>
    /// <param name="damping">γ, which excludes a mass.</param>
    /// <param name="mass">m = 1/p.</param>
    /// <param name="weight">w.</param>
    public GeneralSampledKernel(
        SampledFunction coefficient, SampledFunction? damping, SampledFunction? mass, SampledFunction? weight)
    {
        _coefficient = new(coefficient);
        _damping = new(damping);
        _mass = new(mass);
        _massSlope = new(mass is { IsConstantOnEachPiece: false } ? mass.Differentiate() : null);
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

    public readonly bool IsDamped => _damping.Exists || _massSlope.Exists;

    public readonly bool HasStiffness => _mass.Exists;

    public readonly bool HasWeight => _weight.Exists;

    public readonly int ExpandedOrder => 0;

    public readonly bool Terminates => false;

    public readonly int TermWorkSize => 1;

    public readonly int JetWorkSize => 1 + SelectedPiece.JetWorkSize;

    /// <summary>One switch, never active, stands for all the known breaks.</summary>
    public readonly int SwitchCount => Math.Min(_breaks.Length, 1);

    public readonly T Coefficient<T>(T x)
        where T : unmanaged, IKernelNumber<T>
    {
        T excess = _weight.Exists
            ? T.MultiplyAdd(T.From(Energy), _weight.Value(x), _coefficient.Value(x))
            : _coefficient.Value(x, Energy);
        return _mass.Exists ? _mass.Value(x) * excess : excess;
    }

    public readonly T Damping<T>(T x)
        where T : unmanaged, IKernelNumber<T> =>
        _damping.Exists ? _damping.Value(x)
        : _massSlope.Exists ? T.From(-0.5) * (_massSlope.Value(x) / _mass.Value(x))
        : T.From(0);

    public readonly void DampedValues<T>(in T x, out T a, out T damping)
        where T : unmanaged, IKernelNumber<T> => (a, damping) = (Coefficient(x), Damping(x));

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
            T a = Coefficient(at.X(j));
            at.Term(j) = IsDamped ? a - (at.EpsilonSquared * DampingShift(at.X(j))) : a;
        }
    }

    public readonly void KeptValues<T>(T x, Slots<T> work, out T a, out T damping)
        where T : unmanaged, IKernelNumber<T> => DampedValues(x, out a, out damping);

    public readonly int CoefficientJet<T>(T x, T unit, Span<T> jet, Span<T> work)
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

        return TimesMass(x, unit, jet, count, work);
    }

    public readonly (int, int) DampedJets<T>(T x, T unit, Span<T> jet, Span<T> damping, Span<T> work)
        where T : unmanaged, IKernelNumber<T> =>
        (CoefficientJet(x, unit, jet, work), DampingJet(x, unit, damping, work));

    public readonly int EnergyFactorJet<T>(T x, T unit, Span<T> jet, Span<T> work)
        where T : unmanaged, IKernelNumber<T>
    {
        jet[0] = T.From(1);
        int count = _weight.Exists ? _weight.Jet(x, unit, 0, jet, work) : 1;
        return TimesMass(x, unit, jet, count, work);
    }

    public bool SelectPiece(double x) =>
        _coefficient.Select(x) | _damping.Select(x) | _mass.Select(x) | _massSlope.Select(x) | _weight.Select(x);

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
    private static Span<T> JetInWork<T>(in SelectedPiece function, T x, T unit, int length, Span<T> work)
        where T : unmanaged, IKernelNumber<T> => work[..function.Jet(x, unit, 0, work[..length], work[length..])];

    /// <summary>
    /// Multiplies the first so many coefficients of a jet by the mass, and returns how many it then has.
    /// </summary>
    private readonly int TimesMass<T>(T x, T unit, Span<T> jet, int count, Span<T> work)
        where T : unmanaged, IKernelNumber<T>
    {
        if (!_mass.Exists)
        {
            return count;
        }

        ReadOnlySpan<T> mass = JetInWork(_mass, x, unit, jet.Length, work);
        int length = Math.Min(jet.Length, count + mass.Length - 1);
        Jet.Multiply(jet[..count], mass, jet[..length]);
        return length;
    }

    private readonly int DampingJet<T>(T x, T unit, Span<T> jet, Span<T> work)
        where T : unmanaged, IKernelNumber<T>
    {
        if (!_massSlope.Exists)
        {
            jet[0] = T.From(0);
            return _damping.Exists ? _damping.Jet(x, unit, 0, jet, work) : 1;
        }

        Span<T> slope = jet[.._massSlope.Jet(x, unit, 0, jet, work)];
        ReadOnlySpan<T> mass = JetInWork(_mass, x, unit, jet.Length, work);
        Span<T> quotient = mass.Length > 1 ? jet : slope;
        Jet.Scale(T.From(-0.5), slope, slope);
        Jet.Divide(slope, mass, quotient);
        return quotient.Length;
    }

    /// <summary>γ² + γ', which for a mass is 3m'²/4m² − m''/2m.</summary>
    private readonly T DampingShift<T>(T x)
        where T : unmanaged, IKernelNumber<T>
    {
        if (_damping.Exists)
        {
            T gamma = _damping.Value(x);
            return T.MultiplyAdd(gamma, gamma, _damping.Slope(x));
        }

        T inverse = T.From(1) / _mass.Value(x), rate = _massSlope.Value(x) * inverse;
        return T.MultiplyAdd(T.From(0.75) * rate, rate, T.From(-0.5) * _massSlope.Slope(x) * inverse);
    }
}
