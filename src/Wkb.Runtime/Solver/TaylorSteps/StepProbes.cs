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
