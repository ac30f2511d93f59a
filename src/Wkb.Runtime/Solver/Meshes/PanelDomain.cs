using System.Numerics;
using System.Runtime.InteropServices;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>The points that belong to a panel: those strictly between two bounds.</summary>
internal readonly struct PanelDomain(double below, double above)
{
    /// <summary>How many points belong, before the first that does not.</summary>
    [MethodImpl(NoInlining)]
    public int Leading<TLanes>(ReadOnlySpan<double> xs)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        PanelDomain bounds = this;
        int run = 0;
        for (; run <= xs.Length - TLanes.Count; run += TLanes.Count)
        {
            uint inside = bounds.Mask(Lanes.Load<TLanes>(in MemoryMarshal.GetReference(xs), run));
            if (inside != (1u << TLanes.Count) - 1)
            {
                return run + BitOperations.TrailingZeroCount(~inside);
            }
        }

        while (run < xs.Length && bounds.Mask<Scalar>(new(xs[run])) != 0)
        {
            run++;
        }

        return run;
    }

    /// <summary>A bit for each lane that belongs. A NaN does not.</summary>
    [MethodImpl(AggressiveInlining)]
    private uint Mask<TLanes>(TLanes x)
        where TLanes : unmanaged, ILanes<TLanes> =>
        TLanes.LessMask(TLanes.From(below), x) & TLanes.LessMask(x, TLanes.From(above));
}
