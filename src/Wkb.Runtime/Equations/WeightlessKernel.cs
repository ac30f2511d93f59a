using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>
/// A coefficient seen as a potential with w = 0, so that its ends can be examined as a potential's are.
/// </summary>
internal struct WeightlessKernel<TKernel>(TKernel kernel) : IPotentialKernel
    where TKernel : struct, IKernel
{
    private TKernel _kernel = kernel;

    public double Energy { readonly get; set; }

    public readonly bool HasWeight => true;

    public bool IsComplex => _kernel.IsComplex;

    public bool IsDamped => _kernel.IsDamped;

    public bool HasStiffness => _kernel.HasStiffness;

    public int ExpandedOrder => _kernel.ExpandedOrder;

    public bool Terminates => _kernel.Terminates;

    public int TermWorkSize => _kernel.TermWorkSize;

    public int JetWorkSize => _kernel.JetWorkSize;

    /// <summary>The caller finds the breaks with the kernel itself, and keeps within one piece.</summary>
    public readonly int SwitchCount => 0;

    public T Coefficient<T>(T x)
        where T : unmanaged, IKernelNumber<T> => _kernel.Coefficient(x);

    public T Potential<T>(T x)
        where T : unmanaged, IKernelNumber<T> => -_kernel.Coefficient(x);

    public readonly T EnergyFactor<T>(T x)
        where T : unmanaged, IKernelNumber<T> => T.From(0);

    public T Damping<T>(T x)
        where T : unmanaged, IKernelNumber<T> => _kernel.Damping(x);

    public void DampedValues<T>(in T x, out T a, out T damping)
        where T : unmanaged, IKernelNumber<T> => _kernel.DampedValues(x, out a, out damping);

    public T Stiffness<T>(T x, out T exponent)
        where T : unmanaged, IKernelNumber<T> => _kernel.Stiffness(x, out exponent);

    public void Term<T>(int n, scoped in Points<T> at)
        where T : unmanaged, IKernelNumber<T> => _kernel.Term(n, at);

    public void KeptValues<T>(T x, Slots<T> work, out T a, out T damping)
        where T : unmanaged, IKernelNumber<T> => DampedValues(x, out a, out damping);

    public int CoefficientJet<T>(T x, T unit, Span<T> jet, Span<T> work)
        where T : unmanaged, IKernelNumber<T> => _kernel.CoefficientJet(x, unit, jet, work);

    public (int, int) DampedJets<T>(T x, T unit, Span<T> jet, Span<T> damping, Span<T> work)
        where T : unmanaged, IKernelNumber<T> => _kernel.DampedJets(x, unit, jet, damping, work);

    public readonly int EnergyFactorJet<T>(T x, T unit, Span<T> jet, Span<T> work)
        where T : unmanaged, IKernelNumber<T>
    {
        jet[0] = T.From(0);
        return 1;
    }

    public readonly bool SelectPiece(double x) => false;

    public readonly bool IsSwitchActive(int index) => false;

    public T Switch<T>(int index, T x, out T slope)
        where T : unmanaged, IKernelNumber<T> => _kernel.Switch(index, x, out slope);
}
