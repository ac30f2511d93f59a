using System.Numerics;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>A potential at a complex energy: a gains i·Im E·w/p. Its WKB terms come from its jets.</summary>
internal partial struct ComplexEnergyKernel<TKernel> : IKernel
    where TKernel : struct, IPotentialKernel
{
    private readonly double _imaginary;

    /// <summary>Whether the formulas are real at the points of panels and steps.</summary>
    private readonly bool _isReal;

    private TKernel _kernel;

    /// <param name="kernel">The potential.</param>
    /// <param name="energy">E.</param>
    /// <param name="isOnAxis">Whether the solver walks along the real axis.</param>
    public ComplexEnergyKernel(TKernel kernel, Complex energy, bool isOnAxis = false)
    {
        kernel.Energy = energy.Real;
        (_kernel, _imaginary, _isReal) = (kernel, energy.Imaginary, isOnAxis && !kernel.IsComplex);
    }

    public static bool MayHaveData => TKernel.MayHaveData;

    public readonly bool IsComplex => true;

    public bool IsDamped => _kernel.IsDamped;

    public bool HasStiffness => _kernel.HasStiffness;

    public readonly int ExpandedOrder => 0;

    public readonly bool Terminates => false;

    public int TermWorkSize => _kernel.TermWorkSize;

    public int JetWorkSize => _kernel.JetWorkSize + 2;

    public int SwitchCount => _kernel.SwitchCount;

    public int DeltaCount => _kernel.DeltaCount;

    public T Coefficient<T>(T x)
        where T : unmanaged, IKernelNumber<T> =>
        TryRealValues(x, withDamping: false, out T a, out _) ? a : _kernel.Coefficient(x) + Added(x);

    public T Damping<T>(T x)
        where T : unmanaged, IKernelNumber<T> => _kernel.Damping(x);

    public void DampedValues<T>(in T x, out T a, out T damping)
        where T : unmanaged, IKernelNumber<T>
    {
        if (!TryRealValues(x, withDamping: true, out a, out damping))
        {
            _kernel.DampedValues(x, out a, out damping);
            a += Added(x);
        }
    }

    public T Stiffness<T>(T x, out T exponent)
        where T : unmanaged, IKernelNumber<T> => _kernel.Stiffness(x, out exponent);

    public void Term<T>(int n, scoped in Points<T> at)
        where T : unmanaged, IKernelNumber<T>
    {
        _kernel.Term(0, at);
        for (int j = 0; j < at.Count; j++)
        {
            at.Term(j) += Added(at.X(j));
        }
    }

    public void KeptValues<T>(T x, Slots<T> work, out T a, out T damping)
        where T : unmanaged, IKernelNumber<T> => DampedValues(x, out a, out damping);

    public int CoefficientJet<T>(T x, T unit, Span<T> jet, Span<T> work)
        where T : unmanaged, IKernelNumber<T> =>
        RealJets(x, unit, jet, default, work) is ( > 0 and int count, _)
            ? count
            : AddJet(x, unit, jet, _kernel.CoefficientJet(x, unit, jet, work), work);

    public (int, int) DampedJets<T>(T x, T unit, Span<T> jet, Span<T> damping, Span<T> work)
        where T : unmanaged, IKernelNumber<T>
    {
        if (RealJets(x, unit, jet, damping, work) is ( > 0, _) counts)
        {
            return counts;
        }

        (int count, int dampingCount) = _kernel.DampedJets(x, unit, jet, damping, work);
        return (AddJet(x, unit, jet, count, work), dampingCount);
    }

    public bool SelectPiece(double x) => _kernel.SelectPiece(x);

    public bool SelectThinPiece<T>(T x)
        where T : unmanaged, IKernelNumber<T> => _kernel.SelectThinPiece(x);

    public (WkbFunction Function, string Name)? FunctionOf(int index) => _kernel.FunctionOf(index);

    public T DeltaStrength<T>(int index, T x)
        where T : unmanaged, IKernelNumber<T> => _kernel.DeltaStrength(index, x);

    public bool IsSwitchActive(int index) => _kernel.IsSwitchActive(index);

    public T Switch<T>(int index, T x, out T slope)
        where T : unmanaged, IKernelNumber<T> => _kernel.Switch(index, x, out slope);

    private T Added<T>(T x)
        where T : unmanaged, IKernelNumber<T> => T.FromComplex(0, _imaginary) * _kernel.EnergyFactor(x);

    /// <summary>Adds the imaginary part to a jet of so many coefficients, and returns how many it then has.</summary>
    private int AddJet<T>(T x, T unit, Span<T> jet, int count, Span<T> work)
        where T : unmanaged, IKernelNumber<T>
    {
        Span<T> factor = work[..jet.Length];
        int added = _kernel.EnergyFactorJet(x, unit, factor, work[jet.Length..]);
        jet[count..Math.Max(count, added)].Clear();
        Jet.AddScaled<T>(T.FromComplex(0, _imaginary), factor[..added], jet);
        return Math.Max(count, added);
    }
}
