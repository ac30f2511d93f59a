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
    /// <summary>Adds at least one step from x towards the end, and returns where they reach.</summary>
    [MethodImpl(NoInlining)]
    public static double Take(ref TKernel kernel, ref Pass pass, double x, double end, ref StepControl control)
    {
        double resolution = Stretch.Resolution(x);
        while (true)
        {
            StepPlan plan = control.Plan(x, end, TLanes.Count, resolution);
            double to = plan.To, length = Math.Abs(to - x);
            bool shortest = length <= 2 * resolution;
            Neighbourhood.Of<TKernel, TScalar>(ref kernel, pass.Epsilon, x, to, out Neighbourhood near);

            // The measure of a on a step is its size times (half-width/ε)². With damping, A may be far below the centre.
            double unit = 0.5 * length / (plan.Count * pass.Epsilon), centre = near.Centre * unit * unit;
            if (near.Upper * unit * unit <= Neighbourhood.Growth * (kernel.IsDamped ? Math.Max(centre, 1) : 1) && near.Upper < double.PositiveInfinity && near.DampingIsTame
                && (kernel.IsDamped || centre <= TaylorLimits.LargestSize))
            {
                double reached = TaylorBlock<TKernel, TLanes, T>.TryAdd(ref kernel, ref pass, plan, ref control);
                if (reached != x)
                {
                    control.Reach = Math.Max(control.Reach, 3 * length);
                    return reached;
                }
            }
            else if (centre > TaylorLimits.LargestSize && !kernel.IsDamped)
            {
                control.Shrink(plan, Math.Max(0.9 * Math.Sqrt(TaylorLimits.LargestSize / centre), 0.125));
            }
            else
            {
                control.Reach = 0.5 * length;
                if (!shortest && !(centre > 1e-12) && Bridge<TKernel, TScalar>.TryAdd(ref kernel, ref pass, x, to, lastResort: false))
                {
                    control.Reach = length;
                    return to;
                }
            }

            if (shortest)
            {
                control.Width = control.Reach = 4 * resolution;
                return Bridge<TKernel, TScalar>.TryAdd(ref kernel, ref pass, x, to, lastResort: true) ? to : throw Failures.Stuck(ref kernel, pass, x, end);
            }
        }
    }
}
