namespace Wkb.CompilerServices;

/// <summary>Something to be done with a potential's kernel, whose type only the potential knows.</summary>
internal interface IKernelVisitor<out TResult>
{
    TResult Visit<TKernel>(TKernel kernel)
        where TKernel : struct, IPotentialKernel;
}

/// <summary>What <see cref="IWkbPotential.AtEnergy"/> returns: it holds the kernel, with its parameters read.</summary>
internal interface IKernelHolder
{
    /// <exception cref="ArgumentOutOfRangeException">The kernel is not defined on all of the interval.</exception>
    TResult Accept<TResult>(IKernelVisitor<TResult> visitor, double from, double to);
}

/// <summary>
/// The way from a potential to its kernel. It goes through a member that every potential has, so that ordinary
/// classes need no generated member of their own, and a potential that wraps another works too.
/// </summary>
internal static class PotentialKernels
{
    public static TResult Visit<TResult>(
        IWkbPotential potential, double from, double to, IKernelVisitor<TResult> visitor)
    {
        ArgumentNullException.ThrowIfNull(potential);
        return potential.AtEnergy(0) is IKernelHolder holder
            ? holder.Accept(visitor, from, to)
            : throw new ArgumentException(
                "potential must come from [WkbPotential] or from this library. "
                + "Put a function into SampledPotential.FromFunction.",
                nameof(potential));
    }
}
