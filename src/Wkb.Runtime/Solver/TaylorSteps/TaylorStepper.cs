using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>Chooses blocks of Taylor steps, one step in each lane.</summary>
internal static class TaylorStepper<TKernel, TLanes, T, TScalar>
    where TKernel : struct, IKernel
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, IField<T, TLanes>
    where TScalar : unmanaged, IField<TScalar, Scalar>
{
    /// <summary>
    /// So many attempts may shorten the block as they see fit. Each later one halves it, down to the spacing of
    /// doubles, and that is why the attempts end.
    /// </summary>
    private const int FreeAttempts = 8;

    /// <summary>Fewer steps than this are not checked in halves. Tuned.</summary>
    private const int LeastHalved = 4;

    /// <summary>A bridge of a larger size cannot meet any budget, so none is tried.</summary>
    private const double LargestBridge = 1e-12;

    /// <summary>Adds at least one step from x towards the end, unless a point ahead must first be looked at.</summary>
    /// <returns>
    /// Where the steps reach; x itself if the formula is unbounded nearby, where it has not been surveyed.
    /// </returns>
    [MethodImpl(NoInlining)]
    public static double Take(ref TKernel kernel, ref Pass pass, double x, double end, ref StepControl control)
    {
        double resolution = Stretch.Resolution(x);
        for (int attempt = 1; ; attempt++)
        {
            StepPlan plan = control.Plan(x, end, TLanes.Count, resolution);
            double length = Math.Abs(plan.To - x);
            bool shortest = length <= 2 * resolution;
            bool isTame = IsTame(ref kernel, pass, plan, out Neighbourhood near, out double centre);
            if (centre > TaylorLimits.LargestSize && centre < double.PositiveInfinity)
            {
                control.Shrink(plan, Math.Max(0.9 * Math.Sqrt(TaylorLimits.LargestSize / centre), 0.125));
            }
            else if (isTame)
            {
                if (TryAdd(ref kernel, ref pass, plan, ref control, out double reached))
                {
                    return reached;
                }
            }
            else if (!double.IsFinite(near.Upper) && (length < pass.SurveyBelow || shortest) && !pass.HasSurveyed(x))
            {
                return x;
            }
            else
            {
                control.Reach = 0.5 * length;
                if (!shortest && !(centre > LargestBridge)
                    && Bridge<TKernel, TScalar>.TryAdd(ref kernel, ref pass, x, plan.To, lastResort: false))
                {
                    control.Reach = length;
                    return plan.To;
                }

                if (TameSteps(ref kernel, pass, plan) is > 0 and int steps
                    && TryAdd(ref kernel, ref pass, plan.Part(0, steps), ref control, out double reached))
                {
                    return reached;
                }
            }

            if (shortest)
            {
                control.Width = control.Reach = 4 * resolution;
                if (Bridge<TKernel, TScalar>.TryAdd(ref kernel, ref pass, x, plan.To, lastResort: true))
                {
                    return plan.To;
                }

                pass.Failure = Failures.Stuck(ref kernel, pass, x, end);
                return x;
            }

            if (attempt >= FreeAttempts)
            {
                pass.Cancellation.ThrowIfCancellationRequested();
                control.Reach = Math.Min(control.Reach, 0.5 * length);
            }
        }
    }

    /// <summary>One attempt at a block of the pass's route.</summary>
    /// <returns>Where those of its steps that still do reach.</returns>
    [MethodImpl(NoInlining)]
    public static double Repeat(ref TKernel kernel, ref Pass pass, in Leg leg)
    {
        StepPlan plan = leg.Plan;
        if (TaylorBlock<TKernel, TLanes, T>.CanBlend(leg, pass.Route!.Energy, out double share))
        {
            return TaylorBlock<TKernel, TLanes, T>.TryBlend(ref kernel, ref pass, leg, share);
        }

        return IsTame(ref kernel, pass, plan, out _, out _) || TameSteps(ref kernel, pass, plan) == plan.Count
            ? TaylorBlock<TKernel, TLanes, T>.TryRepeat(ref kernel, ref pass, leg)
            : plan.From;
    }

    /// <summary>One attempt at a block, which adds no panel.</summary>
    /// <returns>How many of its steps were accepted. If none, the control is ready for a shorter attempt.</returns>
    public static int Record(
        ref TKernel kernel, in Pass pass, in StepPlan plan, ref StepControl control, ref StepRecord<T, TLanes> record)
    {
        bool isTame = IsTame(ref kernel, pass, plan, out _, out _);
        double length = Math.Abs(plan.To - plan.From);
        control.Reach = isTame ? Math.Max(control.Reach, 3 * length) : 0.5 * length;
        return isTame ? TaylorBlock<TKernel, TLanes, T>.Record(ref kernel, pass, plan, ref control, ref record) : 0;
    }

    [MethodImpl(AggressiveInlining)]
    private static bool TryAdd(
        ref TKernel kernel, ref Pass pass, in StepPlan plan, ref StepControl control, out double reached)
    {
        reached = TaylorBlock<TKernel, TLanes, T>.TryAdd(ref kernel, ref pass, plan, ref control, pass.Route);
        if (reached != plan.From)
        {
            control.Reach = Math.Max(control.Reach, 3 * Math.Abs(plan.To - plan.From));
        }

        return reached != plan.From;
    }

    /// <summary>
    /// How many steps from the first are tame in smaller groups, where their whole block is not. A disc costs far less
    /// than a block with idle lanes.
    /// </summary>
    [MethodImpl(NoInlining)]
    private static int TameSteps(ref TKernel kernel, in Pass pass, in StepPlan plan)
    {
        int steps = 0;
        for (int half = 0; half < 2 && plan.Count >= LeastHalved; half++)
        {
            StepPlan part = plan.Part(steps, half == 0 ? plan.Count / 2 : plan.Count - steps);
            int tame = IsTame(ref kernel, pass, part, out _, out _) ? part.Count : TameSteps(ref kernel, pass, part);
            steps += tame;
            if (tame < part.Count)
            {
                break;
            }
        }

        return steps;
    }

    /// <summary>
    /// Whether nothing can hide in a block. The measure of a on a step is its size times (half-width/ε)².
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static bool IsTame(
        ref TKernel kernel, in Pass pass, in StepPlan plan, out Neighbourhood near, out double centre)
    {
        Neighbourhood.Of<TKernel, TScalar>(ref kernel, pass.Epsilon, plan.From, plan.To, out near);
        double unit = 0.5 * Math.Abs(plan.To - plan.From) / (plan.Count * pass.Epsilon);
        centre = near.Centre * unit * unit;
        return near.Upper * unit * unit <= Neighbourhood.Growth && near.DampingIsTame;
    }
}
