using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>The values of a formula, a or γ, against which its jets on a block of Taylor steps are checked.</summary>
internal struct StepProbes<T, TLanes>
    where T : unmanaged, IField<T, TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>
    /// Where the formula is probed besides the ends. Any t would do but ±1 and 0: the rounding of the argument vanishes
    /// where the formula is stationary, so the points are unevenly spaced.
    /// </summary>
    public const double OuterProbe = 0.93, InnerProbe = -0.25;

    /// <summary>At the left end, the outer probe and the inner one, with their rounding.</summary>
    public InlineArray3<Rounded<T, TLanes>> Inside;

    /// <summary>At the right end, if it was asked for.</summary>
    public T Right;

    /// <summary>Evaluates a, and γ if there is one.</summary>
    [MethodImpl(NoInlining)]
    public static void Take<TKernel>(
        ref TKernel kernel,
        in StepLayout<TLanes> steps,
        bool atRight,
        ref StepProbes<T, TLanes> a,
        ref StepProbes<T, TLanes> damping)
        where TKernel : struct, IKernel
    {
        for (int j = 0; j < 3; j++)
        {
            var x = new Rounded<T, TLanes>(
                T.FromParts(j == 0 ? steps.Left : steps.At(j == 1 ? OuterProbe : InnerProbe), default), default);
            Evaluate(ref kernel, x, ref a.Inside[j], ref damping.Inside[j]);
        }

        if (atRight)
        {
            Evaluate(ref kernel, T.FromParts(steps.Right, default), ref a.Right, ref damping.Right);
        }
    }

    /// <summary>
    /// Takes the values that are compared again, in double-double. Otherwise the skirt of a feature would pass for the
    /// formula's rounding in double, which an extended pass does not count.
    /// </summary>
    [MethodImpl(NoInlining)]
    public static void Refine<TKernel>(
        ref TKernel kernel, in StepLayout<TLanes> steps, ref StepProbes<T, TLanes> a, ref StepProbes<T, TLanes> damping)
        where TKernel : struct, IKernel
    {
        for (int j = 0; j < 3; j++)
        {
            TLanes x = j == 0 ? steps.Left : j == 1 ? steps.At(OuterProbe) : steps.Right;
            (T value, T gamma) = T.IsComplex
                ? Precisely<TKernel, Complex<Wide<TLanes>>>(ref kernel, x)
                : Precisely<TKernel, Wide<TLanes>>(ref kernel, x);
            if (j == 2)
            {
                (a.Right, damping.Right) = (value, gamma);
            }
            else
            {
                (a.Inside[j], damping.Inside[j]) = (new(value, a.Inside[j].Error), new(gamma, damping.Inside[j].Error));
            }
        }
    }

    private static (T A, T Damping) Precisely<TKernel, TWide>(ref TKernel kernel, TLanes x)
        where TKernel : struct, IKernel
        where TWide : unmanaged, IField<TWide, Wide<TLanes>>
    {
        static T Round(TWide z) => T.FromParts(TWide.Real(z).High, TWide.Imaginary(z).High);
        TWide a = default, damping = default;
        Evaluate(ref kernel, TWide.FromParts(new(x, default), default), ref a, ref damping);
        return (Round(a), Round(damping));
    }

    [MethodImpl(AggressiveInlining)]
    private static void Evaluate<TKernel, TNumber>(ref TKernel kernel, TNumber x, ref TNumber a, ref TNumber damping)
        where TKernel : struct, IKernel
        where TNumber : unmanaged, IKernelNumber<TNumber>
    {
        if (kernel.IsDamped)
        {
            kernel.DampedValues(x, out a, out damping);
        }
        else
        {
            a = kernel.Coefficient(x);
        }
    }
}
