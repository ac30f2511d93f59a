using Wkb.CompilerServices;
using Wkb.Generator.Expansion;

namespace Wkb.Solver;

// The derivatives at a complex energy: ∂(Ew − V)/p gains i·Im E·∂w/p.
internal partial struct ComplexEnergyKernel<TKernel>
{
    public static bool MayHaveDerivatives => TKernel.MayHaveDerivatives;

    public bool IsDifferentiable => _kernel.IsDifferentiable;

    public string[] DerivativeNames => _kernel.DerivativeNames;

    public void Derivatives<T>(int part, ReadOnlySpan<T> xs, Span<T> results)
        where T : unmanaged, IKernelNumber<T>
    {
        _kernel.Derivatives(part, xs, results);
        if (part != DerivativeParts.Equation || !_kernel.HasWeight)
        {
            return;
        }

        var weights = new T[results.Length];
        _kernel.Derivatives<T>(DerivativeParts.Weight, xs, weights);
        for (int slot = 0; slot < results.Length; slot += 2)
        {
            results[slot] += T.FromComplex(0, _imaginary) * weights[slot];
        }
    }
}
