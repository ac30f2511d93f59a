using Wkb.CompilerServices;

namespace Wkb.Sampled;

// The Taylor coefficients of a, γ and w/p.
internal partial struct GeneralSampledKernel
{
    public readonly int JetWorkSize => 1 + SelectedPiece.JetWorkSize;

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

    /// <summary>A function's jet, in the first slot of the work space.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Span<T> JetInWork<T>(
        scoped in SelectedPiece function, scoped in T x, scoped in T unit, int length, Span<T> work)
        where T : unmanaged, IKernelNumber<T> => work[..function.Jet(x, unit, 0, work[..length], work[length..])];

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
