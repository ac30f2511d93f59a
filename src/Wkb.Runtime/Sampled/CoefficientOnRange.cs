using System.Numerics;
using Wkb.CompilerServices;

namespace Wkb.Sampled;

/// <summary>The calls of a coefficient, for a kernel that is known only on a range.</summary>
internal sealed class CoefficientOnRange<TKernel>(TKernel kernel, SampledRange range) : IWkbCoefficient, IKernelHolder
    where TKernel : struct, IPotentialKernel
{
    public TResult Accept<TResult>(IKernelVisitor<TResult> visitor, double from, double to)
    {
        range.Within(from);
        range.Within(to);
        return visitor.Visit(kernel);
    }

    public Complex At(double x) => CoefficientCalls.At(kernel, range.Within(x));

    public WkbSolution Solve(
        double epsilon, double from, double to, Complex value, Complex derivative, WkbOptions? options = null) =>
        CoefficientCalls.Solve(kernel, epsilon, range.Within(from), range.Within(to), value, derivative, options);

    public WkbSolution Solve(double epsilon, double from, double to, WkbStart start, WkbOptions? options = null) =>
        CoefficientCalls.Solve(kernel, epsilon, range.Within(from), range.Within(to), start, options);

    public WkbSeries<T> Series<T>(
        T from, T to, int degree, int maxOrder, WkbDifferentiation differentiation = WkbDifferentiation.Exact)
        where T : struct, INumber<T> =>
        SeriesCalls.Series(
            kernel, Within(from, nameof(from)), Within(to, nameof(to)), degree, maxOrder, differentiation);

    public override string ToString() => $"Sampled coefficient {range}";

    private T Within<T>(T x, string name)
        where T : struct, INumber<T>
    {
        double nearest = double.CreateSaturating(x), inside = range.Within(nearest, name);
        return inside == nearest ? x : T.CreateSaturating(inside);
    }
}
