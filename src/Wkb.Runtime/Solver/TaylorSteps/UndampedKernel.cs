using Wkb.CompilerServices;
using Wkb.Series;

namespace Wkb.Solver;

/// <summary>The equation ε²u'' + Au = 0 for u = y·exp(∫γ), on the piece that a damped kernel has chosen.</summary>
internal struct UndampedKernel<TKernel>(TKernel kernel, double epsilon) : IKernel
    where TKernel : struct, IKernel
{
    private TKernel _kernel = kernel;

    public bool IsComplex => _kernel.IsComplex;

    public readonly bool IsDamped => false;

    public readonly bool HasStiffness => false;

    public int ExpandedOrder => _kernel.ExpandedOrder;

    public bool Terminates => _kernel.Terminates;

    public int TermWorkSize => _kernel.TermWorkSize;

    /// <summary>γ' needs two places more than the jet has, which is at most twice as many again.</summary>
    public int JetWorkSize => 3 * (_kernel.JetWorkSize + 2);

    public readonly int SwitchCount => 0;

    public T Coefficient<T>(T x)
        where T : unmanaged, IKernelNumber<T> => Points.Effective(ref _kernel, x, epsilon);

    public readonly T Damping<T>(T x)
        where T : unmanaged, IKernelNumber<T> => T.From(0);

    public void DampedValues<T>(in T x, out T a, out T damping)
        where T : unmanaged, IKernelNumber<T> => (a, damping) = (Coefficient(x), Damping(x));

    public readonly T Stiffness<T>(T x, out T exponent)
        where T : unmanaged, IKernelNumber<T>
    {
        exponent = T.From(0);
        return T.From(1);
    }

    public void Term<T>(int n, scoped in Points<T> at)
        where T : unmanaged, IKernelNumber<T> => _kernel.Term(n, at);

    public void KeptValues<T>(T x, Slots<T> work, out T a, out T damping)
        where T : unmanaged, IKernelNumber<T> => DampedValues(x, out a, out damping);

    public int CoefficientJet<T>(T x, T unit, Span<T> jet, Span<T> work)
        where T : unmanaged, IKernelNumber<T> =>
        TermRecurrence.EffectiveJet(ref _kernel, x, unit, T.From(epsilon) * T.From(epsilon), jet, work);

    public (int, int) DampedJets<T>(T x, T unit, Span<T> jet, Span<T> damping, Span<T> work)
        where T : unmanaged, IKernelNumber<T>
    {
        damping[0] = T.From(0);
        return (CoefficientJet(x, unit, jet, work), 1);
    }

    public readonly bool SelectPiece(double x) => false;

    public readonly bool IsSwitchActive(int index) => false;

    public T Switch<T>(int index, T x, out T slope)
        where T : unmanaged, IKernelNumber<T> => _kernel.Switch(index, x, out slope);
}
