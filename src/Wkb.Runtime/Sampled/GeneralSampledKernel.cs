using Wkb.CompilerServices;

namespace Wkb.Sampled;

/// <summary>
/// The equation with a = m·(E·w + c), and with a damping or else γ = −m'/2m, where each function is made of piecewise
/// polynomials and may be complex. The plain equation has <see cref="SampledKernel"/>, which pays for none of this.
/// </summary>
internal partial struct GeneralSampledKernel : IPotentialKernel, IKnownBreaks
{
    private readonly double[] _breaks;

    /// <summary>The <see cref="Break.StiffnessJump"/> of each break, if there is a mass.</summary>
    private readonly double[]? _jumps;

    private readonly bool _massVaries;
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
        (_coefficient, _damping, _mass, _weight) = (new(coefficient), new(damping), new(mass), new(weight));
        _massVaries = mass is { IsConstantOnEachPiece: false };
        IsComplex = _coefficient.IsComplex || _damping.IsComplex || _mass.IsComplex || _weight.IsComplex;
        _breaks = [];
        foreach (SampledFunction? function in (ReadOnlySpan<SampledFunction?>)[coefficient, damping, mass, weight])
        {
            _breaks = Union(Union(_breaks, function?.Real), function?.Imaginary);
        }

        _jumps = mass?.RelativeJumps(_breaks);
    }

    public double Energy { readonly get; set; }

    public bool IsComplex { get; }

    public readonly bool IsDamped => _damping.Exists || _massVaries;

    public readonly bool HasStiffness => _mass.Exists;

    public readonly bool HasWeight => _weight.Exists;

    /// <summary>One switch, never active, stands for all the known breaks.</summary>
    public readonly int SwitchCount => Math.Min(_breaks.Length, 1);

    [MethodImpl(NoInlining)]
    public readonly T Coefficient<T>(T x)
        where T : unmanaged, IKernelNumber<T> => _mass.Exists ? _mass.Value(x) * Excess(x) : Excess(x);

    [MethodImpl(NoInlining)]
    public readonly T Damping<T>(T x)
        where T : unmanaged, IKernelNumber<T>
    {
        if (!_massVaries)
        {
            return _damping.Exists ? _damping.Value(x) : T.From(0);
        }

        _mass.Derivatives(x, withBend: false, out T mass, out T slope, out _);
        return DampingOf(mass, slope);
    }

    [MethodImpl(NoInlining)]
    public readonly void DampedValues<T>(in T x, out T a, out T damping)
        where T : unmanaged, IKernelNumber<T>
    {
        if (_massVaries)
        {
            _mass.Derivatives(x, withBend: false, out T mass, out T slope, out _);
            damping = DampingOf(mass, slope);
            a = mass * Excess(x);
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
            breaks.Add(new(_breaks[i], StiffnessJump: _jumps?[i] ?? 0));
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

    [MethodImpl(AggressiveInlining)]
    private static T DampingOf<T>(T mass, T slope)
        where T : unmanaged, IKernelNumber<T> => T.From(-0.5) * (slope / mass);

    /// <summary>E·w + c.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly T Excess<T>(in T x)
        where T : unmanaged, IKernelNumber<T> => _weight.Exists ? Weighted(x) : _coefficient.Value(x, Energy);

    [MethodImpl(NoInlining)]
    private readonly T Weighted<T>(in T x)
        where T : unmanaged, IKernelNumber<T> => T.MultiplyAdd(T.From(Energy), _weight.Value(x), _coefficient.Value(x));

    [MethodImpl(NoInlining)]
    private readonly void PlainValues<T>(in T x, out T a, out T damping)
        where T : unmanaged, IKernelNumber<T> => (a, damping) = (Coefficient(x), Damping(x));
}
