using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>What one block of Taylor steps tells the next.</summary>
internal struct StepControl
{
    /// <summary>The width of step to try.</summary>
    public double Width;

    /// <summary>The length of block on whose neighbourhood the formula is likely to be tame.</summary>
    public double Reach;

    /// <summary>Whether A changed so much within the last wavelength that the WKB series need not be tried.</summary>
    public bool VariesFast;
}

/// <summary>Chooses blocks of equal Taylor steps, one step in each lane.</summary>
internal static class TaylorSteps<TKernel, TLanes, T, TScalar>
    where TKernel : struct, IKernel
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, IField<T, TLanes>
    where TScalar : unmanaged, IField<TScalar, Scalar>
{
    /// <summary>Adds at least one step from x towards the end, and returns where they reach.</summary>
    [MethodImpl(NoInlining)]
    public static double Take(ref TKernel kernel, ref Job job, double x, double end, ref StepControl control)
    {
        double resolution = Marcher.Resolution(x);
        while (true)
        {
            double to = Marcher.Advance(x, end, Math.Max(Math.Min(TLanes.Count * control.Width, control.Reach), resolution)), length = Math.Abs(to - x);
            bool shortest = length <= 2 * resolution;
            int count = shortest ? 1 : (int)Math.Clamp(Math.Ceiling(0.99 * length / Math.Max(control.Width, resolution)), 1, TLanes.Count);
            Neighbourhood.Of<TKernel, TScalar>(ref kernel, job.Epsilon, x, to, out Neighbourhood near);

            // The measure of a on a step is its size times (half-width/ε)². With damping, A may be far below the centre.
            double unit = 0.5 * length / (count * job.Epsilon), centre = near.Centre * unit * unit;
            if (near.Upper * unit * unit <= Neighbourhood.Growth * (kernel.IsDamped ? Math.Max(centre, 1) : 1) && near.Upper < double.PositiveInfinity && near.DampingIsTame
                && (kernel.IsDamped || centre <= TaylorBlock.LargestSize))
            {
                double reached = TaylorBlock<TKernel, TLanes, T>.TryAdd(ref kernel, ref job, x, to, count, out double factor, out control.VariesFast);
                control.Width = factor * length / count;
                if (reached != x)
                {
                    control.Reach = Math.Max(control.Reach, 3 * length);
                    return reached;
                }
            }
            else if (centre > TaylorBlock.LargestSize && !kernel.IsDamped)
            {
                control.Width = Math.Max(0.9 * Math.Sqrt(TaylorBlock.LargestSize / centre), 0.125) * length / count;
            }
            else
            {
                control.Reach = 0.5 * length;
                if (!shortest && !(centre > 1e-12) && Bridge<TKernel, TScalar>.TryAdd(ref kernel, ref job, x, to, lastResort: false))
                {
                    control.Reach = length;
                    return to;
                }
            }

            if (shortest)
            {
                control.Width = control.Reach = 4 * resolution;
                return Bridge<TKernel, TScalar>.TryAdd(ref kernel, ref job, x, to, lastResort: true) ? to : throw Failures.Stuck(ref kernel, job, x, end);
            }
        }
    }
}
