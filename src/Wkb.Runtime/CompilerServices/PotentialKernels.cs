using Wkb.Arithmetic;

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
/// classes need no generated member of their own, and a potential that only forwards to another works too.
/// </summary>
internal static class PotentialKernels
{
    /// <summary>An energy that no wrapper is likely to leave alone by accident.</summary>
    private const double TrialEnergy = 0.7310585786300049;

    /// <exception cref="ArgumentException">
    /// The potential has no kernel, or is not the one that its kernel states.
    /// </exception>
    public static TResult Visit<TResult>(
        IWkbPotential potential, double from, double to, IKernelVisitor<TResult> visitor)
    {
        ArgumentNullException.ThrowIfNull(potential);
        if (potential.AtEnergy(0) is not IKernelHolder holder
            || potential.AtEnergy(TrialEnergy) is not IKernelHolder other)
        {
            throw new ArgumentException(
                "potential must come from [WkbPotential] or from this library. "
                + "Put a function into SampledPotential.FromFunction.",
                nameof(potential));
        }

        var reader = new Reader(from, to);
        if (holder.Accept(reader, from, to) is not (0, Type kernel, int values)
            || other.Accept(reader, from, to) != (TrialEnergy, kernel, values))
        {
            throw new ArgumentException(
                "potential wraps another, and changes the energy or depends on it. Only its inner potential could be "
                + "solved here. Put the change into the formula, or into SampledPotential.FromFunction.",
                nameof(potential));
        }

        return holder.Accept(visitor, from, to);
    }

    /// <summary>A kernel's energy and type, and a digest of its formulas at two points.</summary>
    private sealed class Reader(double from, double to) : IKernelVisitor<(double Energy, Type Kernel, int Values)>
    {
        public (double, Type, int) Visit<TKernel>(TKernel kernel)
            where TKernel : struct, IPotentialKernel
        {
            double energy = kernel.Energy;
            kernel.Energy = 0;
            if (TKernel.MayHaveDerivatives)
            {
                kernel.Freeze(default);
            }

            double first = double.IsFinite(from) ? from : double.IsFinite(to) ? to + Math.CopySign(1, from) : -1;
            double last = double.IsFinite(to) ? to : first + (2 * Math.CopySign(1, to));
            HashCode values = default;
            ReadOnlySpan<double> points = [Breaks.Inside(first, last), double.Lerp(first, last, TrialEnergy)];
            foreach (double x in points)
            {
                kernel.SelectPiece(x);
                values.Add(
                    kernel.IsComplex ? Digest<TKernel,
                    Complex<Scalar>>(ref kernel, x) : Digest<TKernel,
                    Scalar>(ref kernel, x));
            }

            return (energy, typeof(TKernel), values.ToHashCode());
        }

        private static int Digest<TKernel, T>(ref TKernel kernel, double x)
            where TKernel : struct, IPotentialKernel
            where T : unmanaged, IField<T, Scalar>
        {
            (T a, T factor) = (kernel.Coefficient(T.From(x)), kernel.EnergyFactor(T.From(x)));
            return HashCode.Combine(
                T.Real(a).Value, T.Imaginary(a).Value, T.Real(factor).Value, T.Imaginary(factor).Value);
        }
    }
}
