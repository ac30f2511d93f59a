using System.Numerics;

namespace Wkb.CompilerServices;

/// <summary>The coefficient E − V of a potential whose energy has been set.</summary>
internal sealed class FixedEnergy<TKernel>(TKernel kernel) : IWkbCoefficient, IKernelHolder
    where TKernel : struct, IPotentialKernel
{
    public TKernel Kernel => kernel;

    public TResult Accept<TResult>(IKernelVisitor<TResult> visitor, double from, double to)
    {
        return visitor.Visit(DataChecks.OnPotential(kernel, from, to, null));
    }

    public Complex At(double x) => CoefficientCalls.At(kernel, x);

    public WkbSolution Solve(
        double epsilon, double from, double to, Complex value, Complex derivative, WkbOptions? options = null) =>
        CoefficientCalls.Solve(kernel, epsilon, from, to, value, derivative, options);

    public WkbSolution Solve(double epsilon, double from, double to, WkbStart start, WkbOptions? options = null) =>
        CoefficientCalls.Solve(kernel, epsilon, from, to, start, options);

    public WkbSeries<T> Series<T>(
        T from, T to, int degree, int maxOrder, WkbDifferentiation differentiation = WkbDifferentiation.Exact)
        where T : struct, INumber<T> => SeriesCalls.Series(kernel, from, to, degree, maxOrder, differentiation);
}
